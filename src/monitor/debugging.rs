//! The debugger's commands: one table feeds the dispatch, the help and the completion.

use mvn_debug::{Access, Motion, Pause, Point, explain_transfer};
use mvn_source::text;

use super::{Monitor, Reply, help};
use crate::locale::{self, say};

pub(super) struct Command {
    pub name: &'static str,
    aliases: &'static [&'static str],
    /// Its arguments and what it does, in English and in Portuguese.
    pub usage: [(&'static str, &'static str); 2],
    pub action: fn(&mut Monitor, &str) -> Reply,
}

impl Command {
    pub(super) fn is_called(&self, word: &str) -> bool {
        self.name == word || self.aliases.contains(&word)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Forward,
    Backward,
}
use Direction::{Backward, Forward};

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    Command { name: "step", aliases: &[], action: |it, count| it.travel(Motion::Line, Forward, count),
        usage: [("[N]", "one instruction, or one line of a compiled program"), ("[N]", "uma instrução, ou uma linha de um programa compilado")] },
    Command { name: "stepi", aliases: &[], action: |it, count| it.travel(Motion::Instruction, Forward, count),
        usage: [("[N]", "one instruction, always"), ("[N]", "uma instrução, sempre")] },
    Command { name: "next", aliases: &[], action: |it, count| it.travel(Motion::Over, Forward, count),
        usage: [("[N]", "as step, but over a call"), ("[N]", "como step, mas por cima de uma chamada")] },
    Command { name: "finish", aliases: &[], action: Monitor::finish,
        usage: [("", "to the end of this subroutine"), ("", "até o fim desta sub-rotina")] },
    Command { name: "tick", aliases: &[], action: |it, count| it.travel(Motion::Cycle, Forward, count),
        usage: [("[N]", "one cycle, showing its transfer"), ("[N]", "um ciclo, mostrando a transferência")] },
    Command { name: "continue", aliases: &["cont"], action: |it, count| it.travel(Motion::Continue, Forward, count),
        usage: [("", "to a breakpoint, a watchpoint or the end"), ("", "até um ponto de parada, uma vigia ou o fim")] },
    Command { name: "back", aliases: &["reverse-step"], action: Monitor::back,
        usage: [("[stepi|next|tick] [N]", "undo a step, or one of those"), ("[stepi|next|tick] [N]", "desfaz um step, ou um destes")] },
    Command { name: "reverse-continue", aliases: &[], action: |it, count| it.travel(Motion::Continue, Backward, count),
        usage: [("", "back to a breakpoint, a watchpoint or the start"), ("", "volta até um ponto de parada, uma vigia ou o início")] },
    Command { name: "break", aliases: &["breakpoints"], action: Monitor::set_breakpoint,
        usage: [("[WHERE [if TEST]]", "stop at a label, address or FILE:LINE; alone, list"), ("[ONDE [if TESTE]]", "para em um rótulo, endereço ou ARQUIVO:LINHA; sozinho, lista")] },
    Command { name: "watch", aliases: &[], action: |it, target| it.set_watchpoint(target, Access::Write),
        usage: [("WHAT [if TEST]", "stop when it is written"), ("ALVO [if TESTE]", "para quando ele é escrito")] },
    Command { name: "rwatch", aliases: &[], action: |it, target| it.set_watchpoint(target, Access::Read),
        usage: [("WHAT [if TEST]", "stop when it is read"), ("ALVO [if TESTE]", "para quando ele é lido")] },
    Command { name: "awatch", aliases: &[], action: |it, target| it.set_watchpoint(target, Access::Any),
        usage: [("WHAT [if TEST]", "stop when it is read or written"), ("ALVO [if TESTE]", "para quando ele é lido ou escrito")] },
    Command { name: "delete", aliases: &[], action: Monitor::delete_points,
        usage: [("[N...]", "remove these points, or all"), ("[N...]", "remove estes pontos, ou todos")] },
    Command { name: "print", aliases: &[], action: Monitor::show_values,
        usage: [("[WHAT...]", "a register, variable, label or address"), ("[ALVO...]", "um registrador, variável, rótulo ou endereço")] },
    Command { name: "set", aliases: &[], action: Monitor::set_value,
        usage: [("WHAT VALUE", "change it"), ("ALVO VALOR", "altera-o")] },
    Command { name: "list", aliases: &["source"], action: Monitor::show_source,
        usage: [("[WHERE]", "the source around IC"), ("[ONDE]", "o fonte em torno do IC")] },
    Command { name: "disassemble", aliases: &["disasm"], action: Monitor::show_disassembly,
        usage: [("[WHERE]", "the words around IC, as instructions"), ("[ONDE]", "as palavras em torno do IC, como instruções")] },
    Command { name: "backtrace", aliases: &["where", "calls"], action: |it, _| it.show_calls(),
        usage: [("", "the chain of calls"), ("", "a cadeia de chamadas")] },
    Command { name: "screen", aliases: &[], action: |it, _| it.show_screen(),
        usage: [("", "what the program has printed up to this moment"), ("", "o que o programa imprimiu até este momento")] },
    Command { name: "reload", aliases: &[], action: |it, _| it.reload(),
        usage: [("", "build again and start over, keeping the points"), ("", "reconstrói e recomeça, mantendo os pontos")] },
    Command { name: "help", aliases: &["ajuda", "?"], action: |it, _| it.print(help::help()),
        usage: [("", "this list"), ("", "esta lista")] },
    Command { name: "quit", aliases: &["exit"], action: |it, _| it.quit(),
        usage: [("", "leave"), ("", "sai")] },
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
        if self.debugger.calls().next().is_none() {
            return Err(text!(
                "the program is not inside a subroutine",
                "o programa não está dentro de uma sub-rotina"
            )
            .into());
        }
        self.travel(Motion::Out, Forward, "")
    }

    fn travel(&mut self, motion: Motion, direction: Direction, count: &str) -> Reply {
        let count = match count.trim() {
            "" => 1,
            count => count.parse::<u64>().map_err(|_| {
                text!(
                    "`{count}` is not a count, in decimal",
                    "`{count}` não é uma quantidade, em decimal"
                )
            })?,
        };
        if !self.ever_loaded && self.debugger.machine().memory().word(0) == Some(0) {
            return Err(super::loading::nothing_loaded());
        }
        if direction == Forward && self.debugger.has_halted() {
            return Err(text!(
                "the program has halted; `back` goes into its past, and `reload` starts it over",
                "o programa parou; `back` volta ao passado dele, e `reload` o recomeça"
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
        if motion == Motion::Cycle { Ok(()) } else { self.show_position() }
    }

    /// The cycle just made or undone, and the registers now.
    fn show_cycle(&mut self, direction: Direction) -> Reply {
        self.terminal().start_line()?;
        let machine = self.debugger.machine();
        let (verb, number, transfer) =
            match self.debugger.last_cycle().filter(|_| direction == Forward) {
                Some(cycle) => (say!("cycle", "ciclo"), machine.cycles(), cycle.transfer),
                None => (
                    say!("undid cycle", "desfez o ciclo"),
                    machine.cycles() + 1,
                    machine.next_transfer(),
                ),
            };
        let (it, words) = (*machine.registers(), explain_transfer(transfer));
        self.line(&format!(
            "{verb} {number}: {transfer:12} {}\n  MAR={:04X} MDR={:04X} IC={:04X} IR={:04X} AC={:04X}",
            words.get(locale::current()),
            it.mar,
            it.mdr,
            it.ic,
            it.ir,
            it.ac,
        ))
    }

    pub(super) fn set_breakpoint(&mut self, target: &str) -> Reply {
        if target.is_empty() {
            return self.list_points();
        }
        let point = self.debugger.break_at(target)?.clone();
        self.line(&self.describe_point(&point))
    }

    fn set_watchpoint(&mut self, target: &str, access: Access) -> Reply {
        if target.is_empty() {
            return self.list_points();
        }
        let point = self.debugger.watch(target, access)?.clone();
        self.line(&self.describe_point(&point))
    }

    fn list_points(&mut self) -> Reply {
        let lines: Vec<_> =
            self.debugger.points().iter().map(|point| self.describe_point(point)).collect();
        if lines.is_empty() {
            return self.line(&say!(
                "There are no breakpoints or watchpoints.",
                "Não há pontos de parada nem vigias."
            ));
        }
        self.line(&lines.join("\n"))
    }

    pub(super) fn warn_of_lost_points(&mut self) -> Reply {
        let lost = self.debugger.points().iter().filter(|point| point.addresses.is_empty());
        self.print(lost.map(|point| self.describe_point(point) + "\n").collect::<String>())
    }

    fn describe_point(&self, point: &Point) -> String {
        let (number, target, build) = (point.number, &point.target, self.debugger.build());
        let kind = match point.access {
            None => say!("Breakpoint {number} on", "Ponto de parada {number} em"),
            Some(Access::Read) => {
                say!("Watchpoint {number} on reads of", "Vigia {number} nas leituras de")
            }
            Some(Access::Write) => {
                say!("Watchpoint {number} on writes to", "Vigia {number} nas escritas em")
            }
            Some(Access::Any) => {
                say!("Watchpoint {number} on uses of", "Vigia {number} nos usos de")
            }
        };
        let condition =
            point.condition.as_ref().map(|test| format!(" if {test}")).unwrap_or_default();
        let place = match point.addresses.first() {
            None => say!("not in this program", "não existe neste programa"),
            Some(&address) => {
                let line = build.span_at(address).filter(|_| point.access.is_none());
                format!(
                    "{address:03X}{}",
                    line.map(|span| format!(", {}", build.sources.place(span))).unwrap_or_default()
                )
            }
        };
        format!("{kind} {target}{condition} ({place})")
    }

    pub(super) fn delete_points(&mut self, numbers: &str) -> Reply {
        if matches!(numbers, "" | "all") {
            let all: Vec<_> = self.debugger.points().iter().map(|point| point.number).collect();
            all.into_iter().for_each(|number| _ = self.debugger.delete(number));
            return Ok(());
        }
        match numbers
            .split_whitespace()
            .find(|it| !it.parse().is_ok_and(|number| self.debugger.delete(number)))
        {
            Some(number) => Err(text!(
                "there is no point `{number}`; `break` lists them",
                "não existe o ponto `{number}`; `break` os lista"
            )
            .into()),
            None => Ok(()),
        }
    }

    fn set_value(&mut self, arguments: &str) -> Reply {
        let Some(split) = arguments.find([' ', '\t', '=']) else {
            return Err(text!(
                "write it as in `set AC 1F` or `set N =10`",
                "escreva como em `set AC 1F` ou `set N =10`"
            )
            .into());
        };
        // `N=5` and `N = 5` assign; in `N =5` the sign is the decimal prefix.
        let (name, rest) = arguments.split_at(split);
        let value = rest.strip_prefix('=').or(rest.trim_start().strip_prefix("= ")).unwrap_or(rest);
        let place = self.debugger.place(name)?;
        self.debugger.set(&place, value.trim())?;
        self.show_values(name)
    }
}
