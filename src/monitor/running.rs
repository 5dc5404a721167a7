//! Running: in slices, so that Ctrl-C and the step limit are seen, and saying why it paused.

use mvn_core::{Input, Stop};
use mvn_debug::{Ending, Motion, Pause, Place, Run};
use mvn_driver::{Group, Warning};
use mvn_source::Diagnostic;

use super::editor::Typed;
use super::{Abort, Monitor, Reply};
use crate::failure::Status;
use crate::host::interrupt;
use crate::locale::{self, say};
use crate::setup::{DEFAULT_STEP_LIMIT, step_limit};

const SLICE: u64 = 1 << 16;

impl Monitor {
    /// Goes on until a pause, and reports it unless it is a halt or the end of the motion.
    /// Ctrl-C, the step limit and faults abort the command.
    pub(super) fn advance(&mut self, run: &Run, limit: u64) -> Reply<Pause> {
        self.attach_devices();
        let start = self.debugger.machine().steps();
        let mut done = 0;
        while done < limit && !interrupt::is_pending() {
            let pause = self.debugger.proceed(run, SLICE.min(limit - done));
            self.tell_warnings();
            match pause {
                None => self.terminal().flush()?,
                Some(Pause::Stopped(Stop::Waiting)) => self.serve_keyboard()?,
                Some(pause) => return self.report(pause).map(|()| pause),
            }
            done = self.debugger.machine().steps().abs_diff(start);
        }
        Err(self.cut_short(limit))
    }

    /// Says that the program waits, and reads its line where that is the editor's job.
    fn serve_keyboard(&mut self) -> Reply {
        if self.editor.is_none() {
            return Ok(self.terminal().flush()?);
        }
        let question = self.terminal().open_line();
        if self.terminal().announces_waiting && !interrupt::is_pending() {
            self.terminal().start_line()?;
            self.line(&say!(
                "(The program waits for the keyboard: type a line, or Ctrl-C to pause.)",
                "(O programa está esperando uma entrada do teclado: digite uma linha, ou Ctrl-C para pausar.)"
            ))?;
            self.print(&question)?;
        }
        let terminal = self.debugger.devices_mut().console_mut();
        terminal.flush()?;
        let (Some(editor), true) = (&mut self.editor, terminal.leaves_reading_to_editor) else {
            return Ok(());
        };
        // The editor draws its whole line, so the program's question is its prompt.
        match editor.read(&question, self.debugger.build()) {
            // The editor cannot see a Ctrl-C that comes as a signal, which still gives up the line.
            Typed::Line(_) if interrupt::is_pending() => {}
            Typed::Line(line) => self.terminal().type_in(Input::Bytes((line + "\n").into_bytes())),
            Typed::GivenUp => interrupt::press(),
            Typed::EndOfInput => self.terminal().type_in(Input::End),
        }
        Ok(())
    }

    pub(super) fn tell_warnings(&mut self) {
        let is_hidden = |warning: &Diagnostic| {
            let group = warning.name().and_then(Warning::named).map(|it| it.group);
            self.options.quiet && !warning.is_error() && group == Some(Group::Notices)
        };
        let warnings = self.debugger.take_warnings().into_iter();
        let judged = warnings.filter_map(|warning| self.workspace.judge_in_run(warning));
        let shown = judged.filter(|warning| !is_hidden(warning)).collect();
        self.debugger.devices_mut().console_mut().tell(shown, &self.workspace.sources);
    }

    /// The end of a run by Ctrl-C, or else by reaching `limit`.
    pub(super) fn cut_short(&mut self, limit: u64) -> Abort {
        if !interrupt::take() {
            let debugger = &self.debugger;
            let error =
                step_limit(limit, debugger.machine(), debugger.build(), debugger.statement());
            return self.fail(error);
        }
        let shown = self.line(&say!("\nPaused.", "\nPausado.")).and_then(|()| self.show_position());
        shown.err().unwrap_or(Abort::Mistake(Status::Interrupted.into()))
    }

    fn fail(&mut self, error: Diagnostic) -> Abort {
        if self.editor.is_some() {
            _ = self.terminal().start_line();
        }
        Abort::Mistake(error.into())
    }

    fn report(&mut self, pause: Pause) -> Reply {
        match self.debugger.ending(pause) {
            Ending::OutputClosed => return Err(Abort::Exit(Status::Done.into())),
            Ending::Failed(error) | Ending::Endless(error) => return Err(self.fail(error)),
            _ => {}
        }
        let build = self.debugger.build();
        let point = |number| self.debugger.points().iter().find(|point| point.number == number);
        let is_on_a_word =
            |number| point(number).is_some_and(|it| matches!(it.place, Some(Place::Word(_))));
        let message = match pause {
            Pause::Breakpoint(number) => say!("Breakpoint {number}.", "Ponto de parada {number}."),
            // The news has these in the source's terms.
            Pause::OutOfScope(_) => String::new(),
            Pause::Watchpoint { number, .. }
                if !is_on_a_word(number) && !self.debugger.news().is_empty() =>
            {
                String::new()
            }
            Pause::Watchpoint { number, by, address, change } => {
                let target = point(number)
                    .map_or_else(|| build.describe(address), |point| point.target.clone());
                watchpoint_message(number, &build.describe(by), &target, change)
            }
            Pause::HistoryStart => say!("The history starts here.", "O histórico começa aqui."),
            _ => return Ok(()),
        };
        self.terminal().start_line()?;
        if !message.is_empty() {
            self.line(&message)?;
        }
        self.tell_news()?;
        self.show_position()
    }

    pub(super) fn tell_news(&mut self) -> Reply {
        for news in self.debugger.news().to_vec() {
            self.terminal().start_line()?;
            self.line(news.get(locale::current()))?;
        }
        Ok(())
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
        self.require_a_program()?;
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
        let steps = machine.steps();
        let cycles = machine.cycles();
        let ac = machine.registers().ac;
        self.terminal().start_line()?;
        self.line(&say!(
            "Halted. Instructions: {steps}; cycles: {cycles}; AC = {ac:04X}.",
            "Parou. Instruções: {steps}; ciclos: {cycles}; AC = {ac:04X}."
        ))
    }
}

/// `change` has the word before and after, if the instruction at `by` wrote it.
fn watchpoint_message(number: u32, by: &str, target: &str, change: Option<(u16, u16)>) -> String {
    let Some((old, new)) = change else {
        return say!(
            "Watchpoint {number}: the instruction at {by} uses {target}.",
            "Ponto de observação {number}: a instrução em {by} usa {target}."
        );
    };
    let [old, new] = [old, new].map(|word| format!("{word:04X} ({})", word.cast_signed()));
    say!(
        "Watchpoint {number}: the instruction at {by} changes {target} from {old} to {new}.",
        "Ponto de observação {number}: a instrução em {by} muda {target} de {old} para {new}."
    )
}
