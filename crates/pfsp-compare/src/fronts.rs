//! Stored fronts of one instance, checked against each other and brought to one unit.

use std::path::{Path, PathBuf};

use pfsp_core::calendar::ClockUnit;
use pfsp_core::{Instance, ObjectivePair, TimeUnit};
use pfsp_pareto::{Archive, Point, attainment};
use pfsp_results::FrontFile;
use pfsp_settings::{Doubt, Place};

use crate::error::{Error, ask_unit};
use crate::yardstick::non_dominated;

/// How to read fronts that do not say it all. Start from the default, and set the fields.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// By default those of the files, or else makespan and flow time.
    pub objectives: Option<ObjectivePair>,
    /// What plain numbers count beside fronts of durations.
    pub unit: Option<ClockUnit>,
    /// Files, or folders of files, whose two bare columns have the second objective first.
    pub swapped: Vec<PathBuf>,
}

/// The fronts in some files.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fronts {
    /// What their points are.
    pub objectives: ObjectivePair,
    /// What their ticks stand for.
    pub unit: TimeUnit,
    /// The instance's jobs and machines, if a file says.
    pub size: Option<(usize, usize)>,
    /// One for each file.
    pub entries: Vec<Entry>,
    /// What was left out or taken apart.
    pub notes: Vec<String>,
    /// Where the reading may be wrong, each with the option that settles it.
    pub warnings: Vec<String>,
    /// The warnings as data.
    pub doubts: Vec<Doubt>,
}

/// One file's fronts.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The file's name.
    pub label: String,
    /// The non-dominated points of each of its runs. Most files have one.
    pub runs: Vec<Vec<Point>>,
    /// For a trace, each point with the seconds at which it was found; else empty.
    pub trace: Vec<(f64, Point)>,
}

impl Entry {
    /// The union of its runs.
    pub fn pooled(&self) -> Vec<Point> {
        non_dominated(self.runs.iter().flatten())
    }

    /// The points that half of its runs equal or beat.
    pub fn median(&self) -> Vec<Point> {
        attainment(&self.runs, self.runs.len().div_ceil(2))
    }

    /// For a trace, a figure of the front so far at each of its times.
    pub fn over_time<T>(&self, figure: impl Fn(&[Point]) -> T) -> Vec<(f64, T)> {
        let mut front = Archive::default();
        let step = |found: &[(f64, Point)]| {
            found.iter().for_each(|&(_, point)| _ = front.insert(point, ()));
            (found[0].0, figure(front.points()))
        };
        self.trace.chunk_by(|one, other| one.0 == other.0).map(step).collect()
    }
}

impl Fronts {
    /// Reads the files.
    pub fn read(paths: &[impl AsRef<Path>], options: &Options) -> Result<Self, Error> {
        let files: Result<Vec<_>, _> = paths.iter().map(FrontFile::read_file).collect();
        Self::new(&files?, options)
    }

    /// Refuses files of different instances or objectives, and columns that are the wrong way round.
    pub fn new(files: &[FrontFile], options: &Options) -> Result<Self, Error> {
        for (index, file) in files.iter().enumerate() {
            if let Some(other) = files[..index].iter().find(|other| !other.agrees_with(file)) {
                return Err(Error::OtherInstance {
                    front: file.name().into(),
                    other: other.name().into(),
                });
            }
        }
        let mut fronts = Self {
            objectives: options.objectives.map_or_else(|| Self::objectives_of(files), Ok)?,
            unit: common_unit(files, options),
            size: files.iter().find_map(|file| Some(file.instance()?.times().dim())),
            entries: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            doubts: Vec::new(),
        };
        if fronts.objectives.is_alone() {
            let label = fronts.objectives.first().label();
            fronts.notes.push(format!(
                "with the {label} alone, the indicators say no more than its values do"
            ));
        }
        for file in files {
            let points = fronts.points(file, files, options)?;
            fronts.add(file, &points);
        }
        fronts.check_columns(files, options)?;
        Ok(fronts)
    }

    /// The objectives that all files have that name any, in the order of the first; else the default.
    pub fn objectives_of(files: &[FrontFile]) -> Result<ObjectivePair, Error> {
        let mut stated = files.iter().filter_map(|file| Some((file.objectives()?, file.name())));
        let Some((others, other)) = stated.next() else { return Ok(ObjectivePair::default()) };
        match stated.find(|&(own, _)| own.sorted() != others.sorted()) {
            Some((own, front)) => Err(Error::OtherObjectives {
                front: front.into(),
                own,
                other: other.into(),
                others,
            }),
            None => Ok(others),
        }
    }

    fn points(
        &mut self,
        file: &FrontFile,
        all: &[FrontFile],
        options: &Options,
    ) -> Result<Vec<Point>, Error> {
        let [first, second] = self.objectives.both();
        // Each column is read in the unit of the objective that it holds.
        let turned = ObjectivePair::new(second, first).ok().filter(|_| is_swapped(file, options));
        let objectives = turned.unwrap_or(self.objectives);
        let has_plain_times =
            file.duration_unit().is_none() && !(first.is_count() && second.is_count());
        let mut points = match self.unit.clock_unit().filter(|_| has_plain_times) {
            None => file.points_of(objectives, self.unit)?,
            Some(tick) => {
                let mut others = all.iter().filter_map(|other| other.duration_unit()?.clock_unit());
                let usual = others.next().filter(|&first| others.all(|unit| unit == first));
                let stated = plain_unit(file, options);
                let unit =
                    stated.or(usual).ok_or_else(|| Error::Unit { front: file.name().into() })?;
                if stated.is_none() {
                    let problem = format!(
                        "its plain numbers were taken as {unit}, like the other fronts' durations."
                    );
                    let doubt = ask_unit(problem).at(Place::of_file(file.name()));
                    self.warnings.push(doubt.to_string());
                    self.doubts.push(doubt);
                }
                let parts = 10_u128.pow(file.unit().places()) * u128::from(tick.seconds());
                let ticks = |value: u64| {
                    (u128::from(value) * u128::from(unit.seconds()) + parts / 2) / parts
                };
                let points = file.points_of(objectives, file.unit())?.into_iter();
                let convert = |point: Point, axis: usize| match objectives.both()[axis].is_count() {
                    true => point[axis],
                    false => ticks(point[axis]).try_into().unwrap_or(u64::MAX),
                };
                points.map(|point| [convert(point, 0), convert(point, 1)]).collect()
            }
        };
        if is_swapped(file, options) {
            points.iter_mut().for_each(|point| point.reverse());
        }
        Ok(points)
    }

    fn add(&mut self, file: &FrontFile, points: &[Point]) {
        let runs: Vec<Vec<Point>> =
            file.run_ranges().map(|run| non_dominated(&points[run])).collect();
        let mut trace: Vec<(f64, Point)> =
            file.trace_seconds().iter().copied().zip(points.iter().copied()).collect();
        trace.sort_by(|one, other| one.0.total_cmp(&other.0));
        let (label, dropped) =
            (file.name().to_owned(), points.len() - runs.iter().map(Vec::len).sum::<usize>());
        if dropped > 0 && trace.is_empty() {
            let plural = if dropped == 1 { "" } else { "s" };
            self.notes.push(format!(
                "{label}: {dropped} point{plural} left out as dominated or repeated"
            ));
        }
        self.entries.push(Entry { label, runs, trace });
    }

    /// Without release dates no flow time is below its makespan, and fronts of one instance lie
    /// close together.
    fn check_columns(&self, files: &[FrontFile], options: &Options) -> Result<(), Error> {
        let is_bare = |file: &FrontFile| file.objectives().is_none() && !is_swapped(file, options);
        let middle = |entry: &Entry| {
            entry.runs[0]
                .get(entry.runs[0].len() / 2)
                .map(|point| point.map(|value| (value as f64 + 1.0).ln()))
        };
        let known = files
            .iter()
            .zip(&self.entries)
            .find(|(file, _)| !is_bare(file))
            .and_then(|(_, entry)| middle(entry));
        for (_, entry) in files.iter().zip(&self.entries).filter(|(file, _)| is_bare(file)) {
            let is_wrong = match (known, middle(entry)) {
                (Some([first, second]), Some([one, other])) => {
                    let (as_given, turned) =
                        ((one - first).hypot(other - second), (other - first).hypot(one - second));
                    as_given > 2_f64.ln() && turned < as_given / 3.0
                }
                _ => has_flowtimes_below_makespans(self.objectives, entry.runs.iter().flatten()),
            };
            if is_wrong {
                return Err(Error::Swapped { front: entry.label.clone(), pair: self.objectives });
            }
        }
        Ok(())
    }
}

/// A stored front's points, in the ticks and objectives of the instance that it is meant for.
pub fn points_in(instance: &Instance, file: &FrontFile) -> Result<Vec<Point>, Error> {
    let (unit, pair) = (instance.unit(), instance.objective_pair());
    let points = file.points_of(pair, unit)?;
    let has_seconds = unit == TimeUnit::MINUTES
        && file.duration_unit().is_some()
        && file
            .points_of(pair, TimeUnit::SECONDS)?
            .into_iter()
            .flat_map(|point| pair.both().into_iter().zip(point))
            .any(|(objective, seconds)| !objective.is_count() && seconds % 60 > 0);
    if has_seconds || file.unit().places() > unit.places() {
        return Err(Error::TooFine { front: file.name().into() });
    }
    if instance.release_dates().is_none() && has_flowtimes_below_makespans(pair, &points) {
        return Err(Error::Swapped { front: file.name().into(), pair });
    }
    Ok(points)
}

/// Only release dates allow that.
fn has_flowtimes_below_makespans<'a>(
    pair: ObjectivePair,
    points: impl IntoIterator<Item = &'a Point>,
) -> bool {
    let makespan = usize::from(pair != pair.sorted());
    pair.sorted() == ObjectivePair::MAKESPAN_FLOWTIME
        && points.into_iter().all(|point| point[makespan] > point[1 - makespan])
}

fn is_swapped(file: &FrontFile, options: &Options) -> bool {
    let own = Path::new(file.name());
    let holds = |path: &PathBuf| match (own.canonicalize(), path.canonicalize()) {
        (Ok(own), Ok(path)) => own.starts_with(path),
        _ => own == path,
    };
    file.objectives().is_none() && options.swapped.iter().any(holds)
}

fn plain_unit(file: &FrontFile, options: &Options) -> Option<ClockUnit> {
    file.calendar().map(|(_, unit)| unit).or(options.unit)
}

/// The coarsest in which all values are whole. Beside durations, the finest is a second.
fn common_unit(files: &[FrontFile], options: &Options) -> TimeUnit {
    let needs_seconds = |file: &FrontFile| match file.duration_unit() {
        Some(unit) => unit == TimeUnit::SECONDS,
        None => file.unit().places() > 0 || plain_unit(file, options) == Some(ClockUnit::Seconds),
    };
    if files.iter().any(|file| file.duration_unit().is_some()) {
        return if files.iter().any(needs_seconds) { TimeUnit::SECONDS } else { TimeUnit::MINUTES };
    }
    let units = files.iter().filter_map(FrontFile::instance).map(Instance::unit);
    units
        .chain(files.iter().map(FrontFile::unit))
        .max_by_key(|unit| unit.places())
        .unwrap_or(TimeUnit::WHOLE)
}
