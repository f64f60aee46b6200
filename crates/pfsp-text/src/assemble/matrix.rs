//! The times, and which way round a file has them.

use pfsp_core::ndarray::Array2;
use pfsp_core::{Instance, TimeUnit};
use pfsp_settings::{Doubt, DoubtKind, Error, Place, Rows, Setting};

use super::ticks::Ticks;
use crate::number::Amount;

/// Times in the file's own orientation.
pub struct Matrix {
    pub shape: (usize, usize),
    pub rows: Rows,
    pub row_names: Option<Vec<String>>,
    pub column_names: Option<Vec<String>>,
}

impl Matrix {
    pub fn unnamed(shape: (usize, usize), rows: Rows) -> Self {
        Self { shape, rows, row_names: None, column_names: None }
    }

    /// `amount` reads the time at a row and column, and `place` says where that is in the file.
    pub fn build<P: Into<Place>>(
        self,
        mut amount: impl FnMut(usize, usize) -> Result<Amount, Error>,
        place: impl Fn(usize, usize) -> P,
    ) -> Result<Instance, Error> {
        let (height, width) = self.shape;
        let by_machine = self.rows == Rows::Machines;
        let (jobs, machines) = if by_machine { (width, height) } else { self.shape };
        Instance::check_size(jobs, machines).map_err(Error::model)?;

        let mut ticks = Ticks::<u32>::new(None, height * width);
        for (row, column) in (0..height).flat_map(|row| (0..width).map(move |column| (row, column)))
        {
            amount(row, column)
                .and_then(|amount| ticks.push(amount))
                .map_err(|error| error.at(place(row, column)))?;
        }
        let unit = ticks.unit().unwrap_or(TimeUnit::WHOLE);
        let times =
            Array2::from_shape_vec(self.shape, ticks.into_unit(unit)?).map_err(Error::refused)?;
        let (times, job_names, machine_names) = if by_machine {
            (times.reversed_axes(), self.column_names, self.row_names)
        } else {
            (times, self.row_names, self.column_names)
        };
        with_names(
            Instance::new(times).map_err(Error::model)?.with_unit(unit),
            job_names,
            machine_names,
        )
    }
}

pub fn with_names(
    mut instance: Instance,
    jobs: Option<Vec<String>>,
    machines: Option<Vec<String>>,
) -> Result<Instance, Error> {
    if let Some(names) = jobs {
        instance =
            instance.with_job_names(names).map_err(|error| Error::model(error).at("job names"))?;
    }
    if let Some(names) = machines {
        instance = instance
            .with_machine_names(names)
            .map_err(|error| Error::model(error).at("machine names"))?;
    }
    Ok(instance)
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
