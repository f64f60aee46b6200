//! The ends of a campaign's fronts against best-known values.

use pfsp_compare::gap;
use pfsp_core::taillard::Benchmark;
use pfsp_core::{Instance, Objective, ObjectivePair, Solution};
use pfsp_io::BestKnown;
use pfsp_io::internal::sections_cell;

use super::store::Run;
use crate::sheet::{Cell, Row};

/// The best-known value of each of an instance's two objectives.
pub(super) type Known = [Option<u64>; 2];

/// The least value that the `tables` have, or else that of Taillard's instance.
pub(super) fn known(tables: &[BestKnown], instance: &Instance) -> Known {
    let built_in = Benchmark::matching(instance).map(Benchmark::best_known);
    instance.objective_pair().both().map(|objective| {
        let listed = tables.iter().filter_map(|table| table.value(instance, objective)).min();
        let is_built_in = ObjectivePair::MAKESPAN_FLOWTIME.has(objective);
        listed.or(built_in.filter(|_| is_built_in).map(|best| best.get(objective)))
    })
}

/// One end of an instance's fronts, for which a value is known.
pub(super) struct End {
    known: u64,
    /// The best solution of each run.
    found: Vec<Solution>,
    axis: usize,
}

impl End {
    pub(super) fn both(known: Known, runs: &[Run]) -> [Option<Self>; 2] {
        [0, 1].map(|axis| {
            let best =
                |run: &Run| run.front.items().iter().min_by_key(|one| one.point()[axis]).cloned();
            Some(Self { known: known[axis]?, found: runs.iter().filter_map(best).collect(), axis })
        })
    }

    fn values(&self) -> impl Iterator<Item = u64> {
        self.found.iter().map(|solution| solution.point()[self.axis])
    }

    /// Of each run. There are none to a value of 0.
    pub(super) fn gaps(&self) -> impl Iterator<Item = f64> {
        self.values().filter_map(|value| gap(value, self.known))
    }

    /// The best solution, if it is below the known value.
    fn record(&self) -> Option<&Solution> {
        let value = |solution: &&Solution| solution.point()[self.axis];
        self.found.iter().min_by_key(value).filter(|best| value(best) < self.known)
    }

    /// A row from which anyone can check a record.
    pub(super) fn record_row(&self, instance: &Instance) -> Option<Row> {
        let (best, objective) = (self.record()?, instance.objective_pair().both()[self.axis]);
        let unit = objective.unit(instance.unit());
        let mut row = Row::new([
            ("instance", Cell::Text(instance.name().into())),
            ("objective", Cell::Text(objective.key().into())),
            ("best_known", Cell::Time(self.known, unit)),
            ("value", Cell::Time(best.point()[self.axis], unit)),
            ("order", Cell::order(best.order())),
        ]);
        row.extend(
            instance.allows_overtaking().then(|| ("sections", Cell::Text(sections_cell(best)))),
        );
        Some(row)
    }
}

/// The headings of [`End::record_row`], for a file without rows.
pub(super) const NO_RECORDS: &str = "instance,objective,best_known,value,order\n";

/// What a mean gap hides, for one objective of a group of instances.
pub(super) fn details(objective: Objective, ends: &[&End]) -> Row {
    let worst = ends.iter().flat_map(|end| end.gaps()).reduce(f64::max);
    let zeros = || ends.iter().filter(|end| end.known == 0).flat_map(|end| end.values());
    let cells = [
        ("known", Cell::Count(ends.len())),
        ("worst_gap", worst.map_or(Cell::Missing, |gap| Cell::Share(gap, 2))),
        ("below", Cell::Count(ends.iter().filter_map(|end| end.record()).count())),
        ("zero_runs", Cell::Count(zeros().count())),
        ("zero_reached", Cell::Count(zeros().filter(|&value| value == 0).count())),
    ];
    Row(cells.map(|(key, cell)| (format!("{}_{key}", objective.key()).into(), cell)).into())
}
