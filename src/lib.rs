//! The commands of the MVN toolchain. This library exists for the binaries to share; programs
//! should use `mvn-core`, `mvn-asm` and the other crates.

mod cli;
mod commands;
mod dap;
mod failure;
mod host;
mod layouts;
mod locale;
mod lsp;
mod monitor;

use std::process::ExitCode;

use failure::Failure;

/// Enough for parsers at the nesting limit, whatever stack the system gives a main thread.
const STACK_BYTES: usize = 64 << 20;

/// Runs the binary called `name`, which is all of `mvn` or one `subcommand` of it.
#[doc(hidden)]
pub fn main(name: &'static str, subcommand: Option<&'static str>) -> ExitCode {
    let (name, subcommand) = if name == "mvn" { cli::binary_called() } else { (name, subcommand) };
    let work = move || {
        cli::parse(name, subcommand)
            .and_then(commands::execute)
            .map_or_else(Failure::report, |()| ExitCode::SUCCESS)
    };
    match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work) {
        Ok(thread) => thread.join().unwrap_or(ExitCode::FAILURE),
        Err(_) => work(),
    }
}
