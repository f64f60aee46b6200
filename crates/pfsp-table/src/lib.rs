#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod amounts;
mod build;
mod cell;
mod changeovers;
mod clue;
mod clues;
mod frame;
mod heading;
mod layout;
mod line;
mod list;
mod marked;
mod meaning;
mod orientation;
mod role;
mod stated;
mod survey;
mod table;
mod view;
mod weigh;
mod words;

pub use role::Role;
pub use view::{LineRole, RoleTable};

/// For the readers in `pfsp-io`.
#[doc(hidden)]
pub mod internal {
    use pfsp_core::Instance;
    use pfsp_settings::Error;
    use pfsp_text::account::Account;
    use pfsp_text::grid::Grid;

    pub use crate::changeovers::{ChangeoverSheet, holds_changeovers};
    pub use crate::heading::heading_name;
    pub use crate::list::may_list_operations;
    pub use crate::meaning::{counted_in, heads_plan, role_in, speaks_of_setups};
    pub use crate::table::Context;
    pub use crate::view::roles;
    pub use crate::words::is_measure_unit;
    use crate::{build, frame, layout, survey};

    /// Finds the table's frame, gives each line a role, and builds the instance.
    pub fn read(
        whole: &Grid,
        context: Context<'_>,
        account: &mut Account,
    ) -> Result<Instance, Error> {
        let main = frame::without_side_tables(whole, context.settings, account)?;
        let mut table = frame::find(main.as_ref().unwrap_or(whole), context)?;
        let list = survey::survey(&mut table, whole, account);
        if !account.questions.is_empty() {
            return Err(account.questions.remove(0));
        }
        let layout = match list? {
            Some(list) => list.layout(&table, account)?,
            None => layout::of_matrix(&table, account)?,
        };
        layout::account_for_the_rest(&table, account);
        build::build(&layout, &table, account)
    }
}
