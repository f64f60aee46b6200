//! The rows of a Gantt chart: one for each station.

use pfsp_core::Instance;

use crate::labels::shorten;

const LONGEST_LABEL: usize = 24;

pub(crate) struct Rows {
    /// By machine, the row of its first station.
    pub(crate) first: Vec<usize>,
    /// By row, the machine's name and what tells the station from the others.
    names: Vec<(String, String)>,
}

impl Rows {
    pub(crate) fn of(instance: &Instance) -> Self {
        let (mut first, mut names) = (Vec::new(), Vec::new());
        for (title, stations) in
            instance.machine_titles().into_iter().zip(instance.stations_shown())
        {
            first.push(names.len());
            let number =
                |station| if stations > 1 { format!(" #{station}") } else { String::new() };
            names.extend((1..=stations).map(|station| (title.clone(), number(station))));
        }
        Self { first, names }
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    /// Each row's machine and station.
    pub(crate) fn stations(&self) -> impl Iterator<Item = (usize, usize)> {
        let ends = self.first.iter().skip(1).copied().chain([self.len()]);
        let counts = self.first.iter().zip(ends).map(|(first, end)| end - first);
        counts
            .enumerate()
            .flat_map(|(machine, count)| (0..count).map(move |station| (machine, station)))
    }

    /// Such as `Weld #2`.
    pub(crate) fn name(&self, row: usize) -> String {
        format!("{}{}", self.names[row].0, self.names[row].1)
    }

    /// The same, cut so that the station's number stays.
    pub(crate) fn label(&self, row: usize) -> String {
        let (machine, number) = &self.names[row];
        shorten(machine, LONGEST_LABEL - number.len()) + number
    }
}
