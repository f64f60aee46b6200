//! Stations that differ in their times or their downtime.

use pfsp_backend::conformance::{Lines, check_instance};
use pfsp_backend::{Scalar, Simd};
use pfsp_core::ndarray::{Array2, array};
use pfsp_core::{Error, Fault, Feature, Instance, Operation, Order, Schedule};

fn shops(lines: Lines) -> impl Iterator<Item = Instance> {
    lines.each_with_unlike_stations(3).map(Result::unwrap)
}

fn listed(shop: &Instance) -> Schedule {
    Schedule::new(shop, &Order::identity(shop.jobs())).unwrap()
}

#[test]
fn every_backend_and_every_width_of_lanes_agrees() {
    for longest in [2, 99, 9_000, u32::MAX] {
        for (shop, seed) in shops(Lines::new(7, 3).longest(longest, longest)).step_by(4).zip(0..) {
            check_instance(&Scalar, &shop, seed).unwrap();
            Simd::each_level().iter().for_each(|level| check_instance(level, &shop, seed).unwrap());
        }
    }
}

#[test]
fn every_timetable_passes_the_checker_with_the_values_of_its_order() {
    for shop in shops(Lines::new(9, 4)).chain(shops(Lines::new(12, 3).longest(2, 2))) {
        let values = shop.evaluate(&Order::identity(shop.jobs())).unwrap();
        assert_eq!(shop.check_timetable(listed(&shop).operations()), Ok(values), "{shop:?}");
        assert!(values.makespan <= shop.makespan_ceiling());
    }
}

/// It follows each station one tick at a time, and shares no code with the step.
#[test]
fn no_other_station_would_have_ended_an_operation_sooner() {
    for shop in shops(Lines::new(8, 3).longest(9, 9)).filter(|shop| !shop.has(Feature::MaxWaits)) {
        let schedule = listed(&shop);
        for (index, own) in schedule.operations().iter().enumerate() {
            let earlier = || schedule.operations()[..index].iter().rev();
            let before = earlier().find(|other| other.job == own.job);
            let arrival = before.map_or(shop.release_date(own.job), |before| before.done);
            let end_on = |station| {
                let is_down = |time: &u64| {
                    shop.downtime_on(own.machine, station).iter().any(|down| down.contains(time))
                };
                let up = |from: u64| (from..).find(|time| !is_down(time)).unwrap();
                let work = |from, length: u64| (0..length).fold(from, |time, _| up(time) + 1);
                let last = earlier()
                    .find(|other| (other.machine, other.station) == (own.machine, station));
                let free = last.map_or(shop.ready_time(own.machine), |last| last.leave);
                let set_up =
                    work(free, shop.setups().time(own.machine, last.map(|last| last.job), own.job));
                Some(work(
                    up(arrival.max(set_up)),
                    shop.time_on(own.job, own.machine, station)?.into(),
                ))
            };
            assert_eq!(
                (0..shop.stations(own.machine)).filter_map(end_on).min(),
                Some(own.end),
                "{shop:?}"
            );
        }
    }
}

fn two_stations() -> Instance {
    Instance::from_rows(&[[6], [6]]).unwrap().with_stations([2]).unwrap()
}

#[test]
fn the_checker_knows_each_stations_times_and_downtime() {
    let shop = two_stations().with_station_times(0, array![[Some(6), None], [Some(6), Some(3)]]);
    let shop = shop.unwrap().with_station_downtime(0, 1, std::iter::once(1..5)).unwrap();
    let check = |places: [(usize, u64); 2]| {
        let place = |job: usize| {
            Operation::new(&shop, job, job, 0, places[job].1)
                .unwrap()
                .on_station(&shop, places[job].0)
        };
        shop.check_timetable(&[place(0), place(1)])
            .map(|values| values.makespan)
            .map_err(|wrong| wrong.fault)
    };
    assert_eq!(check([(0, 0), (1, 0)]), Ok(7));
    assert_eq!(check([(1, 5), (0, 0)]), Err(Fault::Station));
    assert_eq!(check([(0, 0), (1, 2)]), Err(Fault::Work));
}

#[test]
fn bad_input_is_refused_with_its_place() {
    let nowhere = two_stations().with_station_times(0, array![[Some(6), None], [None, None]]);
    assert_eq!(nowhere, Err(Error::NoStation { job: 1, machine: 0 }));
    let missing = two_stations().with_station_downtime(0, 2, std::iter::once(0..1));
    assert_eq!(missing, Err(Error::UnknownStation { machine: 0, station: 2, stations: 2 }));
    let unlike = two_stations().with_station_times(0, array![[Some(6), None], [Some(6), Some(3)]]);
    assert_eq!(
        unlike.unwrap().with_stations([3]),
        Err(Error::StationsDiffer { machine: 0, stations: 2 })
    );
    let alike = two_stations().with_station_times(0, Array2::from_elem((2, 2), Some(6)));
    assert_eq!(alike, Ok(two_stations()));
}
