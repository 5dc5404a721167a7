//! Running: in slices, so that Ctrl-C and the step limit are seen, and saying why it paused.

use std::io::ErrorKind;

use mvn_core::{Cause, Fault, Stop};
use mvn_debug::{Motion, Pause, Run};

use super::{Abort, Monitor, Reply};
use crate::commands::run::ending::step_limit;
use crate::commands::setup::DEFAULT_STEP_LIMIT;
use crate::failure::Status;
use crate::host::interrupt;
use crate::locale::say;

const SLICE: u64 = 1 << 16;

impl Monitor {
    /// Goes on until a pause, and reports it unless it is a halt or the end of the motion.
    /// Ctrl-C, the step limit and faults abort the command.
    pub(super) fn advance(&mut self, run: &Run, limit: u64) -> Reply<Pause> {
        let mut left = limit;
        while left > 0 && !interrupt::is_pending() {
            let slice = SLICE.min(left);
            match self.debugger.proceed(run, slice) {
                Some(Pause::Stopped(Stop::Waiting)) => break,
                Some(pause) => return self.report(pause).map(|()| pause),
                None => self.terminal().flush()?,
            }
            left -= slice;
        }
        Err(self.cut_short(limit))
    }

    /// The end of a run by Ctrl-C, or else by reaching `limit`.
    pub(super) fn cut_short(&mut self, limit: u64) -> Abort {
        if !interrupt::take() {
            let ic = self.debugger.machine().registers().ic;
            return self.fail(step_limit(limit, ic, self.debugger.build()));
        }
        let shown = self.line(&say!("\nPaused.", "\nPausado.")).and_then(|()| self.show_position());
        shown.err().unwrap_or(Abort::Mistake(Status::Interrupted.into()))
    }

    fn fail(&mut self, error: mvn_source::Diagnostic) -> Abort {
        if self.editor.is_some() {
            _ = self.terminal().start_line();
        }
        Abort::Mistake(error.into())
    }

    fn report(&mut self, pause: Pause) -> Reply {
        let build = self.debugger.build();
        let point = |number| self.debugger.points().iter().find(|point| point.number == number);
        let message = match pause {
            Pause::Stopped(Stop::Fault(Fault {
                cause: Cause::Host(_, ErrorKind::BrokenPipe),
                ..
            })) => {
                return Err(Abort::Exit(Status::Done.into()));
            }
            Pause::Stopped(stop) => {
                let Some(error) = build.failure(stop, self.debugger.machine()) else {
                    return Ok(());
                };
                let place = error.span().or(build.span_at(self.debugger.scope()));
                return Err(self.fail(error.at(place)));
            }
            Pause::Breakpoint(number) => say!("Breakpoint {number}.", "Ponto de parada {number}."),
            Pause::Watchpoint { number, by, address, change } => {
                let target = point(number)
                    .map_or_else(|| build.describe(address), |point| point.target.clone());
                let by = build.describe(by);
                match change {
                    Some((old, new)) => {
                        let [old, new] =
                            [old, new].map(|word| format!("{word:04X} ({})", word.cast_signed()));
                        say!(
                            "Watchpoint {number}: the instruction at {by} changes {target} from {old} to {new}.",
                            "Vigia {number}: a instrução em {by} muda {target} de {old} para {new}."
                        )
                    }
                    None => say!(
                        "Watchpoint {number}: the instruction at {by} uses {target}.",
                        "Vigia {number}: a instrução em {by} usa {target}."
                    ),
                }
            }
            Pause::HistoryStart => say!("The history starts here.", "O histórico começa aqui."),
            _ => return Ok(()),
        };
        self.terminal().start_line()?;
        self.line(&message)?;
        self.show_position()
    }

    pub(super) fn step_limit(&self) -> u64 {
        self.options.machine.step_limit(DEFAULT_STEP_LIMIT)
    }

    /// Runs to the end, as `r` does.
    pub(super) fn run_to_the_end(&mut self, limit: u64) -> Reply<Pause> {
        self.advance(&self.debugger.plan(Motion::Continue), limit)
    }

    /// One instruction of a traced run.
    pub(super) fn traced_step(&mut self) -> Reply<Pause> {
        self.advance(&self.debugger.plan(Motion::Instruction), 1)
    }

    /// `r` on the standard machine asks nothing.
    pub(super) fn standard_run(&mut self, arguments: &str) -> Reply {
        if !self.ever_loaded && self.debugger.machine().memory().word(0) == Some(0) {
            return Err(super::loading::nothing_loaded());
        }
        if let Some(start) = arguments.split_whitespace().next() {
            let address = self.debugger.build().address(start)?;
            self.debugger.jump_to(address);
        }
        match self.run_to_the_end(self.step_limit())? {
            Pause::Stopped(_) => self.announce_halt(),
            _ => Ok(()),
        }
    }

    pub(super) fn announce_halt(&mut self) -> Reply {
        let machine = self.debugger.machine();
        let (steps, cycles, ac) = (machine.steps(), machine.cycles(), machine.registers().ac);
        self.terminal().start_line()?;
        self.line(&say!(
            "Halted. Instructions: {steps}; cycles: {cycles}; AC = {ac:04X}.",
            "Parou. Instruções: {steps}; ciclos: {cycles}; AC = {ac:04X}."
        ))
    }
}
