//! The step against two oracles that share no code with it: the library's checker, and the rules
//! followed one tick at a time.

use pfsp_backend::conformance::Lines;
use pfsp_core::{Fault, Feature, Instance, Objective, Operation, Order, Prefix, Schedule};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// Each shop with a random order.
fn cases() -> impl Iterator<Item = (Instance, Order)> {
    let mut random = Random::seed_from_u64(1);
    let sizes =
        [Lines::new(9, 4), Lines::new(12, 3).longest(2, 2), Lines::new(7, 5).longest(9, 30)];
    let shops = sizes.into_iter().flat_map(|lines| {
        (0..4).flat_map(move |seed| lines.each_with_rules(seed)).chain(lines.each(0).step_by(5))
    });
    shops.map(Result::unwrap).map(move |shop| {
        let mut jobs: Vec<usize> = (0..shop.jobs()).collect();
        jobs.shuffle(&mut random);
        (shop, Order::new(jobs).unwrap())
    })
}

/// The job, the machine, the station, the start, the end and the leaving time of each operation.
fn tick_by_tick(shop: &Instance, order: &Order) -> Vec<[u64; 6]> {
    let is_up = |machine, time: &u64| !shop.downtime(machine).iter().any(|it| it.contains(time));
    let up = |machine, from: u64| (from..).find(|time| is_up(machine, time)).unwrap();
    let work = |machine, from, length| (0..length).fold(from, |time, _| up(machine, time) + 1);
    let machines = || 0..shop.machines();
    let mut stations: Vec<Vec<(u64, Option<usize>)>> =
        machines().map(|it| vec![(shop.ready_time(it), None); shop.stations(it)]).collect();
    let mut places: Vec<Option<Vec<u64>>> =
        machines().map(|it| shop.buffer(it).map(|count| vec![0; count])).collect();
    let mut all = Vec::new();
    for &job in order.iter() {
        let time = |machine: usize| u64::from(shop.job_times(job)[machine]);
        let (mut route, mut arrival) = (Vec::new(), shop.release_date(job));
        for machine in machines().filter(|&machine| shop.visits(job, machine)) {
            let offers = stations[machine].iter().enumerate().map(|(station, &(free, last))| {
                let setup = shop.setups().time(machine, last, job);
                (
                    up(machine, arrival.max(work(machine, free, setup))),
                    setup,
                    u64::MAX - free,
                    station,
                )
            });
            let (start, _, _, station) = offers.min().unwrap();
            route.push((machine, station, start));
            arrival = work(machine, start, time(machine)) + shop.lag(job, machine);
        }
        for at in (1..route.len()).rev() {
            let ((next, _, next_start), (machine, _, start)) = (route[at], &mut route[at - 1]);
            let Some(wait) = shop.max_wait(next) else { continue };
            let before = wait + shop.lag(job, *machine) + time(*machine);
            *start = next_start.saturating_sub(before).max(*start);
        }
        for (at, &(machine, station, start)) in route.iter().enumerate() {
            let end = work(machine, start, time(machine));
            let mut leave = end;
            if let Some(&(next, _, next_start)) = route.get(at + 1) {
                match places[next].as_mut().map(|places| places.iter_mut().min()) {
                    Some(Some(place)) => {
                        (leave, *place) = (next_start.min(end.max(*place)), next_start.max(*place));
                    }
                    Some(None) => leave = next_start,
                    None => {}
                }
            }
            stations[machine][station] = (leave, Some(job));
            all.push([job as u64, machine as u64, station as u64, start, end, leave]);
        }
    }
    all
}

#[test]
fn a_schedule_is_what_the_rules_say_tick_by_tick() {
    let row = |it: &Operation| {
        [it.job as u64, it.machine as u64, it.station as u64, it.start, it.end, it.leave]
    };
    for (shop, order) in cases() {
        let found: Vec<_> =
            Schedule::new(&shop, &order).unwrap().operations().iter().map(row).collect();
        assert_eq!(found, tick_by_tick(&shop, &order), "{shop:?}");
    }
}

#[test]
fn every_timetable_passes_the_checker_with_the_values_of_its_order() {
    for (shop, order) in cases() {
        let (schedule, values) =
            (Schedule::new(&shop, &order).unwrap(), shop.evaluate(&order).unwrap());
        assert_eq!(shop.check_timetable(schedule.operations()), Ok(values), "{shop:?}");
        assert_eq!(schedule.makespan(), values.makespan);
        assert!(values.makespan <= shop.makespan_ceiling());
    }
}

/// Every operation is as early as it can be on its station, and leaves as soon as there is room.
#[test]
fn the_checker_refuses_any_operation_that_is_a_tick_earlier() {
    let mut faults = Vec::new();
    for (shop, order) in cases().step_by(5) {
        let operations = Schedule::new(&shop, &order).unwrap().operations().to_vec();
        for at in 0..operations.len() {
            let (mut changed, own) = (operations.clone(), operations[at]);
            let it = &mut changed[at];
            let is_instant = |other: &Operation| {
                other.machine == own.machine
                    && [other.setup_start, other.leave] == [own.setup_start; 2]
            };
            if own.leave > own.end && shop.has(Feature::Stations) | shop.has(Feature::Skips) {
                // Jobs then come to a buffer out of turn, and a place is kept for an earlier one.
                continue;
            } else if operations.iter().any(is_instant) {
                // It may then change places with its neighbour, which is overtaking.
                continue;
            } else if own.leave > own.end {
                it.leave -= 1;
            } else if own.setup_start > 0 {
                let times =
                    [&mut it.setup_start, &mut it.start, &mut it.end, &mut it.leave, &mut it.done];
                times.into_iter().for_each(|time| *time -= 1);
            } else {
                continue;
            }
            faults.push(
                shop.check_timetable(&changed).map_err(|it| it.fault).expect_err(shop.name()),
            );
        }
    }
    for fault in
        [Fault::Early, Fault::Overlap, Fault::Wait, Fault::Buffer, Fault::Work, Fault::Setup]
    {
        assert!(faults.contains(&fault), "{fault:?}");
    }
}

#[test]
fn no_order_beats_the_lower_bounds() {
    for (shop, order) in cases() {
        let (values, mut prefix) = (shop.evaluate(&order).unwrap(), Prefix::new(&shop));
        let mut bounds = pfsp_core::Bounds::new(&shop);
        for (position, &job) in order.iter().enumerate() {
            let least = bounds.after(&prefix, order[position..].iter().copied());
            let holds = |&it: &Objective| least.get(it) <= values.get(it);
            assert!(Objective::ALL.iter().all(holds), "{least:?} {values:?} {shop:?}");
            prefix.push(job).unwrap();
        }
    }
}

#[test]
fn the_shop_after_some_jobs_ends_each_job_when_the_whole_does() {
    for (shop, order) in cases() {
        let (first, others) = order.split_at(3);
        let rest = shop.after(first, others).unwrap();
        let (mut whole, mut part) = (Prefix::new(&shop), Prefix::new(&rest));
        whole.run(first).unwrap();
        for (own, &job) in others.iter().enumerate() {
            assert_eq!(part.push(own), whole.push(job), "{shop:?}");
        }
        let (values, least) = (part.objectives(), rest.lower_bounds());
        assert!(Objective::ALL.iter().all(|&it| least.get(it) <= values.get(it)), "{shop:?}");
        assert!(values.makespan <= rest.makespan_ceiling());
    }
}
