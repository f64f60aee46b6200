//! A change that the planner makes to the settings.

use pfsp_core::calendar::Moment;
use pfsp_plan::settings::{Error as Refusal, Group, PerMachine};
use pfsp_plan::{Setting, Settings};
use serde::Deserialize;

use crate::carry::blamed;
use crate::desk::Desk;
use crate::error::Error;
use crate::layers::{Field, Layers, Origin};
use crate::words::{Labels, remedies};

/// Any other year is a slip of the finger.
const YEARS: std::ops::RangeInclusive<i16> = 1970..=2200;

/// New values for a field.
#[derive(Deserialize)]
pub(crate) struct Edit {
    #[serde(flatten)]
    field: Field,
    values: Vec<String>,
    /// Whether they replace those before, as in a field, or join them, as a remedy does.
    #[serde(default)]
    replaces: bool,
}

impl Edit {
    /// The planner's settings afterwards. Values that would stop the reading, with nothing to ask, are refused.
    pub(crate) fn made_on(&self, desk: &Desk) -> Result<Settings, Error> {
        let (layers, setting) = (Layers::of(desk)?, self.field.setting);
        let mut typed = Settings::default();
        for value in &self.values {
            typed.set(setting, &self.field.text_of(&plainly(setting, value)?))?;
        }
        let own =
            if self.replaces { self.replacing(layers, &typed)? } else { typed.or(&layers.own) };
        match blamed(&desk.with(&own)?) {
            Some((cause, text, error))
                if cause == setting
                    && typed.get(setting).contains(&text)
                    && error.doubts().iter().all(|doubt| remedies(doubt).is_empty()) =>
            {
                let problem = error.doubts()[0].problem.worded(&Labels);
                Err(Refusal::invalid(problem).in_setting(setting).into())
            }
            _ => Ok(own),
        }
    }

    /// Makes the field hold what was `typed` and no more, with as few entries as that takes.
    fn replacing(&self, mut layers: Layers, typed: &Settings) -> Result<Settings, Error> {
        let (field, setting) = (&self.field, self.field.setting);
        let filed = [layers.workbook.get(setting), layers.earlier.get(setting)].concat();
        let is_for_all =
            field.names.is_none() && !field.is_list() && Group::Line.settings().contains(&setting);
        let is_of_field =
            |own: Setting, text: &str| own == setting && field.value_in(text).is_some();
        layers.own = layers.own.keeping(|own, text| match (own, text.split_once('=')) {
            (Setting::Unset, Some((key, text))) => {
                !Setting::named(key).is_some_and(|own| is_of_field(own, text))
            }
            _ if is_for_all && own == setting && filed.iter().any(|own| own == text) => false,
            _ => !is_of_field(own, text),
        });
        let (before, texts) = (layers.holding(), typed.get(setting));
        let is_among = |text: &str, all: &[String]| {
            all.iter().any(|own| field.value_in(own) == field.value_in(text))
        };
        let held: Vec<String> =
            layers.held(&before, field).into_iter().map(|(text, _)| text).collect();
        let adds_up = setting != Setting::Hours && field.is_list();
        let is_same = held.len() == texts.len() && held.iter().all(|text| is_among(text, &texts));
        for text in texts.iter().filter(|text| !(is_same || adds_up && is_among(text, &held))) {
            layers.own.set(setting, text)?;
        }
        // A value for all machines must not take from one what a file gives it.
        let of_one = before
            .get(setting)
            .into_iter()
            .filter(|text| PerMachine::from(&**text).machine.is_some());
        for text in of_one.filter(|_| is_for_all) {
            if !layers.holding().get(setting).contains(&text) {
                layers.own.set(setting, &text)?;
            }
        }
        // What is taken from the workbook may uncover the earlier plan's.
        for origin in [Origin::Workbook, Origin::Earlier] {
            let left = layers.held(&layers.holding(), field).into_iter();
            for (text, _) in left.filter(|(text, own)| *own == origin && !is_among(text, &texts)) {
                match no_rule(setting).filter(|_| origin == Origin::Earlier) {
                    Some(value) => layers.own = self.calling_off(&layers.own, value, &texts)?,
                    None => layers.own.set(Setting::Unset, &format!("{}={text}", setting.key()))?,
                }
            }
        }
        Ok(layers.own)
    }

    /// With the `value` that calls off an earlier plan's rule, and then the `texts` that are to stay.
    fn calling_off(
        &self,
        own: &Settings,
        value: &str,
        texts: &[String],
    ) -> Result<Settings, Error> {
        let field = &self.field;
        let mut rest =
            own.keeping(|setting, text| setting != field.setting || field.value_in(text).is_none());
        [field.text_of(value)]
            .iter()
            .chain(texts)
            .try_for_each(|text| rest.set(field.setting, text))?;
        Ok(rest)
    }
}

/// The value that says that a machine does not have a rule.
fn no_rule(setting: Setting) -> Option<&'static str> {
    match setting {
        Setting::Stations | Setting::Speed => Some("1"),
        Setting::Buffers | Setting::MaxWait => Some("unlimited"),
        Setting::Lag => Some("0"),
        Setting::Down => Some("none"),
        Setting::Unbroken | Setting::Overtaking => Some("no"),
        _ => None,
    }
}

/// A moment as the page writes it, and any other value as it is.
fn plainly(setting: Setting, value: &str) -> Result<String, Refusal> {
    let is_moment =
        [Setting::Start, Setting::At].contains(&setting) && value.matches('-').count() == 2;
    match value.parse::<Moment>().ok().filter(|_| is_moment) {
        Some(moment) if YEARS.contains(&moment.date().year()) => Ok(moment.to_string()),
        Some(moment) => {
            let problem = format!("the year {} cannot be meant.", moment.date().year());
            Err(Refusal::invalid(problem).in_setting(setting))
        }
        None => Ok(value.into()),
    }
}
