//! Units in headings, rows, columns and cells; and computed times.

use pfsp_core::TimeUnit;
use pfsp_core::calendar::ClockUnit;
use pfsp_io::Reader;

use crate::cases::case;
use crate::{read, read_with, refuses, summary, times, warns};

#[test]
fn mixed_units_become_durations() {
    let texts = [
        "Order,Cut [min],\"Dry, h\"\nA,25,1.5\nB,50,2\n",
        "Order,cut_min,dry_h\nA,25,1.5\nB,50,2\n",
        "Auftrag;Sägen in Minuten;Trocknen (Std.)\nA;25;1,5\nB;50;2\n",
        "Order,Cut,Dry\nUnit,(sec),hours\nA,1500,1.5\nB,3000,2\n",
        "Order,Cut,Dry\nA,25 mins,1h30\nB,0:50,2 hours\n",
        "Order;Cut;Dry\nA;25 Min.;1,5 h\nB;50 Min.;1 h 60 min\n",
        "Order,Cut,Dry (h)\nA,25,1.5\nB,50,2\n",
        "Order,Cut (min),Dry\nA,25,1:30\nB,50,2:00\n",
        "Machine,Unit,A,B\nCut,min,25,50\nDry,h,1.5,2\n",
        "Machine,A,B\nCut (min),25,50\nDry (h),1.5,2\n",
        "Order,Minutes,Hours\n,Cut,Dry\nA,25,1.5\nB,50,2\n",
    ];
    for text in texts {
        let instance = read(text);
        assert_eq!(
            (times(&instance), instance.unit()),
            (vec![vec![25, 90], vec![50, 120]], TimeUnit::MINUTES),
            "{text}"
        );
    }
    let seconds = read("Order,Press (s),Dry (min),Cool (mm:ss)\nA,45,2,1:30\n");
    assert_eq!((seconds.job_times(0), seconds.unit()), (&[45, 120, 90][..], TimeUnit::SECONDS));
}

#[test]
fn numbers_that_share_a_unit_stay_as_they_are() {
    let text = "Order,Cut (h),Dry (h)\nA,0.25,1.5\n";
    let instance = read(text);
    assert_eq!((instance.job_times(0), instance.unit().places()), (&[25, 150][..], 2));
    assert_eq!(instance.machine_label(0), "Cut (h)");
    assert!(summary(Reader::new(), text).contains("unit: hours"));
}

#[test]
fn plain_numbers_among_units_are_not_guessed_in_silence() {
    let hours = "Order,Cut (h),Sand,Dry\nA,1.5,2,1\nB,2,1,3\n";
    assert_eq!(warns(Reader::new(), hours, "--unit hours").job_times(1), [20, 10, 30]);
    assert_eq!(read_with(Reader::new().unit(ClockUnit::Minutes), hours).job_times(1), [120, 1, 3]);
    for text in ["Order,Cut,Dry\nA,0:25,1.5\n", "Order,Cut,Dry,Due (h)\nA,0.5,1.5,8\n"] {
        refuses(Reader::new(), text, "--unit");
        assert_eq!(read_with(Reader::new().unit(ClockUnit::Hours), text).jobs(), 1);
    }
}

#[test]
fn computed_times_are_rounded_only_where_they_do_not_fit() {
    let rounded = [
        case("thirds_rounded.csv"),
        br#"{"times": [[0.3333333333333333, 5.5], [1.25, 0.16666666666666666], [2, 3]]}"#.into(),
        b"3 2\n0.3333333333333333 5.5\n1.25 0.16666666666666666\n2 3\n".into(),
    ];
    for file in rounded {
        assert_eq!(times(&read(&file)), [[3333, 55_000], [12_500, 1667], [20_000, 30_000]]);
        assert!(summary(Reader::new(), file).contains("rounded to 4 decimal places"));
    }
    assert_eq!(
        read("Order,Cut,Weld\nA,0.333333333,1\n").job_times(0),
        [333_333_333, 1_000_000_000]
    );
    assert_eq!(read(r#"{"times": [[0.30000000000000004, 1]]}"#).job_times(0), [3, 10]);
    let exact = read("Order,Cut (h),Weld (min)\nA,0.416666666666667,5\n");
    assert_eq!((exact.job_times(0), exact.unit()), (&[25, 5][..], TimeUnit::MINUTES));
}
