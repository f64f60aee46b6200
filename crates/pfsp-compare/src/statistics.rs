//! Means, and the paired test by which campaigns are compared.

/// With up to this many pairs, a p-value is exact.
const EXACT_PAIRS: usize = 50;
/// The same where differences tie or are 0. Both limits are SciPy's, so that the values agree.
const EXACT_PAIRS_WITH_TIES: usize = 13;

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
    let mut sorted: Vec<f64> = differences.iter().copied().filter(|it| it.abs() > 0.0).collect();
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
                (chances[sum] + sum.checked_sub(rank).map_or(0.0, |it| chances[it])) / 2.0;
        }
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
