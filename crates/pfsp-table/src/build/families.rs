//! Each job's family, and the changeovers between them.

use std::collections::HashSet;

use pfsp_core::internal::parts::Part;
use pfsp_settings::{Doubt, DoubtKind, Error, Phrase, Result, Setting, Skip, phrase};
use pfsp_text::internal::{Account, Draft, Value, folded, numbered, same_name};

use crate::changeovers::Changeovers;
use crate::layout::Layout;
use crate::model::{ChangeoverSheet, Role};
use crate::scale::Scale;

/// The family of the jobs that need none, since they skip every machine that has changeovers.
pub const NO_FAMILY: &str = "(none)";

pub(super) struct Families {
    names: Vec<String>,
    /// Empty if the table has no families.
    of_job: Vec<Option<usize>>,
    pub(super) changeovers: Option<Changeovers>,
}

impl Families {
    pub(super) fn read(layout: &Layout, account: &mut Account) -> Result<Self> {
        let (labels, context) = (read_labels(layout, account)?, layout.table.context);
        let (names, places) =
            numbered(labels.iter().map(String::as_str).filter(|label| !label.is_empty()));
        let mut places = places.into_iter().map(|place| place as usize);
        let of_job =
            labels.iter().map(|label| (!label.is_empty()).then(|| places.next())?).collect();
        let mut names: Vec<String> = names.into_iter().map(String::from).collect();

        let mut known: HashSet<String> =
            context.changeovers.iter().flat_map(ChangeoverSheet::labels).collect();
        names.iter().for_each(|name| _ = known.remove(&folded(name)));
        names.extend(
            context.earlier_families.iter().filter(|name| known.remove(&folded(name))).cloned(),
        );
        check_titles(layout, account);
        let has_sheets = !context.changeovers.is_empty();
        let changeovers =
            has_sheets.then(|| Changeovers::read(layout, &names, account)).transpose()?;
        Ok(Self { names, of_job, changeovers })
    }

    pub(super) fn add_to(
        mut self,
        draft: &mut Draft,
        layout: &Layout,
        scale: &Scale,
    ) -> Result<()> {
        let (without, skips_zero) =
            (self.names.len(), layout.table.settings().skip.contains(&Skip::Zero));
        if let Some(series) = layout.extra(Role::Family).filter(|_| self.of_job.contains(&None)) {
            let visits = |job, machine| match draft.get(Part::Times, &[job, machine]) {
                Value::Time(time) => time.digits > 0 || !skips_zero,
                _ => false,
            };
            let changes_over =
                |machine| self.changeovers.as_ref().is_some_and(|all| all.serves(machine));
            let needs_one = |&job: &usize| {
                self.of_job[job].is_none()
                    && (0..draft.size.machines)
                        .any(|machine| visits(job, machine) && changes_over(machine))
            };
            if let Some(job) = (0..draft.size.jobs).find(needs_one) {
                let error =
                    Error::invalid("the job has no family, so its changeovers are not known.");
                return Err(error.at(series.place(series.cell(job))));
            }
            self.names.push(NO_FAMILY.into());
        }
        if !self.names.is_empty() {
            draft
                .fill(Part::Families, self.of_job.iter().map(|family| family.unwrap_or(without)))?;
            (draft.size.families, draft.family_names) = (self.names.len(), Some(self.names));
        }
        let add = |changeovers: Changeovers| changeovers.add_to(draft, scale);
        self.changeovers.map_or(Ok(()), add).map_err(|error| error.at("the changeovers"))
    }
}

/// By job, or none. Changeovers between the jobs themselves make each job its own family.
fn read_labels(layout: &Layout, account: &mut Account) -> Result<Vec<String>> {
    let sheets = layout.table.context.changeovers;
    if let Some(series) = layout.extra(Role::Family) {
        let unused = phrase![", which need changeovers (", Setting::Setups, ") to matter"];
        let matter = !sheets.is_empty() || !layout.table.context.earlier_families.is_empty();
        let unused = if matter { Phrase::default() } else { unused };
        account.source(phrase!["families from ", series.line.title(), unused]);
        if !matter && series.cells().any(|cell| cell.text().is_empty()) {
            return Ok(Vec::new());
        }
        return series.read(|cell| cell.check_is_saved().map(|()| cell.text().to_owned()));
    }
    let Some(sheet) = sheets.first() else { return Ok(Vec::new()) };
    let numbers = || (1..=layout.jobs).map(|job| job.to_string()).collect();
    let names = layout.job_names.clone().unwrap_or_else(numbers);
    let known: Vec<String> = sheets.iter().flat_map(ChangeoverSheet::labels).collect();
    if 2 * names.iter().filter(|name| known.contains(&folded(name))).count() > names.len() {
        return Ok(names);
    }
    let rest = " has changeovers, but no column of the plan has its families.";
    let doubt = Doubt::new(DoubtKind::Extra, sheet.place.to_string() + rest);
    let doubt = doubt.offer("name that column", Setting::Family);
    let sheet = Some(&sheet.name).filter(|name| !name.is_empty());
    Err(doubt.offer_each("leave the sheet out", Setting::Ignore, sheet).into())
}

/// Each title that the settings give machines for must be that of some changeovers.
fn check_titles(layout: &Layout, account: &mut Account) {
    for (title, machine) in &layout.table.settings().setups_on {
        let has_it = |ChangeoverSheet { name, grid, .. }: &ChangeoverSheet| {
            let mut texts =
                (0..grid.height()).flat_map(|row| grid.filled(row)).map(|(_, text)| text);
            same_name(name, title) || texts.any(|text| same_name(text, title))
        };
        if !layout.table.context.changeovers.iter().any(has_it) {
            let given = Setting::SetupsOn.to(format!("{title}={machine}"));
            let problem = phrase![given, " has no effect: no changeovers have that title."];
            account.warn(Doubt::new(DoubtKind::Changeovers, problem));
        }
    }
}
