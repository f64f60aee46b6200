//! The parts of a benchmark block beside its times: due dates, set-ups, and Ruiz's `SSD` and
//! `Reldue` sections.

use pfsp_core::Setups;
use pfsp_core::internal::parts::Part;
use pfsp_settings::{DecimalMark, Error};
use pfsp_text::internal::assemble::value::amount;
use pfsp_text::internal::delimited::is_comment;
use pfsp_text::internal::{Draft, Value};

use super::line::{TextLine, mark_for};

/// The third column has the weight of earliness, which is no objective here.
const RELDUE_COLUMNS: [Option<Part>; 4] =
    [Some(Part::ReleaseDates), Some(Part::DueDates), None, Some(Part::Weights)];
/// In a `Reldue` section, this stands for no value.
const ABSENT: &str = "-1";

/// The lines of one part, from its heading or its first row on.
#[derive(Clone, Copy)]
struct Section<'a>(&'a [TextLine<'a>]);

#[derive(Clone, Copy, Default)]
pub(super) struct Sections<'a> {
    setups: Option<Section<'a>>,
    reldue: Option<Section<'a>>,
}

impl<'a> Sections<'a> {
    /// Finds the sections that `lines` begins with, and returns how many lines they take. With
    /// `bare_setups`, the first are set-ups with no heading.
    pub(super) fn find(
        lines: &'a [TextLine<'a>],
        (jobs, machines): (usize, usize),
        bare_setups: bool,
    ) -> (Self, usize) {
        let (mut sections, mut taken) = (Self::default(), 0);
        loop {
            let skipped = lines[taken..].iter().take_while(|line| is_comment(line.text)).count();
            let rest = &lines[taken + skipped..];
            let heading = rest
                .first()
                .and_then(|line| line.tokens().next().filter(|_| line.tokens().count() == 1));
            let is = |word: &str| {
                heading
                    .is_some_and(|heading| heading.trim_end_matches(':').eq_ignore_ascii_case(word))
            };
            let (slot, rows) = if sections.setups.is_none() && (bare_setups || is("SSD")) {
                (&mut sections.setups, jobs * machines)
            } else if sections.reldue.is_none() && is("Reldue") {
                (&mut sections.reldue, jobs)
            } else {
                return (sections, taken);
            };
            taken += skipped + slot.insert(Section::at_start_of(rest, rows)).0.len();
        }
    }

    pub(super) fn add_to(&self, draft: &mut Draft, mark: Option<DecimalMark>) -> Result<(), Error> {
        let (jobs, machines) = (draft.size.jobs, draft.size.machines);
        if let Some(section) = self.setups {
            Setups::check_size(jobs, machines)
                .map_err(|error| Error::model(error).at_line(section.0[0].number))?;
            let needs = format!(
                "set-ups need {jobs} rows of {jobs} values for each of the {machines} machines"
            );
            for row in section.rows(jobs * machines, jobs, &needs)? {
                row.tokens()
                    .try_for_each(|token| add_token(draft, Part::Changeovers, token, mark))
                    .map_err(|error| error.at_line(row.number))?;
            }
        }
        let Some(section) = self.reldue else { return Ok(()) };
        let needs = format!(
            "Reldue needs a release date, a due date and two weights for each of the {jobs} jobs"
        );
        draft.remove(Part::DueDates);
        for (job, row) in section.rows(jobs, RELDUE_COLUMNS.len(), &needs)?.enumerate() {
            for (part, token) in RELDUE_COLUMNS.into_iter().zip(row.tokens()) {
                let Some(part) = part.filter(|_| token != ABSENT) else { continue };
                value(part, token, mark)
                    .and_then(|value| draft.set(part, &[job], value))
                    .map_err(|error| error.at_line(row.number))?;
            }
        }
        Ok(())
    }
}

impl<'a> Section<'a> {
    /// Takes `rows` rows of numbers, with any labels such as `M0` among them. More rows of the same
    /// width are taken too, so that they lead to an error, unless they may be the next block's size.
    fn at_start_of(lines: &'a [TextLine<'a>], rows: usize) -> Self {
        let is_label = |line: &TextLine<'_>| {
            let number = line.text.trim_start().strip_prefix(['M', 'm']);
            is_comment(line.text)
                || number.is_some_and(|number| {
                    number.trim_matches([' ', '\t', ':', ',', ';']).parse::<usize>().is_ok()
                })
        };
        let (mut seen, mut last_width) = (0, 0);
        let mut belongs = |(index, line): &(usize, &TextLine<'_>)| {
            let is_row =
                line.width > 0 && (seen < rows || (line.width == last_width && line.width > 2));
            if is_row {
                (seen, last_width) = (seen + 1, line.width);
            }
            is_row || *index == 0 || (seen < rows && is_label(line))
        };
        Self(&lines[..lines.iter().enumerate().take_while(|line| belongs(line)).count()])
    }

    /// The rows of numbers, if they have this shape.
    fn rows(
        self,
        count: usize,
        width: usize,
        needs: &str,
    ) -> Result<impl Iterator<Item = &'a TextLine<'a>> + use<'a>, Error> {
        let rows = self.0.iter().filter(|line| line.width > 0);
        if let Some(odd) = rows.clone().find(|row| row.width != width) {
            return Err(Error::invalid(format_args!("it has {} values, but {needs}.", odd.width))
                .at_line(odd.number));
        }
        match rows.clone().count() {
            found if found == count => Ok(rows),
            found => Err(Error::invalid(format_args!("{found} rows begin here, but {needs}."))
                .at_line(self.0[0].number)),
        }
    }
}

/// Adds the next value of a part.
pub(super) fn add_token(
    draft: &mut Draft,
    part: Part,
    token: &str,
    mark: Option<DecimalMark>,
) -> Result<(), Error> {
    draft.push(part, value(part, token, mark)?)
}

fn value(part: Part, token: &str, mark: Option<DecimalMark>) -> Result<Value, Error> {
    Value::parse(part.form().fields[0], token, |time| amount(time, mark_for(time, mark)))
}
