//! Result files, and properties of all readers.

use pfsp_core::{Instance, Order, Solution, TimeUnit};
use pfsp_io::{
    ErrorKind, FrontFile, OutputFile, Reader, RunInfo, csv_text, fingerprint, result_csv,
    result_json,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Written by release 0.1.0. They must open, whole, in every later one: never change them.
const VERSION_1: [&str; 2] =
    [include_str!("fixtures/result_v1.json"), include_str!("fixtures/result_v1.csv")];

fn parse(text: &str) -> Result<FrontFile, pfsp_io::Error> {
    FrontFile::parse("result", text.as_bytes())
}

#[test]
fn files_of_format_version_1_open_whole() {
    let json = parse(VERSION_1[0]).unwrap();
    let instance = json.instance().unwrap();
    assert_eq!(
        (instance.name(), instance.job_label(1), instance.machine_label(2)),
        ("shop", "Oś".into(), "Paint".into())
    );
    assert_eq!((instance.job_times(0), instance.unit().places()), (&[50, 925, 800][..], 2));
    assert_eq!(
        (json.run().unwrap().algorithm.as_str(), json.run().unwrap().proved),
        ("auto", true)
    );
    for file in VERSION_1.map(|text| parse(text).unwrap()) {
        assert_eq!(file.fingerprint(), Some(&*fingerprint(instance)));
        let points: Vec<_> = file
            .solutions(instance)
            .unwrap()
            .iter()
            .map(|solution| solution.objectives().point())
            .collect();
        assert_eq!(points, file.points(instance.unit()).unwrap());
        assert_eq!(points, [[1925, 5475], [2125, 4800], [2725, 4675], [2825, 4475]]);
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for text in VERSION_1 {
        for end in (0..text.trim_end().len()).filter(|&end| text.is_char_boundary(end)) {
            assert!(parse(&text[..end]).is_err(), "{}", &text[..end]);
        }
    }
}

#[test]
fn a_newer_version_and_changed_times_are_refused() {
    let newer =
        parse(&VERSION_1[0].replace("\"format_version\": 1", "\"format_version\": 2")).unwrap_err();
    assert!(newer.to_string().contains("format version 2"));
    assert!(
        parse(&VERSION_1[0].replace("9.25", "9.5"))
            .unwrap_err()
            .to_string()
            .contains("fingerprint")
    );
}

#[test]
fn another_instances_file_is_refused_with_or_without_a_fingerprint() {
    let (own, other) =
        (Instance::from_rows(&[[1], [2]]).unwrap(), Instance::from_rows(&[[1], [3]]).unwrap());
    let full =
        result_json(&own, &[Solution::new(&own, Order::identity(2)).unwrap()], &RunInfo::default());
    let bare = r#"{"format_version": 1, "instance": {}, "front": [{"makespan": 3, "flowtime": 4, "order": [1, 2]}]}"#;
    for file in [parse(&full).unwrap(), parse(bare).unwrap()] {
        assert_eq!(file.solutions(&own).unwrap().len(), 1);
        assert_eq!(file.solutions(&other).unwrap_err().kind(), ErrorKind::Mismatch);
    }
}

#[test]
fn other_tools_fronts_are_read() {
    let texts = [
        "3035.000000 91000.000000\n3100.000000 88000.000000\n",
        "# a front\n3.035e+03\t9.1e+04\n\n3100\t88000\n",
        "makespan\tflowtime\torder\tnote\n3035\t91000\t1 2\ta\n3100\t88000\t2 1\tb\n",
        "TFT,Cmax,seed\n91000,3035,1\n88000,3100,1\n",
        "f1;f2\r\n3035,0;91000,0\r\n3100;88000\r\n",
    ];
    for text in texts {
        let file = parse(text).unwrap();
        assert_eq!(file.points(file.unit()).unwrap(), [[3035, 91_000], [3100, 88_000]], "{text}");
    }
    assert!(parse("1 2\n3 4 5\n").unwrap_err().to_string().contains("line 2"));
}

#[test]
fn csv_fields_are_never_formulas() {
    assert_eq!(
        ["=1+1", " @x", "-5", "a,\"b\"", "\tx"].map(csv_text),
        ["'=1+1", "' @x", "'-5", "\"a,\"\"b\"\"\"", "\\tx"]
    );
}

#[cfg(unix)]
#[test]
fn an_output_is_replaced_through_a_link_and_keeps_its_permissions() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    assert!(
        OutputFile::prepare(&link, &[&file]).unwrap_err().to_string().contains("it is an input")
    );

    let output = OutputFile::prepare(&link, &[]).unwrap();
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");
    output.write("new").unwrap();
    assert_eq!(fs::read_to_string(&file).unwrap(), "new");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink() && fs::read_dir(folder.path()).unwrap().count() == 2);
}

fn instances() -> impl Strategy<Value = Instance> {
    let units = [0, 1, 3, 9].map(|places| TimeUnit::decimal(places).unwrap());
    let units =
        prop::sample::select([&units[..], &[TimeUnit::MINUTES, TimeUnit::SECONDS]].concat());
    let name = || prop::collection::vec(any::<char>(), 0..6).prop_map(String::from_iter);
    (1..6_usize, 1..4_usize, units).prop_flat_map(move |(jobs, machines, unit)| {
        let times = prop::collection::vec(
            prop::collection::vec(prop_oneof![0..3_u32, any::<u32>()], machines),
            jobs,
        );
        (times, name(), prop::collection::vec(name(), jobs)).prop_map(
            move |(times, name, names)| {
                Instance::from_rows(&times)
                    .unwrap()
                    .with_unit(unit)
                    .with_name(name)
                    .with_job_names(names)
                    .unwrap()
            },
        )
    })
}

/// Text made of the pieces that the readers react to.
fn near_misses() -> impl Strategy<Value = String> {
    let pieces = "0 1 2 3 1 2 3 5 99999999999999999999 1,250 1.5 1:30 -1 1e9 Job M1 Total # \" [ ] { } : é sep= Reldue makespan order";
    let separators = [" ", " ", "\n", "\n", "\n", ",", ",", ";", "\t", "", "\r"];
    let piece = (
        prop::sample::select(pieces.split(' ').collect::<Vec<_>>()),
        prop::sample::select(separators.to_vec()),
    );
    prop::collection::vec(piece, 0..24).prop_map(|pieces| {
        pieces.iter().flat_map(|&(piece, separator)| [piece, separator]).collect()
    })
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn readers_never_panic_and_errors_take_one_line(text in near_misses(), bytes: Vec<u8>, header: bool) {
        let settled = Reader::new().header(header).ids(header).empty_as_zero(true).pick("1");
        for input in [text.as_bytes(), &bytes] {
            let errors = [Reader::new().parse("x", input).err(), settled.parse("x", input).err(), FrontFile::parse("x", input).err()];
            prop_assert!(errors.iter().flatten().all(|error| !error.to_string().contains(char::is_control)));
        }
    }

    #[test]
    fn results_round_trip(instance in instances()) {
        let reversed = Order::new((0..instance.jobs()).rev().collect()).unwrap();
        let front = [Order::identity(instance.jobs()), reversed].map(|order| Solution::new(&instance, order).unwrap());
        let json = result_json(&instance, &front, &RunInfo::default());
        let file = parse(&json).unwrap();
        prop_assert_eq!(file.instance(), Some(&instance));
        let as_input = Reader::new().parse("x", json.as_bytes()).unwrap();
        prop_assert_eq!(as_input.instance().times(), instance.times());
        for file in [file, parse(&result_csv(&instance, &front)).unwrap()] {
            prop_assert_eq!(&file.solutions(&instance).unwrap(), &front);
            prop_assert_eq!(file.points(instance.unit()).unwrap(), front.each_ref().map(|solution| solution.objectives().point()));
        }
    }

    #[test]
    fn labelled_tables_round_trip(instance in instances(), separator in prop::sample::select(vec![",", ";", "\t", " "])) {
        let header: String = (1..=instance.machines()).map(|machine| format!("{separator}M{machine}")).collect();
        let row = |job| instance.job_times(job).iter().fold(format!("\nJ{job}"), |row, &time| row + separator + &instance.unit().format(time.into()));
        let text = format!("Job{header}{}", (0..instance.jobs()).map(row).collect::<String>());
        let read = Reader::new().decimal(pfsp_io::DecimalMark::Point).parse("x", text.as_bytes()).unwrap();
        prop_assert_eq!(fingerprint(read.instance()), fingerprint(&instance));
    }
}
