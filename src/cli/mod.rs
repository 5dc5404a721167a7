//! The command line: its grammar, and its help and errors in the user's language.

mod arguments;
mod commands;
mod help;
mod options;
mod usage;
mod values;
#[cfg(windows)]
mod wildcards;

pub(crate) use arguments::*;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

use clap::{Args, CommandFactory, FromArgMatches};
use commands::Cli;
pub(crate) use commands::Command;
pub(crate) use options::{LaunchOptions, MachineOptions, Warnings};
pub(crate) use usage::not_maven;

use crate::failure::Outcome;

/// Each binary, and the subcommand that it stands for.
pub(crate) const BINARIES: [(&str, Option<&str>); 5] = [
    ("mvn", None),
    ("mvn-cli", None),
    ("mvn-asm", Some("asm")),
    ("mvn-link", Some("link")),
    ("birlc", Some("build")),
];

/// The binary that a link to `mvn`, or a copy of it, is named after.
pub(crate) fn binary_called() -> (&'static str, Option<&'static str>) {
    let typed = std::env::args_os().next().map(PathBuf::from);
    for path in [typed, std::env::current_exe().ok()].into_iter().flatten() {
        let stem = path.file_stem().unwrap_or_default();
        if let Some(binary) = BINARIES.into_iter().find(|(name, _)| stem.eq_ignore_ascii_case(name))
        {
            return binary;
        }
    }
    BINARIES[0]
}

static CALLED_NAME: OnceLock<&str> = OnceLock::new();

/// `mvn`, or `mvn-cli` for those who call it so because their `mvn` is Maven's.
pub(crate) fn called_name() -> &'static str {
    CALLED_NAME.get().copied().unwrap_or("mvn")
}

/// The grammar of the binary called `name`: all of `mvn`, or one `subcommand` of it.
pub(crate) fn grammar(name: &'static str, subcommand: Option<&str>) -> clap::Command {
    let all = Cli::command();
    let chosen = subcommand.and_then(|subcommand| all.find_subcommand(subcommand)).cloned();
    help::arranged(
        chosen.unwrap_or(all).name(name).bin_name(name).version(env!("CARGO_PKG_VERSION")),
    )
}

pub(crate) fn parse(name: &'static str, subcommand: Option<&'static str>) -> Outcome<Command> {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    if subcommand.is_none() {
        _ = CALLED_NAME.set(name);
        // `mvn help run` is `mvn run --help`.
        if arguments.get(1).is_some_and(|word| word == "help" || word == "ajuda") {
            arguments.remove(1);
            arguments.push("--help".into());
        }
    }
    // The modern tool takes `-o FILE` before its subcommand.
    if subcommand.is_none()
        && arguments.len() > 3
        && (arguments[1] == "-o" || arguments[1] == "--output")
    {
        arguments[1..4].rotate_right(1);
    }
    let matches = grammar(name, subcommand)
        .try_get_matches_from(&arguments)
        .map_err(|error| usage::explain(&error, &arguments))?;
    let command = match subcommand {
        Some("asm") => Asm::from_arg_matches(&matches).map(Command::Asm),
        Some("build") => Build::from_arg_matches(&matches).map(Command::Build),
        Some("link") => Link::from_arg_matches(&matches).map(Command::Link),
        _ => Command::from_arg_matches(&matches),
    };
    #[cfg(windows)]
    let command = command.map(|mut command| {
        wildcards::expand(&mut command);
        command
    });
    command.map_err(|error| usage::explain(&error, &arguments))
}

/// Reads files and flags that did not come from the command line, as `mvn web` takes them.
pub(crate) fn debugging_options(arguments: &[OsString]) -> Outcome<Web> {
    let bare = clap::Command::new("launch").no_binary_name(true).disable_help_flag(true);
    let matches = Web::augment_args(bare).try_get_matches_from(arguments);
    let options = matches.and_then(|matches| Web::from_arg_matches(&matches));
    options.map_err(|error| usage::explain(&error, arguments))
}
