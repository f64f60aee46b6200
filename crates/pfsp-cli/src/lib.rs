//! The `pfsp` command: flags, progress and printing. It is a library only so that the Python package
//! can carry it.
#![forbid(unsafe_code)]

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
mod interrupt;
mod jobs;
mod merge;
mod paths;
mod progress;
mod search;
mod sheet;
mod solve;
mod template;
mod watch;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use console::Format;
use failures::Failures;
use interrupt::Interrupted;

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

/// Runs the command, and returns its exit status. The first argument is the program's name. It
/// prints, and takes over Ctrl-C, so it suits only a `main` function.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    const STATUS_AFTER_SIGINT: u8 = 130;
    let Cli { command, format } = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(help_or_error) => {
            // There is nowhere left to report a failure to write here.
            let _ = help_or_error.print();
            return help_or_error.exit_code() as u8;
        }
    };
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
    let mut status = 0;
    for error in done.err().into_iter().flat_map(Failures::within) {
        if error.is::<Interrupted>() {
            console::note(error);
            status = if status == 0 { STATUS_AFTER_SIGINT } else { status };
        } else {
            console::note(format_args!("error: {error:#}"));
            status = 1;
        }
    }
    status
}
