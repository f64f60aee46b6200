//! Fields that are the stations of one machine, as `Laser/1` and `Laser/2` are.

use pfsp_settings::{Error, Result};
use pfsp_text::internal::{Account, folded, listed, quoted, same_name};

use crate::language::{heading_name, station_of};
use crate::layout::{Layout, Machine, Series};
use crate::model::Role;

/// Makes one machine of those that follow each other, and count from 1. An empty field is a station that
/// no job can use.
pub(crate) fn join(layout: &mut Layout<'_>, account: &mut Account) -> Result<()> {
    let (table, mut seen) = (layout.table, Vec::new());
    let station = |heading: &str| station_of(heading, table.context.stations);
    while let Some((first, name)) = layout.machines.iter().enumerate().find_map(|(place, own)| {
        station(&own.name)
            .map(|(name, _)| (place, name))
            .filter(|own| !seen.contains(&folded(&own.1)))
    }) {
        seen.push(folded(&name));
        let number = |heading: &str| {
            station(heading).filter(|own| same_name(&own.0, &name)).map(|own| own.1)
        };
        let machines = &layout.machines;
        let own: Vec<&Machine> =
            machines.iter().filter(|own| number(&own.name).is_some()).collect();
        let empty = table.fields.iter().filter(|field| field.role == Role::EMPTY);
        let mut all: Vec<_> = own.iter().map(|own| (number(&own.name), &own.times.line)).collect();
        all.extend(
            empty.map(|field| (number(&field.heading.text), field)).filter(|own| own.0.is_some()),
        );
        all.sort_by_key(|&(number, _)| number);
        let (places, titles) =
            (first..first + own.len(), listed(all.iter().map(|own| own.1.title())));
        let are_stations = all.iter().zip(1..).all(|(own, number)| own.0 == Some(number))
            && machines[places.clone()].iter().all(|own| number(&own.name).is_some());
        if !are_stations && own.len() > 1 {
            account.note(format!(
                "every job passes each of {titles}; to make them the stations of {}, put them side by side and number them from 1 without a gap",
                quoted(&name)
            ));
        } else if are_stations && all.len() > 1 {
            let empty: Vec<_> = all.iter().filter(|own| own.1.role == Role::EMPTY).collect();
            let empty = empty
                .iter()
                .map(|&&(number, field)| (number, own[0].times.beside(field)))
                .collect();
            let own = layout.machines.drain(places).map(|own| (number(&own.name), own)).collect();
            layout.machines.insert(first, joined(&name, own, empty)?);
            account.note(format!("{titles} are the stations of {}", quoted(&name)));
        }
    }
    Ok(())
}

/// Each station comes with its number.
fn joined<'t>(
    name: &str,
    machines: Vec<(Option<usize>, Machine<'t>)>,
    mut stations: Vec<(Option<usize>, Series<'t>)>,
) -> Result<Machine<'t>> {
    let (own, table) = (|| machines.iter().map(|(_, own)| own), machines[0].1.times.table);
    let lags = |own: &Machine<'t>| {
        let mut fields = table.fields.iter().filter(|field| field.role == Role::Lags);
        let is_own = |field| {
            table.lagged_machine(field).is_some_and(|owner| owner.index == own.times.line.index)
        };
        fields.find(|&field| is_own(field)).map(|field| own.times.beside(field))
    };
    shared(name, "lag", own().map(|own| (own, lags(own))).collect())?;
    let setups = shared(name, "setup", own().map(|own| (own, own.setups.clone())).collect())?;
    let heading = &machines[0].1.name;
    let name = heading.replacen(&heading_name(heading), name, 1);
    stations.extend(machines.into_iter().map(|(number, own)| (number, own.times)));
    stations.sort_by_key(|&(number, _)| number);
    let mut other_stations: Vec<_> = stations.into_iter().map(|(_, times)| times).collect();
    Ok(Machine { name, times: other_stations.remove(0), setups, other_stations })
}

/// The one field of set-ups or lags that the stations have: each the same, or one that names none of them.
fn shared<'t>(
    name: &str,
    what: &str,
    fields: Vec<(&Machine<'t>, Option<Series<'t>>)>,
) -> Result<Option<Series<'t>>> {
    let given: Vec<_> =
        fields.iter().filter_map(|(station, own)| Some((station, own.as_ref()?))).collect();
    let Some(&(station, first)) = given.first() else { return Ok(None) };
    let is_alike = |own: &Series| {
        own.cells().map(|cell| cell.text()).eq(first.cells().map(|cell| cell.text()))
    };
    let names_its_station =
        folded(first.line.name()).contains(&folded(&heading_name(&station.name)));
    if given.iter().all(|(_, own)| is_alike(own))
        && (given.len() == fields.len() || !names_its_station)
    {
        return Ok(Some(first.clone()));
    }
    let (heading, name) = (quoted(&format!("{name} {what}")), quoted(name));
    let problem =
        format!("the stations of {name} cannot differ in this. Give it once, as {heading}.");
    Err(Error::invalid(problem).at(first.line.title()))
}
