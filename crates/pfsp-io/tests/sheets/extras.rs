//! Set-ups, dates, weights and quantities in columns.

use pfsp_core::ObjectivePair;
use pfsp_io::Reader;

use crate::{MACHINES, TIMES, read, read_with, refuses, times, warns, with_columns};

#[test]
fn dates_and_weights_are_found_by_their_headings_or_named() {
    let new = Reader::new;
    let cases = [
        ("Release date,Due date,Weight", new()),
        ("rj,dj,wj", new()),
        ("R_i,D_J,W[j]", new()),
        ("earliest_start,DueTime,job_weight", new()),
        ("Freigabe,Liefertermin,Gewichtung", new()),
        ("Ready time,Ship by,Tardiness weight", new()),
        ("Alku,Loppu,Priority", new().release("alku").due("6").weight("Priority")),
    ];
    for (headings, reader) in cases {
        let instance =
            read_with(reader, with_columns([headings, "0,300,1", "9,,2", ",-20,", "27,410,5"]));
        assert_eq!(times(&instance), TIMES, "{headings}");
        assert_eq!(instance.release_dates().unwrap(), [0, 9, 0, 27]);
        assert_eq!(instance.due_dates().unwrap(), [Some(300), None, Some(-20), Some(410)]);
        assert_eq!(instance.weights().unwrap(), [1, 2, 1, 5]);
    }
    let turned = read("Machine,A,B\nCut,5,2\nSand,7,9\nDue,40,50\nFamily,red,blue\n");
    assert_eq!((turned.machines(), turned.due_date(1)), (2, Some(50)));
    assert_eq!(turned.setups().family_names().unwrap(), ["red", "blue"]);
    assert_eq!(read("M1,M2,r,d\n5,7,0,30\n2,9,3,20\n8,4,1,25\n").due_date(1), Some(20));
    assert_eq!(read("Job,p,d\nA,5,30\nB,2,20\n").due_date(1), Some(20));
    warns(Reader::new(), with_columns(["d", "300", "120", "260", "410"]), "--due \"d\"");
}

#[test]
fn two_columns_for_one_role_are_asked_about() {
    let text = with_columns(["Due,Deadline", "300,310", "120,130", "260,270", "410,420"]);
    refuses(Reader::new(), &text, "--due \"Due\" or --due \"Deadline\"");
    let instance = read_with(Reader::new().due("Deadline"), text);
    assert_eq!((instance.machines(), instance.due_date(0)), (3, Some(310)));
}

#[test]
fn set_ups_find_their_machines() {
    let headers = [
        "Order,Cut setup,Cut,Sand set-up,Sand,Paint changeover,Paint",
        "Order,Setup Cut,Run Cut,Setup Sand,Run Sand,Setup Paint,Run Paint",
        "Order,cut_setup_time,Cut time,Rüsten Sand,Sand,PaintSetup,Paint",
        "Order,Setup,Cut,Setup,Sand,Setup,Paint",
        "Order,Cut,,Sand,,Paint,\n,Setup,Run,Setup,Run,Setup,Run",
        ",Cut,Cut,Sand,Sand,Paint,Paint\nOrder,Set-up,Processing time,Set-up,Processing time,Set-up,Processing time",
    ];
    let rows = "Oak,1,25,2,40,,15\nPine,4,50,-,20,6,35\n";
    let grouped = "Order,Setup,,,Run,,\n,Cut,Sand,Paint,Cut,Sand,Paint\nOak,1,2,,25,40,15\nPine,4,0,6,50,20,35\n";
    for text in
        headers.map(|header| format!("{header}\n{rows}")).into_iter().chain([grouped.into()])
    {
        let instance = read(&text);
        assert_eq!(times(&instance), TIMES[..2], "{text}");
        assert_eq!(instance.machine_names().unwrap(), MACHINES, "{text}");
        assert_eq!(instance.setups().by_job().unwrap().as_slice().unwrap(), [1, 2, 0, 4, 0, 6]);
    }
    let textbook = read(format!("job,s1,p1,s2,p2,s3,p3\n{rows}"));
    assert_eq!((textbook.machines(), textbook.setups().time(2, None, 1)), (3, 6));
    let beside_machines = read("Machine,Setup,A,B\nCut,3,5,2\nSand,4,7,9\n");
    assert_eq!((beside_machines.jobs(), beside_machines.setups().time(1, Some(1), 0)), (2, 4));
}

#[test]
fn a_quantity_multiplies_times_but_not_set_ups() {
    let text = "Order,Qty,Cut setup,Cut,Sand\nA,12,10,0.416666666666667,2\nB,0,5,3,4\n";
    let instance = read_with(Reader::new().quantity("Qty"), text);
    assert_eq!(
        (times(&instance), instance.setups().time(0, None, 0)),
        (vec![vec![5, 24], vec![0, 0]], 10)
    );
    refuses(
        Reader::new().quantity("Qty"),
        text.replace("B,0", "B,"),
        "line 3, column \"Qty\": \"\" is not a quantity",
    );
}

#[test]
fn tardiness_without_due_dates_names_the_cause() {
    let text = with_columns(["Due", "2027-01-08", "2027-01-08", "2027-01-11", ""]);
    refuses(Reader::new().objectives(ObjectivePair::MAKESPAN_TARDINESS), text, "--start");
}
