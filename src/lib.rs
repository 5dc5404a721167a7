//! The commands of the MVN toolchain. This library exists for the binaries to share; programs
//! should use `mvn-core`, `mvn-asm` and the other crates.

mod cli;
mod commands;
mod dap;
mod explain;
mod failure;
mod host;
mod layouts;
mod locale;
mod lsp;
mod monitor;
mod setup;

use std::process::ExitCode;

use cli::Command;
use failure::{Failure, Outcome};

/// Enough for parsers at the nesting limit, whatever stack the system gives a main thread.
const STACK_BYTES: usize = 64 << 20;

/// Runs the binary called `name`, which is all of `mvn` or one `subcommand` of it.
#[doc(hidden)]
pub fn main(name: &'static str, subcommand: Option<&'static str>) -> ExitCode {
    let (name, subcommand) = if name == "mvn" { cli::binary_called() } else { (name, subcommand) };
    start(name, subcommand, commands::execute)
}

// These three name only the command that they run, so the rest is not optimised again for each.

/// Runs `mvn-asm`.
#[doc(hidden)]
pub fn assembler() -> ExitCode {
    start("mvn-asm", Some("asm"), |command| match command {
        Command::Asm(options) => commands::object_tools::asm(&options),
        _ => unreachable!("its grammar has one command"),
    })
}

/// Runs `mvn-link`.
#[doc(hidden)]
pub fn linker() -> ExitCode {
    start("mvn-link", Some("link"), |command| match command {
        Command::Link(options) => commands::object_tools::link(&options),
        _ => unreachable!("its grammar has one command"),
    })
}

/// Runs `birlc`.
#[doc(hidden)]
pub fn compiler() -> ExitCode {
    start("birlc", Some("build"), |command| match command {
        Command::Build(options) => commands::build::build(&options),
        _ => unreachable!("its grammar has one command"),
    })
}

fn start(
    name: &'static str,
    subcommand: Option<&'static str>,
    execute: fn(Command) -> Outcome,
) -> ExitCode {
    let work = move || {
        cli::parse(name, subcommand)
            .and_then(execute)
            .map_or_else(Failure::report, |()| ExitCode::SUCCESS)
    };
    match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work) {
        Ok(thread) => thread.join().unwrap_or(ExitCode::FAILURE),
        Err(_) => work(),
    }
}
