//! Whether a table has a row for each operation. Headings help, but the pattern is enough: two
//! columns whose values recur, and which together tell all rows apart.

use pfsp_settings::{Doubt, DoubtKind, Error, Result, Rows, Setting, phrase};
use pfsp_text::internal::{Account, quoted, same_name};

use super::key::{Key, List, MOST_KEYS, filled_down};
use crate::language::words::{
    self, FILLER, ID, JOB, MACHINE, NOT_A_TIME, PROCESS, REMARK, ROUTE, RUN, SEQUENCE, SETUP, STEP,
    Words,
};
use crate::language::{Stated, has_meaning, heads_bases, heads_times};
use crate::model::{Cell, Role, Table, TableLine};
use crate::stated::{columns_called, machine_names};

/// With fewer rows, numbers could form the pattern by chance.
const ENOUGH_ROWS: usize = 6;

type Pair<'k, 'a> = (&'k Key<'a>, &'k Key<'a>);

impl<'a> List<'a> {
    pub(crate) fn find(table: &Table<'a>, account: &mut Account) -> Result<Option<Self>> {
        let settings = table.settings();
        let is_stated =
            settings.rows == Some(Rows::Operations) || table.field_with(Role::Machines).is_some();
        if settings.rows.is_some() && !is_stated {
            return Ok(None);
        }
        let rows = operation_rows(table);
        let keys = table.fields.iter().take(MOST_KEYS).filter_map(|field| key(table, field, &rows));
        let keys = Keys { table, all: keys.collect() };
        let headed = keys.headed();
        let Some((job, machine)) = headed.or_else(|| keys.crossing()) else {
            let problem =
                "no two columns name the job and the machine of each operation. Name them with ";
            let error =
                Error::invalid(phrase![problem, Setting::Names, " and ", Setting::Machines, "."]);
            if let Some(pair) = keys.lone_pattern() {
                account.warnings.push(keys.doubt_rows(pair));
            }
            return if is_stated { Err(error) } else { Ok(None) };
        };
        let step = keys.step(job, machine).map(|step| step.field);
        let list = Self { rows, job: job.clone(), machine: machine.clone(), step };
        let is_stated = is_stated || !settings.machines.is_empty();
        let is_meant = is_stated || keys.bear_out(&list, headed.is_some(), account)?;
        if is_meant && let Some(doubt) = keys.absurdity(&list) {
            account.questions.push(Error::from(doubt));
        }
        Ok(is_meant.then_some(list))
    }

    /// The columns that could hold the operations' times.
    pub(super) fn time_candidates<'t>(&self, table: &'t Table<'a>) -> Vec<&'t TableLine<'a>> {
        let is_free = |field: &&TableLine<'a>| {
            let (name, census) = (field.name(), table.census(field));
            let says_otherwise = field.heading.unit == Stated::Rate
                || [has_meaning, heads_bases, heads_steps, words::heads_ids, words::is_total]
                    .iter()
                    .any(|says| says(name))
                || SETUP.is_in(name);
            let has_numbers = 2 * census.numbers > census.filled;
            !self.is_key(field) && has_numbers && (field.is_settled || !says_otherwise)
        };
        let free: Vec<&TableLine<'a>> = table.machines().into_iter().filter(is_free).collect();
        // What is the same in all rows of a job, or of a machine, describes that.
        let varies = |field: &&TableLine<'a>| {
            let own = Key::new(field.index, self.rows.iter().map(|&row| field.cell(row).text()));
            let describes = own.follows(&self.job) || own.follows(&self.machine);
            field.is_settled || heads_times(&field.heading) || !describes
        };
        let varying: Vec<&TableLine<'a>> = free.iter().copied().filter(varies).collect();
        if varying.is_empty() { free } else { varying }
    }
}

/// `Op`, `Seq. no` or `Routing step`.
fn heads_steps(heading: &str) -> bool {
    let others = [ID, FILLER, MACHINE, PROCESS, ROUTE];
    let is_order =
        ROUTE.is_all_of(heading, &[Words("order of in")]) && heading.contains([' ', '_']);
    !words::has_digit(heading)
        && !RUN.is_in(heading)
        && (STEP.is_all_of(heading, &others) || is_order)
}

/// Without the headings of groups and their totals.
fn operation_rows(table: &Table) -> Vec<usize> {
    let jobs = table.jobs();
    let fullest = jobs.iter().map(|row| row.filled().count()).max().unwrap_or(0);
    let is_total = |row: &TableLine| {
        let labels =
            row.filled().map(Cell::text).filter(|text| !text.as_bytes()[0].is_ascii_digit());
        let mut totals = labels.filter(|text| words::is_total(text));
        totals.any(|text| row.filled().count() < fullest || words::sums_up(text, words::TOTAL))
    };
    let rows = jobs.into_iter().filter(|row| row.filled().nth(1).is_some() && !is_total(row));
    rows.map(|row| row.index).collect()
}

fn key<'a>(table: &Table<'a>, field: &TableLine<'a>, rows: &[usize]) -> Option<Key<'a>> {
    let name = field.name();
    let says_otherwise =
        has_meaning(name) || REMARK.is_in(name) || heads_times(&field.heading) || SETUP.is_in(name);
    let is_stated = matches!(field.role, Role::Names | Role::Machines | Role::Steps);
    if !is_stated && (!field.is_open() || says_otherwise || table.holds_units(field)) {
        return None;
    }
    let is_operation = |row: &TableLine| rows.binary_search(&row.index).is_ok();
    // A job's name may stand in a row of its own, above its operations.
    let may_name = |row: &TableLine| row.role == Role::HIDDEN || row.filled().count() == 1;
    let is_used =
        |row: &&TableLine| is_operation(row) || table.body.contains(&row.index) && may_name(row);
    let used = table.records.iter().filter(is_used);
    let texts = used.clone().zip(filled_down(used.map(|row| field.cell(row.index).text())));
    let key =
        Key::new(field.index, texts.filter(|(row, _)| is_operation(row)).map(|(_, text)| text));
    let is_whole = |name: &&str| name.bytes().all(|byte| byte.is_ascii_digit());
    (!key.names.first()?.is_empty() && (key.is_text || key.names.iter().all(is_whole)))
        .then_some(key)
}

/// The columns that could be keys.
struct Keys<'t, 'a> {
    table: &'t Table<'a>,
    all: Vec<Key<'a>>,
}

impl<'t, 'a> Keys<'t, 'a> {
    fn column(&self, key: &Key) -> &'t TableLine<'a> {
        &self.table.fields[key.field]
    }

    fn name(&self, key: &Key) -> &'t str {
        self.column(key).name()
    }

    fn stated_as(&self, role: Role) -> Option<&Key<'a>> {
        self.all.iter().find(|key| self.column(key).role == role)
    }

    fn is_headed(&self, key: &Key, kinds: &[Words]) -> bool {
        let heading = self.name(key);
        !words::has_digit(heading)
            && kinds.iter().any(|kind| kind.is_all_of(heading, &[ID, FILLER, STEP, MACHINE]))
    }

    /// Where jobs share few machines, the pattern needs a heading or numbered steps beside it.
    fn show_pattern(&self, job: &Key, machine: &Key) -> bool {
        let is_step = |key: &Key| key.repeats() && key.counts() && key.tells_apart(job);
        let is_headed = || JOB.begins(self.name(job)) && self.is_headed(machine, &[MACHINE]);
        let is_sparse = [job, machine].iter().all(|key| key.is_text && key.repeats())
            && job.tells_apart(machine);
        job.crosses(machine) || (is_sparse && (is_headed() || self.all.iter().any(is_step)))
    }

    fn headed_machine(&self) -> Option<&Key<'a>> {
        let (stated, mut keys) = (machine_names(self.table), self.all.iter());
        let names_machines = |key: &Key| key.is_text || self.is_headed(key, &[MACHINE, STEP]);
        let Some(columns) = stated.first().map(|name| columns_called(self.table, name)) else {
            let headed = keys.filter(|key| {
                let numbers_machines =
                    MACHINE.begins(self.name(key)) && words::heads_ids(self.name(key));
                (self.is_headed(key, &[MACHINE, STEP, PROCESS]) || numbers_machines)
                    && key.names.len() > 1
            });
            let rank = |key: &&Key| (!heads_steps(self.name(key)), key.is_text, key.repeats());
            return headed.rev().max_by_key(rank);
        };
        if stated.len() == 1 && !columns.is_empty() {
            let is_list = self.table.settings().rows.is_some();
            return keys
                .find(|key| (is_list || names_machines(key)) && columns.contains(&key.field));
        }
        let has_all =
            |key: &Key| stated.iter().all(|name| key.names.iter().any(|own| same_name(own, name)));
        keys.rfind(|key| {
            (columns.is_empty() || names_machines(key)) && key.repeats() && has_all(key)
        })
    }

    /// The columns that settings or headings name as those of the job and the machine.
    fn headed(&self) -> Option<Pair<'_, 'a>> {
        let machine = self.stated_as(Role::Machines).or_else(|| self.headed_machine())?;
        let is_named = |key: &Key| self.column(key).role == Role::Names;
        let is_headed = |key: &Key| JOB.begins(self.name(key)) && words::heads_ids(self.name(key));
        let others = self.all.iter().filter(|key| key.field != machine.field);
        let fits = |key: &Key| self.show_pattern(key, machine) && !key.follows(machine);
        let jobs = others.filter(|key| is_named(key) || is_headed(key) || fits(key));
        let rank = |key: &&Key| {
            (is_named(key), key.tells_apart(machine) && key.repeats(), is_headed(key), key.is_text)
        };
        let job = jobs.rev().max_by_key(rank)?;
        // Times under a heading such as "J" repeat too, but at random.
        let is_key = job.is_text
            || (machine.repeats() && 10 * job.different_pairs(machine) >= 9 * job.ids.len());
        (is_key && (job.repeats() || machine.is_text && machine.repeats()))
            .then_some((job, machine))
    }

    /// The columns that show the pattern, whatever they are called.
    fn crossing(&self) -> Option<Pair<'_, 'a>> {
        let is_job = |key: &Key| self.column(key).role == Role::Names || JOB.begins(self.name(key));
        let pairs =
            self.all.iter().flat_map(|job| self.all.iter().map(move |machine| (job, machine)));
        let fitting = pairs.filter(|&(job, machine)| {
            self.show_pattern(job, machine)
                && !is_job(machine)
                && !NOT_A_TIME.is_in(self.name(machine))
                && !words::has_digit(self.name(job))
                && (job.is_text && machine.is_text || job.ids.len() >= ENOUGH_ROWS)
        });
        let rank = |&(job, machine): &Pair| {
            let goes_with = |key: &Key| key.follows(machine) && machine.follows(key);
            let is_step = |key: &Key| key.field != machine.field && key.counts() && goes_with(key);
            let has_steps = machine.is_text && self.all.iter().any(is_step);
            let has_codes = machine.has_codes() && self.table.machines().len() > 3;
            let is_first = job.field < machine.field;
            (is_job(job), has_steps, is_first, machine.is_text, job.is_text, has_codes)
        };
        fitting.rev().max_by_key(rank).filter(|_| self.table.settings().machines.is_empty())
    }

    fn step(&self, job: &Key, machine: &Key) -> Option<&Key<'a>> {
        let taken = [job.field, machine.field];
        let others = self.all.iter().filter(|key| !taken.contains(&key.field));
        let others = others.filter(|key| job.repeats() && key.tells_apart(job));
        let headed = others.clone().filter(|key| heads_steps(self.name(key)) && key.is_numbered());
        let says_order = |key: &&Key| {
            let name = self.name(key);
            // Numbers that run on through all jobs are not those of a route.
            (
                key.repeats(),
                SEQUENCE.is_in(name) || ROUTE.is_in(name),
                !key.is_text,
                !MACHINE.is_in(name),
            )
        };
        let (headed, mut numbers) =
            (headed.rev().max_by_key(says_order), others.filter(|key| !key.is_text));
        // Times that count 10, 20, 30 in every job are no steps if nothing else can be the times.
        let has_other_numbers = |key: &Key| {
            let mut others =
                self.table.machines().into_iter().filter(|field| !taken.contains(&field.index));
            others.any(|field| field.index != key.field && self.table.census(field).numbers > 0)
        };
        let counts = |key: &Key| key.counts() && key.names.len() <= machine.names.len() + 1;
        let counting = || numbers.find(|key| counts(key) && has_other_numbers(key));
        self.stated_as(Role::Steps).or(headed).or_else(counting)
    }

    /// Two columns of names that recur and tell all rows apart, beside a single one of times.
    fn lone_pattern(&self) -> Option<Pair<'_, 'a>> {
        let is_names = |key: &&Key| key.is_text || words::heads_ids(self.name(key)) || key.counts();
        let names = || self.all.iter().filter(is_names);
        let is_other = |field: &&TableLine<'a>| {
            self.table.census(field).numbers > 0 && names().all(|key| key.field != field.index)
        };
        let is_lone = self.table.has_header
            && self.table.machines().into_iter().filter(is_other).count() == 1;
        let mut pairs = names().flat_map(|job| names().map(move |machine| (job, machine)));
        pairs
            .find(|(job, machine)| is_lone && names().all(Key::repeats) && job.tells_apart(machine))
    }

    fn recurrence(&self, (job, machine): Pair<'_, 'a>) -> String {
        let [jobs, machines] = [job, machine].map(|key| self.column(key).title());
        format!("{jobs} and {machines} recur as in a list with a row for each operation.")
    }

    fn doubt_rows(&self, pair: Pair<'_, 'a>) -> Doubt {
        let doubt = Doubt::new(
            DoubtKind::Rows,
            format!("each row was taken as a job, but {}", self.recurrence(pair)),
        );
        let doubt = doubt.offer("confirm it", Setting::Rows.to("jobs"));
        let [job, machine] = [pair.0, pair.1].map(|key| self.column(key));
        [job, machine].into_iter().fold(doubt, |doubt, own| {
            doubt.offer("say which has the machines", own.to(Role::Machines))
        })
    }

    /// A list in which nothing ever waits for anything has hardly been understood, and no order matters in it.
    fn absurdity(&self, list: &List<'a>) -> Option<Doubt> {
        let (own, other, role, fault) = match (list.machine.repeats(), list.job.repeats()) {
            (false, true) if list.job.names.len() > 1 => {
                (&list.machine, &list.job, Role::Machines, "no two jobs share one")
            }
            (true, false) if list.machine.names.len() > 1 => {
                (&list.job, &list.machine, Role::Names, "none has two operations")
            }
            _ => return None,
        };
        let (column, noun) =
            (self.column(own), if role == Role::Names { "jobs" } else { "machines" });
        let rivals = self
            .all
            .iter()
            .filter(|key| key.repeats() && key.names.len() > 1 && key.tells_apart(other));
        let mut rivals: Vec<&Key> = rivals.collect();
        rivals.sort_by_key(|key| !key.is_text);
        let is_stated = column.role == role
            || machine_names(self.table).iter().any(|name| column.heading.is(name));
        if is_stated || role == Role::Names && !rivals.iter().any(|key| key.is_text) {
            return None;
        }
        let doubt =
            column.says(DoubtKind::Ids, &format!("seems to name the {noun}, but then {fault}."));
        let keys = rivals.into_iter().take(3).chain([own]);
        Some(keys.fold(doubt, |doubt, key| {
            doubt.offer("say which column does", self.column(key).to(role))
        }))
    }

    /// Whether the other columns bear the pattern out. A table with a row for each job has several of times.
    fn bear_out(&self, list: &List<'a>, is_headed: bool, account: &mut Account) -> Result<bool> {
        let (table, candidates) = (self.table, list.time_candidates(self.table));
        let is_routing = is_headed && list.job.repeats() && list.job.tells_apart(&list.machine);
        let are_times = |field: &&&TableLine| heads_times(&field.heading);
        let has_time_heading =
            candidates.iter().any(|field| field.heading.says_only_time() || field.is_settled)
                || is_routing && candidates.iter().filter(are_times).count() == 1;
        let [job, machine] = [&list.job, &list.machine].map(|key| self.column(key));
        let (machines, recur) = (machine.title(), self.recurrence((&list.job, &list.machine)));
        let ask = |problem: String| {
            let doubt = Doubt::new(DoubtKind::Rows, problem);
            doubt.offer_each("say what the rows are", Setting::Rows, ["jobs", "operations"])
        };
        let has_only_rates = candidates.is_empty()
            && is_headed
            && table.machines().iter().any(|field| field.heading.unit == Stated::Rate);
        if candidates.len() != 1 && !has_time_heading && !has_only_rates {
            // Names that tell all rows apart are those of jobs.
            let names_jobs = |key: &Key| key.is_text || JOB.begins(self.name(key));
            let has_names = self.all.iter().any(|key| !key.repeats() && names_jobs(key));
            let recurs = is_routing && list.machine.repeats() || list.job.crosses(&list.machine);
            if recurs && !candidates.is_empty() && !has_names {
                account.warn(ask(format!("each row was taken as a job, but {recur}")));
            }
            return Ok(false);
        }
        if !list.job.repeats() && candidates.len() > 1 {
            return Ok(false);
        }
        if let [only] = list.job.names[..] {
            return Err(ask(format!(
                "it seems to have a row for each operation, but of one job only, {}, which leaves nothing to put in order.",
                quoted(only)
            )).into());
        }
        if !table.has_header && !list.job.is_text && !list.machine.is_text {
            return Err(ask(recur).into());
        }
        let is_told = JOB.begins(job.name()) || job.is_settled || list.step.is_some();
        if !is_headed && !is_told && list.job.names.len() < list.machine.names.len() {
            let taken = format!("was taken as the jobs and {machines} as the machines");
            let doubt = job.says(DoubtKind::Ids, &(taken + ", but it may be the other way round."));
            let both = [job, machine].map(TableLine::argument);
            account.warn(doubt.offer_each("say which has the jobs", Setting::Names, both));
        }
        Ok(true)
    }
}
