//! The paper's speed-up test: the same tabu search on each backend, on one thread.
//!
//! Usage: `paper_speedup [--quick]`

use anyhow::Result;
use pfsp_examples::speedup::{CELLS, Timing, benchmarks, table};
use pfsp_examples::{available_backends, work_share};

fn main() -> Result<()> {
    let take = |benchmark| Timing::take(benchmark, CELLS * work_share(), available_backends());
    print!("{}", table(&benchmarks().map(take).collect::<Result<Vec<_>>>()?)?);
    Ok(())
}
