//! xlsx and ods files, put together from their XML.

use std::io::{Cursor, Write};

use pfsp_core::TimeUnit;
use pfsp_io::{Error, ErrorKind, Reader, Reading};
use zip::write::SimpleFileOptions;

fn zip(files: &[(String, String)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A sheet is cells such as `A1=Saw B2=5 C2=@0.0625`, where `@` marks the format `h:mm`.
fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    let cell = |cell: &str| {
        let (place, value) = cell.split_once('=').unwrap();
        let content = match value.strip_prefix('@') {
            Some(days) => format!(r#"s="1"><v>{days}</v>"#),
            None if value.parse::<f64>().is_ok() => format!("><v>{value}</v>"),
            None => format!(r#"t="inlineStr"><is><t>{value}</t></is>"#),
        };
        format!(r#"<c r="{place}" {content}</c>"#)
    };
    let (mut files, mut list, mut links) = (Vec::new(), String::new(), String::new());
    for (id, (name, cells)) in sheets.iter().enumerate() {
        let cells: String = cells.split(' ').map(cell).collect();
        files.push((
            format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>"),
        ));
        list += &format!(r#"<sheet name="{name}" r:id="r{id}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{id}" Type="{RELATIONS}/worksheet" Target="worksheets/{id}.xml"/>"#
        );
    }
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    files.extend([
        ("_rels/.rels".into(), format!(r#"<Relationships><Relationship Id="w" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#)),
        ("xl/workbook.xml".into(), format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{list}</sheets></workbook>"#)),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml".into(), r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="20"/></cellXfs></styleSheet>"#.into()),
    ]);
    zip(&files)
}

fn ods(rows: &str) -> Vec<u8> {
    let table = format!(
        r#"<office:document-content><table:table table:name="Plan">{rows}</table:table></office:document-content>"#
    );
    zip(&[
        ("mimetype".into(), "application/vnd.oasis.opendocument.spreadsheet".into()),
        ("META-INF/manifest.xml".into(), "<manifest:manifest/>".into()),
        ("content.xml".into(), table),
    ])
}

fn read(bytes: &[u8]) -> Result<Reading, Error> {
    Reader::new().parse("plan", bytes)
}

#[test]
fn the_only_sheet_with_a_table_is_read_and_others_can_be_picked() {
    let plan = (
        "Plan",
        "A1=Title B3=Saw C3=Paint A4=Frame B4=1.25 C4=0.30000000000000004 A5=Axle B5=2 C5=1.125",
    );
    let reading = read(&xlsx(&[("Cover", "A1=Week B1=12"), plan])).unwrap();
    assert_eq!(reading.instance().job_times(0), [1250, 300]);
    assert_eq!(reading.instance().job_label(1), "Axle");

    let two = xlsx(&[plan, ("Next", "A1=Saw A2=7 A3=9")]);
    assert_eq!(
        read(&two).unwrap_err().to_string(),
        "plan: it has 2 sheets. Choose one with --pick: 1 \"Plan\", 2 \"Next\""
    );
    assert_eq!(
        Reader::new().pick("next").parse("plan", &two).unwrap().instance().job_times(1),
        [9]
    );
}

#[test]
fn durations_are_read_as_durations() {
    let cell = |value: &str| {
        format!(r#"<table:table-cell office:value-type="time" office:time-value="{value}"/>"#)
    };
    let padding = r#"<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>"#;
    let row = format!(
        "<table:table-row>{}{}</table:table-row>{padding}",
        cell("PT01H30M00S"),
        cell("PT25H00M00S")
    );
    for file in [xlsx(&[("Plan", "A1=@0.0625 B1=@1.0416666666666667")]), ods(&row)] {
        let instance = read(&file).unwrap().into_instance();
        assert_eq!((instance.job_times(0), instance.unit()), (&[90, 1500][..], TimeUnit::MINUTES));
    }
}

#[test]
fn an_error_names_the_cell() {
    let error = read(&xlsx(&[("Plan", "B2=Saw C2=Paint B3=5 C3=7 B4=2 C4=n/a")])).unwrap_err();
    assert!(
        error.to_string().starts_with("plan, sheet \"Plan\", cell C4, column \"Paint\": \"n/a\""),
        "{error}"
    );
}

#[test]
fn small_files_that_stand_for_huge_ones_are_refused() {
    let repeated = r#"<table:table-row table:number-rows-repeated="90000"><table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/></table:table-row>"#;
    let files = [
        zip(&[("xl/workbook.xml".into(), " ".repeat(65 << 20))]),
        xlsx(&[("Plan", "A1=5 XFD1048576=7")]),
        ods(repeated),
    ];
    for file in files {
        assert_eq!(read(&file).unwrap_err().kind(), ErrorKind::TooLarge);
    }
}

#[test]
fn a_cut_workbook_is_an_error() {
    let file = xlsx(&[("Plan", "A1=Saw A2=7")]);
    assert!((4..file.len()).step_by(17).all(|length| read(&file[..length]).is_err()));
}
