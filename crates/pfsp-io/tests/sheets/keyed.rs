//! JSON with other keys, and the data files of modelling languages.

use pfsp_io::{Reader, Rows};

use crate::{read, read_with, refuses, summary, times, warns};

const SHOP: [[u32; 2]; 3] = [[5, 7], [2, 9], [8, 4]];

#[test]
fn the_matrix_is_found_under_any_key() {
    let texts = [
        r#"{"seed": 7, "p": [[5, 7], [2, 9], [8, 4]]}"#,
        r#"{"n_jobs": 3, "n_machines": 2, "matrix": [[5, 2, 8], [7, 9, 4]]}"#,
        r#"{"n": 3, "m": 2, "times": [[5, 2, 8], [7, 9, 4]]}"#,
        r#"{"jobs": [[5, 7], [2, 9], [8, 4]]}"#,
        r#"{"data": {"durations": [[5, 7], [2, 9], [8, 4]]}}"#,
        r#"{"jobs": [{"id": "A", "times": [5, 7]}, {"id": "B", "times": [2, 9]}, {"id": "C", "times": [8, 4]}]}"#,
        "% a shop\nint: n = 3; m = 2;\np = array2d(1..m, 1..n, [5, 2, 8, 7, 9, 4]);\n",
        "import numpy as np\nP = np.array([[5, 7],\n  [2, 9],  # second\n  [8, 4]])\n",
        "p = [5 7; 2 9; 8 4];\n",
        "n = 3\nm = 2\n5 7\n2 9\n8 4\n",
    ];
    for text in texts {
        assert_eq!(times(&read(text)), SHOP, "{text}");
    }
    assert!(summary(Reader::new(), texts[0]).contains("\"seed\" (not a known key, with numbers)"));
    let line = read("p = [[5, 7], [2, 9], [8, 4]]\ndue = [20, 30, 25]\nr = [0, 3, 0]\n");
    assert_eq!((line.due_date(1), line.release_date(1)), (Some(30), 3));
}

#[test]
fn a_collection_needs_a_pick_or_is_read_whole() {
    let (one, other) = ("[[1, 2], [3, 4], [5, 6]]", "[[5, 7], [2, 9], [8, 4]]");
    let texts = [
        format!("[{one}, {other}]"),
        format!(r#"{{"first": {{"times": {one}}}, "second": {{"p": {other}}}}}"#),
        format!(
            r#"{{"instances": [{{"name": "2", "times": {one}}}, {{"name": "1", "times": {other}}}]}}"#
        ),
    ];
    for (text, pick) in texts.iter().zip(["2", "second", "1"]) {
        refuses(Reader::new(), text, "it has 2 instances. Choose one with --pick");
        assert_eq!(times(&read_with(Reader::new().pick(pick), text)), SHOP);
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        let all = Reader::new().read_all(&file).unwrap();
        assert_eq!((all.len(), times(all[1].instance())), (2, SHOP.map(Vec::from).into()));
    }
    let two = format!(r#"{{"costs": {one}, "work": {other}}}"#);
    refuses(Reader::new(), &two, "--pick: 1 \"costs\", 2 \"work\"");
    assert_eq!(times(&read_with(Reader::new().pick("work"), two)), SHOP);
}

#[test]
fn a_shape_that_could_be_either_way_is_not_guessed() {
    refuses(Reader::new(), r#"{"p": [[5, 7], [2, 9]]}"#, "--rows");
    let flat = r#"{"times": [[9, 8, 7, 6, 5, 4, 3, 2], [1, 2, 3, 4, 5, 6, 7, 8]]}"#;
    assert_eq!(warns(Reader::new(), flat, "--rows machines").jobs(), 2);
    assert_eq!(read_with(Reader::new().rows(Rows::Machines), flat).jobs(), 8);
}
