use std::fmt;
use std::sync::Arc;

use pfsp_core::{Instance, Objective, Schedule};
use pfsp_step::internal::{Finished, Tally};

/// Something to minimise that you work out yourself, for [`Solver::solve_own`](crate::Solver::solve_own).
///
/// Its values are whole numbers from 0, so give a quantity with decimals in a finer unit. It is called
/// from several threads, and must give the same value for the same plan.
#[derive(Clone)]
pub struct OwnObjective<'a> {
    name: String,
    function: Function<'a>,
}

type Of<'a, Plan> = Arc<dyn Fn(&Plan) -> u64 + Send + Sync + 'a>;

#[derive(Clone)]
enum Function<'a> {
    BuiltIn(Objective),
    OfEnds(Of<'a, [u64]>),
    OfSchedule(Of<'a, Schedule>),
}

impl<'a> OwnObjective<'a> {
    /// A function of when each job ends: a slice by job, in ticks. The backend works those out for many
    /// orders at once.
    pub fn of_ends(
        name: impl Into<String>,
        function: impl Fn(&[u64]) -> u64 + Send + Sync + 'a,
    ) -> Self {
        Self { name: name.into(), function: Function::OfEnds(Arc::new(function)) }
    }

    /// A function of the whole timetable. Those are made one by one, so a search tries far fewer orders.
    pub fn of_schedule(
        name: impl Into<String>,
        function: impl Fn(&Schedule) -> u64 + Send + Sync + 'a,
    ) -> Self {
        Self { name: name.into(), function: Function::OfSchedule(Arc::new(function)) }
    }

    /// Its name; for a built-in one, its [key](Objective::key).
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The built-in objective that it was made from, if it is no function of yours.
    pub fn built_in(&self) -> Option<Objective> {
        if let Function::BuiltIn(objective) = self.function { Some(objective) } else { None }
    }

    pub(super) fn needs_schedule(&self) -> bool {
        match self.function {
            Function::BuiltIn(objective) => objective.tally() == Tally::Setups,
            Function::OfEnds(_) => false,
            Function::OfSchedule(_) => true,
        }
    }

    /// There is a `schedule` if it [needs one](Self::needs_schedule).
    pub(super) fn value(
        &self,
        instance: &Instance,
        ends: &[u64],
        schedule: Option<&Schedule>,
    ) -> u64 {
        match &self.function {
            Function::OfEnds(function) => function(ends),
            Function::OfSchedule(function) => schedule.map_or(0, |schedule| function(schedule)),
            &Function::BuiltIn(objective) => match objective.tally() {
                Tally::Setups => {
                    let operations = schedule.into_iter().flat_map(Schedule::operations);
                    operations.map(|operation| operation.setup).sum()
                }
                tally => ends.iter().enumerate().fold(0, |total, (job, &end)| {
                    tally.add(total, Finished { end, setup: 0 }, &instance.stake(objective, job))
                }),
            },
        }
    }
}

/// A built-in objective, to trade against one of yours.
impl From<Objective> for OwnObjective<'_> {
    fn from(objective: Objective) -> Self {
        Self { name: objective.key().into(), function: Function::BuiltIn(objective) }
    }
}

impl fmt::Debug for OwnObjective<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("OwnObjective").field(&self.name).finish()
    }
}
