//! Which machines a setting speaks of.

use pfsp_settings::{Cause, Doubt, DoubtKind, Error, PerMachine, Setting};

use crate::account::listed;
use crate::names::{quoted, same_name};

/// A machine, and perhaps just one of its stations.
pub type Subject = (usize, Option<usize>);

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
        let find = |name: &str| match (self.find(name), station_in(name)) {
            (Err(_), Some((machine, _))) if self.find(machine).is_ok() => {
                Err(Error::invalid(format!(
                    "it holds for all stations of a machine, so name just {}.",
                    quoted(machine)
                )))
            }
            (machine, _) => Ok((machine?, None)),
        };
        let all = self.values_by(setting, given, find, read)?;
        Ok(all.into_iter().map(|((machine, _), value)| (machine, value)).collect())
    }

    /// The same for a setting that can name one station too, as `Weld/2` does. `stations` counts a machine's.
    pub fn station_values<T: Clone>(
        &self,
        setting: Setting,
        given: &[PerMachine],
        stations: impl Fn(usize) -> usize,
        read: impl Fn(&str) -> Result<T, Error>,
    ) -> Result<Vec<(Subject, T)>, Error> {
        let find = |name: &str| {
            let (machine, number) = match (self.find(name), station_in(name)) {
                (Err(_), Some((machine, number))) => (self.find(machine)?, number),
                (machine, _) => return Ok((machine?, None)),
            };
            let (label, stations) = (&self.0[machine][1], stations(machine));
            if (1..=stations).contains(&number) {
                return Ok((machine, Some(number - 1)));
            }
            let problem = format!(
                "there is no such station: {} has {stations}, counted from 1.",
                quoted(label)
            );
            let mut doubt = Doubt::new(DoubtKind::Fault, problem);
            if number > stations {
                doubt =
                    doubt.offer("give it more", Setting::Stations.to(format!("{label}={number}")));
            }
            Err(doubt.invalid().because(Cause::Value))
        };
        self.values_by(setting, given, find, read)
    }

    fn values_by<T: Clone>(
        &self,
        setting: Setting,
        given: &[PerMachine],
        find: impl Fn(&str) -> Result<Subject, Error>,
        read: impl Fn(&str) -> Result<T, Error>,
    ) -> Result<Vec<(Subject, T)>, Error> {
        let (own, for_all): (Vec<_>, Vec<_>) =
            given.iter().partition(|entry| entry.machine.is_some());
        let mut values = Vec::new();
        for entry in for_all.into_iter().chain(own) {
            let here = |error: Error| error.in_setting(setting.to(entry.to_string()));
            let only = entry.machine.as_deref().map(&find).transpose().map_err(here)?;
            let value = read(&entry.value).map_err(here)?;
            match only {
                Some(subject) => values.push((subject, value)),
                None => {
                    values.extend((0..self.0.len()).map(|machine| ((machine, None), value.clone())))
                }
            }
        }
        values.sort_by_key(|((_, station), _)| station.is_some());
        Ok(values)
    }
}

/// The machine's name and the station's number in a text such as `Weld/2`.
pub fn station_in(name: &str) -> Option<(&str, usize)> {
    let (machine, number) = name.rsplit_once('/')?;
    Some((machine.trim(), number.trim().parse().ok()?))
}
