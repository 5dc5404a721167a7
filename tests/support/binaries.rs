//! Where the commands under test are, and how one is started. No other file knows.
//!
//! They are the ones that Cargo has just built, unless `MVN_TEST_BINARIES` names another folder.
//! If `MVN_TEST_WINE` names a command such as scripts/wine, they are for Windows, and it runs them.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

const NAMES: [&str; 5] = ["mvn", "mvn-cli", "mvn-asm", "mvn-link", "birlc"];

/// Any program. Ours come first on its PATH, so that a shell or Python finds them too.
pub(crate) fn command(name: &str) -> Command {
    // One of ours is never looked for on PATH: an installed copy must not stand in for it.
    let mut command = match wine() {
        _ if !NAMES.contains(&name) => Command::new(name),
        None => Command::new(folder().join(name).with_extension(env::consts::EXE_EXTENSION)),
        Some(wine) => {
            let mut command = Command::new(wine);
            command.arg(folder().join(name).with_extension("exe"));
            command
        }
    };
    let mut folders = vec![folder()];
    folders.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    command.env("PATH", env::join_paths(folders).unwrap());
    command
}

/// Whether the commands are those for Windows, wherever the tests themselves run.
pub(crate) fn are_for_windows() -> bool {
    cfg!(windows) || wine().is_some()
}

pub(crate) fn wine() -> Option<PathBuf> {
    env::var_os("MVN_TEST_WINE").map(|wine| std::path::absolute(wine).unwrap())
}

/// Now and then, as a program ends, Wine itself writes a line on its standard error.
pub(crate) fn without_wine_noise(stderr: &str) -> String {
    stderr.split_inclusive('\n').filter(|line| !line.starts_with("wine client error:")).collect()
}

fn folder() -> PathBuf {
    match env::var_os("MVN_TEST_BINARIES") {
        Some(folder) => std::path::absolute(folder).unwrap(),
        None => Path::new(env!("CARGO_BIN_EXE_mvn")).parent().unwrap().to_owned(),
    }
}
