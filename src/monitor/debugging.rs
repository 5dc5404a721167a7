//! The debugger's commands: one table feeds the dispatch, the help and the completion.

use mvn_core::{Model, Registers};
use mvn_debug::{Access, Motion, Pause, explain_transfer};
use mvn_source::{Text, text};

use super::{Monitor, Reply};
use crate::locale::{self, say};

pub(super) struct Command {
    pub name: &'static str,
    aliases: &'static [&'static str],
    /// Its arguments and what it does, in English and in Portuguese.
    pub usage: [(&'static str, &'static str); 2],
    pub action: fn(&mut Monitor, &str) -> Reply,
}

impl Command {
    /// The command with this name or alias.
    pub(super) fn named(word: &str, model: Model) -> Option<&'static Self> {
        let short =
            SHORT_WORDS.iter().find(|(short, _)| *short == word && model == Model::Standard);
        let word = short.map_or(word, |(_, name)| name);
        COMMANDS.iter().find(|command| command.name == word || command.aliases.contains(&word))
    }

    /// Whether Enter alone does it again.
    pub(super) fn repeats(&self) -> bool {
        ["step", "stepi", "next", "tick", "back", "up", "down"].contains(&self.name)
    }
}

/// Only the standard machine has these, since scripts pipe stray answers at the other two.
pub(super) const SHORT_WORDS: [(&str, &str); 4] =
    [("c", "continue"), ("n", "next"), ("bt", "backtrace"), ("q", "quit")];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Forward,
    Backward,
}
use Direction::{Backward, Forward};

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    Command { name: "step", aliases: &[], action: |monitor, count| monitor.travel(Motion::Line, Forward, count),
        usage: [("[N]", "one instruction, or one line of a compiled program"), ("[N]", "uma instrução, ou uma linha de um programa compilado")] },
    Command { name: "stepi", aliases: &[], action: |monitor, count| monitor.travel(Motion::Instruction, Forward, count),
        usage: [("[N]", "one instruction, always"), ("[N]", "uma instrução, sempre")] },
    Command { name: "next", aliases: &[], action: |monitor, count| monitor.travel(Motion::Over, Forward, count),
        usage: [("[N]", "as step, but over a call"), ("[N]", "como step, mas sem entrar na chamada")] },
    Command { name: "finish", aliases: &[], action: Monitor::finish,
        usage: [("", "to the end of this call, showing its result"), ("", "até o fim desta chamada, mostrando o resultado")] },
    Command { name: "tick", aliases: &[], action: |monitor, count| monitor.travel(Motion::Cycle, Forward, count),
        usage: [("[N]", "one cycle, showing its transfer"), ("[N]", "um ciclo, mostrando a transferência")] },
    Command { name: "continue", aliases: &["cont"], action: |monitor, count| monitor.travel(Motion::Continue, Forward, count),
        usage: [("", "to a breakpoint, a watchpoint or the end"), ("", "até um ponto de parada ou de observação, ou até o fim")] },
    Command { name: "back", aliases: &["reverse-step"], action: Monitor::back,
        usage: [("[stepi|next|tick] [N]", "undo a step, or one of those"), ("[stepi|next|tick] [N]", "desfaz um step, ou um stepi, next ou tick")] },
    Command { name: "reverse-continue", aliases: &[], action: |monitor, count| monitor.travel(Motion::Continue, Backward, count),
        usage: [("", "back to a breakpoint, a watchpoint or the start"), ("", "volta até um ponto de parada ou de observação, ou até o início")] },
    Command { name: "break", aliases: &["breakpoints"], action: Monitor::set_breakpoint,
        usage: [("[WHERE [if TEST]]", "stop at a routine, label, address or FILE:LINE"), ("[ONDE [if TESTE]]", "ponto de parada em uma rotina, rótulo, endereço ou ARQUIVO:LINHA")] },
    Command { name: "watch", aliases: &[], action: |monitor, target| monitor.set_watchpoint(target, Access::Write),
        usage: [("WHAT [if TEST]", "stop when it is written"), ("ALVO [if TESTE]", "pausa quando o alvo é escrito")] },
    Command { name: "rwatch", aliases: &[], action: |monitor, target| monitor.set_watchpoint(target, Access::Read),
        usage: [("WHAT [if TEST]", "stop when it is read"), ("ALVO [if TESTE]", "pausa quando o alvo é lido")] },
    Command { name: "awatch", aliases: &[], action: |monitor, target| monitor.set_watchpoint(target, Access::Any),
        usage: [("WHAT [if TEST]", "stop when it is read or written"), ("ALVO [if TESTE]", "pausa quando o alvo é lido ou escrito")] },
    Command { name: "delete", aliases: &[], action: Monitor::delete_points,
        usage: [("[N...]", "remove these points, or all"), ("[N...]", "remove estes pontos, ou todos")] },
    Command { name: "explain", aliases: &[], action: Monitor::explain,
        usage: [("[NAME]", "an instruction, register, device or warning"), ("[NOME]", "uma instrução, registrador, dispositivo ou aviso")] },
    Command { name: "print", aliases: &[], action: Monitor::show_values,
        usage: [("[WHAT...]", "a register, label, address or expression"), ("[ALVO...]", "um registrador, rótulo, endereço ou expressão")] },
    Command { name: "set", aliases: &[], action: Monitor::set_value,
        usage: [("WHAT VALUE", "change it"), ("ALVO VALOR", "altera o valor do alvo")] },
    Command { name: "display", aliases: &[], action: Monitor::add_display,
        usage: [("[WHAT]", "print it at every stop"), ("[ALVO]", "mostra o alvo a cada parada")] },
    Command { name: "undisplay", aliases: &[], action: Monitor::remove_displays,
        usage: [("[N...]", "stop displaying these, or all"), ("[N...]", "deixa de mostrar estes alvos, ou todos")] },
    Command { name: "stack", aliases: &[], action: |monitor, _| monitor.show_data_stack(),
        usage: [("", "Forth's data stack, as .S prints it"), ("", "a pilha de dados de Forth, no formato de .S")] },
    Command { name: "list", aliases: &["source"], action: Monitor::show_source,
        usage: [("[WHERE]", "the source around IC"), ("[ONDE]", "o código-fonte em torno do IC")] },
    Command { name: "disassemble", aliases: &["disasm"], action: Monitor::show_disassembly,
        usage: [("[WHERE]", "the words around IC, as instructions"), ("[ONDE]", "as palavras em torno do IC, como instruções")] },
    Command { name: "backtrace", aliases: &["where", "calls"], action: |monitor, _| monitor.show_calls(),
        usage: [("", "the chain of calls"), ("", "a pilha de chamadas")] },
    Command { name: "up", aliases: &[], action: Monitor::go_up,
        usage: [("[N]", "look at the caller"), ("[N]", "seleciona a rotina que chamou a atual")] },
    Command { name: "down", aliases: &[], action: Monitor::go_down,
        usage: [("[N]", "look at the callee again"), ("[N]", "volta para a rotina que foi chamada")] },
    Command { name: "frame", aliases: &[], action: Monitor::choose_frame,
        usage: [("[N]", "look at this call of the chain"), ("[N]", "seleciona esta chamada da pilha")] },
    Command { name: "info", aliases: &[], action: Monitor::show_info,
        usage: [("locals|args|breakpoints", "as in gdb"), ("locals|args|breakpoints", "como no gdb")] },
    Command { name: "screen", aliases: &[], action: |monitor, _| monitor.show_screen(),
        usage: [("", "what the program has printed up to this moment"), ("", "o que o programa imprimiu até este momento")] },
    Command { name: "disk", aliases: &[], action: Monitor::show_disk,
        usage: [("UNIT", "what that disk holds at this moment"), ("UNIDADE", "o que esse disco contém neste momento")] },
    Command { name: "reload", aliases: &[], action: |monitor, _| monitor.reload(),
        usage: [("", "build again and start over, keeping the points"), ("", "monta ou compila de novo e recomeça, mantendo os pontos")] },
    Command { name: "help", aliases: &["ajuda", "?"], action: Monitor::show_help,
        usage: [("[COMMAND]", "this list, or more of one command"), ("[COMANDO]", "esta lista, ou os detalhes de um comando; o mesmo que ajuda")] },
    Command { name: "quit", aliases: &["exit", "sair"], action: |monitor, _| monitor.quit(),
        usage: [("", "leave"), ("", "encerra o monitor; o mesmo que sair")] },
];

impl Monitor {
    fn back(&mut self, arguments: &str) -> Reply {
        let (unit, count) = arguments.split_once(' ').unwrap_or((arguments, ""));
        match unit {
            "tick" | "cycle" => self.travel(Motion::Cycle, Backward, count),
            "stepi" | "instruction" => self.travel(Motion::Instruction, Backward, count),
            "next" => self.travel(Motion::Over, Backward, count),
            "step" => self.travel(Motion::Line, Backward, count),
            _ => self.travel(Motion::Line, Backward, arguments),
        }
    }

    fn finish(&mut self, _: &str) -> Reply {
        if self.debugger.selected_frame() + 1 == self.debugger.frame_count() {
            return Err(text!(
                "the program is not inside a subroutine",
                "o programa não está dentro de uma sub-rotina"
            )
            .into());
        }
        self.travel(Motion::Out, Forward, "")
    }

    fn travel(&mut self, motion: Motion, direction: Direction, count: &str) -> Reply {
        let count = read_count(count)?;
        self.require_a_program()?;
        if direction == Forward && self.debugger.has_halted() {
            return Err(text!(
                "the program has halted; `back` goes into its past, and `reload` starts it over",
                "o programa parou; `back` desfaz os últimos passos, e `reload` recomeça a execução"
            )
            .into());
        }
        for _ in 0..count {
            let pause = match direction {
                Forward => self.advance(&self.debugger.plan(motion), self.step_limit())?,
                Backward => self.advance(&self.debugger.plan_backward(motion), u64::MAX)?,
            };
            if motion == Motion::Cycle && pause != Pause::HistoryStart {
                self.show_cycle(direction)?;
            }
            match pause {
                Pause::Arrived => {}
                Pause::Stopped(_) => return self.announce_halt(),
                _ => return Ok(()),
            }
        }
        if motion == Motion::Cycle {
            return Ok(());
        }
        self.tell_news()?;
        self.show_position()
    }

    /// The cycle just made or undone, and the registers now.
    fn show_cycle(&mut self, direction: Direction) -> Reply {
        self.terminal().start_line()?;
        let machine = self.debugger.machine();
        let (verb, number, transfer) = match (direction, self.debugger.last_cycle()) {
            (Forward, Some(cycle)) => (say!("cycle", "ciclo"), machine.cycles(), cycle.transfer),
            _ => (
                say!("undid cycle", "desfez o ciclo"),
                machine.cycles() + 1,
                machine.next_transfer(),
            ),
        };
        let Registers { mar, mdr, ic, ir, ac, .. } = *machine.registers();
        self.line(&format!(
            "{verb} {number}: {transfer:12} {}\n  MAR={mar:04X} MDR={mdr:04X} IC={ic:04X} IR={ir:04X} AC={ac:04X}",
            explain_transfer(transfer).get(locale::current()),
        ))
    }
}

/// How many times a command is to be done: once, unless the user says otherwise.
pub(super) fn read_count(text: &str) -> Result<u64, Text> {
    match text.trim() {
        "" => Ok(1),
        count => count.parse().map_err(|_| {
            text!(
                "`{count}` is not a count, in decimal",
                "`{count}` não é uma quantidade válida; use um número decimal"
            )
        }),
    }
}
