//! Settings in any format that serde has.

use std::collections::BTreeMap;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::text::{nearest, quoted};
use crate::{Arity, Form, Setting, Settings};

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a text, a number, true, false, or a list of those")]
enum Stored {
    Answer(bool),
    Whole(u64),
    Real(f64),
    Text(String),
    List(Vec<Stored>),
}

impl Stored {
    fn of(text: String, form: Form) -> Self {
        match (form, text.parse(), text.parse()) {
            (Form::Choice(["yes", "no"]), ..) => Self::Answer(text == "yes"),
            (Form::Number, Ok(whole), _) => Self::Whole(whole),
            (Form::Number, _, Ok(real)) => Self::Real(real),
            _ => Self::Text(text),
        }
    }

    fn texts(self) -> Vec<String> {
        match self {
            Self::Answer(answer) => vec![if answer { "yes" } else { "no" }.into()],
            Self::Whole(number) => vec![number.to_string()],
            Self::Real(number) => vec![number.to_string()],
            Self::Text(text) => vec![text],
            Self::List(all) => all.into_iter().flat_map(Self::texts).collect(),
        }
    }
}

impl Serialize for Settings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entry = |setting: Setting| {
            let (arity, form) = setting.takes();
            let mut all: Vec<Stored> =
                self.get(setting).into_iter().map(|text| Stored::of(text, form)).collect();
            let is_list = arity == Arity::Many && !all.is_empty();
            Some((setting, if is_list { Stored::List(all) } else { all.pop()? }))
        };
        serializer.collect_map(Setting::all().filter_map(entry).collect::<Vec<_>>())
    }
}

/// An unknown key is refused, since a plan without that setting would be another plan.
impl<'de> Deserialize<'de> for Settings {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut settings = Self::default();
        for (key, value) in BTreeMap::<String, Option<Stored>>::deserialize(deserializer)? {
            let refuse = |why: &str| D::Error::custom(format_args!("{}: {why}", quoted(&key)));
            let setting = Setting::named(&key).ok_or_else(|| {
                let near = nearest(&key, Setting::all().map(Setting::key));
                let hint = near.map_or(String::new(), |near| format!("; the nearest is {near:?}"));
                refuse(&format!("there is no such setting{hint}"))
            })?;
            let texts = value.map_or(Vec::new(), Stored::texts);
            if texts.len() > 1 && setting.takes().0 != Arity::Many {
                return Err(refuse("it takes one value"));
            }
            for text in texts {
                settings.put(setting, &text).map_err(|why| refuse(&why))?;
            }
        }
        Ok(settings)
    }
}

/// As its key.
impl Serialize for Setting {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.key())
    }
}
