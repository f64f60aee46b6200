//! The line's rules in the Gantt chart. `browser/plan.test.js` checks them in the report.

use pfsp_core::ndarray::array;
use pfsp_core::{Instance, Order};
use pfsp_plot::GanttChart;

#[test]
fn the_chart_has_a_row_for_each_station_and_shows_blocking_lags_and_downtime() {
    let shop = Instance::from_rows(&[[1, 8], [1, 6], [1, 3], [2, 9]])
        .and_then(|shop| shop.with_machine_names(["Cut", "Weld"]))
        .and_then(|shop| {
            shop.with_skips(array![[false, false], [false, false], [false, false], [false, true]])
        })
        .and_then(|shop| shop.with_stations([1, 2]))
        .and_then(|shop| shop.with_buffers([None, Some(0)]))
        .and_then(|shop| shop.with_lags(array![[0, 0], [0, 0], [0, 0], [5, 0]]))
        .and_then(|shop| shop.with_downtime([vec![9..10, 90..99], vec![]]))
        .unwrap();
    let chart = GanttChart::new(&shop, &Order::identity(4)).svg().unwrap();
    for words in [
        "2 on Weld #2: 2 to 8",
        "Blocked by 3 on Cut: 3 to 8",
        "4 on Cut: 8 to 11",
        "Lag of 4 on Cut: 11 to 16",
        "Cut is down: 9 to 10",
    ] {
        assert!(chart.contains(words), "{words}");
    }
    assert!(!chart.contains("4 on Weld"));
    let count = |class| chart.matches(&format!("class=\"{class}\"")).count();
    assert_eq!(["blocked", "lag", "down"].map(count), [1, 1, 1]);
}
