//! Results of format 3 with a past. Each was planned again twice, on a line with a calendar, stations,
//! buffers, a machine's own hours and breakdowns. They must open, whole, in every later release:
//! never change them.

use pfsp_core::{Instance, Order, Schedule, Solution};
use pfsp_io::{FrontFile, Reader, result_json, timetable_csv};

/// Each with a moment after the one from which it was planned.
const RESULTS: [(&str, &str); 2] =
    [("minutes", "2027-01-12 14:00"), ("seconds", "2027-01-11 09:00")];

fn fixture(name: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/replanned");
    std::fs::read_to_string(format!("{folder}/{name}")).unwrap()
}

fn result(name: &str) -> FrontFile {
    FrontFile::parse(name, fixture(name).as_bytes()).unwrap()
}

fn chosen_order(file: &FrontFile) -> Order {
    let solutions = file.solutions(file.instance().unwrap()).unwrap();
    solutions[file.run().unwrap().chosen.unwrap() - 1].order().clone()
}

fn timetable(shop: &Instance, order: &Order) -> String {
    timetable_csv(shop, &Schedule::new(shop, order).unwrap())
}

#[test]
fn they_give_their_values_and_their_timetables() {
    for (name, _) in RESULTS {
        let [json, csv] = ["json", "csv"].map(|ending| result(&format!("{name}.{ending}")));
        let shop = json.instance().unwrap();
        assert!(!shop.past().unwrap().operations().is_empty());
        for file in [&json, &csv] {
            let solutions = file.solutions(shop).unwrap();
            let points: Vec<_> = solutions.iter().map(Solution::point).collect();
            assert_eq!(points, file.points(shop.unit()).unwrap());
        }
        let stored = fixture(&format!("{name}_timetable.csv"));
        assert_eq!(timetable(shop, &chosen_order(&json)), stored);
    }
}

#[test]
fn they_are_written_again_as_they_were_and_serve_as_instances() {
    for (name, _) in RESULTS {
        let name = format!("{name}.json");
        let (text, file) = (fixture(&name), result(&name));
        let shop = file.instance().unwrap();
        assert_eq!(result_json(shop, &file.solutions(shop).unwrap(), file.run().unwrap()), text);
        let reader = Reader::new().objectives(shop.objective_pair()).strict(true);
        assert_eq!(reader.parse(&name, text.as_bytes()).unwrap().instance(), shop);
        assert_eq!(reader.apply(shop.clone()).unwrap().instance(), shop);
    }
}

#[test]
fn they_can_be_followed_once_more() {
    for (name, moment) in RESULTS {
        let file = result(&format!("{name}.json"));
        let (order, sheet) = (chosen_order(&file), fixture(&format!("{name}_sheet.csv")));
        let reading = Reader::new().replan(file, Some(moment)).parse("sheet", sheet.as_bytes());
        let stored = fixture(&format!("{name}_timetable.csv"));
        assert_eq!(timetable(reading.unwrap().instance(), &order), stored);
    }
}
