//! Results with any two objectives, or with one alone.

use pfsp_backend::conformance::Lines;
use pfsp_core::{Objective, Order, Solution, TimeUnit};
use pfsp_io::{FrontFile, RunInfo, Trace, result_csv, result_json};

/// They must open, whole, in every later release: never change them.
const VERSION_4: [&str; 3] = [
    include_str!("fixtures/result_v4.json"),
    include_str!("fixtures/result_v4.csv"),
    include_str!("fixtures/result_v4_alone.json"),
];

fn parse(text: &str) -> FrontFile {
    FrontFile::parse("result", text.as_bytes()).unwrap()
}

#[test]
fn files_of_format_version_4_open_whole() {
    let [json, csv, alone] = VERSION_4.map(parse);
    let (with_two, with_one) = (json.instance().unwrap(), alone.instance().unwrap());
    assert_eq!(with_two.objective_pair().both(), [Objective::LateJobs, Objective::Makespan]);
    assert_eq!(with_one.objective_pair().to_string(), "max-tardiness");
    for (file, shop) in [(&json, with_two), (&csv, with_two), (&alone, with_one)] {
        let points: Vec<_> = file.solutions(shop).unwrap().iter().map(Solution::point).collect();
        assert_eq!(points, file.points(shop.unit()).unwrap());
    }
}

#[test]
fn results_and_traces_round_trip_with_any_objectives_in_any_unit() {
    let units = [TimeUnit::WHOLE, TimeUnit::MINUTES, TimeUnit::decimal(2).unwrap()];
    for (shop, &unit) in Lines::new(5, 3).each_objective(1).zip(units.iter().cycle()) {
        let shop = shop.unwrap().with_unit(unit);
        let (pair, front) =
            (shop.objective_pair(), [Solution::new(&shop, Order::identity(5)).unwrap()]);
        let json = result_json(&shop, &front, &RunInfo::default());
        assert_eq!(json.contains("\"format_version\": 4"), !pair.is_basic());
        assert_eq!(parse(&json).instance(), Some(&shop), "{json}");
        if pair.has(Objective::LateJobs) {
            assert!(json.contains(&format!("\"late_jobs\": {},", front[0].objectives().late_jobs)));
        }
        let mut trace = Trace::new();
        trace.record(0.5, 1, &[front[0].point()]);
        for text in [json, result_csv(&shop, &front), trace.csv(&shop)] {
            let file = parse(&text);
            assert_eq!(file.objectives(), Some(pair), "{text}");
            assert_eq!(file.points(unit).unwrap()[0], front[0].point(), "{text}");
        }
    }
}
