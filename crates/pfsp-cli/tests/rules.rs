//! The line's rules as flags.

mod desk;

use desk::Desk;

#[test]
fn a_benchmark_with_a_rule_is_another_shop() {
    let desk = Desk::empty();
    let [plain, _] = desk.run("solve ta001 --iterations 5", 0);
    let [blocking, _] = desk.run("solve ta001 --buffers 0 --iterations 5 --output b.json", 0);
    assert!(plain.contains("Best known") && !blocking.contains("Best known"), "{plain}{blocking}");
    assert!(desk.read("b.json").contains("\"format_version\": 3"));
    desk.run("evaluate ta001 --buffers 0 --result b.json", 0);
    desk.fails("evaluate ta001 --result b.json", 1, "rules of the line");
    assert_eq!(desk.json("merge b.json")["instance"]["buffers"][4], 0);
}

#[test]
fn a_proof_with_stations_is_said_to_hold_among_the_orders() {
    let desk = Desk::empty();
    desk.run("template plan.xlsx", 0);
    for (rule, words) in
        [("--stations Weld=2", "exact among the orders"), ("--buffers 1", "exact.")]
    {
        let [table, _] = desk.run(&format!("solve plan.xlsx {rule} --time-limit 9999"), 0);
        assert!(table.contains(words), "{table}");
    }
}

#[test]
fn the_workbook_has_each_machines_own_operations() {
    use calamine::{Reader, Xlsx, open_workbook};
    let desk = Desk::empty();
    desk.write("plan.csv", "Job,Cut,Weld\nGate,1,8\nRail,1,6\nPost,1,3\nPin,2,-\n");
    desk.run("evaluate plan.csv --skip empty --stations Weld=2 --buffers 0 --lag Cut=1 --schedule t.xlsx", 0);
    let mut workbook: Xlsx<_> = open_workbook(desk.path("t.xlsx")).unwrap();
    let mut rows = |name| {
        let cells = |row: &[calamine::Data]| {
            row.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
        };
        workbook.worksheet_range(name).unwrap().rows().map(cells).collect::<Vec<_>>()
    };
    assert_eq!(
        rows("Weld"),
        [
            "Position,Job,Station,Start,End,Duration,Leaves,Can go on",
            "1,Gate,1,2,10,8,10,10",
            "2,Rail,2,4,10,6,10,10",
            "3,Post,1,10,13,3,13,13"
        ]
    );
    assert_eq!(rows("Cut")[3], "3,Post,4,5,1,10,6");
    assert_eq!(rows("Jobs")[4], "4,Pin,10,13");
}
