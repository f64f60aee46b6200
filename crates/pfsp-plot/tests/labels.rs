//! Names on the bars of a Gantt chart.

use pfsp_core::{Instance, Order};
use pfsp_plot::GanttChart;

/// The labels of jobs whose bars have room for `pixels`, beside one long job.
fn labels(names: &[&str], pixels: u32) -> Vec<String> {
    let mut times = vec![[pixels]; names.len()];
    times.push([820 - times[0][0] * names.len() as u32]);
    let instance = Instance::from_rows(&times)
        .unwrap()
        .with_job_names(names.iter().chain(&["z"]).copied())
        .unwrap();
    let chart = GanttChart::new(&instance, &Order::identity(times.len())).svg().unwrap();
    let groups = chart.split("pointer-events").skip(1).take(names.len());
    let label = |group: &str| {
        group
            .split("</g>")
            .next()?
            .split_once("</text>")?
            .0
            .rsplit('>')
            .next()
            .map(|it| it.trim().into())
    };
    groups.map(|group| label(group).unwrap_or_default()).collect()
}

#[test]
fn the_part_that_differs_is_kept() {
    let orders = ["WO-2026-10401", "WO-2026-10402", "WO-2026-10411"];
    assert_eq!(labels(&orders, 110), orders);
    assert_eq!(labels(&orders, 70), ["…10401", "…10402", "…10411"]);
    assert_eq!(labels(&orders, 30), ["…01", "…02", "…11"]);
    let frames = ["Front frame red", "Front frame tan", "Axle housing red", "Axle housing tan"];
    assert_eq!(labels(&frames, 46), ["F…red", "F…tan", "A…red", "A…tan"]);
    assert_eq!(labels(&["Tourer deluxe", "Racer deluxe"], 46), ["Tour…", "Race…"]);
}

#[test]
fn wide_scripts_fit_their_bars() {
    assert_eq!(labels(&["自転車フレーム大型", "City"], 70), ["自転車フ…", "City"]);
}
