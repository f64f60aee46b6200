//! Rows and columns that are not jobs or machines.

use pfsp_io::{ErrorKind, Reader, Rows};

use crate::{
    JOBS, MACHINES, PLAN, TIMES, read, read_with, refuses, summary, times, warns, with_columns,
};

#[test]
fn the_summary_says_what_was_understood() {
    let plan = with_columns(["Due,Mass (kg),Notes", "300,4,", "120,7,rush", "260,1,", "410,9,"]);
    assert_eq!(
        summary(Reader::new(), format!("Week 12, minutes per order\n{plan}\nShift,480\n")),
        "read as: a row for each job; the header taken as machine names; the first column taken as job ids\n\
         jobs: Oak, Pine, Ash, Elm\n\
         machines: Cut, Sand, Paint\n\
         unit: minutes\n\
         extras: due dates from column \"Due\"\n\
         left out: line 1 (above the table); line 8 (below the table, with numbers); column \"Mass (kg)\" (not in a unit of time); column \"Notes\"\n\
         note: due dates are not used in a search, unless you add --objectives makespan,tardiness"
    );
}

#[test]
fn what_is_evidently_no_time_is_left_out_and_named() {
    let cases = [
        (with_columns(["Part no.", "70412", "70388", "81105", "66020"]), "\"Part no.\""),
        (with_columns(["Pituus [mm]", "18", "9", "45", "14"]), "\"Pituus [mm]\""),
        (with_columns(["Tunnit", "1.33", "1.75", "1.42", "2.08"]), "\"Tunnit\" (totals"),
        (with_columns(["Duration", "80", "105", "85", "125"]), "\"Duration\" (totals"),
        (with_columns(["Finishing total", "55", "55", "75", "35"]), "\"Finishing total\" (totals"),
        (with_columns(["Kertymä", "80", "185", "270", "395"]), "\"Kertymä\" (totals"),
        (with_columns(["Pos", "10", "20", "30", "40"]), "\"Pos\" (it counts the jobs)"),
        (with_columns(["Nopeus (m/min)", "90", "30", "45", "70"]), "(not in a unit of time)"),
        (with_columns(["Nopeus m/min", "90", "30", "45", "70"]), "(not in a unit of time)"),
        (with_columns(["Cut (h)", "0.42", "0.83", "0.17", "1.5"]), "(the same times in another"),
        (
            PLAN.replace("Oak", "---,--:,:-:,---\nOak").replace(',', "|"),
            "line 2 (under the header)",
        ),
        (with_columns([",Rate,Value", ",Wage,31", ",Power,7", "", ""]), "columns 6 to 7"),
        (
            with_columns([",Order,Cut,Sand", ",Old,1,2", ",Older,3,4", ",Oldest,5,6", ",New,7,8"]),
            "columns 6 to 8",
        ),
        (format!("{PLAN}\nColour,Litres\nRed,4\nBlue,7\n"), "below the table, with numbers"),
        (
            format!("{PLAN}\nLast week\nItem,Saw,Plane,Oil\nFir,4,5,6\n"),
            "below the table, with numbers",
        ),
        (format!("Staff,2,1,1\n{PLAN}"), "line 1 (above the table, with numbers)"),
        (format!("{PLAN}Max,90,45,35\nMin,10,15,15\n"), "row \"Max\", row \"Min\""),
        (format!("{PLAN},0,0,0\n,0,0,0\n"), "no name and no work"),
        (PLAN.replace("Ash", "Yhteensä,75,60,50\nAsh") + "Yhteensä,100,60,50\n", "(totals"),
        (
            PLAN.replace("Oak", "Week 1 total,75,60,50\nOak")
                .replace("Ash", "Week 2 total,100,60,50\nAsh"),
            "(totals",
        ),
        (
            PLAN.replace("Oak", "Maanantai\nOak").replace("Ash", "\nTiistai\nAsh"),
            "headings of groups",
        ),
    ];
    for (text, words) in cases {
        let instance = read(&text);
        assert_eq!(times(&instance), TIMES, "{text}");
        assert_eq!(instance.job_names().unwrap(), JOBS);
        assert!(summary(Reader::new(), &text).contains(words), "{}", summary(Reader::new(), &text));
    }
}

#[test]
fn a_column_that_is_likely_no_machine_is_asked_about() {
    let cases = [
        (["Nimike", "70412", "70388", "81105", "66020"], "--keep"),
        (["Priority", "1", "3", "2", "1"], "--weight \"Priority\""),
        (["Quantity", "12", "40", "6", "25"], "--quantity \"Quantity\""),
        (["Trim (pcs/h)", "90", "30", "45", "70"], "has a rate"),
        (["Trim pcs/h", "90", "30", "45", "70"], "has a rate"),
        (["Width", "90", "30", "45", "70"], "--keep"),
        (["Due", "3", "2", "5", "4"], "--due \"Due\""),
        (["Due", "46395", "46396", "46397", "46395"], "--start"),
    ];
    for (cells, advice) in cases {
        let text = with_columns(cells);
        refuses(Reader::new(), &text, advice);
        assert_eq!(times(&read_with(Reader::new().ignore(cells[0]), &text)), TIMES);
        assert_eq!(read_with(Reader::new().keep(cells[0]), &text).machines(), 4);
    }
}

#[test]
fn what_may_be_a_machine_or_a_job_stays_one_with_a_warning() {
    let columns = [
        ["Toimitus", "300", "220", "260", "410"],
        ["Kiln", "1440", "1440", "1440", "1440"],
        ["Dry", "1", "2", "1.5", "0.5"],
        ["Set-up", "5", "10", "5", "15"],
        ["Kiire", "0", "1", "0", "1"],
        ["Keskiarvo", "26.7", "35", "28.3", "41.7"],
        ["Pullonkaula", "40", "50", "45", "90"],
        ["Cut actual", "28", "47", "12", "95"],
        ["Raina (m)", "90", "30", "45", "70"],
    ];
    for cells in columns {
        let (text, name) = (with_columns(cells), cells[0]);
        assert_eq!(warns(Reader::new(), &text, &format!("--ignore \"{name}\"")).machines(), 4);
        assert_eq!(times(&read_with(Reader::new().ignore(name), &text)), TIMES);
        assert_eq!(read_with(Reader::new().keep(name), &text).machines(), 4);
    }
    for text in [PLAN.replace("Oak", "Fir,2,1,1\nOak"), PLAN.replace("Ash", "Fir,75,60,50\nAsh")] {
        assert_eq!(warns(Reader::new(), &text, "--ignore \"Fir\"").jobs(), 5);
        assert_eq!(times(&read_with(Reader::new().ignore("Fir"), &text)), TIMES);
        assert_eq!(read_with(Reader::new().keep("Fir"), &text).jobs(), 5);
    }
    let apart = format!("{PLAN}\nKapasiteetti,480,480,420\n");
    assert_eq!(times(&warns(Reader::new(), apart, "--keep \"Kapasiteetti\"")), TIMES);
    let turned = "Vaihe,WO-101,WO-102\nCut,25,50\nSand,40,20\nPaint,15,35\n";
    assert_eq!(warns(Reader::new(), turned, "--rows machines").jobs(), 3);
    assert_eq!(times(&read_with(Reader::new().rows(Rows::Machines), turned)), TIMES[..2]);
}

#[test]
fn numbers_that_count_the_jobs_raise_a_doubt_wherever_they_stand() {
    for [a, b, c, d, e] in
        [["1", "2", "3", "4", "5"], ["10", "20", "30", "40", "50"], ["3", "1", "5", "2", "4"]]
    {
        let text = with_columns(["Nro", a, b, c, d]) + &format!("Fir,20,30,25,{e}\n");
        assert_eq!(warns(Reader::new(), &text, "count the jobs").machines(), 4);
        assert_eq!(times(&read_with(Reader::new().ignore("Nro"), &text))[..4], TIMES);
    }
    assert_eq!(read("Job,Cut,Sand\nA,1,2\nB,2,4\nC,3,6\nD,4,8\nE,5,10\n").machines(), 2);
}

#[test]
fn last_rows_of_statistics_raise_a_doubt_in_any_language() {
    let text = format!("{PLAN}Keskiarvo,44,30,25\nSuurin,90,45,35\n");
    assert_eq!(warns(Reader::new(), &text, "the mean of the other jobs").jobs(), 6);
    warns(Reader::new(), &text, "the greatest of the other jobs");
    assert_eq!(times(&read_with(Reader::new().ignore("Keskiarvo").ignore("Suurin"), &text)), TIMES);
    assert_eq!(read_with(Reader::new().keep("Keskiarvo").keep("Suurin"), &text).jobs(), 6);
}

#[test]
fn a_corner_that_says_job_may_head_the_header() {
    let turned = |header: &str, [cut, sand, paint]: [&str; 3]| {
        format!("{header}\n{cut},25,50,10,90\n{sand},40,20,45,15\n{paint},15,35,30,20\n")
    };
    let textbook = read(turned("Jobs,1,2,3,4", ["p1j", "p2j", "p3j"]) + "dj,90,200,150,300\n");
    assert_eq!((times(&textbook), textbook.due_date(1)), (TIMES.map(Vec::from).into(), Some(200)));
    for text in [
        turned("Job,1,2,3,4", MACHINES),
        turned("Order,WO-101,WO-102,WO-103,WO-104", MACHINES),
        turned("Job,Oak,Pine,Ash,Elm", MACHINES) + "Due,90,200,150,300\n",
    ] {
        warns(Reader::new(), &text, "--rows machines");
        assert_eq!(times(&read_with(Reader::new().rows(Rows::Machines), &text)), TIMES);
    }
}

#[test]
fn ordinary_machines_raise_no_doubt() {
    for heading in [
        "Shipping",
        "Oven",
        "HR",
        "Drill 8 mm",
        "Apply tag",
        "machine_d",
        "D",
        "Centre",
        "M2",
        "Finish",
    ] {
        let instance = read(with_columns([heading, "60", "120", "45", "30"]));
        assert_eq!(
            (instance.job_times(1), instance.machine_label(3)),
            (&[50, 20, 35, 120][..], heading.into())
        );
    }
    assert_eq!(read(PLAN.replace("Elm", "Total Oil")).jobs(), 4);
    assert_eq!(read("Job,Cut (m),Dry (h)\nOak,25,1\nAsh,40,2\nElm,10,3\n").machines(), 2);
    assert_eq!(read("Job,a,b,c,d\nX,5,7,2,9\nY,2,9,4,4\n").machines(), 4);
}

#[test]
fn a_name_without_times_is_no_job_of_zeros_unless_a_flag_says_so() {
    let text = PLAN.replace("Ash", "Fir\nAsh");
    refuses(Reader::new(), &text, "--ignore \"Fir\"");
    assert_eq!(times(&read_with(Reader::new().ignore("Fir"), &text)), TIMES);
    assert_eq!(read_with(Reader::new().empty_as_zero(true), &text).job_times(2), [0, 0, 0]);
}

#[test]
fn marks_for_no_work_need_the_flag_wherever_they_stand() {
    let text = "Order,Cut,Sand\nOak,-,40\nPine,X,N/A\nAsh,10,45\n";
    refuses(Reader::new(), text, "--empty-as-zero. It still waits its turn");
    assert_eq!(
        times(&read_with(Reader::new().empty_as_zero(true), text)),
        [[0, 40], [0, 0], [10, 45]]
    );
}

#[test]
fn machines_are_named_outright_and_in_the_order_of_the_line() {
    let text = "Order,Paint,Width,\"Cut, fine\",Sand\nOak,15,7,25,40\nPine,35,8,50,20\n";
    for reader in [
        Reader::new().machines("\"Cut, fine\",sand,2"),
        Reader::new().machines("4..Sand").machines("Paint"),
    ] {
        assert_eq!(times(&read_with(reader, text)), TIMES[..2]);
    }
    let turned = "Step,Oak,Pine\nPaint,15,35\nCut,25,50\nWidth,7,8\nSand,40,20\n";
    let instance = read_with(Reader::new().machines("Cut,Sand,Paint"), turned);
    assert_eq!(times(&instance), TIMES[..2]);
    assert_eq!(instance.machine_names().unwrap(), MACHINES);
    refuses(
        Reader::new().machines("Cut,Snad"),
        PLAN,
        "no column \"Snad\" for --machines. Its headings are",
    );
    refuses(Reader::new().machines("Cut,Cut"), PLAN, "named twice");
    refuses(Reader::new().due("Cut").ignore("Cut"), PLAN, "another flag");
    refuses(Reader::new().due("3"), "3 2\n5 7\n2 9\n8 4\n", "--due is for tables");
    let counted = with_columns(["Qty", "1", "2", "3", "9"]);
    assert_eq!(times(&warns(Reader::new().machines("Cut..Paint"), counted, "--quantity")), TIMES);
}

#[test]
fn any_text_leaves_its_rows_out() {
    let text = with_columns(["Status", "open", "open", "done", "done"]);
    assert_eq!(times(&read_with(Reader::new().ignore("done"), text)), TIMES[..2]);
}

#[test]
fn a_size_line_may_give_the_machines_first() {
    let (by_machine, by_job) = ("2 5\n5 2 8 1 1\n7 9 4 3 3\n", "2 5\n5 7\n2 9\n8 4\n1 3\n1 3\n");
    for (text, rows, flag) in [
        (by_machine, Rows::Machines, "use --rows machines"),
        (by_job, Rows::Jobs, "use --rows jobs"),
    ] {
        assert_eq!(warns(Reader::new(), text, flag).jobs(), 2);
        assert_eq!(read_with(Reader::new().rows(rows), text).job_times(2), [8, 4]);
    }
    assert_eq!(read(format!("jobs machines\n{by_machine}")).jobs(), 2);
}

#[test]
fn too_many_jobs_are_refused_where_the_limit_is_passed() {
    for (header, row) in [("", "1,2,3\n"), ("Job,Saw,Paint\n", "1,2,3\n"), ("", "1 2\n")] {
        let text = header.to_owned() + &row.repeat(1_100_000);
        let error = Reader::new().parse("big", text.as_bytes()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge);
        assert!(error.to_string().starts_with("big, line 5201:"), "{error}");
    }
}

#[test]
fn the_comma_after_a_counted_name_is_no_decimal_mark() {
    let shop = read("Job 1,12\nJob 2,6\nJob 3,7\n");
    assert_eq!(
        (times(&shop), shop.job_label(2).as_ref()),
        (vec![vec![12], vec![6], vec![7]], "Job 3")
    );
    assert_eq!(times(&read("Oak 1,5\nAsh 2,5\nElm 3,5\n")), [[15], [25], [35]]);
}
