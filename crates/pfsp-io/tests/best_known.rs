//! Tables of best-known values.

use pfsp_core::{Objective, taillard};
use pfsp_io::{BestKnown, Reader};

#[test]
fn values_are_found_by_name_in_any_spelling_of_the_table() {
    let instance = taillard::instance("ta001").unwrap();
    for text in [
        "instance,jobs,makespan,flowtime\nta002,20,1359,15151\nta001,20,1278,\n",
        "Records\r\n\r\nCmax;Instance;Total flow time\r\n1278,0;TA001.txt;n/a\r\n",
        "name makespan\nta001 1278\nta001 1278.0\n",
    ] {
        let table = BestKnown::parse("best.csv", text.as_bytes()).unwrap();
        let values =
            [Objective::Makespan, Objective::Flowtime].map(|one| table.value(&instance, one));
        assert_eq!(values, [Some(1278), None], "{text}");
    }
}

#[test]
fn values_are_scaled_to_the_instances_ticks() {
    let plan = Reader::new().parse("plan.csv", b"Job,Saw\nA,1.25\nB,2\n").unwrap().into_instance();
    let table = BestKnown::parse("best.csv", b"instance,flowtime\nplan,4.5\n").unwrap();
    assert_eq!(table.value(&plan, Objective::Flowtime), Some(450));
}

#[test]
fn a_bad_table_is_refused_with_its_place() {
    for (text, message) in [
        ("instance,best\na,1\n", "best.csv: it needs a column headed instance"),
        ("instance,makespan\n,1\n", "line 2: it has a value, but names no instance"),
        ("instance;makespan\na;1.097\n", "Write no separator"),
        ("instance,makespan\n", "it has no values"),
        ("instance,makespan,cmax\na,1,2\n", "line 1: two columns give the makespan"),
        ("instance,makespan\na,1\nb,soon\n", "line 3: \"soon\" is not a makespan"),
        ("instance,makespan\na,-1\n", "line 2: \"-1\" is negative"),
        ("instance,makespan\na,1\nb,2,5\n", "line 3: it has more cells"),
        ("instance,makespan\na,1\nA,2\n", "line 3: \"A\" has another makespan"),
    ] {
        let error = BestKnown::parse("best.csv", text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
