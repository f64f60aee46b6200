//! A no-wait shop as one machine with changeovers. No job ever stops, so the time from one job's end
//! to the next's depends on those two alone, and a move costs O(1).

use pfsp_core::ndarray::{Array2, Array3};
use pfsp_core::{Feature, Instance, Objective, Setups};

/// Of jobs x jobs x machines. The table then takes about a tenth of a second.
const MOST_CELLS: usize = 100_000_000;
/// And 16 MB.
const MOST_JOBS: usize = 2_000;

pub(crate) fn suits(shop: &Instance) -> bool {
    // A job that waits for its lag in a buffer can hold up one that is not next to it.
    let holding = if shop.has(Feature::Lags) { Feature::Lags } else { Feature::Buffers };
    shop.requires_only(&[
        Feature::SETUPS_AND_DATES,
        &[Feature::MaxWaits, holding],
        Feature::OF_OBJECTIVES,
    ]) && !shop.objective_pair().has(Objective::SetupTime)
        && shop.machines() > 1
        && (1..shop.machines()).all(|machine| shop.max_wait(machine) == Some(0))
        && shop.jobs() <= MOST_JOBS
        && shop.jobs() * shop.times().len() <= MOST_CELLS
}

/// The shop of one machine on which each job ends when it does on `shop`, in any order. There is none
/// if the times are too long, or if a last lag lets a job end before the one ahead of it.
pub(crate) fn as_one_machine(shop: &Instance) -> Option<Instance> {
    let (jobs, machines) = suits(shop).then(|| shop.times().dim())?;
    // By job and machine: how long before the job's end its work there starts, and ends.
    let (mut starts, mut ends) = (Array2::zeros((jobs, machines)), Array2::zeros((jobs, machines)));
    for job in 0..jobs {
        let mut left = 0;
        for machine in (0..machines).rev() {
            ends[(job, machine)] = left + shop.lag(job, machine) as i64;
            left = ends[(job, machine)] + i64::from(shop.job_times(job)[machine]);
            starts[(job, machine)] = left;
        }
    }
    let gap = |before: Option<usize>, job: usize| {
        let own = starts.row(job);
        let free = |machine| {
            before.map_or(shop.ready_time(machine) as i64, |before| -ends[(before, machine)])
        };
        let setups = shop.setups().parts(before, job);
        let setup = |machine| {
            setups
                .iter()
                .filter_map(|part| part.get(machine))
                .map(|&time| i64::from(time))
                .sum::<i64>()
        };
        let gaps = (0..machines).map(|machine| free(machine) + setup(machine) + own[machine]);
        u32::try_from(gaps.max()?).ok()
    };
    let firsts: Vec<u32> = (0..jobs).map(|job| gap(None, job)).collect::<Option<_>>()?;
    let gaps: Option<Vec<u32>> =
        (0..jobs * jobs).map(|pair| gap(Some(pair / jobs), pair % jobs)).collect();
    let mut changeovers = Array3::from_shape_vec((1, jobs, jobs), gaps?).ok()?;
    let lengths: Vec<u64> = starts.column(0).iter().map(|&length| length as u64).collect();
    let time = |job: usize| {
        (0..jobs).map(|before| changeovers[(0, before, job)]).fold(lengths[job] as u32, u32::min)
    };
    let times: Vec<u32> = (0..jobs).map(time).collect();
    changeovers.indexed_iter_mut().for_each(|((.., job), gap)| *gap -= times[job]);
    let initial = Array2::from_shape_fn((1, jobs), |(_, job)| firsts[job] - times[job]);

    let mut one = Instance::new(Array2::from_shape_vec((jobs, 1), times.clone()).ok()?).ok()?;
    one = one.with_setups(Setups::new().changeovers(changeovers).initial(initial)).ok()?;
    if let Some(dates) = shop.release_dates() {
        one = one
            .with_release_dates(
                (0..jobs).map(|job| dates[job] + lengths[job] - u64::from(times[job])),
            )
            .ok()?;
    }
    let one = one.with_due_dates((0..jobs).map(|job| shop.due_date(job))).ok()?;
    one.with_weights((0..jobs).map(|job| shop.weight(job)))
        .ok()?
        .with_objectives(shop.objective_pair())
        .ok()
}

#[cfg(test)]
mod tests {
    use pfsp_backend::conformance::Lines;
    use pfsp_core::Prefix;

    use super::*;

    #[test]
    fn every_job_ends_on_the_one_machine_when_it_does_on_the_line() {
        let lags =
            Array2::from_shape_fn((6, 3), |(job, machine)| (job * 7 % 5 * (2 - machine)) as u32);
        for (shop, case) in Lines::new(6, 3).each(1).map(Result::unwrap).zip(0..) {
            let shop = shop.with_max_waits([None, Some(0), Some(0)]).unwrap();
            let shop = if case % 2 == 0 {
                shop.with_lags(lags.clone())
            } else {
                shop.with_buffers([0, 0, 1])
            };
            let shop = shop.unwrap();
            let one = as_one_machine(&shop).unwrap();
            let [mut line, mut machine] = [&shop, &one].map(Prefix::new);
            for job in [3, 0, 5, 1, 4, 2].map(|job| (job + case) % 6) {
                assert_eq!(line.push(job), machine.push(job), "{}", shop.name());
            }
            assert_eq!(
                line.objectives().weighted_tardiness,
                machine.objectives().weighted_tardiness
            );
        }
    }

    #[test]
    fn a_job_that_can_wait_or_end_out_of_turn_has_no_such_machine() {
        let shop = |wait| {
            Instance::from_rows(&[[1, 1], [1, 1]]).unwrap().with_max_waits([0, wait]).unwrap()
        };
        let long_lag = shop(0).with_lags(pfsp_core::ndarray::array![[0, 9], [0, 0]]).unwrap();
        assert_eq!(
            [shop(0), shop(1), long_lag].map(|line| as_one_machine(&line).is_some()),
            [true, false, false]
        );
    }
}
