//! Splits text into cells.

use pfsp_settings::{Cause, DecimalMark, Error};

use crate::grid::{Addressing, Grid, Kind, MOST_LINES, too_large};
use crate::number::looks_numeric;
use crate::units::looks_like_time;

#[derive(Clone, Copy, PartialEq)]
pub enum Delimiter {
    Spaces,
    Byte(u8),
}

impl Delimiter {
    /// The delimiter that yields the most numbers. Tabs, semicolons and bars are rarely in a row of
    /// numbers for another reason, so they come first; commas can be decimal marks, so they come last.
    pub fn detect(text: &str) -> Self {
        const SAMPLE_LINES: usize = 300;
        const SAMPLE_CHARS: usize = 2_000;
        if let Some(&[byte]) =
            text.lines().next().and_then(|line| line.strip_prefix("sep=")).map(str::as_bytes)
        {
            return Self::Byte(byte);
        }
        let sample: Vec<&str> = text
            .lines()
            .filter(|line| line.contains(|c: char| c.is_ascii_digit()) && !is_comment(line))
            .take(SAMPLE_LINES)
            .map(|line| line.char_indices().nth(SAMPLE_CHARS).map_or(line, |(end, _)| &line[..end]))
            .collect();
        let numbers = |delimiter: Self, line: &str| {
            delimiter.tokens(line).filter(|token| looks_like_time(token)).count()
        };
        let splits_most_lines = |&byte: &u8| {
            let split = |line: &&&str| {
                line.trim().contains(char::from(byte)) && numbers(Self::Byte(byte), line) > 0
            };
            let with_numbers = |line: &&&str| {
                split(line) || numbers(Self::Spaces, line) + numbers(Self::Byte(b','), line) > 0
            };
            let lines = sample.iter().filter(split).count();
            lines > 0 && 2 * lines >= sample.iter().filter(with_numbers).count()
        };
        if let Some(byte) = (*b";|\t").into_iter().find(splits_most_lines) {
            // Tabs that line up columns, doubled or mixed with spaces, are just white space.
            let lined_up = |line: &&str| {
                line.split_whitespace().all(looks_numeric)
                    && !Self::Byte(b'\t').tokens(line).all(looks_numeric)
            };
            return if byte == b'\t' && sample.iter().any(lined_up) {
                Self::Spaces
            } else {
                Self::Byte(byte)
            };
        }
        let count = |delimiter| sample.iter().map(|line| numbers(delimiter, line)).sum::<usize>();
        let has_comma = |line: &&&str| line.contains(',') && numbers(Self::Byte(b','), line) > 0;
        let has_list_comma = |line: &&str| {
            line.split_whitespace().any(|word| word.contains(',') && !looks_numeric(word))
        };
        let has_headings =
            |line: &str| line.split(',').skip(1).any(|cell| cell.starts_with(char::is_alphabetic));
        let commas_everywhere = 2 * sample.iter().filter(has_comma).count() > sample.len()
            && (sample.iter().all(has_list_comma)
                || text.lines().take(SAMPLE_LINES).any(has_headings));
        // In `Job 1,5` above `Job 2,8`, the numbers before the commas count the jobs.
        let is_counted = |(line, row): (&&str, usize)| {
            let name = line.split_once(',').and_then(|(name, _)| name.rsplit_once(' '));
            name.is_some_and(|(word, number)| {
                sample[0].starts_with(word)
                    && word.starts_with(char::is_alphabetic)
                    && number.parse() == Ok(row)
            })
        };
        let has_counted_names = sample.len() > 1 && sample.iter().zip(1..).all(is_counted);
        if commas_everywhere || has_counted_names || count(Self::Byte(b',')) > count(Self::Spaces) {
            Self::Byte(b',')
        } else {
            Self::Spaces
        }
    }

    /// The cells of one line that are not empty, without regard to delimiters within quotes.
    pub fn tokens(self, line: &str) -> impl Iterator<Item = &str> + Clone {
        let splits = move |c: char| match self {
            Self::Spaces => c.is_whitespace(),
            Self::Byte(byte) => c == char::from(byte),
        };
        line.split(splits).map(|cell| cell.trim().trim_matches('"')).filter(|cell| !cell.is_empty())
    }

    /// Files with semicolons or tabs come from both conventions, and the others from that of the point.
    pub fn usual_mark(self) -> Option<DecimalMark> {
        matches!(self, Self::Spaces | Self::Byte(b',')).then_some(DecimalMark::Point)
    }
}

/// `#1` is an id, and `#;Saw` a header.
pub fn is_comment(line: &str) -> bool {
    let after_hash = line.trim_start().strip_prefix('#');
    after_hash
        .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit() || ",;|\t".contains(c)))
}

/// With more rows than there can be jobs, it goes on only if those so far `may_be_list`.
pub fn split_table(
    text: &str,
    delimiter: Delimiter,
    may_be_list: fn(&Grid) -> bool,
) -> Result<Grid, Error> {
    let mut grid = Grid::new(Addressing::Lines);
    (grid.usual_mark, grid.spaced) = (delimiter.usual_mark(), delimiter == Delimiter::Spaces);
    let mut is_list = false;
    for_each_row(text, delimiter, |line, cells| {
        grid.push(line, cells.map(|cell| (cell, Kind::Typed)))?;
        if grid.height() > MOST_LINES && !is_list {
            is_list = may_be_list(&grid);
            return if is_list { Ok(()) } else { Err(too_large().at_line(line)) };
        }
        Ok(())
    })?;
    Ok(grid)
}

/// Calls `take` with the line number and the trimmed cells of each row that is not a comment.
pub fn for_each_row(
    text: &str,
    delimiter: Delimiter,
    mut take: impl FnMut(usize, &mut dyn Iterator<Item = &str>) -> Result<(), Error>,
) -> Result<(), Error> {
    let Delimiter::Byte(byte) = delimiter else {
        let mut lines = text.lines().zip(1..).filter(|(line, _)| !is_comment(line));
        return lines.try_for_each(|(line, number)| take(number, &mut delimiter.tokens(line)));
    };
    // A spreadsheet pads rows to at most 16,384 cells. More would only fill the parser's memory.
    if let Some(line) =
        text.lines().position(|line| line.bytes().filter(|&b| b == byte).count() > 4 * MOST_LINES)
    {
        return Err(too_large().at_line(line + 1));
    }
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(byte)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    while reader
        .read_record(&mut record)
        .map_err(|error| Error::refused(error).because(Cause::Syntax))?
    {
        let (line, start) =
            record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let source = text.get(start..reader.position().byte() as usize).unwrap_or_default();
        // A record's position is that of the blank lines before it.
        let line = line + source.len() - source.trim_start_matches('\n').len();
        if source.matches('"').count() % 2 == 1
            && record.iter().any(|cell| cell.trim_end().contains('\n'))
        {
            return Err(
                Error::invalid("a quotation mark is opened and never closed.").at_line(line)
            );
        }
        // `# Job,Saw,Paint` is how some programs write a header.
        let is_remark = is_comment(source)
            && record.iter().skip(1).all(|cell| cell.is_empty() || cell.starts_with(' '));
        if !source.starts_with("sep=") && !is_remark {
            take(line, &mut record.iter().map(unwrap_cell))?;
        }
    }
    Ok(())
}

/// Undoes quotes after a space, and the `="007"` and `'=x` by which exports keep text from changing.
fn unwrap_cell(cell: &str) -> &str {
    let cell = cell.trim();
    let quoted = cell
        .strip_prefix('=')
        .unwrap_or(cell)
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    let guarded = cell
        .strip_prefix('\'')
        .filter(|rest| rest.starts_with(['=', '+', '-', '@']) || looks_numeric(rest));
    quoted.filter(|inner| !inner.contains('"')).or(guarded).unwrap_or(cell)
}
