//! `pfsp gpu-report`: first whether the GPU is right, and only then how fast it is.

mod timing;

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use pfsp_core::ndarray::Array2;
use pfsp_core::{Instance, taillard};
use pfsp_solver::backend::{Backend, Simd, conformance};

use crate::console::{Format, note, print};
use timing::{Bench, Row};

const SIZES: [(usize, usize); 6] = [(20, 20), (50, 20), (100, 20), (200, 20), (500, 20), (800, 60)];
/// The run behind each figure lasts at least this long.
const LEAST_RUN: Duration = Duration::from_secs(2);
/// Those of each start, after its construction, when fronts are compared.
const COMPARED_ITERATIONS: u64 = 3;

struct Device {
    backend: Arc<dyn Backend>,
    description: String,
    /// Small shops that reach each of its kernels.
    edge_shops: Vec<Instance>,
}

pub(crate) fn run(format: Format) -> Result<()> {
    ensure!(format == Format::Table, "gpu-report prints only Markdown. Leave out --format.");
    let Device { backend, description, edge_shops } = open_gpu()?;
    print(&format!("The device is {description}.\n"))?;
    note("running the conformance suite");
    let conformance = edge_shops
        .iter()
        .try_for_each(|shop| conformance::check_instance(&*backend, shop, 0))
        .and_then(|()| conformance::report(&*backend))
        .context("the GPU fails the conformance suite, so nothing is timed")?;
    print(&format!("{conformance}\n"))?;

    let (bench, shops) = (Bench::new(LEAST_RUN), shops()?);
    if description.contains("stand-in") {
        compare_fronts(&bench, &backend, &shops[..1])?;
        return print(
            "No speeds are given: the stand-in interprets the kernels on the processor.\n",
        );
    }
    compare_fronts(&bench, &backend, &shops)?;
    print(&speeds(&bench, &backend, &shops, &shop(100, 20)?)?)
}

#[cfg(feature = "cuda")]
fn open_gpu() -> Result<Device> {
    let cuda = pfsp_cuda::Cuda::new()?;
    let (name, (major, minor)) = (cuda.device_name()?, cuda.compute_capability());
    let description = format!("{name}, of compute capability {major}.{minor}");
    Ok(Device {
        backend: Arc::new(cuda),
        description,
        edge_shops: pfsp_cuda::internal::edge_shops()?,
    })
}

#[cfg(not(feature = "cuda"))]
fn open_gpu() -> Result<Device> {
    anyhow::bail!("this pfsp was built without the GPU backend. Build it with `--features cuda`.")
}

fn shop(jobs: usize, machines: usize) -> Result<Instance> {
    Ok(taillard::generate(jobs, machines, 1)?.with_name(format!("{jobs}x{machines}")))
}

fn shops() -> Result<Vec<Instance>> {
    let (jobs, machines) = (100, 20);
    let with_rules = shop(jobs, machines)?
        .with_stations((0..machines).map(|machine| 1 + machine % 2))?
        .with_buffers((0..machines).map(|_| Some(2)))?
        .with_lags(Array2::from_elem((jobs, machines), 10))?
        .with_name(format!("{jobs}x{machines} with stations, buffers and lags"));
    SIZES.into_iter().map(|(jobs, machines)| shop(jobs, machines)).chain([Ok(with_rules)]).collect()
}

fn compare_fronts(bench: &Bench, gpu: &Arc<dyn Backend>, shops: &[Instance]) -> Result<()> {
    let simd: Arc<dyn Backend> = Arc::new(Simd::new());
    for shop in shops {
        note(format_args!("comparing tabu's fronts on {}", shop.name()));
        let search = |backend| bench.tabu(backend, shop, &[], COMPARED_ITERATIONS);
        ensure!(
            search(gpu)?.front() == search(&simd)?.front(),
            "on {}, tabu finds another front on the GPU than on the processor, so nothing is timed",
            shop.name()
        );
    }
    let names: Vec<&str> = shops.iter().map(Instance::name).collect();
    print(&format!("Tabu finds the same fronts as with SIMD on {}.\n", names.join("; ")))
}

/// A Markdown table, and its method.
fn speeds(
    bench: &Bench,
    gpu: &Arc<dyn Backend>,
    shops: &[Instance],
    for_orders: &Instance,
) -> Result<String> {
    let Bench { threads, starts, .. } = bench;
    let mut table = format!(
        "\n| Work | Scalar, 1 thread | SIMD, {threads} threads | GPU | GPU over scalar | GPU over SIMD |\n\
         |---|--:|--:|--:|--:|--:|\n"
    );
    for shop in shops {
        note(format_args!("timing {}", shop.name()));
        table += &line(&format!("An iteration on {}", shop.name()), &bench.iteration(gpu, shop)?);
    }
    note("timing a population");
    table += &line(&format!("An order on {}", for_orders.name()), &bench.order(gpu, for_orders)?);
    Ok(format!(
        "{table}\nEach time is that of a whole run, divided by its iterations or orders. Tabu has {starts} starts, \
         which begin on a front of the default strategy. Scalar code is timed on some of an iteration's moves, \
         which all cost the same. Each thread evaluates a population of {} orders.\n",
        timing::ORDERS
    ))
}

fn line(work: &str, &Row { scalar, simd, gpu }: &Row) -> String {
    let times = [scalar, simd, gpu].map(time).join(" | ");
    format!("| {work} | {times} | {:.1} | {:.2} |\n", scalar / gpu, simd / gpu)
}

fn time(seconds: f64) -> String {
    let units = [("s", 1.0), ("ms", 1e3), ("µs", 1e6)];
    let fits = units.into_iter().find(|(_, in_a_second)| seconds * in_a_second >= 1.0);
    let (unit, in_a_second) = fits.unwrap_or(("ns", 1e9));
    format!("{:.2} {unit}", seconds * in_a_second)
}

#[cfg(test)]
mod tests {
    use pfsp_solver::backend::{BackendError, Evaluator, Scalar, Supported, open};

    use super::*;

    /// Evaluates another instance than the one that it is given.
    struct Astray(&'static Instance);

    impl Backend for Astray {
        fn name(&self) -> &str {
            "astray"
        }

        fn evaluator<'a>(&self, _: Supported<'a>) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
            open(&Scalar, self.0)
        }
    }

    #[test]
    fn another_front_is_an_error() {
        let (bench, shops) = (Bench::new(Duration::ZERO), [shop(12, 5).unwrap()]);
        compare_fronts(&bench, &(Arc::new(Scalar) as _), &shops).unwrap();
        let other = Box::leak(Box::new(taillard::generate(12, 5, 2).unwrap()));
        let error = compare_fronts(&bench, &(Arc::new(Astray(other)) as _), &shops).unwrap_err();
        assert!(error.to_string().starts_with("on 12x5, tabu finds another front"), "{error}");
    }

    #[test]
    fn the_table_has_a_row_for_each_shop_and_one_for_a_population() {
        let (bench, shops) = (Bench::new(Duration::from_millis(5)), [shop(12, 5).unwrap()]);
        let text = speeds(&bench, &(Arc::new(Scalar) as _), &shops, &shop(6, 3).unwrap()).unwrap();
        let work: Vec<&str> = text.lines().filter_map(|row| row.split('|').nth(1)).collect();
        assert_eq!(work, [" Work ", "---", " An iteration on 12x5 ", " An order on 6x3 "]);
    }

    #[test]
    fn a_row_gives_the_gpus_speed_over_the_others() {
        let row = Row { scalar: 3.0, simd: 0.001, gpu: 0.000_4 };
        assert_eq!(line("20x5", &row), "| 20x5 | 3.00 s | 1.00 ms | 400.00 µs | 7500.0 | 2.50 |\n");
    }
}
