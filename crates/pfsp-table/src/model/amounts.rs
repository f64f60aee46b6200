//! The times of one row, column or table of changeovers, as they were written.

use pfsp_settings::Place;
use pfsp_text::internal::{Unit, quoted};

use super::cell::{Cell, Form, Measure};

/// Values and forms are kept apart, which takes little more than half the memory.
#[derive(Default)]
pub(crate) struct Amounts {
    pub(crate) title: String,
    values: Vec<f64>,
    forms: Vec<Form>,
    /// The place and the text of the first plain number, and of the first with its unit in the cell.
    pub(crate) examples: [Option<(Place, String)>; 2],
}

impl Amounts {
    pub(crate) fn new(title: String, capacity: usize) -> Self {
        let (values, forms) = (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
        Self { title, values, forms, ..Self::default() }
    }

    /// Returns its index.
    pub(crate) fn push(&mut self, measure: Measure, cell: Cell, at: impl Fn() -> Place) -> usize {
        if let (Form::Plain | Form::Worded(_), true) = (measure.form, measure.value != 0.0) {
            let example = &mut self.examples[usize::from(measure.form != Form::Plain)];
            example.get_or_insert_with(|| (at(), quoted(cell.text())));
        }
        self.values.push(measure.value);
        self.forms.push(measure.form);
        self.values.len() - 1
    }

    pub(crate) fn get(&self, index: usize) -> Measure {
        Measure { value: self.values[index], form: self.forms[index] }
    }

    pub(crate) fn set(&mut self, index: usize, measure: Measure) {
        (self.values[index], self.forms[index]) = (measure.value, measure.form);
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Measure> + Clone {
        self.values.iter().zip(&self.forms).map(|(&value, &form)| Measure { value, form })
    }

    /// A time of 0 suits any unit, so it is evidence of none.
    pub(crate) fn given(&self) -> impl Iterator<Item = Measure> + Clone {
        self.all().filter(|measure| measure.value != 0.0)
    }

    pub(crate) fn take_plain_as(&mut self, unit: Unit) {
        let plain = self.forms.iter_mut().filter(|form| **form == Form::Plain);
        plain.for_each(|form| *form = Form::In(unit));
    }
}
