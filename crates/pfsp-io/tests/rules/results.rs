use pfsp_backend::conformance::Lines;
use pfsp_core::{Instance, Order, Schedule, Solution, TimeUnit};
use pfsp_io::{
    ErrorKind, FrontFile, Reader, RunInfo, fingerprint, result_csv, result_json, timetable_csv,
};

use crate::{PLAN, by_machine, read};

/// They must open, whole, in every later release: never change them.
const VERSION_3: [&str; 3] = [
    include_str!("../fixtures/result_v3.json"),
    include_str!("../fixtures/result_v3.csv"),
    include_str!("../fixtures/result_v3_waits.json"),
];

fn parse(text: &str) -> FrontFile {
    FrontFile::parse("result", text.as_bytes()).unwrap()
}

#[test]
fn files_of_format_version_3_open_whole() {
    let [down, csv, waits] = VERSION_3.map(parse);
    let (with_downtime, with_waits) = (down.instance().unwrap(), waits.instance().unwrap());
    assert_eq!(by_machine(with_downtime, Instance::stations), [3, 3, 2, 2, 2]);
    assert_eq!(with_downtime.downtime(1), [122..157, 316..355]);
    assert!(by_machine(with_waits, Instance::max_wait).iter().any(Option::is_some));
    for (file, shop) in [(&down, with_downtime), (&csv, with_downtime), (&waits, with_waits)] {
        let points: Vec<_> = file.solutions(shop).unwrap().iter().map(Solution::point).collect();
        assert_eq!(points, file.points(shop.unit()).unwrap());
    }
}

#[test]
fn results_round_trip_under_every_mix_of_rules() {
    let units = [TimeUnit::WHOLE, TimeUnit::MINUTES, TimeUnit::decimal(2).unwrap()];
    for (shop, unit) in Lines::new(5, 3).each_with_rules(1).zip(units.iter().cycle()) {
        let shop = shop.unwrap().with_unit(*unit);
        let front = [Solution::new(&shop, Order::identity(5)).unwrap()];
        let json = result_json(&shop, &front, &RunInfo::default());
        assert_eq!(json.contains("\"format_version\": 3"), shop.has_rules());
        assert_eq!(parse(&json).instance(), Some(&shop), "{json}");
        assert_eq!(parse(&result_csv(&shop, &front)).solutions(&shop).unwrap(), front);
    }
}

#[test]
fn a_result_belongs_to_no_line_with_other_rules() {
    let (new, plan) = (Reader::new, PLAN.replace("Rail,30", "Rail,0"));
    let readers = [
        new(),
        new().skip(pfsp_io::Skip::Zero),
        new().stations("2"),
        new().stations("Weld=2"),
        new().lag("2"),
        new().buffers("2"),
        new().max_wait("2"),
        new().down("Weld=2..3"),
        new().down("Paint=2..3"),
    ];
    let shops = readers.map(|reader| read(reader, &plan));
    for (shop, index) in shops.iter().zip(0..) {
        let file = parse(&result_csv(shop, &[Solution::new(shop, Order::identity(3)).unwrap()]));
        for other in &shops[..index] {
            assert_ne!(fingerprint(shop), fingerprint(other));
            let error = file.solutions(other).unwrap_err();
            assert!(error.kind() == ErrorKind::Mismatch && error.to_string().contains("rules"));
        }
    }
}

#[test]
fn a_timetable_has_stations_and_leaving_times_and_no_skipped_operation() {
    let shop = r#"{"times": [[1, 8], [1, 6], [1, 3], [2, null]], "stations": [1, 2], "buffers": [null, 0],
        "lags": [[0, 0], [0, 0], [0, 0], [5, 0]], "due_dates": [null, 9, 9, 9]}"#;
    let shop = read(Reader::new(), shop);
    assert_eq!(
        timetable_csv(&shop, &Schedule::new(&shop, &Order::identity(4)).unwrap()),
        "position,job,machine,start,end,due,lateness,station,leave,done
1,1,M1,0,1,,,1,1,1
1,1,M2,1,9,,,1,9,9
2,2,M1,1,2,9,,1,2,2
2,2,M2,2,8,9,0,2,8,8
3,3,M1,2,3,9,,1,8,3
3,3,M2,8,11,9,2,2,11,11
4,4,M1,8,10,9,6,1,10,15
"
    );
}
