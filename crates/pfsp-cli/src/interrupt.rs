//! Ctrl-C, which ends the search. A second one ends the program, whatever it is waiting for.

use std::fmt;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use pfsp_solver::Cancel;

pub(crate) const STATUS_AFTER_SIGINT: u8 = 130;
/// `timeout` and others signal a process and then its group. That is one request, and not two.
const ECHO: Duration = Duration::from_millis(50);

/// From here on, Ctrl-C triggers it.
pub(crate) fn cancel_on_signal() -> Result<Cancel> {
    let (cancel, mut first) = (Cancel::new(), None);
    let own = cancel.clone();
    on_each_signal(move || {
        own.trigger();
        if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
            std::process::exit(STATUS_AFTER_SIGINT.into());
        }
    })?;
    Ok(cancel)
}

/// SIGINT and SIGTERM. SIGHUP is left alone, so that `nohup` works.
#[cfg(not(windows))]
fn on_each_signal(mut handle: impl FnMut() + Send + 'static) -> Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let mut signals =
        signal_hook::iterator::Signals::new([SIGINT, SIGTERM]).context("cannot handle signals")?;
    let waiting =
        std::thread::Builder::new().spawn(move || signals.forever().for_each(|_| handle()));
    waiting.map(drop).context("cannot handle signals")
}

/// Ctrl-C and Ctrl-Break are events of the console here, which the C runtime only imitates as signals.
#[cfg(windows)]
fn on_each_signal(handle: impl FnMut() + Send + 'static) -> Result<()> {
    ctrlc::set_handler(handle).context("cannot handle Ctrl-C")
}

#[derive(Debug)]
pub(crate) struct Interrupted;

impl fmt::Display for Interrupted {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("interrupted: what was found until now is kept")
    }
}
