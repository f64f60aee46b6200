//! From bytes to a reading.

use std::io::Read;
use std::path::Path;

use pfsp_core::Instance;
use pfsp_results::internal::instance::find as find_json;
use pfsp_settings::{Doubt, Error, Place, ReadSettings};
use pfsp_table::internal::{self as table, ChangeoverSheet, Context};
use pfsp_text::internal::delimited::{self, Delimiter};
use pfsp_text::internal::names::same_name;
use pfsp_text::internal::source::{self, MAX_INPUT_BYTES};
use pfsp_text::internal::{Account, Draft};

use super::content::{Content, JobTable};
use super::finish::finish;
use super::options::{Reader, SetupsFile};
use super::pick::pick;
use super::reading::{Preview, Reading};
use super::{benchmark, json, keyed, workbook};
use crate::source::{InputFile, Source};

/// Whether a file is laid out as changeovers are, and has no plan beside those.
pub fn holds_only_changeovers(file: &InputFile) -> bool {
    let is_of_changeovers =
        |sheet: &ChangeoverSheet| table::holds_changeovers(&sheet.grid, &file.name);
    match workbook::is_workbook(&file.bytes) {
        Ok(true) => workbook::has_only_changeovers(&file.bytes),
        _ => Reader::new().changeovers(file).is_ok_and(|all| all.iter().all(is_of_changeovers)),
    }
}

impl Reader {
    /// Reads a file.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Reading, Error> {
        let InputFile { name, bytes } = InputFile::open(path)?;
        self.parse(&name, &bytes)
    }

    /// Reads every instance of a file, or only the one that [`Reader::pick`] names. The sheets of a
    /// workbook are not instances.
    pub fn read_all(&self, path: impl AsRef<Path>) -> Result<Vec<Reading>, Error> {
        let InputFile { name, bytes } = InputFile::open(path)?;
        self.parse_all(&name, &bytes)
    }

    /// The same for a file's content.
    pub fn parse_all(&self, name: &str, bytes: &[u8]) -> Result<Vec<Reading>, Error> {
        let mut account = Account::default();
        let reader = self.settled(bytes, &mut account).map_err(|error| error.in_file(name))?;
        let content = reader.recognise(bytes, &mut account);
        if reader.settings.reading.pick.is_some() || account.instances <= 1 {
            return Ok(vec![reader.complete(name, content, &mut account)?]);
        }
        (0..account.instances)
            .map(|index| Self { picked: Some(index), ..self.clone() }.parse(name, bytes))
            .collect()
    }

    /// Reads a stream to its end. `name` is for messages, and names the instance.
    pub fn read(&self, name: &str, stream: impl Read) -> Result<Reading, Error> {
        self.parse(name, &InputFile::read(name, stream)?.bytes)
    }

    /// Reads a file's content. `name` is for messages, and names the instance.
    pub fn parse(&self, name: &str, bytes: &[u8]) -> Result<Reading, Error> {
        let mut account = Account::default();
        let reader = self.settled(bytes, &mut account).map_err(|error| error.in_file(name))?;
        reader.complete(name, reader.recognise(bytes, &mut account), &mut account)
    }

    /// Reads a file's content as [`Reader::parse`] does. Whether or not that succeeds, it also gives
    /// the table with each row's and column's role, and every doubt that was met.
    pub fn preview(&self, name: &str, bytes: &[u8]) -> Preview {
        let mut account = Account::default();
        let settled = self.settled(bytes, &mut account);
        let reader = settled.as_ref().unwrap_or(self);
        let content = reader.recognise(bytes, &mut account);
        let table = match &content {
            Ok(Content::Table(own)) => {
                let settings = reader.settings_for(own);
                Some(table::roles(own.grid.clone(), reader.context(own, &settings)))
            }
            _ => None,
        };
        let content = settled.as_ref().map_err(Error::clone).and(content);
        let reading = reader.complete(name, content, &mut account);
        let questions = reading.as_ref().err().into_iter().chain(&account.questions);
        let mut doubts = Vec::new();
        for doubt in questions.flat_map(Error::doubts).chain(&account.warnings) {
            let doubt = doubt.clone().about(Place::of_file(name));
            if !doubts.iter().any(|own: &Doubt| own.problem == doubt.problem) {
                doubts.push(doubt);
            }
        }
        Preview { table, doubts, reading }
    }

    /// Reads a file's content, or [applies](Reader::apply) the options to an instance.
    pub fn read_source(&self, source: Source) -> Result<Reading, Error> {
        match source {
            Source::File(file) => self.parse(&file.name, &file.bytes),
            Source::Instance(instance) => self.apply(*instance),
        }
    }

    /// Applies the options that suit an instance from any source, such as a built-in benchmark: the
    /// objectives, the calendar and all that is said about the line.
    pub fn apply(&self, instance: Instance) -> Result<Reading, Error> {
        let (name, draft) = (instance.name().to_owned(), Draft::of(&instance));
        drop(instance);
        let mut account = Account::default();
        self.settled(&[], &mut account)
            .and_then(|reader| finish(&name, draft, &reader, &mut account))
            .map_err(|error| error.in_file(&name))
    }

    fn recognise(&self, bytes: &[u8], account: &mut Account) -> Result<Content, Error> {
        let mut content = self.recognise_plan(bytes, account)?;
        if let (Content::Table(table), Some(file)) = (&mut content, &self.setups) {
            table.changeovers = match file {
                SetupsFile::Content(file) => self.changeovers(file)?,
                SetupsFile::Path(path) => self.changeovers(&InputFile::open(path)?)?,
            };
        }
        Ok(content)
    }

    fn recognise_plan(&self, bytes: &[u8], account: &mut Account) -> Result<Content, Error> {
        source::check_length(bytes.len() as u64, MAX_INPUT_BYTES)?;
        if workbook::is_workbook(bytes)? {
            return workbook::read(bytes, self, account).map(Content::Table);
        }
        let text =
            source::decode(bytes, self.settings.reading.encoding.as_deref(), &mut account.layout)?;
        refuse_markup(&text)?;
        if let Some(json) = find_json(&text) {
            return json::read(json, self, account);
        }
        let text = source::tidy(text);
        if let Some(json) = keyed::to_json(&text)? {
            return json::read(&json, self, account);
        }
        let delimiter = Delimiter::detect(&text);
        if let Some(draft) = benchmark::read(&text, delimiter, self, account)? {
            return Ok(Content::Draft(draft.into()));
        }
        pick(&[None], self, "instance")?;
        let grid = delimited::split_table(&text, delimiter, table::may_list_operations)?;
        Ok(Content::Table(JobTable::new(grid)))
    }

    fn changeovers(
        &self,
        InputFile { name, bytes }: &InputFile,
    ) -> Result<Vec<ChangeoverSheet>, Error> {
        let read = || {
            source::check_length(bytes.len() as u64, MAX_INPUT_BYTES)?;
            if workbook::is_workbook(bytes)? {
                return workbook::changeover_sheets(bytes);
            }
            let text =
                source::decode(bytes, self.settings.reading.encoding.as_deref(), &mut Vec::new())?;
            let text = source::tidy(text);
            let grid = delimited::split_table(&text, Delimiter::detect(&text), |_| true)?;
            Ok(vec![ChangeoverSheet { place: Place::default(), name: String::new(), grid }])
        };
        let in_file = |sheet: ChangeoverSheet| ChangeoverSheet {
            place: sheet.place.within(Place::of_file(name)),
            ..sheet
        };
        Ok(read().map_err(|error| error.in_file(name))?.into_iter().map(in_file).collect())
    }

    /// A name that leaves out a sheet does not leave out a column too.
    fn settings_for(&self, table: &JobTable) -> ReadSettings {
        let mut settings = self.settings.reading.clone();
        settings.ignore.retain(|name| !table.others.iter().any(|sheet| same_name(name, sheet)));
        settings
    }

    fn context<'a>(&'a self, table: &'a JobTable, settings: &'a ReadSettings) -> Context<'a> {
        Context {
            settings,
            lags: &self.settings.line.lag,
            stations: &self.settings.line.stations,
            calendar: self.calendar.as_ref(),
            changeovers: &table.changeovers,
            earlier_families: self
                .earlier
                .as_ref()
                .and_then(|earlier| earlier.instance()?.setups().family_names())
                .unwrap_or_default(),
            earlier_machines: (self.earlier.as_ref())
                .and_then(|result| result.instance()?.machine_names())
                .unwrap_or_default(),
        }
    }

    fn complete(
        &self,
        name: &str,
        content: Result<Content, Error>,
        account: &mut Account,
    ) -> Result<Reading, Error> {
        let read = || {
            let mut draft = match content? {
                Content::Draft(draft) => *draft,
                Content::Table(own) => {
                    account.is_table = true;
                    let (settings, first) = (self.settings_for(&own), account.warnings.len());
                    let draft = table::read(&own.grid, self.context(&own, &settings), account);
                    let here = |error: Error| error.at(own.place.clone());
                    account.place_warnings(first, &own.place);
                    account.questions =
                        std::mem::take(&mut account.questions).into_iter().map(here).collect();
                    let mut draft = draft.map_err(here)?;
                    workbook::doubt_other_sheets(&own, &draft, account);
                    draft.name = own.name;
                    draft
                }
            };
            if draft.name.is_empty() || draft.name.starts_with('#') {
                let stem = Path::new(name).file_stem().unwrap_or_default();
                draft.name.insert_str(0, &stem.to_string_lossy());
            }
            finish(name, draft, self, account)
        };
        read().map_err(|error| as_lock_file(name).unwrap_or(error).in_file(name))
    }
}

/// Some programs export a web page, and call it a workbook.
fn refuse_markup(text: &str) -> Result<(), Error> {
    let beginning = text.trim_start().chars().take(20).collect::<String>().to_lowercase();
    let problem = "this is a web page or other markup, and no sheet. If it shows a table of orders, open it in a spreadsheet program, and save it as xlsx or CSV.";
    match ["<!doctype", "<html", "<table", "<?xml"].iter().any(|tag| beginning.starts_with(tag)) {
        true => Err(Error::invalid(problem)),
        false => Ok(()),
    }
}

fn as_lock_file(name: &str) -> Option<Error> {
    let own = Path::new(name).file_name()?.to_str()?;
    let workbook = own.strip_prefix("~$").or(own.strip_prefix(".~lock."))?.trim_end_matches('#');
    Some(Error::invalid(format!(
        "this is the lock file that a spreadsheet program keeps while {workbook} is open. Give that workbook itself."
    )))
}
