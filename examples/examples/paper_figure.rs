//! The paper's Figure 3: the fronts of ta045, as SVG on standard output.
//!
//! Usage: `paper_figure [FOLDER] [--quick] > figure.svg`. The folder's `ta045.txt` is drawn too.

use anyhow::{Context, Result};
use pfsp_core::taillard;
use pfsp_examples::{reference_folder, reference_front, solve};
use pfsp_plot::FrontChart;
use pfsp_solver::Algorithm;

fn main() -> Result<()> {
    let instance = taillard::instance("ta045")?;
    let mut chart = FrontChart::new("ta045: 50 jobs, 10 machines");
    for algorithm in [Algorithm::Auto, Algorithm::Tabu] {
        chart = chart.front(algorithm.name(), &solve(&instance, algorithm)?);
    }
    if let Some(folder) = reference_folder() {
        chart = chart.front(
            "reference",
            &reference_front(&folder, &instance)?.context("the folder has no ta045.txt")?,
        );
    }
    println!("{}", chart.svg());
    Ok(())
}
