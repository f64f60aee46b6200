use crate::desk;

#[test]
fn what_was_understood_is_shown_also_in_the_report_and_strict_stops_at_a_doubt() {
    let desk = desk();
    desk.write("doubt.csv", "Job,Setup,Cut,Sand\nA,5,25,40\nB,10,50,20\n");
    let [_, notes] = desk.run("solve doubt.csv --report r.html", 0);
    assert!(
        notes.lines().any(|line| line.starts_with("warning: doubt.csv: column \"Setup\"")),
        "{notes}"
    );
    for text in [notes, desk.read("r.html")] {
        assert!(text.contains("machines: Setup, Cut, Sand") && text.contains("--keep \"Setup\""));
    }
    desk.fails("solve doubt.csv --strict", 1, "error: doubt.csv: column \"Setup\"");
    assert_eq!(desk.json("evaluate doubt.csv --strict --ignore Setup")["machines"], 2);
    desk.run("solve plan.csv --strict", 0);
}

#[test]
fn every_flag_names_its_column() {
    let desk = desk();
    desk.write(
        "all.csv",
        "Lot,Tag,x1,x2,x3,x4,x5,x6,x7\nL1,A,2,3,1,20,2,7,red\nL2,B,4,1,0,9,5,2,blue\n",
    );
    desk.write("change.csv", "From,To,Time\nred,blue,10\nblue,red,0\n");
    let flags = "--names Tag --machines x2,x1 --release x3 --due x4 --weight x5 --quantity x6 --family x7 --setups change.csv";
    let values = desk.json(&format!("evaluate all.csv {flags} --order A,B --strict"));
    assert_eq!([&values["makespan"], &values["weighted_tardiness"]], [54, 2 * 16 + 5 * 45]);
    desk.fails(&format!("solve all.csv {flags} --schedule change.csv"), 1, "it is an input");
}

#[test]
fn names_with_commas_go_in_quotation_marks_both_ways() {
    let desk = desk();
    let order = r#""Frame, blue", City, "Frame, red""#;
    let [listing, _] = desk.run(&format!("evaluate comma_names.csv --order '{order}'"), 0);
    assert!(listing.trim_end().ends_with(order), "{listing}");
    desk.fails(
        "evaluate comma_names.csv --order 'Frame, blue,City,Frame, red'",
        1,
        "in quotation marks",
    );
    assert_eq!(desk.json("solve comma_names.csv --first 'Frame, blue'")["front"][0]["order"][0], 2);
}

#[test]
fn a_time_of_0_waits_its_turn_and_no_message_calls_that_skipping() {
    let desk = desk();
    assert_eq!(desk.json("evaluate skips_last.csv")["flowtime"], 33 + 33);
    for cell in ["", "-", "soon"] {
        desk.write("gap.csv", &desk.read("skips_last.csv").replace(",0", &format!(",{cell}")));
        let [_, error] = desk.run("evaluate gap.csv", 1);
        let error = error.replace("If it does not visit that machine, use --skip empty.", "");
        assert!(error.contains("needs no work") && !error.contains("skip"), "{error}");
    }
}

#[test]
fn the_template_replaces_no_file() {
    let desk = desk();
    desk.run("template new.xlsx", 0);
    assert_eq!(desk.json("evaluate new.xlsx --strict")["jobs"], 8);
    desk.fails("template new.xlsx", 1, "it exists already");
    desk.fails("template new.csv", 1, ".xlsx");
}
