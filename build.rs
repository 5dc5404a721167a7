//! Asks the linker to keep one copy of functions whose machine code is the same, which generic
//! code makes many of. Not every linker can, so an empty program is linked with the flag first.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

const FOLD_FLAG: &str = "-Wl,--icf=all";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Folded functions would confuse a debugger.
    let released = env::var("PROFILE").is_ok_and(|profile| profile == "release");
    let is_linux = env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux");
    if released && is_linux && linker_folds() == Some(true) {
        println!("cargo::rustc-link-arg-bins={FOLD_FLAG}");
    }
}

fn linker_folds() -> Option<bool> {
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    fs::write(folder.join("empty.rs"), "fn main() {}").ok()?;

    let mut rustc = Command::new(env::var_os("RUSTC")?);
    rustc.current_dir(folder).arg("empty.rs");
    rustc.arg("--target").arg(env::var_os("TARGET")?);
    if let Ok(linker) = env::var("RUSTC_LINKER") {
        rustc.arg(format!("-Clinker={linker}"));
    }
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    rustc.args(flags.split_terminator('\u{1f}'));
    rustc.arg(format!("-Clink-arg={FOLD_FLAG}"));
    Some(rustc.output().ok()?.status.success())
}
