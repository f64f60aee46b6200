use pfsp_core::{Instance, Objective, Order};
use pfsp_io::{Reader, Rows, Skip};

use crate::{by_machine, read, reading, refuses};

fn json(keys: &str) -> String {
    format!(r#"{{"machine_names": ["Cut", "Weld"], "times": [[5, 7], [2, 9], [8, 4]], {keys}}}"#)
}

#[test]
fn the_nine_shops_give_their_values() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/rules");
    let rows: Vec<&str> = include_str!("../fixtures/rules/expected.csv").lines().skip(1).collect();
    assert_eq!(rows.len(), 9);
    for (file, expected) in rows.iter().map(|row| row.split_once(',').unwrap()) {
        let reading = Reader::new().strict(true).read_file(format!("{folder}/{file}")).unwrap();
        let shop = reading.instance();
        let values = shop.evaluate(&Order::identity(shop.jobs())).unwrap();
        let found = shop.objectives().map(|it: Objective| values.get(it).to_string());
        assert_eq!(found.collect::<Vec<_>>().join(","), expected.trim_end_matches(','), "{file}");
    }
}

#[test]
fn the_rules_times_share_the_finest_unit() {
    let shop = read(
        Reader::new(),
        &json(r#""lags": [[0.5, null], [0, 0], [1, 2]], "max_waits": [null, 0.25]"#),
    );
    assert_eq!(
        (shop.job_times(0), shop.lag(0, 0), shop.max_wait(1)),
        (&[500, 700][..], 50, Some(25))
    );
    let shop = read(Reader::new(), &json(r#""downtime": [null, [[9, 12], [1.5, 3], [2, 4]]]"#));
    assert_eq!(shop.downtime(1), [15..40, 90..120]);
}

#[test]
fn null_is_a_skip_wherever_it_stands() {
    for text in
        [r#"{"times": [[null, 7], [2, null], [8, 4]]}"#, r#"{"p": [[null, 7], [2, null], [8, 4]]}"#]
    {
        let shop = read(Reader::new(), text);
        assert_eq!(
            [(0, 0), (0, 1), (1, 1)].map(|(job, it)| shop.visits(job, it)),
            [false, true, false]
        );
    }
    let turned =
        read(Reader::new().rows(Rows::Machines), r#"{"times": [[3, 2, null], [7, 1, 4]]}"#);
    assert!(!turned.visits(2, 0) && turned.visits(0, 1));
}

#[test]
fn a_bad_rule_is_refused_with_its_place() {
    for (keys, words) in [
        (r#""stations": [1, 0]"#, "machine \"Weld\" needs 1 to 16 stations, not 0"),
        (r#""stations": [1, 17]"#, "not 17"),
        (r#""stations": [1, 1.5]"#, "machine 2: \"1.5\" is not a whole number of stations"),
        (r#""stations": [2]"#, "it has 1 entries, but needs 2"),
        (r#""buffers": [0, -1]"#, "machine 2: \"-1\" is not a whole number of places"),
        (r#""buffers": 0"#, "\"buffers\": \"0\" is not a list"),
        (r#""lags": [[0, 0], [0, "soon"], [0, 0]]"#, "job 2, machine 2: \"soon\" is not a time"),
        (r#""max_waits": [0, -3]"#, "\"max_waits\", machine 2"),
        (r#""downtime": [[], [[9, 4]]]"#, "machine \"Weld\" from 9 to 4 ends before it begins"),
        (r#""downtime": [[], [4, 9]]"#, "machine 2, window 1: \"4\" is not [from, to]"),
        (r#""unbroken": [true, "maybe"]"#, "\"unbroken\", machine 2"),
    ] {
        refuses(Reader::new(), &json(keys), words);
    }
    refuses(Reader::new(), r#"{"times": [[1, 2], [null, null]]}"#, "job \"2\" skips every machine");
}

#[test]
fn another_programs_stations_may_be_its_machines() {
    assert!(!read(Reader::new(), &json(r#""stations": ["Cut", "Weld"]"#)).has_rules());
    let counted = reading(Reader::new(), &json(r#""stations": 2"#));
    assert!(!counted.instance().has_rules() && counted.warnings()[0].contains("write a list"));
    assert!(!read(Reader::new().ignore("buffers"), &json(r#""buffers": 7"#)).has_rules());
}

#[test]
fn a_benchmark_file_may_have_a_row_of_stations() {
    let shop = read(Reader::new(), "3\n2\n2\t3\t\n38\t16\t\n30\t18\t\n7\t99\t\n");
    assert_eq!(
        (by_machine(&shop, Instance::stations), shop.job_times(0)),
        (vec![2, 3], &[38, 16][..])
    );
    let wide = format!("2\n9\n{}\n{1}\n{1}", "3 ".repeat(9), "38 16 24 ".repeat(3));
    assert_eq!(by_machine(&read(Reader::new(), &wide), Instance::stations), [3; 9]);
    let square = read(Reader::new(), "2\n2\n2 1\n38 16\n30 18\n");
    assert_eq!((square.stations(0), square.due_dates()), (2, None));
    let with_dates = read(Reader::new(), "2\n2\n9 16\n3 1\n3 8\n");
    assert_eq!((with_dates.has_rules(), with_dates.due_date(1)), (false, Some(16)));
    assert!(
        reading(Reader::new(), "3\n2\n2 3\n3 1\n3 8\n7 9\n").warnings()[0]
            .contains("a job too many")
    );
    refuses(Reader::new(), "3\n2\n2 0\n38 16\n30 18\n7 99\n", "\"M2\" needs 1 to 16 stations");
}

#[test]
fn missing_times_are_skips_once_that_is_said() {
    let matrix = "Job,Cut,Weld,Paint\nGate,10,,20\nRail,-,15,0\nPost,5,n/a,10\n";
    let list = "Order,Machine,Time\nGate,Cut,10\nGate,Paint,20\nRail,Weld,15\nRail,Paint,0\nPost,Cut,5\nPost,Paint,10\n";
    for text in [matrix, list] {
        let reader = Reader::new().machines("Cut,Weld,Paint");
        refuses(reader.clone(), text, "does not visit that machine, use --skip empty. For times");
        let visits = |shop: Instance| by_machine(&shop, |shop, machine| shop.visits(1, machine));
        let reader = reader.skip(Skip::Empty);
        assert_eq!(visits(read(reader.clone(), text)), [false, true, true]);
        assert_eq!(visits(read(reader.skip(Skip::Zero), text)), [false, true, false]);
    }
    refuses(
        Reader::new().skip(Skip::Zero),
        "Job,Cut,Weld\nGate,1,2\nRail,0,0\nPost,3,1\n",
        "job \"Rail\" skips every",
    );
}

#[test]
fn a_machine_that_few_jobs_visit_stays_a_machine() {
    let rows = (1..=30).map(|job| {
        let rare = |own, time| if job == own { time } else { "" };
        format!("Order {job},{},{},{}\n", rare(17, "12"), 20 + job * 7 % 23, rare(4, "31"))
    });
    let shop = read(
        Reader::new().skip(Skip::Empty),
        &format!("Job,Cut,Weld,Paint\n{}", rows.collect::<String>()),
    );
    assert_eq!((shop.jobs(), shop.machines(), shop.job_times(3)), (30, 3, &[0, 25, 31][..]));
}

#[test]
fn lags_come_from_the_column_that_is_named() {
    let matrix =
        "Job,Cut (min),Paint (min),Drying (h)\nGate,10,20,1.5\nRail,30,25,\nPost,5,10,0.25\n";
    let shop = read(Reader::new().lag("Paint=Drying").lag("5"), matrix);
    assert_eq!(
        (shop.machines(), shop.lags().unwrap().as_slice().unwrap()),
        (2, &[5, 90, 5, 0, 5, 15][..])
    );
    let list = "Order,Machine,Time,Move\nA,Cut,10,3\nA,Paint,20,4\nB,Cut,15,\nB,Paint,5,6\n";
    assert_eq!(
        read(Reader::new().lag("Move"), list).lags().unwrap().as_slice().unwrap(),
        [3, 4, 0, 6]
    );
    refuses(Reader::new().lag("Paint=Cooling"), matrix, "no column \"Cooling\" for --lag");
    refuses(Reader::new().lag("Oven=Drying"), matrix, "no such machine");
    refuses(Reader::new().lag("Weld=Drying"), &json(r#""name": "x""#), "--lag \"Weld=Drying\"");
}
