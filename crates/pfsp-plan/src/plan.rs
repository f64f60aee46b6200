use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use pfsp_core::Instance;
use pfsp_io::{EarlierPlan, End, Preview, Reading, RunInfo, Source};
use pfsp_settings::{Doubt, Phrase, Settings, Wording};

use crate::choice::Choice;
use crate::error::Error;
use crate::inputs::Inputs;
use crate::jobs::doubt_first;

/// An instance with its settings, ready to be solved. It is cheap to clone.
#[derive(Debug, Clone)]
pub struct Plan {
    instance: Arc<Instance>,
    settings: Settings,
    pub(crate) choice: Choice,
    notes: Vec<String>,
    summary: Vec<Phrase>,
    warnings: Vec<Phrase>,
    doubts: Vec<Doubt>,
    earlier: Option<Arc<EarlierPlan>>,
    /// By the jobs that were kept first.
    flowtime_bounds: Arc<Mutex<HashMap<Vec<usize>, u64>>>,
}

impl Plan {
    /// Reads the instance as the settings say.
    pub fn read<'a>(inputs: impl Into<Inputs<'a>>, settings: &Settings) -> Result<Self, Error> {
        let mut inputs = inputs.into();
        let reader = inputs.reader(settings)?;
        Self::of_reading(reader.read_source(inputs.source)?)
    }

    /// The same for every instance of a file that has several, unless the settings pick one.
    pub fn read_all<'a>(
        inputs: impl Into<Inputs<'a>>,
        settings: &Settings,
    ) -> Result<Vec<Self>, Error> {
        let mut inputs = inputs.into();
        let reader = inputs.reader(settings)?;
        let readings = match inputs.source {
            Source::File(file) => reader.parse_all(&file.name, &file.bytes)?,
            other => vec![reader.read_source(other)?],
        };
        readings.into_iter().map(Self::of_reading).collect()
    }

    /// Shows how a file would be read: its table with the roles, and all doubts. It is `None` for an
    /// instance that is made already, and an error only if the settings are at fault.
    pub fn preview<'a>(
        inputs: impl Into<Inputs<'a>>,
        settings: &Settings,
    ) -> Result<Option<Preview>, Error> {
        let mut inputs = inputs.into();
        let reader = inputs.reader(settings)?;
        let Source::File(file) = inputs.source else { return Ok(None) };
        Ok(Some(reader.preview(&file.name, &file.bytes)))
    }

    /// Takes an instance as it is, with its own objectives and calendar. Of the settings, only those
    /// for the search and the chosen point are used.
    pub fn new(instance: impl Into<Arc<Instance>>, settings: &Settings) -> Result<Self, Error> {
        let instance = instance.into();
        let (choice, settings) = (Choice::new(&settings.choice, &instance)?, settings.clone());
        let (notes, summary, warnings, doubts, earlier, flowtime_bounds) = Default::default();
        Ok(Self {
            instance,
            settings,
            choice,
            notes,
            summary,
            warnings,
            doubts,
            earlier,
            flowtime_bounds,
        })
    }

    fn of_reading(reading: Reading) -> Result<Self, Error> {
        let (settings, earlier) =
            (&reading.settings().clone(), reading.earlier().cloned().map(Arc::new));
        let (notes, summary, mut doubts) =
            (reading.notes().into(), reading.summary_phrases().to_vec(), reading.doubts().to_vec());
        if let Some(doubt) = doubt_first(reading.instance(), &settings.replanning) {
            if settings.reading.strict {
                return Err(pfsp_settings::Error::from(doubt).into());
            }
            doubts.push(doubt);
        }
        let plan = Self::new(reading.into_instance(), settings)?
            .described(summary, doubts.iter().map(Doubt::phrase));
        Ok(Self { notes, doubts, earlier, ..plan })
    }

    /// With this account of how the instance was read, for the report.
    #[must_use]
    pub fn described(
        self,
        summary: impl IntoIterator<Item: Into<Phrase>>,
        warnings: impl IntoIterator<Item: Into<Phrase>>,
    ) -> Self {
        let summary = summary.into_iter().map(Into::into).collect();
        Self { summary, warnings: warnings.into_iter().map(Into::into).collect(), ..self }
    }

    /// As made again after `earlier`, which a plan of the same instance [had](Plan::earlier).
    pub fn after(self, earlier: impl Into<Arc<EarlierPlan>>) -> Result<Self, Error> {
        let (earlier, jobs) = (earlier.into(), self.instance.jobs());
        let fits = [earlier.ends.len(), earlier.was_late.len()] == [jobs; 2]
            && earlier.order.iter().all(|&job| job < jobs);
        let refusal = pfsp_settings::Error::invalid("the earlier plan is of another shop.");
        if fits { Ok(Self { earlier: Some(earlier), ..self }) } else { Err(refusal.into()) }
    }

    /// For plans in which jobs may have overtaken, whatever its own instance says.
    pub(crate) fn with_overtaking(&self) -> Result<Self, Error> {
        if self.instance.allows_overtaking() {
            return Ok(self.clone());
        }
        let instance = Instance::clone(&self.instance).with_overtaking(true)?.into();
        Ok(Self { instance, flowtime_bounds: Arc::default(), ..self.clone() })
    }

    /// Worked out once for this plan and its clones.
    pub(crate) fn flowtime_bound(&self, run: &RunInfo) -> u64 {
        let mut known = self.flowtime_bounds.lock().unwrap_or_else(PoisonError::into_inner);
        *known.entry(run.first.clone()).or_insert_with(|| End::flowtime_bound(&self.instance, run))
    }

    /// The instance.
    pub fn instance(&self) -> &Arc<Instance> {
        &self.instance
    }

    /// The settings, with those that a workbook or an earlier result has added.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The plan that was handed out, if this one is [made again](Inputs::replan) after it.
    pub fn earlier(&self) -> Option<&EarlierPlan> {
        self.earlier.as_deref()
    }

    /// The size, then each choice that was made and each thing that was left out, as short phrases.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What was understood, in a few lines. Show them to the user.
    pub fn summary(&self, wording: &dyn Wording) -> Vec<String> {
        self.summary.iter().map(|line| line.worded(wording)).collect()
    }

    /// What the instance has that its objectives pass over, such as due dates, or the other way round.
    pub fn objectives_note(&self, wording: &dyn Wording) -> Option<String> {
        pfsp_io::internal::objectives_note(&self.instance).map(|note| note.worded(wording))
    }

    /// Where the reading may be wrong. Show them to the user.
    pub fn warnings(&self, wording: &dyn Wording) -> Vec<String> {
        self.warnings.iter().map(|line| line.worded(wording)).collect()
    }

    /// The warnings as data, each with its remedies.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }
}
