//! The files in `fixtures/cases` and `fixtures/doubts`, whose `expected.csv` has each one's true
//! size and objectives.

use std::collections::HashMap;

use pfsp_core::Order;
use pfsp_io::Preview;
use pfsp_io::settings::DoubtKind;

use crate::{calm, doubts, preview, remedied, settings, times};

type Row = HashMap<String, String>;

pub(crate) fn fixture(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn cases(folder: &str) -> Vec<(Row, Vec<u8>)> {
    let table = fixture(&format!("{folder}/expected.csv"));
    let rows = csv::Reader::from_reader(&table[..]).into_deserialize::<Row>().map(Result::unwrap);
    rows.map(|row| (row.clone(), fixture(&format!("{folder}/{}", row["file"])))).collect()
}

fn has_values(preview: &Preview, row: &Row) -> bool {
    let Ok(instance) = preview.reading.as_ref().map(|it| it.instance()) else { return false };
    let values = instance.evaluate(&Order::identity(instance.jobs())).unwrap();
    let [makespan, flowtime, tardiness] = [values.makespan, values.flowtime, values.tardiness]
        .map(|ticks| instance.unit().number(ticks).parse::<f64>().unwrap());
    let found = [
        ("jobs", instance.jobs() as f64),
        ("machines", instance.machines() as f64),
        ("makespan", makespan),
        ("flowtime", flowtime),
        ("tardiness", tardiness),
    ];
    let mut expected = found.into_iter().filter(|(key, _)| !row[*key].is_empty());
    !row["makespan"].is_empty()
        && expected
            .all(|(key, found)| (found - row[key].parse::<f64>().unwrap()).abs() <= 1e-3 * found)
}

#[test]
fn every_case_is_read_rightly_or_doubted_and_every_remedy_settles_its_doubt() {
    let (all, mut remedies) = ([cases("cases"), cases("doubts")].concat(), 0);
    assert_eq!(all.len(), 68);
    for (row, file) in all {
        let settings = settings(&row["flags"]);
        let first = preview(&settings, &file);
        match (row["outcome"].as_str(), &first.doubts[..]) {
            ("read" | "doubt", []) => assert!(has_values(&first, &row), "{}", row["file"]),
            ("doubt", _) => {}
            (_, doubts) => panic!("{}: {doubts:?}", row["file"]),
        }
        remedies +=
            first.doubts.iter().map(|doubt| remedied(&settings, &file, doubt).len()).sum::<usize>();
    }
    assert!(remedies > 40, "{remedies}");
}

#[test]
fn each_doubt_names_its_cause_and_a_remedy_leads_to_the_shop() {
    use DoubtKind::{Changeovers, Dates, LeftOut, MachineOrder};
    let expected = [
        ("changeover_corner_near_miss.xlsx", Changeovers, "--setups-on \"Painting (min)=Paint\""),
        ("due_date_serials.csv", Dates, "such as 2027-01-12"),
        ("second_date_column.csv", LeftOut, "--release \"Material in\""),
        ("due_key_compound.dat", LeftOut, "The nearest is \"due_dates\""),
        ("machines_sorted_as_text.csv", MachineOrder, "--machines \"M1,M2,M3,"),
        ("misspelt_key.json", LeftOut, "The nearest is \"release_dates\""),
    ];
    let all = cases("doubts");
    for (name, kind, words) in expected {
        let (row, file) = all.iter().find(|(row, _)| row["file"] == name).unwrap();
        let outcomes = doubts(&row["flags"], file, kind, words);
        assert!(outcomes.iter().any(|it| it.doubts.is_empty() && has_values(it, row)), "{name}");
    }
}

#[test]
fn what_cannot_be_read_as_it_is_meant_names_its_cause() {
    let expected = [
        ("lag_columns.csv", "", "column \"Transport (min)\" was taken as times, but its heading"),
        ("buffer_column.csv", "", "column \"bufferSpace\""),
        (
            "size_lines_disagree.txt",
            "",
            "line 1 was left out: it has numbers, and they are not the size",
        ),
        ("stages_disagree.dat", "", "\"nStages\" is 2, but the times are those of 3 machines"),
        ("empty_plan_sheet.xlsx", "", "seems to be the plan"),
        (
            "sparse_routing_by_type.csv",
            "",
            "a row for each operation, and the jobs have different routes",
        ),
        (
            "started_job_waits.csv",
            "--ready Saw=120",
            "job \"Gate\" has no work on \"Saw (min)\", but waits",
        ),
    ];
    for (name, flags, words) in expected {
        let found = preview(&settings(flags), fixture(&format!("doubts/{name}"))).doubts;
        assert!(found.iter().any(|doubt| doubt.to_string().contains(words)), "{found:?}");
    }
}

#[test]
fn the_advice_for_a_list_of_rates_ends_in_no_second_error() {
    let outcomes = doubts("", fixture("doubts/rate_advice.csv"), DoubtKind::NotTimes, "A rate");
    assert_eq!(outcomes.iter().map(times).collect::<Vec<_>>(), [[[12, 20], [15, 22], [18, 25]]]);
    let outcomes =
        doubts("", "Part,Saw pcs per hour\nA,12\nB,15\n", DoubtKind::NotTimes, "has a rate");
    assert_eq!(outcomes.iter().map(times).collect::<Vec<_>>(), [[[12], [15]]]);
}

#[test]
fn empty_cells_that_are_repeated_without_end_cost_nothing() {
    for name in ["wide_empty.ods", "repeated_cells.ods"] {
        assert_eq!(times(&calm("", fixture(&format!("doubts/{name}"))))[3], [45, 85, 70]);
    }
}
