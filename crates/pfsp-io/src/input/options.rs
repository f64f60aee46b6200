use std::path::PathBuf;
use std::sync::Arc;

use pfsp_core::calendar::{Calendar, ClockUnit, DateOrder};
use pfsp_core::{Instance, ObjectivePair};
use pfsp_results::FrontFile;
use pfsp_settings::{
    DecimalMark, Error, LineSettings, PerMachine, ReadOrSkip, ReadSettings, Rows, Setting,
    Settings, Skip, phrase,
};

use crate::source::InputFile;

#[derive(Debug, Clone)]
pub(super) enum SetupsFile {
    Path(PathBuf),
    Content(Arc<InputFile>),
}

/// Reads instances. Each option settles one way in which a file can be ambiguous; most files need none.
///
/// A column is named by its heading, or by its number from 1. In a table with a row for each machine,
/// the same options name rows, by their labels.
#[derive(Debug, Clone, Default)]
pub struct Reader {
    pub(super) settings: Settings,
    /// If it is given whole, the settings' is not used.
    pub(super) calendar: Option<Calendar>,
    /// Whether due dates make tardiness an objective, where none are stated.
    pub(super) prefers_tardiness: bool,
    /// Whether the unit is only that of a result's ticks, and so yields to what a table says.
    pub(super) is_unit_inherited: bool,
    /// Whether the objectives are only those of the earlier result, which a file's own go before.
    pub(super) are_objectives_inherited: bool,
    /// The result after which to plan again.
    pub(super) earlier: Option<Arc<FrontFile>>,
    /// What a workbook says about the line, which may have stood there for days.
    pub(super) standing: LineSettings,
    pub(super) setups: Option<SetupsFile>,
    /// An instance by its place, whatever the names are.
    pub(super) picked: Option<usize>,
}

impl Reader {
    /// A reader with no options.
    pub fn new() -> Self {
        Self::default()
    }

    /// A reader with all that the settings say about files, the calendar, the line, the objectives and
    /// planning again. A workbook's sheets `Settings` and `Line` add what they leave open.
    pub fn from_settings(settings: &Settings) -> Result<Self, Error> {
        if settings.calendar.start.is_some() {
            settings.to_calendar()?;
        }
        Ok(Self { settings: settings.clone(), ..Self::default() })
    }

    /// Plans again after this result, which was followed until the moment `at`, or the settings' moment. The instance gets the
    /// result's calendar, objectives and rules, unless they are given anew, and a [past](pfsp_core::Past).
    #[must_use]
    pub fn replan(mut self, result: impl Into<Arc<FrontFile>>, at: Option<&str>) -> Self {
        self.settings.replanning.at = at.map(String::from).or(self.settings.replanning.at);
        Self { earlier: Some(result.into()), ..self }
    }

    fn with(mut self, change: impl FnOnce(&mut ReadSettings)) -> Self {
        change(&mut self.settings.reading);
        self
    }

    /// Gives the instance this pair of objectives. Without it, they are makespan and flow time,
    /// unless a workbook has a sheet of settings.
    #[must_use]
    pub fn objectives(mut self, pair: ObjectivePair) -> Self {
        self.settings.front.objectives = Some(pair);
        self
    }

    /// Chooses one of several instances or sheets, by name or by number from 1.
    #[must_use]
    pub fn pick(self, name_or_number: impl Into<String>) -> Self {
        self.with(|all| all.pick = Some(name_or_number.into()))
    }

    /// Says what the rows are.
    #[must_use]
    pub fn rows(self, rows: Rows) -> Self {
        self.with(|all| all.rows = Some(rows))
    }

    /// Says which decimal mark the file uses.
    #[must_use]
    pub fn decimal(self, mark: DecimalMark) -> Self {
        self.with(|all| all.decimal = Some(mark))
    }

    /// Names the text's encoding by its web label, such as `windows-1250`.
    #[must_use]
    pub fn encoding(self, label: impl Into<String>) -> Self {
        self.with(|all| all.encoding = Some(label.into()))
    }

    /// Says whether the first row of numbers is a header (names, or the size) and not times.
    #[must_use]
    pub fn header(self, present: bool) -> Self {
        self.with(|all| all.header = Some(present))
    }

    /// Says whether the first column of numbers holds ids and not times.
    #[must_use]
    pub fn ids(self, present: bool) -> Self {
        self.with(|all| all.ids = Some(present))
    }

    /// Says whether a last row or column that holds the sums of the others is a total.
    #[must_use]
    pub fn totals(self, present: bool) -> Self {
        self.with(|all| all.totals = Some(present))
    }

    /// Says whether an empty cell, or a mark such as `-`, `x` or `n/a`, is a time of 0.
    #[must_use]
    pub fn empty_as_zero(self, yes: bool) -> Self {
        self.with(|all| all.empty_as_zero = yes)
    }

    /// Says what shows that a job does not visit a machine. Can be repeated.
    #[must_use]
    pub fn skip(self, mark: Skip) -> Self {
        self.with(|all| all.skip.push(mark))
    }

    /// Leaves out a column, a row by its label, or a sheet by its name. Can be repeated.
    #[must_use]
    pub fn ignore(self, column: impl Into<String>) -> Self {
        self.with(|all| all.ignore.push(column.into()))
    }

    /// Takes a column or row as times, whatever it is called. Can be repeated.
    #[must_use]
    pub fn keep(self, column: impl Into<String>) -> Self {
        self.with(|all| all.keep.push(column.into()))
    }

    /// Names the machines' columns in the order of the line, so that no other is one: a heading, a
    /// list such as `Cut,Weld`, or a range such as `Cut..Paint`. Can be repeated. In a table with a
    /// row for each operation, it names the column of machines, or the machines in their order.
    #[must_use]
    pub fn machines(self, columns: impl Into<String>) -> Self {
        self.with(|all| all.machines.push(columns.into()))
    }

    /// Names the column of the jobs' names.
    #[must_use]
    pub fn names(self, column: impl Into<String>) -> Self {
        self.with(|all| all.names = Some(column.into()))
    }

    /// Names the column of due dates.
    #[must_use]
    pub fn due(self, column: impl Into<String>) -> Self {
        self.with(|all| all.due = Some(column.into()))
    }

    /// Names the column of release dates.
    #[must_use]
    pub fn release(self, column: impl Into<String>) -> Self {
        self.with(|all| all.release = Some(column.into()))
    }

    /// Names the column of the weights of the jobs' tardiness.
    #[must_use]
    pub fn weight(self, column: impl Into<String>) -> Self {
        self.with(|all| all.weight = Some(column.into()))
    }

    /// Names the column of priorities: high, medium and low, or numbers from 1 as the most urgent.
    #[must_use]
    pub fn priority(self, column: impl Into<String>) -> Self {
        self.with(|all| all.priority = Some(column.into()))
    }

    /// Names the column of the families, between which there are changeovers.
    #[must_use]
    pub fn family(self, column: impl Into<String>) -> Self {
        self.with(|all| all.family = Some(column.into()))
    }

    /// Names a column of quantities. Times are then for each piece, but set-ups are not.
    #[must_use]
    pub fn quantity(self, column: impl Into<String>) -> Self {
        self.with(|all| all.quantity = Some(column.into()))
    }

    /// Takes a table's changeovers from this file, and not from a sheet beside the table.
    #[must_use]
    pub fn setups(self, file: impl Into<PathBuf>) -> Self {
        Self { setups: Some(SetupsFile::Path(file.into())), ..self }
    }

    /// The same for a file's content.
    #[must_use]
    pub fn setups_content(self, file: InputFile) -> Self {
        Self { setups: Some(SetupsFile::Content(file.into())), ..self }
    }

    /// Says whether a workbook's hidden and filtered rows and columns are read.
    #[must_use]
    pub fn hidden(self, are_read: bool) -> Self {
        self.with(|all| {
            all.hidden = Some(if are_read { ReadOrSkip::Read } else { ReadOrSkip::Skip })
        })
    }

    /// Says what a time of 1 stands for, where the file does not.
    #[must_use]
    pub fn unit(self, unit: ClockUnit) -> Self {
        self.with(|all| all.unit = Some(unit))
    }

    /// Takes the unit from this result, unless one is given.
    #[doc(hidden)]
    #[must_use]
    pub fn unit_of(mut self, result: &FrontFile) -> Self {
        let (shop, unit) = (result.instance(), &mut self.settings.reading.unit);
        *unit = unit.or(shop.and_then(Instance::plain_unit));
        let has_numbers = shop.is_some_and(|shop| shop.unit().clock_unit().is_none());
        self.is_unit_inherited |= unit.is_none() && !has_numbers;
        *unit = unit.or(shop.and_then(Instance::clock_unit)).or(result.calendar().map(|own| own.1));
        self
    }

    /// Says whether the day or the month comes first in dates.
    #[must_use]
    pub fn dates(self, order: DateOrder) -> Self {
        self.with(|all| all.dates = Some(order))
    }

    /// Gives the instance this calendar, in which its dates become working time.
    #[must_use]
    pub fn calendar(self, calendar: Calendar) -> Self {
        Self { calendar: Some(calendar), ..self }
    }

    /// Says when a machine comes free: a time such as `90`, `1:30` or `1h 30m`, or with a calendar a
    /// date, or a time of the first day that is not before the start. Can be repeated.
    #[must_use]
    pub fn ready(mut self, machine: impl Into<String>, time: impl Into<String>) -> Self {
        self.settings.line.ready.push((machine.into(), time.into()));
        self
    }

    /// Gives a machine several stations, as in `Weld=2`. Here and in the next four, a value without
    /// a machine holds for all others, and the call can be repeated.
    #[must_use]
    pub fn stations(mut self, stations: impl Into<PerMachine>) -> Self {
        self.settings.line.stations.push(stations.into());
        self
    }

    /// Gives a machine a lag, as in `Paint=45`, or names the column that has it: `Paint=Drying`.
    #[must_use]
    pub fn lag(mut self, lag: impl Into<PerMachine>) -> Self {
        self.settings.line.lag.push(lag.into());
        self
    }

    /// Limits the places in front of a machine, as in `Paint=2`, or lifts that with `Paint=unlimited`.
    #[must_use]
    pub fn buffers(mut self, places: impl Into<PerMachine>) -> Self {
        self.settings.line.buffers.push(places.into());
        self
    }

    /// The same for how long a job may wait there, as in `Paint=30`.
    #[must_use]
    pub fn max_wait(mut self, wait: impl Into<PerMachine>) -> Self {
        self.settings.line.max_wait.push(wait.into());
        self
    }

    /// Adds downtime, as in `Saw=60..90`, or with a calendar `Saw=2027-01-11 10:00..12:00`.
    #[must_use]
    pub fn down(mut self, window: impl Into<PerMachine>) -> Self {
        self.settings.line.down.push(window.into());
        self
    }

    /// Lets a machine's work wait until it fits between downtime and closed hours. It takes `all` too.
    #[must_use]
    pub fn unbroken(mut self, machine: impl Into<String>) -> Self {
        self.settings.line.unbroken.push(machine.into());
        self
    }

    /// Makes every [warning](crate::Reading::warnings) an error.
    #[must_use]
    pub fn strict(self, yes: bool) -> Self {
        self.with(|all| all.strict = yes)
    }

    /// For files that are not tables, where these options would otherwise be passed over. Those that are
    /// `known` mean something there too.
    pub(super) fn refuse_columns(
        &self,
        kind_of_file: &str,
        known: &[Setting],
    ) -> Result<(), Error> {
        let said = &self.settings.reading;
        let options = [
            (Setting::Machines, !said.machines.is_empty()),
            (Setting::Names, said.names.is_some()),
            (Setting::Due, said.due.is_some()),
            (Setting::Release, said.release.is_some()),
            (Setting::Weight, said.weight.is_some()),
            (Setting::Priority, said.priority.is_some()),
            (Setting::Family, said.family.is_some()),
            (Setting::Quantity, said.quantity.is_some()),
            (Setting::Role, !said.role.is_empty()),
            (Setting::SetupsOn, !said.setups_on.is_empty()),
            (Setting::Setups, self.setups.is_some()),
        ];
        let refused =
            options.into_iter().find(|(setting, is_given)| *is_given && !known.contains(setting));
        refused.map_or(Ok(()), |(setting, _)| {
            Err(Error::invalid(phrase![setting, " is for tables, and this is ", kind_of_file, "."]))
        })
    }
}
