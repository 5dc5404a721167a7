//! `mvn run` for the targets that are not the MVN.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;

use forthc::{EWVM_STEP_LIMIT, EwvmEnding};
use mvn_ir::{Ending, Program};
use mvn_source::{Diagnostic, Sources, text};

use crate::builder::Recipe;
use crate::cli::Run;
use crate::commands::build::{only_source, translate};
use crate::commands::setup::DEFAULT_STEP_LIMIT;
use crate::compiler::Target;
use crate::failure::{self, Failure, Outcome, Status};
use crate::host::{files, interrupt};
use crate::workspace::Workspace;

pub(super) fn run(options: &Run, recipe: &Recipe) -> Outcome {
    if let Some(flag) = options.machine_flag() {
        return Err(Failure::usage(text!(
            "`{flag}` is only for the MVN target",
            "`{flag}` só vale para o alvo MVN"
        )));
    }
    let mut workspace = Workspace::of(recipe);
    let (language, file) = only_source(recipe, &options.files, &mut workspace)?;
    let (target, limit) = (recipe.compiler.target, options.machine.step_limit(DEFAULT_STEP_LIMIT));
    if target == Target::Ir {
        let program = recipe.compiler.translate(language, &file, &mut workspace.diagnostics);
        return interpret(&workspace.conclude(program)?, limit, &workspace.sources);
    }
    let name = Path::new("program").with_extension(target.extension());
    let code = translate(recipe, language, &file, None, &name, &mut workspace);
    let code = workspace.conclude(code)?;
    match target {
        Target::Ewvm => run_ewvm(&String::from_utf8_lossy(&code), limit),
        Target::V0 => {
            let output = l0c::run_v0(&String::from_utf8_lossy(&code)).ok_or(Status::Fault)?;
            Ok(io::stdout().write_all(output.as_bytes())?)
        }
        _ => run_on_host(target, &name, &code),
    }
}

fn interpret(program: &Program, limit: u64, sources: &Sources) -> Outcome {
    let mut output = BufWriter::new(io::stdout().lock());
    let ending = program.interpret(&mut io::stdin().lock(), &mut output, limit)?;
    output.flush()?;
    match ending {
        Ending::Halted(_) => Ok(()),
        Ending::Failed(error, span) => {
            failure::show(&error.diagnostic().at(span).into(), sources);
            Err(Status::Fault.into())
        }
        _ => Err(step_limit(limit)),
    }
}

fn run_ewvm(code: &str, limit: u64) -> Outcome {
    let mut output = BufWriter::new(io::stdout().lock());
    let ending = forthc::run_ewvm(code, &mut io::stdin().lock(), &mut output, limit)?;
    output.flush()?;
    match ending {
        EwvmEnding::Stopped(longest) if longest >= EWVM_STEP_LIMIT => {
            let cause = text!(
                "this run takes {longest} instructions, and the real EWVM gives up after {EWVM_STEP_LIMIT}",
                "esta execução leva {longest} instruções, e a EWVM real desiste após {EWVM_STEP_LIMIT}"
            );
            failure::show(&Diagnostic::warning("ewvm-steps", cause).into(), &Sources::new());
            Ok(())
        }
        EwvmEnding::Stopped(_) => Ok(()),
        EwvmEnding::Failed(instruction) => {
            let instruction = mvn_source::printable(&instruction);
            let cause = text!(
                "run-time error: the EWVM failed at `{instruction}`",
                "erro de execução: a EWVM falhou em `{instruction}`"
            );
            Err(Failure::input(cause).with_status(Status::Fault))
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
    files::write_in_place(&path, code)?;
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
