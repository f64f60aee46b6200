//! Fields that are the stations of one machine, as `Laser/1` and `Laser/2` are.

use pfsp_settings::{Error, PerMachine, Result};
use pfsp_text::machines::station_in;
use pfsp_text::{Account, listed, quoted, same_name};

use crate::language::heading_name;
use crate::layout::{Layout, Machine, Series};

/// Makes one machine of those that follow each other, and count from 1.
pub(crate) fn join(layout: &mut Layout<'_>, account: &mut Account) -> Result<()> {
    let stated = layout.table.context.stations;
    let mut all = std::mem::take(&mut layout.machines).into_iter().peekable();
    while let Some(mut machine) = all.next() {
        if let Some((name, 1)) = station_of(&machine, stated) {
            let is_next = |other: &Machine, number| {
                station_of(other, stated)
                    .is_some_and(|own| same_name(&own.0, &name) && own.1 == number)
            };
            while let Some(next) =
                all.next_if(|next| is_next(next, machine.other_stations.len() + 2))
            {
                let texts = |series: &Series| {
                    series.cells().map(|cell| cell.text().to_owned()).collect::<Vec<_>>()
                };
                if let Some(own) = next.setups
                    && texts(machine.setups.get_or_insert_with(|| own.beside(&own.line)))
                        != texts(&own)
                {
                    let problem = format!(
                        "the stations of {} share their set-ups, so give those once.",
                        quoted(&name)
                    );
                    return Err(Error::invalid(problem).at(own.line.title()));
                }
                machine.other_stations.push(next.times);
            }
            if !machine.other_stations.is_empty() {
                let titles = listed(machine.stations().map(|series| series.line.title()));
                account.note(format!("{titles} are the stations of {}", quoted(&name)));
                machine.name = machine.name.replacen(&heading_name(&machine.name), &name, 1);
            }
        }
        layout.machines.push(machine);
    }
    Ok(())
}

/// `Laser 1` and `Laser 2` may follow each other on the line, unless the settings give `Laser` stations.
fn station_of(machine: &Machine, stated: &[PerMachine]) -> Option<(String, usize)> {
    let heading = heading_name(&machine.name);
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
