//! `r` and `m` with the Java monitor's questions, in its order.

use std::path::Path;

use mvn_debug::Pause;

use super::{Monitor, Reply};
use crate::failure::Failure;
use crate::host::guard::Output;
use crate::host::output;
use crate::layouts;
use crate::locale::say;

/// How a traced run goes from one row of registers to the next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    Unbroken,
    AskEachTime,
}

impl Monitor {
    /// The next argument, or else the answer to a question.
    fn given_or_asked<'a>(
        &mut self,
        given: &mut impl Iterator<Item = &'a str>,
        question: &str,
    ) -> Reply<String> {
        match given.next() {
            Some(argument) => Ok(argument.to_owned()),
            None => Ok(self.ask(question)?.trim().to_owned()),
        }
    }

    pub(super) fn classic_run(&mut self, arguments: &str) -> Reply {
        let given = &mut arguments.split_whitespace();
        let ic = self.debugger.machine().registers().ic;
        let start = self.given_or_asked(
            given,
            &say!("Start address [{ic:04X}]: ", "Endereço inicial [{ic:04X}]: "),
        )?;
        let start = if start.is_empty() { ic } else { self.debugger.build().address(&start)? };
        let traced = self.given_or_asked(
            given,
            &say!(
                "Show the registers after each instruction? (s = yes, n = no) [s]: ",
                "Mostrar os registradores após cada instrução? (s/n) [s]: "
            ),
        )?;
        let traced = traced.is_empty() || is_yes(&traced);
        let question = say!(
            "Pause after each one? (s = yes, n = no) [n]: ",
            "Pausar após cada uma? (s/n) [n]: "
        );
        let pauses = traced && is_yes(&self.given_or_asked(given, &question)?);
        let pace = if pauses { Pace::AskEachTime } else { Pace::Unbroken };
        if start != ic {
            self.debugger.jump_to(start);
        }
        if traced {
            self.classic_trace(pace)
        } else {
            self.run_to_the_end(self.step_limit()).map(drop)
        }
    }

    fn classic_trace(&mut self, pace: Pace) -> Reply {
        let limit = self.step_limit();
        for done in 0..limit {
            let pause = self.traced_step()?;
            let header = if done == 0 { layouts::register_header(self.model) } else { "" };
            self.print(header)?;
            let row = self.register_row();
            let stops = if pace == Pace::AskEachTime {
                let question = say!("{row}Go on? (s/n) [s]: ", "{row}Continuar? (s/n) [s]: ");
                self.ask(&question)?.trim().starts_with(['n', 'N'])
            } else {
                self.line(&row)?;
                false
            };
            if stops || pause != Pause::Arrived {
                return Ok(());
            }
        }
        Err(self.cut_short(limit))
    }

    pub(super) fn classic_dump(&mut self, arguments: &str) -> Reply {
        let given = &mut arguments.split_whitespace();
        let from = self.given_or_asked(
            given,
            &say!("First address (default 0): ", "Primeiro endereço (padrão 0): "),
        )?;
        let to = self.given_or_asked(
            given,
            &say!("Last address (default FFF): ", "Último endereço (padrão FFF): "),
        )?;
        let mut file = given.collect::<Vec<_>>().join(" ");
        if arguments.is_empty()
            && is_yes(&self.ask(&say!(
                "Write it to a file? (s = yes, n = no) [n]: ",
                "Gravar em um arquivo? (s/n) [n]: "
            ))?)
        {
            file = self.ask(&say!("File to write: ", "Arquivo de saída: "))?;
        }
        let (from, to) = (self.bound(&from, 0)?, self.bound(&to, 0xFFF)?);
        self.dump(from.min(to)..=from.max(to), file.trim())
    }

    /// The classic monitor takes its default for a bound that is no number.
    fn bound(&self, text: &str, default: u16) -> Reply<u16> {
        let build = self.debugger.build();
        let is_unreadable =
            build.value(text).is_err() && !text.chars().all(|c| c.is_ascii_hexdigit());
        if text.is_empty() || (is_unreadable && self.model == mvn_core::Model::Classic) {
            return Ok(default);
        }
        Ok(build.address(text)?)
    }

    /// Writes a dump of memory to `file`, or to the screen if that is empty.
    pub(super) fn dump(&mut self, range: std::ops::RangeInclusive<u16>, file: &str) -> Reply {
        let memory = self.debugger.machine().memory();
        if file.is_empty() || file == "-" {
            return self.print(layouts::dump_for_screen(self.model, memory, range));
        }
        let path = Path::new(file.trim_matches('"'));
        let permit = self.guard.permit(path, Output::Dump).map_err(Failure::from)?;
        let text = layouts::dump_for_file(self.model, memory, range);
        Ok(output::write_in_place(&permit, text.as_bytes())?)
    }
}

fn is_yes(answer: &str) -> bool {
    answer.trim().starts_with(['s', 'S'])
}
