//! What a field's heading, unit and cell format say about it.

use std::collections::HashSet;

use pfsp_core::calendar::{self, Moment};

use super::Survey;
use crate::Error;
use crate::input::extras;
use crate::input::grid::Kind;
use crate::input::table::changeovers::ChangeoverSheet;
use crate::input::table::heading::Stated;
use crate::input::table::line::Role;
use crate::input::table::words::{
    DELIVERY, DUE, FAMILY, FILLER, NOT_A_TIME, PRIORITY, QUANTITY, READY, RELEASE, SETUP,
    STATISTIC, WEIGHT, WHEN, Words, has_digit, is_total, words,
};
use crate::text::folded;

const EXTRAS: [(Role, &str, &str); 4] = [
    (Role::Due, "--due", "due dates"),
    (Role::Release, "--release", "release dates"),
    (Role::Weight, "--weight", "weights"),
    (Role::Family, "--family", "families"),
];

/// The role that a heading states, by saying little else.
pub(super) fn role_in(heading: &str) -> Option<Role> {
    let says = |kind: Words| {
        !has_digit(heading) && kind.is_all_of(heading, &[FILLER, WHEN, DELIVERY, READY, SETUP])
    };
    let has_when =
        |also: &str| WHEN.is_in(heading) || words(heading).last().is_some_and(|word| word == also);
    let (letter, index) = heading.split_at_checked(1).unwrap_or_default();
    let subscript = index.trim_matches(['_', ' ', '{', '}', '[', ']', '(', ')']);
    // "DI" may be a station, but "D_I" is not.
    let textbook =
        ["j", "i"].contains(&subscript) || (["J", "I"].contains(&subscript) && index.len() > 1);
    match () {
        () if textbook => textbook_role(&letter.to_lowercase()),
        () if says(DUE) || (says(DELIVERY) && has_when("at")) => Some(Role::Due),
        () if says(RELEASE) || (says(READY) && has_when("time")) => Some(Role::Release),
        () if says(WEIGHT) => Some(Role::Weight),
        () => says(FAMILY).then_some(Role::Family),
    }
}

fn textbook_role(letter: &str) -> Option<Role> {
    [("d", Role::Due), ("r", Role::Release), ("w", Role::Weight)]
        .into_iter()
        .find_map(|(own, role)| (own == letter).then_some(role))
}

/// Whether a heading speaks of something else than a machine or a name.
pub(super) fn has_meaning(heading: &str) -> bool {
    role_in(heading).is_some() || QUANTITY.is_in(heading) || PRIORITY.is_in(heading)
}

pub(super) fn may_not_be_times(heading: &str) -> bool {
    [DUE, RELEASE, WEIGHT, NOT_A_TIME].iter().any(|kind| kind.is_in(heading))
        || has_meaning(heading)
        || STATISTIC.is_all_of(heading, &[])
}

impl Survey<'_, '_> {
    pub(super) fn sort_fields_by_heading(&mut self) -> Result<(), Error> {
        for field in 0..self.fields.len() {
            match self.fields[field].role {
                _ if self.fields[field].is_stated => {}
                Role::Times => self.fields[field].role = self.role_of_numbers(field)?,
                Role::Text => self.fields[field].role = self.role_of_text(field),
                _ => {}
            }
        }
        EXTRAS
            .into_iter()
            .try_for_each(|(role, flag, plural)| self.keep_one(role, flag, plural))?;
        if let (Some(weight), None) = (self.field_with(Role::Weight), self.field_with(Role::Due))
            && !self.fields[weight].is_stated
            && self
                .cells(weight)
                .any(|cell| !cell.is_blank() && extras::weight(cell.text()).is_err())
        {
            self.fields[weight].role =
                Role::Unused("not times, and there are no due dates to weigh");
        }
        self.question_other_dates();
        Ok(())
    }

    fn role_of_numbers(&mut self, field: usize) -> Result<Role, Error> {
        let line = &self.fields[field];
        let (heading, numbers) = (line.name(), self.cells(field).filter(|cell| cell.is_numeric()));
        let mostly = |kind: Kind| {
            2 * numbers.clone().filter(|cell| cell.kind() == kind).count() > numbers.clone().count()
        };
        let formats = [(Kind::Percent, "per cent, not times"), (Kind::Money, "money, not times")];
        if let Some((_, why)) = formats.into_iter().find(|&(kind, _)| mostly(kind)) {
            return Ok(Role::Unused(why));
        }
        if mostly(Kind::Measure) || line.heading.unit == Stated::Measure {
            return Ok(Role::Unused("not in a unit of time"));
        }
        drop(numbers);
        if let Some(role) = role_in(heading).or_else(|| self.role_of_letter(field)) {
            return Ok(role);
        }
        let (line, name) = (&self.fields[field], self.fields[field].argument(self.grid));
        let (heading, title) = (line.name(), line.title(self.grid));
        if line.heading.unit == Stated::Rate && self.stated_machines.is_empty() {
            return Err(Error::ambiguous(format_args!(
                "{title} has a rate, not times. Write the time that each job takes there, or leave it out with --ignore {name}."
            )));
        }
        let (choice, is_wanted) = if QUANTITY.is_in(heading) || line.heading.unit == Stated::Pieces
        {
            (
                format!("If the times are for each piece, use --quantity {name}"),
                self.options.quantity.is_none(),
            )
        } else if PRIORITY.is_in(heading) || WEIGHT.is_in(heading) {
            (
                format!("If a higher number makes lateness count more, use --weight {name}"),
                self.options.weight.is_none(),
            )
        } else if DUE.is_in(heading) || RELEASE.is_in(heading) {
            (format!("If it has dates, use --due {name} or --release {name}"), false)
        } else {
            (String::new(), false)
        };
        if is_total(heading) || (choice.is_empty() && !may_not_be_times(heading)) {
            return Ok(Role::Times);
        }
        if !self.stated_machines.is_empty() {
            if is_wanted {
                self.account.warn(format!(
                    "{title} was left out. {choice}; if not, confirm it with --ignore {name}."
                ));
            }
            return Ok(Role::Unused("not in --machines"));
        }
        if choice.is_empty() {
            return Err(self.ask(line, "may not be a machine"));
        }
        Err(Error::ambiguous(format_args!(
            "{title} may not be a machine. {choice}. Otherwise leave it out with --ignore {name}, or, if it is a machine, use --keep {name}."
        )))
    }

    /// `d`, `r` and `w`, unless the machines have letters too.
    fn role_of_letter(&mut self, field: usize) -> Option<Role> {
        let role = textbook_role(self.fields[field].name())?;
        let others =
            self.fields.iter().filter(|line| line.role == Role::Times).map(|line| line.name());
        let others: Vec<&str> =
            others.filter(|name| textbook_role(name).is_none() && *name != "p").collect();
        if others.iter().any(|name| name.chars().count() == 1) {
            return None;
        }
        if !others.iter().all(|name| has_digit(name)) {
            let (line, (_, flag, plural)) =
                (&self.fields[field], EXTRAS.into_iter().find(|extra| extra.0 == role)?);
            let (title, name) = (line.title(self.grid), line.argument(self.grid));
            self.account.warn(format!(
                "{title} was taken as {plural}. Confirm it with {flag} {name}, or take it as times with --keep {name}."
            ));
        }
        Some(role)
    }

    fn role_of_text(&mut self, field: usize) -> Role {
        let (line, has_dates) = (&self.fields[field], self.holds_dates(field));
        let hinted = [
            (DUE, Role::Due),
            (DELIVERY, Role::Due),
            (RELEASE, Role::Release),
            (READY, Role::Release),
        ]
        .into_iter()
        .find_map(|(kind, role)| (has_dates && kind.is_in(line.name())).then_some(role));
        let (title, name) = (line.title(self.grid), line.argument(self.grid));
        match role_in(line.name()).or(hinted) {
            Some(Role::Family) => Role::Family,
            Some(role @ (Role::Due | Role::Release))
                if has_dates && self.options.calendar.is_some() =>
            {
                role
            }
            Some(Role::Due | Role::Release) => {
                let (why, advice) = match has_dates {
                    true => (
                        "dates, with no start to count from",
                        "Say when the plan begins with --start",
                    ),
                    false => ("neither times nor dates", "Write them as 2027-01-08 14:30"),
                };
                self.account.warn(format!("{title} was left out: it has {why}. {advice}, or confirm it with --ignore {name}."));
                Role::Unused(why)
            }
            _ if has_dates => Role::Unused("dates"),
            _ => Role::Text,
        }
    }

    /// Whether most of a field's cells are dates with a year or a month's name.
    pub(super) fn holds_dates(&self, field: usize) -> bool {
        let texts = self
            .cells(field)
            .filter(|cell| !cell.is_blank())
            .map(|cell| cell.text())
            .take(super::SAMPLE);
        let needs_year = !has_meaning(self.fields[field].name());
        let near = (!needs_year).then_some(calendar::jiff::civil::Date::ZERO);
        let is_date = |text: &&str| {
            !text.bytes().all(|byte| byte.is_ascii_digit())
                && !matches!(Moment::parse(text, None, near), Err(calendar::Error::Date { .. }))
        };
        2 * texts.clone().filter(is_date).count() > texts.count()
    }

    /// Of several fields with one role, that of an option counts, and then a heading that states it.
    fn keep_one(&mut self, role: Role, flag: &str, plural: &str) -> Result<(), Error> {
        let rivals = super::having(&self.fields, role);
        let rank = |&field: &usize| {
            let line = &self.fields[field];
            (line.is_stated, [DUE, RELEASE].iter().any(|kind| kind.is_in(line.name())))
        };
        let best = rivals.iter().map(rank).max();
        let (winners, losers): (Vec<usize>, Vec<usize>) =
            rivals.iter().partition(|field| Some(rank(field)) == best);
        if let [one, other, ..] = winners[..] {
            let [one, other] = [one, other].map(|field| self.fields[field].argument(self.grid));
            return Err(Error::ambiguous(format_args!(
                "two headings speak of {plural}. Say which counts with {flag} {one} or {flag} {other}."
            )));
        }
        for field in losers {
            self.fields[field].role = Role::Unused("another column has that role");
        }
        Ok(())
    }

    /// With a calendar, dates under an unknown heading are likely to be wanted.
    fn question_other_dates(&mut self) {
        let dates = self.fields.iter().find(|line| line.role == Role::Unused("dates"));
        if let (Some(line), Some(_), None) =
            (dates, &self.options.calendar, self.field_with(Role::Due))
        {
            let (title, name) = (line.title(self.grid), line.argument(self.grid));
            self.account.warn(format!(
                "{title} has dates, but was left out. Take them with --due {name} or --release {name}, or confirm it with --ignore {name}."
            ));
        }
    }

    /// If no heading says which field has the families, it is the one whose values the changeovers have.
    pub(super) fn find_family(&mut self, changeovers: &[ChangeoverSheet]) {
        if changeovers.is_empty() || self.field_with(Role::Family).is_some() {
            return;
        }
        let known: HashSet<String> = changeovers.iter().flat_map(ChangeoverSheet::labels).collect();
        let share_known = |field: usize| {
            let cells = self.cells(field).filter(|cell| !cell.is_blank());
            let hits = cells.clone().filter(|cell| known.contains(&folded(cell.text()))).count();
            hits as f64 / cells.count().max(1) as f64
        };
        let texts = super::having(&self.fields, Role::Text)
            .into_iter()
            .map(|field| (share_known(field), field));
        if let Some((_, field)) =
            texts.filter(|&(share, _)| share >= 0.5).rev().max_by(|a, b| a.0.total_cmp(&b.0))
        {
            self.fields[field].role = Role::Family;
        }
    }
}
