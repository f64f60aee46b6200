//! The last step of every reader: from amounts to an instance in one unit.

use pfsp_core::ndarray::Array2;
use pfsp_core::{Instance, TimeUnit};

use super::Rows;
use crate::Error;
use crate::number::{Amount, common_unit};

/// Times in the file's own orientation.
pub(super) struct Matrix {
    pub(super) shape: (usize, usize),
    pub(super) rows: Rows,
    pub(super) row_names: Option<Vec<String>>,
    pub(super) column_names: Option<Vec<String>>,
}

impl Matrix {
    pub(super) fn unnamed(shape: (usize, usize), rows: Rows) -> Self {
        Self { shape, rows, row_names: None, column_names: None }
    }

    /// `amount` reads the time at a row and column, and `place` says where that is in the file.
    pub(super) fn build(
        self,
        mut amount: impl FnMut(usize, usize) -> Result<Amount, Error>,
        place: impl Fn(usize, usize) -> String,
    ) -> Result<Instance, Error> {
        let (height, width) = self.shape;
        let by_machine = self.rows == Rows::Machines;
        let (jobs, machines) = if by_machine { (width, height) } else { self.shape };
        Instance::check_size(jobs, machines).map_err(Error::model)?;

        let mut amounts = Vec::with_capacity(height * width);
        let mut unit = None;
        for (row, column) in (0..height).flat_map(|row| (0..width).map(move |column| (row, column)))
        {
            let here = |error: Error| error.at(place(row, column));
            let amount = amount(row, column).map_err(here)?;
            if amount.digits != 0 {
                let mixed = || {
                    let time = amount.unit.format(amount.digits);
                    here(Error::invalid(format_args!(
                        "\"{time}\" mixes durations with plain numbers. Write all times one way."
                    )))
                };
                unit =
                    Some(common_unit(unit.unwrap_or(amount.unit), amount.unit).ok_or_else(mixed)?);
            }
            amounts.push(amount);
        }

        let unit = unit.unwrap_or(TimeUnit::WHOLE);
        let mut times = Array2::zeros(self.shape);
        for (((row, column), time), amount) in times.indexed_iter_mut().zip(amounts) {
            *time = amount.ticks(unit).and_then(|ticks| u32::try_from(ticks).ok()).ok_or_else(|| {
                let (time, most) = (amount.unit.format(amount.digits), unit.format(u32::MAX.into()));
                let message = format!("\"{time}\" is above {most}, the longest time at this file's precision. Use a larger unit or fewer decimals.");
                Error::too_large(message).at(place(row, column))
            })?;
        }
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

pub(super) fn with_names(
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

pub(super) fn square_error(side: usize) -> Error {
    Error::ambiguous(format_args!(
        "the matrix is square ({side} x {side}), so its rows may be jobs or machines. Say which with --rows jobs or --rows machines."
    ))
}

pub(super) fn rows_note(rows: Rows) -> String {
    format!("a row for each {}", if rows == Rows::Jobs { "job" } else { "machine" })
}
