//! clap speaks only English, so its headings and errors are replaced here.

use std::ffi::OsString;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, Command, CommandFactory};
use mvn_source::{Text, closest, text};

use crate::failure::{self, Failure, Status};
use crate::host::output;
use crate::locale::{self, say};

const MAVEN_WORDS: [&str; 10] =
    ["clean", "install", "package", "compile", "verify", "deploy", "validate", "site", "-B", "-U"];

pub(super) fn localized(command: Command) -> Command {
    let [usage, commands, arguments, options] = locale::current().pick(
        ["Usage", "Commands", "Arguments", "Options"],
        ["Uso", "Comandos", "Argumentos", "Opções"],
    );
    let help = Arg::new("help")
        .short('h')
        .long("help")
        .action(ArgAction::Help)
        .help(say!("Show this help", "Mostra esta ajuda"));
    let version = Arg::new("version")
        .short('V')
        .long("version")
        .action(ArgAction::Version)
        .help(say!("Show the version", "Mostra a versão"));
    let version = command.get_version().map(|_| version);
    command
        .disable_help_flag(true)
        .disable_version_flag(true)
        .arg(help)
        .args(version)
        .help_template(format!(
            "{{about-with-newline}}\n{usage}: {{usage}}\n\n{{all-args}}{{after-help}}"
        ))
        .subcommand_help_heading(commands)
        .mut_args(|argument| {
            let heading = if argument.is_positional() { arguments } else { options };
            // clap would add "[default: ...]" and the like in English; our texts say it themselves.
            let takes_values = argument.get_action().takes_values();
            argument
                .help_heading(heading)
                .hide_default_value(takes_values)
                .hide_possible_values(takes_values)
                .hide_env(true)
        })
        .mut_subcommands(localized)
}

/// Shows help, the version or a usage error, and gives the matching end.
pub(super) fn explain(error: &clap::Error, arguments: &[OsString]) -> Failure {
    if matches!(error.kind(), ErrorKind::DisplayHelp | ErrorKind::DisplayVersion) {
        return output::print(error.render().to_string()).err().unwrap_or(Status::Done.into());
    }
    if error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        failure::remark(&error.render().to_string());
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
    if is_for_maven(error, arguments) {
        return failure.help(text!(
            "this `mvn` is the MVN toolchain, not Apache Maven; put Maven first on PATH, and call this program `mvn-cli`",
            "este `mvn` é o conjunto de ferramentas da MVN, não o Apache Maven; ponha o Maven antes no PATH, e chame este programa de `mvn-cli`"
        ));
    }
    failure
        .help(
            suggestion.map(|meant| text!("did you mean `{meant}`?", "você quis dizer `{meant}`?")),
        )
        .help(choices.map(|choices| text!("the choices are {choices}", "as opções são {choices}")))
        .help(text!(
            "`--help` shows the usage, with examples",
            "`--help` mostra o uso, com exemplos"
        ))
}

fn is_for_maven(error: &clap::Error, arguments: &[OsString]) -> bool {
    let first = arguments.get(1).map(|first| first.to_string_lossy()).unwrap_or_default();
    matches!(error.kind(), ErrorKind::InvalidSubcommand | ErrorKind::UnknownArgument)
        && (MAVEN_WORDS.contains(&first.as_ref()) || first.starts_with("-D") || first.contains(':'))
}

fn cause(error: &clap::Error) -> Text {
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let (argument, value) = (context(ContextKind::InvalidArg), context(ContextKind::InvalidValue));
    match error.kind() {
        ErrorKind::InvalidSubcommand => {
            let name = context(ContextKind::InvalidSubcommand);
            text!("there is no command `{name}`", "não existe o comando `{name}`")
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
                "`{value}` não é um valor para `{argument}`{reason}"
            )
        }
        other => Text::new(other.to_string(), "linha de comando inválida"),
    }
}
