use pfsp_core::{Feature, Objective, Order, Schedule, Section, Solution};
use pfsp_io::{End, RunInfo, Trace, terminal_text};
use pfsp_settings::{ChoiceSettings, WhichPoint};
use pfsp_solver::backend::BackendError;
use pfsp_solver::pareto::Point;
use pfsp_solver::{Front, StopReason};
use pfsp_text::internal::names::count;

use crate::choice::Choice;
use crate::error::Error;
use crate::plan::Plan;

/// A plan's front, and how it was found.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Planned {
    /// The instance and the settings.
    pub plan: Plan,
    /// The front.
    pub front: Front,
    /// How it was found, as a result file has it.
    pub run: RunInfo,
    /// How it improved, if the search was traced.
    pub trace: Trace,
    /// The error that ended the search early. The front is then the one found until then.
    pub failure: Option<BackendError>,
    /// What to tell the user about the files that it came from.
    pub notes: Vec<String>,
    /// Another front of the same plan, which the report draws beside this one.
    pub beside: Vec<Point>,
}

impl Plan {
    /// A front of just this order, from which any output can be made.
    pub fn evaluate(&self, order: Order) -> Result<Planned, Error> {
        // There is no other point to choose, whatever a workbook's settings ask for.
        Ok(self.gather([order], RunInfo::default())?.choosing(0))
    }

    /// The front of these orders, as found by `run`. Jobs that have begun stay at the head of each.
    pub fn gather(
        &self,
        orders: impl IntoIterator<Item = Order>,
        run: RunInfo,
    ) -> Result<Planned, Error> {
        self.gather_in_sections(orders.into_iter().map(|order| (order, Vec::new())), run)
    }

    /// The same for plans that are each an order with its [sections](Solution::sections).
    pub fn gather_in_sections(
        &self,
        plans: impl IntoIterator<Item = (Order, Vec<Section>)>,
        run: RunInfo,
    ) -> Result<Planned, Error> {
        let instance = self.instance();
        let point = |(order, sections): (Order, Vec<Section>)| {
            instance.check_permutation(&order)?;
            let solution = Solution::restore(instance, order, &sections)?;
            Ok((solution.point(), solution))
        };
        Ok(Planned::new(self, plans.into_iter().map(point).collect::<Result<_, Error>>()?, run))
    }
}

impl Planned {
    pub(crate) fn new(plan: &Plan, front: Front, run: RunInfo) -> Self {
        Self {
            plan: plan.clone(),
            front,
            run,
            trace: Trace::new(),
            failure: None,
            notes: Vec::new(),
            beside: Vec::new(),
        }
    }

    /// The place in the front of the point that the settings choose: by default the one that its
    /// result file chose, or else the knee.
    pub fn chosen(&self) -> Result<usize, Error> {
        let is_open = self.plan.settings().choice == ChoiceSettings::default();
        match self.run.chosen.filter(|number| is_open && (1..=self.front.len()).contains(number)) {
            Some(number) => Ok(number - 1),
            None => Ok(self.plan.choice.find(self.plan.instance(), &self.front)?),
        }
    }

    /// With the point at this place, from 0, as the chosen one.
    #[must_use]
    pub fn choosing(mut self, index: usize) -> Self {
        self.plan.choice = Choice::Point(WhichPoint::Number(index.saturating_add(1)));
        self.run.chosen = None;
        self
    }

    /// That point.
    pub fn solution(&self) -> Result<&Solution, Error> {
        Ok(&self.front.items()[self.chosen()?])
    }

    /// Its timetable, once [the checker](pfsp_core::Instance::check_timetable) has found that it
    /// keeps every rule and has the point's values.
    pub fn schedule(&self) -> Result<Schedule, Error> {
        let (instance, solution) = (self.plan.instance(), self.solution()?);
        let schedule = solution.schedule(instance)?;
        match instance.check_timetable(schedule.operations()) {
            Ok(values) if values == solution.objectives() => Ok(schedule),
            Ok(values) => Err(Error::WrongTimetable(format!("its values are {values:?}"))),
            Err(violation) => Err(Error::WrongTimetable(violation.to_string())),
        }
    }

    /// Each objective's best value, with a value that no order can beat.
    pub fn ends(&self) -> [End; 2] {
        let (instance, run) = (self.plan.instance(), &self.run);
        // A search waits while its front is saved on the way.
        let is_wanted = instance.objective_pair().has(Objective::Flowtime)
            && !run.proved
            && run.stopped_by != "running";
        let flowtime = if is_wanted { self.plan.flowtime_bound(run) } else { 0 };
        End::with_flowtime_bound(instance, self.front.items(), run, flowtime)
    }

    /// How far the ends can be from their optima, in a sentence or two.
    pub fn assurance(&self) -> String {
        let (instance, [first, second]) = (self.plan.instance(), self.ends());
        let distance = |end: End| {
            let lengths = end.objective.lengths(instance.lengths());
            let (noun, gap) = (end.objective.noun(), lengths.with_unit(end.gap()));
            // Rounded up, so that it stays a bound.
            let percent = (1000.0 * end.gap() as f64 / end.lower_bound as f64).ceil() / 10.0;
            match (end.gap(), end.lower_bound) {
                (0, _) => format!("{noun} is optimal"),
                // A share of so low a bound would say nothing.
                (above, bound) if above > bound => {
                    format!("{noun} is at most {gap} above its optimum")
                }
                _ => format!("{noun} is at most {gap} ({percent:.1}%) above its optimum"),
            }
        };
        let meets_both = self.front.len() == 1 && first.gap() == 0 && second.gap() == 0;
        let [first, second] = [first, second].map(distance);
        match self.run.proved || meets_both {
            _ if instance.objective_pair().is_alone() => format!("The {first}."),
            true => "Both ends are optimal.".into(),
            false if self.is_proved_among_orders() => {
                format!("Among all timetables, its best {first}, and its best {second}.")
            }
            false => format!("The front is not proved. Its best {first}, and its best {second}."),
        }
    }

    fn is_proved_among_orders(&self) -> bool {
        self.run.stopped_by == StopReason::ProvedAmongOrders.name()
    }

    /// One sentence on the front's size and how the search ended.
    pub fn caption(&self) -> String {
        let RunInfo { algorithm, backend, seed, seconds, proved, .. } = &self.run;
        let is_alone = self.plan.instance().objective_pair().is_alone();
        let (point, proof) = if is_alone {
            ("plan", "it is proved optimal")
        } else {
            ("point", "the front is proved exact")
        };
        let points = count(self.front.len(), point);
        let first = self
            .run
            .first
            .iter()
            .map(|number| self.plan.instance().job_label(number.wrapping_sub(1)));
        let kept = match first.collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => none,
            names => format!(" Kept first: {}.", terminal_text(&names)),
        };
        let instance = self.plan.instance();
        let can_overtake = !instance.allows_overtaking()
            && [Feature::Stations, Feature::Skips].iter().any(|&feature| instance.has(feature));
        let is_among_orders = self.is_proved_among_orders();
        let ending = match (*proved || is_among_orders, algorithm.as_str()) {
            (true, _) if can_overtake || is_among_orders => {
                format!("; {proof} among the orders of the jobs, though not among all timetables")
            }
            (true, _) => format!("; {proof}"),
            (_, "merge" | "") => String::new(),
            _ => format!("; stopped by: {}", self.run.stopped_by.replace('_', " ")),
        };
        let how = match algorithm.as_str() {
            "" => String::new(),
            "merge" => ", merged".into(),
            _ => format!(
                " in {seconds:.2} s ({algorithm} on {backend}, {}, seed {seed})",
                count(self.run.threads, "thread")
            ),
        };
        let single = if self.run.single_orders { " The search kept to single orders." } else { "" };
        format!("{points}{how}{ending}.{kept}{single}")
    }
}
