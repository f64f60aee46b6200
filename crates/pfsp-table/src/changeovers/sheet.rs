//! A sheet of changeovers, and what both of its layouts have.

use std::collections::{HashMap, HashSet};

use pfsp_settings::{Place, ReadSettings};
use pfsp_text::grid::Grid;
use pfsp_text::names::folded;

use crate::cell::Cell;
use crate::heading::{Stated, heading_name};

/// A sheet or a file with changeovers.
pub struct ChangeoverSheet {
    /// Where it is.
    pub place: Place,
    /// Empty unless it is a workbook's.
    pub name: String,
    /// Its cells.
    pub grid: Grid,
}

impl ChangeoverSheet {
    /// The texts that may be families, as names are compared.
    pub(crate) fn labels(&self) -> HashSet<String> {
        let cells = (0..self.grid.height()).flat_map(|row| self.grid.filled(row).take(4));
        cells.map(|(_, text)| folded(text)).collect()
    }
}

/// One time, as a sheet gives it.
pub(super) struct Entry<'a> {
    /// Empty for every machine.
    pub(super) machine: &'a str,
    pub(super) from: &'a str,
    pub(super) to: &'a str,
    pub(super) cell: Cell<'a>,
    pub(super) unit: Stated,
}

/// The plan's names, which a sheet must use.
pub(crate) struct Names<'a> {
    families: HashMap<String, usize>,
    pub(super) family_names: &'a [String],
    /// That of the plan's column of families.
    pub(super) family_heading: &'a str,
    pub(super) machines: HashMap<String, usize>,
    /// The machines' names as they were written.
    pub(super) labels: &'a [String],
    pub(super) settings: &'a ReadSettings,
}

impl<'a> Names<'a> {
    pub(crate) fn new(
        family_names: &'a [String],
        labels: &'a [String],
        family_heading: &'a str,
        settings: &'a ReadSettings,
    ) -> Self {
        let numbered = |names: &[String]| names.iter().map(|name| folded(name)).zip(0..).collect();
        Self {
            families: numbered(family_names),
            family_names,
            family_heading,
            machines: numbered(labels),
            labels,
            settings,
        }
    }

    pub(super) fn family(&self, text: &str) -> Option<usize> {
        self.families.get(&folded(text)).copied()
    }

    pub(super) fn machine(&self, text: &str) -> Option<usize> {
        [text, &heading_name(text)].iter().find_map(|it| self.machines.get(&folded(it)).copied())
    }
}
