//! The `pfsp` command: flags, progress and printing.
#![forbid(unsafe_code)]

mod autosave;
mod bench;
mod calendar;
mod choice;
mod compare;
mod console;
mod evaluate;
mod failures;
mod file_args;
mod front_output;
mod front_table;
mod input;
mod jobs;
mod merge;
mod paths;
mod progress;
mod search;
mod sheet;
mod solve;
mod template;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use console::Format;
use failures::Failures;
use search::Interrupted;

/// Finds the job orders of a permutation flow shop that trade makespan against total flow time,
/// or either against tardiness.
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
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(pfsp completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    const STATUS_AFTER_SIGINT: u8 = 130;
    let Cli { command, format } = Cli::parse();
    let done = match command {
        Command::Solve(args) => solve::run(&args, format),
        Command::Evaluate(args) => evaluate::run(&args, format),
        Command::Compare(args) => compare::run(&args, format),
        Command::Merge(args) => merge::run(&args, format),
        Command::Bench(args) => bench::run(&args, format),
        Command::Template(args) => template::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "pfsp", &mut script);
            console::print(&String::from_utf8_lossy(&script))
        }
    };
    let mut status = ExitCode::SUCCESS;
    for error in done.err().into_iter().flat_map(Failures::within) {
        if error.is::<Interrupted>() {
            console::note(error);
            status = if status == ExitCode::SUCCESS { STATUS_AFTER_SIGINT.into() } else { status };
        } else {
            console::note(format_args!("error: {error:#}"));
            status = ExitCode::FAILURE;
        }
    }
    status
}
