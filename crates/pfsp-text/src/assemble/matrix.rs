//! The times, and which way round a file has them.

use pfsp_core::internal::parts::Part;
use pfsp_settings::{Doubt, DoubtKind, Error, Place, Rows, Setting};

use super::draft::Draft;
use super::value::Value;

/// The draft of a matrix of this shape. `time` reads the value at each row and column in turn, and
/// `place` says where that is in the file.
pub fn draft_of<V: Into<Value>, P: Into<Place>>(
    (height, width): (usize, usize),
    rows: Rows,
    mut time: impl FnMut(usize, usize) -> Result<V, Error>,
    place: impl Fn(usize, usize) -> P,
) -> Result<Draft, Error> {
    let turned = |row, column| if rows == Rows::Machines { [column, row] } else { [row, column] };
    let [jobs, machines] = turned(height, width);
    let mut draft = Draft::new(jobs, machines)?;
    for row in 0..height {
        for column in 0..width {
            time(row, column)
                .and_then(|time| draft.set(Part::Times, &turned(row, column), time))
                .map_err(|error| error.at(place(row, column)))?;
        }
    }
    Ok(draft)
}

/// Offers to say whether the rows are jobs or machines.
pub fn ask_rows(problem: &str) -> Doubt {
    Doubt::new(DoubtKind::Rows, problem).offer_each(
        "say which",
        Setting::Rows,
        ["jobs", "machines"],
    )
}

pub fn square_error(side: usize) -> Error {
    ask_rows(&format!(
        "the matrix is square ({side} x {side}), so its rows may be jobs or machines."
    ))
    .into()
}

/// What the rows of a matrix without labels are: jobs, unless its shape raises a doubt.
pub fn bare_rows((height, width): (usize, usize)) -> Result<Rows, Error> {
    if height == width && height > 1 {
        return Err(square_error(height));
    }
    if is_flat((height, width)) {
        let problem =
            format!("with {height} rows and {width} columns, the rows may be jobs or machines.");
        return Err(ask_rows(&problem).into());
    }
    Ok(Rows::Jobs)
}

/// Shops have far more jobs than machines, and benchmarks are often printed this way round.
pub fn is_flat((height, width): (usize, usize)) -> bool {
    width >= (2 * height).max(8)
}

pub fn rows_note(rows: Rows) -> String {
    let row = match rows {
        Rows::Jobs => "job",
        Rows::Machines => "machine",
        _ => "operation",
    };
    format!("a row for each {row}")
}

/// Offers each of these `orders` of the machines' names.
pub fn ask_order(doubt: Doubt, orders: &[Vec<String>]) -> Doubt {
    let list = |names: &Vec<String>| {
        names.iter().map(|name| crate::quote_name(name)).collect::<Vec<_>>().join(",")
    };
    doubt.offer_each("give the order of the line", Setting::Machines, orders.iter().map(list))
}
