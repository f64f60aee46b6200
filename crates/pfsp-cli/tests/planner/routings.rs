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

#[test]
fn a_basis_that_is_not_understood_is_doubted() {
    let sheet = |heading, [one, other]: [&str; 2]| {
        format!("Order,Qty,Mix (min),{heading} / A,{one},1,3 / B,{other},1,2")
    };
    for heading in [
        "Bake (min/tray)",
        "Bake (min per batch of 50)",
        "Bake (min/1k pcs)",
        "Bake batch time (min)",
        "Chargenzeit Ofen (min)",
    ] {
        let (sheet, kept) =
            (sheet(heading, ["2", "5"]), format!("--quantity Qty --keep '{heading}'"));
        read(&sheet, "--quantity Qty").warns("its heading may say otherwise");
        read(&sheet, &kept).calm();
    }
    for heading in ["Bake (min/kg)", "Bake (min/pc)"] {
        read(&sheet(heading, ["2 t", "5 t"]), "--quantity Qty")
            .warns("its heading may say otherwise");
    }
    for (heading, quantities) in
        [("Bake (min/kg)", ["2", "5"]), ("Bake (min/box)", ["2 boxes", "5 boxes"])]
    {
        assert_eq!(read(&sheet(heading, quantities), "--quantity Qty").makespan(), 18.0);
    }
    read(&sheet("Bake (min)", ["2k", "5k"]), "--quantity Qty").stops("is not a quantity");
}

#[test]
fn a_column_of_bases_takes_no_machine_and_no_batch() {
    assert_eq!(
        read("Auftrag,Basis,Deck,Klar / A,10,3,4 / B,12,4,5 / C,7,7,7", "").makespan(),
        43.0
    );
    let sheet = "Order,Qty,Per,Mix (min),Bake (min/batch) / A,200,100,1,30 / B,500,100,1,30";
    assert_eq!(read(sheet, "--quantity Qty").makespan(), 62.0);
}

#[test]
fn numbers_that_run_through_all_jobs_are_no_route() {
    let sheet = "Part,Op,Work centre,Time,Sequence / A,10,Cut,5,4 / A,20,Weld,20,2 / B,10,Cut,30,3 / B,20,Weld,3,1";
    assert!(read(sheet, "").said.contains("machines: Cut, Weld"));
}

#[test]
fn drying_among_the_operations_is_doubted() {
    let sheet = "Job,Machine,Time / A,Spray,1 / A,Curing,16 / A,Pack,1 / B,Spray,2 / B,Curing,16 / B,Pack,1";
    read(sheet, "").warns("need not queue for drying");
    assert_eq!(read(sheet, "--machines Spray,Curing,Pack").makespan(), 34.0);
    assert_eq!(read(sheet, "--ignore Curing --lag Spray=16").makespan(), 20.0);
}

#[test]
fn a_basis_that_goes_with_the_quantities_raises_no_doubt() {
    for (quantity, heading) in [
        ("Qty (ordered)", "Bake (min/pc)"),
        ("Menge (Teile)", "Backen (min/Teil)"),
        ("Bottles", "Fill (min/bottle)"),
        ("Qty (kg)", "Bake (min/kg)"),
        ("Qty", "Assembly unit 1 (min)"),
        ("Qty", "Press 2/400 (min)"),
        ("Qty", "Lot marking (min)"),
    ] {
        let sheet = format!("Order,{quantity},Mix (min),{heading} / A,2,1,3 / B,5,1,2");
        assert_eq!(read(&sheet, &format!("--quantity '{quantity}'")).makespan(), 18.0);
    }
}
