//! The header: a row of headings, perhaps with a row of groups above it and one of units below.

use std::ops::Range;

use pfsp_settings::{Doubt, DoubtKind, ReadSettings, Result, Setting};
use pfsp_text::internal::{Addressing, Grid, count_each, counts_up, folded};

use super::numbers::Numbers;
use crate::language::words::{self, FILLER, RUN, SETUP, WHEN, heads_ids};
use crate::language::{Basis, Heading, Stated, has_meaning, unit_in_title};
use crate::model::Role;
use crate::stated::row_number;

/// Rows of numbers above a header, such as the machines' capacities, are no more than this.
const MOST_ROWS_ABOVE: usize = 10;

pub(super) struct Header<'a> {
    grid: &'a Grid,
    groups: Option<usize>,
    headings: usize,
    units: Option<usize>,
}

impl<'a> Header<'a> {
    pub(super) fn find(numbers: &Numbers<'a>, said: &ReadSettings) -> Result<Option<Self>> {
        let (grid, first) = (numbers.grid, numbers.full[0]);
        let stated = said.role.iter().rfind(|(_, word)| Role::named(word) == Some(Role::Header));
        let stated = stated.and_then(|(name, _)| {
            (0..grid.height()).find(|&row| Some(grid.number(row)) == row_number(name))
        });
        let row = match stated.or_else(|| numbers.text_header()) {
            Some(row) => row,
            None if numbers.has_numeric_header(said)? => first,
            None => return Ok(None),
        };
        let mut header = Self { grid, groups: None, headings: row, units: None };
        let is_text =
            |row: usize| row < grid.height() && !grid.spaced && grid.numeric_cells(row) == 0;
        if is_text(row + 1) && !numbers.is_units(row + 1) && numbers.are_tiers(row, row + 1) {
            (header.groups, header.headings) = (Some(row), row + 1);
        } else if row > 0 && is_text(row - 1) && numbers.are_tiers(row - 1, row) {
            header.groups = Some(row - 1);
        }
        let below = header.headings + 1;
        header.units = (below < grid.height() && numbers.is_units(below)).then_some(below);
        Ok(Some(header))
    }

    pub(super) fn rows(&self) -> Range<usize> {
        self.groups.unwrap_or(self.headings)..self.units.unwrap_or(self.headings) + 1
    }

    /// `first` is the first row of the body.
    pub(super) fn headings(&self, first: usize) -> Vec<Heading> {
        let grid = self.grid;
        let own = |column| grid.text(self.headings, column);
        let counts = count_each((0..grid.width()).map(own));
        let mut headings = vec![Heading::default(); usize::from(self.lacks_corner(first))];
        let mut group = "";
        for column in 0..grid.width() {
            let (above, own) = (self.groups.map_or("", |row| grid.text(row, column)), own(column));
            // A group reaches to the next, as a merged cell does.
            if !above.is_empty() || own.is_empty() || has_meaning(own) || column == 1 {
                group = above;
            }
            let mut heading = joined(group, own, counts[&folded(own)] > 1);
            let below = self.units.map_or("", |row| grid.text(row, column));
            heading.unit = heading.unit.or(Stated::read(below).unwrap_or_default());
            heading.basis = heading.basis.or(Basis::stated_in(below));
            headings.push(heading);
        }
        headings
    }

    /// Some programs write no heading above the ids, and no delimiter for it either.
    fn lacks_corner(&self, first: usize) -> bool {
        let (grid, header) = (self.grid, self.headings);
        let (corner, length) = (grid.text(header, 0), grid.length(header));
        let ids = (first..grid.height()).map(|row| grid.text(row, 0));
        let is_short = grid.addressing == Addressing::Lines && length + 1 == grid.length(first);
        let names_times = grid.spaced || words::stem(corner).is_some();
        (is_short && grid.is_numeric(first, length) && names_times)
            && !(corner.is_empty() || heads_ids(corner))
            && (!grid.is_numeric(first, 0) || counts_up(ids))
    }
}

/// One heading from two tiers: `Cut` over `Setup` is `Cut Setup`, and `Minutes` over `Cut` is `Cut`.
fn joined(group_text: &str, own_text: &str, own_repeats: bool) -> Heading {
    let (group, own) = (Heading::new(group_text), Heading::new(own_text));
    let titled = unit_in_title(group_text).map_or(Stated::Nothing, Stated::Time);
    let unit = own.unit.or(group.unit).or(titled);
    let group_says_time =
        group.says_only_time() || titled != Stated::Nothing && group.unit == Stated::Nothing;
    let adds_little =
        !words::has_digit(&own.name) && words::without(&own.name, &[FILLER, WHEN]).is_empty();
    let text = if own_text.is_empty() || group_text == own_text {
        group.text
    } else if group_text.is_empty() {
        own.text
    } else if SETUP.is_in(group_text) || SETUP.is_in(own_text) && !group_says_time {
        format!("{} {}", group.name, own.name)
    } else if own.says_only_time() || adds_little && has_meaning(group_text) {
        group.text
    } else if !group_says_time && (own_repeats || has_meaning(group_text)) {
        format!("{} {}", group.name, own.name)
    } else {
        own.text
    };
    Heading { unit, basis: own.basis.or(group.basis), ..Heading::new(&text) }
}

impl Numbers<'_> {
    /// Whether the row has a unit or nothing above each column of numbers but the first, which may be ids.
    fn is_units(&self, row: usize) -> bool {
        let columns = self.columns.iter().skip(usize::from(self.columns.len() > 1));
        let texts =
            columns.map(|&column| self.grid.text(row, column)).filter(|text| !text.is_empty());
        let units = texts.clone().filter(|text| Stated::read(text).is_some()).count();
        self.grid.numeric_cells(row) == 0 && 2 * units > texts.count()
    }

    /// Whether two rows of text make one header.
    fn are_tiers(&self, upper: usize, lower: usize) -> bool {
        let grid = self.grid;
        let texts = |row: usize| self.columns.iter().map(move |&column| grid.text(row, column));
        let has_gaps = |row: usize| {
            texts(row).any(str::is_empty) || count_each(texts(row)).len() < self.columns.len()
        };
        let corners = [upper, lower].map(|row| grid.text(row, 0));
        // A title stands in the first column, and a job has a name there.
        let upper_heads =
            texts(upper).zip(&self.columns).any(|(text, &column)| column > 0 && !text.is_empty());
        let lower_heads = texts(lower).any(|text| text.contains(char::is_alphabetic));
        let shares_corner = corners.contains(&"") || corners[0] == corners[1];
        let is_needed = has_gaps(lower)
            || heads_ids(corners[0])
            || texts(lower).any(|text| SETUP.is_in(text) || RUN.is_all_of(text, &[]))
            || texts(upper)
                .any(|text| Heading::new(text).unit.unit().or(unit_in_title(text)).is_some());
        let is_joined = grid.follows_directly(lower) && shares_corner;
        is_joined && upper_heads && lower_heads && has_gaps(upper) && is_needed
    }

    fn names_columns(&self, row: usize) -> bool {
        let (grid, first) = (self.grid, self.full[0]);
        // Markdown draws a rule under the header.
        if grid.filled(row).all(|(_, text)| text.chars().all(|c| "-=:+".contains(c))) {
            return false;
        }
        let lacks_corner = grid.length(row) + 1 == grid.length(first)
            && self.columns.len() <= 2
            && !grid.is_numeric(first, 0);
        if grid.spaced || lacks_corner {
            return [grid.length(first), self.columns.len()].contains(&grid.length(row))
                && grid.numeric_cells(row) == 0;
        }
        let is_named =
            |&&column: &&usize| !grid.text(row, column).is_empty() && !grid.is_numeric(row, column);
        let named = self.columns.iter().filter(is_named).count();
        2 * named >= self.columns.len()
            && (named > 1 || self.columns.len() == 1 || grid.length(row) > 1)
    }

    /// Of the rows above the times that name most of their columns: the nearest with a word such as
    /// "Job" first, or else the nearest that is not units.
    fn text_header(&self) -> Option<usize> {
        let (grid, first) = (self.grid, self.full[0]);
        let candidates = || (0..first).rev().filter(|&row| self.names_columns(row));
        let has_corner =
            |&row: &usize| heads_ids(grid.text(row, 0)) && grid.length(row) >= self.columns.len();
        let last_above = self.full[(self.full.len() / 2).min(MOST_ROWS_ABOVE)];
        let mut below_numbers = (first..last_above).filter(|&row| {
            self.names_columns(row) && grid.numeric_cells(row) == 0 && grid.text(row, 0).len() > 1
        });
        let cornered = candidates().find(has_corner).or_else(|| below_numbers.find(has_corner));
        cornered.or_else(|| candidates().min_by_key(|&row| self.is_units(row)))
    }

    /// Whether the first row of numbers names the columns, as `Job,1,2,3` does.
    fn has_numeric_header(&self, settings: &ReadSettings) -> Result<bool> {
        let (grid, first) = (self.grid, self.full[0]);
        if let Some(given) = settings.header {
            return Ok(given);
        }
        if first + 1 == grid.height() || grid.addressing == Addressing::Items {
            return Ok(false);
        }
        let corner_column = grid.filled(first + 1).next().map_or(0, |(column, _)| column);
        let corner = grid.text(first, corner_column);
        let numbers = self.columns.iter().filter(|&&column| grid.is_numeric(first, column));
        let numbers = numbers.map(|&column| grid.text(first, column));
        let counts = counts_up(numbers.clone());
        let lacks_corner = grid.spaced && grid.length(first) + 1 == grid.length(first + 1);
        let is_corner = heads_ids(corner)
            && corner.chars().count() > 1
            && !heads_ids(grid.text(first + 1, corner_column));
        if is_corner || (counts && (corner.is_empty() || corner == "#" || lacks_corner)) {
            return Ok(true);
        }
        let needed = if numbers.clone().next() == Some("0") { 3 } else { 4 };
        if (counts && numbers.count() >= needed)
            || (corner.is_empty() && !grid.is_numeric(first + 1, corner_column))
        {
            let problem = "this may be a header of numbers, or the first row of times.";
            let doubt = Doubt::new(DoubtKind::Header, problem).at(grid.place(first));
            return Err(doubt.yes_or_no("say which", Setting::Header).into());
        }
        Ok(false)
    }
}
