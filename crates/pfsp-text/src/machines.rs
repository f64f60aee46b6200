//! Which machines a setting speaks of.

use pfsp_settings::{Error, PerMachine, Setting};

use crate::account::listed;
use crate::names::same_name;

/// Each machine's label, and the same without its unit.
pub struct MachineNames(Vec<[String; 2]>);

impl MachineNames {
    pub fn new(labels: impl Iterator<Item = String>, without_unit: fn(&str) -> String) -> Self {
        Self(labels.map(|label| [label.clone(), without_unit(&label)]).collect())
    }

    pub fn find(&self, name: &str) -> Result<usize, Error> {
        let by_form = |form: usize| self.0.iter().position(|own| same_name(&own[form], name));
        let by_number = || name.trim().parse::<usize>().ok()?.checked_sub(1);
        let found = by_form(0).or_else(|| by_form(1)).or_else(by_number);
        found.filter(|&machine| machine < self.0.len()).ok_or_else(|| {
            let labels = listed(self.0.iter().map(|[label, _]| label));
            Error::invalid(format_args!("there is no such machine. They are {labels}."))
        })
    }

    /// Each machine with each value that a setting has for it, as `read` gives that. The values for
    /// all machines come first, so that a machine's own has the last word.
    pub fn values<T: Clone>(
        &self,
        setting: Setting,
        given: &[PerMachine],
        read: impl Fn(&str) -> Result<T, Error>,
    ) -> Result<Vec<(usize, T)>, Error> {
        let (own, for_all): (Vec<_>, Vec<_>) = given.iter().partition(|it| it.machine.is_some());
        let mut values = Vec::new();
        for entry in for_all.into_iter().chain(own) {
            let here = |error: Error| error.in_setting(setting.to(entry.to_string()));
            let only =
                entry.machine.as_ref().map(|name| self.find(name)).transpose().map_err(here)?;
            let (machines, value) =
                (only.map_or(0..self.0.len(), |it| it..it + 1), read(&entry.value).map_err(here)?);
            values.extend(machines.map(|machine| (machine, value.clone())));
        }
        Ok(values)
    }
}
