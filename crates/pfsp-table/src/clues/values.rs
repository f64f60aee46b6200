//! A line's numbers, to be set beside those of others.

use std::collections::HashSet;
use std::ops::Add;

use pfsp_text::internal::Unit;
use pfsp_text::internal::assemble::rounding::{TYPED_PLACES, places_of};

use crate::model::{Form, Measure, Table, TableLine};

/// Fewer values than this follow any rule by chance.
pub(super) const CONVINCING: usize = 3;
/// A record is compared with others on this many machines.
pub(super) const CHECKED_MACHINES: usize = 12;

pub(super) struct Values<'t> {
    pub(super) line: &'t TableLine<'t>,
    pub(super) measures: Vec<Measure>,
    /// In seconds, with plain numbers as minutes.
    pub(super) sizes: Vec<f64>,
}

impl<'t> Values<'t> {
    /// Where `line` crosses the `others`; `None` if a cell is no time.
    pub(super) fn of(
        table: &Table,
        line: &'t TableLine<'t>,
        others: &[&TableLine],
    ) -> Option<Self> {
        let is_field = line.is_row == table.fields[0].is_row;
        let measure = |other: &&TableLine| {
            if is_field { table.measure(other, line) } else { table.measure(line, other) }
        };
        let measures: Vec<Measure> = others.iter().map(measure).collect::<Option<_>>()?;
        let sizes = measures.iter().map(|measure| measure.seconds(Unit::Minutes)).collect();
        Some(Self { line, measures, sizes })
    }

    pub(super) fn plain_numbers(&self) -> Option<Vec<f64>> {
        self.measures
            .iter()
            .map(|measure| (measure.form == Form::Plain).then_some(measure.value))
            .collect()
    }

    pub(super) fn different(&self) -> usize {
        self.sizes.iter().map(|size| size.to_bits()).collect::<HashSet<_>>().len()
    }

    pub(super) fn form(&self) -> Form {
        self.measures
            .iter()
            .find(|measure| measure.value > 0.0)
            .map_or(Form::Plain, |measure| measure.form)
    }

    /// By how many seconds they may be off, if they were computed and rounded to the decimals that
    /// they show. Whole numbers may be off by `of_whole` of their unit.
    pub(super) fn slack(&self, of_whole: f64) -> f64 {
        let places = self
            .measures
            .iter()
            .map(|measure| places_of(measure.value))
            .max()
            .filter(|&places| places > 0);
        let value =
            places.map_or(of_whole, |places| 0.5 / 10_f64.powi(places.min(TYPED_PLACES) as i32));
        Measure { value, form: self.form() }.seconds(Unit::Minutes)
    }

    pub(super) fn equal(&self, computed: impl Iterator<Item = f64>, slack: f64) -> bool {
        self.sizes
            .iter()
            .zip(computed)
            .all(|(own, expected)| (own - expected).abs() <= slack + 1e-9 * own)
    }

    /// Which statistic of the `others` they are, if any.
    pub(super) fn statistic_of(&self, others: &[Self]) -> Option<&'static str> {
        // A line that repeats another is an order placed twice, or a twin machine.
        if self.different() < CONVINCING || others.iter().any(|other| other.sizes == self.sizes) {
            return None;
        }
        let mean = across(others, f64::add).map(|sum| sum / others.len() as f64);
        match () {
            () if self.equal(across(others, f64::max), self.slack(0.0)) => Some("greatest"),
            () if self.equal(across(others, f64::min), self.slack(0.0)) => Some("least"),
            () => self.equal(mean, self.slack(0.5)).then_some("mean"),
        }
    }
}

/// The lines' first sizes folded into one, then their second ones, and so on.
pub(super) fn across<'v, 't: 'v>(
    lines: impl IntoIterator<Item = &'v Values<'t>> + Clone,
    fold: fn(f64, f64) -> f64,
) -> impl Iterator<Item = f64> {
    (0..).map_while(move |at| {
        lines.clone().into_iter().filter_map(|line| line.sizes.get(at).copied()).reduce(fold)
    })
}
