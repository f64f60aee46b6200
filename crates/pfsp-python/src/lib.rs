//! The native part of the Python package. It deals in ticks and plain arrays; `python/pfsp` turns
//! those into what Python users expect, and `_native.pyi` there has these signatures.
#![cfg(feature = "python")]
#![forbid(unsafe_code)]

mod calendar;
mod compare;
mod error;
mod front;
mod gpu;
mod keywords;
mod numbers;
mod orders;
mod population;
mod read;
mod search;
mod shop;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pfsp_io::{OutputFile, template_xlsx};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::calendar::Calendar;
    #[pymodule_export]
    use crate::compare::{Fronts, holm, rank_sum, study, wilcoxon};
    use crate::error::plan_error;
    #[pymodule_export]
    use crate::front::{Front, load};
    #[pymodule_export]
    use crate::numbers::{from_numbers, parts};
    #[pymodule_export]
    use crate::read::read;
    #[pymodule_export]
    use crate::search::{Search, carry_over};
    #[pymodule_export]
    use crate::shop::Shop;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `pfsp` command, and returns its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| pfsp_cli::run(arguments))
    }

    /// Replaces a file atomically.
    #[pyfunction]
    fn write_file(path: PathBuf, content: &[u8]) -> PyResult<()> {
        OutputFile::prepare(path, &[]).and_then(|file| file.write(content)).map_err(plan_error)
    }

    #[pyfunction]
    fn template() -> PyResult<Vec<u8>> {
        template_xlsx().map_err(plan_error)
    }
}
