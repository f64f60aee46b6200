//! The order of the machines in a list of operations, which all jobs must share.

use std::collections::BTreeSet;

use pfsp_settings::{Doubt, DoubtKind, Error, Result, Setting, phrase};
use pfsp_text::internal::assemble::matrix::ask_order;
use pfsp_text::internal::names::quote_name;
use pfsp_text::internal::{Account, folded, listed, quoted, same_name};

use super::key::List;
use crate::language::words::{self, STEP};
use crate::layout::ABSENT;
use crate::model::Table;
use crate::stated::machine_names;

/// The machines that one job passes, in order.
type Route = Vec<usize>;

/// `rows` has the row of each operation, by machine and job.
pub(super) fn route(
    list: &List,
    table: &Table,
    rows: &[Vec<usize>],
    account: &mut Account,
) -> Result<Route> {
    let (route, names) = (find(list, table, rows, account)?, &list.machine.names);
    let drying = route.iter().skip(1).find(|&&machine| words::names_drying(names[machine]));
    if let Some(&machine) = drying.filter(|_| machine_names(table).is_empty()) {
        let problem = phrase![
            format!(
                "{} was taken as a machine, but jobs need not queue for drying or curing. ",
                quoted(names[machine])
            ),
            "If they do not, leave it out with ",
            Setting::Ignore,
            ", and give its time with ",
            Setting::Lag,
            "."
        ];
        let all: Vec<_> = route.iter().map(|&own| quote_name(names[own])).collect();
        account.warn(
            Doubt::new(DoubtKind::NotTimes, problem)
                .offer("confirm it", Setting::Machines.to(all.join(","))),
        );
    }
    Ok(route)
}

fn find(list: &List, table: &Table, rows: &[Vec<usize>], account: &mut Account) -> Result<Route> {
    let names = &list.machine.names;
    let routes_by = |rank: &dyn Fn(usize) -> u64| -> Vec<Route> {
        let route = |job: usize| {
            let mut route: Route =
                (0..rows.len()).filter(|&machine| rows[machine][job] != ABSENT).collect();
            route.sort_by_cached_key(|&machine| rank(rows[machine][job]));
            route
        };
        (0..list.job.names.len()).map(route).collect()
    };
    let stepped = list.step.map(|step| {
        let routes = routes_by(&|row| words::number_in(table.grid.text(row, step)).unwrap_or(0));
        shared(&routes, rows.len()).ok_or_else(|| Error::invalid(different_routes(list, &routes)))
    });
    let stepped = stepped.transpose()?;
    if let Some(route) = stated_route(names, table)?.or(stepped) {
        return Ok(route);
    }

    let routes = routes_by(&|row| row as u64);
    let is_grouped_by_job =
        list.job.ids.chunk_by(|one, other| one == other).count() == routes.len();
    let are_steps = STEP.is_in(table.fields[list.machine.field].name());
    let ask = |problem: &str, orders: &[&Route]| {
        let named = |route: &&Route| route.iter().map(|&machine| names[machine].into()).collect();
        let orders: Vec<Vec<String>> = orders.iter().map(named).collect();
        ask_order(Doubt::new(DoubtKind::MachineOrder, problem), &orders)
    };
    match (shared(&routes, rows.len()), by_numbers(names)) {
        (_, Some((route, _))) if are_steps => Ok(route),
        (Some(listed), Some((route, true))) => {
            if listed != route && !listed.iter().rev().eq(&route) {
                let problem = "the machines were put in the order of their numbers, though the rows have another.";
                account.warn(ask(problem, &[&route, &listed]));
            }
            Ok(route)
        }
        (Some(listed), _) => {
            let is_alphabetic = listed.iter().map(|&machine| folded(names[machine])).is_sorted();
            if is_alphabetic && (!is_grouped_by_job || listed.len() > 3) {
                let problem = "the machines were taken in the order of the rows, which may only be that of the alphabet.";
                account.warn(ask(problem, &[&listed]));
            }
            Ok(listed)
        }
        (None, Some((route, true))) if !is_grouped_by_job => Ok(route),
        (None, _) => {
            let fullest = routes.iter().find(|route| route.len() == names.len());
            let problem = different_routes(list, &routes) + " The rows may only be unsorted.";
            Err(ask(&problem, &[fullest.unwrap_or(&(0..names.len()).collect())]).into())
        }
    }
}

fn stated_route(names: &[&str], table: &Table) -> Result<Option<Route>> {
    let find = |name: &String| names.iter().position(|own| same_name(own, name));
    let route: Route =
        machine_names(table).iter().map(find).collect::<Option<_>>().unwrap_or_default();
    let different: BTreeSet<usize> = route.iter().copied().collect();
    if !route.is_empty() && (different.len() < route.len() || route.len() < names.len()) {
        let all =
            format!(" must name each of {} once. ", listed(names.iter().map(|name| quoted(name))));
        let advice = phrase![Setting::Ignore, " leaves out a machine's rows."];
        return Err(Error::invalid(phrase![Setting::Machines, all, advice]));
    }
    Ok((!route.is_empty()).then_some(route))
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
    let are_alike = names.iter().all(|name| words::stem(name) == words::stem(names[0]));
    are_alike.then_some((route, are_consecutive))
}

fn different_routes(list: &List, routes: &[Route]) -> String {
    let machines = list.machine.names.len();
    // The first job that cannot be joined with those before it.
    let counts: Vec<usize> = (1..=routes.len()).collect();
    let odd = counts.partition_point(|&count| shared(&routes[..count], machines).is_some());
    let describe = |job: usize| {
        let route = routes[job].iter().map(|&machine| list.machine.names[machine]);
        format!("{} passes {}", quoted(list.job.names[job]), listed(route))
    };
    let [first, other] = [0, odd.min(routes.len() - 1)].map(describe);
    let rule = "In a flow shop, every job passes the machines in the same order.";
    format!("the jobs have different routes: {first}, but {other}. {rule}")
}
