//! Instances from files, and other instances with more settings.

use std::path::PathBuf;

use pfsp_core::ObjectivePair;
use pfsp_io::read_settings;
use pfsp_plan::settings::{Group, ReadSettings};
use pfsp_plan::{FrontFile, InputFile, Inputs, Plan, Setting, Settings, Source};
use pyo3::exceptions::{PyFileNotFoundError, PyTypeError};
use pyo3::prelude::*;

use crate::error::{Keywords, plan_error, worded};
use crate::keywords::{Options, settings};
use crate::shop::Shop;

/// A path, with its content unless that is on the disk.
#[derive(FromPyObject)]
pub(crate) struct File(PathBuf, Option<Vec<u8>>);

impl File {
    fn open(self) -> PyResult<InputFile> {
        match self {
            Self(path, Some(content)) => Ok(InputFile::new(path.display().to_string(), content)),
            Self(path, None) => InputFile::open(path).map_err(plan_error),
        }
    }

    /// It may be the name of a built-in instance too.
    fn source(self) -> PyResult<Source> {
        let Self(path, None) = &self else { return self.open().map(Source::from) };
        Source::open(path).map_err(|error| match path.exists() {
            true => plan_error(error),
            false => PyFileNotFoundError::new_err(error.to_string()),
        })
    }
}

#[derive(FromPyObject)]
pub(crate) enum Origin {
    Shop(Py<Shop>),
    File(File),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct OtherFiles {
    setups: Option<File>,
    settings: Option<File>,
    replan: Option<File>,
}

/// Returns the summary and the warnings too.
#[pyfunction]
pub(crate) fn read(
    py: Python<'_>,
    origin: Origin,
    files: OtherFiles,
    options: Options,
) -> PyResult<(Shop, Vec<String>, Vec<String>)> {
    use Group::{Calendar, Chart, Front, Line, Reading, Replanning};
    let mut said =
        settings("read", &options, &[Reading, Calendar, Line, Front, Replanning, Chart])?;
    py.detach(|| {
        let (mut warnings, mut before) = (Vec::new(), None);
        if matches!(origin, Origin::Shop(_)) {
            refuse_reading(&said, files.setups.is_some())?;
        }
        if let Some(file) = files.settings {
            let (stored, doubts) = read_settings(&file.open()?).map_err(plan_error)?;
            (said, warnings) = (said.or(&stored), worded(&doubts));
        }
        let mut inputs: Inputs<'_> = match origin {
            Origin::File(file) => file.source()?.into(),
            Origin::Shop(shop) => before.insert(shop).get().instance().clone().into(),
        };
        let own_pair = before.as_ref().map(|shop| shop.get().instance().objective_pair());
        said.front.objectives =
            said.front.objectives.or(own_pair.filter(|&pair| pair != ObjectivePair::default()));
        if let Some(file) = files.setups {
            inputs = inputs.setups(file.open()?);
        }
        if let Some(InputFile { name, bytes, .. }) = files.replan.map(File::open).transpose()? {
            inputs = inputs.replan(FrontFile::parse(&name, &bytes).map_err(plan_error)?);
        }
        let plan = Plan::read(inputs, &said).map_err(plan_error)?;
        warnings.extend(worded(plan.doubts()));
        let summary = plan.summary(&Keywords::default());
        let shop = match before {
            Some(before) => before.get().changed_to(&plan)?,
            None => Shop(plan),
        };
        Ok((shop, summary, warnings))
    })
}

/// An instance has no columns, so what is said about them would be lost.
fn refuse_reading(said: &Settings, has_setups: bool) -> PyResult<()> {
    let (ReadSettings { unit, dates, strict, .. }, mut rest) = (&said.reading, Settings::default());
    (rest.reading.unit, rest.reading.dates, rest.reading.strict) = (*unit, *dates, *strict);
    rest.reading.skip.clone_from(&said.reading.skip);
    let mut all = Group::Reading.settings().iter().copied();
    let lost = all
        .find(|&setting| said.get(setting) != rest.get(setting))
        .or(has_setups.then_some(Setting::Setups));
    lost.map_or(Ok(()), |setting| {
        let key = setting.key();
        Err(PyTypeError::new_err(format!("{key}= is for a file or a frame that read() reads")))
    })
}
