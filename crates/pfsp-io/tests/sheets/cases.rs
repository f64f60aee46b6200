//! The files in `fixtures/cases`. Their `expected.csv` has each one's true size and objectives, and
//! says whether it must be read without a warning or may raise a doubt.

use std::collections::HashMap;

use pfsp_core::{Instance, Order};
use pfsp_io::{Reader, Rows};

use crate::{read, read_with, reading, refuses, summary, times};

pub(crate) fn case(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/cases/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// What a person would answer to the doubt about a file, as its message advises.
fn answer(name: &str, reader: Reader) -> Option<(Reader, &'static str)> {
    Some(match name {
        "hidden_column.xlsx" | "filtered_rows.xlsx" => (reader.hidden(false), "--hidden skip"),
        "capacity_row_below.xlsx" => (reader.ignore("Available"), "--ignore \"Available\""),
        "operators_row_above.xlsx" => (reader.ignore("Operators"), "--ignore \"Operators\""),
        "setup_column.csv" => (reader.ignore("Setup"), "--ignore \"Setup\""),
        "liefertermin.csv" => (reader.ignore("Stück"), "--ignore \"Stück\""),
        "merged_header_qty_due.xlsx" => (reader.ignore("Qty").ignore("Due"), "--ignore \"Qty\""),
        "ship_time.xlsx" => (reader.due("Ship by"), "--due \"Ship by\""),
        _ if name.starts_with("machines_first") => (reader.rows(Rows::Machines), "--rows machines"),
        _ => return None,
    })
}

fn figures(instance: &Instance) -> [f64; 5] {
    let values = instance.evaluate(&Order::identity(instance.jobs())).unwrap();
    let [makespan, flowtime, tardiness] = [values.makespan, values.flowtime, values.tardiness]
        .map(|ticks| instance.unit().number(ticks).parse().unwrap());
    [instance.jobs() as f64, instance.machines() as f64, makespan, flowtime, tardiness]
}

#[test]
fn every_case_is_read_rightly_at_once_or_after_following_the_advice() {
    let table = case("expected.csv");
    let rows: Vec<HashMap<String, String>> =
        csv::Reader::from_reader(&table[..]).deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 46);
    for row in rows {
        let (name, mut reader) = (row["file"].as_str(), Reader::new().strict(true));
        reader = reader.empty_as_zero(row["flags"] == "--empty-as-zero");
        reader = row["flags"].strip_prefix("--pick ").into_iter().fold(reader, Reader::pick);
        if name.starts_with("formula_") {
            refuses(reader.strict(false).empty_as_zero(true), case(name), "spreadsheet program");
            continue;
        }
        if let Some((settled, advice)) = answer(name, reader.clone()) {
            assert_eq!(row["outcome"], "doubt");
            refuses(reader, case(name), advice);
            reader = settled;
        }
        let found = figures(reading(&reader, case(name)).instance());
        for (key, found) in
            ["jobs", "machines", "makespan", "flowtime", "tardiness"].iter().zip(found)
        {
            // The table states the tardiness of some cases only.
            if *key == "tardiness" && row[*key].is_empty() {
                continue;
            }
            let expected: f64 = row[*key].parse().unwrap();
            assert!((found - expected).abs() <= 1e-3 * expected, "{name}: {key} {found}");
        }
    }
}

#[test]
fn where_the_table_has_no_tardiness_only_two_cases_have_due_dates() {
    let (table, mut with_dates) = (case("expected.csv"), Vec::new());
    for row in csv::Reader::from_reader(&table[..]).deserialize() {
        let row: HashMap<String, String> = row.unwrap();
        let name = &row["file"];
        if !row["tardiness"].is_empty() || name.starts_with("formula_") {
            continue;
        }
        let mut reader = Reader::new().empty_as_zero(row["flags"] == "--empty-as-zero");
        if let Some(pick) = row["flags"].strip_prefix("--pick ") {
            reader = reader.pick(pick);
        }
        let reader = answer(name, reader.clone()).map_or(reader, |(settled, _)| settled);
        let shop = read_with(reader, case(name));
        let dates = Vec::from_iter((0..shop.jobs()).filter_map(|job| shop.due_date(job)));
        if !dates.is_empty() {
            with_dates.push((name.clone(), dates, figures(&shop)[4]));
        }
    }
    // In the first, the jobs end at 80, 130, 170, 210 and 295.
    let expected = [
        ("liefertermin.csv".into(), vec![300, 120, 260, 410, 200], 105.0),
        ("ship_time.xlsx".into(), vec![840, 720, 960, 900, 1020], 0.0),
    ];
    assert_eq!(with_dates, expected);
}

#[test]
fn a_merged_time_counts_in_each_of_its_rows() {
    for reader in [Reader::new(), Reader::new().empty_as_zero(true)] {
        assert_eq!(times(&read_with(reader, case("merged_times.xlsx")))[1], [4, 7, 6]);
    }
    assert!(summary(Reader::new(), case("merged_times.xlsx")).contains("merged time"));
}

#[test]
fn names_come_from_the_unique_column_and_repeats_are_told_apart() {
    assert_eq!(read(case("customer_first.csv")).job_names().unwrap(), ["A-1", "A-2", "B-1"]);
    assert_eq!(
        read(case("duplicate_names.csv")).job_names().unwrap(),
        ["Racer", "Racer (2)", "City"]
    );
    let names = read("Job,Cut,Cut\nA,5,7\nA,2,9\nA (2),4,4\n");
    assert_eq!(names.job_names().unwrap(), ["A", "A (3)", "A (2)"]);
    assert_eq!(names.machine_names().unwrap(), ["Cut", "Cut (2)"]);
}

#[test]
fn following_the_advice_on_a_routing_or_on_subtotals_gives_the_shop() {
    let expected = times(&read(case("routing_long.xlsx")));
    for reader in [Reader::new().ignore("Op"), Reader::new().keep("Run time")] {
        assert_eq!(times(&read_with(reader, case("routing_long.xlsx"))), expected);
    }
    assert_eq!(
        times(&read_with(Reader::new().empty_as_zero(true), case("subtotals.xlsx"))),
        expected
    );
}
