//! How a run ended: the closing line, the exit status and the JSON report.

use std::io::{self, IsTerminal};

use mvn_core::{Cause, Fault, Machine, Register, Stop};
use mvn_debug::{Build, Recorder};
use mvn_source::{Diagnostic, text};
use serde_json::json;

use crate::failure::{self, Failure, Outcome, Status};
use crate::host::terminal::Terminal;
use crate::layouts;
use crate::locale::say;

pub(super) enum Ending {
    Stopped(Stop),
    StepLimit,
    Endless(Diagnostic),
    Interrupted,
    OutputFailed(Failure),
}

impl From<Stop> for Ending {
    fn from(stop: Stop) -> Self {
        // A terminal leaves the keyboard waiting only on Ctrl-C.
        if stop == Stop::Waiting { Self::Interrupted } else { Self::Stopped(stop) }
    }
}

impl Ending {
    fn status(&self, machine: &Machine, build: &Build) -> Status {
        match self {
            Self::Stopped(stop) if build.failure(*stop, machine).is_some() => Status::Fault,
            Self::Stopped(_) => Status::Done,
            Self::StepLimit | Self::Endless(_) => Status::StepLimit,
            Self::Interrupted | Self::OutputFailed(_) => Status::Interrupted,
        }
    }

    pub(super) fn report(&self, machine: &Machine, build: &Build) -> String {
        let stop = match self.status(machine, build) {
            Status::Done => "halt",
            Status::Fault => "fault",
            Status::StepLimit => "step-limit",
            _ => "interrupted",
        };
        let register = |register: Register| {
            (register.name().to_lowercase(), machine.registers().get(register).into())
        };
        let report = json!({
            "stop": stop,
            "steps": machine.steps(),
            "cycles": machine.cycles(),
            "words": build.program.words().count(),
            "registers": serde_json::Map::from_iter(Register::ALL.map(register)),
            "memory": hex::encode(machine.memory().bytes()),
        });
        format!("{report:#}\n")
    }

    /// Says on standard error why the run ended, and gives the matching status.
    pub(super) fn announce(
        self,
        machine: &Machine,
        build: &Build,
        recorder: Recorder,
        terminal: &Terminal,
        quiet: bool,
    ) -> Outcome {
        let status = self.status(machine, build);
        let ic = machine.registers().ic;
        let (place, is_endless) = (build.describe(ic), matches!(self, Self::Endless(_)));
        let problem = match self {
            Self::OutputFailed(failure) => return Err(failure),
            Self::Stopped(Stop::Fault(Fault {
                cause: Cause::Host(_, io::ErrorKind::BrokenPipe),
                ..
            })) => return Ok(()),
            Self::Stopped(stop) => build.failure(stop, machine),
            Self::StepLimit => Some(step_limit(machine.steps(), ic, build)),
            Self::Endless(error) => Some(error),
            Self::Interrupted => None,
        };
        let problem = problem.map(|problem| {
            match build.has_statements().then(|| recorder.last_statement(machine, build)).flatten()
            {
                Some(statement) => problem.at(statement),
                None => problem,
            }
        });
        let shares_the_screen = io::stdout().is_terminal() && io::stderr().is_terminal();
        if shares_the_screen && (terminal.is_mid_line() || status == Status::Interrupted) {
            failure::remark("\n");
        }
        problem.into_iter().for_each(|problem| failure::show(&problem.into(), &build.sources));
        if status == Status::Interrupted {
            let (model, line) =
                (machine.model(), build.span_at(ic).map(|span| build.sources.place(span)));
            let (header, row) = (
                layouts::register_header(model),
                layouts::register_row(model, machine.registers()),
            );
            let line = line.map(|line| format!(", {line}")).unwrap_or_default();
            failure::remark(&mvn_source::printable(&say!(
                "stopped at {place}{line}\n{header}{row}\n",
                "parado em {place}{line}\n{header}{row}\n"
            )));
        }
        if !quiet {
            let why = match status {
                Status::Done => say!("halted", "parou"),
                Status::Fault => say!("failed", "falhou"),
                _ if is_endless => say!("gave up", "desistiu"),
                Status::StepLimit => say!("reached the step limit", "atingiu o limite de passos"),
                _ => say!("interrupted", "interrompido"),
            };
            let (steps, cycles, ac) = (machine.steps(), machine.cycles(), machine.registers().ac);
            let (signed, plural) = (ac.cast_signed(), steps != 1);
            let [instructions, instrucoes] = if plural {
                ["instructions", "instruções"]
            } else {
                ["instruction", "instrução"]
            };
            failure::remark(&say!(
                "{why} after {steps} {instructions}, {cycles} cycles; AC = {ac:04X} ({signed})\n",
                "{why} após {steps} {instrucoes}, {cycles} ciclos; AC = {ac:04X} ({signed})\n"
            ));
        }
        if status == Status::Done { Ok(()) } else { Err(status.into()) }
    }
}

pub(crate) fn step_limit(steps: u64, ic: u16, build: &Build) -> Diagnostic {
    let place = build.describe(ic);
    Diagnostic::error(text!(
        "the step limit of {steps} was reached at {place}",
        "o limite de {steps} passos foi atingido em {place}"
    ))
    .at(build.span_at(ic))
    .help(text!(
        "look for a loop that never ends or a missing `HM`; `--max-steps N` raises the limit, and 0 lifts it",
        "procure um laço sem fim ou um `HM` que falte; `--max-steps N` aumenta o limite, e 0 o remove"
    ))
}
