//! Settings from several sources, of which the nearer has the last word.

use pfsp_core::calendar::Hours;

use crate::{Arity, Group, PerMachine, Setting, Settings};

impl Settings {
    /// These settings, and those of `others` that they do not override.
    ///
    /// A value for one machine overrides only that machine's, and one for all overrides all. Hours
    /// override those of the same machine and date. Downtime, closed days and the like add up; but
    /// downtime of `none` calls off the other's.
    #[must_use]
    pub fn or(&self, others: &Self) -> Self {
        let mut both = Self::default();
        for setting in Setting::all() {
            let (own, mut theirs) = (self.get(setting), others.get(setting));
            theirs.retain(|other| !own.iter().any(|own| overrides(setting, own, other)));
            // Each was a value of this setting before.
            theirs.iter().chain(&own).for_each(|text| _ = both.put(setting, text));
        }
        both
    }

    /// The same without one group.
    #[must_use]
    pub fn without(&self, group: Group) -> Self {
        self.keeping(|setting, _| !group.settings().contains(&setting))
    }
}

/// These serve pfsp's own readers and front ends.
#[doc(hidden)]
impl Settings {
    /// Each value with its setting.
    pub fn entries(&self) -> impl Iterator<Item = (Setting, String)> {
        let of_one = |setting| self.get(setting).into_iter().map(move |text| (setting, text));
        Setting::all().flat_map(of_one)
    }

    /// Only the values that are wanted.
    #[must_use]
    pub fn keeping(&self, mut is_wanted: impl FnMut(Setting, &str) -> bool) -> Self {
        let mut rest = Self::default();
        for (setting, text) in self.entries().filter(|(setting, text)| is_wanted(*setting, text)) {
            // It was a value of this setting before.
            _ = rest.put(setting, &text);
        }
        rest
    }

    /// Without the values that these texts of [`Setting::Unset`] name.
    #[must_use]
    pub fn unsetting(&self, unset: &[String]) -> Self {
        self.keeping(|setting, text| !unset.iter().any(|own| unsets(own, setting, text)))
    }
}

fn unsets(unset: &str, setting: Setting, text: &str) -> bool {
    let (key, value) = unset.split_once('=').unwrap_or((unset, text));
    key.trim().replace('-', "_") == setting.key() && value.trim().eq_ignore_ascii_case(text.trim())
}

fn overrides(setting: Setting, own: &str, other: &str) -> bool {
    let [own_pair, other_pair] = [own, other].map(PerMachine::from);
    let subject = |pair: &PerMachine| pair.machine.as_ref().map(|name| name.trim().to_lowercase());
    let is_alike = subject(&own_pair) == subject(&other_pair);
    let machine = subject(&other_pair).and_then(|name| Some(name.rsplit_once('/')?.0.to_owned()));
    let is_of_station =
        [Setting::Down, Setting::Speed].contains(&setting) && machine == subject(&own_pair);
    let covers = is_alike || is_of_station || own_pair.machine.is_none();
    let date = |text: &str| text.parse::<Hours>().ok().and_then(|hours| hours.date());
    match setting {
        _ if own == other || setting.takes().0 != Arity::Many => true,
        Setting::Hours => is_alike && date(own) == date(other),
        Setting::Down => covers && own_pair.value.eq_ignore_ascii_case("none"),
        Setting::Closed
        | Setting::Unbroken
        | Setting::Ignore
        | Setting::Unset
        | Setting::Keep
        | Setting::Skip
        | Setting::Done => false,
        _ => covers,
    }
}
