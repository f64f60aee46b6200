//! The order of the machines in a list of operations, which all jobs must share.

use std::collections::BTreeSet;

use super::keys::Keys;
use crate::Error;
use crate::input::account::listed;
use crate::input::table::layout::ABSENT;
use crate::input::table::survey::Survey;
use crate::input::table::words::{self, STEP};
use crate::text::{folded, quoted, same_name};

/// The machines that one job passes, in order.
type Route = Vec<usize>;

impl Survey<'_, '_> {
    /// `rows` has the record of each operation, by machine and job.
    pub(super) fn route(&mut self, keys: &Keys<'_>, rows: &[Vec<usize>]) -> Result<Route, Error> {
        let routes_by = |rank: &dyn Fn(usize) -> u64| -> Vec<Route> {
            let route = |job: usize| {
                let mut route: Route =
                    (0..rows.len()).filter(|&machine| rows[machine][job] != ABSENT).collect();
                route.sort_by_cached_key(|&machine| rank(rows[machine][job]));
                route
            };
            (0..keys.job.names.len()).map(route).collect()
        };
        let stepped = keys.step.map(|step| {
            let routes = routes_by(&|record| self.cell(record, step).text().parse().unwrap_or(0));
            shared(&routes, rows.len())
                .ok_or_else(|| Error::invalid(different_routes(keys, &routes)))
        });
        let (stepped, stated) = (stepped.transpose()?, self.stated_route(keys)?);
        if let Some(route) = stated.or(stepped) {
            return Ok(route);
        }

        let routes = routes_by(&|record| record as u64);
        let (as_listed, numbered) = (shared(&routes, rows.len()), by_numbers(&keys.machine.names));
        let runs = |ids: Vec<usize>| ids.chunk_by(|one, other| one == other).count();
        let is_grouped_by_job =
            runs(keys.pairs().map(|(job, _)| job).collect()) == keys.job.names.len();
        let are_steps = STEP.is_in(self.fields[keys.machine.field].name());
        let advice = |route: &Route| {
            let names: Vec<&str> =
                route.iter().map(|&machine| keys.machine.names[machine]).collect();
            format!("--machines {:?}", names.join(","))
        };
        match (as_listed, numbered) {
            (_, Some((route, _))) if are_steps => Ok(route),
            (Some(listed), Some((route, true))) => {
                if listed != route && !listed.iter().rev().eq(&route) {
                    self.account.warn(format!(
                        "the machines were put in the order of their numbers, though the rows have another. Give the order of the line with {} or {}.",
                        advice(&route),
                        advice(&listed)
                    ));
                }
                Ok(route)
            }
            (Some(listed), _) => {
                let is_sorted =
                    listed.iter().map(|&machine| folded(keys.machine.names[machine])).is_sorted();
                if is_sorted && (!is_grouped_by_job || listed.len() > 3) {
                    self.account.warn(format!(
                        "the machines were taken in the order of the rows, which may only be that of the alphabet. Give the order of the line with --machines, as in {}.",
                        advice(&listed)
                    ));
                }
                Ok(listed)
            }
            (None, Some((route, true))) if !is_grouped_by_job => Ok(route),
            (None, _) => Err(Error::ambiguous(format_args!(
                "{} If the rows are only unsorted, give the order of the line with --machines, as in {}.",
                different_routes(keys, &routes),
                advice(&routes[0])
            ))),
        }
    }

    fn stated_route(&self, keys: &Keys<'_>) -> Result<Option<Route>, Error> {
        let names = &keys.machine.names;
        let find = |name: &String| names.iter().position(|own| same_name(own, name));
        let Some(route) = self.machine_arguments().iter().map(find).collect::<Option<Route>>()
        else {
            return Ok(None);
        };
        let different: BTreeSet<usize> = route.iter().copied().collect();
        if !route.is_empty() && (different.len() < route.len() || route.len() < names.len()) {
            return Err(Error::invalid(format_args!(
                "--machines must name each of {} once. --ignore leaves out a machine's rows.",
                listed(names.iter().map(|name| quoted(name)))
            )));
        }
        Ok((!route.is_empty()).then_some(route))
    }
}

/// An order of all machines that agrees with every route, if there is one.
fn shared(routes: &[Route], machines: usize) -> Option<Route> {
    let mut before = vec![BTreeSet::new(); machines];
    for pair in routes.iter().flat_map(|route| route.windows(2)) {
        before[pair[1]].insert(pair[0]);
    }
    let (mut order, mut is_placed) = (Route::new(), vec![false; machines]);
    while order.len() < machines {
        let is_next = |&machine: &usize| {
            !is_placed[machine] && before[machine].iter().all(|&other| is_placed[other])
        };
        let next = (0..machines).find(is_next)?;
        is_placed[next] = true;
        order.push(next);
    }
    Some(order)
}

/// For names such as `M1`, `M2`: their order, and whether the numbers follow one another.
fn by_numbers(names: &[&str]) -> Option<(Route, bool)> {
    let numbers: Vec<u64> =
        names.iter().map(|name| words::number_in(name)).collect::<Option<_>>()?;
    let mut route: Route = (0..names.len()).collect();
    route.sort_by_key(|&machine| numbers[machine]);
    let are_consecutive = route.windows(2).all(|pair| numbers[pair[1]] - numbers[pair[0]] == 1);
    names
        .iter()
        .all(|name| words::stem(name) == words::stem(names[0]))
        .then_some((route, are_consecutive))
}

fn different_routes(keys: &Keys<'_>, routes: &[Route]) -> String {
    let machines = keys.machine.names.len();
    // The first job that cannot be joined with those before it.
    let counts: Vec<usize> = (1..=routes.len()).collect();
    let odd = counts
        .partition_point(|&count| shared(&routes[..count], machines).is_some())
        .min(routes.len() - 1);
    let describe = |job: usize| {
        let route = routes[job].iter().map(|&machine| keys.machine.names[machine]);
        format!("{} passes {}", quoted(keys.job.names[job]), listed(route))
    };
    format!(
        "the jobs have different routes: {}, but {}. In a flow shop, every job passes the machines in the same order.",
        describe(0),
        describe(odd)
    )
}
