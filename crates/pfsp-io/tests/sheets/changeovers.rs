//! Changeovers between families, from a file.

use pfsp_core::Instance;
use pfsp_io::Reader;
use tempfile::NamedTempFile;

use crate::{PLAN, TIMES, read_with, refuses, summary, times, warns, with_columns};

const MATRIX: &str = ",red,blue\nred,0,15\nblue,40,0\n";

fn plan() -> String {
    with_columns(["Colour", "red", "Blue", "red", "blue"])
}

fn with_setups<T>(text: &str, act: impl FnOnce(Reader) -> T) -> T {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    act(Reader::new().setups(file.path()))
}

/// On each machine: from red to blue, and back.
fn pairs(instance: &Instance) -> [[u64; 2]; 3] {
    [0, 1, 2].map(|machine| {
        [(0, 1), (1, 2)].map(|(from, to)| instance.setups().time(machine, Some(from), to))
    })
}

#[test]
fn one_table_holds_for_the_whole_line() {
    let texts = [
        MATRIX,
        "Changeovers\n\nFrom \\ To;blue;green;red\nred;15;9;-\ngreen;9;0;9\nblue;;9;40\n",
        "to\\from,red,blue\nred,x,40\nblue,15,x\n",
        ",To,\nFrom,red,blue\nred,0,15\nblue,40,0\n",
        ",From,\nTo,red,blue\nred,0,40\nblue,15,0\n",
        ",,From,\n,,red,blue\nTo,red,0,40\n,blue,15,0\n",
        ",red,blue,Note\nred,0,15,wipe\nblue,40,0,flush\n",
        "From,To,Time\nred,blue,15\nblue,red,40\n",
        "Time,To,From\n15,blue,red\n40,red,blue\n",
        "Mistä,Mihin,Aika\nred,blue,15\nblue,red,40\n",
        "red blue 15\nblue red 40\n",
    ];
    for text in texts {
        let instance = with_setups(text, |reader| read_with(reader, plan()));
        assert_eq!(
            (times(&instance), pairs(&instance)),
            (TIMES.map(Vec::from).into(), [[15, 40]; 3]),
            "{text}"
        );
    }
}

#[test]
fn each_machine_may_have_its_own() {
    let texts = [
        "Cut,red,blue\nred,0,1\nblue,2,0\nPaint,red,blue\nred,0,15\nblue,40,0\n",
        "Changeovers on Cut\n,red,blue\nred,0,1\nblue,2,0\n\npaint\n,red,blue\nred,0,15\nblue,40,0\n",
        "Cut,red,blue,,Paint,red,blue\nred,0,1,,red,0,15\nblue,2,0,,blue,40,0\n",
        "Machine,From,red,blue\nCut,red,0,1\n,blue,2,0\nPaint,red,0,15\n,blue,40,0\n",
        "Machine,From,To,Time\nCut,red,blue,1\nPaint,blue,red,40\nCut,blue,red,2\nPaint,red,blue,15\n",
        "Maschine;Von;Nach;Zeit\nalle;red;blue;0\nalle;blue;red;0\nCut;red;blue;1\nPaint;blue;red;40\nCut;blue;red;2\nPaint;red;blue;15\n",
        "Cut,red,blue,1\nPaint,blue,red,40\nCut,blue,red,2\nPaint,red,blue,15\n",
        "From,To,Cut,Paint\nred,blue,1,15\nblue,red,2,40\n",
    ];
    for text in texts {
        assert_eq!(
            pairs(&with_setups(text, |reader| read_with(reader, plan()))),
            [[1, 2], [0, 0], [15, 40]],
            "{text}"
        );
    }
    assert!(with_setups(texts[0], |reader| summary(reader, plan())).contains("on Cut, Paint only"));
}

#[test]
fn families_may_be_numbers_or_the_jobs_and_units_are_converted() {
    let numbered = with_columns(["Family", "1", "2", "1", "2"]);
    for text in [",1,2\n1,0,15\n2,40,0\n", "From,To,Time\n1,1,0\n1,2,15\n2,1,40\n"] {
        assert_eq!(pairs(&with_setups(text, |reader| read_with(reader, &numbered))), [[15, 40]; 3]);
    }
    let by_job =
        ",Oak,Pine,Ash,Elm\nOak,0,15,1,1\nPine,1,0,40,1\nAsh,1,1,0,1\nElm,1,1,1,0\nStart,7,0,0,0\n";
    let instance = with_setups(by_job, |reader| read_with(reader, PLAN));
    assert_eq!((pairs(&instance), instance.setups().time(2, None, 0)), ([[15, 40]; 3], 7));
    let in_minutes = format!("Times in minutes\n{}", plan());
    let in_hours = "Changeover (h),red,blue\nred,0,0.25\nblue,1.5,0\n";
    assert_eq!(
        pairs(&with_setups(in_hours, |reader| read_with(reader, in_minutes))),
        [[15, 90]; 3]
    );
}

#[test]
fn what_is_missing_or_unknown_is_named() {
    let cases = [
        ("From,To,Time\nred,blue,15\n", "from \"Blue\" to \"red\" is missing"),
        (",red,blue\nred,0,\nblue,40,0\n", "from \"red\" to \"Blue\" is missing"),
        (
            ",red,green\nred,0,1\ngreen,2,0\n",
            "from \"red\" to \"Blue\" is missing, and so are 1 more",
        ),
        (
            "Machine,From,To,Time\nSand,red,blue,1\n",
            "from \"Blue\" to \"red\" on \"Sand\" is missing",
        ),
        (
            "Machine,From,To,Time\nSnad,red,blue,1\n",
            "line 2: \"Snad\" is not one of the plan's machines",
        ),
        (
            "From,To,Time\nred,blue,15\nblue,red,4\nred,blue,16\n",
            "line 4, column 3: the changeover from \"red\" to \"blue\" has another time",
        ),
        ("From,To,Time\nred,blue,-1\nblue,red,4\n", "\"-1\" is negative"),
        (",red,blue\nred,0,soon\nblue,40,0\n", "line 2, column 3: \"soon\" is not a time"),
        ("red,5\nblue,7\n", "it has no changeovers"),
        (",oak,fir\noak,0,1\nfir,2,0\n", "--family"),
    ];
    for (text, words) in cases {
        with_setups(text, |reader| refuses(reader, plan(), words));
    }
    with_setups(MATRIX, |reader| {
        refuses(
            reader,
            plan().replace("Blue", ""),
            "line 3, column \"Colour\": the job has no family",
        )
    });
    with_setups(&format!("Paint booth\n{MATRIX}"), |reader| {
        warns(reader, plan(), "Write \"Paint\"")
    });
    with_setups(&format!("Piant{MATRIX}"), |reader| warns(reader, plan(), "Write \"paint\""));
    refuses(Reader::new().setups("no such file.csv"), plan(), "no such file.csv");
}
