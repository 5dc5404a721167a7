//! Asks the linker for a smaller executable. Not every system can do as asked, so an empty program
//! is tried with each flag first.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Keeps one copy of functions whose machine code is the same, which generic code makes many of.
const FOLD: &str = "-Wl,--icf=all";
/// Lists the addresses to relocate as a bitmap, which the C library must be new enough to read.
const PACK: &str = "-Wl,-z,pack-relative-relocs";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Folded functions would confuse a debugger.
    let released = env::var("PROFILE").is_ok_and(|profile| profile == "release");
    let is_linux = env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux");
    if !(released && is_linux) {
        return;
    }
    if link_with(FOLD).is_some() {
        println!("cargo::rustc-link-arg-bins={FOLD}");
    }
    let is_for_this_system = env::var_os("HOST") == env::var_os("TARGET");
    if is_for_this_system && link_with(PACK).is_some_and(|program| runs(&program)) {
        println!("cargo::rustc-link-arg-bins={PACK}");
    }
}

/// An empty program that was linked with a flag; `None` if the linker refuses it.
fn link_with(flag: &str) -> Option<PathBuf> {
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    fs::write(folder.join("empty.rs"), "fn main() {}").ok()?;

    let mut rustc = Command::new(env::var_os("RUSTC")?);
    rustc.current_dir(&folder).arg("empty.rs");
    rustc.arg("--target").arg(env::var_os("TARGET")?);
    if let Ok(linker) = env::var("RUSTC_LINKER") {
        rustc.arg(format!("-Clinker={linker}"));
    }
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    rustc.args(flags.split_terminator('\u{1f}'));
    rustc.arg(format!("-Clink-arg={flag}"));
    rustc.output().ok()?.status.success().then(|| folder.join("empty"))
}

fn runs(program: &Path) -> bool {
    Command::new(program).output().is_ok_and(|ran| ran.status.success())
}
