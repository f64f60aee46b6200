//! The settings as fields of a form, and changes to them.

use pfsp_core::Instance;
use pfsp_plan::settings::{Arity, Group, PerMachine};
use pfsp_plan::{Setting, Settings};
use pfsp_text::same_name;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::error::Error;
use crate::words::label;

/// Each setting's label.
pub(crate) fn fields() -> Value {
    Setting::all().map(|it| (it.key(), label(it))).collect()
}

/// Each setting that is given, with a list of its texts.
pub(crate) fn listed(settings: &Settings) -> Value {
    let all = Setting::all().map(|it| (it.key(), settings.get(it)));
    all.filter(|(_, texts)| !texts.is_empty()).collect()
}

/// Those that will hold for the next sheet of this shape too: not the events of one day, and nothing
/// that would leave out whichever job then stands in a row.
pub(crate) fn lasting(settings: &Settings, rows_are_jobs: bool) -> Value {
    let mut lasting = beside_a_result(settings);
    lasting.reading.pick = None;
    let jobs = if rows_are_jobs { "row " } else { "column " };
    lasting.reading.role.retain(|(line, role)| !line.starts_with(jobs) || role == "header");
    listed(&lasting)
}

/// Those that hold on for a plan that is made again. The result has the downtime and the ready times.
pub(crate) fn beside_a_result(settings: &Settings) -> Settings {
    let mut rest = settings.without(Group::Replanning).without(Group::Choice);
    (rest.line.down, rest.line.ready) = Default::default();
    rest
}

/// For all machines and then for each: its title, and the values that the settings give it.
pub(crate) fn line(instance: &Instance, settings: &Settings) -> Value {
    let row = |machine: Option<usize>| {
        let values = |&setting: &Setting| {
            let all = settings.get(setting).into_iter().map(|text| PerMachine::from(&*text));
            let own =
                all.filter(|it| is_about(it, machine.map(|it| names(instance, it)).as_deref()));
            (setting.key().to_owned(), own.map(|it| it.value).collect())
        };
        let settings = Group::Line.settings().iter().chain(&[Setting::Hours]);
        let values: Map<_, _> = settings.map(values).collect();
        json!({"names": machine.map(|it| names(instance, it)), "values": values})
    };
    [None].into_iter().chain((0..instance.machines()).map(Some)).map(row).collect()
}

/// All that a setting can call a machine, the best first.
fn names(instance: &Instance, machine: usize) -> Vec<String> {
    let number = (machine + 1).to_string();
    match instance.machine_names() {
        Some(all) => {
            vec![instance.machine_titles().swap_remove(machine), all[machine].clone(), number]
        }
        None => vec![number],
    }
}

fn is_about(value: &PerMachine, names: Option<&[String]>) -> bool {
    match (&value.machine, names) {
        (Some(own), Some(names)) => names.iter().any(|name| same_name(own, name)),
        (own, names) => own.is_none() && names.is_none(),
    }
}

/// New values for a setting.
#[derive(Deserialize)]
pub(crate) struct Edit {
    setting: String,
    values: Vec<String>,
    /// Whether they replace those before, as in a field, or join them, as a remedy does.
    #[serde(default)]
    replaces: bool,
    /// The names of the machine that the field is for.
    machine: Option<Vec<String>>,
}

impl Edit {
    pub(crate) fn made_to(&self, settings: &Settings) -> Result<Settings, Error> {
        let unknown = || pfsp_io::Error::invalid(format!("there is no setting {:?}", self.setting));
        let setting = Setting::named(&self.setting).ok_or_else(unknown)?;
        let is_by_machine = setting == Setting::Hours || Group::Line.settings().contains(&setting);
        let is_replaced = |text: &String| {
            self.replaces
                && (!is_by_machine || is_about(&PerMachine::from(&**text), self.machine.as_deref()))
        };
        let (mut kept, mut new) = (Settings::default(), Settings::default());
        for other in Setting::all() {
            for text in settings.get(other).iter().filter(|it| other != setting || !is_replaced(it))
            {
                kept.set(other, text)?;
            }
        }
        for value in &self.values {
            let machine = self.machine.iter().flatten().next().cloned();
            let text = machine.map_or_else(|| value.clone(), |it| format!("{it}={value}"));
            // What is typed for all machines must not take their own values from them.
            let adds = self.replaces && setting.takes().0 == Arity::Many;
            if adds { &mut kept } else { &mut new }.set(setting, &text)?;
        }
        Ok(new.or(&kept))
    }
}
