//! The table with its roles, and setting them.

use pfsp_io::settings::{Change, DoubtKind, Settings, Wording};
use pfsp_io::{LineRole, Role, Rows};

use crate::{PLAN, TIMES, calm, preview, settings, times, with_columns};

fn roles(lines: &[LineRole]) -> Vec<Role> {
    lines.iter().map(|line| line.role).collect()
}

#[test]
fn every_line_has_a_role_even_while_questions_are_open() {
    let plan = with_columns([
        "Cut setup,Qty,Priority,Due",
        "1,7,1,300",
        "2,9,2,120",
        "1,4,2,260",
        "3,8,1,410",
    ]);
    let found = preview(&settings(""), format!("Week 12\n\n{plan}Total,175,120,100\n"));
    let table = found.table.unwrap();
    use Role::{Due, Header, LeftOut, Names, Setup, Times, Undecided};
    assert_eq!(
        roles(table.columns()),
        [Names, Times, Times, Times, Setup(2), Undecided, Undecided, Due]
    );
    assert!(matches!(
        roles(table.rows())[..],
        [LeftOut(_), Header, Times, Times, Times, Times, LeftOut(_)]
    ));
    assert_eq!(
        (table.rows()[2].number, table.cell(2, 0), table.rows_are()),
        (4, "Oak", Some(Rows::Jobs))
    );
    let places: Vec<_> = found
        .doubts
        .iter()
        .map(|it| (it.kind, it.place.file.as_deref(), it.place.column))
        .collect();
    assert_eq!(places, [6, 7].map(|column| (DoubtKind::NotTimes, Some("plan"), Some(column))));
    assert!(found.reading.is_err());
}

#[test]
fn any_role_can_be_set_and_set_again() {
    let text = with_columns(["Prep,X", "1,300", "2,120", "1,260", "3,410"]);
    let mut settings = settings("--ignore Prep --due Paint");
    let mut set = |is_row: bool, at: usize, role: Role| {
        let table = preview(&settings, &text).table.unwrap();
        let lines = if is_row { table.rows() } else { table.columns() };
        settings.apply(&lines[at].change_to(role)).unwrap();
        let after = preview(&settings, &text);
        let table = after.table.as_ref().unwrap();
        assert_eq!((if is_row { table.rows() } else { table.columns() })[at].role, role);
        after
    };
    set(false, 4, Role::Setup(3));
    for role in [
        Role::Release,
        Role::Weight,
        Role::Family,
        Role::Quantity,
        Role::Names,
        Role::IGNORED,
        Role::Times,
    ] {
        set(false, 5, role);
    }
    let after = set(false, 5, Role::Due);
    assert_eq!(times(&after), TIMES);
    let instance = after.reading.unwrap().into_instance();
    assert_eq!((instance.due_date(1), instance.setups().time(1, None, 3)), (Some(120), 3));
    assert_eq!(times(&set(true, 2, Role::IGNORED)).len(), 3);
}

#[test]
fn a_header_and_the_keys_of_a_list_can_be_named() {
    let text = PLAN.replace("Oak", "first,second,third,fourth\nOak").replacen("Order", "Job", 1);
    let named = calm("--role row 2=header --names 1", text).reading.unwrap();
    assert_eq!(named.instance().machine_label(0), "second");

    let list = "a,b,c,d\n7,2,20,9\n7,1,10,5\n8,1,10,2\n8,2,20,4\n";
    let found = calm("--role a=names --role b=machines --role c=steps", list);
    assert_eq!(
        (times(&found), found.table.unwrap().rows_are()),
        (vec![vec![5, 9], vec![2, 4]], Some(Rows::Operations))
    );
    let error = preview(&settings("--role Cut=oven"), PLAN).reading.unwrap_err();
    assert!(error.to_string().contains("--role: \"oven\" is not a role"), "{error}");
}

#[test]
fn a_front_end_words_the_settings_and_the_users_text_is_left_alone() {
    struct Buttons;
    impl Wording for Buttons {
        fn spell(&self, change: &Change) -> String {
            format!("[{}]", change.setting.key())
        }
    }
    let error = preview(&Settings::default(), with_columns(["Qty --keep", "1", "2", "3", "9"]))
        .reading
        .unwrap_err();
    let worded = error.worded(&Buttons);
    assert!(worded.contains("\"Qty --keep\"") && worded.contains("with [ignore]"), "{worded}");
    assert_eq!(worded.matches("--").count(), 1);
}
