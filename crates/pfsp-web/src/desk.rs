//! A planner's files and settings, and the requests about them.

use std::cell::OnceCell;

use pfsp_core::{Objective, ObjectivePair};
use pfsp_io::{read_settings, template_with};
use pfsp_plan::settings::Group;
use pfsp_plan::{FrontFile, InputFile, Inputs, Plan, Settings};
use serde::Deserialize;
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::error::Error;
use crate::front::{Found, Kind, Shown};
use crate::{check, form, turn};

/// The files and the settings that the page has at one moment.
#[wasm_bindgen]
#[derive(Debug, Default)]
pub struct Desk {
    sheet: Option<InputFile>,
    changeovers: Option<InputFile>,
    earlier: Option<InputFile>,
    settings: String,
    plan: OnceCell<Plan>,
}

/// `page/script/types.js` has their answers.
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
    Change(form::Edit),
    SettingsFile,
    Turn(turn::Turn),
    Gather(Found),
    Show(Shown),
    Download {
        shown: Shown,
        kind: Kind,
    },
}

#[wasm_bindgen]
impl Desk {
    /// With these settings in JSON, and no files.
    #[wasm_bindgen(constructor)]
    pub fn new(settings: String) -> Self {
        Self { settings, ..Self::default() }
    }

    /// Adds the `changeovers`, the `earlier` result, or else the sheet of orders.
    pub fn add(&mut self, part: &str, name: String, bytes: Vec<u8>) {
        let slot = match part {
            "changeovers" => &mut self.changeovers,
            "earlier" => &mut self.earlier,
            _ => &mut self.sheet,
        };
        *slot = Some(InputFile::new(name, bytes));
        self.plan.take();
    }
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
            Request::Template => return Ok(template_with(&self.settings()?)?),
            Request::Sort => self.sort()?,
            Request::Check { all_rows } => check::check(self, all_rows)?,
            Request::Change(edit) => form::listed(&edit.made_to(&self.settings()?)?),
            Request::SettingsFile => {
                let settings = self.plan()?.settings().without(Group::Replanning);
                return Ok((serde_json::to_string_pretty(&settings)? + "\n").into());
            }
            Request::Turn(turn) => turn.take(self.plan()?, progress)?,
            Request::Gather(found) => found.gathered(self.plan()?)?,
            Request::Show(shown) => shown.view(self.plan()?)?,
            Request::Download { shown, kind } => return shown.file(self.plan()?, kind),
        };
        Ok(reply.to_string().into())
    }

    pub(crate) fn settings(&self) -> Result<Settings, Error> {
        Ok(serde_json::from_str(&self.settings)?)
    }

    pub(crate) fn earlier(&self) -> Result<Option<FrontFile>, Error> {
        Ok(self.earlier.as_ref().map(|it| FrontFile::parse(&it.name, &it.bytes)).transpose()?)
    }

    pub(crate) fn inputs(&self) -> Result<Inputs<'static>, Error> {
        let inputs = Inputs::from(self.sheet.clone().ok_or(Error::NoSheet)?);
        let inputs = self.earlier()?.into_iter().fold(inputs, Inputs::replan);
        Ok(self.changeovers.iter().cloned().fold(inputs, Inputs::setups))
    }

    /// A planner who lists due dates wants them kept, so they count unless something says otherwise.
    pub(crate) fn plan(&self) -> Result<&Plan, Error> {
        if let Some(plan) = self.plan.get() {
            return Ok(plan);
        }
        let mut settings = self.settings()?;
        let mut plan = Plan::read(self.inputs()?, &settings)?;
        let instance = plan.instance();
        let is_open = plan.settings().front.objectives.is_none()
            && instance.objective_pair() == ObjectivePair::default();
        if is_open && instance.due_dates().is_some() {
            let second = match instance.weights() {
                Some(_) => Objective::WeightedTardiness,
                None => Objective::Tardiness,
            };
            settings.front.objectives = Some(ObjectivePair::new(Objective::Makespan, second)?);
            plan = Plan::read(self.inputs()?, &settings)?;
        }
        Ok(self.plan.get_or_init(|| plan))
    }

    fn sort(&self) -> Result<Value, Error> {
        let file = self.sheet.as_ref().ok_or(Error::NoSheet)?;
        let is_json = file.name.to_lowercase().ends_with(".json");
        let result = FrontFile::parse(&file.name, &file.bytes);
        Ok(match is_json.then(|| read_settings(file)) {
            _ if result.is_ok_and(|it| it.has_orders() && it.fingerprint().is_some()) => {
                json!({"kind": "result"})
            }
            Some(Ok((settings, _))) => {
                json!({"kind": "settings", "settings": form::listed(&settings.or(&self.settings()?))})
            }
            _ => json!({"kind": "sheet"}),
        })
    }
}
