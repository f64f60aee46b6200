//! Each layout and each ambiguity, on one small shop: jobs of (5, 7), (2, 9) and (8, 4).

use pfsp_core::{Instance, TimeUnit};
use pfsp_io::{DecimalMark, ErrorKind, Reader, Rows};

const TIMES: [[u32; 2]; 3] = [[5, 7], [2, 9], [8, 4]];

fn read(reader: &Reader, text: impl AsRef<[u8]>) -> Instance {
    let text = text.as_ref();
    let reading = reader.parse("shop.txt", text);
    reading
        .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(text)))
        .into_instance()
}

fn rows(instance: &Instance) -> Vec<Vec<u32>> {
    (0..instance.jobs()).map(|job| instance.job_times(job).to_vec()).collect()
}

fn notes(text: &str) -> String {
    Reader::new().parse("shop.txt", text.as_bytes()).unwrap().notes().join("; ")
}

#[test]
fn benchmark_layouts() {
    let layouts = [
        "3 2\n5 7\n2 9\n8 4\n",
        "3 2\n\n5 2 8\n7 9 4",
        "3\t2\n5\t2\t8\n7\t9\t4\n",
        "3,2,\n5,2,8\n7,9,4\n",
        "3\n2\n5 2 8\n7 9 4\n",
        "3 2\nM1: 5 2 8\nM2: 7 9 4\n",
        "3 2 40\n5 7\n2 9\n8 4\n",
        "jobs, machines, seed, bounds :\r\n  3  2  123456789  22  20\r\nprocessing times :\r\n 5 2 8\r\n 7 9 4\r\n",
        "3 2 123456789 22 20\n5 2\n8 7 9\n4\n",
        "# 3 2 123456789 22 20\n3 2\n# times\n5 2 8\n# more\n7 9 4\n",
        "3 2\n0 5 1 7\n0 2 1 9\n0 8 1 4\n",
        "3 2\n1 5 2 7\n1 2 2 9\n1 8 2 4\n",
        "3 2\n0 5 1 7 0 2\n1 9 0 8 1 4\n",
        "3 2\n0 5 1 7\n0 2 1 9\n0 8 1 4\nReldue\n-1\t20\t-1\t1\n-1\t30\t-1\t2\n-1\t25\t-1\t1\n",
        "3\n2\n987654\n0\n20\n5 7\n1\n30\n2 9\n2\n25\n8 4\n",
        "A set of 1 shop, from 2026.\n+++\n instance tiny\n+++\nA 3x2 shop\n3 2\n0 5 1 7\n0 2 1 9\n0 8 1 4\n+++ END +++\n",
    ];
    for text in layouts {
        assert_eq!(rows(&read(&Reader::new(), text)), TIMES, "{text}");
    }
    assert!(notes(layouts[13]).contains("due dates are not used"));
    assert!(notes(layouts[14]).contains("due dates are not used"));
}

#[test]
fn table_layouts() {
    let layouts = [
        "5,7\n2,9\n8,4\n",
        "5 7\n2 9\n8 4\n",
        "Saw,Paint\r5,7\r2,9\r8,4\r",
        "\u{feff}Job;Saw;Paint\n1;5;7\n2;2;9\n3;8;4\n",
        "sep=|\nJob|Saw|Paint\nA|5|7\nB|2|9\nC|8|4\n",
        "Order no.\tSaw\tPaint\nOrder 1\t5\t7\nOrder 2\t2\t9\nOrder 3\t8\t4\n",
        "Plan for week 12\n\n,Saw,Paint,,Notes\nA,5,7,,\n,,,,\nB,2,9,,call 555\nC,8,4,,\n\nPrinted on Monday\n",
        "Week,12\nJob,Saw,Paint\n,min,min\nA,5,7\nB,2,9\nC,8,4\n",
        "Job,Saw,Paint,Total\nA,5,7,12\nB,2,9,11\nC,8,4,12\nTotal,15,20,35\n",
        "Job,Saw,Paint\n1,5,7\n2,2,9\n3,8,4\n,15,20\n",
        "Job,Saw,Paint\nA,5,7\nB,2,9\nC,8,4\nAverage,5,6.67\n",
        "Id,Product,Saw,Paint,Ready\n17,Frame,5,7,2026-01-05\n4,Axle,2,9,2026-01-06\n9,Pin,8,4,\n",
        "Job,1,2\nA,5,7\nB,2,9\nC,8,4\n",
        ",0,1\n0,5,7\n1,2,9\n2,8,4\n",
        "\"Job\", \"Saw\", \"Paint\"\n\"A, left\", \"5\", \"7\"\n\"B\", 2, 9\n\"C\", 8, 4\n",
        "Machine,A,B,C\nSaw,5,2,8\nPaint,7,9,4\n",
        "M1: 5 2 8\nM2: 7 9 4\n",
        "M1 M2\nA 5 7\nB 2 9\nC 8 4\n",
        r#"{"times": [[5, 7], [2, 9], [8, 4]]}"#,
        r#"{"jobs": 3, "machines": ["Saw", "Paint"], "processing_times": [[5, 2, 8], [7, 9, 4]]}"#,
        "[[5, 7], [2, 9], [8, 4]]",
        "// a shop\n```json\n[[5, 7], [2, 9], [8, 4]]\n```\n",
        "Saw;Job;Paint\n5;17;7\n2;4;9\n8;9;4\n",
        "Job;Saw;Paint\n-;-;-\nA;5;7\nB;2;9\nC;8;4\n",
        r#"[{"job": "A", "Saw": 5, "Paint": 7}, {"Paint": 9, "Saw": 2, "job": "B"}, {"job": "C", "Saw": 8, "Paint": "4"}]"#,
    ];
    for text in layouts {
        assert_eq!(rows(&read(&Reader::new(), text)), TIMES, "{text}");
    }
}

#[test]
fn names_survive_every_encoding() {
    let text = "Zlecenie;Cięcie;Łączenie\nDźwignia;5;7\nOś;2;9\nKoło zębate;8;4\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        (mark.to_owned() + text).encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let legacy = encoding_rs::WINDOWS_1250.encode(text).0.into_owned();
    let files = [
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        legacy.clone(),
    ];
    for bytes in files {
        let instance = read(&Reader::new(), bytes);
        assert_eq!(
            (instance.job_label(1), instance.machine_label(1)),
            ("Oś".into(), "Łączenie".into())
        );
    }
    assert_eq!(read(&Reader::new().encoding("latin1"), legacy).job_label(1), "Oœ");
}

#[test]
fn decimals_and_durations_are_exact() {
    let decimals = read(&Reader::new(), "Saw;Paint\n0,1;1.250,25\n0,2;3\n");
    assert_eq!(
        (rows(&decimals), decimals.unit().places()),
        (vec![vec![10, 125_025], vec![20, 300]], 2)
    );
    let minutes = read(&Reader::new(), "Saw,Paint\n1:30,0\n0:05,26:00\n");
    assert_eq!(
        (rows(&minutes), minutes.unit()),
        (vec![vec![90, 0], vec![5, 1560]], TimeUnit::MINUTES)
    );
    let seconds = read(&Reader::new(), "Saw,Paint\n1:30,0:00:07\n");
    assert_eq!((rows(&seconds), seconds.unit()), (vec![vec![5400, 7]], TimeUnit::SECONDS));
}

#[test]
fn the_notes_say_how_a_table_was_read() {
    assert_eq!(
        notes("Plan\n1;5;7;\n2;2;9;rush\n3;8;4;\n4;1;1;\n5;6;2;\n"),
        "5 jobs x 2 machines; a row for each job; the first column taken as job ids; line 1, above the table, left out; column 4 left out"
    );
}

#[test]
fn each_ambiguity_names_the_option_that_settles_it() {
    let new = Reader::new;
    let many = "first:\n1 1\n6\nscore:\n6\nsecond:\n3 2\n5 7\n2 9\n8 4\n";
    let cases: [(&str, &str, Reader, &[&[u32]]); 18] = [
        ("2 2\n5 7\n2 9\n", "--rows", new().rows(Rows::Machines), &[&[5, 2], &[7, 9]]),
        ("5,7\n4,9\n", "--rows", new().rows(Rows::Jobs), &[&[5, 7], &[4, 9]]),
        ("2 3\n5 7 1 2\n9 4\n", "--rows", new().rows(Rows::Jobs), &[&[5, 7, 1], &[2, 9, 4]]),
        ("9 8 7 6 5 4 3 2\n", "--rows", new().rows(Rows::Jobs), &[&[9, 8, 7, 6, 5, 4, 3, 2]]),
        ("Saw;Paint\n1,250;7\n", "--decimal", new().decimal(DecimalMark::Point), &[&[1250, 7]]),
        ("Saw;Paint\n1.250;7\n", "--decimal", new().decimal(DecimalMark::Point), &[&[125, 700]]),
        (
            "Saw,Paint\n\"1,250\",7\n",
            "--decimal",
            new().decimal(DecimalMark::Comma),
            &[&[125, 700]],
        ),
        (
            "Job,Saw,Paint\nA,5,\nB,2,9\n",
            "--empty-as-zero",
            new().empty_as_zero(true),
            &[&[5, 0], &[2, 9]],
        ),
        ("Saw,Due date\n5,70\n", "--ignore \"Due date\"", new().ignore("due date"), &[&[5]]),
        ("Quantity,Saw\n5,7\n", "--keep \"Quantity\"", new().keep("Quantity"), &[&[5, 7]]),
        ("Saw,Paint,\n5,7,3\n2,9,4\n", "--ignore 3", new().ignore("3"), &[&[5, 7], &[2, 9]]),
        (
            "Machine,A,B\nSaw,5,2\nDue,40,50\n",
            "--ignore \"Due\"",
            new().ignore("Due"),
            &[&[5], &[2]],
        ),
        ("1,5\n2,2\n3,8\n", "--ids", new().ids(true), &[&[5], &[2], &[8]]),
        ("3,2\n5,7\n2,9\n8,4\n", "--header", new().header(true), &[&[5, 7], &[2, 9], &[8, 4]]),
        ("0,1,2\n5,7,3\n", "--header", new().header(true), &[&[5, 7, 3]]),
        ("Saw,Paint,All\n5,7,12\n2,9,11\n", "--totals", new().totals(true), &[&[5, 7], &[2, 9]]),
        (
            many,
            "--pick: 1 \"first\", 2 \"second\"",
            new().pick("Second"),
            &[&[5, 7], &[2, 9], &[8, 4]],
        ),
        (
            "1 3 123456789 9 9\n1\n2\n3\n1 2 123456789 9 9\n4\n6\n",
            "--pick: 1, 2",
            new().pick("2"),
            &[&[4, 6]],
        ),
    ];
    for (text, option, settled, expected) in cases {
        let error = new()
            .parse("shop.txt", text.as_bytes())
            .err()
            .unwrap_or_else(|| panic!("guessed: {text}"));
        assert_eq!(error.kind(), ErrorKind::Ambiguous, "{error}");
        assert!(error.to_string().contains(option), "{error}");
        assert_eq!(rows(&read(&settled, text)), expected, "{text}");
    }
}

#[test]
fn errors_say_where_and_what() {
    let cases = [
        (
            "Job,Saw,Paint\n\nA,5,7\nB,2,n/a\n",
            "shop.txt, line 4, column \"Paint\": \"n/a\" is not a time. Write 0 if the job needs no work there",
        ),
        (
            "Job,Saw,Paint\nA,x,y\nB,2,3\nC,2,3\nD,4,5\n",
            "line 2, column \"Saw\": \"x\" is not a time",
        ),
        (
            "Job,Saw,Paint\nA,5,7\nB,2,3\nC,4,5\nD,x,y\n",
            "line 5, column \"Saw\": \"x\" is not a time",
        ),
        ("Saw,Paint\n5,-7\n", "\"-7\" is negative"),
        ("Saw,Paint\n5,4294967296\n", "\"4294967296\" is above 4294967295"),
        ("Saw,Paint\n1:30,7\n", "mixes durations with plain numbers"),
        ("Saw,Paint\n5,7 min\n2,9 min\n", "\"7 min\" is not a time"),
        ("Job,Machine,Time\nA,Saw,5\nA,Paint,7\n", "a row for each operation"),
        ("Job,Saw\n\"A,5\nB,2\n", "line 2: a quotation mark"),
        ("3 2\n5 2 8\n7 9x 4\n", "line 3: \"9x\" is not a time"),
        ("3 4\n5 2 8\n7 9 4\n", "announces 3 jobs and 4 machines"),
        ("3 2\n5 2 8\n7 9 4\n1 1 1\n", "3 rows of 3 values follow"),
        ("4 3\n5 2 8\n7 9\n1 1 1\n3 3 3\n", "line 3: it has 2 values"),
        ("2 2\n0 5 1 7\n1 2 0 9\n", "line 3: machine \"1\" is out of turn"),
        ("99999999999999999999999 5\n1 2 3 4 5\n", "1 to 5000 jobs"),
        ("20 5\n", "announces 20 jobs"),
        ("", "it is empty"),
        ("\u{1}\0\0\0\0\u{7}binary", "not text"),
        (r#"{"times": [[5, 7], [2"#, "cut short"),
        (r#"{"times": [[5, 7], [2]]}"#, "row 2 of \"times\""),
    ];
    for (text, message) in cases {
        let error = Reader::new()
            .parse("shop.txt", text.as_bytes())
            .err()
            .unwrap_or_else(|| panic!("read: {text}"));
        assert!(error.to_string().contains(message), "{error}");
    }
}

#[test]
fn input_past_the_limits_is_refused() {
    let texts = [
        "5001 2\n1 2\n".to_owned(),
        "7,8\n".repeat(5001),
        "7,8\n".repeat(100_000),
        format!("Job{}\nA{}\n", ",M1".repeat(1001), ",7".repeat(1001)),
    ];
    for text in texts {
        assert_eq!(
            Reader::new().parse("big", text.as_bytes()).unwrap_err().kind(),
            ErrorKind::TooLarge
        );
    }
    assert_eq!(
        Reader::new().read("endless", std::io::repeat(b'1')).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
}
