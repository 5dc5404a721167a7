//! `mvn run` for the targets that are not the MVN.

use std::io::{self, BufWriter, Write};

use mvn_ir::{Ending, Program};
use mvn_source::{Diagnostic, Sources, text};

use crate::builder::Recipe;
use crate::cli::Run;
use crate::commands::build::only_source;
use crate::commands::setup::DEFAULT_STEP_LIMIT;
use crate::failure::{self, Failure, Outcome, Status};
use crate::workspace::Workspace;

pub(super) fn run(options: &Run, recipe: &Recipe) -> Outcome {
    if let Some(flag) = options.machine_flag() {
        return Err(Failure::usage(text!(
            "`{flag}` is only for the MVN target",
            "`{flag}` só vale para o alvo MVN"
        )));
    }
    let mut workspace = Workspace::default();
    let (language, file) = only_source(recipe, &options.files, &mut workspace)?;
    let limit = options.machine.step_limit(DEFAULT_STEP_LIMIT);
    let program = recipe.compiler.translate(language, &file, &mut workspace.diagnostics);
    interpret(&workspace.conclude(program)?, limit, &workspace.sources)
}

fn interpret(program: &Program, limit: u64, sources: &Sources) -> Outcome {
    let mut output = BufWriter::new(io::stdout().lock());
    let ending = program.interpret(&mut io::stdin().lock(), &mut output, limit)?;
    output.flush()?;
    let (error, status) = match ending {
        Ending::Halted(_) => return Ok(()),
        Ending::Failed(error, span) => (error.diagnostic().at(span), Status::Fault),
        _ => (step_limit(limit), Status::StepLimit),
    };
    failure::show(&error.into(), sources);
    Err(status.into())
}

fn step_limit(limit: u64) -> Diagnostic {
    Diagnostic::error(text!(
        "the step limit of {limit} was reached",
        "o limite de {limit} passos foi atingido"
    ))
}
