use pfsp_core::internal::LineView;
use pfsp_core::{Feature, Instance};
use pfsp_step::internal::{Line, rule};

/// An instance, perhaps with a simpler line.
#[derive(Clone, Copy)]
pub(super) struct Shop<'a> {
    pub(super) instance: &'a Instance,
    pub(super) line: LineView<'a>,
    pub(super) has_rules: bool,
    /// The line is right for the sequences that end before this.
    pub(super) holds_until: u64,
}

impl<'a> Shop<'a> {
    pub(super) fn whole(instance: &'a Instance) -> Self {
        Self::on(instance, instance.line(), u64::MAX)
    }

    fn on(instance: &'a Instance, line: LineView<'a>, holds_until: u64) -> Self {
        let has_rules = line.rules() & !rule::SETUPS != 0
            || instance.past().is_some()
            || instance.has_rules() && instance.has(Feature::JobsInProgress);
        Self { instance, line, has_rules, holds_until }
    }

    /// Without its downtime, if that has a quicker kernel. Downtime only makes jobs later where there
    /// are bounds, so those hold too.
    pub(super) fn before_any_window(instance: &'a Instance) -> Option<Self> {
        let (holds_until, line) = (instance.first_window()?, instance.line().without_downtime());
        let shop = Self::on(instance, line, holds_until);
        (!shop.has_rules || line.is_linear() || line.rules() & !rule::QUEUES == 0).then_some(shop)
    }
}
