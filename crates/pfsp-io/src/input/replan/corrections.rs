//! The floor's own word on each job: its status, the machines that it has passed, and the time that
//! remains. A sheet's columns say it, and the settings have the last word.

use pfsp_core::internal::parts::Part;
use pfsp_core::{Instance, MAX_DATE};
use pfsp_settings::{Doubt, DoubtKind, Error, ReplanningSettings, Setting};
use pfsp_table::internal::{Progress, Status};
use pfsp_text::internal::machines::MachineNames;
use pfsp_text::internal::names::NameIndex;
use pfsp_text::internal::{Account, Amount, Draft, listed, quoted};
use pfsp_text::split_names;

use super::super::line::{is_none, machine_names};
use super::super::options::Reader;
use super::super::times::Times;

/// By job.
pub(in crate::input) struct Corrections(pub(super) Vec<Said>);

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Said {
    /// Unless it is open.
    pub(super) status: Option<Status>,
    /// How many machines it has finished.
    pub(super) passed: Option<usize>,
    /// With the machine, if that is named.
    pub(super) remaining: Option<(Option<usize>, Amount)>,
}

impl Corrections {
    pub(in crate::input) fn read(
        shop: &Draft,
        times: &Times,
        options: &Reader,
        account: &mut Account,
    ) -> Result<Self, Error> {
        let (mut all, is_again) =
            (Self(vec![Said::default(); shop.size.jobs]), options.earlier.is_some());
        // The notes of a result's shop have had their effect.
        let has_past = shop.get(Part::Now, &[]).time().digits > 0;
        for column in shop
            .notes
            .iter()
            .filter(|_| account.is_table || is_again && !has_past)
            .collect::<Vec<_>>()
        {
            let (heading, texts) = column;
            match Progress::under(heading) {
                Some(Progress::Status) => {
                    account.warnings.extend(all.take_statuses(heading, texts))
                }
                Some(Progress::Passed) => account.warnings.extend(all.take_passed(shop, column)?),
                Some(Progress::Remaining(unit)) => {
                    for (job, text) in filled(texts) {
                        let time =
                            times.length_in(text, unit).map_err(in_cell(shop, heading, job))?;
                        all.0[job].remaining = Some((None, time));
                    }
                }
                None => {}
            }
        }
        all.take_settings(shop, times, &options.settings.replanning)?;
        if !is_again {
            account.warnings.extend(all.drop_placeless(shop, &options.settings.replanning));
        }
        Ok(all)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().all(|said| *said == Said::default())
    }

    fn take_statuses(&mut self, heading: &str, texts: &[String]) -> Option<Doubt> {
        let (mut unknown, mut knows_some) = (Vec::new(), false);
        for (job, text) in filled(texts) {
            let status = Status::of(heading, text);
            knows_some |= status.is_some();
            unknown.extend(status.is_none().then(|| quoted(text)));
            self.0[job].status = status.filter(|&own| own != Status::Open).or(self.0[job].status);
        }
        unknown.sort();
        unknown.dedup();
        (!unknown.is_empty() && (knows_some || !Status::may_be_other(heading))).then(|| {
            let problem = format!(
                "column {} has {}, and those jobs are planned. For one that is not to be made, write done, cancelled or on hold.",
                quoted(heading),
                listed(unknown)
            );
            Doubt::new(DoubtKind::LeftOut, problem).offer("leave the column out", Setting::Ignore.to(heading))
        })
    }

    /// A column in which no cell names a machine may be about something else, such as an inspection.
    fn take_passed(
        &mut self,
        shop: &Draft,
        (heading, texts): &(String, Vec<String>),
    ) -> Result<Option<Doubt>, Error> {
        let machines = machine_names(shop);
        let read = |text| machines_passed(shop, &machines, text);
        let is_machine = |(_, text)| machines.find(text).is_ok();
        if filled(texts).any(|(_, text)| read(text).is_err()) && !filled(texts).any(is_machine) {
            let problem = format!(
                "column {} names no machine, so it has no effect. It is for the last machine that each job has finished.",
                quoted(heading)
            );
            let doubt = Doubt::new(DoubtKind::LeftOut, problem);
            return Ok(Some(doubt.offer("leave it out", Setting::Ignore.to(heading))));
        }
        for (job, text) in filled(texts) {
            self.0[job].passed = Some(read(text).map_err(in_cell(shop, heading, job))?);
        }
        Ok(None)
    }

    fn take_settings(
        &mut self,
        shop: &Draft,
        times: &Times,
        said: &ReplanningSettings,
    ) -> Result<(), Error> {
        if said.done.is_empty() && said.passed.is_empty() && said.remaining.is_empty() {
            return Ok(());
        }
        let index = NameIndex::new((0..shop.size.jobs).map(|job| shop.job_label(job)));
        let job = |name: &str| {
            let unknown = || Error::invalid(format!("no job is called {}.", quoted(name)));
            index.find(name.trim()).ok_or_else(unknown)
        };
        let (machines, mut flagged) = (machine_names(shop), vec![Said::default(); shop.size.jobs]);
        for list in &said.done {
            for name in if job(list).is_ok() { vec![list.clone()] } else { split_names(list) } {
                let job = job(&name).map_err(|error| error.in_setting(Setting::Done))?;
                flagged[job].status = Some(Status::Done);
            }
        }
        for (name, text) in &said.passed {
            let here =
                |error: Error| error.in_setting(Setting::Passed.to(format!("{name}={text}")));
            let passed = machines_passed(shop, &machines, text.trim());
            flagged[job(name).map_err(here)?].passed = Some(passed.map_err(here)?);
        }
        for (name, text) in &said.remaining {
            let here =
                |error: Error| error.in_setting(Setting::Remaining.to(format!("{name}={text}")));
            let (name, machine) = match name.rsplit_once('@').filter(|_| job(name).is_err()) {
                Some((name, machine)) => (name, Some(machines.find(machine).map_err(here)?)),
                None => (&**name, None),
            };
            let time = times.length(text.trim());
            flagged[job(name).map_err(here)?].remaining = Some((machine, time.map_err(here)?));
        }
        for (job, (own, flagged)) in self.0.iter_mut().zip(flagged).enumerate() {
            let named = flagged.remaining.and_then(|(machine, _)| machine);
            let is_said_open = flagged.passed.is_some_and(|passed| passed < shop.size.machines)
                || flagged.remaining.is_some();
            if flagged.status.is_some() && is_said_open || named.is_some() && flagged.passed > named
            {
                let name = quoted(&shop.job_label(job));
                let problem = format!(
                    "job {name} is said both to have finished some work and to have it before it."
                );
                return Err(Doubt::new(DoubtKind::Contradiction, problem).invalid());
            }
            *own = Said {
                status: flagged
                    .status
                    .or(own.status.filter(|&own| own != Status::Done || !is_said_open)),
                passed: flagged.passed.or(own.passed),
                remaining: flagged.remaining.or(own.remaining),
            };
        }
        Ok(())
    }

    /// Without an earlier plan, a column's time that remains needs the machines that the job has passed.
    fn drop_placeless(&mut self, shop: &Draft, said: &ReplanningSettings) -> Option<Doubt> {
        let is_placeless = |own: &Said| {
            own.status.is_none() && own.passed.is_none() && matches!(own.remaining, Some((None, _)))
        };
        let mut names = Vec::new();
        for (job, own) in self.0.iter_mut().enumerate().filter(|(_, own)| is_placeless(own)) {
            if said.remaining.is_empty() {
                own.remaining = None;
                names.push(quoted(&shop.job_label(job)));
            }
        }
        let problem = format!(
            "the time that remains of {} has no effect, since nothing says on which machine.",
            listed(names.clone())
        );
        let doubt = Doubt::new(DoubtKind::LeftOut, problem)
            .offer("say how far each has come", Setting::Passed);
        (!names.is_empty()).then(|| doubt.offer("name the earlier plan", Setting::Replan))
    }
}

fn filled(texts: &[String]) -> impl Iterator<Item = (usize, &str)> {
    texts.iter().map(|text| text.trim()).enumerate().filter(|(_, text)| !["", "-"].contains(text))
}

fn in_cell(shop: &Draft, heading: &str, job: usize) -> impl FnOnce(Error) -> Error {
    move |error| {
        error.at(format_args!("column {}, job {}", quoted(heading), quoted(&shop.job_label(job))))
    }
}

/// From the name of the last of them.
fn machines_passed(shop: &Draft, machines: &MachineNames, text: &str) -> Result<usize, Error> {
    match machines.find(text) {
        Ok(machine) => Ok(machine + 1),
        Err(_) if is_none(text) || text == "0" => Ok(0),
        Err(_) if Status::of("", text) == Some(Status::Done) => Ok(shop.size.machines),
        Err(error) => Err(error),
    }
}

/// One that is too late for any plan is refused later, and no sum of them can overflow.
pub(super) fn ticks(time: Amount, shop: &Instance) -> u64 {
    time.ticks(shop.unit()).unwrap_or(u64::MAX).min(MAX_DATE + 1)
}
