//! Dates, hours and closed days as people type them.

use pfsp_calendar::jiff::civil::date;
use pfsp_calendar::{Calendar, ClosedDays, DateOrder, Error, Hours, Moment};

#[test]
fn usual_spellings_are_read() {
    let near = Some(date(2026, 12, 19));
    let read = |text| Moment::parse(text, None, near).map(|moment| moment.to_string());
    let bare = "2027-01-08|2027/1/8|20270108|08.01.2027|8.1.27|8.1.|8 Jan 2027|8-Jan-27|Fri 8 Jan|\
        January 8th, 2027|Friday, Jan 8, 2027|8. Januar 2027|8 de enero de 2027|2027年1月8日";
    for text in bare.split('|') {
        assert_eq!(read(text).as_deref(), Ok("2027-01-08"), "{text}");
    }
    let timed = "2027-01-28 14:30|2027-01-28T14:30:00|2027-01-28 14:30:00.000|28/01/2027 14:30|\
        1/28/2027 2:30 PM|28.01.2027, 14:30 Uhr|Jan 28 at 2:30pm";
    for text in timed.split('|') {
        assert_eq!(read(text).as_deref(), Ok("2027-01-28 14:30"), "{text}");
    }
    assert_eq!(read("8 Jan 12 am").as_deref(), Ok("2027-01-08 00:00"));
    assert_eq!(read("2027-01-08 24:00").as_deref(), Ok("2027-01-09 00:00"));
    let wrong = "|soon|14:30|2027-02-30|2027-01-08 25:00|2027-01-08T14:30Z|WO-10-12|Jan 2027|\
        2027-01-08T14:30:00.000+01:00|2027-01-08 13 pm|8 Jan ٣pm|2027-01-08 1:00:00:00";
    for text in wrong.split('|') {
        assert!(matches!(read(text), Err(Error::Date { .. })), "{text}");
    }
}

#[test]
fn day_and_month_are_not_guessed() {
    assert!(matches!("01/02/2027".parse::<Moment>(), Err(Error::AmbiguousDate { .. })));
    let read = |order| Moment::parse("01/02/2027", Some(order), None).unwrap().date();
    assert_eq!(read(DateOrder::DayFirst), date(2027, 2, 1));
    assert_eq!(read(DateOrder::MonthFirst), date(2027, 1, 2));
    let implied = ["13/01/27", "01/13/27", "01/02/27", "2027-01-13"].map(DateOrder::implied_by);
    assert_eq!(implied, [Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst), None, None]);
}

#[test]
fn hours_have_their_length() {
    let week = |text: &str| {
        let calendar = Calendar::new("2027-01-04".parse().unwrap(), [text.parse().unwrap()], []);
        calendar.seconds_to("2027-01-11".parse().unwrap()) / 1800
    };
    let spellings =
        ["Mon-Fri 08:00-12:00,12:30-16:00", "mo,we 8-16", "9am to 5:30pm", "Sat-Mon 0-24"];
    assert_eq!(spellings.map(week), [75, 32, 119, 144]);
    for text in ["Mon-Fri", "Mon-Fry 8-16", "8:00", "8:00-25:00", "9-5", "Mon 8-16, Tue 8-12"] {
        assert!(text.parse::<Hours>().is_err(), "{text}");
    }
    for text in ["2027-01-08..2027-01-07", "2027-01-08 12:00", "2027-01-08..2072-01-09"] {
        assert!(text.parse::<ClosedDays>().is_err(), "{text}");
    }
}
