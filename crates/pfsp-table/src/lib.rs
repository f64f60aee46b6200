#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod build;
mod changeovers;
mod clues;
mod frame;
mod language;
mod layout;
mod list;
mod marked;
mod model;
mod orientation;
mod other_sheets;
mod role;
mod scale;
mod stated;
mod stations;
mod survey;
mod view;
mod weigh;

pub use role::Role;
pub use view::{LineRole, RoleTable};

/// For the readers in `pfsp-io`.
#[doc(hidden)]
pub mod internal {
    use pfsp_settings::Result;
    use pfsp_text::internal::{Account, Draft, Grid};

    pub use crate::build::NO_FAMILY;
    pub use crate::changeovers::holds_changeovers;
    pub use crate::language::words::is_measure_unit;
    pub use crate::language::{
        Progress, Status, counted_in, heading_name, heading_unit, heads_plan, role_in,
        speaks_of_setups,
    };
    pub use crate::list::may_list_operations;
    pub use crate::model::{ChangeoverSheet, Context};
    pub use crate::other_sheets::why_it_may_matter;
    pub use crate::view::roles;
    use crate::{build, frame, layout, stations, survey};

    /// Finds the table's frame, gives each line a role, and drafts the instance.
    pub fn read(whole: &Grid, context: Context, account: &mut Account) -> Result<Draft> {
        let main = frame::without_side_tables(whole, context.settings, account)?;
        let mut table = frame::find([main.as_ref().unwrap_or(whole), whole], context)?;
        let list = survey::survey(&mut table, account);
        if !account.questions.is_empty() {
            return Err(account.questions.remove(0));
        }
        let mut layout = match list? {
            Some(list) => list.layout(&table, account)?,
            None => layout::of_matrix(&table)?,
        };
        stations::join(&mut layout, account)?;
        layout::account_for_the_rest(&table, account);
        build::build(&layout, account)
    }
}
