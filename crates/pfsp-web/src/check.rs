//! How a sheet was read, and what is still to be asked about it.

use pfsp_plan::settings::{Arity, Remedy, SearchSettings};
use pfsp_plan::{Doubt, Plan, Settings};
use serde_json::{Value, json};

use crate::desk::Desk;
use crate::error::Error;
use crate::words::{Labels, capitalised, label, sentence};
use crate::{form, roles, turn};

pub(crate) fn check(desk: &Desk, all_rows: bool) -> Result<Value, Error> {
    let own = desk.settings()?;
    let preview = desk.inputs().and_then(|inputs| Ok(Plan::preview(inputs, &own)?));
    let (table, mut doubts) =
        preview.ok().flatten().map(|it| (it.table, it.doubts)).unwrap_or_default();
    let ready = desk.plan().and_then(|plan| Ok((plan, turn::whole_run(plan)?)));
    if let Err(Error::Plan(error)) = &ready {
        let mut faults = error.doubts();
        faults.retain(|fault| doubts.iter().all(|it| it.problem != fault.problem));
        doubts.splice(0..0, faults);
    }
    let mut questions: Vec<Value> = doubts.iter().map(question).collect();
    if let (Err(error), []) = (&ready, &questions[..]) {
        questions.push(json!({"text": error.to_string(), "remedies": []}));
    }
    let rows_are_jobs = table.as_ref().is_none_or(roles::rows_are_jobs);
    Ok(json!({
        "table": table.as_ref().map(|it| roles::view(it, all_rows)),
        "shape": table.as_ref().map(roles::shape),
        "questions": questions,
        "hasCalendar": desk.earlier().ok().flatten().is_some_and(|it| it.calendar().is_some()),
        "lasting": form::lasting(&own, rows_are_jobs),
        "shop": ready.ok().map(|(plan, search)| shop(plan, &search, &own)),
    }))
}

fn shop(plan: &Plan, search: &SearchSettings, own: &Settings) -> Value {
    let (instance, mut settings) = (plan.instance(), plan.settings().clone());
    settings.front.objectives = Some(instance.objective_pair());
    json!({
        "jobs": (0..instance.jobs()).map(|job| instance.job_label(job)).collect::<Vec<_>>(),
        "fixedJobs": instance.past().map_or(0, |past| past.jobs().count()),
        "hasDueDates": instance.due_dates().is_some(),
        "hasSetups": !instance.setups().is_empty(),
        "summary": plan.summary(&Labels).iter().map(|line| capitalised(line)).collect::<Vec<_>>(),
        "settings": form::listed(&settings),
        "again": form::listed(&form::beside_a_result(own)),
        "line": form::line(instance, &settings),
        "seconds": search.time_limit.map(|limit| limit.as_secs_f64()),
    })
}

fn question(doubt: &Doubt) -> Value {
    let mut bare = doubt.clone();
    bare.remedies.clear();
    let remedy = |own: &Remedy| {
        let (setting, value) = (own.change.setting, own.change.value.as_deref());
        let is_shared = doubt.remedies.iter().filter(|it| it.label == own.label).count() > 1;
        let condition = ["if ", "for "].iter().find_map(|word| own.label.strip_prefix(word));
        let mut text = capitalised(condition.unwrap_or(&own.label));
        if let Some(which) = own.option.as_deref().or(value.filter(|_| is_shared)) {
            text = format!("{text}: {which}");
        }
        let value = value.or((setting.takes().0 == Arity::Switch).then_some("yes"));
        json!({"text": text, "setting": setting, "label": label(setting), "value": value})
    };
    json!({
        "text": sentence(&bare.phrase().worded(&Labels)),
        "cell": doubt.place.row.zip(doubt.place.column),
        "remedies": doubt.remedies.iter().map(remedy).collect::<Vec<_>>(),
    })
}
