//! Mistakes on the command line, in the user's language, with what was probably meant.

use std::ffi::OsString;
use std::path::Path;

use clap::error::{ContextKind, ErrorKind};
use clap::{Command, CommandFactory};
use mvn_driver::FileKind;
use mvn_source::{Text, closest, text};

use super::{called_name, help};
use crate::failure::{self, Failure, Status};
use crate::host::{files, output};

const MAVEN_WORDS: [&str; 10] =
    ["clean", "install", "package", "compile", "verify", "deploy", "validate", "site", "-B", "-U"];

/// Shows help, the version or a usage error, and gives the matching end.
pub(super) fn explain(error: &clap::Error, arguments: &[OsString]) -> Failure {
    if matches!(error.kind(), ErrorKind::DisplayHelp | ErrorKind::DisplayVersion) {
        return output::print(help::finished(error.render().to_string()))
            .err()
            .unwrap_or(Status::Done.into());
    }
    if error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        failure::remark(&help::finished(error.render().to_string()));
        return Status::Usage.into();
    }
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let suggestion =
        [ContextKind::SuggestedArg, ContextKind::SuggestedSubcommand, ContextKind::SuggestedValue]
            .map(context)
            .into_iter()
            .find(|suggestion| !suggestion.is_empty());
    let grammar = super::Cli::command();
    let commands = grammar.get_subcommands().map(Command::get_name);
    let suggestion = closest(&context(ContextKind::InvalidSubcommand), commands)
        .map(str::to_owned)
        .or(suggestion);
    let choices = Some(context(ContextKind::ValidValue)).filter(|choices| !choices.is_empty());
    let failure = Failure::usage(cause(error));
    if let Some(line) = command_for_file(&context(ContextKind::InvalidSubcommand)) {
        return failure.help(text!("did you mean `{line}`?", "você quis dizer `{line}`?"));
    }
    if is_for_maven(error, arguments) {
        return failure.help(not_maven());
    }
    failure
        .help(
            suggestion.map(|meant| text!("did you mean `{meant}`?", "você quis dizer `{meant}`?")),
        )
        .help(
            choices.map(|choices| {
                text!("the choices are {choices}", "os valores aceitos são {choices}")
            }),
        )
        .help(text!(
            "`--help` shows the usage, with examples",
            "`--help` mostra o uso, com exemplos"
        ))
}

/// The whole command line for a file that was given with no command.
fn command_for_file(name: &str) -> Option<String> {
    let path = Path::new(name);
    let command = match files::extension(path).as_str() {
        "toml" => "test",
        "wirth" => "grammar",
        _ if FileKind::of(path).is_some() || path.is_file() => "run",
        _ => return None,
    };
    let quote = if name.contains(' ') { "\"" } else { "" };
    Some(format!("{} {command} {quote}{name}{quote}", called_name()))
}

pub(crate) fn not_maven() -> Text {
    text!(
        "this `mvn` is the MVN toolchain, not Apache Maven; put Maven first on PATH, and call this program `mvn-cli`",
        "este `mvn` é o conjunto de ferramentas da MVN, não o Apache Maven; ponha o Maven antes no PATH, e chame este programa de `mvn-cli`"
    )
}

fn is_for_maven(error: &clap::Error, arguments: &[OsString]) -> bool {
    let first = arguments.get(1).map(|first| first.to_string_lossy()).unwrap_or_default();
    matches!(error.kind(), ErrorKind::InvalidSubcommand | ErrorKind::UnknownArgument)
        && (MAVEN_WORDS.contains(&first.as_ref()) || first.starts_with("-D") || first.contains(':'))
}

fn cause(error: &clap::Error) -> Text {
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let argument = context(ContextKind::InvalidArg);
    let value = context(ContextKind::InvalidValue);
    match error.kind() {
        ErrorKind::InvalidSubcommand => {
            let name = context(ContextKind::InvalidSubcommand);
            text!("there is no command `{name}`", "o comando `{name}` não existe")
        }
        ErrorKind::UnknownArgument => {
            text!("unexpected argument `{argument}`", "argumento inesperado `{argument}`")
        }
        ErrorKind::MissingRequiredArgument => text!("missing `{argument}`", "falta `{argument}`"),
        ErrorKind::ArgumentConflict => match context(ContextKind::PriorArg) {
            other if other == argument => {
                text!("`{argument}` is given twice", "`{argument}` aparece duas vezes")
            }
            other => text!(
                "`{argument}` cannot be used with `{other}`",
                "`{argument}` não pode ser usado com `{other}`"
            ),
        },
        ErrorKind::InvalidValue if value.is_empty() => {
            text!("`{argument}` needs a value", "`{argument}` precisa de um valor")
        }
        ErrorKind::InvalidValue | ErrorKind::ValueValidation => {
            let reason = std::error::Error::source(error)
                .map(|reason| format!(": {reason}"))
                .unwrap_or_default();
            text!(
                "`{value}` is not a value for `{argument}`{reason}",
                "`{value}` não é um valor válido para `{argument}`{reason}"
            )
        }
        other => Text::new(other.to_string(), "linha de comando inválida"),
    }
}
