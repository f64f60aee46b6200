//! Benchmark files: one or more blocks that begin with the numbers of jobs and machines.

mod body;
mod line;
mod sections;

use pfsp_settings::{Doubt, DoubtKind, Error, Place, Rows, Setting};
use pfsp_text::internal::delimited::{Delimiter, is_comment};
use pfsp_text::internal::names::same_name;
use pfsp_text::internal::number::looks_numeric;
use pfsp_text::internal::{Account, Draft};

use super::options::Reader;
use super::pick::pick;
use body::Body;
use line::{TAILLARD_HEADER, TextLine, speaks_of_size};

/// Far more than any collection of benchmarks has; it bounds the memory for the index of lines.
const MOST_LINES: usize = 1 << 20;
/// No time in a bare table of five columns is mistaken for a seed of Taillard's.
const LEAST_SEED: u64 = 1_000_000;

struct Block<'a> {
    name: Option<&'a str>,
    header: TextLine<'a>,
    body: Body<'a>,
}

/// Returns `None` if the text does not begin as a benchmark file does.
pub(super) fn read(
    text: &str,
    delimiter: Delimiter,
    options: &Reader,
    account: &mut Account,
) -> Result<Option<Draft>, Error> {
    if options.settings.reading.header == Some(false)
        || options.settings.reading.rows == Some(Rows::Operations)
    {
        return Ok(None);
    }
    let lines = text.lines().zip(1..).filter(|(line, _)| delimiter.tokens(line).next().is_some());
    // Tabs and spaces are mixed freely in these files.
    let splitter = if delimiter == Delimiter::Byte(b'\t') { Delimiter::Spaces } else { delimiter };
    let mut lines = lines.map(|(text, number)| TextLine::new(text, number, splitter));
    let mut indexed: Vec<TextLine<'_>> = Vec::new();
    for line in lines.by_ref().take(MOST_LINES) {
        indexed.push(line);
        if line.width > 0 {
            break;
        }
    }
    let first = indexed.len().saturating_sub(1);
    if indexed.last().and_then(TextLine::integers).is_none() {
        return Ok(None);
    }
    // The table's reader refuses such a file as soon as it has too many jobs.
    if text.lines().filter(|line| !line.is_empty()).nth(MOST_LINES).is_some() {
        return Ok(None);
    }
    indexed.extend(lines);
    if !begins_with_size(&indexed, first, delimiter, options)? {
        return Ok(None);
    }

    options.refuse_columns("a benchmark file", &[])?;
    let blocks = find_blocks(&indexed);
    account.instances = blocks.len();
    let index =
        pick(&blocks.iter().map(|block| block.name).collect::<Vec<_>>(), options, "instance")?;
    let Block { name, header, body } = &blocks[index];
    if blocks.len() > 1 {
        account.note(format!(
            "instance {} of {}, at line {}",
            index + 1,
            blocks.len(),
            header.number
        ));
    }
    let mut draft = body.read(&options.settings.reading, account)?;
    let next = blocks.get(index + 1).map_or(usize::MAX, |block| block.header.number);
    let rest = indexed[body.end()..].iter().take_while(|line| line.number < next);
    question_the_rest(rest.copied().collect(), draft.size.jobs, options, account);
    let number = (blocks.len() > 1).then(|| format!("#{}", index + 1));
    draft.name = name.map(String::from).or(number).unwrap_or_default();
    Ok(Some(draft))
}

/// After a block, a few single numbers are bounds or results, and an order of the jobs is a solution.
/// Any others may be a part of the instance, such as its due dates.
fn question_the_rest(
    rest: Vec<TextLine<'_>>,
    jobs: usize,
    options: &Reader,
    account: &mut Account,
) {
    let is_order = |line: &TextLine<'_>| {
        let numbers: Option<Vec<usize>> = line.tokens().map(|token| token.parse().ok()).collect();
        let mut numbers = numbers.unwrap_or_default();
        numbers.sort_unstable();
        numbers.len() == jobs
            && numbers[0] < 2
            && numbers.windows(2).all(|pair| pair[0] + 1 == pair[1])
    };
    let runs = rest.split(|line| line.width == 0);
    let mut runs = runs.map(|run| run.iter().filter(|line| !is_order(line)));
    let Some(first) = runs.find_map(|mut run| {
        (run.clone().map(|line| line.width).sum::<usize>() > 2).then(|| run.next())?
    }) else {
        return;
    };
    let place = Place::of_line(first.number);
    let name = place.to_string();
    account.leave_out(format!("the numbers from {name} on"), "after the times");
    if !options.settings.reading.ignore.iter().any(|own| same_name(own, &name)) {
        let problem = format!(
            "the numbers from {name} on were left out: they fit no layout that pfsp knows."
        );
        account.warn(
            Doubt::new(DoubtKind::LeftOut, problem)
                .offer("confirm it", Setting::Ignore.to(name))
                .about(place),
        );
    }
}

/// Whether the first numbers of the file are a size, rather than the first row of a table.
fn begins_with_size(
    lines: &[TextLine<'_>],
    first: usize,
    delimiter: Delimiter,
    options: &Reader,
) -> Result<bool, Error> {
    let Some(body) = Body::after_header(lines, first) else { return Ok(false) };
    let header = lines[first];
    let values = header.integers().unwrap_or_default();
    let spaced = delimiter == Delimiter::Spaces;
    let headings = first.checked_sub(1).map(|above| lines[above]).filter(|above| {
        !is_comment(above.text)
            && !speaks_of_size(above.text)
            && above.tokens().count() >= header.width.max(2)
    });
    let next_width =
        body.first_row().map_or(0, |row| row.tokens().filter(|token| looks_numeric(token)).count());
    // A size has no empty cell before it or within it.
    let has_gap = |byte: u8| {
        header.text.split(char::from(byte)).take(header.width).any(|cell| cell.trim().is_empty())
    };
    Ok(match header.width {
        _ if matches!(delimiter, Delimiter::Byte(byte) if byte != b'\t' && has_gap(byte)) => false,
        1 if body.fits() => next_width > 1 || body.is_paradiseo(),
        // A damaged file, which as a table would be another shop.
        1 => next_width > 1 && body.begins_as_announced(),
        TAILLARD_HEADER
            if values[2] >= LEAST_SEED
                && values[..2].iter().chain(&values[3..]).all(|&value| value < values[2]) =>
        {
            true
        }
        _ if headings.is_some() && !(body.fits() && next_width != header.width) => false,
        2 if next_width == 0 => spaced,
        2 if next_width != 2 => true,
        2 if spaced && (body.fits() || values[1] == 2) => true,
        _ if next_width != header.width || !body.fits() => body.fits(),
        _ if options.settings.reading.header == Some(true) => true,
        _ => {
            let problem =
                "this may give the numbers of jobs and machines, or be the first row of times.";
            let doubt = Doubt::new(DoubtKind::Header, problem).offer_each(
                "say which",
                Setting::Header,
                ["yes", "no"],
            );
            return Err(Error::from(doubt).at_line(header.number));
        }
    })
}

fn find_blocks<'a>(lines: &'a [TextLine<'a>]) -> Vec<Block<'a>> {
    let (mut blocks, mut name, mut at) = (Vec::new(), None, 0);
    while let Some(&header) = lines.get(at) {
        if header.width == 0 {
            name = block_name(header.text).or(name);
            at += 1;
            continue;
        }
        // Other numbers between blocks are such things as due dates and solutions.
        match Body::after_header(lines, at)
            .filter(|body| blocks.is_empty() || body.fits() || body.is_damaged_block())
        {
            Some(body) => {
                at = body.end();
                blocks.push(Block { name: name.take(), header, body });
            }
            None => {
                at += lines[at..].iter().take_while(|line| line.width > 0).count();
                name = None;
            }
        }
    }
    blocks
}

/// `instance car1` and `data.001:` name the block that follows.
fn block_name(text: &str) -> Option<&str> {
    match text.split_whitespace().take(3).collect::<Vec<_>>()[..] {
        [word, name] if word.eq_ignore_ascii_case("instance") => Some(name),
        [label] => label.strip_suffix(':'),
        _ => None,
    }
}
