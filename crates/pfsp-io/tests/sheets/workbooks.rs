//! What only workbooks have: sheets, formats, formulas, and hidden and merged cells.

use std::io::{Cursor, Write};

use pfsp_core::{Feature, TimeUnit};
use pfsp_io::{Reader, template_xlsx};
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet, XlsxError};

use crate::dates::on_the_clock;
use crate::{PLAN, TIMES, read, read_with, refuses, summary, times, warns, with_columns};

/// Sheets from CSV text. `edit` gets the first.
pub(crate) fn xlsx(
    sheets: &[(&str, &str)],
    edit: impl FnOnce(&mut Worksheet) -> Result<&mut Worksheet, XlsxError>,
) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, text) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        for (line, row) in text.lines().zip(0..) {
            for (cell, column) in line.split(',').zip(0..) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number),
                    Err(_) => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    edit(workbook.worksheet_from_index(0).unwrap()).unwrap();
    workbook.save_to_buffer().unwrap()
}

#[test]
fn the_template_has_every_extra_and_is_read_as_it_is() {
    let instance = read(template_xlsx().unwrap());
    assert_eq!(instance.machine_names().unwrap(), ["Cut", "Weld", "Paint", "Assemble"]);
    let features =
        [Feature::SetupTimes, Feature::ReleaseDates, Feature::DueDates, Feature::JobWeights];
    assert_eq!(
        (instance.features().collect::<Vec<_>>(), instance.unit()),
        (features.into(), TimeUnit::MINUTES)
    );
    let setups = [(2, Some(2), 0), (2, None, 0), (1, None, 2), (0, Some(2), 0)];
    assert_eq!(
        setups.map(|(machine, before, job)| instance.setups().time(machine, before, job)),
        [60, 10, 20, 0]
    );
    assert_eq!((instance.due_date(0), instance.release_date(2)), (Some(420), 60));
}

#[test]
fn further_sheets_give_changeovers_or_are_named_as_left_out() {
    let plan = with_columns(["Colour", "red", "blue", "red", "blue"]);
    let (matrix, list) =
        (",red,blue\nred,0,15\nblue,40,0", "Mistä,Mihin,Aika\nred,blue,1\nblue,red,2");
    let file = xlsx(
        &[("Paint", matrix), ("Plan", &plan), ("Cut set-ups", list), ("Cover", "Week,12")],
        |sheet| Ok(sheet),
    );
    let back = |reader: &Reader| {
        [0, 1, 2].map(|machine| read_with(reader.clone(), &file).setups().time(machine, Some(1), 0))
    };
    assert_eq!(back(&Reader::new()), [2, 0, 40]);
    assert_eq!(back(&Reader::new().ignore("Cut set-ups")), [0, 0, 40]);
    assert!(summary(Reader::new(), &file).contains("sheet \"Cover\" (not the plan, with numbers)"));
    let unrelated = xlsx(&[("Plan", PLAN), ("Setups", matrix)], |sheet| Ok(sheet));
    refuses(Reader::new(), unrelated, "--family, or leave the sheet out with --ignore \"Setups\"");
}

#[test]
fn hidden_lines_are_read_on_request() {
    let file = xlsx(&[("Plan", PLAN)], |sheet| sheet.set_row_hidden(2)?.set_column_hidden(2));
    assert_eq!(
        times(&warns(Reader::new(), &file, "row 3, column \"Sand\"")),
        [[25, 15], [10, 30], [90, 20]]
    );
    assert_eq!(times(&read_with(Reader::new().hidden(true), &file)), TIMES);
    assert_eq!(read_with(Reader::new().hidden(false).keep("Sand"), &file).times().dim(), (3, 3));
}

#[test]
fn a_format_says_what_a_number_is() {
    let formatted = |code: &str| {
        let format = Format::new().set_num_format(code);
        xlsx(&[("Plan", &with_columns(["Other", "", "", "", ""]))], |sheet| {
            sheet.write_column_with_format(1, 4, [1, 2, 3, 2], &format)
        })
    };
    for code in ["0.0%", "#,##0.00 [$€-407]", "0 \"kg\"", "#,##0 \"zł\""] {
        assert_eq!(times(&read(formatted(code))), TIMES, "{code}");
    }
    assert_eq!(read(formatted("0.0 \"h\"")).job_times(1), [50, 20, 35, 120]);
    assert_eq!(read(formatted("[$-409]#,##0.00")).job_times(1), [50, 20, 35, 2]);
}

#[test]
fn date_cells_keep_their_time_of_day() {
    let format = Format::new().set_num_format("dd/mm/yy hh:mm");
    let dates = ["2027-01-08T14:30:00", "2027-01-11"]
        .map(|text| ExcelDateTime::parse_from_str(text).unwrap());
    let file = xlsx(&[("Plan", &with_columns(["Due", "", "", "", ""]))], |sheet| {
        sheet.write_column_with_format(1, 4, &dates, &format)
    });
    assert_eq!(
        read_with(on_the_clock(), file).due_dates().unwrap(),
        [Some(300), Some(840), None, None]
    );
}

#[test]
fn a_formula_that_is_truly_0_is_taken_and_a_merge_across_machines_is_not() {
    let formulas = |results: [&str; 2]| {
        let formulas = results.map(|result| Formula::new("=B2-25").set_result(result));
        xlsx(&[("Plan", PLAN)], |sheet| sheet.write_column(1, 3, formulas))
    };
    assert_eq!(read(formulas(["0", "25"])).job_times(0), [25, 40, 0]);
    refuses(Reader::new(), formulas(["0", "0"]), "--keep \"Paint\"");
    assert_eq!(
        read_with(Reader::new().keep("Paint"), formulas(["0", "0"])).job_times(1),
        [50, 20, 0]
    );
    let across = xlsx(&[("Plan", PLAN)], |sheet| {
        sheet.merge_range(1, 1, 1, 2, "", &Format::new())?.write(1, 1, 65)
    });
    refuses(Reader::new().empty_as_zero(true), across, "cell C2, column \"Sand\": it is merged");
}

#[test]
fn ods_has_the_same_marks() {
    let text = |text| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    let number = |kind, value, more| {
        format!(r#"<table:table-cell office:value-type="{kind}" office:value="{value}" {more}/>"#)
    };
    let row = |state, name, middle: &str| {
        let cells = [
            text(name),
            number("float", 5, ""),
            middle.into(),
            number("float", 3, ""),
            number("currency", 200, ""),
        ];
        format!(
            r#"<table:table-row table:visibility="{state}">{}</table:table-row>"#,
            cells.concat()
        )
    };
    let ods = |last: &str| {
        let parts = [
            r#"<table:table-column table:number-columns-repeated="3"/><table:table-column table:visibility="collapse"/>"#.into(),
            format!("<table:table-row>{}</table:table-row>", ["Job", "Saw", "Drill", "Old", "Value"].map(text).concat()),
            row("visible", "A", &number("float", 7, r#"table:number-rows-spanned="2""#)),
            row("visible", "B", "<table:covered-table-cell/>"),
            row("filter", "C", &number("float", 1, "")),
            row("visible", "D", last),
        ];
        let content = format!(
            r#"<office:document-content><table:table table:name="Plan">{}</table:table></office:document-content>"#,
            parts.concat()
        );
        let files = [
            ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
            ("META-INF/manifest.xml", "<manifest:manifest/>"),
            ("content.xml", &content),
        ];
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, content) in files {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(content.as_bytes()).unwrap();
        }
        zip.finish().unwrap().into_inner()
    };
    assert_eq!(
        times(&warns(Reader::new(), ods(&number("float", 9, "")), "row 4, column \"Old\"")),
        [[5, 7], [5, 7], [5, 9]]
    );
    refuses(Reader::new(), ods(r#"<table:table-cell table:formula="of:=1+1"/>"#), "no saved value");
}
