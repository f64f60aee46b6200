use pfsp_settings::PerMachine;
use pfsp_text::internal::machines::station_in;
use pfsp_text::internal::same_name;

use super::heading_name;

/// `Laser 1` and `Laser 2` may follow each other on the line, unless the settings give `Laser` stations.
pub(crate) fn station_of(heading: &str, stated: &[PerMachine]) -> Option<(String, usize)> {
    let heading = heading_name(heading);
    let by_settings = || {
        let stem = heading.trim_end_matches(|mark: char| mark.is_ascii_digit());
        let name = stem.trim_end_matches([' ', '#', '_', '-', '.']);
        let mut with_stations = stated.iter().filter_map(|own| own.machine.as_deref());
        with_stations
            .any(|own| same_name(own, name))
            .then_some((name, heading[stem.len()..].parse().ok()?))
    };
    let (name, number) = station_in(&heading).or_else(by_settings)?;
    name.contains(char::is_alphabetic).then(|| (name.into(), number))
}
