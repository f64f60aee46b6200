//! Keywords as settings.

use pfsp_plan::settings::{Form, Group};
use pfsp_plan::{Setting, Settings};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::error::plan_error;

/// Each keyword with a value as text, once for each of its values.
pub(crate) type Options = Vec<(String, String)>;

/// A `function` takes the keywords of some `groups` only.
pub(crate) fn settings(function: &str, options: &Options, groups: &[Group]) -> PyResult<Settings> {
    let mut settings = Settings::default();
    for (key, text) in options {
        let setting = Setting::named(key)
            .filter(|setting| groups.iter().any(|own| own.settings().contains(setting)));
        let unexpected = || format!("{function}() got an unexpected keyword argument '{key}'");
        let setting = setting.ok_or_else(|| PyTypeError::new_err(unexpected()))?;
        let text = match (setting.takes().1, text.as_str()) {
            (Form::Choice(["read", "skip"]), "yes") => "read",
            (Form::Choice(["read", "skip"]), "no") => "skip",
            (_, text) => text,
        };
        settings.set(setting, text).map_err(plan_error)?;
    }
    Ok(settings)
}
