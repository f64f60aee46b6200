//! The report's terms, each in a line.

use pfsp_core::calendar::Timing;
use pfsp_core::{Feature, Instance, Objective};

use crate::draw::heading;

#[rustfmt::skip]
const OF_FRONTS: [(&str, &str); 2] = [
    ("Front", "The plans that no other found beats in both objectives. Each point is one plan."),
    ("Knee", "The best compromise between the two ends of the front."),
];

#[rustfmt::skip]
const ALWAYS: [(&str, &str); 2] = [
    ("Order listed", "The jobs in the order of the file, which is what the gains are measured against."),
    ("Busy, idle", "The shares of a machine's time, from when it is free to the plan's end, with work and with none."),
];

#[rustfmt::skip]
const OF_FEATURES: [(Feature, &str, &str); 6] = [
    (Feature::SetupTimes, "Set-up", "Getting a machine ready for a job. It can be done before the job arrives."),
    (Feature::Stations, "Station", "One of a machine's places of work. A job takes the one on which it ends first."),
    (Feature::Buffers, "Blocked", "The work has ended, but the job stays, because there is no room in front of its next machine."),
    (Feature::Lags, "Lag", "Time after the work, as for drying or transport, for which no machine is needed."),
    (Feature::Downtime, "Down", "The machine stands still. Work and set-ups pause, and then go on."),
    (Feature::Past, "Past", "What had begun when the plan was made again. It is the same in every point, and is drawn pale."),
];

const OVERTAKING: (&str, &str) = (
    "Overtaking",
    "Jobs may change their order while they wait. The order shown is that in which they begin, and each machine's timetable has its own.",
);

const WORKING_TIME: (&str, &str) = (
    "Working time",
    "Lengths of time, lateness too, count only the hours in which the line is open. Dates are local.",
);

const CLOCK_TIME: (&str, &str) = (
    "Clock time",
    "Lengths of time, lateness too, count every hour. The chart draws the line's closed hours narrow, and the machines' shares leave them out. Dates are local.",
);

const UNBROKEN: (&str, &str) = (
    "Unbroken",
    "Work that cannot pause. It waits until it fits between downtime and closed hours.",
);

/// Those that apply to the instance.
pub(super) fn terms(instance: &Instance) -> Vec<(String, &'static str)> {
    let meaning = |objective| match objective {
        Objective::Makespan => "The time until the last job is done.",
        Objective::Flowtime => {
            "The time from each job's release to its end, added up. Less means less work waiting."
        }
        Objective::Tardiness => "How late each job is, added up. A job that is on time counts 0.",
        Objective::WeightedTardiness => {
            "The same, with each job's lateness multiplied by its weight."
        }
        Objective::LateJobs => "How many jobs end after their due dates.",
        Objective::WeightedLateJobs => {
            "The weights of the jobs that end after their due dates, added up."
        }
        Objective::MaxTardiness => "How late the latest job is. It is 0 if all are on time.",
        _ => "All set-ups that are made, on all machines.",
    };
    let (has, general) =
        (|feature| instance.has(feature), |(term, line): (&str, &'static str)| (term.into(), line));
    let of_features =
        OF_FEATURES.into_iter().filter(|term| has(term.0)).map(|(_, term, line)| (term, line));
    let of_fronts = OF_FRONTS.into_iter().filter(|_| !instance.objective_pair().is_alone());
    let others = of_fronts
        .chain(ALWAYS)
        .chain(of_features)
        .chain(instance.allows_overtaking().then_some(OVERTAKING))
        .chain(has(Feature::UnbrokenWork).then_some(UNBROKEN))
        .chain(instance.clock().map(|clock| match clock.calendar().timing() {
            Timing::Working => WORKING_TIME,
            _ => CLOCK_TIME,
        }));
    instance
        .objectives()
        .map(|objective| (heading(objective), meaning(objective)))
        .chain(others.map(general))
        .collect()
}
