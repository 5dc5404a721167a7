//! One function for each command.

pub(crate) mod build;
mod fmt;
mod grammar;
mod new;
pub(crate) mod object_tools;
mod run;
mod shell_help;
mod test;
mod web;

use crate::cli::Command;
use crate::failure::Outcome;

pub(crate) fn execute(command: Command) -> Outcome {
    match command {
        Command::Run(options) => run::run(&options),
        Command::Monitor(options) => crate::monitor::monitor(options),
        Command::Build(options) => build::build(&options),
        Command::Asm(options) => object_tools::asm(&options),
        Command::Link(options) => object_tools::link(&options),
        Command::Lsp(options) => crate::lsp::serve(&options),
        Command::Dap => crate::dap::serve(),
        Command::Explain { name } => crate::explain::explain(name.as_deref()),
        Command::Fmt(options) => fmt::fmt(&options),
        Command::Grammar(options) => grammar::grammar(&options),
        Command::Test(options) => test::test(&options),
        Command::Web(options) => web::web(&options),
        Command::New(options) => new::new(&options),
        Command::Completions { shell, binary } => shell_help::completions(shell, binary.as_deref()),
        Command::Man { folder } => shell_help::man(folder.as_deref()),
        Command::Disasm(options) => object_tools::disasm(&options),
        Command::Assemble(options) => object_tools::modern_assemble(&options),
        Command::Relocate(options) => object_tools::modern_relocate(&options),
    }
}
