//! Lists of operations, and the basis of their times.

use crate::desk::Desk;
use crate::situation::{read, run, write};

#[test]
fn a_quantity_follows_each_times_basis() {
    for (sheet, makespan) in [
        (
            "Order,Qty,Mix (min/pc),Bake (min/batch),Pack (min/pc) / A,100,0.5,40,0.2 / B,50,0.5,40,0.2",
            140.0,
        ),
        (
            "Order,Qty,Mix (min per piece),Bake (min per lot),Pack (min) / A,100,0.5,40,0.2 / B,50,0.5,40,0.2",
            140.0,
        ),
        ("Order,Qty,Mix (min/100 pcs),Pack (min/pc) / A,100,30,0.2 / B,50,30,0.2", 60.0),
        ("Auftrag,Qty,Mischen [min/100 Stk],Packen [min/Stk] / A,100,30,0.2 / B,50,30,0.2", 60.0),
        ("Order,Qty,Per,Mix (min),Pack (min) / A,100,100,30,20 / B,50,batch,15,10", 60.0),
        ("Order,Qty,Cut (min),Weld (min) / A,10 pcs,3,12 / B,4 pcs,2,5", 170.0),
        ("Order,Qty,Cut (min),Weld (min) / A,10 kg,3,12 / B,4 kg,2,5", 170.0),
    ] {
        assert_eq!(read(sheet, "--quantity Qty").makespan(), makespan, "{sheet}");
    }
}

#[test]
fn quantities_and_bases_that_are_not_used_are_asked_about() {
    read("Order,Quantity,Cut (min),Weld (min) / A,10 pcs,3,12 / B,4 pcs,2,5", "")
        .stops("has quantities");
    read("Order,Qty,Cut,Weld / A,10 kg,3,12 / B,4 t,2,5", "--quantity Qty")
        .stops("in another unit");
    read("Order,Mix (min/100 pcs),Pack (min) / A,30,20 / B,35,10", "").warns("for several pieces");
}

#[test]
fn the_sequence_comes_from_the_column_that_states_it() {
    let rows = "Hub,10,Saw,25,1 / Hub,20,Anneal,24,2 / Hub,30,Check,30,3 / Pin,10,Lathe,28,1 / Pin,20,Check,14,2 \
        / Cap,10,Saw,9,1 / Cap,20,Drill,5,2 / Kit,10,Fit,12,1 / Kit,20,Check,8,2";
    for header in ["Part,Op,Work centre,Std time,Sequence", "Item,Op no,Machine,Minutes,Seq"] {
        assert_eq!(read(&format!("{header} / {rows}"), "--skip empty").makespan(), 101.0);
    }
    let shuffled = "Job,Op,Machine,Time,Sequence / A,10,Pack,5,2 / A,20,Cut,30,1 / B,10,Pack,7,2 / B,20,Cut,20,1";
    assert_eq!(read(shuffled, "").cell("A", "Pack", "start"), "30");
}

#[test]
fn a_routing_may_have_numbers_for_names() {
    let sheet = "machine tool id,product id,operation time / 1,1,35 / 1,2,25 / 2,1,15 / 2,2,30 / 2,3,45 / 3,2,20 / 3,3,55";
    assert_eq!(read(sheet, "--skip empty").makespan(), 190.0);
}

#[test]
fn machines_that_no_two_jobs_share_are_asked_about() {
    let sheet = "job,op_id,op_seq,op_group,time / A,A-1,1,G1,15 / A,A-2,2,G2,20 / B,B-1,1,G1,14 \
        / B,B-2,2,G2,15 / C,C-1,1,G1,12 / C,C-2,2,G2,18";
    read(sheet, "--skip empty")
        .stops("no two jobs share one. Say which column does with --role \"op_group=machines\"");
    assert_eq!(read(sheet, "--role op_group=machines").makespan(), 68.0);
}

#[test]
fn a_count_of_stations_may_precede_a_row_for_each_machine() {
    let desk = Desk::empty();
    write(&desk, "shop.txt", "4 3 / 2 1 2 / 12 7 30 18 / 9 22 14 5 / 16 11 8 27");
    assert_eq!(run(&desk, "evaluate shop.txt").makespan(), 89.0);
}
