//! Which of the planner's settings go on when a file comes or goes. None is lost: those that do not go on
//! are set aside, and the page offers them.

use std::cell::RefCell;

use pfsp_plan::settings::DoubtKind;
use pfsp_plan::{Change, Setting, Settings, Wording};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::desk::Desk;
use crate::entries::{is_by_place, is_of_today, is_recorded, listed};
use crate::error::Error;
use crate::layers::Layers;

/// What the files were like before.
#[derive(Deserialize, Default)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Carry {
    /// If the sheet is new: the settings of the one before, and the decisions about its rows.
    workbook: Option<Settings>,
    of_rows: Settings,
    /// If the earlier plan is new: the settings with which the last plan was made, and whether it is that one.
    spent: Settings,
    is_own_plan: bool,
}

/// Settings that are offered, of which all are taken that no file and no other setting has a say in.
#[derive(Deserialize)]
pub(crate) struct Take {
    offered: Settings,
}

/// The settings that go on, and the others with the reason.
struct Sorted {
    kept: Settings,
    aside: Vec<Value>,
}

impl Carry {
    pub(crate) fn made_on(&self, desk: &Desk) -> Result<Value, Error> {
        let layers = Layers::of(desk)?;
        let is_in_use = |setting, text: &str| {
            let unset = [text.to_owned()];
            let is_idle = [&layers.workbook, &layers.earlier]
                .iter()
                .all(|&layer| layer.unsetting(&unset) == *layer);
            let is_in_the_record =
                self.is_own_plan && is_recorded(setting) && has(&self.spent, setting, text);
            !(is_in_the_record || setting == Setting::Unset && is_idle)
        };
        let mut sorted = Sorted::of(&layers.own.keeping(is_in_use), |setting, text| {
            self.reason(&layers, setting, text)
        });
        // A date alone would move with new hours, and a plan that is made again keeps its start.
        if self.is_own_plan
            && sorted.kept.calendar.start.is_some()
            && sorted.kept.calendar.start == self.spent.calendar.start
        {
            sorted.kept.calendar.start.clone_from(&layers.earlier.calendar.start);
        }
        sorted.fitted_to(desk)
    }

    fn reason(&self, layers: &Layers, setting: Setting, text: &str) -> Option<String> {
        let is_spent = has(&self.spent, setting, text);
        let before = self.workbook.as_ref().unwrap_or(&layers.workbook);
        let says = overridden(setting, text, &layers.workbook);
        let had_a_start =
            before.calendar.start.is_some() && layers.earlier.calendar.start.is_none();
        if has(&self.of_rows, setting, text) {
            Some("It settled a row or a cell of the sheet before.".into())
        } else if !says.is_empty() && says != overridden(setting, text, before) {
            Some(format!("The workbook says {}.", says.join("; ")))
        } else if is_of_today(setting)
            && (is_spent || had_a_start && before.calendar.start != layers.workbook.calendar.start)
        {
            Some("It was entered for another day's plan.".into())
        } else {
            let says = overridden(setting, text, &layers.earlier);
            (is_spent && !self.is_own_plan && !says.is_empty())
                .then(|| format!("The earlier plan has {}.", says.join("; ")))
        }
    }
}

impl Take {
    pub(crate) fn made_on(&self, desk: &Desk) -> Result<Value, Error> {
        let layers = Layers::of(desk)?;
        let (holding, table) = (layers.holding(), desk.table());
        let mut sorted = Sorted::of(&self.offered, |setting, text| {
            if is_by_place(setting, text, table.as_ref()) {
                return Some("Another job may stand there now.".into());
            }
            let says = overridden(setting, text, &holding);
            (!says.is_empty()).then(|| format!("It would take the place of {}.", says.join("; ")))
        });
        sorted.kept = layers.own.or(&sorted.kept);
        sorted.fitted_to(desk)
    }
}

impl Sorted {
    fn of(settings: &Settings, reason: impl Fn(Setting, &str) -> Option<String>) -> Self {
        let mut aside = Vec::new();
        let kept = settings.keeping(|setting, text| {
            let why = reason(setting, text);
            aside.extend(why.iter().map(|why| offer(setting, text, why)));
            why.is_none()
        });
        Self { kept, aside }
    }

    /// Sets aside those too that stop the reading.
    fn fitted_to(mut self, desk: &Desk) -> Result<Value, Error> {
        while let Some((setting, text, error)) = blamed(&desk.with(&self.kept)?) {
            self.kept = without(&self.kept, setting, &text);
            self.aside.push(offer(setting, &text, &error.without_remedies().to_string()));
        }
        Ok(json!({"settings": listed(&self.kept), "aside": self.aside}))
    }
}

fn offer(setting: Setting, text: &str, why: &str) -> Value {
    json!({"setting": setting, "value": text, "why": why})
}

fn has(settings: &Settings, setting: Setting, text: &str) -> bool {
    settings.get(setting).iter().any(|own| own == text)
}

fn without(settings: &Settings, setting: Setting, text: &str) -> Settings {
    settings.keeping(|own, value| (own, value) != (setting, text))
}

/// The other values of a `layer` that one of the planner's would take the place of.
fn overridden(setting: Setting, text: &str, layer: &Settings) -> Vec<String> {
    let mut own = Settings::default();
    let both = own.set(setting, text).map(|()| own.or(layer).get(setting)).unwrap_or_default();
    layer.get(setting).into_iter().filter(|other| !both.contains(other)).collect()
}

/// The planner's value that stops the reading, with the error. It is one that the error speaks of, and without
/// which there is another error or none.
pub(crate) fn blamed(desk: &Desk) -> Option<(Setting, String, Error)> {
    let (error, own) = (desk.plan().err()?, desk.settings().ok()?);
    let (doubt, spoken_of) = (error.doubts().into_iter().next()?, SpokenOf::default());
    doubt.problem.worded(&spoken_of);
    let mut suspects = spoken_of.0.into_inner();
    suspects.extend(doubt.place.setting.into_iter().chain([Setting::Objectives]));
    suspects.extend((doubt.kind == DoubtKind::Pick).then_some(Setting::Pick));
    let is_cause = |(setting, text): &(Setting, String)| {
        let trial = || desk.with(&without(&own, *setting, text));
        suspects.contains(setting) && trial().is_ok_and(|trial| !fails_as(&trial, &error))
    };
    let (setting, text) = own.entries().find(is_cause)?;
    Some((setting, text, error))
}

pub(crate) fn fails_as(desk: &Desk, error: &Error) -> bool {
    desk.plan().is_err_and(|own| own.to_string() == error.to_string())
}

/// Notes the settings that a phrase has.
#[derive(Default)]
struct SpokenOf(RefCell<Vec<Setting>>);

impl Wording for SpokenOf {
    fn spell(&self, change: &Change) -> String {
        self.0.borrow_mut().push(change.setting);
        String::new()
    }
}
