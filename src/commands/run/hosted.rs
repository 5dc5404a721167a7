//! Running a program as C or on the JVM, with the tools that the user has.

use std::env;
use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::Command;

use mvn_driver::Target;
use mvn_source::{Text, text};

use crate::failure::{self, Failure, Outcome, Status};
use crate::host::children::Supervisor;
use crate::host::{interrupt, output};

const C_COMPILERS: [&str; 3] = ["cc", "gcc", "clang"];

pub(super) fn run(target: Target, name: &Path, code: &[u8]) -> Outcome {
    // It is made first so that it is dropped last, when the folder is gone.
    let supervisor = Supervisor::new();
    let folder = tempfile::tempdir().map_err(output::failure_of(&env::temp_dir()))?;
    let path = folder.path().join(name);
    std::fs::write(&path, code).map_err(output::failure_of(&path))?;
    let ended = if target == Target::Jvm {
        let java = java();
        let ended = supervisor.run_program(Command::new(&java).arg("-jar").arg(&path));
        ended.map_err(|error| cannot_start(&java, &error, "JAVA_HOME"))?
    } else {
        let executable = compile(&path, &supervisor)?;
        let ended = supervisor.run_program(&mut Command::new(&executable));
        ended.map_err(|error| Failure::input(cannot_start_cause(&executable, &error)))?
    };
    match ended.code() {
        _ if interrupt::is_pending() || supervisor.is_terminated() => {
            Err(Status::Interrupted.into())
        }
        Some(0) => Ok(()),
        // The program has said why: its output was lost, or it had a run-time error.
        Some(1) => Err(Status::BadInput.into()),
        Some(3) => Err(Status::Fault.into()),
        _ => {
            let cause = text!(
                "the program was killed ({ended})",
                "o programa foi encerrado à força ({ended})"
            );
            Err(Failure::input(cause).with_status(Status::Fault))
        }
    }
}

/// The `java` of `JAVA_HOME`, or else the one on `PATH`.
fn java() -> PathBuf {
    let home = env::var_os("JAVA_HOME").filter(|home| !home.is_empty());
    let own = home
        .map(|home| Path::new(&home).join("bin/java").with_extension(env::consts::EXE_EXTENSION));
    own.filter(|java| java.is_file()).unwrap_or_else(|| "java".into())
}

/// Each compiler to try, with its first arguments: `CC` may be `ccache gcc` or `gcc -m32`.
fn compilers() -> Vec<(PathBuf, Vec<OsString>)> {
    let chosen = env::var_os("CC").unwrap_or_default();
    if Path::new(&chosen).is_file() {
        return vec![(chosen.into(), Vec::new())];
    }
    let chosen = chosen.to_string_lossy();
    let mut words = chosen.split_whitespace();
    match words.next() {
        Some(program) => vec![(program.into(), words.map(OsString::from).collect())],
        None => C_COMPILERS.map(|program| (program.into(), Vec::new())).into(),
    }
}

fn compile(source: &Path, supervisor: &Supervisor) -> Outcome<PathBuf> {
    let executable = source.with_extension(env::consts::EXE_EXTENSION);
    let compilers = compilers();
    for (program, arguments) in &compilers {
        let mut command = Command::new(program);
        command.args(arguments).args(["-std=c99", "-O1", "-o"]).args([&executable, source]);
        return match supervisor.run_tool(&mut command) {
            Err(error) if error.kind() == ErrorKind::NotFound => continue,
            Err(error) => Err(cannot_start(program, &error, "CC")),
            Ok(_) if interrupt::is_pending() || supervisor.is_terminated() => {
                Err(Status::Interrupted.into())
            }
            Ok(ended) if ended.success() => Ok(executable),
            Ok(_) => {
                let name = program.display();
                Err(Failure::input(text!(
                    "`{name}` could not compile the program",
                    "`{name}` não conseguiu compilar o programa"
                )))
            }
        };
    }
    let others =
        text!("`gcc` and `clang` were tried too", "`gcc` e `clang` também não foram encontrados");
    let missing = cannot_start(&compilers[0].0, &ErrorKind::NotFound.into(), "CC");
    Err(missing.help((compilers.len() > 1).then_some(others)))
}

fn cannot_start(tool: &Path, error: &io::Error, variable: &str) -> Failure {
    Failure::input(cannot_start_cause(tool, error)).help(text!(
        "install it and put it on PATH, or set {variable}; `mvn build` works without it",
        "instale esse programa em uma pasta do PATH, ou defina {variable}; `mvn build` funciona sem ele"
    ))
}

fn cannot_start_cause(tool: &Path, error: &io::Error) -> Text {
    let tool = tool.display();
    let cause = failure::explain(error);
    text!(
        "this target needs `{tool}`, which cannot be started: {cause}",
        "este alvo precisa de `{tool}`, que não pôde ser iniciado: {cause}",
        cause
    )
}
