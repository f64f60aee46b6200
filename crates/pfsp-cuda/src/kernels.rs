//! Which kernels serve an instance.
//!
//! They differ in where a thread keeps the machines' free times. A shop without set-ups or rules keeps
//! them in registers, and is padded to 8, 12, 20, 32, 48 or 64 machines. Any other shop, and a makespan
//! beyond 32 bits, needs shared memory.
//!
//! There a thread takes 24 + 4m bytes, or 24 + 8m in 64 bits. With rules, m counts the stations and
//! places, the stations again with set-ups, and 3m more with buffers or longest waits.

use pfsp_core::Instance;

use crate::abi::Kernel::{self, *};

/// For a plain shop's moves, for a line's, and for whole orders on either.
type Family = [Kernel; 3];

/// With the most machines of each. Each more would lengthen the driver's compilation at the first start.
const IN_REGISTERS: [(usize, Family); 6] = [
    (8, [MovesOn8, LineMovesOn8, LineOrdersOn8]),
    (12, [MovesOn12, LineMovesOn12, LineOrdersOn12]),
    (20, [MovesOn20, LineMovesOn20, LineOrdersOn20]),
    (32, [MovesOn32, LineMovesOn32, LineOrdersOn32]),
    (48, [MovesOn48, LineMovesOn48, LineOrdersOn48]),
    (64, [MovesOn64, LineMovesOn64, LineOrdersOn64]),
];

#[derive(Debug, Clone, Copy)]
pub(crate) struct Kernels {
    pub(crate) moves: Kernel,
    pub(crate) orders: Kernel,
    /// The length of a row of times: the machines, and any that pad it.
    pub(crate) machines: usize,
    /// The shared memory for one thread's state of the line.
    pub(crate) state_bytes: usize,
}

impl Kernels {
    pub(crate) fn of(instance: &Instance) -> Self {
        let (machines, has_rules) = (instance.machines(), instance.has_rules());
        let is_narrow = instance.makespan_ceiling() <= u32::MAX.into();
        let is_line = instance.required_features().next().is_some();
        let choose = |[plain, line, orders]: Family, machines, state_bytes| Self {
            moves: if is_line { line } else { plain },
            orders,
            machines,
            state_bytes,
        };
        if is_narrow
            && !has_rules
            && instance.setups().is_empty()
            && let Some((most, family)) =
                IN_REGISTERS.into_iter().find(|&(most, _)| machines <= most)
        {
            return choose(family, most, 0);
        }
        let family = match (has_rules, is_narrow) {
            (false, true) => [Moves32, LineMoves32, LineOrders32],
            (false, false) => [Moves64, LineMoves64, LineOrders64],
            (true, true) => [RuleMoves32, RuleMoves32, RuleOrders32],
            (true, false) => [RuleMoves64, RuleMoves64, RuleOrders64],
        };
        let times = if has_rules { instance.line().layout().size() } else { machines };
        choose(family, machines, times * if is_narrow { 4 } else { 8 })
    }
}
