//! The `pfsp` command: flags, progress and printing. It is a library only so that the Python package
//! can carry it.
#![forbid(unsafe_code)]

mod bench;
mod compare;
mod console;
mod evaluate;
mod failures;
mod flags;
mod front_table;
mod gpu_report;
mod input;
mod interrupt;
mod merge;
mod outputs;
mod paths;
mod progress;
mod search;
mod settings_file;
mod sheet;
mod solve;
mod template;

use std::ffi::OsString;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use pfsp_plan::Setting;
use pfsp_plan::settings::Group;

use console::Format;
use failures::Failures;
use flags::READING;
use interrupt::{Interrupted, STATUS_AFTER_SIGINT};

/// As clap has it.
const USAGE_STATUS: u8 = 2;

/// Finds the job orders of a permutation flow shop that trade makespan against total flow time,
/// or any two of eight objectives, or that are best in one alone.
#[derive(Parser)]
#[command(
    name = "pfsp",
    version,
    max_term_width = 110,
    after_help = "Examples:
  pfsp solve ta041
  pfsp template plan.xlsx
  pfsp solve plan.xlsx --report plan.html --schedule timetable.csv
  pfsp help solve"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How to print the result
    #[arg(long, global = true, value_enum, default_value_t)]
    format: Format,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Evaluate(evaluate::Args),
    Compare(compare::Args),
    Merge(merge::Args),
    Bench(bench::Args),
    Template(template::Args),
    /// Check the GPU backend on this machine's GPU, and then time it beside the processor
    #[command(after_help = "It takes a few minutes, and needs a build with the feature cuda.

Example:
  pfsp gpu-report > report.md")]
    GpuReport,
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(pfsp completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Each command has its own flags, and those of the settings that it takes.
fn command() -> clap::Command {
    let order_by = flags::flag(Setting::OrderBy).requires("order");
    let solving = [Group::Replanning, Group::Search, Group::Choice, Group::Chart];
    Cli::command()
        .mut_subcommand("solve", |own| {
            own.args(flags::of_groups(&[&solving, &READING]))
                .mut_arg("order_by", |arg| arg.requires("first"))
        })
        .mut_subcommand("evaluate", |own| {
            own.arg(order_by).args(flags::of_groups(&[&[Group::Choice, Group::Chart], &READING]))
        })
        .mut_subcommand("compare", |own| own.arg(flags::flag(Setting::Objectives)))
        .mut_subcommand("merge", |own| {
            own.args(flags::of_groups(&[&[Group::Choice, Group::Chart], &READING]))
        })
        .mut_subcommand("bench", |own| own.args(flags::of_groups(&[&[Group::Search], &READING])))
        .mut_subcommand("template", |own| {
            own.args(flags::of_groups(&[&[Group::Front, Group::Calendar, Group::Line]]))
        })
}

fn dispatch(matches: &ArgMatches) -> anyhow::Result<()> {
    let Cli { command: chosen, format } = Cli::from_arg_matches(matches)?;
    let own = matches.subcommand().map_or(matches, |(_, own)| own);
    let settings = settings_file::add_to(flags::settings(own)?, own)?;
    match chosen {
        Command::Solve(args) => solve::run(&args, &settings, format),
        Command::Evaluate(args) => evaluate::run(&args, &settings, format),
        Command::Compare(args) => compare::run(&args, &settings, format),
        Command::Merge(args) => merge::run(&args, &settings, format),
        Command::Bench(args) => bench::run(&args, &settings, format),
        Command::Template(args) => template::run(&args, &settings),
        Command::GpuReport => gpu_report::run(format),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command(), "pfsp", &mut script);
            console::print(&String::from_utf8_lossy(&script))
        }
    }
}

/// Runs the command, and returns its exit status. The first argument is the program's name. It
/// prints, and takes over Ctrl-C, so it suits only a `main` function.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let done = match command().try_get_matches_from(arguments) {
        Ok(matches) => dispatch(&matches),
        Err(help_or_error) => {
            // There is nowhere left to report a failure to write here.
            let _ = help_or_error.print();
            return help_or_error.exit_code() as u8;
        }
    };
    let mut status = 0;
    for error in done.err().into_iter().flat_map(Failures::within) {
        if error.is::<Interrupted>() {
            console::note(error);
            status = if status == 0 { STATUS_AFTER_SIGINT } else { status };
        } else {
            console::note(format_args!("error: {}", failures::message(&error)));
            status = if error.is::<input::MissingFlag>() { USAGE_STATUS } else { 1 };
        }
    }
    status
}
