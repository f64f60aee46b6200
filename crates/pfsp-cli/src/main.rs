//! The `pfsp` command.
#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    pfsp_cli::run(std::env::args_os()).into()
}
