//! The banner, the list of commands, and the explanation of each.

use mvn_core::Model;
use mvn_ide::Entry;
use mvn_source::{did_you_mean, text};

use super::debugging::{COMMANDS, Command, SHORT_WORDS};
use super::{Monitor, Reply};
use crate::explain;
use crate::failure::Failure;
use crate::locale::{self, say};

pub(super) fn banner(model: Model) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let machine = model.name();
    say!(
        "MVN monitor {version}, {machine} machine. `h` lists the commands; `x` leaves.\n",
        "Monitor da MVN {version}, máquina {machine}. `ajuda` lista os comandos; `sair` encerra.\n"
    )
}

impl Monitor {
    pub(super) fn explain(&mut self, name: &str) -> Reply {
        self.print(explain::explanation(Some(name).filter(|name| !name.is_empty()))?)
    }

    pub(super) fn show_help(&mut self, subject: &str) -> Reply {
        let list = list_of_commands(self.model);
        let subject =
            if subject == "b" && self.model == Model::Standard { "break" } else { subject };
        if let Some(command) = Command::named(subject, self.model) {
            return self.print(format!("{}\n{}", usage(command), explanation(command.name)));
        }
        let is_about_it = |line: &&str| {
            // The line of a letter starts as `  p FILE...` or `  h, x` does.
            let mut first_words = line.split([' ', ',']).filter(|word| !word.is_empty()).take(2);
            line.starts_with(' ') && subject.len() == 1 && first_words.any(|word| word == subject)
        };
        match list.lines().find(is_about_it) {
            _ if subject.is_empty() => self.print(list),
            Some(line) => self.line(line),
            None if Entry::named(subject).is_some() => self.explain(subject),
            None => Err(no_such_command(subject).into()),
        }
    }
}

pub(super) fn no_such_command(word: &str) -> Failure {
    let cause = text!("there is no command `{word}`", "o comando `{word}` não existe");
    Failure::input(cause).help(did_you_mean(word, COMMANDS.iter().map(|command| command.name)))
}

fn usage(command: &Command) -> String {
    let (arguments, purpose) = locale::current().pick(command.usage[0], command.usage[1]);
    format!("  {:27} {purpose}\n", format!("{} {arguments}", command.name))
}

/// The files have a section for each command, after a line with `#` and its names.
fn explanation(name: &str) -> &'static str {
    let all = locale::current().pick(include_str!("help.en.txt"), include_str!("help.pt.txt"));
    let mut sections =
        all.trim_start_matches("# ").split("\n# ").filter_map(|section| section.split_once('\n'));
    let is_named = |names: &str| names.split(' ').any(|it| it == name);
    sections.find(|(names, _)| is_named(names)).map_or("", |(_, text)| text)
}

fn list_of_commands(model: Model) -> String {
    let mut help = say!(
        "Monitor\n\
         \x20 p FILE...                   load sources, objects or executables\n\
         \x20 r                           run\n\
         \x20 g                           show the registers\n\
         \x20 m FROM TO [FILE]            show memory, or write it to a file\n\
         \x20 s                           list, add or remove devices\n\
         \x20 b                           as break; on the modern machine, its own debugger\n\
         \x20 i                           reset the machine\n\
         \x20 h, x                        help; leave\n\
         Debugger\n",
        "Monitor\n\
         \x20 p ARQUIVO...                carrega arquivos-fonte, objetos ou executáveis\n\
         \x20 r                           executa\n\
         \x20 g                           mostra os registradores\n\
         \x20 m DE ATÉ [ARQUIVO]          mostra a memória na tela ou grava em um arquivo\n\
         \x20 s                           lista, adiciona ou remove dispositivos\n\
         \x20 b                           como break; na máquina moderna, o depurador dela\n\
         \x20 i                           reinicia a máquina\n\
         \x20 h, x                        o mesmo que ajuda e sair\n\
         Depurador\n"
    );
    help.extend(COMMANDS.iter().map(usage));
    if model == Model::Standard {
        let short = SHORT_WORDS.map(|(short, name)| format!("{short} ({name})")).join(", ");
        help += &say!(
            "Short: {short}. Enter repeats a step.\n",
            "Abreviações: {short}. Enter repete um passo.\n"
        );
    }
    help + &say!(
        "Addresses and words are hex (1F), decimal (=31), a character ('A') or a label (LOOP+2);\n\
         a compiled program's variables take decimal. A TEST is like AC == 0 && N > 5. Ctrl-C pauses.\n",
        "Endereços e palavras são hexadecimais (1F), decimais (=31), um caractere ('A') ou um rótulo (LACO+2);\n\
         variáveis de programas compilados usam decimal. Exemplo de TESTE: AC == 0 && N > 5. Ctrl-C pausa.\n"
    )
}
