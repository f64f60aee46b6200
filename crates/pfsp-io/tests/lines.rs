//! Set-ups, dates and weights in instance files and in result files.

use pfsp_backend::conformance::Lines;
use pfsp_core::{Instance, ObjectivePair, Order, Schedule, Solution, TimeUnit};
use pfsp_io::{ErrorKind, FrontFile, Reader, RunInfo, result_csv, result_json, timetable_csv};

/// They must open, whole, in every later release: never change them.
const VERSION_2: [&str; 2] =
    [include_str!("fixtures/result_v2.json"), include_str!("fixtures/result_v2.csv")];

const PAIRS: &str = "3 2\n0 5 1 7\n0 2 1 9\n0 8 1 4\n";
const SSD: &str = "SSD\nM0\n0 1 2\n3 0 4\n5 6 0\nM1\n0 7 8\n9 0 10\n11 12 0\n";
const RELDUE: &str = "Reldue\n-1 20 -1 3\n6 -1 -1 -1\n0 25 -1 2\n";

fn read(text: &str) -> Instance {
    Reader::new()
        .parse("shop.txt", text.as_bytes())
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .into_instance()
}

fn json(keys: &str) -> String {
    format!(r#"{{"times": [[5, 7], [2, 9], [8, 4]], {keys}}}"#)
}

fn parse(text: &str) -> Result<FrontFile, pfsp_io::Error> {
    FrontFile::parse("result", text.as_bytes())
}

#[test]
fn each_layout_gives_the_same_instance_as_json() {
    let setups = r#""setup_times": [[[0,1,2],[3,0,4],[5,6,0]], [[0,7,8],[9,0,10],[11,12,0]]]"#;
    let dates = r#""release_dates": [0, 6, 0], "due_dates": [20, null, 25], "weights": [3, 1, 2]"#;
    let (both, due) = (format!("{setups}, {dates}"), r#""due_dates": [20, 30, 25]"#);
    let cases = [
        ("3\n2\n5\t7\t\n2\t9\t\n8\t4\t\n0 1 2\n3 0 4\n5 6 0\n0 7 8\n9 0 10\n11 12 0".into(), setups),
        ("3 2\n5 7\n2 9\n8 4\n\n# first\n0 1 2\n3 0 4\n5 6 0\n# second\n0 7 8\n9 0 10\n11 12 0\n".into(), setups),
        (format!("{PAIRS}{SSD}"), setups),
        (format!("{PAIRS}{RELDUE}"), dates),
        (format!("{PAIRS}{SSD}{RELDUE}"), &both),
        (format!("{PAIRS}{RELDUE}\n{SSD}").replace('\n', "\r\n"), &both),
        ("3\n2\n20 30 25\n5 7\n2 9\n8 4\n".into(), due),
        ("3\n2\n987654\n0\n20\n5 7\n1\n30\n2 9\n2\n25\n8 4\n".into(), due),
    ];
    for (text, keys) in cases {
        assert_eq!(read(&text), read(&json(keys)), "{text}");
    }
    let line = read(&json(&both));
    assert_eq!([line.setups().time(0, Some(1), 2), line.setups().time(1, Some(2), 0)], [4, 11]);
    assert_eq!((line.release_date(1), line.due_date(1), line.weight(2)), (6, None, 2));
}

#[test]
fn as_many_jobs_as_machines_are_not_one_long_table() {
    let square = "3\n3\n5 7 1\n2 9 1\n8 4 1\n";
    let with_setups = read(&format!("{square}{}", "0 1 2\n3 0 4\n5 6 0\n".repeat(3)));
    assert_eq!(
        (with_setups.job_times(1), with_setups.setups().time(2, Some(2), 1)),
        (&[2, 9, 1][..], 6)
    );
    let with_dates = read("3\n3\n20 -30 25\n5 7 1\n2 9 1\n8 4 1\n");
    assert_eq!((with_dates.job_times(1), with_dates.due_date(1)), (&[2, 9, 1][..], Some(-30)));
}

#[test]
fn each_of_several_instances_keeps_its_own_sections() {
    let text = format!("{PAIRS}{SSD}{PAIRS}{RELDUE}");
    let pick =
        |number| Reader::new().pick(number).parse("x", text.as_bytes()).unwrap().into_instance();
    assert_eq!(pick("1").with_name("shop"), read(&format!("{PAIRS}{SSD}")));
    assert_eq!(pick("2").with_name("shop"), read(&format!("{PAIRS}{RELDUE}")));
}

#[test]
fn all_parts_take_the_finest_unit() {
    let line =
        read(&json(r#""job_setups": [[0.5, 0], [1, 0], [0, 0]], "due_dates": [-1.25, 3, 0]"#));
    assert_eq!((line.job_times(0), line.setups().time(0, None, 1)), (&[500, 700][..], 100));
    assert_eq!((line.due_date(0), line.unit().places()), (Some(-125), 2));
    let line = read(r#"{"times": [["1:30"], ["0:05"]], "release_dates": [0, "0:00:07"]}"#);
    assert_eq!(
        (line.job_times(0), line.release_date(1), line.unit()),
        (&[5400][..], 7, TimeUnit::SECONDS)
    );
    let line = read(&json(r#""unit": "minutes", "machine_ready": [0, 90]"#));
    assert_eq!(line.unit().format(line.ready_time(1)), "1:30");
}

#[test]
fn errors_say_where_and_what() {
    let cases = [
        (
            json(r#""release_dates": [1, 2]"#),
            "\"release_dates\": it has 2 entries, but needs 3: one for each job",
        ),
        (json(r#""release_dates": [1, -2, 3]"#), "\"release_dates\", job 2: \"-2\" is negative"),
        (json(r#""machine_ready": 4"#), "\"machine_ready\": \"4\" is not a list"),
        (json(r#""due_dates": [1, "soon", 3]"#), "\"due_dates\", job 2: \"soon\" is not a time"),
        (json(r#""due_dates": [1, 1e14, 3]"#), "is above 17592186044415"),
        (json(r#""due_dates": [1, "1:30", 3]"#), "job 2: \"1:30\" mixes durations"),
        (json(r#""weights": [1, 0.5, 3]"#), "\"weights\", job 2: \"0.5\" is not a weight"),
        (json(r#""weights": [1, 1, 1000001]"#), "above the limit of 1000000"),
        (
            json(r#""families": [0, 2, 1], "family_names": ["a", "b"]"#),
            "job 2: \"2\" is not a family",
        ),
        (json(r#""family_names": ["a"]"#), "\"family_names\": it has 1 entries, but needs 3"),
        (json(r#""families": [0, 0, 0], "setup_times": [[[1]]]"#), "needs 2: one for each machine"),
        (
            json(r#""families": [0, 0, 0], "setup_times": [[[1]], [[-1]]]"#),
            "machine 2, family before 0, family after 0: \"-1\" is negative",
        ),
        (
            json(r#""initial_setups": [[1, 2, 3], [1, 2]]"#),
            "\"initial_setups\", machine 2: it has 2",
        ),
        (format!("{PAIRS}{}", SSD.replace("9 0", "-9 0")), "line 12: \"-9\" is negative"),
        (
            format!("{PAIRS}{}", SSD.replace("3 0 4", "3 0")),
            "line 8: it has 2 values, but set-ups need",
        ),
        (format!("{PAIRS}{SSD}1 1 1\n"), "line 5: 7 rows begin here"),
        (format!("{PAIRS}Reldue\n-1 20 -1 3\n"), "line 5: 1 rows begin here, but Reldue needs"),
        (format!("3\n3\n{}", "1 2 3\n".repeat(11)), "line 6: 8 rows begin here"),
        ("3\n3\n5 7 1\n2 9 1\n".into(), "announces 3 jobs and 3 machines"),
    ];
    for (text, message) in cases {
        let error = Reader::new()
            .parse("shop.txt", text.as_bytes())
            .err()
            .unwrap_or_else(|| panic!("read: {text}"));
        assert!(error.to_string().contains(message), "{error}");
    }
    let tardiness = Reader::new().objectives(ObjectivePair::MAKESPAN_TARDINESS);
    let error = tardiness.parse("shop.txt", PAIRS.as_bytes()).unwrap_err();
    assert_eq!(error.to_string(), "shop.txt: tardiness needs due dates, and no job has one");
}

/// Neither file has the set-ups that it announces, so the limit is what is checked first.
#[test]
fn too_many_set_ups_are_refused_before_they_are_read() {
    let texts = [
        format!(r#"{{"times": [{}[1]], "setup_times": [[]]}}"#, "[1],".repeat(4999)),
        format!("5000 1\n{}SSD\n", "0 1\n".repeat(5000)),
    ];
    for text in texts {
        assert_eq!(
            Reader::new().parse("x", text.as_bytes()).unwrap_err().kind(),
            ErrorKind::TooLarge
        );
    }
}

#[test]
fn files_of_format_version_2_open_whole() {
    let json = parse(VERSION_2[0]).unwrap();
    let instance = json.instance().unwrap();
    assert_eq!(instance.setups().family_names().unwrap(), ["white", "red", "black"]);
    assert_eq!((instance.setups().time(2, Some(2), 0), instance.due_date(5)), (60, None));
    for file in VERSION_2.map(|text| parse(text).unwrap()) {
        assert_eq!(file.objectives(), Some(ObjectivePair::MAKESPAN_WEIGHTED_TARDINESS));
        let points: Vec<_> =
            file.solutions(instance).unwrap().iter().map(Solution::point).collect();
        assert_eq!(points, file.points(instance.unit()).unwrap());
        assert_eq!((points.len(), points[0], points[6]), (7, [500, 860], [570, 0]));
    }
}

#[test]
fn a_file_that_was_cut_or_changed_is_refused() {
    for text in VERSION_2 {
        for end in 0..text.trim_end().len() {
            assert!(parse(&text[..end]).is_err(), "{}", &text[..end]);
        }
    }
    for (old, new) in [
        ("[0,15,15]", "[0,15,16]"),
        ("null", "1"),
        ("[1,5,2,1", "[1,5,2,2"),
        ("[0,0,60", "[0,1,60"),
    ] {
        assert!(
            parse(&VERSION_2[0].replace(old, new)).unwrap_err().to_string().contains("fingerprint")
        );
    }
    let newer = VERSION_2[0].replace("\"format_version\": 2", "\"format_version\": 3");
    assert!(parse(&newer).unwrap_err().to_string().contains("Update pfsp"));
}

#[test]
fn results_round_trip_for_every_combination_and_belong_to_no_other() {
    let units = [
        TimeUnit::WHOLE,
        TimeUnit::MINUTES,
        TimeUnit::SECONDS,
        TimeUnit::decimal(2).unwrap(),
        TimeUnit::WHOLE,
    ];
    for (instance, unit) in Lines::new(4, 2).each(0).zip(units.into_iter().cycle()) {
        let instance = instance.unwrap().with_unit(unit);
        let front = [Solution::new(&instance, Order::identity(4)).unwrap()];
        let json = result_json(&instance, &front, &RunInfo::default());
        let is_plain = instance.features().next().is_none();
        assert_eq!(json.contains("\"format_version\": 1"), is_plain);
        assert_eq!(parse(&json).unwrap().instance(), Some(&instance));
        assert_eq!(
            read(&json),
            instance.clone().with_objectives(ObjectivePair::default()).unwrap()
        );
        let times_alone = Instance::new(instance.times().to_owned()).unwrap().with_unit(unit);
        for file in [json, result_csv(&instance, &front)].map(|text| parse(&text).unwrap()) {
            assert_eq!(file.solutions(&instance).unwrap(), front);
            assert_eq!(file.points(unit).unwrap(), [front[0].point()]);
            assert_eq!(file.solutions(&times_alone).is_ok(), is_plain, "{}", instance.name());
        }
    }
}

#[test]
fn another_tools_front_says_its_objectives_by_its_headings() {
    let headed = parse("Total tardiness,Cmax\n40,900\n0,950\n").unwrap();
    assert_eq!(headed.objectives(), Some(ObjectivePair::MAKESPAN_TARDINESS));
    assert_eq!(headed.points(TimeUnit::WHOLE).unwrap(), [[900, 40], [950, 0]]);
    assert!(headed.points_of(ObjectivePair::default(), TimeUnit::WHOLE).is_err());
    let bare = parse("900 40\n").unwrap();
    assert_eq!(bare.objectives(), None);
    assert_eq!(
        bare.points_of(ObjectivePair::FLOWTIME_TARDINESS, TimeUnit::WHOLE).unwrap(),
        [[900, 40]]
    );
}

#[test]
fn a_timetable_has_set_ups_and_lateness() {
    let line = read(&format!("{PAIRS}{SSD}{RELDUE}"));
    let timetable = timetable_csv(&line, &Schedule::new(&line, &Order::identity(3)).unwrap());
    let expected = "position,job,machine,start,end,setup,due,lateness\n\
        1,1,M1,0,5,0,20,\n1,1,M2,5,12,0,20,0\n2,2,M1,6,8,1,,\n2,2,M2,19,28,7,,\n3,3,M1,12,20,4,25,\n3,3,M2,38,42,10,25,17\n";
    assert_eq!(timetable, expected);
}
