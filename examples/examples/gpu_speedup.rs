//! The paper's speed-up test on a GPU, as text for the docs. `cargo xtask gpu-report` runs it.

use anyhow::Result;
use pfsp_backend::{Backend, Scalar, Simd};
use pfsp_cuda::Cuda;
use pfsp_examples::speedup::{CELLS, Timing, benchmarks, table};

fn main() -> Result<()> {
    let cuda = Cuda::new()?;
    let (name, (major, minor)) = (cuda.device_name()?, cuda.compute_capability());
    println!("The device is {name}, of compute capability {major}.{minor}.");
    let take = |benchmark, cells| {
        let backends: [Box<dyn Backend>; 3] =
            [Box::new(Scalar), Box::new(Simd::new()), Box::new(Cuda::new()?)];
        Timing::take(benchmark, cells, backends.into())
    };
    // One iteration wakes a GPU from its idle clock, and is little enough for an interpreter.
    benchmarks().take(1).try_for_each(|benchmark| take(benchmark, 1.0).map(drop))?;
    if name.contains("stand-in") {
        println!("No speeds are given: the stand-in interprets the kernels on the processor.");
        return Ok(());
    }
    let timings: Result<Vec<_>> = benchmarks().map(|benchmark| take(benchmark, CELLS)).collect();
    println!(
        "All backends find the same fronts. These are their times, and their speeds over the scalar one:"
    );
    print!("\n{}", table(&timings?)?);
    Ok(())
}
