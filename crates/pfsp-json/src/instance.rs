//! For `#[serde(with = "…")]` on a field of the type [`Instance`]. serde keeps only an error's message.

use pfsp_core::Instance;
use pfsp_results::internal::instance::{InstanceObject, keys};
use pfsp_results::internal::instance_json;
use pfsp_text::internal::Account;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Cause, Error, Json, Place};

impl Json {
    /// An instance with its objectives, as the command reads it too.
    pub fn of_instance(instance: &Instance) -> Self {
        Self::written(instance_json(instance))
    }

    /// Reads an instance. Whatever would be left out is an error.
    pub fn instance(&self) -> Result<Instance, Error> {
        self.refuse_other_keys(keys())?;
        let mut account = Account::default();
        let instance = InstanceObject::parse(self.as_str())?.into_instance(&mut account)?;
        if let Some(doubt) = account.warnings.into_iter().next() {
            return Err(doubt.invalid().because(Cause::Value));
        }
        instance.ok_or_else(|| {
            let error = Error::invalid("it is missing. It has a list of times for each job.");
            error.because(Cause::Shape).at(Place::of_key("times"))
        })
    }
}

/// Writes it as [`Json::of_instance`] does.
pub fn serialize<S: Serializer>(instance: &Instance, serializer: S) -> Result<S::Ok, S::Error> {
    Json::of_instance(instance).serialize(serializer)
}

/// Reads it as [`Json::instance`] does.
pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Instance, D::Error> {
    Json::deserialize(deserializer)?.instance().map_err(serde::de::Error::custom)
}
