//! How a sheet was read, and what is still to be asked about it.

use pfsp_plan::settings::{Arity, Remedy, SearchSettings};
use pfsp_plan::{Doubt, Plan};
use pfsp_text::internal::names::count;
use serde_json::{Value, json};

use crate::carry::{blamed, fails_as};
use crate::desk::Desk;
use crate::entries::{is_of_a_row, lasting, listed};
use crate::error::Error;
use crate::layers::Layers;
use crate::words::{Labels, bare, capitalised, label, remedies};
use crate::{form, roles, turn};

pub(crate) fn check(desk: &Desk, all_rows: bool) -> Result<Value, Error> {
    let (layers, earlier) = (Layers::of(desk)?, desk.earlier().ok().flatten());
    let (table, doubts) = desk.preview().map(|own| (own.table, own.doubts)).unwrap_or_default();
    let ready = desk.plan().and_then(|plan| Ok((plan, turn::whole_run(plan)?)));
    let table = table.as_ref();
    Ok(json!({
        "table": table.map(|table| roles::view(table, all_rows)),
        "shape": table.map(roles::shape),
        "questions": questions(desk, ready.as_ref().err(), doubts),
        "form": form::view(&layers, desk.plan().ok(), earlier.as_ref().and_then(|result| result.instance())),
        "hasCalendar": layers.earlier.calendar.start.is_some(),
        "workbook": listed(&layers.workbook),
        "lasting": listed(&lasting(&layers.own, table)),
        "ofRows": listed(&layers.own.keeping(|setting, text| is_of_a_row(setting, text, table))),
        "shop": ready.ok().map(|(plan, search)| shop(plan, &search)),
    }))
}

fn shop(plan: &Plan, search: &SearchSettings) -> Value {
    let instance = plan.instance();
    json!({
        "jobs": (0..instance.jobs()).map(|job| instance.job_label(job)).collect::<Vec<_>>(),
        "size": format!("{} on {}", count(instance.jobs(), "job"), count(instance.machines(), "machine")),
        "hasDueDates": instance.due_dates().is_some(),
        "hasSetups": !instance.setups().is_empty(),
        "summary": plan.summary(&Labels).iter().map(|line| capitalised(line)).collect::<Vec<_>>(),
        "seconds": search.time_limit.map(|limit| limit.as_secs_f64()),
        "workers": if search.prove { Some(1) } else { plan.settings().search.threads },
    })
}

/// That which stops the reading comes first, with any setting or file that could be taken back to get round it.
fn questions(desk: &Desk, stop: Option<&Error>, mut doubts: Vec<Doubt>) -> Vec<Value> {
    let Some(error) = stop else { return doubts.iter().map(question).collect() };
    let mut faults = error.doubts();
    faults.retain(|fault| doubts.iter().all(|doubt| doubt.problem != fault.problem));
    doubts.splice(0..0, faults);
    let mut questions: Vec<Value> = doubts.iter().map(question).collect();
    if error.doubts().is_empty() {
        questions.insert(0, json!({"text": error.to_string(), "remedies": []}));
    }
    let is_cause = |part: &&str| {
        desk.plan().is_err() && desk.without(part).is_some_and(|rest| !fails_as(&rest, error))
    };
    questions[0]["files"] = ["changeovers", "earlier"].into_iter().filter(is_cause).collect();
    questions[0]["entry"] =
        json!(blamed(desk).map(|(setting, value, _)| json!({"setting": setting, "value": value})));
    questions
}

fn question(doubt: &Doubt) -> Value {
    let all = remedies(doubt);
    let remedy = |own: &Remedy| {
        let (setting, value) = (own.change.setting, own.change.value.as_deref());
        let is_shared = all.iter().filter(|other| other.label == own.label).count() > 1;
        let condition = ["if ", "for "].iter().find_map(|word| own.label.strip_prefix(word));
        let text = capitalised(condition.unwrap_or(&own.label));
        let text = match (own.option.as_deref(), value) {
            // "Confirm it" would not say what it does.
            (None, Some(value)) if own.label == "confirm it" => {
                format!("Confirm “{}: {value}”", label(setting))
            }
            (Some(which), _) => format!("{text}: {which}"),
            (_, Some(value)) if is_shared => format!("{text}: {value}"),
            _ => text,
        };
        let value = value.or((setting.takes().0 == Arity::Switch).then_some("yes"));
        json!({"text": text, "setting": setting, "label": label(setting), "value": value})
    };
    json!({
        "text": bare(doubt),
        "cell": doubt.place.row.zip(doubt.place.column),
        "remedies": all.iter().map(remedy).collect::<Vec<_>>(),
    })
}
