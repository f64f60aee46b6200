//! Set-ups, late jobs and other objectives in the charts.

use pfsp_core::ndarray::array;
use pfsp_core::{Instance, ObjectivePair, Order, Setups, Solution};
use pfsp_plot::{GanttChart, Report};

#[test]
fn the_charts_show_set_ups_late_jobs_and_the_instances_objectives() {
    let instance = Instance::from_rows(&[[5], [2]])
        .and_then(|shop| shop.with_setups(Setups::new().changeovers(array![[[0, 3], [9, 0]]])))
        .and_then(|shop| shop.with_due_dates([5, 6]))
        .and_then(|shop| shop.with_objectives(ObjectivePair::FLOWTIME_TARDINESS))
        .unwrap();
    let front = [Solution::new(&instance, Order::identity(2)).unwrap()];
    let gantt = GanttChart::new(&instance, front[0].order()).svg().unwrap();
    for words in [
        "flow time 15, tardiness 4",
        "Set-up for 2 on M1: 5 to 8",
        "8 to 10 (due 6, 4 late)",
        "late: 1 of 2 jobs",
    ] {
        assert!(gantt.contains(words), "{words}");
    }
    assert_eq!(
        ["class=\"setup\"", "class=\"late\""].map(|class| gantt.matches(class).count()),
        [1, 1]
    );
    let page = Report::new(&instance, &front).html().unwrap();
    assert!(
        page.contains("flow time against tardiness") && page.contains("flow time 15, tardiness 4")
    );
}
