//! Instance files. The content decides the reader: a workbook, JSON, data with keys, a benchmark
//! file with an "n m" line, or a table. [`finish`] then adds what the settings say about any of them.

mod benchmark;
mod content;
mod finish;
mod json;
mod keyed;
mod line;
mod numbers;
mod options;
mod pick;
mod read;
mod reading;
mod times;
mod workbook;

pub use numbers::Numbers;
pub use options::Reader;
pub use reading::{Preview, Reading};
