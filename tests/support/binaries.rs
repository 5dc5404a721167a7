//! Where the commands under test are, and how one is started. No other file knows.
//!
//! They are the ones that Cargo has just built, unless `MVN_TEST_BINARIES` names another folder.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

const NAMES: [&str; 5] = ["mvn", "mvn-cli", "mvn-asm", "mvn-link", "birlc"];

/// Any program. Ours come first on its PATH, so that a shell or Python finds them too.
pub(crate) fn command(name: &str) -> Command {
    // One of ours is never looked for on PATH: an installed copy must not stand in for it.
    let mut command = if NAMES.contains(&name) {
        Command::new(folder().join(name).with_extension(env::consts::EXE_EXTENSION))
    } else {
        Command::new(name)
    };
    let mut folders = vec![folder()];
    folders.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    command.env("PATH", env::join_paths(folders).unwrap());
    command
}

fn folder() -> PathBuf {
    match env::var_os("MVN_TEST_BINARIES") {
        Some(folder) => std::path::absolute(folder).unwrap(),
        None => Path::new(env!("CARGO_BIN_EXE_mvn")).parent().unwrap().to_owned(),
    }
}
