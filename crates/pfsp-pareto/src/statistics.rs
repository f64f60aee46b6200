//! Means, the paired test for many instances, and the unpaired one for many seeds on one instance.

/// With up to this many pairs, a p-value is exact.
const EXACT_PAIRS: usize = 50;
/// The same where differences tie or are 0. Both limits are SciPy's, so that the values agree.
const EXACT_PAIRS_WITH_TIES: usize = 13;

/// The same for the smaller sample of a rank-sum test without ties.
const EXACT_SAMPLE: usize = 8;

/// `None` of no values.
pub fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

/// That of a sample, so `None` of fewer than two values.
pub fn standard_deviation(values: &[f64]) -> Option<f64> {
    let mean = mean(values).filter(|_| values.len() > 1)?;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    Some((squares / (values.len() - 1) as f64).sqrt())
}

/// The outcome of Wilcoxon's signed-rank test.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SignedRanks {
    /// The lesser of the rank sums of the positive and of the negative differences.
    pub statistic: f64,
    /// Two-sided. It is 1 if all differences are 0.
    pub p_value: f64,
}

/// Tests whether paired differences are centred on 0. Those that are 0, or NaN, are dropped, and
/// equal ones share their rank. Small samples get the exact distribution, and others the normal one
/// without a continuity correction, as in `scipy.stats.wilcoxon`.
pub fn wilcoxon(differences: &[f64]) -> SignedRanks {
    let mut sorted: Vec<f64> =
        differences.iter().copied().filter(|difference| difference.abs() > 0.0).collect();
    sorted.sort_by(|one, other| one.abs().total_cmp(&other.abs()));
    // Ranks are doubled, so that shared ones are whole too.
    let (mut ranks, mut positive) = (Vec::new(), 0);
    for tied in sorted.chunk_by(|one, other| one.abs() == other.abs()) {
        let rank = 2 * ranks.len() + tied.len() + 1;
        ranks.extend(std::iter::repeat_n(rank, tied.len()));
        positive += rank * tied.iter().filter(|&&difference| difference > 0.0).count();
    }
    let total: usize = ranks.iter().sum();
    let lesser = positive.min(total - positive);
    let has_ties = ranks.len() < differences.len() || ranks.windows(2).any(|two| two[0] == two[1]);
    let limit = if has_ties { EXACT_PAIRS_WITH_TIES } else { EXACT_PAIRS };
    let tail = if differences.len() <= limit || ranks.is_empty() {
        exact_tail(&ranks, lesser)
    } else {
        let deviation = ranks.iter().map(|&rank| (rank as f64).powi(2) / 4.0).sum::<f64>().sqrt();
        libm::erfc((total as f64 / 2.0 - lesser as f64) / deviation / 2_f64.sqrt()) / 2.0
    };
    SignedRanks { statistic: lesser as f64 / 2.0, p_value: (2.0 * tail).min(1.0) }
}

/// The chance that the ranks which get a plus by the toss of a coin add up to at most `most`.
fn exact_tail(ranks: &[usize], most: usize) -> f64 {
    let mut chances = vec![0.0; most + 1];
    chances[0] = 1.0;
    for &rank in ranks {
        for sum in (0..=most).rev() {
            chances[sum] =
                (chances[sum] + sum.checked_sub(rank).map_or(0.0, |rest| chances[rest])) / 2.0;
        }
    }
    chances.iter().sum()
}

/// The outcome of the rank-sum test of Wilcoxon, Mann and Whitney.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct RankSum {
    /// Of all pairs of one value from each sample, those in which the first sample's is greater. A tie is half.
    pub statistic: f64,
    /// Two-sided. It is 1 if a sample is empty, or all values are equal.
    pub p_value: f64,
    /// Vargha and Delaney's A: the share of those pairs. 0.5 is no effect, and from 0.71 it counts as large.
    pub effect_size: f64,
}

/// Tests whether two independent samples come from the same distribution. NaNs are dropped. Small samples
/// without ties get the exact distribution, and others the normal one with a continuity correction, as in
/// `scipy.stats.mannwhitneyu`.
pub fn rank_sum(one: &[f64], other: &[f64]) -> RankSum {
    let tagged =
        one.iter().map(|&value| (value, true)).chain(other.iter().map(|&value| (value, false)));
    let mut all: Vec<(f64, bool)> = tagged.filter(|(value, _)| !value.is_nan()).collect();
    all.sort_by(|first, second| first.0.total_cmp(&second.0));
    let (mut sizes, mut statistic, mut ties) = ([0, 0], 0.0, 0.0);
    for tied in all.chunk_by(|first, second| first.0 == second.0) {
        let own = tied.iter().filter(|(_, is_own)| *is_own).count();
        let others = tied.len() - own;
        statistic += own as f64 * (sizes[1] as f64 + others as f64 / 2.0);
        ties += (tied.len() as f64).powi(3) - tied.len() as f64;
        sizes = [sizes[0] + own, sizes[1] + others];
    }
    let (pairs, count) = (sizes[0] as f64 * sizes[1] as f64, all.len() as f64);
    if pairs == 0.0 {
        return RankSum { statistic, p_value: 1.0, effect_size: 0.5 };
    }
    let lesser = statistic.min(pairs - statistic);
    sizes.sort_unstable();
    let tail = if ties == 0.0 && sizes[0] <= EXACT_SAMPLE {
        exact_pairs_tail(sizes, lesser as usize)
    } else {
        let variance = pairs / 12.0 * (count + 1.0 - ties / (count * (count - 1.0)));
        libm::erfc((pairs / 2.0 - lesser - 0.5) / (2.0 * variance.max(0.0)).sqrt()) / 2.0
    };
    RankSum { statistic, p_value: (2.0 * tail).min(1.0), effect_size: statistic / pairs }
}

/// The chance that, in a random order of two samples, the smaller one wins at `most` so many pairs. The
/// chances are the coefficients of a Gaussian binomial, which is built a factor at a time.
fn exact_pairs_tail([smaller, larger]: [usize; 2], most: usize) -> f64 {
    let mut chances = vec![0.0; most + 1];
    chances[0] = 1.0;
    for size in 1..=smaller {
        for wins in (larger + size..=most).rev() {
            chances[wins] -= chances[wins - larger - size];
        }
        for wins in size..=most {
            chances[wins] += chances[wins - size];
        }
        chances.iter_mut().for_each(|chance| *chance *= size as f64 / (larger + size) as f64);
    }
    chances.iter().sum()
}

/// Holm's correction of p-values for being one of several tests, in the order given.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&one, &other| p_values[one].total_cmp(&p_values[other]));
    let (mut corrected, mut floor) = (vec![0.0; order.len()], 0.0_f64);
    for (rank, &test) in order.iter().enumerate() {
        floor = floor.max(p_values[test] * (order.len() - rank) as f64).min(1.0);
        corrected[test] = floor;
    }
    corrected
}
