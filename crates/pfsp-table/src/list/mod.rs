//! Tables with a row for each operation, as ERP systems export them. [`find`] finds the columns of
//! the job and the machine, [`roles`] those of the rest, and [`route`] the order of the machines.

mod find;
mod key;
mod roles;
mod route;

pub(crate) use key::List;
pub use key::may_list_operations;
