//! The page's requests, without a browser.

use pfsp_web::Desk;
use serde_json::{Value, json};

const SHEET: &str = "Order,Cut (min),Paint (min),Due\nGate,10,40,50\nRail,30,15,45\nPost,5,20,90\n";

fn desk(sheet: &str, settings: Value) -> Desk {
    let mut desk = Desk::new(settings.to_string());
    desk.add("sheet", "plan.csv".into(), sheet.into());
    desk
}

fn ask(desk: &Desk, request: Value) -> Value {
    serde_json::from_slice(&desk.answer(&request.to_string(), |_| ()).unwrap()).unwrap()
}

#[test]
fn a_field_replaces_only_its_own_machines_values() {
    let desk = desk(SHEET, json!({"stations": ["3", "Cut (min)=2", "Paint=2"]}));
    let edit = |machine: Value, values: &[&str]| {
        let mut request = json!({"ask": "change", "setting": "stations", "replaces": true});
        (request["machine"], request["values"]) = (machine, json!(values));
        ask(&desk, request)["stations"].take()
    };
    assert_eq!(edit(json!(["Cut", "Cut (min)"]), &["4"]), json!(["3", "Paint=2", "Cut=4"]));
    assert_eq!(edit(Value::Null, &["5"]), json!(["Cut (min)=2", "Paint=2", "5"]));
    assert_eq!(edit(json!(["Paint"]), &[]), json!(["3", "Cut (min)=2"]));
}

#[test]
fn a_days_events_and_the_rows_left_out_are_not_remembered() {
    let settings =
        json!({"down": "Cut=5..9", "lag": "Cut=3", "role": ["row 3=ignored", "column 4=note"]});
    let checked = ask(&desk(SHEET, settings), json!({"ask": "check", "allRows": false}));
    assert_eq!(checked["lasting"], json!({"lag": ["Cut=3"], "role": ["column 4=note"]}));
    assert_eq!(checked["shop"]["jobs"], json!(["Gate", "Post"]));
}

#[test]
fn an_order_made_by_hand_is_priced_against_the_chosen_point_and_the_front() {
    let found =
        json!({"orders": [[2, 0, 1], [0, 1, 2]], "run": "{}", "workers": 1, "wasStopped": false});
    let request = json!({"ask": "show", "found": found, "point": 0, "own": [1, 0, 2]});
    let cost = [
        "Makespan 1:45 h: 0:25 h more than point 1.",
        "Tardiness 0:50 h: the same as point 1.",
        "Point 1 is better in one, and no worse in the other.",
    ];
    assert_eq!(ask(&desk(SHEET, json!({})), request)["cost"], json!(cost));
}

#[test]
fn a_result_is_told_from_settings_and_from_a_sheet() {
    let found = json!({"orders": [[0, 1, 2]], "run": "{}", "workers": 1, "wasStopped": false});
    let request = json!({"ask": "download", "kind": "result", "shown": {"found": found}});
    let result = ask(&desk(SHEET, json!({})), request).to_string();
    let files =
        [(&*result, "result"), (r#"{"seed": 3}"#, "settings"), (r#"{"times": [[1, 2]]}"#, "sheet")];
    for (content, kind) in files {
        let mut desk = Desk::new("{}".into());
        desk.add("sheet", "any.json".into(), content.into());
        assert_eq!(ask(&desk, json!({"ask": "sort"}))["kind"], kind);
    }
}

#[test]
fn late_jobs_are_counted_where_times_are_hours_and_minutes() {
    let found = json!({"orders": [[0, 1, 2]], "run": "{}", "workers": 1, "wasStopped": false});
    let request = json!({"ask": "show", "found": found, "point": 0, "own": [2, 0, 1]});
    let desk = desk(SHEET, json!({"objectives": "late-jobs"}));
    let cost = ["Count of late jobs 2: 1 more than point 1."];
    assert_eq!(ask(&desk, request)["cost"], json!(cost));
}

#[test]
fn changeovers_are_told_from_a_sheet_with_set_ups() {
    let files = [
        ("Paint,white,red\nwhite,0,15\nred,40,0\n", "changeovers"),
        ("Machine,From,To,Minutes\nPaint,white,red,15\nPaint,red,white,40\n", "changeovers"),
        ("Order,Cut setup,Cut,Weld changeover,Weld\nA,1,5,2,9\nB,2,9,2,3\nC,1,4,2,4\n", "sheet"),
    ];
    for (content, kind) in files {
        assert_eq!(ask(&desk(content, json!({})), json!({"ask": "sort"}))["kind"], kind);
    }
}
