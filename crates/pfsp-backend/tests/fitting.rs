//! Work that must fit between windows of downtime, and windows that hardly any order reaches.

use pfsp_backend::Simd;
use pfsp_backend::conformance::{Lines, check_instance};
use pfsp_core::{Fault, Feature, Instance, Order, Schedule};

fn shops(lines: Lines) -> impl Iterator<Item = Instance> {
    lines.each_with_work_to_fit(5).map(Result::unwrap)
}

fn listed(shop: &Instance) -> Schedule {
    Schedule::new(shop, &Order::identity(shop.jobs())).unwrap()
}

#[test]
fn every_level_and_every_width_of_lanes_agrees() {
    for longest in [2, 99, 9_000, u32::MAX] {
        for (shop, seed) in shops(Lines::new(7, 3).longest(longest, longest)).step_by(4).zip(0..) {
            Simd::each_level().iter().for_each(|level| check_instance(level, &shop, seed).unwrap());
        }
    }
}

#[test]
fn every_timetable_passes_the_checker_and_lies_between_the_bounds() {
    for shop in shops(Lines::new(9, 4)).chain(shops(Lines::new(12, 3).longest(2, 2))) {
        let values = shop.evaluate(&Order::identity(shop.jobs())).unwrap();
        assert_eq!(shop.check_timetable(listed(&shop).operations()), Ok(values), "{shop:?}");
        assert!(
            (shop.lower_bounds().makespan..=shop.makespan_ceiling()).contains(&values.makespan)
        );
    }
}

/// When work that starts at a tick ends, if it can start then. It shares no code with the step.
fn end_by_ticks(shop: &Instance, [job, machine, station]: [usize; 3], start: u64) -> Option<u64> {
    let is_up = |tick| !shop.downtime_on(machine, station).iter().any(|own| own.contains(&tick));
    let time = shop.time_on(job, machine, station)?;
    let last = (start..).filter(|&tick| is_up(tick)).take(time as usize).last();
    let end = last.map_or(start, |tick| tick + 1);
    (is_up(start) && (!shop.is_unbroken(machine) || end == start + u64::from(time))).then_some(end)
}

#[test]
fn no_job_could_have_ended_sooner_on_its_stations() {
    let mut put_off = 0;
    for shop in shops(Lines::new(7, 3).longest(9, 0)).chain(shops(Lines::new(9, 4).longest(3, 0))) {
        let (schedule, mut free) = (listed(&shop), std::collections::HashMap::new());
        for route in schedule.by_job() {
            // All moments at which the job can come to its next machine.
            let mut arrivals = vec![shop.release_date(route[0].job)];
            for (own, number) in route.iter().zip(0..) {
                let place = [own.job, own.machine, own.station];
                let ready = free.insert([own.machine, own.station], own.leave);
                let wait = shop.max_wait(own.machine).filter(|_| number > 0).unwrap_or(u64::MAX);
                let can_start = |start: &u64| {
                    arrivals
                        .iter()
                        .any(|arrival| start.checked_sub(*arrival).is_some_and(|own| own <= wait))
                };
                let starts = (ready.unwrap_or(shop.ready_time(own.machine))..=own.start + 40)
                    .filter(can_start);
                let ends: Vec<u64> =
                    starts.filter_map(|start| end_by_ticks(&shop, place, start)).collect();
                put_off += usize::from(ends[0] < own.end);
                arrivals = ends.iter().map(|end| end + shop.lag(own.job, own.machine)).collect();
            }
            assert_eq!(arrivals[0], route[route.len() - 1].done, "{route:?} in {shop:?}");
        }
    }
    assert!(put_off > 100, "{put_off}");
}

#[test]
fn the_checker_refuses_a_pause_in_unbroken_work() {
    let shop = Instance::from_rows(&[[5]]).unwrap().with_downtime([[3..10]]).unwrap();
    let (paused, oven) = (listed(&shop), shop.with_unbroken([true]).unwrap());
    assert_eq!(oven.check_timetable(paused.operations()).unwrap_err().fault, Fault::Broken);
    assert_eq!(listed(&oven).operations()[0].start, 10);
}

#[test]
fn a_window_counts_however_few_moves_reach_it() {
    let lines = Lines::new(9, 3);
    let shops = lines.each(1).step_by(37).chain(lines.each_with_rules(2).step_by(4));
    for (shop, seed) in
        shops.map(Result::unwrap).filter(|shop| !shop.has(Feature::Downtime)).zip(0..)
    {
        let makespan = listed(&shop).makespan();
        for from in (makespan..2 * makespan).step_by(makespan as usize / 6) {
            let shop = shop.clone().with_downtime(vec![[from..from + 500]; 3]).unwrap();
            check_instance(&Simd::new(), &shop, seed).unwrap();
        }
    }
}
