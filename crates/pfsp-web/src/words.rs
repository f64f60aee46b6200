//! Settings and doubts in the page's words.

use pfsp_io::internal::speaks_of_setups;
use pfsp_plan::settings::Remedy;
use pfsp_plan::{Change, Doubt, Plan, Setting, Wording};
use pfsp_text::internal::quoted;

/// Spells a setting as the label of its field.
pub(crate) struct Labels;

impl Wording for Labels {
    fn spell(&self, Change { setting, value, .. }: &Change) -> String {
        match value {
            Some(value) => format!("“{}: {value}”", label(*setting)),
            None => format!("“{}”", label(*setting)),
        }
    }
}

pub(crate) fn label(setting: Setting) -> String {
    capitalised(
        &match setting {
            Setting::Hours => "working hours",
            Setting::Closed => "closed days",
            Setting::Timing => "lengths of time count",
            Setting::Unbroken => "unbroken work",
            Setting::Unit => "times are in",
            Setting::Ready => "free from",
            Setting::Lag => "drying or transport",
            Setting::Buffers => "places in front",
            Setting::MaxWait => "longest wait",
            Setting::Down => "downtime",
            Setting::TimeLimit => "seconds to search",
            Setting::Prove => "prove the best plans",
            Setting::Threads => "workers",
            Setting::At => "plan again from",
            Setting::Followed => "point handed out",
            Setting::Done => "jobs that are done",
            Setting::Passed => "machines passed",
            Setting::Remaining => "time remaining",
            Setting::First => "jobs to keep first",
            Setting::Replan => "plan again after a result",
            Setting::Setups => "changeovers",
            Setting::Ignore => "leave out",
            Setting::Keep => "take as times",
            Setting::Pick => "sheet",
            Setting::Unset => "not from the files",
            Setting::Objectives => "aims",
            Setting::Skip => "no visit at",
            Setting::MaxMakespan => "longest makespan",
            Setting::Point => "point to open on",
            other => other.key(),
        }
        .replace('_', " "),
    )
}

/// Where it is and what it is, without its remedies.
pub(crate) fn bare(doubt: &Doubt) -> String {
    let mut bare = doubt.clone();
    bare.remedies.clear();
    sentence(&bare.phrase().worded(&Labels))
}

/// Those that the page offers. A planner's sheet of changeovers is never the plan, and is often only the
/// template's sample, so it can be left out.
pub(crate) fn remedies(doubt: &Doubt) -> Vec<Remedy> {
    let mut doubt = doubt.clone();
    for remedy in doubt.remedies.iter_mut().filter(|remedy| remedy.change.setting == Setting::Pick)
    {
        // A sheet's name holds for the next workbook too, which its number need not.
        let name = remedy
            .option
            .as_deref()
            .and_then(|option| option.split_once(" \"")?.1.strip_suffix('"'));
        if let Some(name) = name.filter(|name| !name.ends_with('…')).map(String::from) {
            (remedy.change, remedy.option) = (Setting::Pick.to(&name), Some(name));
        }
    }
    let is_no_plan = |sheet: &str| speaks_of_setups(sheet) || ["Settings", "Help"].contains(&sheet);
    doubt.remedies.retain(|Remedy { change, .. }| {
        change.setting != Setting::Pick || !change.value.as_deref().is_some_and(is_no_plan)
    });
    let sheet = doubt.place.sheet.clone().filter(|sheet| speaks_of_setups(sheet));
    match sheet.map(|sheet| Setting::Ignore.to(sheet)) {
        Some(change) if doubt.remedies.iter().all(|remedy| remedy.change != change) => {
            doubt.offer("leave these changeovers out", change).remedies
        }
        _ => doubt.remedies,
    }
}

/// The reader counts a column of notes as left out, since it plays no part in the search.
pub(crate) fn with_notes_as_shown(plan: Plan) -> Plan {
    let notes = plan.instance().notes();
    let notes: Vec<String> =
        notes.iter().map(|note| format!("column {}", quoted(&note.heading))).collect();
    let mut lines = Vec::new();
    for line in plan.summary(&Labels) {
        let Some(parts) = line.strip_prefix("left out: ") else {
            lines.push(line);
            continue;
        };
        let is_shown =
            |part: &&str| !part.ends_with(')') && notes.iter().any(|note| part.contains(note));
        let (shown, left_out): (Vec<_>, Vec<_>) = parts.split("; ").partition(is_shown);
        let groups = [("shown beside the jobs", shown), ("left out", left_out)].into_iter();
        lines.extend(
            groups
                .filter(|(_, parts)| !parts.is_empty())
                .map(|(topic, parts)| format!("{topic}: {}", parts.join("; "))),
        );
    }
    let warnings: Vec<_> = plan.doubts().iter().map(Doubt::phrase).collect();
    plan.described(lines, warnings)
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// With a capital, unless it begins with the name of a file, and with a full stop.
pub(crate) fn sentence(text: &str) -> String {
    let is_file = text.split(':').next().is_some_and(|head| head != text && head.contains('.'));
    let text = if is_file { text.into() } else { capitalised(text) };
    if text.ends_with(['.', '?']) { text } else { text + "." }
}
