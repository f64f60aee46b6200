//! Ctrl-C, which ends the search and not the program.

use std::fmt;

use anyhow::{Context, Result};
use pfsp_solver::Cancel;

/// From here on, Ctrl-C and SIGTERM trigger it. SIGHUP is left alone, so that `nohup` works.
#[cfg(not(windows))]
pub(crate) fn cancel_on_signal() -> Result<Cancel> {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use std::sync::Arc;

    let flag = Arc::default();
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&flag)).context("cannot handle signals")?;
    }
    Ok(Cancel::from(flag))
}

/// From here on, Ctrl-C and Ctrl-Break trigger it. They are events of the console here, which the C
/// runtime only imitates as signals.
#[cfg(windows)]
pub(crate) fn cancel_on_signal() -> Result<Cancel> {
    let cancel = Cancel::new();
    let own = cancel.clone();
    ctrlc::set_handler(move || own.trigger()).context("cannot handle Ctrl-C")?;
    Ok(cancel)
}

#[derive(Debug)]
pub(crate) struct Interrupted;

impl fmt::Display for Interrupted {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("interrupted: what was found until now is kept")
    }
}
