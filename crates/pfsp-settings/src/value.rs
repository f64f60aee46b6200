//! The values of settings, to and from text.

use std::fmt;
use std::time::Duration;

use pfsp_core::ObjectivePair;
use pfsp_core::calendar::{ClockUnit, Hours};

/// How many values a setting takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arity {
    /// None: it is on or off.
    Switch,
    /// One, which replaces any before it.
    One,
    /// Any number.
    Many,
}

/// What kind of value a setting takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// One of these words.
    Choice(&'static [&'static str]),
    /// A word of pfsp's own, such as a unit.
    Word,
    /// A number.
    Number,
    /// Any text, such as a heading.
    Text,
    /// A name and a value, as `NAME=VALUE`. A [`PerMachine`] needs no name.
    Pair,
}

pub(crate) trait Value: Sized {
    const FORM: Form;

    /// An error may show the `placeholder` of the setting.
    fn parse(text: &str, placeholder: &str) -> Result<Self, String>;

    fn text(&self) -> String;
}

macro_rules! as_displayed {
    ($($Type:ty: $form:ident),+) => {$(
        impl Value for $Type {
            const FORM: Form = Form::$form;

            fn parse(text: &str, _: &str) -> Result<Self, String> {
                text.parse::<Self>().map_err(|why| why.to_string())
            }

            fn text(&self) -> String {
                self.to_string()
            }
        }
    )+};
}

as_displayed!(String: Text, Hours: Text, ClockUnit: Word, ObjectivePair: Word);

impl Value for u64 {
    const FORM: Form = Form::Number;

    fn parse(text: &str, _: &str) -> Result<Self, String> {
        text.parse().map_err(|_| format!("expected a whole number from 0 to {}", Self::MAX))
    }

    fn text(&self) -> String {
        self.to_string()
    }
}

impl Value for usize {
    const FORM: Form = Form::Number;

    fn parse(text: &str, _: &str) -> Result<Self, String> {
        text.parse().map_err(|_| "expected a whole number, such as 4".into())
    }

    fn text(&self) -> String {
        self.to_string()
    }
}

impl Value for Duration {
    const FORM: Form = Form::Number;

    fn parse(text: &str, _: &str) -> Result<Self, String> {
        let seconds = text.parse().ok().and_then(|seconds| Self::try_from_secs_f64(seconds).ok());
        seconds.ok_or_else(|| "expected a number of seconds, 0 or more".into())
    }

    fn text(&self) -> String {
        self.as_secs_f64().to_string()
    }
}

/// An amount of memory, written as `500MB`, `1.5 GB` or `4GiB`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bytes(pub u64);

impl Bytes {
    const PREFIXES: [&str; 5] = ["", "k", "M", "G", "T"];
}

impl Value for Bytes {
    const FORM: Form = Form::Word;

    fn parse(text: &str, _: &str) -> Result<Self, String> {
        let size = || {
            let (number, unit) = text.trim().split_at(text.trim().find(char::is_alphabetic)?);
            let (prefix, base) = match unit.strip_suffix(['B', 'b']).unwrap_or(unit) {
                binary if binary.len() > 1 => (binary.strip_suffix(['i', 'I'])?, 1024_f64),
                decimal => (decimal, 1000.0),
            };
            let power =
                Self::PREFIXES.iter().position(|known| known.eq_ignore_ascii_case(prefix))?;
            let bytes = number.trim().parse::<f64>().ok()? * base.powi(power as i32);
            (bytes >= 1.0).then_some(Self(bytes.round() as u64))
        };
        size().ok_or_else(|| "expected a size with its unit, such as 500MB or 4GB".into())
    }

    fn text(&self) -> String {
        let is_whole = |&power: &usize| self.0.is_multiple_of(1000_u64.pow(power as u32));
        let power = (0..Self::PREFIXES.len()).rfind(is_whole).unwrap_or(0);
        format!("{}{}B", self.0 / 1000_u64.pow(power as u32), Self::PREFIXES[power])
    }
}

impl Value for (String, String) {
    const FORM: Form = Form::Pair;

    fn parse(text: &str, placeholder: &str) -> Result<Self, String> {
        let (name, value) =
            text.rsplit_once('=').ok_or_else(|| format!("expected {placeholder}"))?;
        Ok((name.into(), value.into()))
    }

    fn text(&self) -> String {
        format!("{}={}", self.0, self.1)
    }
}

/// A value for one machine or for all, written as `Weld=2` or `2`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PerMachine {
    /// Its name or its number from 1; `None` for all.
    pub machine: Option<String>,
    /// The value, which is read once the machines and the unit are known.
    pub value: String,
}

impl From<&str> for PerMachine {
    fn from(text: &str) -> Self {
        let (machine, value) = text.rsplit_once('=').unzip();
        Self { machine: machine.map(String::from), value: value.unwrap_or(text).trim().into() }
    }
}

impl fmt::Display for PerMachine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(machine) = &self.machine {
            write!(formatter, "{machine}=")?;
        }
        formatter.write_str(&self.value)
    }
}

impl Value for PerMachine {
    const FORM: Form = Form::Pair;

    fn parse(text: &str, placeholder: &str) -> Result<Self, String> {
        let given = Some(Self::from(text)).filter(|entry| !entry.value.is_empty());
        given.ok_or_else(|| format!("expected {placeholder}"))
    }

    fn text(&self) -> String {
        self.to_string()
    }
}

/// A field of the settings.
pub(crate) trait Slot {
    const TAKES: (Arity, Form);

    fn put(&mut self, text: &str, placeholder: &str) -> Result<(), String>;

    fn texts(&self) -> Vec<String>;
}

impl Slot for bool {
    const TAKES: (Arity, Form) = (Arity::Switch, Self::FORM);

    fn put(&mut self, text: &str, placeholder: &str) -> Result<(), String> {
        Self::parse(text, placeholder).map(|value| *self = value)
    }

    fn texts(&self) -> Vec<String> {
        self.then(|| self.text()).into_iter().collect()
    }
}

impl<T: Value> Slot for Option<T> {
    const TAKES: (Arity, Form) = (Arity::One, T::FORM);

    fn put(&mut self, text: &str, placeholder: &str) -> Result<(), String> {
        T::parse(text, placeholder).map(|value| *self = Some(value))
    }

    fn texts(&self) -> Vec<String> {
        self.iter().map(T::text).collect()
    }
}

impl<T: Value> Slot for Vec<T> {
    const TAKES: (Arity, Form) = (Arity::Many, T::FORM);

    fn put(&mut self, text: &str, placeholder: &str) -> Result<(), String> {
        T::parse(text, placeholder).map(|value| self.push(value))
    }

    fn texts(&self) -> Vec<String> {
        self.iter().map(T::text).collect()
    }
}
