//! The look of `--help`: its groups of flags, and its words in the user's language, since clap
//! speaks only English.

use clap::{Arg, ArgAction, Command};
use mvn_source::Locale;

use crate::locale::{self, say};

/// The headings, in English and Portuguese, with their flags.
#[rustfmt::skip]
const GROUPS: [([&str; 2], &[&str]); 6] = [
    (["Starting", "Início"], &["start", "set", "base"]),
    (["The machine", "A máquina"], &["machine", "max-steps", "timer", "random-memory"]),
    (["Devices", "Dispositivos"], &["type", "disk", "disk-holding", "line-feed", "keyboard-timeout"]),
    (["Watching the run", "Acompanhamento da execução"], &["dump", "check", "profile", "trace", "trace-cycles", "vcd", "report", "quiet"]),
    (["Building", "Montagem e compilação"], &["target", "O", "int-bits", "language", "keep", "strict", "reserve-unit"]),
    (["Warnings", "Avisos"], &["deny", "allow"]),
];

/// A command with fewer flags than this is clearer with one list.
const FEWEST_GROUPED: usize = 15;

const PORTUGUESE_PLACEHOLDERS: [(&str, &str); 22] = [
    ("ADDR", "ENDEREÇO"),
    ("COMMAND", "COMANDO"),
    ("FILE", "ARQUIVO"),
    ("FOLDER", "PASTA"),
    ("FORM", "FORMA"),
    ("FROM", "DE"),
    ("INPUT", "ENTRADA"),
    ("LEVEL", "NÍVEL"),
    ("MODE", "MODO"),
    ("NAME", "NOME"),
    ("OUT", "SAÍDA"),
    ("RULE", "REGRA"),
    ("SEED", "SEMENTE"),
    ("SPEC.toml", "TESTES.toml"),
    ("STAGE", "ETAPA"),
    ("STYLE", "ESTILO"),
    ("T", "ALVO"),
    ("TEXT", "TEXTO"),
    ("TO", "ATÉ"),
    ("UNIT", "UNIDADE"),
    ("WARNING", "AVISO"),
    ("WHERE", "ONDE"),
];

pub(super) fn arranged(command: Command) -> Command {
    let locale = locale::current();
    let [usage, commands, arguments, options] = locale.pick(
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
    let is_grouped = command.get_arguments().count() >= FEWEST_GROUPED;
    command
        .disable_help_flag(true)
        .disable_version_flag(true)
        .arg(help)
        .args(version)
        .help_template(format!(
            "{{about-with-newline}}\n{usage}: {{usage}}\n\n{{all-args}}{{after-help}}"
        ))
        .subcommand_help_heading(commands)
        .subcommand_value_name(placeholder("COMMAND", locale))
        .mut_args(|argument| {
            let heading = match group_of(&argument) {
                _ if argument.is_positional() => arguments,
                Some([english, portuguese]) if is_grouped => locale.pick(english, portuguese),
                _ => options,
            };
            with_own_words(argument.help_heading(heading), locale)
        })
        .mut_subcommands(arranged)
}

fn group_of(argument: &Arg) -> Option<[&'static str; 2]> {
    let name = argument.get_long().map(str::to_owned).or(argument.get_short().map(String::from))?;
    GROUPS.iter().find(|(_, flags)| flags.contains(&name.as_str())).map(|(heading, _)| *heading)
}

fn with_own_words(argument: Arg, locale: Locale) -> Arg {
    if !argument.get_action().takes_values() {
        return argument;
    }
    let name = match argument.get_value_names() {
        Some([name, ..]) => name.to_string(),
        _ => argument.get_id().as_str().to_uppercase(),
    };
    // clap would add "[default: ...]" and the like in English; our texts say it themselves.
    argument
        .value_name(placeholder(&name, locale))
        .hide_default_value(true)
        .hide_possible_values(true)
        .hide_env(true)
}

/// A value's name, such as `UNIT=FILE:MODE`, translated word by word.
fn placeholder(name: &str, locale: Locale) -> String {
    let mut translated = name.to_owned();
    for word in name.split(['=', ':', '[', ']']) {
        if let Some((_, portuguese)) = PORTUGUESE_PLACEHOLDERS.iter().find(|(it, _)| *it == word) {
            translated = translated.replacen(word, locale.pick(word, portuguese), 1);
        }
    }
    translated
}

/// Translates the one word of a usage line that clap gives no way to change.
pub(super) fn finished(help: String) -> String {
    help.replace("[OPTIONS]", locale::current().pick("[OPTIONS]", "[OPÇÕES]"))
}
