//! A planner's files and settings, and how they are read.

use std::cell::OnceCell;

use pfsp_core::{Objective, ObjectivePair};
use pfsp_plan::{FrontFile, InputFile, Inputs, Plan, Preview, RoleTable, Setting, Settings};
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::error::Error;
use crate::words::with_notes_as_shown;

/// The files and the settings that the page has at one moment.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
#[derive(Debug, Default, Clone)]
pub struct Desk {
    pub(crate) sheet: Option<InputFile>,
    pub(crate) changeovers: Option<InputFile>,
    pub(crate) earlier: Option<InputFile>,
    saved: Option<InputFile>,
    settings: String,
    plan: OnceCell<Plan>,
}

#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl Desk {
    /// With these settings in JSON, and no files.
    #[cfg_attr(target_family = "wasm", wasm_bindgen(constructor))]
    pub fn new(settings: String) -> Self {
        Self { settings, ..Self::default() }
    }

    /// Adds the `changeovers`, the `earlier` result, a `saved` one to look at, or else the sheet of orders.
    pub fn add(&mut self, part: &str, name: String, bytes: Vec<u8>) {
        *self.slot(part) = Some(InputFile::new(name, bytes));
    }
}

impl Desk {
    fn slot(&mut self, part: &str) -> &mut Option<InputFile> {
        self.plan.take();
        match part {
            "changeovers" => &mut self.changeovers,
            "earlier" => &mut self.earlier,
            "saved" => &mut self.saved,
            _ => &mut self.sheet,
        }
    }

    /// The same files under other settings.
    pub(crate) fn with(&self, settings: &Settings) -> Result<Self, Error> {
        Ok(Self {
            settings: serde_json::to_string(settings)?,
            plan: OnceCell::new(),
            ..self.clone()
        })
    }

    /// The same settings without one of the files, if it has that.
    pub(crate) fn without(&self, part: &str) -> Option<Self> {
        let mut rest = self.clone();
        rest.slot(part).take().map(|_| rest)
    }

    /// The planner's own, which count as the command's flags do.
    pub(crate) fn settings(&self) -> Result<Settings, Error> {
        Ok(serde_json::from_str(&self.settings)?)
    }

    pub(crate) fn earlier(&self) -> Result<Option<FrontFile>, Error> {
        self.earlier.as_ref().map(result_in).transpose()
    }

    pub(crate) fn saved(&self) -> Result<FrontFile, Error> {
        result_in(self.saved.as_ref().ok_or(Error::NoSheet)?)
    }

    fn inputs(&self) -> Result<Inputs<'static>, Error> {
        let mut inputs = Inputs::from(self.sheet.clone().ok_or(Error::NoSheet)?);
        if let Some(result) = self.earlier()? {
            inputs = inputs.replan(result);
        }
        if let Some(file) = &self.changeovers {
            inputs = inputs.setups(file.clone());
        }
        Ok(inputs)
    }

    /// The sheet's table and all doubts, even if those stop the reading.
    pub(crate) fn preview(&self) -> Option<Preview> {
        Plan::preview(self.inputs().ok()?, &self.settings().ok()?).ok()?
    }

    pub(crate) fn table(&self) -> Option<RoleTable> {
        self.preview()?.table
    }

    pub(crate) fn plan(&self) -> Result<&Plan, Error> {
        if let Some(plan) = self.plan.get() {
            return Ok(plan);
        }
        let plan = match self.saved {
            Some(_) => read_saved(self.saved()?)?,
            None => self.read()?,
        };
        Ok(self.plan.get_or_init(|| with_notes_as_shown(plan)))
    }

    /// A planner who lists due dates wants them kept, so they count unless something says otherwise.
    fn read(&self) -> Result<Plan, Error> {
        let mut settings = self.settings()?;
        let plan = Plan::read(self.inputs()?, &settings)?;
        let instance = plan.instance();
        let is_open = plan.settings().front.objectives.is_none()
            && instance.objective_pair() == ObjectivePair::default();
        if !is_open || instance.due_dates().is_none() {
            return Ok(plan);
        }
        let second = match instance.weights() {
            Some(_) => Objective::WeightedTardiness,
            None => Objective::Tardiness,
        };
        settings.front.objectives = Some(ObjectivePair::new(Objective::Makespan, second)?);
        Ok(Plan::read(self.inputs()?, &settings)?)
    }
}

/// A search that goes on from it keeps the same jobs first.
fn read_saved(result: FrontFile) -> Result<Plan, Error> {
    let mut settings = Settings::default();
    let first: Vec<String> =
        result.run().iter().flat_map(|run| &run.first).map(usize::to_string).collect();
    if !first.is_empty() {
        settings.set(Setting::First, &first.join(","))?;
        settings.set(Setting::OrderBy, "number")?;
    }
    Ok(Plan::read(Inputs::held_by(&[result])?, &settings)?)
}

fn result_in(file: &InputFile) -> Result<FrontFile, Error> {
    Ok(FrontFile::parse(&file.name, &file.bytes)?)
}
