//! Instance files. The content decides the reader: a workbook, JSON, data with keys, a benchmark
//! file with an "n m" line, or a table. [`finish`] then adds what options say about any of them.

mod account;
mod benchmark;
mod delimited;
mod extras;
mod finish;
mod grid;
pub(crate) mod json;
mod keyed;
mod matrix;
mod numbers;
mod options;
mod pick;
mod reading;
mod rounding;
mod table;
mod ticks;
mod units;
mod workbook;

use std::io::Read;
use std::path::Path;

use pfsp_core::Instance;

use crate::Error;
use crate::source::{self, MAX_INPUT_BYTES};
pub(crate) use account::{Account, listed};
pub(crate) use delimited::{Delimiter, for_each_row};
pub use numbers::Numbers;
pub use options::{DecimalMark, Reader, Rows};
use pick::pick;
pub use reading::Reading;
pub(crate) use rounding::float_amount;
pub(crate) use table::heading_name;

impl Reader {
    /// Reads a file.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Reading, Error> {
        let name = path.as_ref().display().to_string();
        let bytes =
            source::read_file(path.as_ref(), MAX_INPUT_BYTES).map_err(|error| error.at(&name))?;
        self.parse(&name, &bytes)
    }

    /// Reads every instance of a file, or only the one that [`Reader::pick`] names. The sheets of a
    /// workbook are not instances.
    pub fn read_all(&self, path: impl AsRef<Path>) -> Result<Vec<Reading>, Error> {
        let name = path.as_ref().display().to_string();
        let bytes =
            source::read_file(path.as_ref(), MAX_INPUT_BYTES).map_err(|error| error.at(&name))?;
        let mut account = Account::default();
        let recognised = self.recognise(&bytes, &mut account);
        if self.pick.is_some() || account.instances <= 1 {
            return Ok(vec![self.reading(&name, recognised, account)?]);
        }
        (0..account.instances)
            .map(|index| Self { picked: Some(index), ..self.clone() }.parse(&name, &bytes))
            .collect()
    }

    /// Reads a stream to its end. `name` is for messages, and names the instance.
    pub fn read(&self, name: &str, stream: impl Read) -> Result<Reading, Error> {
        self.parse(
            name,
            &source::read_stream(stream, MAX_INPUT_BYTES).map_err(|error| error.at(name))?,
        )
    }

    /// Reads a file's content. `name` is for messages, and names the instance.
    pub fn parse(&self, name: &str, bytes: &[u8]) -> Result<Reading, Error> {
        let mut account = Account::default();
        let recognised = self.recognise(bytes, &mut account);
        self.reading(name, recognised, account)
    }

    fn reading(
        &self,
        name: &str,
        recognised: Result<Instance, Error>,
        account: Account,
    ) -> Result<Reading, Error> {
        let mut instance = recognised.map_err(|error| error.at(name))?;
        if instance.name().is_empty() || instance.name().starts_with('#') {
            let stem = Path::new(name).file_stem().unwrap_or_default().to_string_lossy();
            let name = format!("{stem}{}", instance.name());
            instance = instance.with_name(name);
        }
        finish::finish(instance, self, account).map_err(|error| error.at(name))
    }

    /// Applies the options that suit an instance from any source, such as a built-in benchmark: the
    /// objectives, the calendar and the machines' ready times.
    pub fn apply(&self, instance: Instance) -> Result<Reading, Error> {
        let name = instance.name().to_owned();
        finish::finish(instance, self, Account::default()).map_err(|error| error.at(name))
    }

    fn recognise(&self, bytes: &[u8], account: &mut Account) -> Result<Instance, Error> {
        source::check_length(bytes.len() as u64, MAX_INPUT_BYTES)?;
        if workbook::is_workbook(bytes)? {
            return workbook::read(bytes, self, account);
        }
        let text = source::decode(bytes, self.encoding.as_deref(), &mut account.layout)?;
        if let Some(json) = json::find(&text) {
            return json::read(json, self, account);
        }
        let text = source::tidy(text);
        if let Some(json) = keyed::to_json(&text)? {
            return json::read(&json, self, account);
        }
        let delimiter = Delimiter::detect(&text);
        if let Some(instance) = benchmark::read(&text, delimiter, self, account)? {
            return Ok(instance);
        }
        pick(&[None], self, "instance")?;
        let grid = delimited::split_table(&text, delimiter, table::may_list_operations)?;
        table::read(&grid, Vec::new(), self, account)
    }
}
