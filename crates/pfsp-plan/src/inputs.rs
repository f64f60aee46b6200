use std::sync::Arc;

use pfsp_compare::Fronts;
use pfsp_io::{FrontFile, InputFile, Reader, Source};
use pfsp_settings::{CalendarSettings, Settings};

use crate::error::Error;

/// What a plan is made from. An [`InputFile`], an instance or a [`Source`] is enough.
#[derive(Debug, Clone)]
pub struct Inputs<'a> {
    pub(crate) source: Source,
    setups: Option<InputFile>,
    results: &'a [FrontFile],
    earlier: Option<Arc<FrontFile>>,
}

impl<S: Into<Source>> From<S> for Inputs<'_> {
    fn from(source: S) -> Self {
        Self { source: source.into(), setups: None, results: &[], earlier: None }
    }
}

impl<'a> Inputs<'a> {
    /// The instance that one of these results holds, [to be used with them](Inputs::for_results).
    pub fn held_by(results: &'a [FrontFile]) -> Result<Self, Error> {
        // A result may lack due dates that its shop has, so one with them comes first.
        let held = results
            .iter()
            .filter_map(FrontFile::instance)
            .min_by_key(|held| held.due_dates().is_none());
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

    /// Plans again after this result, which was followed until the moment that the settings give.
    ///
    /// ```
    /// use pfsp_plan::{FrontFile, InputFile, Inputs, Output, Plan, Setting, Settings};
    ///
    /// let sheet = InputFile::new("plan.csv", "Job,Saw,Paint\nGate,5,7\nPost,2,9\nRail,8,4\n");
    /// let mut settings = Settings::default();
    /// let first = Plan::read(sheet.clone(), &settings)?.solve()?.output(Output::ResultJson)?;
    ///
    /// settings.set(Setting::At, "4")?;
    /// settings.set(Setting::Down, "Paint=4..14")?;
    /// let inputs = Inputs::from(sheet).replan(FrontFile::parse("first.json", &first)?);
    /// let again = Plan::read(inputs, &settings)?.solve()?;
    /// let painting = again.schedule()?.operations()[1];
    /// assert_eq!((painting.start, painting.end), (2, 21));
    /// # Ok::<(), pfsp_plan::Error>(())
    /// ```
    #[must_use]
    pub fn replan(self, result: FrontFile) -> Self {
        Self { earlier: Some(result.into()), ..self }
    }

    pub(crate) fn reader(&mut self, settings: &Settings) -> Result<Reader, Error> {
        let mut reader = Reader::from_settings(settings)?;
        if settings.front.objectives.is_none() && !self.results.is_empty() {
            reader = reader.objectives(Fronts::objectives_of(self.results)?);
        }
        if let Some(earlier) = self.earlier.take() {
            reader = reader.replan(earlier, None);
        }
        let has_own =
            matches!(&self.source, Source::Instance(instance) if instance.clock().is_some());
        let stored = self.results.first().and_then(|result| Some((result, result.calendar()?.0)));
        let mut given = settings.calendar.clone();
        given.timing.take_if(|timing| stored.is_some_and(|(_, own)| own.timing() == *timing));
        if let Some((result, calendar)) =
            stored.filter(|_| given == CalendarSettings::default() && !has_own)
        {
            reader = reader.calendar(calendar.clone()).unit_of(result);
        }
        if let Some(setups) = self.setups.take() {
            reader = reader.setups_content(setups);
        }
        Ok(reader)
    }
}
