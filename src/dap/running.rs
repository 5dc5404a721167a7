//! Moving the program, a slice at a time, and telling the editor why it stopped.

use mvn_core::Stop;
use mvn_debug::{Ending, Motion, Pause};
use mvn_source::{Diagnostic, Diagnostics, text};
use serde_json::{Value, json};

use super::{Adapter, Answer, THREAD, said};
use crate::failure::Status;
use crate::locale::{self, say};

/// Instructions between looks at the editor's requests: a few milliseconds.
const SLICE: u64 = 100_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Adapter {
    pub(super) fn finish_configuration(&mut self) -> Answer {
        if std::mem::replace(&mut self.is_configured, true) {
            Ok(Value::Null)
        } else {
            self.begin()
        }
    }

    /// Starts the program, if it is both launched and configured.
    pub(super) fn begin(&mut self) -> Answer {
        if !self.is_configured {
            return Ok(Value::Null);
        }
        match &self.program {
            Some(program) if program.stops_on_entry && !program.is_undebugged => {
                self.stop("entry", json!({}))
            }
            Some(_) => _ = self.start(Motion::Continue, Direction::Forward)?,
            None => {}
        }
        Ok(Value::Null)
    }

    pub(super) fn start(&mut self, motion: Motion, direction: Direction) -> Answer {
        let program = self.program()?;
        let debugger = &mut program.debugger;
        debugger.select_frame(0)?;
        // With no caller to return to, the way out is to the end.
        let has_no_caller = motion == Motion::Out && debugger.frame_count() == 1;
        let motion = if has_no_caller { Motion::Continue } else { motion };
        program.is_waiting = false;
        match (direction, program.failure.take()) {
            (Direction::Backward, _) => self.run = Some(debugger.plan_backward(motion)),
            (Direction::Forward, None) => self.run = Some(debugger.plan(motion)),
            (Direction::Forward, Some(_)) => self.end(Status::Fault),
        }
        self.containers.clear();
        Ok(json!({ "allThreadsContinued": true }))
    }

    pub(super) fn pause(&mut self) -> Answer {
        self.program()?.is_waiting = false;
        self.stop("pause", json!({}));
        Ok(Value::Null)
    }

    pub(super) fn can_advance(&self) -> bool {
        self.run.is_some() && self.program.as_ref().is_some_and(|program| !program.is_waiting)
    }

    pub(super) fn advance(&mut self) {
        let (Some(run), Some(program)) = (&self.run, &mut self.program) else { return };
        let pause = program.debugger.proceed(run, SLICE);
        let console = program.debugger.devices_mut().console_mut();
        if matches!(pause, Some(Pause::Stopped(_))) {
            console.flush();
        }
        let printed = console.take_output();
        let warnings = program.debugger.take_warnings().into_iter();
        let warnings = warnings.filter_map(|it| program.workspace.judge_in_run(it)).collect();
        self.output("stdout", &printed);
        self.tell(warnings);
        if let Some(pause) = pause {
            self.report(pause);
        }
    }

    fn tell(&mut self, all: Vec<Diagnostic>) {
        let Some(program) = &self.program else { return };
        let mut diagnostics = Diagnostics::new();
        for diagnostic in all {
            diagnostics.push(diagnostic);
        }
        self.output("stderr", &diagnostics.render(&program.workspace.sources, locale::current()));
    }

    fn report(&mut self, pause: Pause) {
        let Some(program) = &mut self.program else { return };
        let ending = program.debugger.ending(pause);
        let news: String =
            program.debugger.news().iter().map(|it| format!("{}\n", said(it))).collect();
        program.is_waiting = pause == Pause::Stopped(Stop::Waiting);
        self.output("console", &news);
        self.forget_ended_watches();
        match (ending, pause) {
            (Ending::Waiting, _) => self.output("console", &say!(
                "The program waits for the keyboard: type a line here, or ^D to end its input.\n",
                "O programa está esperando uma entrada do teclado: digite uma linha aqui, ou ^D para encerrar a entrada.\n"
            )),
            (Ending::Failed(error) | Ending::Endless(error), _) => self.fail(error),
            (Ending::Halted | Ending::OutputClosed, _) => self.end(Status::Done),
            (_, Pause::Breakpoint(number) | Pause::Watchpoint { number, .. }) => {
                let (reason, id) = self.reason_of(number);
                self.stop(reason, json!({ "hitBreakpointIds": Vec::from_iter(id), "text": news.trim_end() }));
            }
            (_, Pause::OutOfScope(_)) => self.stop("data breakpoint", json!({ "text": news.trim_end() })),
            (_, Pause::HistoryStart) => self.stop("entry", json!({})),
            _ => self.stop("step", json!({})),
        }
    }

    fn fail(&mut self, error: Diagnostic) {
        let cause = said(error.message()).to_owned();
        self.tell(vec![error.clone()]);
        match &mut self.program {
            Some(program) if !program.is_undebugged => {
                program.failure = Some(error);
                self.stop("exception", json!({ "text": cause }));
            }
            _ => self.end(Status::Fault),
        }
    }

    pub(super) fn exception_info(&mut self) -> Answer {
        let failure = self.program()?.failure.as_ref();
        let error =
            failure.ok_or_else(|| text!("the program has not failed", "o programa não falhou"))?;
        let advice: Vec<_> = error.fixes().iter().map(said).collect();
        Ok(json!({
            "exceptionId": said(error.message()),
            "description": advice.join("\n"),
            "breakMode": "always",
        }))
    }

    fn stop(&mut self, reason: &str, mut body: Value) {
        self.run = None;
        body["reason"] = reason.into();
        body["threadId"] = THREAD.into();
        body["allThreadsStopped"] = true.into();
        self.event("stopped", body);
    }

    /// Dropping the program closes its disks, before the editor hears that it has ended.
    fn end(&mut self, status: Status) {
        self.run = None;
        self.program = None;
        self.event("exited", json!({ "exitCode": status as u8 }));
        self.event("terminated", json!({}));
    }
}
