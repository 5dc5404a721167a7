//! The banner and the list of commands.

use mvn_core::Model;

use super::debugging::COMMANDS;
use crate::locale::{self, say};

pub(super) fn banner(model: Model) -> String {
    let (version, machine) = (env!("CARGO_PKG_VERSION"), model.name());
    say!(
        "MVN monitor {version}, {machine} machine. `h` lists the commands; `x` leaves.\n",
        "Monitor da MVN {version}, máquina {machine}. `h` lista os comandos; `x` sai.\n"
    )
}

pub(super) fn help() -> String {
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
         \x20 p ARQUIVO...                carrega fontes, objetos ou executáveis\n\
         \x20 r                           executa\n\
         \x20 g                           mostra os registradores\n\
         \x20 m DE ATÉ [ARQUIVO]          mostra a memória, ou a grava em um arquivo\n\
         \x20 s                           lista, adiciona ou remove dispositivos\n\
         \x20 b                           como break; na máquina moderna, o depurador dela\n\
         \x20 i                           reinicia a máquina\n\
         \x20 h, x                        ajuda; sai\n\
         Depurador\n"
    );
    for command in COMMANDS {
        let (arguments, purpose) = locale::current().pick(command.usage[0], command.usage[1]);
        help += &format!("  {:27} {purpose}\n", format!("{} {arguments}", command.name));
    }
    help + &say!(
        "Addresses and words are hex (1F), decimal (=31), a character ('A') or a label (LOOP+2);\n\
         a compiled program's variables take decimal. A TEST is like AC == 0 && N > 5. Ctrl-C pauses.\n",
        "Endereços e palavras são hexadecimais (1F), decimais (=31), um caractere ('A') ou um rótulo (LACO+2);\n\
         variáveis de programas compilados usam decimal. Um TESTE é como AC == 0 && N > 5. Ctrl-C pausa.\n"
    )
}
