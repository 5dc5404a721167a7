//! The commands of the MVN toolchain. This library exists for the binaries to share; programs
//! should use `mvn-core`, `mvn-asm` and the other crates.

mod builder;
mod cli;
mod commands;
mod failure;
mod host;
mod layouts;
mod locale;
mod monitor;
mod workspace;

use std::process::ExitCode;

/// Runs the binary called `name`, which is all of `mvn` or one `subcommand` of it.
#[doc(hidden)]
pub fn main(name: &'static str, subcommand: Option<&'static str>) -> ExitCode {
    match cli::parse(name, subcommand).and_then(commands::execute) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
