//! Huge and malformed input gets a clear answer, within 512 MiB.

use crate::sandbox::{Ran, Sandbox};

fn capped(sandbox: &Sandbox, line: &str) -> Ran {
    if !cfg!(target_os = "linux") {
        return sandbox.run(line);
    }
    Ran::of(sandbox.program("sh").args(["-c", &format!("ulimit -v 524288; exec {line}")]), b"")
}

fn command_for(name: &str) -> String {
    let command = match name.rsplit('.').next() {
        Some("wirth") => "grammar",
        Some("toml") => "test",
        _ => "run",
    };
    format!("mvn {command} {name}")
}

#[test]
fn what_is_past_a_limit_is_refused_by_name() {
    let (open, birl) = ("(".repeat(100_000), |body: &str| format!("HORA DO SHOW\n{body}\nBIRL"));
    for (name, text, cause) in [
        ("a.birl", birl(&format!("MONSTRO x = {open}")), "256"),
        ("a.birl", birl(&"{".repeat(100_000)), "256"),
        ("a.birl", birl(&format!("MONSTRO x = {}1;", "- ".repeat(100_000))), "256"),
        ("a.birl", birl("MONSTRO v[30000][30000]; v[getchar()][1] = 1;"), "bytes"),
        ("a.pl0", format!("! {open}"), "256"),
        ("a.pl0", "BEGIN ".repeat(100_000), "256"),
        ("a.pl0", "PROCEDURE p; ".repeat(100_000), "256"),
        ("a.l0", open.clone(), "256"),
        ("a.k", "(a ".repeat(100_000), "256"),
        ("a.fs", "1 IF ".repeat(100_000), "256"),
        ("a.fs", ": spin BEGIN AGAIN ; : make spin CREATE ; make x".to_owned(), "20 million"),
        ("a.fs", "CREATE x 30000 ALLOT".to_owned(), "do not fit"),
        ("a.asm", "X $ =999999999999".to_owned(), "a.asm:1"),
        ("a.asm", format!("LV {open}"), "a.asm:1"),
        ("a.wirth", format!("s = {open}"), "256"),
        ("a.wirth", format!(r#"s = {{"a"|"b"}} "a" {}."#, r#"("a"|"b") "#.repeat(40)), "too large"),
        ("a.toml", "[[case]]\n".repeat(500_000), "1 MiB"),
        ("a.k", "(a>b)".repeat(100_000), "300000 operations"),
        ("a.toml", format!("sources = {}", "[".repeat(100_000)), "a.toml"),
    ] {
        let ran =
            capped(&Sandbox::with(&[(name, &text)]), &command_for(name)).exits(1).says(&[cause]);
        assert!(ran.stderr.len() < 100_000, "{name}");
    }
}

#[test]
fn long_flat_input_is_not_nesting() {
    let sum = format!("0{}", "+1".repeat(100_000));
    for (name, text) in [
        ("a.l0", sum.clone()),
        ("a.pl0", format!("! {sum}.")),
        ("a.birl", format!("HORA DO SHOW printf(\"%d\\n\", {sum}); BIRL")),
        ("a.fs", format!("0. {} D. CR", "1. D+ ".repeat(100))),
    ] {
        let expected = if name == "a.fs" { "100 \n" } else { "100000\n" };
        capped(&Sandbox::with(&[(name, &text)]), &format!("mvn run {name} --int-bits 32"))
            .exits(0)
            .prints(expected);
    }
}

#[test]
fn binary_files_and_endless_devices_are_refused() {
    for name in ["a.asm", "a.mvn", "a.birl", "a.pl0", "a.k", "a.fs", "a.l0", "a.wirth", "a.toml"] {
        let sandbox = Sandbox::new();
        sandbox.write(name, b"\x7fELF\x02\x01\x01\0\0\0\0\xff\x1b");
        sandbox.run(&command_for(name)).exits(1).says(&["not a text file"]);
    }
    if cfg!(unix) {
        capped(&Sandbox::new(), "mvn run /dev/zero").exits(1).says(&["16 MiB"]);
    }
}

#[test]
fn errors_are_capped_and_control_characters_stay_out() {
    for name in ["a.asm", "a.mvn", "a.birl", "a.pl0", "a.fs", "a.l0", "a.wirth"] {
        let text: String =
            (0..5000).map(|at| format!("q{at} \u{1b}[2J\u{9b} \u{202e}\u{7} `\n")).collect();
        let ran = Sandbox::with(&[(name, &text)]).run(&command_for(name)).exits(1);
        assert!(ran.stderr.matches("\nerror").count() <= 101, "{name}");
        assert!(!ran.stderr.contains(['\u{1b}', '\u{9b}', '\u{202e}', '\u{7}']), "{name}");
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_old_output_whole() {
    let sandbox = Sandbox::with(&[("a.asm", &"K =1\n".repeat(1000)), ("a.mvn", "old")]);
    // A limit on the size of files stands in for a full disk.
    let script = "trap '' XFSZ; ulimit -f 1; exec mvn-asm a.asm";
    Ran::of(sandbox.program("sh").args(["-c", script]), b"")
        .exits(1)
        .says(&["cannot write `a.mvn`"]);
    assert_eq!(sandbox.text("a.mvn"), "old");
}
