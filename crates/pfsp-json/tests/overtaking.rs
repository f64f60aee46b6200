//! Unlike stations and plans that overtake are the same after they are stored and opened.

use pfsp_core::{Feature, Instance, Section, Solution, TimeUnit};
use pfsp_json::{Cause, Json, RunInfo};
use pfsp_results::{FrontFile, result_csv};
use pfsp_solver::backend::conformance::Lines;

/// Each section has another rotation of the jobs.
fn rotating(shop: &Instance) -> Solution {
    let section =
        |machine| Section { machine, jobs: (0..5).map(|job| (job + 2 * machine) % 5).collect() };
    Solution::overtaking(shop, shop.section_starts().into_iter().map(section).collect()).unwrap()
}

#[test]
fn results_and_timetables_open_as_they_were_under_every_mix_of_rules() {
    let units = [TimeUnit::WHOLE, TimeUnit::MINUTES, TimeUnit::decimal(2).unwrap()];
    let lines = [Lines::new(5, 3), Lines::new(5, 3).longest(1, 1)];
    let shops = lines
        .into_iter()
        .flat_map(|own| own.each_with_rules(1).chain(own.each_with_unlike_stations(1)));
    for (shop, &unit) in shops.zip(units.iter().cycle()) {
        let shop = shop.unwrap().with_unit(unit).with_overtaking(true).unwrap();
        let front = [rotating(&shop)];
        let result = Json::of_front(&shop, &front, &RunInfo::default());
        let is_unlike = shop.has(Feature::UnlikeStations) || shop.has(Feature::StationDowntime);
        let needs_4 = is_unlike || !front[0].sections().is_empty();
        assert_eq!(result.as_str().contains("\"format_version\": 4"), needs_4);

        let opened = result.outcome().unwrap();
        assert_eq!((&opened.instance, &opened.front[..]), (&shop, &front[..]), "{result}");
        let table = FrontFile::parse("result.csv", result_csv(&shop, &front).as_bytes()).unwrap();
        assert_eq!(table.solutions(&shop).unwrap(), front);

        let schedule = opened.front[0].schedule(&opened.instance).unwrap();
        assert_eq!(shop.check_timetable(schedule.operations()), Ok(front[0].objectives()));
        assert_eq!(Json::of_schedule(&shop, &schedule).schedule(&shop).unwrap(), schedule);
    }
}

fn instance(text: &str) -> Result<Instance, pfsp_json::Error> {
    text.parse::<Json>().unwrap().instance()
}

#[test]
fn a_cell_may_be_a_list_by_station_and_a_window_may_name_one() {
    let shop = instance(
        r#"{"times": [[[4, null], 1], [6, 2], [null, 3]], "downtime": [[[0, 2, 1], [7, 8]], []]}"#,
    )
    .unwrap();
    let times = |job| [0, 1].map(|station| shop.time_on(job, 0, station));
    assert_eq!([times(0), times(1)], [[Some(4), None], [Some(6), Some(6)]]);
    assert_eq!((shop.stations(0), shop.visits(2, 0)), (2, false));
    assert_eq!((shop.downtime_on(0, 0).len(), shop.downtime_on(0, 1)), (1, &[0..2, 7..8][..]));
}

#[test]
fn bad_stations_are_refused_with_their_cause_and_place() {
    let fault = |text: &str| {
        let error = instance(text).unwrap_err();
        (error.cause(), error.place().key.clone().unwrap(), error.place().row)
    };
    assert_eq!(
        fault(r#"{"times": [[[1, 2]], [[null, null]]]}"#),
        (Cause::Value, "times".into(), Some(2))
    );
    assert_eq!(
        fault(r#"{"times": [[[1, 2]]], "stations": [3]}"#),
        (Cause::Shape, "times".into(), Some(1))
    );
    assert_eq!(
        fault(r#"{"times": [[1]], "downtime": [[[0, 5, 1]]]}"#),
        (Cause::Model, "downtime".into(), None)
    );
}
