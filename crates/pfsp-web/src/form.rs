//! What each field of the form holds, and where that comes from.

use pfsp_core::Instance;
use pfsp_plan::settings::Group;
use pfsp_plan::{Plan, Setting, Settings};
use serde_json::{Map, Value, json};

use crate::layers::{Field, Layers, machine_titles, rules_of};
use crate::words::label;

/// Each setting's label and help.
pub(crate) fn fields() -> Value {
    let words = |setting| json!({"label": label(setting), "help": setting.help()});
    Setting::all().map(|setting| (setting.key(), words(setting))).collect()
}

struct Form<'a> {
    layers: &'a Layers,
    holding: Settings,
    /// What the shop has for any other reason, such as a column of its sheet or a default.
    otherwise: Settings,
}

/// While a question stops the reading, the machines are those of the `earlier` shop.
pub(crate) fn view(layers: &Layers, plan: Option<&Plan>, earlier: Option<&Instance>) -> Value {
    let otherwise = plan.map(|plan| {
        let mut all = rules_of(plan.instance()).or(plan.settings());
        all.front.objectives = Some(plan.instance().objective_pair());
        all
    });
    let form = Form { layers, holding: layers.holding(), otherwise: otherwise.unwrap_or_default() };
    let shop = plan.map(|plan| &**plan.instance());
    json!({
        "general": form.row(&Vec::from_iter(Setting::all()), None),
        "line": shop.or(earlier).map(|shop| form.line(shop)).unwrap_or_default(),
        "floor": shop.map(|shop| form.floor(shop)).unwrap_or_default(),
    })
}

impl Form<'_> {
    fn row(&self, settings: &[Setting], names: Option<&[String]>) -> Value {
        let held = |&setting: &Setting| {
            let field = Field { setting, names: names.map(Vec::from) };
            let (texts, mut origins): (Vec<_>, Vec<_>) =
                self.layers.held(&self.holding, &field).into_iter().unzip();
            let values = |texts: Vec<String>| {
                Vec::from_iter(texts.iter().filter_map(|text| field.value_in(text)))
            };
            origins.dedup();
            let otherwise = values(self.otherwise.get(setting)).pop().filter(|_| !field.is_list());
            (
                setting.key().to_owned(),
                json!({"values": values(texts), "origins": origins, "otherwise": otherwise}),
            )
        };
        json!({"names": names, "held": settings.iter().map(held).collect::<Map<_, _>>()})
    }

    /// For all machines; and then for each, and for its stations if it has several.
    fn line(&self, shop: &Instance) -> Vec<Value> {
        let of_machines = [Group::Line.settings(), &[Setting::Hours]].concat();
        let of_all = [
            Setting::Down,
            Setting::Stations,
            Setting::Buffers,
            Setting::Lag,
            Setting::MaxWait,
            Setting::Speed,
        ];
        let numbered = |number: String, mut row: Value| {
            row["number"] = number.into();
            row
        };
        let mut rows = vec![numbered("0".into(), self.row(&of_all, None))];
        for (machine, title) in machine_titles(shop).into_iter().enumerate() {
            let names = [title, shop.machine_label(machine), (machine + 1).to_string()];
            rows.push(numbered(names[2].clone(), self.row(&of_machines, Some(&names))));
            for station in (1..=shop.stations(machine)).filter(|_| shop.stations(machine) > 1) {
                let row = self.row(
                    &[Setting::Down, Setting::Speed],
                    Some(&names.clone().map(|name| format!("{name}/{station}"))),
                );
                rows.push(numbered(format!("{}-{station}", names[2]), row));
            }
        }
        rows
    }

    /// The jobs that are under way at the moment, each with where the plan has it.
    fn floor(&self, shop: &Instance) -> Vec<Value> {
        let Some(past) = shop.past() else { return Vec::new() };
        let (now, titles) = (past.now(), machine_titles(shop));
        let under_way = |job: usize| {
            let last = past.route(job).iter().rfind(|operation| operation.start < now);
            let passed = past.machines_passed(job).checked_sub(1);
            let place = match (last, passed) {
                _ if last
                    .is_some_and(|last| past.end(job) == Some(last.done) && last.done <= now) =>
                {
                    return None;
                }
                (Some(last), _) if last.end > now => format!("on {}", titles[last.machine]),
                (None, None) => return None,
                _ => format!("after {}", titles[last.map(|last| last.machine).max(passed)?]),
            };
            let mut row =
                self.row(&[Setting::Passed, Setting::Remaining], Some(&[shop.job_label(job)]));
            (row["number"], row["place"]) = ((job + 1).to_string().into(), place.into());
            Some(row)
        };
        (0..shop.jobs()).filter_map(under_way).collect()
    }
}
