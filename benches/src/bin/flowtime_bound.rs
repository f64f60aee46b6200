//! How far the best-known flow times lie above the two bounds, and how long the close one takes.

use std::time::Instant;

use pfsp_core::taillard::Benchmark;
use pfsp_core::{Bounds, Error, Prefix};

/// Taillard has so many shops of each size.
const OF_A_SIZE: usize = 10;

fn main() -> Result<(), Error> {
    println!("| Size | Above the quick bound | Above the close bound | Time |\n|---|--:|--:|--:|");
    for first in (1..=110).step_by(OF_A_SIZE) {
        let (mut sums, mut size) = ([0.0; 3], String::new());
        for number in first..first + OF_A_SIZE {
            let benchmark = Benchmark::named(&format!("ta{number:03}"))?;
            let (shop, start) = (benchmark.instance(), Instant::now());
            let close = Bounds::new(&shop).flowtime_after(&Prefix::new(&shop), 0..shop.jobs());
            sums[2] += 1000.0 * start.elapsed().as_secs_f64();
            for (sum, bound) in sums.iter_mut().zip([shop.lower_bounds().flowtime, close]) {
                *sum += 100.0 * (benchmark.best_known().flowtime as f64 / bound as f64 - 1.0);
            }
            size = format!("{}x{}", shop.jobs(), shop.machines());
        }
        let [quick, close, time] = sums.map(|sum| sum / OF_A_SIZE as f64);
        println!("| {size} | {quick:.1}% | {close:.1}% | {time:.0} ms |");
    }
    Ok(())
}
