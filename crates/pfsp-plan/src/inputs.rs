use pfsp_compare::Fronts;
use pfsp_io::{FrontFile, InputFile, Reader, Source};
use pfsp_settings::Settings;

use crate::error::Error;

/// What a plan is made from. An [`InputFile`], an instance or a [`Source`] is enough.
#[derive(Debug, Clone)]
pub struct Inputs<'a> {
    pub(crate) source: Source,
    setups: Option<InputFile>,
    results: &'a [FrontFile],
}

impl<S: Into<Source>> From<S> for Inputs<'_> {
    fn from(source: S) -> Self {
        Self { source: source.into(), setups: None, results: &[] }
    }
}

impl<'a> Inputs<'a> {
    /// The instance that one of these results holds, [to be used with them](Inputs::for_results).
    pub fn held_by(results: &'a [FrontFile]) -> Result<Self, Error> {
        // A result may lack due dates that its shop has, so one with them comes first.
        let held = results
            .iter()
            .filter_map(FrontFile::instance)
            .min_by_key(|it| it.due_dates().is_none());
        Ok(Self::from(held.ok_or(Error::NoInstance)?.clone()).for_results(results))
    }

    /// Takes a table's changeovers from this file, and not from a sheet beside the table.
    #[must_use]
    pub fn setups(self, file: InputFile) -> Self {
        Self { setups: Some(file), ..self }
    }

    /// Takes the objectives and the calendar of these results, unless the settings give others.
    #[must_use]
    pub fn for_results(self, results: &'a [FrontFile]) -> Self {
        Self { results, ..self }
    }

    pub(crate) fn reader(&mut self, settings: &Settings) -> Result<Reader, Error> {
        let pair =
            settings.front.objectives.map_or_else(|| Fronts::objectives_of(self.results), Ok)?;
        let mut reader = Reader::from_settings(settings)?.objectives(pair);
        let has_own = matches!(&self.source, Source::Instance(it) if it.clock().is_some());
        let stored = self.results.first().and_then(FrontFile::calendar);
        if let Some((calendar, unit)) =
            stored.filter(|_| settings.calendar.start.is_none() && !has_own)
        {
            reader = reader.calendar(calendar.clone()).unit(settings.reading.unit.unwrap_or(unit));
        }
        Ok(self.setups.take().into_iter().fold(reader, Reader::setups_content))
    }
}
