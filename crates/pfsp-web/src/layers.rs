//! Where the settings that hold come from. The order is the command's: the planner's own, then the
//! workbook's, then the earlier plan's.

use std::ops::Range;

use pfsp_core::Instance;
use pfsp_io::internal::{breakdowns, inherited_settings};
use pfsp_io::read_settings;
use pfsp_plan::settings::{Arity, Group, PerMachine};
use pfsp_plan::{Setting, Settings};
use pfsp_text::internal::same_name;
use serde::{Deserialize, Serialize};

use crate::desk::Desk;
use crate::error::Error;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Origin {
    Own,
    Workbook,
    Earlier,
}

#[derive(Clone)]
pub(crate) struct Layers {
    pub(crate) own: Settings,
    pub(crate) workbook: Settings,
    pub(crate) earlier: Settings,
}

/// What one field of the form is for.
#[derive(Clone, Deserialize)]
pub(crate) struct Field {
    #[serde(deserialize_with = "by_key")]
    pub(crate) setting: Setting,
    /// All that a setting can call its machine, station or job, the best first. Without them, it is for all.
    #[serde(rename = "machine")]
    pub(crate) names: Option<Vec<String>>,
}

fn by_key<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Setting, D::Error> {
    let key = String::deserialize(deserializer)?;
    Setting::named(&key)
        .ok_or_else(|| serde::de::Error::custom(format!("there is no setting {key:?}")))
}

impl Field {
    fn has_subjects(&self) -> bool {
        let is_of_the_line = Group::Line.settings().contains(&self.setting);
        self.names.is_some()
            || self.setting == Setting::Hours
            || is_of_the_line && self.setting != Setting::Overtaking
    }

    /// Whether it can hold several values at once.
    pub(crate) fn is_list(&self) -> bool {
        let is_dated = [Setting::Hours, Setting::Down].contains(&self.setting);
        is_dated || self.setting.takes().0 == Arity::Many && !self.has_subjects()
    }

    /// What it shows of a text of its setting, if that is its own.
    pub(crate) fn value_in(&self, text: &str) -> Option<String> {
        if !self.has_subjects() {
            return Some(text.into());
        }
        let is_named = |name: &str| self.names.iter().flatten().any(|own| same_name(own, name));
        match PerMachine::from(text) {
            PerMachine { machine: Some(name), value } => is_named(&name).then_some(value),
            _ if self.setting == Setting::Unbroken => is_named(text).then(|| "yes".into()),
            PerMachine { value, .. } => self.names.is_none().then_some(value),
        }
    }

    /// The other way round.
    pub(crate) fn text_of(&self, value: &str) -> String {
        self.names
            .iter()
            .flatten()
            .next()
            .map_or_else(|| value.into(), |name| format!("{name}={value}"))
    }
}

impl Layers {
    pub(crate) fn of(desk: &Desk) -> Result<Self, Error> {
        let own = desk.settings()?;
        let sheet = desk.sheet.as_ref().filter(|sheet| sheet.bytes.starts_with(b"PK"));
        let workbook = sheet.and_then(|sheet| read_settings(sheet).ok()).unwrap_or_default().0;
        let earlier = desk.earlier().ok().flatten().and_then(|result| {
            Some(inherited_settings(&result, &own).ok()?.or(&rules_of(result.instance()?)))
        });
        Ok(Self { own, workbook, earlier: earlier.unwrap_or_default() })
    }

    pub(crate) fn holding(&self) -> Settings {
        let unset = &self.own.reading.unset;
        // An earlier plan's rules are no settings, so only another value calls one off.
        let earlier = self
            .earlier
            .unsetting(unset)
            .or(&self.earlier.keeping(|setting, _| Group::Line.settings().contains(&setting)));
        let mut all = self.own.or(&self.workbook.unsetting(unset)).or(&earlier);
        // A plan that is made again keeps its start.
        all.calendar.start = self.earlier.calendar.start.clone().or(all.calendar.start);
        all
    }

    /// Those texts of the settings that are `holding` which belong to a field, each with its origin.
    pub(crate) fn held(&self, holding: &Settings, field: &Field) -> Vec<(String, Origin)> {
        let mut texts = holding.get(field.setting);
        texts.retain(|text| {
            field
                .value_in(text)
                .is_some_and(|value| field.setting != Setting::Down || value != "none")
        });
        if !field.is_list() {
            texts.drain(..texts.len().saturating_sub(1));
        }
        let workbook = self.workbook.unsetting(&self.own.reading.unset);
        let origin = |text: &String| match [&self.own, &workbook]
            .map(|layer| layer.get(field.setting).contains(text))
        {
            _ if field.setting == Setting::Start && self.earlier.calendar.start.is_some() => {
                Origin::Earlier
            }
            [true, _] => Origin::Own,
            [_, true] => Origin::Workbook,
            _ => Origin::Earlier,
        };
        texts
            .into_iter()
            .map(|text| (origin(&text), text))
            .map(|(origin, text)| (text, origin))
            .collect()
    }
}

/// A shop's rules as settings, with the downtime that is not over.
pub(crate) fn rules_of(shop: &Instance) -> Settings {
    let (mut rules, titles) = (Settings::default(), machine_titles(shop));
    let mut add = |setting, subject: &str, value: String| {
        _ = rules.set(setting, &format!("{subject}={value}"))
    };
    let (length, now) =
        (|ticks| shop.unit().format(ticks), shop.past().map_or(0, |past| past.now()));
    let window = |own: &Range<u64>| {
        let dates = shop.clock().and_then(|clock| clock.span(own.start, own.end));
        let ends = dates
            .map_or([own.start, own.end].map(length), |dates| dates.map(|date| date.to_string()));
        (own.end > now).then(|| ends.join(".."))
    };
    for (machine, title) in titles.iter().enumerate() {
        let visitors =
            (0..shop.jobs()).filter(|&job| shop.visits(job, machine) && !shop.is_fixed(job));
        let mut lags: Vec<u64> = visitors.map(|job| shop.lag(job, machine)).collect();
        lags.dedup();
        let values = [
            (
                Setting::Stations,
                Some(shop.stations(machine))
                    .filter(|&count| count > 1)
                    .map(|count| count.to_string()),
            ),
            (Setting::Buffers, shop.buffer(machine).map(|places| places.to_string())),
            (Setting::MaxWait, shop.max_wait(machine).map(length)),
            (
                Setting::Lag,
                lags.first().filter(|&&lag| lag > 0 && lags.len() == 1).map(|&lag| length(lag)),
            ),
            (Setting::Unbroken, shop.is_unbroken(machine).then(|| "yes".into())),
        ];
        let windows =
            breakdowns(shop, machine).into_iter().map(|own| (Setting::Down, window(&own)));
        for (setting, value) in values.into_iter().chain(windows) {
            if let Some(value) = value {
                add(setting, title, value);
            }
        }
        for station in 0..shop.stations(machine) {
            let windows = shop.station_downtime(machine, station).iter().filter_map(window);
            windows.for_each(|own| add(Setting::Down, &format!("{title}/{}", station + 1), own));
        }
    }
    for ((machine, station), speed) in shop.speeds_used() {
        let own =
            if shop.stations(machine) > 1 { format!("/{}", station + 1) } else { String::new() };
        add(Setting::Speed, &(titles[machine].clone() + &own), speed.to_string());
    }
    rules.line.overtaking = shop.overtaking();
    rules
}

/// As a setting calls them.
pub(crate) fn machine_titles(shop: &Instance) -> Vec<String> {
    match shop.machine_names() {
        Some(_) => shop.machine_titles(),
        None => (1..=shop.machines()).map(|number| number.to_string()).collect(),
    }
}
