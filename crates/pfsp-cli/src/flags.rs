//! A flag for each of the settings, made from their list.

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches};
use pfsp_plan::settings::{Arity, Form, Group};
use pfsp_plan::{Setting, Settings};

/// What every command that reads an instance takes.
pub(crate) const READING: [Group; 4] = [Group::Front, Group::Calendar, Group::Line, Group::Reading];

pub(crate) fn of_groups(groups: &[&[Group]]) -> Vec<Arg> {
    let each = |group: Group| {
        group.settings().iter().map(move |&setting| flag(setting).help_heading(group.title()))
    };
    groups.concat().into_iter().flat_map(each).collect()
}

pub(crate) fn flag(setting: Setting) -> Arg {
    let (arity, form) = setting.takes();
    let help = format!(
        "{}{}",
        setting.help(),
        if arity == Arity::Many { "; can be repeated" } else { "" }
    );
    let arg = Arg::new(setting.key()).long(setting.key().replace('_', "-")).help(help);
    let arg = match (arity, form) {
        (Arity::Switch, _) => {
            return arg.action(ArgAction::Set).num_args(0).default_missing_value("yes");
        }
        (_, Form::Choice(words)) => arg.value_parser(PossibleValuesParser::new(words)),
        _ => arg
            .value_parser(move |text: &str| setting.refusal(text).map_or(Ok(text.to_owned()), Err)),
    };
    let action = if arity == Arity::Many { ArgAction::Append } else { ArgAction::Set };
    let arg = arg
        .action(action)
        .value_name(setting.placeholder())
        .allow_negative_numbers(form == Form::Number);
    match setting {
        Setting::MaxMakespan => arg.conflicts_with(Setting::Point.key()),
        Setting::First | Setting::Done => arg.allow_hyphen_values(true),
        _ => arg,
    }
}

pub(crate) fn settings(matches: &ArgMatches) -> Result<Settings> {
    let mut settings = Settings::default();
    for setting in Setting::all() {
        // A command has flags for only some of them.
        let texts = matches.try_get_many::<String>(setting.key()).ok().flatten();
        texts.into_iter().flatten().try_for_each(|text| settings.set(setting, text))?;
    }
    Ok(settings)
}

pub(crate) fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(word, _)| word))
        .map(move |word| choices.iter().find(|(own, _)| *own == word).unwrap_or(&choices[0]).1)
}
