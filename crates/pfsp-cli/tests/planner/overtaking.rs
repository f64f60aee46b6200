//! Jobs that pass each other while they wait.

use crate::desk::Desk;

const SOLVE: &str = "solve sheet.csv --iterations 30 --threads 1";
/// B is packed while A's paint dries.
const OVERTAKING: &str = "\
position,job,machine,start,end,sequence,done
1,A,Paint,0,10,1,110
1,A,Pack,110,120,2,120
2,B,Paint,10,20,2,20
2,B,Pack,20,30,1,30
";

fn drying() -> Desk {
    let desk = Desk::empty();
    desk.write("sheet.csv", "Order,Paint,Paint lag,Pack\nA,10,100,10\nB,10,0,10\n");
    desk
}

#[test]
fn a_job_overtakes_while_paint_dries_and_the_result_opens_again() {
    let desk = drying();
    for (result, instance) in [("plan.json", ""), ("plan.csv", "--instance sheet.csv")] {
        desk.run(
            &format!(
                "{SOLVE} --overtaking yes --point makespan --output {result} --schedule made.csv"
            ),
            0,
        );
        desk.run(&format!("merge {result} {instance} --point makespan --schedule merged.csv"), 0);
        let shown = desk.json(&format!(
            "evaluate sheet.csv --result {result} --point makespan --schedule shown.csv"
        ));
        for name in ["made.csv", "merged.csv", "shown.csv"] {
            assert_eq!(desk.read(name), OVERTAKING, "{name} of {result}");
        }
        assert_eq!(shown["sections"][1].to_string(), r#"{"machine":2,"order":[2,1]}"#);
    }
    assert_eq!(desk.json("merge plan.json")["format_version"], 4);
    desk.fails("merge plan.json --overtaking no", 1, "jobs overtake in its plans");
}

#[test]
fn the_summary_hints_at_it_once_until_it_is_decided() {
    let desk = drying();
    let hints = |flags: &str| {
        desk.run(&format!("{SOLVE} {flags}"), 0)[1].matches("--overtaking yes").count()
    };
    assert_eq!(
        ["", "--overtaking no", "--overtaking yes", "--lag Paint=5", "--buffers 0"].map(hints),
        [1, 0, 0, 0, 0]
    );
    desk.notes(&format!("{SOLVE} --overtaking yes --buffers 0"), "--overtaking yes has no effect");
}

#[test]
fn tabu_and_proofs_keep_to_single_orders_and_claim_no_more() {
    let desk = drying();
    for flags in ["--algorithm tabu", "--prove"] {
        let [table, _] = desk.run(&format!("{SOLVE} --overtaking yes {flags}"), 0);
        assert!(table.contains("kept to single orders"), "{table}");
        let result = desk.json(&format!("{SOLVE} --overtaking yes {flags}"));
        assert_eq!(
            result["ends"]["makespan"].to_string(),
            r#"{"best":130,"gap":10,"lower_bound":120}"#
        );
        assert_eq!(
            (&result["run"]["proved"], &result["format_version"]),
            (&false.into(), &3.into())
        );
    }
    desk.run(&format!("{SOLVE} --prove --output proved.json"), 0);
    assert_eq!(desk.json("merge proved.json")["run"]["proved"], true);
    assert_eq!(desk.json("merge proved.json --overtaking yes")["run"]["proved"], false);
}

#[test]
fn a_warm_start_takes_the_sections_too() {
    let desk = Desk::empty();
    let shop = "ta011 --stations 3 --overtaking yes --threads 1";
    let before = desk.json(&format!("solve {shop} --iterations 40 --output plan.json"));
    let after = desk.json(&format!("solve {shop} --iterations 0 --warm-start plan.json"));
    assert!(before["front"][0]["sections"].is_array());
    assert_eq!(after["ends"], before["ends"]);
}
