//! A front as a table for people. On a terminal, it is cut to fit.

use std::collections::BTreeSet;
use std::io::IsTerminal;

use pfsp_core::taillard::Benchmark;
use pfsp_core::{Objective, Solution};
use pfsp_io::terminal_text;
use pfsp_pareto::knee;
use pfsp_plan::{Planned, order_text};
use unicode_width::UnicodeWidthChar;

use crate::console::count;
use crate::sheet::{self, Cell, Row};

/// The lines around the points: the summary, headings, remarks and the prompt.
const OTHER_LINES: usize = 14;
const FEWEST_POINTS: usize = 5;
const NARROWEST: usize = 60;

/// The columns and lines of the terminal, if standard output is one.
fn screen() -> Option<(usize, usize)> {
    let size =
        terminal_size::terminal_size().map(|(width, height)| (width.0.into(), height.0.into()));
    std::io::stdout().is_terminal().then(|| size.unwrap_or((80, 24)))
}

/// The chosen point stays in sight, as the ends and the knee do.
pub(crate) fn table(planned: &Planned, shows_all: bool) -> String {
    let (instance, front, chosen) =
        (planned.plan.instance(), &planned.front, planned.chosen().ok());
    let (unit, knee) = (instance.unit(), knee(front.points()).filter(|_| front.len() > 2));
    let pair = instance.objective_pair();
    let best = pair.both().map(|objective| {
        format!("{} {}", if objective.is_count() { "fewest" } else { "best" }, objective.label())
    });
    let others = instance.objectives().filter(|objective| !pair.has(*objective));
    let columns: Vec<Objective> = pair.each().chain(others).collect();
    let row =
        |index: usize| {
            let solution: &Solution = &front.items()[index];
            let marks = [
                (index == 0, &*best[0]),
                (Some(index) == knee, "knee"),
                (index + 1 == front.len() && !pair.is_alone(), &*best[1]),
            ];
            let marks: Vec<&str> =
                marks.into_iter().filter_map(|(applies, mark)| applies.then_some(mark)).collect();
            let mut row = Row::new([("point", Cell::Count(index + 1))]);
            row.extend(columns.iter().map(|&one| {
                (one.label(), Cell::Time(solution.objectives().get(one), one.unit(unit)))
            }));
            row.push("", Cell::Text(marks.join(", ")));
            row.push("order", Cell::Text(order_text(instance, solution.order())));
            row
        };
    let screen = screen();
    let room = screen
        .filter(|_| !shows_all)
        .map(|(_, height)| height.saturating_sub(OTHER_LINES).max(FEWEST_POINTS));
    let points = spread(front.len(), room.unwrap_or(usize::MAX), knee.into_iter().chain(chosen));
    let rows = sheet::table(&points.iter().copied().map(row).collect::<Vec<_>>());
    let width = screen.map_or(usize::MAX, |(width, _)| width.max(NARROWEST));
    let shown: String = rows.lines().map(|line| cut(line, width) + "\n").collect();

    let size =
        format!("{} x {}", count(instance.jobs(), "job"), count(instance.machines(), "machine"));
    let mut text =
        format!("{}: {size}\n{}\n\n{shown}", terminal_text(instance.name()), planned.caption());
    text += &format!("\n{}\n", planned.assurance());
    if let Some(best) = Benchmark::matching(instance).map(Benchmark::best_known) {
        text += &format!(
            "Best known, each on its own: makespan {}, flow time {}.\n",
            best.makespan, best.flowtime
        );
    }
    if front.items().iter().any(|solution| !solution.sections().is_empty()) {
        text += "Jobs overtake, and begin in these orders. --schedule has each machine's own sequence.\n";
    }
    if points.len() < front.len() {
        text += &format!(
            "{} of {} points are shown. --all shows them all.\n",
            points.len(),
            front.len()
        );
    }
    if shown != rows {
        text += "Orders are cut to fit. A pipe, --format and --output have them whole.\n";
    }
    text
}

/// At most `room` of `count` points, evenly spread, with both ends and the `wanted` among them.
fn spread(count: usize, room: usize, wanted: impl Iterator<Item = usize>) -> BTreeSet<usize> {
    if count <= room {
        return (0..count).collect();
    }
    let mut points: BTreeSet<usize> = wanted.collect();
    let steps = room - points.len() - 1;
    points.extend((0..=steps).map(|step| step * (count - 1) / steps));
    points
}

fn cut(line: &str, width: usize) -> String {
    let mut used = 0;
    let overflow = line.char_indices().find(|(_, c)| {
        used += c.width().unwrap_or(0);
        used >= width
    });
    overflow.map_or(line.to_owned(), |(end, _)| format!("{}…", &line[..end]))
}
