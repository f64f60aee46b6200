//! Set-up times: [`Setups`] describes them, and an instance keeps them as a [`SetupTable`].

mod table;

use std::sync::Arc;

use ndarray::{Array2, Array3};

use crate::dates::list;
use crate::{Error, Instance, MAX_JOBS, MAX_SETUP_ENTRIES};
pub use table::SetupTable;

/// What machines need before each job. Give any of the three forms; their times add up.
///
/// A set-up can be made before the job arrives.
///
/// ```
/// use pfsp_core::ndarray::array;
/// use pfsp_core::{Instance, Order, Setups};
///
/// // One machine, which takes 10 to change from white to black, and 30 back.
/// let colours = Setups::new().families([0, 1, 0]).changeovers(array![[[0, 10], [30, 0]]]);
/// let instance = Instance::from_rows(&[[5], [5], [5]])?.with_setups(colours)?;
/// assert_eq!(instance.evaluate(&Order::identity(3))?.makespan, 55);
/// assert_eq!(instance.evaluate(&Order::new(vec![0, 2, 1])?)?.makespan, 25);
/// # Ok::<(), pfsp_core::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Setups {
    families: Option<Vec<usize>>,
    family_names: Option<Vec<String>>,
    changeovers: Option<Array3<u32>>,
    initial: Option<Array2<u32>>,
    by_job: Option<Array2<u32>>,
}

impl Setups {
    /// No set-ups yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives each job's family, counted from 0. Without this, each job is its own family.
    #[must_use]
    pub fn families(self, families: impl IntoIterator<Item = usize>) -> Self {
        Self { families: Some(families.into_iter().collect()), ..self }
    }

    /// Names every family.
    #[must_use]
    pub fn family_names(self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { family_names: Some(names.into_iter().map(Into::into).collect()), ..self }
    }

    /// Gives the times between two jobs, by `[machine, family before, family after]`.
    #[must_use]
    pub fn changeovers(self, times: Array3<u32>) -> Self {
        Self { changeovers: Some(times), ..self }
    }

    /// Gives the times before the first job, by `[machine, family]`.
    #[must_use]
    pub fn initial(self, times: Array2<u32>) -> Self {
        Self { initial: Some(times), ..self }
    }

    /// Gives the times that a job needs whatever ran before, also as the first, by `[job, machine]`.
    #[must_use]
    pub fn by_job(self, times: Array2<u32>) -> Self {
        Self { by_job: Some(times), ..self }
    }

    /// Checks the size of the changeover times against the limit, before memory is spent on them.
    pub fn check_size(families: usize, machines: usize) -> Result<(), Error> {
        if families.saturating_mul(families).saturating_mul(machines) > MAX_SETUP_ENTRIES {
            return Err(Error::SetupCount { families, machines });
        }
        Ok(())
    }

    /// Checks that all parts fit each other and the shop, and returns the number of families.
    fn check(&self, jobs: usize, machines: usize) -> Result<usize, Error> {
        let count = match &self.families {
            None => jobs,
            Some(families) => {
                list("families", jobs, families)?;
                let stated = (self.changeovers.as_ref().map(|times| times.dim().1))
                    .or(self.initial.as_ref().map(Array2::ncols))
                    .or(self.family_names.as_ref().map(Vec::len));
                let highest = families.iter().copied().max().unwrap_or(0);
                let count = stated.unwrap_or(highest.min(MAX_JOBS - 1) + 1);
                if let Some(job) = families.iter().position(|&family| family >= count) {
                    return Err(Error::UnknownFamily {
                        job,
                        family: families[job],
                        families: count,
                    });
                }
                count
            }
        };
        if count > MAX_JOBS {
            return Err(Error::FamilyCount { families: count });
        }
        if let Some(names) = &self.family_names {
            list("family names", count, names)?;
        }
        let shapes: [(_, _, &[usize]); 3] = [
            (
                "changeover times (machines x families x families)",
                self.changeovers.as_ref().map(Array3::shape),
                &[machines, count, count],
            ),
            (
                "initial set-ups (machines x families)",
                self.initial.as_ref().map(Array2::shape),
                &[machines, count],
            ),
            (
                "jobs' set-ups (jobs x machines)",
                self.by_job.as_ref().map(Array2::shape),
                &[jobs, machines],
            ),
        ];
        for (what, found, expected) in shapes {
            if let Some(found) = found.filter(|&found| found != expected) {
                return Err(Error::Shape { what, expected: expected.into(), found: found.into() });
            }
        }
        if self.changeovers.is_some() {
            Self::check_size(count, machines)?;
        }
        Ok(count)
    }
}

impl Instance {
    /// Gives the machines' set-up times.
    pub fn with_setups(mut self, setups: Setups) -> Result<Self, Error> {
        let families = setups.check(self.jobs(), self.machines())?;
        self.setups = Arc::new(SetupTable::new(setups, self.jobs(), self.machines(), families));
        self.checked()
    }

    /// The set-up times. The table is empty if there are none.
    #[inline]
    pub fn setups(&self) -> &SetupTable {
        &self.setups
    }
}
