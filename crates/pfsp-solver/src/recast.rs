//! A simpler shop whose best orders are the same, for the default strategy to search.

use pfsp_core::ndarray::{Array2, Array3};
use pfsp_core::{Feature, Instance, Objective, ObjectivePair, Setups};

use crate::no_wait;

/// Whether [`recast`] may find one.
pub(crate) fn suits(shop: &Instance) -> bool {
    let pair = shop.objective_pair();
    pair != pair.sorted() || no_wait::suits(shop) || is_a_tour(shop)
}

/// Its objectives are in the order of [`Objective::ALL`], so the searches know where a makespan stands.
/// Each differs from the shop's own by a constant at most.
pub(crate) fn recast(shop: &Instance) -> Option<Instance> {
    let sorted = shop.clone().with_objectives(shop.objective_pair().sorted()).ok()?;
    let simpler = if is_a_tour(shop) { as_a_tour(shop) } else { no_wait::as_one_machine(&sorted) };
    Some(simpler.unwrap_or(sorted))
}

/// Whether only the set-up time counts, and each job follows the same one on all machines.
fn is_a_tour(shop: &Instance) -> bool {
    let delays = [Feature::Lags, Feature::Buffers, Feature::MaxWaits, Feature::Downtime];
    shop.objective_pair() == ObjectivePair::alone(Objective::SetupTime)
        && shop.setups().depends_on_sequence()
        && shop.requires_only(&[
            Feature::SETUPS_AND_DATES,
            &delays,
            Feature::OF_FITTING,
            Feature::OF_OBJECTIVES,
        ])
}

/// One machine whose changeovers are those of all machines together. There is none if they are too long.
fn as_a_tour(shop: &Instance) -> Option<Instance> {
    let (table, jobs) = (shop.setups(), shop.jobs());
    let families = table.family_count();
    let total =
        |times: &[u32]| u32::try_from(times.iter().copied().map(u64::from).sum::<u64>()).ok();
    let rows =
        (0..families).flat_map(|family| table.changeovers_from(family).chunks(shop.machines()));
    let changeovers: Vec<u32> = rows.map(total).collect::<Option<_>>()?;
    let mut initial = Array2::zeros((1, families));
    for job in 0..jobs {
        initial[(0, table.family(job))] = total(table.parts(None, job)[0])?;
    }
    // The searches take their scale from the times, so each job gets a usual changeover's.
    let time = changeovers.iter().copied().map(u64::from).sum::<u64>() / changeovers.len() as u64;
    let setups = Setups::new()
        .families((0..jobs).map(|job| table.family(job)))
        .changeovers(Array3::from_shape_vec((1, families, families), changeovers).ok()?)
        .initial(initial);
    let one = Instance::new(Array2::from_elem((jobs, 1), time as u32)).ok()?;
    one.with_setups(setups).ok()?.with_objectives(ObjectivePair::alone(Objective::Makespan)).ok()
}
