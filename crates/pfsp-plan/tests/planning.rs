//! From settings and bytes to outputs.

use pfsp_plan::settings::{DoubtKind, Flags};
use pfsp_plan::{FrontFile, InputFile, Inputs, Output, Plan, Setting, Settings, find_jobs};
use serde_json::json;

/// Its front is (2:30, 4:50) with Long first, and (2:50, 3:30).
const TWO: &str = "Job,Saw,Paint\nLong,0:20,2:00\nShort,0:30,0:10\n";

fn settings(json: serde_json::Value) -> Settings {
    serde_json::from_value(json).unwrap()
}

fn plan(text: &str, settings: &Settings) -> Plan {
    Plan::read(InputFile::new("plan.csv", text), settings).unwrap()
}

#[test]
fn settings_are_stored_by_their_keys_and_come_back_the_same() {
    let stored = json!({
        "due": "Ship by", "ignore": ["done", "7"], "empty_as_zero": true, "header": false, "hidden": "skip",
        "start": "2027-01-08", "hours": ["Mon-Fri 08:00-16:00"], "ready": ["Paint=1:30"],
        "objectives": "makespan,tardiness", "time_limit": 0.5, "seed": u64::MAX, "point": "knee",
    });
    let read = settings(stored.clone());
    assert_eq!((read.reading.due.as_deref(), read.search.seed), (Some("Ship by"), Some(u64::MAX)));
    assert_eq!(serde_json::to_value(&read).unwrap(), stored);
    for (wrong, words) in [
        (json!({"time_limt": 3}), "the nearest is \"time_limit\""),
        (json!({"rows": "cats"}), "one of jobs, machines, operations"),
        (json!({"due": ["A", "B"]}), "it takes one value"),
    ] {
        let error = serde_json::from_value::<Settings>(wrong).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn the_settings_choose_the_point_that_the_outputs_show() {
    let first_job = |choice| {
        let planned = plan(TWO, &settings(choice)).solve().unwrap();
        let timetable = String::from_utf8(planned.output(Output::TimetableCsv)?).unwrap();
        Ok::<_, pfsp_plan::Error>(
            timetable.lines().nth(1).unwrap().split(',').nth(1).unwrap().to_owned(),
        )
    };
    assert_eq!(first_job(json!({"point": "makespan"})).unwrap(), "Long");
    assert_eq!(first_job(json!({"max_makespan": "2:50"})).unwrap(), "Short");
    assert_eq!(first_job(json!({"first": "short"})).unwrap(), "Short");
    assert!(
        first_job(json!({"point": 3})).unwrap_err().to_string().contains("the front has 2 points")
    );
}

#[test]
fn a_remedy_of_the_error_leads_to_the_plan() {
    let (mut settings, text) = (Settings::default(), "Job,Qty,Saw\nA,3,5\nB,2,7\n");
    let doubts = Plan::read(InputFile::new("plan.csv", text), &settings).unwrap_err().doubts();
    assert_eq!((doubts[0].kind, doubts[0].place.column), (DoubtKind::NotTimes, Some(2)));
    settings.apply(&doubts[0].remedies[0].change).unwrap();
    let plan = plan(text, &settings);
    assert_eq!((plan.instance().job_times(0), plan.warnings(&Flags).len()), (&[15][..], 0));
}

#[test]
fn changeovers_come_as_bytes_too() {
    let changeovers = InputFile::new("change.csv", ",Long,Short\nLong,0,0:05\nShort,0:15,0\n");
    let inputs = Inputs::from(InputFile::new("plan.csv", TWO)).setups(changeovers);
    let plan = Plan::read(inputs, &Settings::default()).unwrap();
    assert_eq!(plan.instance().setups().time(0, Some(1), 0), 15);
}

#[test]
fn results_are_merged_on_the_instance_and_calendar_that_they_hold() {
    let result = |first: &str| {
        let planned = plan(TWO, &settings(json!({"first": first, "start": "2027-01-08 09:00"})))
            .solve()
            .unwrap();
        FrontFile::parse(first, &planned.output(Output::ResultJson).unwrap()).unwrap()
    };
    let files = ["Long", "Short"].map(result);
    let plan = Plan::read(Inputs::held_by(&files).unwrap(), &Settings::default()).unwrap();
    let merged = plan.merge(&files).unwrap();
    assert_eq!((merged.front.points(), merged.run.proved), (&[[150, 290], [170, 210]][..], false));
    assert!(
        String::from_utf8(merged.output(Output::TimetableCsv).unwrap())
            .unwrap()
            .contains("2027-01-08 09:00")
    );
    assert!(
        plan.merge(&files[..1]).unwrap().caption().ends_with("proved exact. Kept first: Long.")
    );
}

#[test]
fn names_match_in_any_case_and_unicode_form_but_the_exact_one_wins() {
    let plan = plan("Job,Saw\nÖl,5\npin,2\nPin,3\n", &Settings::default());
    assert_eq!(find_jobs("o\u{308}L,Pin,pin", None, plan.instance()), Ok(vec![0, 2, 1]));
    let mut settings = Settings::default();
    settings.set(Setting::First, "Peg").unwrap();
    let error = Plan::new(plan.instance().clone(), &settings).unwrap().solve().unwrap_err();
    assert_eq!(error.to_string(), "--first: no job is called \"Peg\"");
}

#[test]
fn a_proof_that_is_too_large_is_an_error_of_the_search_with_its_remedies() {
    let mut settings = pfsp_plan::Settings::default();
    settings.search.prove = true;
    let shop = pfsp_core::taillard::instance("ta031").unwrap();
    let error = pfsp_plan::Plan::new(shop, &settings).unwrap().solve().unwrap_err();
    assert!(matches!(
        error,
        pfsp_plan::Error::Search(pfsp_solver::SearchError::TooLargeToProve { .. })
    ));
    assert!(error.to_string().contains("--first") && !error.doubts()[0].remedies.is_empty());
}
