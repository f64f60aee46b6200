//! What the page can ask. `page/script/types.js` has the answers.

use pfsp_io::internal::template_with_only;
use serde::Deserialize;

use crate::by_hand::Move;
use crate::carry::{Carry, Take};
use crate::desk::Desk;
use crate::edit::Edit;
use crate::error::Error;
use crate::front::{Gather, Kind, Shown};
use crate::turn::Turn;
use crate::{check, entries, form, front, sort};

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Request {
    Fields,
    Template,
    /// What kind of file the sheet is.
    Sort,
    Check {
        all_rows: bool,
    },
    Change(Edit),
    Carry(Box<Carry>),
    Take(Box<Take>),
    SettingsFile,
    Turn(Turn),
    Gather(Gather),
    /// The front of the saved result.
    Open,
    /// What a result of this shop is known by.
    Fingerprint,
    Show(Shown),
    Move(Move),
    Download {
        shown: Shown,
        kind: Kind,
    },
}

impl Desk {
    /// Answers a request in JSON with JSON, or with the bytes of a file. A search tells `progress` what it finds.
    pub fn answer(
        &self,
        request: &str,
        progress: impl FnMut(&str) + Send,
    ) -> Result<Vec<u8>, Error> {
        let reply = match serde_json::from_str(request)? {
            Request::Fields => form::fields(),
            Request::Template => return Ok(template_with_only(&self.settings()?)?),
            Request::Sort => sort::sort(self)?,
            Request::Check { all_rows } => check::check(self, all_rows)?,
            Request::Change(edit) => entries::listed(&edit.made_on(self)?),
            Request::Carry(carry) => carry.made_on(self)?,
            Request::Take(take) => take.made_on(self)?,
            Request::SettingsFile => {
                let settings =
                    entries::worth_saving(self.plan()?.settings(), self.table().as_ref());
                return Ok((serde_json::to_string_pretty(&settings)? + "\n").into());
            }
            Request::Turn(turn) => turn.take(self.plan()?, progress)?,
            Request::Gather(gather) => gather.front(self.plan()?)?,
            Request::Open => front::opened(&self.plan()?.open(&self.saved()?)?)?,
            Request::Fingerprint => pfsp_io::fingerprint(self.plan()?.instance()).into(),
            Request::Show(shown) => shown.view(self.plan()?)?,
            Request::Move(step) => serde_json::to_value(step.made_in(self.plan()?.instance())?)?,
            Request::Download { shown, kind } => return shown.file(self.plan()?, kind),
        };
        Ok(reply.to_string().into())
    }
}
