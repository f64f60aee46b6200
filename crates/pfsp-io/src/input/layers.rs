//! Where a reader's settings come from: first its own, then a workbook's sheets, then an earlier result.

use pfsp_results::internal::instance as json;
use pfsp_settings::{Doubt, DoubtKind, Error, Setting, Settings, phrase};
use pfsp_text::internal::{Account, source};

use super::options::Reader;
use super::times::Times;
use super::{replan, workbook};
use crate::source::InputFile;

/// Reads a file of settings in JSON, or a workbook's sheets `Settings` and `Line`, with any doubts about those.
pub fn read_settings(
    InputFile { name, bytes }: &InputFile,
) -> Result<(Settings, Vec<Doubt>), Error> {
    let mut account = Account::default();
    let mut read = || match workbook::settings(bytes, &[], &mut account)? {
        Some(settings) => Ok(settings),
        None if workbook::is_workbook(bytes)? => {
            Err(Error::invalid("it has no sheet of settings, as the template has."))
        }
        None => {
            let text = source::decode(bytes, None, &mut Vec::new())?;
            json::parse(json::find(&text).unwrap_or(&text))
        }
    };
    Ok((read().map_err(|error| error.in_file(name))?, account.warnings))
}

impl Reader {
    /// The reader with all that holds for a file with these bytes, and with its calendar.
    pub(super) fn settled(&self, bytes: &[u8], account: &mut Account) -> Result<Self, Error> {
        let (mut reader, unset) = (self.clone(), &self.settings.reading.unset);
        let mut given = Vec::new();
        if let Some(own) = workbook::settings(bytes, &self.settings.reading.ignore, account)? {
            given.push(own.clone());
            let own = own.unsetting(unset);
            (reader.settings, reader.prefers_tardiness) = (self.settings.or(&own), true);
            reader.standing = own.line;
        }
        if let Some(file) = &self.earlier {
            let inherited = replan::settings_of(file, &reader.settings)?;
            let kept = inherited.unsetting(unset);
            reader = reader.unit_of(file);
            reader.are_objectives_inherited = reader.settings.front.objectives.is_none();
            reader.settings = reader.settings.or(&kept);
            keep_start(&mut reader.settings, &inherited, account)?;
            given.push(inherited);
        }
        let is_idle = |text: &&[String]| given.iter().all(|layer| layer.unsetting(text) == *layer);
        for text in unset.chunks(1).filter(is_idle).flatten() {
            let problem = phrase![Setting::Unset.to(text), " names nothing that the files say."];
            account.warn(Doubt::new(DoubtKind::LeftOut, problem));
        }
        if reader.calendar.is_none() {
            reader.calendar = reader.settings.to_calendar()?;
        }
        reader.keep_earlier_hours();
        Ok(reader)
    }

    /// Hours that are given anew hold from the moment on. One that cannot be read is refused later.
    fn keep_earlier_hours(&mut self) -> Option<()> {
        let (before, _) = self.earlier.as_ref()?.calendar()?;
        let today = self.calendar.take_if(|today| today != before)?;
        let at = self.settings.replanning.at.as_deref();
        let moment = at.and_then(|text| Times::date_in(before, &self.settings, text.trim()));
        if !today.has_hours_of(before) {
            moment.inspect(|moment| self.settings.replanning.at = Some(moment.to_string()));
        }
        self.calendar = Some(match moment {
            Some(moment) => today.after(before.clone(), moment),
            None => today,
        });
        Some(())
    }
}

/// The past needs the earlier start. A later one can only mean the moment from which to plan.
fn keep_start(
    settings: &mut Settings,
    inherited: &Settings,
    account: &mut Account,
) -> Result<(), Error> {
    let Some((given, earlier)) = settings.to_calendar()?.zip(inherited.to_calendar()?) else {
        return Ok(());
    };
    settings.calendar.start.clone_from(&inherited.calendar.start);
    if given.seconds_to(earlier.start()) != 0 && earlier.seconds_to(given.start()) != 0 {
        settings.replanning.at.get_or_insert(given.start().to_string());
        let problem = phrase![
            format!(
                "a plan that is made again keeps its start, {}, and any due or release date that is a length of time counts from then. ",
                earlier.start()
            ),
            Setting::At,
            " says from when to plan."
        ];
        account.warn(
            Doubt::new(DoubtKind::Dates, problem)
                .offer("confirm it", Setting::Start.to(earlier.start().to_string())),
        );
    }
    Ok(())
}
