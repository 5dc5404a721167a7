//! How a run ended: the closing line, the exit status and the JSON report.

use std::io::{self, IsTerminal};

use mvn_core::{Machine, Register};
use mvn_debug::Session;
use mvn_source::Diagnostic;
use serde_json::json;

use crate::cli::Run;
use crate::failure::{self, Failure, Outcome, Status};
use crate::host::terminal::Terminal;
use crate::layouts;
use crate::locale::say;
use crate::setup::step_limit;

pub(super) enum End {
    Halted,
    Failed(Diagnostic),
    StepLimit,
    Endless(Diagnostic),
    Interrupted,
    OutputFailed(Failure),
}

impl End {
    pub(super) fn report(&self, session: &Session<Terminal>) -> String {
        let stop = match self {
            Self::Halted => "halt",
            Self::Failed(_) => "fault",
            Self::StepLimit | Self::Endless(_) => "step-limit",
            Self::Interrupted | Self::OutputFailed(_) => "interrupted",
        };
        let machine = session.machine();
        let register = |register: Register| {
            (register.name().to_lowercase(), machine.registers().get(register).into())
        };
        let report = json!({
            "stop": stop,
            "steps": machine.steps(),
            "cycles": machine.cycles(),
            "words": session.build().program.words().count(),
            "registers": serde_json::Map::from_iter(Register::ALL.map(register)),
            "memory": hex::encode(machine.memory().bytes()),
        });
        format!("{report:#}\n")
    }

    /// Says on standard error why the run ended, and gives the matching status.
    pub(super) fn announce(self, session: &mut Session<Terminal>, options: &Run) -> Outcome {
        session.devices_mut().console_mut().make_way_for_remark();
        let (status, why, problem) = match self {
            Self::OutputFailed(failure) => return Err(failure),
            Self::Halted => (Status::Done, say!("halted", "parou"), None),
            Self::Failed(error) => (Status::Fault, say!("failed", "falhou"), Some(error)),
            Self::Endless(error) => (Status::StepLimit, say!("gave up", "abandonado"), Some(error)),
            Self::StepLimit => {
                let statement = session.statement();
                let machine = session.machine();
                let error = step_limit(machine.steps(), machine, session.build(), statement);
                let why = say!("reached the step limit", "atingiu o limite de passos");
                (Status::StepLimit, why, Some(error))
            }
            Self::Interrupted => {
                show_where_it_stopped(session);
                (Status::Interrupted, say!("interrupted", "interrompido"), None)
            }
        };
        if let Some(problem) = problem {
            failure::show(&problem.into(), &session.build().sources);
        }
        if !options.quiet {
            failure::remark(&closing_line(&why, session.machine()));
        }
        if status == Status::Done { Ok(()) } else { Err(status.into()) }
    }
}

fn show_where_it_stopped(session: &mut Session<Terminal>) {
    // The terminal has echoed `^C`.
    if io::stderr().is_terminal() {
        failure::remark("\n");
    }
    let statement = session.statement();
    let build = session.build();
    let machine = session.machine();
    let ic = machine.registers().ic;
    let place = match statement.or(build.span_at(ic)) {
        Some(span) => format!("{}, {}", build.describe(ic), build.sources.place(span)),
        None => build.describe(ic),
    };
    let header = layouts::register_header(machine.model());
    let row = layouts::register_row(machine.model(), machine.registers());
    failure::remark(&mvn_source::printable(&say!(
        "stopped at {place}\n{header}{row}\n",
        "parado em {place}\n{header}{row}\n"
    )));
}

fn closing_line(why: &str, machine: &Machine) -> String {
    let steps = match machine.steps() {
        1 => say!("1 instruction", "1 instrução"),
        steps => say!("{steps} instructions", "{steps} instruções"),
    };
    let cycles = machine.cycles();
    let ac = machine.registers().ac;
    let signed = ac.cast_signed();
    say!(
        "{why} after {steps}, {cycles} cycles; AC = {ac:04X} ({signed})\n",
        "{why} após {steps}, {cycles} ciclos; AC = {ac:04X} ({signed})\n"
    )
}
