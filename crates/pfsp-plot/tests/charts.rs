//! The charts' content, and users' text in them.

use pfsp_core::{Instance, Order, Solution, TimeUnit, taillard};
use pfsp_plot::{FrontChart, GanttChart, Report};

const HOSTILE: &str = "</script><script>alert(1)</script>&\u{1b}";

#[test]
fn names_stay_text() {
    let instance = Instance::from_rows(&[[900], [1]]).unwrap().with_name(HOSTILE);
    let instance = instance
        .with_job_names([HOSTILE, "{data}"])
        .unwrap()
        .with_machine_names([HOSTILE])
        .unwrap();
    let front = [Solution::new(&instance, Order::identity(2)).unwrap()];
    let outputs = [
        GanttChart::new(&instance, front[0].order()).svg().unwrap(),
        FrontChart::new(HOSTILE).front(HOSTILE, &[[1, 2]]).front("other", &[]).svg(),
        Report::new(&instance, &front).caption(HOSTILE).html().unwrap(),
    ];
    for output in outputs {
        assert!(output.contains("&lt;script&gt;alert(1)"));
        assert!(!output.contains("<script>") && !output.contains('\u{1b}'));
    }
}

#[test]
fn a_gantt_chart_has_each_operation_in_the_users_unit() {
    let instance = Instance::from_rows(&[[90, 30], [15, 0]]).unwrap().with_unit(TimeUnit::MINUTES);
    let chart = GanttChart::new(&instance, &Order::identity(2)).svg().unwrap();
    assert!(chart.contains("1 on M2: 1:30 to 2:00") && chart.contains("2 on M1: 1:30 to 1:45"));
    assert!(!chart.contains("2 on M2"), "a time of zero has no bar");
    assert!(GanttChart::new(&instance, &Order::identity(3)).svg().is_err());
}

#[test]
fn degenerate_charts_have_finite_coordinates() {
    let zeros = Instance::from_rows(&[[0]]).unwrap();
    let extremes = FrontChart::new("").front("", &[[0, u64::MAX], [u64::MAX, 0]]);
    let charts = [
        FrontChart::new("").svg(),
        FrontChart::new("").front("", &[[u64::MAX; 2]]).svg(),
        extremes.unit(TimeUnit::SECONDS).svg(),
        GanttChart::new(&zeros, &Order::identity(1)).svg().unwrap(),
    ];
    for chart in charts {
        assert!(!chart.contains("NaN") && !chart.contains("inf"));
    }
}

#[test]
fn a_report_of_a_thousand_orders_of_500_jobs_is_under_5_mb() {
    let instance = taillard::instance("ta111").unwrap();
    let front = vec![Solution::new(&instance, Order::identity(500)).unwrap(); 1000];
    assert!(Report::new(&instance, &front).html().unwrap().len() < 5_000_000);
}
