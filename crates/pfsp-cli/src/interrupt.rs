//! Signals. The first Ctrl-C ends a search. Any other ends the program, whatever it is waiting for,
//! but not in the midst of replacing a file.

use std::fmt;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};
use pfsp_io::OutputFile;
use pfsp_solver::Cancel;

pub(crate) const STATUS_AFTER_SIGINT: u8 = 130;
/// `timeout` and others signal a process and then its group. That is one request, and not two.
const ECHO: Duration = Duration::from_millis(50);

static SEARCH: OnceLock<Cancel> = OnceLock::new();

/// From here on, Ctrl-C triggers it.
pub(crate) fn cancel_on_signal() -> Result<Cancel> {
    handle_signals().map(|()| SEARCH.get_or_init(Cancel::new).clone())
}

/// From here on, a signal leaves no hidden file.
pub(crate) fn handle_signals() -> Result<()> {
    static STARTED: OnceLock<Result<(), String>> = OnceLock::new();
    let started = STARTED.get_or_init(|| listen().map_err(|error| error.to_string()));
    started.clone().map_err(|why| anyhow!("cannot handle signals: {why}"))
}

/// `first` is the time of the first request.
fn stop(search: &Cancel, first: &mut Option<Instant>) {
    search.trigger();
    if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
        exit();
    }
}

fn exit() {
    OutputFile::when_tidy(|| std::process::exit(STATUS_AFTER_SIGINT.into()));
}

#[cfg(not(windows))]
fn listen() -> Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};

    // Only Linux says which are ignored. Elsewhere SIGHUP is taken to be, so that `nohup` works.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    let is_ignored =
        move |signal: i32| mask.map_or(signal == SIGHUP, |mask| mask >> (signal - 1) & 1 == 1);
    let others = [SIGHUP, SIGQUIT].into_iter().filter(|&signal| !is_ignored(signal));
    let mut signals =
        signal_hook::iterator::Signals::new(others.chain([SIGINT, SIGTERM, SIGXFSZ]))?;
    let mut first = None;
    let handle = move |signal| match (signal, SEARCH.get()) {
        (SIGINT | SIGTERM, Some(search)) => stop(search, &mut first),
        // The write fails, and says why.
        (SIGXFSZ, _) => {}
        _ if is_ignored(signal) => {}
        _ => {
            drop(OutputFile::when_tidy(|| signal_hook::low_level::emulate_default_handler(signal)))
        }
    };
    std::thread::Builder::new().spawn(move || signals.forever().for_each(handle))?;
    Ok(())
}

/// Ctrl-C and Ctrl-Break are events of the console here, which the C runtime only imitates as signals.
#[cfg(windows)]
fn listen() -> Result<()> {
    let mut first = None;
    Ok(ctrlc::set_handler(move || {
        SEARCH.get().map_or_else(exit, |search| stop(search, &mut first))
    })?)
}

#[derive(Debug)]
pub(crate) struct Interrupted;

impl fmt::Display for Interrupted {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("interrupted: what was found until now is kept")
    }
}
