//! What a field's heading, unit and cell format say about it.

use std::collections::HashSet;

use pfsp_settings::{DoubtKind, Setting};
use pfsp_text::internal::assemble::value;
use pfsp_text::internal::number::looks_numeric;
use pfsp_text::internal::{Kind, folded};

use crate::language::words::{
    BETWEEN, DELIVERY, DUE, PER, PRIORITY, READY, RECORDED, RELEASE, WEIGHT, has_digit, is_total,
};
use crate::language::{
    Basis, Progress, Stated, Status, heads_bases, may_not_be_times, role_in, speaks_of_quantity,
    split_quantity, textbook_role,
};
use crate::model::{Cell, ChangeoverSheet, Clue, Role, SAMPLE, Table, TableLine, Weight};

pub(super) fn roles<'a>(table: &Table<'a>) -> Vec<Clue> {
    let clue = |field: &TableLine<'a>| match field.role {
        _ if field.is_settled => None,
        Role::Times | Role::Text if tells_progress(table, field) => {
            Some(Clue::sure(field, Role::Note, Weight::Final))
        }
        Role::Times | Role::Text if holds_bases(table, field) => {
            Some(Clue::sure(field, Role::Basis, Weight::Final))
        }
        Role::Times | Role::Text if has_quantities_with_units(table, field) => {
            ask_extras(table, field, &[Role::Quantity])
        }
        Role::Times if table.lagged_machine(field).is_some() => {
            Some(Clue::sure(field, Role::Lags, Weight::Proof))
        }
        Role::Times => by_format(table, field).or_else(|| of_numbers(table, field)),
        Role::Text => of_text(table, field),
        _ => None,
    };
    table.fields.iter().filter_map(clue).collect()
}

/// `Finished` may be a machine, unless its cells are ticks. Numbers under `Hold` are always times.
fn tells_progress<'a>(table: &Table<'a>, field: &TableLine<'a>) -> bool {
    let is_tick = |cell: Cell| cell.is_blank() || ["0", "1"].contains(&cell.text());
    let has_ticks = || {
        field.role == Role::Times
            && table.cells(field).all(is_tick)
            && Status::of(&field.heading.text, "1") != Some(Status::OnHold)
    };
    Progress::under(&field.heading.text).is_some_and(|own| own != Progress::Status || has_ticks())
}

/// Numbers need a heading that says so, and words such as `per batch` speak for themselves.
fn holds_bases<'a>(table: &Table<'a>, field: &TableLine<'a>) -> bool {
    let texts = || table.cells(field).filter(|cell| !cell.is_blank()).map(Cell::text);
    let is_batch = |text| Basis::named(text) == Some(Basis::Batch);
    let worded = || texts().take(SAMPLE).filter(|text| text.contains(char::is_alphabetic));
    // `Basis` may be a coat of paint too.
    let is_round =
        |text: &str| ["", "1"].contains(&text.trim_end_matches('0')) || !looks_numeric(text);
    let may_be_coat = || field.heading.is("Basis") && !texts().all(is_round);
    let is_told = heads_bases(field.name()) && !may_be_coat()
        || worded().any(|text| PER.begins(text))
        || worded().any(is_batch) && !texts().all(is_batch);
    is_told && texts().all(|text| Basis::named(text).is_some())
}

/// `10 pcs` under any heading, and `10 kg` under one of quantities, be the unit typed or in the format.
fn has_quantities_with_units<'a>(table: &Table<'a>, field: &TableLine<'a>) -> bool {
    let cells = table.cells(field).filter(|cell| !cell.is_blank()).take(SAMPLE);
    let is_headed = speaks_of_quantity(field.name());
    let has_unit = |cell: &Cell| match split_quantity(cell.text()) {
        Some(_) if cell.is_numeric() => is_headed && cell.kind() == Kind::Measure,
        Some((_, unit)) => unit.is_empty() || is_headed && unit.starts_with(char::is_alphabetic),
        None => false,
    };
    table.field_with(Role::Quantity).is_none()
        && 2 * cells.clone().filter(has_unit).count() > cells.count()
}

/// `Due` counts for more than `Ship by`.
fn claim(field: &TableLine, role: Role) -> Clue {
    let is_outright = [DUE, RELEASE].iter().any(|kind| kind.is_in(field.name()));
    Clue::sure(field, role, if is_outright { Weight::Proof } else { Weight::Word })
}

fn by_format<'a>(table: &Table<'a>, field: &TableLine<'a>) -> Option<Clue> {
    let kinds = table.cells(field).filter(|cell| cell.is_numeric()).map(|cell| cell.kind());
    let others =
        kinds.clone().filter(|kind| matches!(kind, Kind::Percent | Kind::Money | Kind::Measure));
    let why = match others.clone().next().filter(|_| 2 * others.count() > kinds.count()) {
        Some(Kind::Percent) => "per cent, not times",
        Some(Kind::Money) => "money, not times",
        None if field.heading.unit != Stated::Measure => return None,
        _ => "not in a unit of time",
    };
    Some(Clue::sure(field, Role::LeftOut(why), Weight::Proof))
}

fn of_numbers<'a>(table: &Table<'a>, field: &TableLine<'a>) -> Option<Clue> {
    let (heading, unit) = (field.name(), field.heading.unit);
    let is_due = |line: &TableLine| {
        line.role == Role::Due || (!line.is_settled && role_in(line.name()) == Some(Role::Due))
    };
    let is_between = BETWEEN.is_in(heading) && table.stated_machines.is_empty();
    let is_plain = !may_not_be_times(&field.heading);
    let are_weights =
        || table.cells(field).all(|cell| cell.is_blank() || value::weight(cell.text()).is_ok());
    match role_in(heading) {
        Some(Role::Weight) if !are_weights() && !table.fields.iter().any(is_due) => {
            let why = "not times, and there are no due dates to weigh";
            return Some(claim(field, Role::LeftOut(why)));
        }
        Some(role) => return Some(claim(field, role)),
        None if is_between && is_plain && !is_total(heading) => {
            let why =
                "its heading speaks of time or room between machines, for which jobs do not queue";
            return Some(Clue::odd(field, why).weighing(Weight::Fallback));
        }
        None if is_plain || is_total(heading) => return by_letter(table, field),
        None => {}
    }
    let extras: &[Role] = match () {
        () if unit == Stated::Rate => &[],
        () if speaks_of_quantity(heading) || unit == Stated::Pieces => &[Role::Quantity],
        () if PRIORITY.is_in(heading) => &[Role::Weight, Role::Priority],
        () if WEIGHT.is_in(heading) => &[Role::Weight],
        () if DUE.is_in(heading) || RELEASE.is_in(heading) => &[Role::Due, Role::Release],
        () => &[],
    };
    ask_extras(table, field, extras)
}

/// About a field that may be one of these, and is hardly a machine.
fn ask_extras(table: &Table, field: &TableLine, extras: &[Role]) -> Option<Clue> {
    match extras {
        [Role::Quantity] if field.role == Role::Text && table.stated_machines.is_empty() => {
            let doubt = field.says(DoubtKind::NotTimes, "has quantities.");
            Some(Clue::stop(
                field,
                field.offering(&[Role::Quantity, Role::Note, Role::IGNORED], doubt),
            ))
        }
        _ if table.stated_machines.is_empty() => {
            let rate = "has a rate, not times. Write the time that each job takes there";
            let predicate =
                if field.heading.unit == Stated::Rate { rate } else { "may not be a machine" };
            if !table.plain_machines().is_empty() {
                return Some(Clue::ask(field, predicate, extras));
            }
            // Any other answer would leave no machine.
            let doubt = field.says(DoubtKind::NotTimes, &format!("{predicate}."));
            Some(Clue::stop(field, field.offering(&[Role::Times], doubt)))
        }
        [extra] | [extra @ Role::Weight, _] if table.field_with(*extra).is_none() => {
            let why = "it is not among the machines that were named";
            Some(Clue::likely(field, NOT_NAMED, why, extras))
        }
        _ => None,
    }
}

/// `d`, `r` and `w`, unless the machines have letters too.
fn by_letter(table: &Table, field: &TableLine) -> Option<Clue> {
    let role = textbook_role(field.name())?;
    let others = table.plain_machines().into_iter().map(TableLine::name);
    let others: Vec<&str> =
        others.filter(|&name| textbook_role(name).is_none() && name != "p").collect();
    let clue = match others.iter().all(|name| has_digit(name)) {
        true => claim(field, role),
        false => Clue::likely(field, role, "may be a machine", &[Role::Times]),
    };
    (!others.iter().any(|name| name.chars().count() == 1)).then(|| clue.weighing(Weight::Word))
}

fn of_text<'a>(table: &Table<'a>, field: &TableLine<'a>) -> Option<Clue> {
    let (has_dates, has_start) = (table.holds_dates(field), table.context.calendar.is_some());
    let hints =
        [(DUE, Role::Due), (DELIVERY, Role::Due), (RELEASE, Role::Release), (READY, Role::Release)];
    let hinted = hints.into_iter().find(|(kind, _)| has_dates && kind.is_in(field.name()));
    let left_out = |why, advice: &str| {
        let doubt = field.says(DoubtKind::LeftOut, &format!("was left out: it has {why}.{advice}"));
        let doubt =
            if has_dates { doubt.offer("say when the plan begins", Setting::Start) } else { doubt };
        let doubt = doubt.offer("confirm it", field.to(Role::IGNORED));
        Clue { role: Role::LeftOut(why), ..Clue::warning(field, doubt).weighing(Weight::Word) }
    };
    Some(match role_in(field.name()).or(hinted.map(|(_, role)| role)) {
        Some(Role::Family) => claim(field, Role::Family),
        Some(role @ (Role::Due | Role::Release)) => match (has_dates, has_start) {
            (true, true) => claim(field, role),
            (true, false) => left_out("dates, with no start to count from", ""),
            _ => left_out("neither times nor dates", " Write them as 2027-01-08 14:30."),
        },
        _ if has_dates && (has_start || !RECORDED.is_in(field.name())) => {
            let roles = [Role::Due, Role::Release];
            Clue::likely(field, Role::LeftOut("dates"), "it has dates", &roles)
                .weighing(Weight::Word)
        }
        _ if has_dates => claim(field, Role::LeftOut("dates")),
        _ => return None,
    })
}

/// The column of families is the one whose values the changeovers have, or an earlier plan's.
pub(super) fn families_by_changeovers<'a>(table: &Table<'a>) -> Vec<Clue> {
    let earlier = table.context.earlier_families.iter().map(|name| folded(name));
    let known: HashSet<String> =
        table.context.changeovers.iter().flat_map(ChangeoverSheet::labels).chain(earlier).collect();
    let share_known = |field: &TableLine<'a>| {
        let cells = table.cells(field).filter(|cell| !cell.is_blank());
        let hits = cells.clone().filter(|cell| known.contains(&folded(cell.text()))).count();
        hits as f64 / cells.count().max(1) as f64
    };
    let texts = table.fields.iter().filter(|field| field.role == Role::Text && !known.is_empty());
    let shares = texts.map(|field| (share_known(field), field)).filter(|&(share, _)| share >= 0.5);
    let best = shares.rev().max_by(|one, other| one.0.total_cmp(&other.0));
    best.map(|(_, field)| Clue::sure(field, Role::Family, Weight::Hint)).into_iter().collect()
}

const NOT_NAMED: Role = Role::LeftOut("not among the machines that were named");

/// Where the settings name the machines, no other field is one.
pub(super) fn other_fields(table: &Table) -> Vec<Clue> {
    let others =
        table.fields.iter().filter(|field| field.is_open() && !table.stated_machines.is_empty());
    others.map(|field| Clue::sure(field, NOT_NAMED, Weight::Fallback)).collect()
}

/// A heading is too little evidence where it leaves no line, in a table that is not laid out as plans are.
pub(super) fn lone_machine(table: &Table) -> Vec<Clue> {
    let mut dates =
        [Role::Due, Role::Release].into_iter().filter_map(|role| table.field_with(role));
    let is_lone = table.machines().len() == 1 && table.field_with(Role::Names).is_none();
    let is_textbooks = |field: &TableLine| field.name().len() <= "d_j".len() && !field.is_row;
    let field =
        dates.find(|field| !field.is_settled).filter(|field| is_lone && !is_textbooks(field));
    let ask = |field| {
        Clue::ask(field, "may be a machine, since only one is left without it", &[field.role])
    };
    field.map(ask).into_iter().collect()
}
