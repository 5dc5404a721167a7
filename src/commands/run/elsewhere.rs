//! `mvn run` for the targets that are not the MVN.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;

use mvn_debug::Ending;
use mvn_driver::{Recipe, Simulated, Target, Workspace};
use mvn_source::text;

use crate::cli::Run;
use crate::commands::build::{only_source, product};
use crate::commands::setup::DEFAULT_STEP_LIMIT;
use crate::failure::{self, Failure, Outcome, Status};
use crate::host::guard::Guard;
use crate::host::{files, interrupt, output};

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
    run_on_host(recipe.target, &name, &failure::conclude(&mut workspace, code)?)
}

fn simulate(program: &Simulated, limit: u64, workspace: &mut Workspace) -> Outcome {
    let mut output = BufWriter::new(io::stdout().lock());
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
    Failure::input(text!(
        "the step limit of {limit} was reached",
        "o limite de {limit} passos foi atingido"
    ))
    .with_status(Status::StepLimit)
}

fn run_on_host(target: Target, name: &Path, code: &[u8]) -> Outcome {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join(name);
    std::fs::write(&path, code).map_err(output::failure_of(&path))?;
    // Ctrl-C ends the child; we stay, to remove the folder.
    interrupt::catch();
    let status = if target == Target::Jvm {
        spawn(Command::new("java").arg("-jar").arg(&path))?
    } else {
        let executable = path.with_extension(std::env::consts::EXE_EXTENSION);
        if spawn(Command::new("cc").args(["-std=c99", "-O1", "-o"]).args([&executable, &path]))?
            != Some(0)
        {
            return Err(Failure::input(text!(
                "`cc` could not compile the program",
                "`cc` não conseguiu compilar o programa"
            )));
        }
        spawn(&mut Command::new(executable))?
    };
    match status {
        Some(0) => Ok(()),
        _ if interrupt::is_pending() => Err(Status::Interrupted.into()),
        Some(_) => Err(Status::Fault.into()),
        None => Err(Failure::input(text!(
            "the program was killed by a signal",
            "o programa foi morto por um sinal"
        ))
        .with_status(Status::Fault)),
    }
}

fn spawn(command: &mut Command) -> Outcome<Option<i32>> {
    let tool = command.get_program().to_string_lossy().into_owned();
    let status = command.status().map_err(|error| {
        let cause = files::explain(&error);
        Failure::input(text!(
            "this target needs `{tool}`, which cannot be started: {cause}",
            "este alvo precisa de `{tool}`, que não pôde ser iniciado: {cause}",
            cause
        ))
        .help(text!(
            "install it and put it on PATH; `mvn build` works without it",
            "instale-o e ponha-o no PATH; `mvn build` funciona sem ele"
        ))
    })?;
    Ok(status.code())
}
