//! From an INSTANCE argument to an instance.

use std::path::Path;

use anyhow::{Result, bail};
use pfsp_compare::Fronts;
use pfsp_core::calendar::{ClockUnit, DateOrder};
use pfsp_core::taillard::Benchmark;
use pfsp_core::{Instance, ObjectivePair};
use pfsp_io::{FrontFile, Reader, Reading};

use crate::calendar::CalendarArgs;
use crate::console;
use crate::file_args::{FileArgs, one_of};

#[derive(clap::Args)]
pub(crate) struct ObjectiveArgs {
    /// The front's two objectives: makespan or flowtime, and then flowtime, tardiness or
    /// weighted-tardiness [default: makespan,flowtime, or those of the result files]
    #[arg(long, value_name = "A,B")]
    objectives: Option<ObjectivePair>,
}

impl ObjectiveArgs {
    /// The pair that was asked for, or else the default.
    pub(crate) fn pair(&self) -> ObjectivePair {
        self.objectives.unwrap_or_default()
    }

    pub(crate) fn given(&self) -> Option<ObjectivePair> {
        self.objectives
    }

    /// The pair that was asked for, or else the one that all `files` have.
    pub(crate) fn pair_for(&self, files: &[FrontFile]) -> Result<ObjectivePair> {
        Ok(self.objectives.map_or_else(|| Fronts::objectives_of(files), Ok)?)
    }
}

#[derive(clap::Args)]
pub(crate) struct ReadArgs {
    #[command(flatten)]
    calendar: CalendarArgs,
    /// What a time of 1 is where the file does not say: seconds, minutes or hours
    #[arg(long)]
    unit: Option<ClockUnit>,
    /// Whether the day or the month comes first in dates such as 01/02/2027
    #[arg(long, value_name = "ORDER", value_parser = one_of([("day-first", DateOrder::DayFirst), ("month-first", DateOrder::MonthFirst)]))]
    dates: Option<DateOrder>,
    /// When a machine comes free: after a time such as 1:30, or with --start at a date or a time of
    /// the first day; can be repeated
    #[arg(long, value_name = "MACHINE=TIME", value_parser = machine_and_time)]
    ready: Vec<(String, String)>,
    #[command(flatten)]
    file: FileArgs,
}

fn machine_and_time(text: &str) -> Result<(String, String), &'static str> {
    let (machine, time) =
        text.rsplit_once('=').ok_or("expected MACHINE=TIME, such as Paint=1:30")?;
    Ok((machine.into(), time.into()))
}

impl ReadArgs {
    /// Loads a benchmark by name, a file, or standard input, and says what was understood. Without
    /// `--start`, the calendar is that of `result`.
    pub(crate) fn load(
        &self,
        instance: &Path,
        pair: ObjectivePair,
        result: Option<&FrontFile>,
    ) -> Result<Reading> {
        let (reading, name) = self.read(instance, &self.reader(pair, result)?)?;
        if let Some(name) = name {
            console::note(format_args!("{name}: {}", reading.notes()[0]));
            reading.summary().iter().for_each(|line| console::note(format_args!("  {line}")));
            warn(&name, &reading);
        }
        Ok(reading)
    }

    /// Every instance of a file, each with one line about it, for commands that read many.
    pub(crate) fn load_all(&self, file: &Path, pair: ObjectivePair) -> Result<Vec<Instance>> {
        let reader = self.reader(pair, None)?;
        let readings =
            if file.is_file() { reader.read_all(file)? } else { vec![self.read(file, &reader)?.0] };
        for reading in &readings {
            let name = if readings.len() > 1 {
                reading.instance().name().into()
            } else {
                file.display().to_string()
            };
            console::note(format_args!("{name}: {}", reading.notes().join("; ")));
            warn(&name, reading);
        }
        Ok(readings.into_iter().map(Reading::into_instance).collect())
    }

    /// Applies the flags that suit an instance that is not read from a file of its own.
    pub(crate) fn apply(&self, instance: Instance, pair: ObjectivePair) -> Result<Reading> {
        Ok(self.reader(pair, None)?.apply(instance)?)
    }

    /// The files behind an INSTANCE argument, which no output may replace.
    pub(crate) fn files<'a>(&'a self, instance: &'a Path) -> impl Iterator<Item = &'a Path> {
        [instance].into_iter().chain(self.file.setups.as_deref())
    }

    /// With the file's name; a built-in instance has none.
    fn read(&self, instance: &Path, reader: &Reader) -> Result<(Reading, Option<String>)> {
        let text = instance.to_string_lossy();
        if let (Ok(benchmark), false) = (Benchmark::named(&text), instance.is_file()) {
            if self.file != FileArgs::default() {
                console::note(format_args!(
                    "{text} is built in, so the flags for reading a file are not used"
                ));
            }
            return Ok((reader.apply(benchmark.instance())?, None));
        }
        match &*text {
            "-" => Ok((reader.read("stdin", std::io::stdin().lock())?, Some("stdin".into()))),
            name if instance.exists() => Ok((reader.read_file(instance)?, Some(name.into()))),
            _ => bail!(
                "{text}: there is no such file, and it is not one of Taillard's instances, ta001 to ta120"
            ),
        }
    }

    fn reader(&self, pair: ObjectivePair, result: Option<&FrontFile>) -> Result<Reader> {
        let mut reader = self.file.reader().objectives(pair);
        match (self.calendar.calendar(self.dates)?, result.and_then(FrontFile::calendar)) {
            (Some(calendar), _) => reader = reader.calendar(calendar),
            (None, Some((calendar, unit))) => reader = reader.calendar(calendar.clone()).unit(unit),
            (None, None) => {}
        }
        reader = self.unit.into_iter().fold(reader, Reader::unit);
        reader = self.dates.into_iter().fold(reader, Reader::dates);
        Ok(self.ready.iter().fold(reader, |reader, (machine, time)| reader.ready(machine, time)))
    }
}

fn warn(name: &str, reading: &Reading) {
    reading
        .warnings()
        .iter()
        .for_each(|doubt| console::note(format_args!("warning: {name}: {doubt}")));
}
