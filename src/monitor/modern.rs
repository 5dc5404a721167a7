//! `r`, `m` and `b` with the Python monitor's questions, in its order, and its small debugger.

use mvn_core::Register;
use mvn_debug::{Motion, Pause, Place};
use mvn_source::{Locale, text};

use super::{Abort, Monitor, Reply};
use crate::layouts;
use crate::locale::say;

const STEP_LIMIT: u64 = 10_000;

impl Monitor {
    pub(super) fn modern_run(&mut self) -> Reply {
        if !self.ever_loaded {
            return Err(super::loading::nothing_loaded());
        }
        let ic = self.debugger.machine().registers().ic;
        let start =
            self.ask(&say!("Start address [{ic:04x}]: ", "Endereço inicial [{ic:04x}]: "))?;
        if let Some(start) =
            self.debugger.build().value(start.trim()).ok().filter(|&start| start != ic)
        {
            self.debugger.jump_to(start);
        }
        if self.modern_debugger {
            return self.modern_debugger();
        }
        // Scripts count on these very answers: `y` is no here, and the next question's yes
        // follows `-l` alone, whatever the locale.
        let question = say!(
            "Show the registers after each instruction? (Enter = yes, n = no): ",
            "Mostrar os registradores após cada instrução? (Enter = sim, n = não): "
        );
        let limit = self.options.machine.step_limit(STEP_LIMIT);
        if !matches!(self.ask(&question)?.trim(), "" | "s") {
            return self.run_to_the_end(limit).map(drop);
        }
        let language = self.options.language.as_deref().unwrap_or_default();
        let yes = if language == "es" { "s" } else { Locale::from_tag(language).pick("y", "s") };
        let pauses = self
            .ask(&say!(
                "Pause after each one? ({yes}/n) [n]: ",
                "Pausar após cada uma? ({yes}/n) [n]: "
            ))?
            .trim()
            == yes;
        self.print(layouts::register_header(self.model))?;
        for _ in 0..limit {
            let pause = self.traced_step()?;
            let row = self.register_row();
            if pauses {
                self.ask(&row)?;
            } else {
                self.line(&row)?;
            }
            if pause != Pause::Arrived {
                return Ok(());
            }
        }
        Err(self.cut_short(limit))
    }

    pub(super) fn modern_dump(&mut self, arguments: &str) -> Reply {
        let (from, to, file) = match arguments.split_whitespace().collect::<Vec<_>>()[..] {
            [from, to, ref file @ ..] => (from.to_owned(), to.to_owned(), file.join(" ")),
            _ => {
                let from = self.ask(&say!("First address: ", "Primeiro endereço: "))?;
                // After a bad first answer the original asks nothing more.
                self.debugger.build().value(from.trim())?;
                (from, self.ask(&say!("Last address: ", "Último endereço: "))?, String::new())
            }
        };
        let build = self.debugger.build();
        let (from, to) = (build.address(from.trim())?, build.address(to.trim())?);
        if from > to {
            return Err(text!(
                "the first address is above the last",
                "o primeiro endereço é maior que o último"
            )
            .into());
        }
        self.dump(from..=to, &file)
    }

    pub(super) fn toggle_modern_debugger(&mut self) -> Reply {
        self.modern_debugger = !self.modern_debugger;
        self.delete_points("")?;
        self.line(&if self.modern_debugger {
            say!("`r` now goes step by step.", "`r` agora executa passo a passo.")
        } else {
            say!("`r` now runs to the end.", "`r` agora executa até o fim.")
        })
    }

    fn modern_debugger(&mut self) -> Reply {
        self.print(debugger_help() + layouts::register_header(self.model))?;
        loop {
            let line = self.ask("(dgb) ")?;
            let words: Vec<_> = line.split_whitespace().collect();
            let reply = match words[..] {
                ["x", ..] => return Ok(()),
                [command @ ("s" | "c"), ..] => match self.modern_steps(command)? {
                    Pause::Stopped(_) => return Ok(()),
                    _ => Ok(()),
                },
                _ => self.modern_debugger_command(&words),
            };
            match reply {
                Err(Abort::Mistake(mistake)) => self.complain(mistake),
                other => other?,
            }
        }
    }

    /// One step for `s`, or for `c` all up to a breakpoint, with a register row after each.
    fn modern_steps(&mut self, command: &str) -> Reply<Pause> {
        loop {
            let step = self.debugger.plan(Motion::ToStep(self.debugger.machine().steps() + 1));
            let pause = self.advance(&step, 2)?;
            self.line(&self.register_row())?;
            if pause != Pause::Arrived
                || command == "s"
                || self.debugger.breakpoint_here().is_some()
            {
                return Ok(pause);
            }
        }
    }

    fn modern_debugger_command(&mut self, words: &[&str]) -> Reply {
        match *words {
            ["b", ref addresses @ ..] if !addresses.is_empty() => {
                for address in addresses {
                    self.debugger.break_at(address)?;
                }
                Ok(())
            }
            ["r", name, value] => {
                let register = Register::from_name(name).ok_or_else(|| {
                    text!("there is no register `{name}`", "o registrador `{name}` não existe")
                })?;
                Ok(self.debugger.set(&Place::Register(register), value)?)
            }
            ["a", address, value] => {
                let place = self.debugger.place(&format!("[{address}]"))?;
                Ok(self.debugger.set(&place, value)?)
            }
            ["e", ..] => self.show_registers(),
            ["m", from, to, ..] => self.modern_dump(&format!("{from} {to}")),
            ["h", ..] => self.print(debugger_help()),
            _ => Err(text!(
                "that is not a command here; `h` lists them",
                "esse comando não existe aqui; `h` lista os comandos"
            )
            .into()),
        }
    }
}

fn debugger_help() -> String {
    say!(
        "s: one step   c: continue   b ADDR...: breakpoints   e: registers   m FROM TO: memory\n\
         r REGISTER VALUE: set a register   a ADDR VALUE: set a word   h: help   x: leave\n",
        "s: um passo   c: continuar   b END...: pontos de parada   e: registradores   m DE ATÉ: memória\n\
         r REGISTRADOR VALOR: altera um registrador   a END VALOR: altera uma palavra   h: ajuda   x: sair\n"
    )
}
