//! An earlier plan as the start of a new one, after rows were sorted, added, removed or edited.

use std::collections::HashSet;
use std::path::Path;

use pfsp_core::{Instance, Section};
use pfsp_results::FrontFile;
use pfsp_results::internal::{MAX_RESULT_BYTES, instance as json};
use pfsp_settings::{Doubt, DoubtKind, Error, ErrorKind, Setting};
use pfsp_table::internal::heading_name;
use pfsp_text::internal::delimited::{Delimiter, for_each_row};
use pfsp_text::internal::names::{NameIndex, folded, quoted};
use pfsp_text::internal::{listed, source};

use crate::matching::{self, Matching, times_of};

/// A result file, or a plain list of the jobs' names.
#[derive(Debug, Clone)]
pub struct WarmStart {
    source: String,
    content: Content,
}

#[derive(Debug, Clone)]
enum Content {
    Result(Box<FrontFile>),
    Names(String),
}

/// An earlier plan's orders, in the jobs of today's instance.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CarriedOver {
    /// Each lacks the jobs that are new.
    pub sequences: Vec<Vec<usize>>,
    /// The same for the sections of each plan, which has none unless its jobs overtake.
    pub sections: Vec<Vec<Section>>,
    /// What has changed since, in short phrases that can hold text from the files. There are none
    /// if it is the same instance.
    pub changes: Vec<String>,
}

impl WarmStart {
    /// Reads a file.
    pub fn read_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (name, bytes) = source::read_file(path.as_ref(), MAX_RESULT_BYTES)?;
        Self::parse(&name, &bytes)
    }

    /// Reads a file's content. `name` is for messages. A list has a name on each line, or names
    /// between commas, or is a table such as a timetable.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        let text =
            source::decode(bytes, None, &mut Vec::new()).map_err(|error| error.in_file(name))?;
        let first_line =
            text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default().to_lowercase();
        let is_result = json::find(&text).is_some() || first_line.contains("makespan");
        let content = match FrontFile::parse(name, bytes) {
            Ok(file) if file.has_orders() || is_result => Content::Result(Box::new(file)),
            Err(error) if is_result => return Err(error),
            _ => Content::Names(source::tidy(text).into_owned()),
        };
        Ok(Self { source: name.into(), content })
    }

    /// The result file, unless it is a list.
    pub fn result(&self) -> Option<&FrontFile> {
        if let Content::Result(file) = &self.content { Some(file) } else { None }
    }

    /// What the result has that `instance` lacks, and that a warm start does not bring along. Other
    /// objectives count only if the user has not chosen them.
    pub fn left_behind(&self, instance: &Instance, are_chosen: bool) -> Option<Doubt> {
        let file = self.result()?;
        let pair =
            file.objectives().filter(|&pair| pair != instance.objective_pair() && !are_chosen);
        let calendar = file.calendar().filter(|_| instance.clock().is_none());
        let rules = file.instance().filter(|stored| stored.has_rules() && !instance.has_rules());
        let lacks_overtaking = file.allows_overtaking() && instance.overtaking().is_none();
        let parts = [
            calendar.map(|_| "calendar".into()),
            pair.map(|pair| format!("objectives ({pair})")),
            rules.map(|_| "rules".into()),
            lacks_overtaking.then(|| "overtaking".into()),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        let problem = format!(
            "a warm start takes only the orders of {}, and not its {}.",
            self.source,
            parts.join(" or its ")
        );
        let doubt = Doubt::new(DoubtKind::LeftOut, problem);
        let doubt = match lacks_overtaking {
            true => doubt.offer("let jobs overtake", Setting::Overtaking.to("yes")),
            false => doubt.offer("go on from that plan", Setting::Replan),
        };
        (!parts.is_empty()).then_some(doubt)
    }

    /// Matches the jobs by name or, where they have none, by their times. A wholly different shop is refused.
    pub fn carry_over(&self, instance: &Instance) -> Result<CarriedOver, Error> {
        match &self.content {
            Content::Result(file) => from_result(file, instance),
            Content::Names(text) => {
                from_list(text, instance).map_err(|error| error.in_file(&self.source))
            }
        }
    }
}

/// Today's jobs by name.
struct Jobs(NameIndex);

impl Jobs {
    fn of(instance: &Instance) -> Self {
        Self(NameIndex::new((0..instance.jobs()).map(|job| instance.job_label(job))))
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.0.find(name)
    }

    /// Each of today's jobs is given out once, and first to a name with its exact spelling.
    fn find_each(&self, names: &[String]) -> Vec<Option<usize>> {
        let mut taken = HashSet::new();
        let exact = |name: &String| self.0.find_exact(name).filter(|&job| taken.insert(job));
        let exact: Vec<Option<usize>> = names.iter().map(exact).collect();
        // A reader numbers the repeats of a name.
        let mut find = |name: &String| {
            let repeats = (2..).map_while(|number| self.find(&format!("{name} ({number})")));
            self.find(name).into_iter().chain(repeats).find(|&job| taken.insert(job))
        };
        names.iter().zip(exact).map(|(name, job)| job.or_else(|| find(name))).collect()
    }
}

fn from_result(file: &FrontFile, instance: &Instance) -> Result<CarriedOver, Error> {
    let (earlier, as_stored) = (file.instance(), file.solutions(instance));
    let names = file.job_names().filter(|_| instance.job_names().is_some());
    let earlier_times = earlier.map(|shop| move |job| times_of(shop, job));
    let theirs = matching::Jobs {
        count: file.job_names().map(<[_]>::len).or(earlier.map(Instance::jobs)).unwrap_or(0),
        names,
        times: earlier_times.as_ref().map(|times| times as _),
    };
    let times = |job| times_of(instance, job);
    let ours =
        matching::Jobs { count: instance.jobs(), names: instance.job_names(), times: Some(&times) };
    let today = Matching::new(&theirs, &ours, &[], &[]).jobs;
    let is_reordered = names.is_some() && today.iter().all(Option::is_some) && !today.is_sorted();
    let refusal = match as_stored {
        Ok(solutions) if !is_reordered => {
            let sequences = solutions.iter().map(|solution| solution.order().to_vec()).collect();
            return Ok(CarriedOver {
                sequences,
                sections: file.sections().into(),
                changes: Vec::new(),
            });
        }
        Err(error) if error.kind() != ErrorKind::Mismatch => return Err(error),
        other => other.err(),
    };
    let pairs = || today.iter().enumerate().filter_map(|(old, new)| Some((old, (*new)?)));
    let is_edited = |&(old, new): &(usize, usize)| {
        earlier.is_some_and(|earlier| times_of(earlier, old) != times_of(instance, new))
    };
    let (kept, edited) = (pairs().count(), pairs().filter(is_edited).count());
    // Any two shops may both call their jobs 1, 2, 3 or A, B, C.
    let says_little = |name: &String| {
        name.trim_end_matches(|c: char| c.is_ascii_digit() || " _-".contains(c)).len() <= 3
            && name.len() <= 6
    };
    let are_names_weak = names.is_none_or(|names| names.iter().all(says_little))
        || 2 * kept < today.len().min(instance.jobs());
    let (earlier_machines, own_machines) = (earlier.map(machines), machines(instance));
    let shares_machines = earlier_machines
        .as_ref()
        .is_none_or(|names| names.iter().any(|name| own_machines.contains(name)));
    let is_other_shop = kept == 0
        || (edited == kept && (are_names_weak || !shares_machines))
        || (names.is_none() && 2 * kept < today.len());
    if let Some(refusal) = refusal.filter(|_| is_other_shop) {
        return Err(refusal);
    }

    let label = |old: usize| names.map_or((old + 1).to_string(), |names| names[old].clone());
    let mut changes = differences(instance, &today, label);
    let dates_of = |shop: &Instance, job| {
        let due = shop.clock().and_then(|clock| clock.due_at(job)).map(|moment| moment.to_string());
        (due.or(shop.due_date(job).map(|due| shop.unit().format_signed(due))), shop.weight(job))
    };
    let is_redated = |&(old, new): &(usize, usize)| {
        earlier.is_some_and(|earlier| dates_of(earlier, old) != dates_of(instance, new))
    };
    let today_label = |(_, new): (usize, usize)| instance.job_label(new);
    changes.extend(phrase("other times", pairs().filter(is_edited).map(today_label)));
    changes
        .extend(phrase("other due dates or weights", pairs().filter(is_redated).map(today_label)));
    if earlier_machines.is_some_and(|names| names != own_machines) {
        changes.push("the machines have changed".into());
    }
    if !pairs().map(|(_, new)| new).is_sorted() {
        changes.push("the rows are in another order".into());
    }
    if changes.len() == 1 {
        changes.push(
            if earlier.is_some() {
                "set-ups, release dates or ready times have changed"
            } else {
                "times or dates have changed"
            }
            .into(),
        );
    }
    let sequence = |order: &[usize]| order.iter().filter_map(|&old| *today.get(old)?).collect();
    let section = |own: &Section| Section { jobs: sequence(&own.jobs), ..*own };
    Ok(CarriedOver {
        sections: file.sections().iter().map(|all| all.iter().map(section).collect()).collect(),
        sequences: file.orders().iter().map(|order| sequence(order)).collect(),
        changes,
    })
}

pub(crate) fn machines(shop: &Instance) -> Vec<String> {
    machine_keys((0..shop.machines()).map(|machine| shop.machine_label(machine)))
}

pub(crate) fn machine_keys(labels: impl Iterator<Item = String>) -> Vec<String> {
    labels.map(|label| folded(&heading_name(&label))).collect()
}

/// The jobs that are kept, new and gone.
fn differences(
    instance: &Instance,
    today: &[Option<usize>],
    label: impl Fn(usize) -> String,
) -> Vec<String> {
    let kept: HashSet<usize> = today.iter().flatten().copied().collect();
    let new =
        (0..instance.jobs()).filter(|job| !kept.contains(job)).map(|job| instance.job_label(job));
    let gone = (0..today.len()).filter(|&old| today[old].is_none()).map(label);
    let counts = format!("{} of today's {} jobs were in it", kept.len(), instance.jobs());
    [Some(counts), phrase("added", new), phrase("removed", gone)].into_iter().flatten().collect()
}

fn phrase(what: &str, names: impl Iterator<Item = String>) -> Option<String> {
    let names = listed(names.map(|name| quoted(&name)));
    (!names.is_empty()).then(|| format!("{what}: {names}"))
}

fn from_list(text: &str, instance: &Instance) -> Result<CarriedOver, Error> {
    let jobs = Jobs::of(instance);
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let mut readings = vec![
        lines.clone().map(String::from).collect(),
        lines.flat_map(|line| line.split(" > ")).map(String::from).collect(),
        serde_json::from_str(text).unwrap_or_default(),
    ];
    for delimiter in
        [Delimiter::Byte(b','), Delimiter::Byte(b';'), Delimiter::Byte(b'\t'), Delimiter::Spaces]
    {
        let mut rows: Vec<Vec<String>> = Vec::new();
        let read = for_each_row(text, delimiter, |_, cells| {
            rows.push(cells.filter(|cell| !cell.is_empty()).map(String::from).collect());
            Ok(())
        });
        readings.extend(read.ok().map(|()| names_in(&rows, &jobs)));
    }
    let score = |names: &Vec<String>| jobs.find_each(names).iter().flatten().count();
    let mut names = readings.into_iter().rev().max_by_key(score).unwrap_or_default();
    let is_heading = |name: &String| {
        jobs.find(name).is_none()
            && ["job", "order", "name", "jobs", "orders"].contains(&&*folded(name))
    };
    names.retain(|name| !is_heading(name));
    let today = jobs.find_each(&names);
    if today.iter().all(Option::is_none) {
        let labels = (0..instance.jobs()).map(|job| instance.job_label(job));
        let message = format!(
            "it is no result file with orders, and names none of the jobs, which are {}.",
            listed(labels)
        );
        return Err(Error::new(ErrorKind::Mismatch, message));
    }
    let changes = differences(instance, &today, |place| names[place].clone());
    Ok(CarriedOver {
        sequences: vec![today.into_iter().flatten().collect()],
        sections: Vec::new(),
        changes,
    })
}

/// A table's column of jobs, without the repeats that a timetable has; or else all its cells.
fn names_in(rows: &[Vec<String>], jobs: &Jobs) -> Vec<String> {
    let column = |column: usize| rows.iter().filter_map(move |row| row.get(column));
    let hits = |&at: &usize| column(at).filter(|cell| jobs.find(cell).is_some()).count();
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let headed =
        rows.first().and_then(|header| header.iter().position(|cell| folded(cell) == "job"));
    let only = (0..width).max_by_key(hits).filter(|best| {
        rows.len() > 1 && hits(best) == (0..width).map(|at| hits(&at)).sum::<usize>()
    });
    match headed.or(only).filter(|_| width > 1) {
        Some(at) => {
            let mut names: Vec<String> = column(at).cloned().collect();
            names.dedup();
            names
        }
        None => rows.concat(),
    }
}
