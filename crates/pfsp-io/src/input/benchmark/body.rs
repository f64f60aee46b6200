//! The times that follow one "n m" header, in whichever layout they fit.

use pfsp_core::internal::parts::Part;
use pfsp_core::{Instance, MAX_STATIONS};
use pfsp_settings::{
    DecimalMark, Doubt, DoubtKind, Error, ErrorKind, Place, ReadSettings, Rows, Setting, phrase,
};
use pfsp_text::internal::assemble::matrix::{draft_of, rows_note, square_error};
use pfsp_text::internal::assemble::rounding::{self, Precision};
use pfsp_text::internal::delimited::is_comment;
use pfsp_text::internal::names::quoted;
use pfsp_text::internal::number::{counts_up, implied_mark, looks_numeric};
use pfsp_text::internal::{Account, Draft};

use super::line::{TAILLARD_HEADER, TextLine, mark_for, speaks_of_size};
use super::sections::{Sections, add_token};

/// A second number in the size from here on could well count jobs.
const FEW_JOBS: usize = 5;

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// A line for each job or for each machine.
    Matrix(Rows),
    /// The same, with a name or a running number first on each line.
    Labelled(Rows),
    /// n·m times, with line ends that say nothing.
    Stream,
    /// For each job and machine, the machine's number and the time.
    Pairs,
    /// A seed; then for each job its number, its due date and its times.
    Paradiseo,
    /// A line of due dates, and then a line for each job.
    DueDatesFirst,
    /// A line with each machine's number of stations, and then a line for each job or machine.
    StationsFirst(Rows),
    /// A line for each job, and then for each machine a line of set-ups for each job before.
    ThenSetups,
}

pub(super) struct Body<'a> {
    lines: &'a [TextLine<'a>],
    header: usize,
    jobs: usize,
    machines: usize,
    /// The lines of numbers that follow the header, and then those of them that are its times.
    start: usize,
    end: usize,
    layout: Option<Layout>,
    sections: Sections<'a>,
    /// The lines that the sections take, after the times.
    section_lines: usize,
}

impl<'a> Body<'a> {
    /// `None` if the line at `header` cannot be a size. The size may also take two lines.
    pub(super) fn after_header(lines: &'a [TextLine<'a>], header: usize) -> Option<Self> {
        let mut size = lines[header].integers()?;
        let mut start = header + 1;
        if size.len() == 1 {
            size.extend(lines.get(start)?.integers().filter(|values| values.len() == 1)?);
            start += 1;
        }
        let count = |value: u64| usize::try_from(value).unwrap_or(usize::MAX);
        start += lines[start..].iter().take_while(|line| line.width == 0).count();
        let mut body = Self {
            lines,
            header,
            jobs: count(size[0]),
            machines: count(size[1]),
            start,
            end: start,
            layout: None,
            sections: Sections::default(),
            section_lines: 0,
        };
        body.find_layout();
        if let Some(layout) = body.layout {
            let size = (body.jobs, body.machines);
            (body.sections, body.section_lines) =
                Sections::find(&lines[body.end..], size, layout == Layout::ThenSetups);
        }
        Some(body)
    }

    pub(super) fn fits(&self) -> bool {
        self.layout.is_some()
    }

    pub(super) fn is_paradiseo(&self) -> bool {
        self.layout == Some(Layout::Paradiseo)
    }

    /// Whether it is meant as an instance, and so must keep its number, though it does not fit.
    pub(super) fn is_damaged_block(&self) -> bool {
        let widths = [self.jobs, self.machines, self.machines.saturating_mul(2)];
        [2, TAILLARD_HEADER].contains(&self.lines[self.header].width)
            && self.rows().iter().any(|row| widths.contains(&row.width))
    }

    pub(super) fn first_row(&self) -> Option<&'a TextLine<'a>> {
        self.lines.get(self.start)
    }

    pub(super) fn end(&self) -> usize {
        self.end + self.section_lines
    }

    fn rows(&self) -> &'a [TextLine<'a>] {
        &self.lines[self.start..self.end]
    }

    /// The lines of numbers from `from` up to the next prose. Comments in between do not end them.
    fn run(&self, from: usize) -> impl Iterator<Item = (usize, &'a TextLine<'a>)> + use<'a> {
        let lines = (from..).zip(&self.lines[from..]);
        lines.filter(|(_, line)| !is_comment(line.text)).take_while(|(_, line)| line.width > 0)
    }

    fn find_layout(&mut self) {
        let (n, m) = (self.jobs, self.machines);
        if let (Ok(()), Some(first)) = (Instance::check_size(n, m), self.first_row()) {
            let labelled = first.tokens().next().is_some_and(|token| !looks_numeric(token));
            let candidates = [
                (Layout::Matrix(Rows::Jobs), Some(m), n * m),
                (Layout::Matrix(Rows::Machines), Some(n), n * m),
                (Layout::Pairs, Some(2 * m), 2 * n * m),
                (Layout::Labelled(Rows::Jobs), Some(m + 1), n * (m + 1)),
                (Layout::Labelled(Rows::Machines), Some(n + 1), m * (n + 1)),
                (Layout::Paradiseo, None, 1 + n * (m + 2)),
                (Layout::Pairs, None, 2 * n * m),
                (Layout::Stream, None, n * m),
            ];
            for (layout, width, tokens) in candidates {
                if let Some(end) = self.end_after(tokens, width) {
                    self.end = end;
                    let plausible = match layout {
                        Layout::Pairs => width.is_some() || self.misplaced_pair().is_none(),
                        Layout::Labelled(_) => {
                            labelled || counts_up(self.data().filter_map(|row| row.tokens().next()))
                        }
                        Layout::Paradiseo => {
                            first.width == 1
                                && counts_up(
                                    self.tokens().skip(1).step_by(m + 2).map(|(_, token)| token),
                                )
                        }
                        _ => true,
                    };
                    if plausible {
                        return self.layout = Some(layout);
                    }
                }
            }
            if let Some((layout, end)) = self.layout_of_a_line() {
                return (self.layout, self.end) = (Some(layout), end);
            }
        }
        self.end = self.run(self.start).last().map_or(self.start, |(index, _)| index + 1);
    }

    /// A layout with stations, due dates or set-ups, and the end of its times.
    fn layout_of_a_line(&self) -> Option<(Layout, usize)> {
        let (n, m, header_width) = (self.jobs, self.machines, self.lines[self.header].width);
        // With a size on one line, the rows of two jobs could be a bare table, or further sizes.
        if header_width > 2 || n <= header_width {
            return None;
        }
        let rows: Vec<_> = self.run(self.start).take((2 * n).max(m + 2)).collect();
        let are = |range: std::ops::Range<usize>, width| {
            rows.get(range).is_some_and(|rows| rows.iter().all(|(_, row)| row.width == width))
        };
        if are(0..n, m) && are(n..n + 2, n) {
            return Some((Layout::ThenSetups, rows[n - 1].0 + 1));
        }
        let total = |row: &TextLine<'_>| {
            row.tokens().filter_map(|token| token.parse::<f64>().ok()).sum::<f64>()
        };
        let others = || rows[1..].iter().map(|(_, row)| total(row));
        let has_stations = are(0..1, m) && rows[0].1.tokens().all(may_count_stations);
        if has_stations && n != m && rows.len() == m + 1 && are(1..m + 1, n) {
            return Some((Layout::StationsFirst(Rows::Machines), rows[m].0 + 1));
        }
        if has_stations
            && header_width == 1
            && rows.len() == n + 1
            && are(1..n + 1, m)
            && (n != m || others().all(|times| total(rows[0].1) < times))
        {
            return Some((Layout::StationsFirst(Rows::Jobs), rows[n].0 + 1));
        }
        // In a square, a row too many could be anything. Due dates are larger than times.
        let stands_out =
            || n != m || header_width == 1 || others().all(|times| times < total(rows[0].1));
        let has_dates = rows.len() == n + 1 && are(0..1, n) && are(1..n + 1, m) && stands_out();
        (has_dates && (n < 4 || !counts_up(rows[0].1.tokens())))
            .then(|| (Layout::DueDatesFirst, rows[n].0 + 1))
    }

    /// Whether its first row has a value for each job or each machine.
    pub(super) fn begins_as_announced(&self) -> bool {
        self.first_row().is_some_and(|row| [self.jobs, self.machines].contains(&row.width))
    }

    /// The end of the lines that hold exactly `tokens`, each of `width`, if the block can end there.
    fn end_after(&self, tokens: usize, width: Option<usize>) -> Option<usize> {
        let mut total = 0;
        let mut lines = self
            .run(self.start)
            .take_while(|(_, line)| width.is_none_or(|width| line.width == width));
        let (last, line) = lines.find(|(_, line)| {
            total += line.width;
            total >= tokens
        })?;
        // Another row like the last means that the header is wrong, unless it is the next header.
        let header_width = self.lines[self.header].width;
        let ends = self.run(last + 1).next().is_none_or(|(index, next)| {
            let begins_block = || {
                let size = next.integers().unwrap_or_default();
                let widths = size
                    .iter()
                    .take(2)
                    .flat_map(|&count| [count, count.saturating_mul(2)])
                    .collect::<Vec<_>>();
                let row = self.lines[index + 1..].iter().find(|line| line.width > 0);
                next.width == header_width
                    && row.is_some_and(|row| widths.contains(&(row.width as u64)))
            };
            begins_block() || (width.is_some() && next.width != line.width && next.width < 2)
        });
        (total == tokens && ends).then_some(last + 1)
    }

    fn data(&self) -> impl Iterator<Item = &'a TextLine<'a>> + Clone + use<'a> {
        self.rows().iter().filter(|line| line.width > 0)
    }

    fn tokens(&self) -> impl Iterator<Item = (usize, &'a str)> + Clone + use<'a> {
        self.data().flat_map(|line| line.tokens().map(|token| (line.number, token)))
    }

    /// The first machine number that is not the next in a count from 0 or from 1.
    fn misplaced_pair(&self) -> Option<(usize, &'a str)> {
        let base = usize::from(self.tokens().next()?.1 == "1");
        let mut numbers = self.tokens().step_by(2).zip((base..base + self.machines).cycle());
        numbers
            .find(|((_, token), expected)| token.parse() != Ok(*expected))
            .map(|(found, _)| found)
    }

    pub(super) fn read(
        &self,
        settings: &ReadSettings,
        account: &mut Account,
    ) -> Result<Draft, Error> {
        let header = self.lines[self.header];
        Instance::check_size(self.jobs, self.machines)
            .map_err(|error| Error::model(error).at_line(header.number))?;
        let layout = self.layout.ok_or_else(|| self.misfit())?;
        let (rows, shape) = self
            .orientation(layout, settings, account)
            .map_err(|error| error.at_line(header.number))?;
        let mut row_names = None;

        // Of each `period` tokens after the first `skip`, the first `lead` are not times.
        let (skip, period, lead) = match layout {
            Layout::Matrix(_) | Layout::Stream | Layout::ThenSetups => (0, 1, 0),
            Layout::DueDatesFirst => (self.jobs, 1, 0),
            Layout::StationsFirst(_) => (self.machines, 1, 0),
            Layout::Labelled(_) => {
                let labels = self.data().filter_map(|row| row.tokens().next());
                row_names =
                    Some(labels.map(|label| label.trim_end_matches(':').to_owned()).collect());
                account.note("the first column taken as ids");
                (0, shape.1 + 1, 1)
            }
            Layout::Pairs => {
                if let Some((line, token)) = self.misplaced_pair() {
                    let message = format!(
                        "machine {} is out of turn. In a flow shop, every job passes the machines in the same order.",
                        quoted(token)
                    );
                    return Err(Error::invalid(message).at_line(line));
                }
                account.note("pairs of machine and time");
                (0, 2, 1)
            }
            Layout::Paradiseo => (1, self.machines + 2, 2),
        };
        if let Some(line) = self.lines.get(self.end()).filter(|line| line.width == 1)
            && layout != Layout::Paradiseo
            && !Self::after_header(self.lines, self.end()).is_some_and(|next| next.fits())
        {
            account.leave_out(format!("line {}", line.number), "a number after the times");
        }

        let times = self
            .tokens()
            .skip(skip)
            .enumerate()
            .filter(move |(index, _)| index % period >= lead)
            .map(|(_, time)| time);
        let mark = settings.decimal.or_else(|| {
            times
                .clone()
                .filter(|(_, token)| token.contains(['.', ',']))
                .find_map(|(_, token)| implied_mark(token))
        });
        let tokens = times.clone().map(|(_, token)| token);
        let precision = Precision::if_computed(tokens, mark.or(Some(DecimalMark::Point)));
        precision.inspect(|precision| precision.note(account));
        let mut pending = times.clone();
        let read = |_, _| {
            let token = pending.next().unwrap_or_default().1;
            rounding::parse(token, mark_for(token, mark), precision)
        };
        let mut draft = draft_of(shape, rows, read, |row, column| {
            Place::of_line(times.clone().nth(row * shape.1 + column).unwrap_or_default().0)
        })?;
        *if rows == Rows::Jobs { &mut draft.job_names } else { &mut draft.machine_names } =
            row_names;

        // So many values of a part are among the tokens, from the `first` on.
        if let Some((part, first, step, count)) = match layout {
            Layout::DueDatesFirst => Some((Part::DueDates, 0, 1, self.jobs)),
            Layout::Paradiseo => Some((Part::DueDates, 2, period, self.jobs)),
            Layout::StationsFirst(_) => Some((Part::Stations, 0, 1, self.machines)),
            _ => None,
        } {
            for (line, token) in self.tokens().skip(first).step_by(step).take(count) {
                add_token(&mut draft, part, token, mark).map_err(|error| error.at_line(line))?;
            }
        }
        if let Some(row) = self.first_row().filter(|_| matches!(layout, Layout::StationsFirst(_))) {
            let stands_out = !times.clone().all(|(_, token)| may_count_stations(token));
            if !stands_out && settings.header.is_none() {
                let problem = format!(
                    "line {} was taken as the numbers of stations, but may be a job too many.",
                    row.number
                );
                let doubt =
                    Doubt::new(DoubtKind::Header, problem).about(Place::of_line(row.number));
                account.warn(doubt.offer("confirm it", Setting::Header.to("yes")));
            }
        }
        self.sections.add_to(&mut draft, mark).map(|()| draft)
    }

    /// What the rows are, and how many rows and columns of times there are.
    fn orientation(
        &self,
        layout: Layout,
        settings: &ReadSettings,
        account: &mut Account,
    ) -> Result<(Rows, (usize, usize)), Error> {
        let (n, m) = (self.jobs, self.machines);
        let shape = |rows| if rows == Rows::Jobs { (n, m) } else { (m, n) };
        let says_times =
            |line: &TextLine<'_>| line.text.to_lowercase().contains("processing times");
        let is_taillards = self.lines[self.header].width == TAILLARD_HEADER
            || self.lines[self.header..self.start].iter().any(says_times);
        let (rows, shape) = match (layout, settings.rows) {
            (Layout::Pairs | Layout::Paradiseo, _) => return Ok((Rows::Jobs, (n, m))),
            (Layout::StationsFirst(_), Some(given)) if n == m => (given, (n, m)),
            (Layout::StationsFirst(seen), _) => (seen, shape(seen)),
            (Layout::DueDatesFirst | Layout::ThenSetups, _) => (Rows::Jobs, (n, m)),
            (Layout::Matrix(seen) | Layout::Labelled(seen), given) if n != m || n == 1 => {
                if given.is_some_and(|given| given != seen) {
                    account.note(phrase![
                        "because of ",
                        Setting::Rows,
                        ", the header is taken as machines and then jobs"
                    ]);
                }
                if given.is_none()
                    && n < m
                    && m >= FEW_JOBS
                    && !is_taillards
                    && !self.is_explained()
                {
                    let [as_read, turned] = if seen == Rows::Jobs {
                        ["jobs", "machines"]
                    } else {
                        ["machines", "jobs"]
                    };
                    let line = self.lines[self.header].number;
                    let problem = format!(
                        "the size on line {line} was taken as {n} jobs and {m} machines, but may give the machines first."
                    );
                    let doubt = Doubt::new(DoubtKind::Rows, problem).about(Place::of_line(line));
                    let doubt = doubt
                        .offer(&format!("for {m} jobs on {n} machines"), Setting::Rows.to(turned));
                    account.warn(doubt.offer("if it is right", Setting::Rows.to(as_read)));
                }
                (given.unwrap_or(seen), shape(seen))
            }
            (_, Some(given)) => (given, shape(given)),
            (_, None) if is_taillards || n.min(m) == 1 => (Rows::Machines, (m, n)),
            (Layout::Stream, None) => {
                let doubt = Doubt::new(DoubtKind::Rows, "the lines are neither jobs nor machines.");
                let doubt = doubt.offer("if the times come job by job", Setting::Rows.to("jobs"));
                return Err(doubt
                    .offer("if they come machine by machine", Setting::Rows.to("machines"))
                    .into());
            }
            (_, None) => return Err(square_error(n)),
        };
        account.note(rows_note(rows));
        Ok((rows, shape))
    }

    /// Whether the line above the size says what it is.
    fn is_explained(&self) -> bool {
        self.lines[..self.header].last().is_some_and(|above| {
            let text = above.text.to_lowercase();
            speaks_of_size(&text) && text.find("jobs") <= text.find("machines")
        })
    }

    fn misfit(&self) -> Error {
        let (n, m, header) = (self.jobs, self.machines, self.lines[self.header].number);
        let claim = format!("line {header} announces {n} jobs and {m} machines");
        let refuse = |problem: String| {
            let label = format!("if line {header} holds times");
            let doubt =
                Doubt::new(DoubtKind::Header, problem).offer(&label, Setting::Header.to("no"));
            Error::of(ErrorKind::Invalid, doubt)
        };
        let expected = self.data().map(|row| row.width).find(|width| [m, n, 2 * m].contains(width));
        match (expected, self.data().find(|row| Some(row.width) != expected)) {
            (_, Some(odd)) => {
                refuse(format!("it has {} values, but {claim}.", odd.width)).at_line(odd.number)
            }
            (width, None) => {
                let stop = self
                    .lines
                    .get(self.end)
                    .map_or(String::new(), |line| format!(" before line {}", line.number));
                refuse(format!(
                    "{claim}, but {} rows of {} values follow{stop}.",
                    self.data().count(),
                    width.unwrap_or(0)
                ))
            }
        }
    }
}

fn may_count_stations(token: &str) -> bool {
    token.parse().is_ok_and(|count: usize| count <= MAX_STATIONS)
}
