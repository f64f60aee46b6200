use std::path::Path;

use pfsp_core::{Feature, Instance};
use pfsp_io::internal::{result_json_with_ends, timetable_xlsx_with_changes};
use pfsp_io::{result_csv, timetable_csv, timetable_json};
use pfsp_plot::{FrontChart, GanttChart, Report};
use pfsp_settings::{ColourBy, ErrorKind, Flags, Wording};

use crate::error::Error;
use crate::planned::Planned;

/// What can be made of a front.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// The result file, with its instance.
    ResultJson,
    /// The result file with a row for each point.
    ResultCsv,
    /// A page on which each point shows its plan. It opens on the chosen point.
    Report,
    /// A chart of the front, in SVG.
    FrontChart,
    /// How the front improved, as CSV.
    Trace,
    /// The chosen point's timetable.
    TimetableCsv,
    /// The same as a workbook, with a sheet for each machine.
    TimetableXlsx,
    /// The chosen point's Gantt chart, in SVG.
    Gantt,
    /// The chosen point's timetable, for programs.
    TimetableJson,
}

impl Output {
    /// The endings of its file's name, the usual one first.
    pub fn endings(self) -> &'static [&'static str] {
        match self {
            Self::ResultJson | Self::TimetableJson => &["json"],
            Self::ResultCsv | Self::Trace | Self::TimetableCsv => &["csv"],
            Self::Report => &["html", "htm"],
            Self::FrontChart | Self::Gantt => &["svg"],
            Self::TimetableXlsx => &["xlsx"],
        }
    }

    /// The one of these whose ending the name has.
    pub fn by_ending(name: impl AsRef<Path>, outputs: &[Self]) -> Option<Self> {
        let ending = name.as_ref().extension()?;
        outputs
            .iter()
            .copied()
            .find(|output| output.endings().iter().any(|own| ending.eq_ignore_ascii_case(own)))
    }

    /// Whether it shows one point, and not the front.
    pub fn is_of_one_point(self) -> bool {
        matches!(self, Self::TimetableCsv | Self::TimetableXlsx | Self::TimetableJson | Self::Gantt)
    }

    /// Refuses an output for which the system would not grant the memory. Ask before a long search.
    pub fn check_memory(self, instance: &Instance) -> Result<(), Error> {
        let count =
            |features: &[Feature]| features.iter().filter(|&&own| instance.has(own)).count();
        let extras = count(&[Feature::SetupTimes, Feature::Buffers, Feature::Lags]);
        let notes = instance.notes().len();
        // The bytes for each operation, as measured. A text that grows may reserve twice its length.
        let (name, each) = match self {
            Self::Gantt => ("Gantt chart", 200 + 130 * (extras + count(&[Feature::DueDates]))),
            Self::TimetableXlsx => ("workbook", 1200 + 400 * extras + 200 * notes),
            Self::TimetableCsv => {
                let dates = if instance.clock().is_some() { 2 + extras } else { 0 };
                ("timetable", 160 + 20 * extras + 40 * (dates + notes))
            }
            Self::TimetableJson => {
                ("timetable", 500 + 100 * (extras + instance.clock().iter().len()))
            }
            _ => return Ok(()),
        };
        let bytes = instance.times().len().saturating_mul(each);
        let mut trial = Vec::<u8>::new();
        let is_granted = trial.try_reserve_exact(bytes).is_ok();
        // An allocation that nothing uses could be optimised away.
        std::hint::black_box(&trial);
        let (jobs, machines, mebibytes) = (instance.jobs(), instance.machines(), bytes >> 20);
        let remedy =
            if self == Self::TimetableCsv { "" } else { " A timetable as .csv needs less." };
        let problem = format!(
            "the {name} of {jobs} jobs on {machines} machines needs about {mebibytes} MiB of memory, which is more than there is.{remedy}"
        );
        if is_granted {
            Ok(())
        } else {
            Err(pfsp_settings::Error::new(ErrorKind::TooLarge, problem).into())
        }
    }
}

impl Planned {
    /// The content of an output's file.
    pub fn output(&self, output: Output) -> Result<Vec<u8>, Error> {
        self.output_worded(output, &Flags)
    }

    /// The same, with the settings that the report speaks of as `wording` spells them.
    pub fn output_worded(&self, output: Output, wording: &dyn Wording) -> Result<Vec<u8>, Error> {
        let (instance, solutions) = (self.plan.instance(), self.front.items());
        output.check_memory(instance)?;
        let by_family = self.plan.settings().chart.colours != Some(ColourBy::Job);
        let text = match output {
            Output::ResultJson => {
                let mut run = self.run.clone();
                run.chosen = self.chosen().ok().map(|index| index + 1);
                result_json_with_ends(instance, solutions, &run, self.ends())
            }
            Output::ResultCsv => result_csv(instance, solutions),
            Output::Trace => self.trace.csv(instance),
            Output::TimetableCsv => timetable_csv(instance, &self.schedule()?),
            Output::TimetableJson => timetable_json(instance, &self.schedule()?),
            Output::TimetableXlsx => {
                let changes =
                    self.change_lists(self.solution()?)?.into_iter().flat_map(|(what, jobs)| {
                        jobs.into_iter()
                            .map(move |(name, how)| [what.into(), name, how.trim().into()])
                    });
                let changes: Vec<_> = changes.collect();
                return Ok(timetable_xlsx_with_changes(instance, &self.schedule()?, &changes)?);
            }
            Output::Gantt => GanttChart::of(instance, &self.solution()?.schedule(instance)?)
                .by_family(by_family)
                .svg()?,
            Output::FrontChart => {
                FrontChart::of(instance, instance.name(), self.front.points()).svg()
            }
            Output::Report => {
                // If no point keeps to the limit, the first comes closest.
                let opening = self.solution().or_else(|error| solutions.first().ok_or(error))?;
                let (summary, warnings) = (self.plan.summary(wording), self.plan.warnings(wording));
                let caption = format!("{} {}", self.caption(), self.assurance());
                let (changes, by_point) =
                    (self.changes_in_full().unwrap_or_default(), self.changes_by_point());
                let report = Report::new(instance, solutions)
                    .caption(caption)
                    .changes(&changes)
                    .changes_by_point(&by_point)
                    .beside(&self.beside)
                    .by_family(by_family);
                report.reading(&summary, &warnings).open_on_point(opening).html()?
            }
        };
        Ok(text.into_bytes())
    }
}
