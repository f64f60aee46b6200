//! What both layouts of changeovers have.

use std::collections::HashMap;

use pfsp_text::internal::folded;

use crate::language::{Stated, heading_name};
use crate::layout::Layout;
use crate::model::{Cell, ChangeoverSheet};

/// One time, as a sheet gives it.
pub(super) struct Entry<'a> {
    /// Empty for every machine.
    pub(super) machine: &'a str,
    pub(super) from: &'a str,
    pub(super) to: &'a str,
    pub(super) cell: Cell<'a>,
    pub(super) unit: Stated,
}

/// A sheet, with the plan's names that it must use.
pub(super) struct Sheet<'a> {
    pub(super) own: &'a ChangeoverSheet,
    pub(super) layout: &'a Layout<'a>,
    pub(super) families: &'a HashMap<String, usize>,
    pub(super) machines: &'a HashMap<String, usize>,
    /// The machines' names as they were written.
    pub(super) labels: &'a [String],
}

impl Sheet<'_> {
    pub(super) fn family(&self, text: &str) -> Option<usize> {
        self.families.get(&folded(text)).copied()
    }

    pub(super) fn machine(&self, text: &str) -> Option<usize> {
        [text, &heading_name(text)]
            .iter()
            .find_map(|name| self.machines.get(&folded(name)).copied())
    }
}
