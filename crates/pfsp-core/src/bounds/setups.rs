//! The bound of the set-up time.

use super::Bounds;
use crate::Instance;

impl Bounds<'_> {
    /// On each machine, each job follows some other, and each family follows another family once.
    /// Only the first job of each station may do better, so the dearest changeovers are left out.
    pub(super) fn least_setup_time(&mut self) -> u64 {
        let (instance, table) = (self.instance, self.instance.setups());
        let entries = self.least_entries.get_or_insert_with(|| least_entries(instance));
        let is_untouched = self.jobs.len() == instance.jobs()
            && instance.past().is_none()
            && instance.rules.in_progress.is_none();
        let (mut total, mut is_entered) = (0, vec![false; table.family_count()]);
        for (machine, entries) in entries.chunks(table.family_count()).enumerate() {
            let at = |part: &[u32]| part.get(machine).map_or(0, |&time| u64::from(time));
            let mut least_initial = u64::MAX;
            is_entered.fill(false);
            self.setups.clear();
            for job in self.jobs.iter().map(|own| own.job) {
                if instance.is_open(job, machine) {
                    let ([initial, own], family) =
                        (table.parts(None, job).map(at), table.family(job));
                    let least = table.range_after_another(machine, job).0 - own;
                    let is_first = !std::mem::replace(&mut is_entered[family], true);
                    self.setups.push(if is_first { entries[family].max(least) } else { least });
                    (total, least_initial) = (total + own, least_initial.min(initial));
                }
            }
            self.setups.sort_unstable();
            total += self.setups.iter().rev().skip(instance.stations(machine)).sum::<u64>();
            if is_untouched && !self.setups.is_empty() {
                total += least_initial;
            }
        }
        total
    }
}

/// By machine and family: the shortest changeover into it from another family that has a job; or 0.
pub(super) fn least_entries(instance: &Instance) -> Vec<u64> {
    let (table, machines) = (instance.setups(), instance.machines());
    let mut families: Vec<usize> = (0..instance.jobs()).map(|job| table.family(job)).collect();
    families.sort_unstable();
    families.dedup();
    let mut least = vec![None; machines * table.family_count()];
    for before in families {
        let rows = table.changeovers_from(before).chunks(machines).enumerate();
        for (after, times) in rows.filter(|&(after, _)| after != before) {
            for (machine, &time) in times.iter().enumerate() {
                let least = &mut least[machine * table.family_count() + after];
                *least = Some(time.min(least.unwrap_or(time)));
            }
        }
    }
    least.into_iter().map(|time| time.unwrap_or(0).into()).collect()
}
