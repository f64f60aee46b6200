//! Files that are no sheet, values that are no times, and a workbook's values that are not wanted.

use pfsp_plan::settings::Flags;
use pfsp_plan::{InputFile, Plan, Settings};
use serde_json::{Value, json};

fn settings(json: Value) -> Settings {
    serde_json::from_value(json).unwrap()
}

fn refusal(name: &str, bytes: impl Into<Vec<u8>>, given: Value) -> String {
    Plan::read(InputFile::new(name, bytes.into()), &settings(given)).unwrap_err().to_string()
}

#[test]
fn a_file_that_is_no_sheet_is_called_what_it_is() {
    // The smallest archive: one empty file, which is called "word/document.xml".
    let (name, length) = (&b"word/document.xml"[..], &[17, 0, 0, 0][..]);
    let entry = [b"PK\x03\x04", &[0; 22][..], length, name].concat();
    let listing = [b"PK\x01\x02", &[0; 24][..], length, &[0; 14], name].concat();
    let sizes =
        [0, 0, 0, 0, 1, 0, 1, 0, listing.len() as u8, 0, 0, 0, entry.len() as u8, 0, 0, 0, 0, 0];
    let document = [&entry[..], &listing, b"PK\x05\x06", &sizes].concat();
    let files: [(&str, &[u8], &str); 4] = [
        ("letter.docx", &document, "may be a text document"),
        ("report.html", b"<!doctype html>\n<p>1,2\n3,4,5", "is a web page"),
        ("export.xls", b" <TABLE><tr><td>3</td></tr></TABLE>", "is a web page"),
        ("~$plan.xlsx", b"\x04John   ", "keeps while plan.xlsx is open"),
    ];
    for (name, bytes, cause) in files {
        let message = refusal(name, bytes, json!({}));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_value_that_is_no_time_gets_an_example_of_one() {
    let sheet = "Job,Cut (min),Paint (min),Promise\nGate,5,7,2027-01-08\nPost,2,9,2027-01-09\n";
    let cases = [
        (json!({"down": "Cut=11:00-13:30"}), "as in 11:00..13:30"),
        (json!({"lag": "Cut=soon"}), "\"soon\" is not a time such as 45 min"),
        (json!({"max_wait": "Paint=x"}), "Write one as 45, 1:30 or 45 min"),
        (json!({"due": "Promise"}), "the plan has no start to count from"),
    ];
    for (given, cause) in cases {
        let message = refusal("plan.csv", sheet, given);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn unset_leaves_out_a_workbooks_values_and_warns_if_it_names_none() {
    let own = json!({"start": "2027-01-08", "closed": ["2027-01-11", "2027-01-12"], "stations": "Weld=2"});
    let workbook = InputFile::new("plan.xlsx", pfsp_io::template_with(&settings(own)).unwrap());
    let read =
        |unset: Value| Plan::read(workbook.clone(), &settings(json!({"unset": unset}))).unwrap();
    let plan = read(json!(["closed=2027-01-11", "stations"]));
    assert_eq!(plan.settings().calendar.closed, ["2027-01-12"]);
    assert_eq!((plan.instance().stations(1), plan.warnings(&Flags).len()), (1, 0));
    assert!(read(json!("closed=2027-01-13")).warnings(&Flags)[0].contains("names nothing"));
}
