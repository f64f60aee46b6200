//! What a workbook says beside its plan, and the columns for lags, priorities and notes.

use pfsp_core::ObjectivePair;
use pfsp_io::{Reader, Reading};

use crate::workbooks::xlsx;

const PLAN: &str = "Order,Cut (min),Paint (min),Due (h)\nGate,10,40,1\nRail,30,15,2\nPost,5,20,3";

fn reading(reader: Reader, sheets: &[(&str, &str)]) -> Result<Reading, String> {
    reader.parse("plan.xlsx", &xlsx(sheets, |it| Ok(it))).map_err(|error| error.to_string())
}

#[test]
fn the_sheets_give_the_settings_and_the_line_and_options_override_them() {
    let settings = "Setting,Value\nStart,2027-01-08 09:00\nWorking hours,Mon-Fri 8-16\nClosed days,2027-01-11; 2027-01-12\nTime limit,3";
    let line =
        "Machine,Stations,Buffer,Lag (h),Downtime\nCut,,,,2027-01-08 10:00..11:00\nPaint,2,1,1.5,";
    let sheets = [("Settings", settings), ("Plan", PLAN), ("Line", line)];
    let own = reading(Reader::new().strict(true), &sheets).unwrap();
    let shop = own.instance();
    assert_eq!(
        (shop.stations(1), shop.buffer(1), shop.lag(0, 1), shop.downtime(0)),
        (2, Some(1), 90, &[60..120][..])
    );
    let calendar = "from 2027-01-08 09:00; open Mon-Fri 8-16; closed 2027-01-11, 2027-01-12";
    assert_eq!(shop.clock().unwrap().calendar().to_string(), calendar);
    assert_eq!(shop.objective_pair(), ObjectivePair::MAKESPAN_TARDINESS);
    assert_eq!(own.settings().search.time_limit.unwrap().as_secs(), 3);

    let reader = Reader::new()
        .stations("Paint=3")
        .buffers("0")
        .down("Cut=none")
        .objectives(ObjectivePair::default());
    let shop = reading(reader, &sheets).unwrap().into_instance();
    assert_eq!(
        (shop.stations(1), shop.buffer(1), shop.lag(0, 1), shop.downtime(0)),
        (3, Some(0), 90, &[][..])
    );
    assert_eq!(shop.objective_pair(), ObjectivePair::default());
}

#[test]
fn a_fault_in_them_names_its_cell_and_other_sheets_of_those_names_read_as_ever() {
    let with = |name, text| reading(Reader::new(), &[("Plan", PLAN), (name, text)]);
    let error = with("Settings", "Setting,Value\nWorking hours,sometimes").unwrap_err();
    assert!(
        error.contains("Settings") && error.contains("B2") && error.contains("it has no times"),
        "{error}"
    );
    assert!(
        with("Line", "Machine,Stations\nPant,2").unwrap_err().contains("there is no such machine")
    );
    assert!(
        with("Line", "Machine,Stations,Oven\nPaint,2,3").unwrap().warnings()[0]
            .contains("\"Oven\" is no setting")
    );
    assert_eq!(
        with("Settings", "Author,Planning").unwrap().instance().objective_pair(),
        ObjectivePair::default()
    );
    let turned =
        reading(Reader::new(), &[("Line", "Machine,Gate,Rail,Post\nCut,10,30,5\nPaint,40,15,20")]);
    assert_eq!(turned.unwrap().instance().times().dim(), (3, 2));
}

#[test]
fn lags_stand_beside_their_machines() {
    for header in ["Cut,Cut lag,Paint", "Cut,Lag,Paint", "Cut,Lag after cut,Paint"] {
        let text = format!("Order,{header}\nGate,10,7,40\nRail,30,,15\nPost,5,9,20\n");
        let shop =
            Reader::new().strict(true).parse("plan", text.as_bytes()).unwrap().into_instance();
        assert_eq!(shop.lags().unwrap().as_slice().unwrap(), [7, 0, 0, 0, 9, 0], "{header}");
    }
}

#[test]
fn priorities_become_weights_once_the_user_has_said_so() {
    let read = |reader: Reader, [a, b, c]: [&str; 3]| {
        let text = format!(
            "Order,Cut,Paint,Due,Priority\nGate,10,40,50,{a}\nRail,30,15,70,{b}\nPost,5,20,90,{c}\n"
        );
        let reading = reader.parse("plan", text.as_bytes()).map_err(|error| error.to_string());
        reading.map(|it| it.instance().weights().map(Vec::from))
    };
    let said = || Reader::new().priority("Priority");
    assert_eq!(read(said(), ["High", "low", "medium"]), Ok(Some(vec![3, 1, 2])));
    assert_eq!(read(said(), ["1", "5", ""]), Ok(Some(vec![5, 1, 1])));
    assert_eq!(read(Reader::new(), ["high", "low", "low"]), Ok(None));
    assert!(read(Reader::new(), ["1", "5", "2"]).unwrap_err().contains("--priority \"Priority\""));
    assert!(read(said(), ["high", "2", "low"]).unwrap_err().contains("\"2\" is not a priority"));
}

#[test]
fn columns_of_text_are_kept_as_notes_and_machines_are_shown_without_their_unit() {
    let text = "Order,Customer,Laser (min),Bend (min),Notes\nGate,=Bakery,10,40,\nRail,Shop,30,3000,by van\n";
    let shop = Reader::new().parse("plan", text.as_bytes()).unwrap().into_instance();
    let notes: Vec<String> =
        shop.notes().iter().map(|it| format!("{}: {}", it.heading, it.texts.join("|"))).collect();
    assert_eq!(notes, ["Customer: =Bakery|Shop", "Notes: |by van"]);
    assert_eq!(
        (shop.machine_label(0), shop.machine_titles()),
        ("Laser (min)".into(), vec!["Laser".into(), "Bend".into()])
    );
    assert_eq!(shop.lengths().with_unit(3065), "51:05 h");
}
