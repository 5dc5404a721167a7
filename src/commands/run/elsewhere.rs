//! `mvn run` for the targets that are not the MVN.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use mvn_debug::Ending;
use mvn_driver::{Recipe, Simulated, Workspace};
use mvn_source::text;

use super::hosted;
use crate::cli::Run;
use crate::commands::build::{only_source, product};
use crate::failure::{self, Failure, Outcome, Status};
use crate::host::guard::Guard;
use crate::host::stdout::StandardOutput;
use crate::setup::DEFAULT_STEP_LIMIT;

pub(super) fn run(options: &Run, recipe: &Recipe) -> Outcome {
    if let Some(flag) = options.machine_flag() {
        return Err(Failure::usage(text!(
            "`{flag}` is only for the MVN target",
            "`{flag}` só vale para o alvo MVN"
        )));
    }
    let mut workspace = options.program.workspace();
    let (front_end, file) = only_source(recipe, &options.files, &Guard::new(), &mut workspace)?;
    if recipe.target.is_simulated() {
        let program = Simulated::compile(recipe, front_end, &file, &mut workspace);
        let program = failure::conclude(&mut workspace, program)?;
        return simulate(&program, options.machine.step_limit(DEFAULT_STEP_LIMIT), &mut workspace);
    }
    let name = Path::new("program").with_extension(recipe.target.extension());
    let code = recipe.translate(front_end, &file, &product(None, &name), &mut workspace);
    hosted::run(recipe.target, &name, &failure::conclude(&mut workspace, code)?)
}

fn simulate(program: &Simulated, limit: u64, workspace: &mut Workspace) -> Outcome {
    let mut output = BufWriter::new(StandardOutput::new());
    let ending = program.run(&mut io::stdin().lock(), &mut output, limit, workspace)?;
    output.flush()?;
    match ending {
        Ending::Halted => failure::conclude(workspace, Some(())),
        Ending::Failed(error) => {
            failure::show(&error.into(), &workspace.sources);
            Err(Status::Fault.into())
        }
        _ => Err(step_limit(limit)),
    }
}

fn step_limit(limit: u64) -> Failure {
    let passos = if limit == 1 { "passo" } else { "passos" };
    Failure::input(text!(
        "the step limit of {limit} was reached",
        "o limite de {limit} {passos} foi atingido"
    ))
    .with_status(Status::StepLimit)
}
