//! Workbooks as their formats say, and names in either Unicode form.

use std::io::{Cursor, Write};

use pfsp_io::settings::DoubtKind;
use pfsp_io::{ErrorKind, Reader};
use rust_xlsxwriter::Format;

use crate::{PLAN, TIMES, calm, doubts, times, with_columns, xlsx};

fn ods(styles: &str, tables: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><office:automatic-styles>{styles}</office:automatic-styles>{tables}</office:document-content>"
    );
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(content.as_bytes()).unwrap();
    zip.finish().unwrap().into_inner()
}

fn text(content: &str) -> String {
    format!(r#"<table:table-cell office:value-type="string">{content}</table:table-cell>"#)
}

fn number(value: u32) -> String {
    format!(r#"<table:table-cell office:value-type="float" office:value="{value}"/>"#)
}

fn table(start: &str, rows: &[String]) -> String {
    let rows: String =
        rows.iter().map(|row| format!("<table:table-row>{row}</table:table-row>")).collect();
    format!("<table:table {start}{rows}</table:table>")
}

#[test]
fn padding_in_a_number_format_says_nothing() {
    for code in [r"#,##0.00\ _€", r"_-* #,##0\ _z_ł_-", r"#,##0\ _F_t", r"0_%", r"_($* 0_)"] {
        let format = Format::new().set_num_format(code);
        let file = xlsx(&[("Plan", PLAN)], |sheet| {
            sheet.write_column_with_format(1, 3, [15, 35, 30, 20], &format)
        });
        assert_eq!(
            times(&calm("", file))[0].len(),
            if code.contains('$') { 2 } else { 3 },
            "{code}"
        );
    }
}

#[test]
fn a_date_that_is_a_rounding_error_off_is_the_date_that_is_shown() {
    let format = Format::new().set_num_format("yyyy-mm-dd hh:mm");
    let file = xlsx(&[("Plan", &with_columns(["Due", "", "", "", ""]))], |sheet| {
        sheet.write_column_with_format(1, 4, [46_395.999_999_999_9, 46_396.500_000_000_1], &format)
    });
    let reading = calm("--start 2027-01-08 --unit minutes", file).reading.unwrap();
    assert_eq!(reading.instance().due_dates().unwrap()[..2], [Some(1440), Some(2160)]);
}

#[test]
fn durations_may_be_written_as_iso_has_them() {
    let found = calm("", "Job,Cut,Dry,Due\nA,PT25M,PT1H30M,-PT1H\nB,PT0.5H,P1DT0H,PT9H\n");
    assert_eq!(times(&found), [[25, 90], [30, 1440]]);
    assert_eq!(found.reading.unwrap().instance().due_date(0), Some(-60));
}

#[test]
fn an_ods_cell_has_the_style_of_its_column_and_only_its_own_text() {
    let styles = r#"<number:number-style style:name="N"><number:number/><number:text> h</number:text></number:number-style>
        <style:style style:name="hours" style:data-style-name="N"/><style:style style:name="child" style:parent-style-name="hours"/>
        <style:style style:name="gone"><style:text-properties style:text-line-through-style="solid"/></style:style>
        <style:style style:name="unseen"><style:table-properties table:display="false"/></style:style>"#;
    let columns = r#"table:name="R&amp;D"><table:table-column table:number-columns-repeated="2"/><table:table-column table:default-cell-style-name="child"/>"#;
    let comment = "<office:annotation><text:p>ask</text:p></office:annotation>";
    let rows = [
        ["Job", "Cut (min)", "Dry"].map(|it| text(&format!("<text:p>{it}</text:p>"))).concat(),
        text(&format!("{comment}<text:p>A<text:s/>&amp; <text:span>B</text:span></text:p>"))
            + &number(25)
            + &number(2),
        text("<text:p>C</text:p>").replacen(' ', r#" table:style-name="gone" "#, 1)
            + &number(50)
            + &number(1),
    ];
    let file = ods(
        styles,
        &(table(r#"table:name="Old" table:style-name="unseen">"#, &rows) + &table(columns, &rows)),
    );
    let read = doubts("", &file, DoubtKind::Struck, "row 3").remove(0);
    assert_eq!(times(&read), [[25, 120], [50, 60]]);
    assert_eq!(read.reading.unwrap().instance().job_label(0), "A & B");
    calm("--pick R&D --struck skip", &file);
}

#[test]
fn an_ods_text_that_is_repeated_past_the_limit_is_refused() {
    let spaces = text(r#"<text:p>a<text:s text:c="4000000000"/>b</text:p>"#);
    let row = spaces.replacen(' ', r#" table:number-columns-repeated="5000" "#, 1);
    let error =
        Reader::new().parse("plan", &ods("", &table(r#"table:name="Plan">"#, &[row]))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
}

#[test]
fn a_name_is_the_same_in_either_unicode_form() {
    let apart = PLAN.replace("Cut", "Sa\u{308}gen");
    assert_eq!(times(&calm("--machines Sägen,Sand,Paint --ready sägen=5", &apart)), TIMES);
    let quantity = with_columns(["Stu\u{308}ck", "1", "2", "3", "9"]);
    doubts("", quantity, DoubtKind::NotTimes, "--quantity");
    let twins = calm("", "Job,Cut\nÖl,5\nO\u{308}l,7\n").reading.unwrap();
    assert_eq!(twins.instance().job_label(1), "O\u{308}l (2)");
}
