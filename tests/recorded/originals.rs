//! The cases of tests/cases/classic and tests/cases/modern, recorded from the original tools.
//!
//! A case is a folder, and its parent's name says what is done with it. Only `stdin`, `flags` and
//! `fault` may be absent; a result that is empty is an empty file. In a case of any kind, `X.after`
//! is what the file X must hold at the end.

use std::path::Path;

use crate::Suite;
use crate::support::sandbox::{Sandbox, entries, file_name};

/// Takes the family's name, which is also that of its format and machine, and a copy of the case.
type Check = fn(&str, &Sandbox);

pub(crate) fn add_tests(suite: &mut Suite) {
    for family in ["classic", "modern"] {
        for kind in entries(format!("tests/cases/{family}")) {
            let checks: &[(&str, Check)] = match file_name(&kind) {
                "asm" => &[("", assembles)],
                "link" => &[("", links)],
                "run" => &[("::fast", runs_fast), ("::ticking", runs_ticking)],
                "monitor" => &[("", answers_in_the_monitor)],
                "steps.tsv" => continue,
                other => panic!("no test reads tests/cases/{family}/{other}"),
            };
            for case in entries(&kind) {
                for &(way, check) in checks {
                    let name = format!("{family}::{}::{}{way}", file_name(&kind), file_name(&case));
                    let case = case.clone();
                    suite.add(name, move || try_case(family, &case, check));
                }
            }
        }
    }
}

fn try_case(family: &str, case: &Path, check: Check) {
    let sandbox = Sandbox::copy_of(case);
    check(family, &sandbox);
    for recorded in entries(case) {
        if let Some(name) = file_name(&recorded).strip_suffix(".after") {
            assert_eq!(sandbox.bytes(name), sandbox.bytes(&recorded), "the file {name}");
        }
    }
}

fn assembles(family: &str, case: &Sandbox) {
    case.run(&format!("mvn-asm in.asm --format {family} -o -"))
        .exits(0)
        .prints(&case.text("expected.mvn"));
}

/// The modules are 1.asm, 2.asm and so on.
fn links(family: &str, case: &Sandbox) {
    let mut link = format!("mvn-link --format {family} -o -");
    for number in (1..).take_while(|number| case.path(format!("{number}.asm")).exists()) {
        case.run(&format!("mvn-asm {number}.asm --format {family}")).exits(0);
        link += &format!(" {number}.mvn");
    }
    case.run(&format!("{link} --relocatable")).exits(0).prints(&case.text("linked.mvn"));
    case.run(&format!("{link} --base {}", case.text("base")))
        .exits(0)
        .prints(&case.text("expected.mvn"));
}

fn runs_fast(family: &str, case: &Sandbox) {
    run(case, &format!("mvn run in.mvn --machine {family}"));
}

/// Asking for a trace takes the machine off its fast loop.
fn runs_ticking(family: &str, case: &Sandbox) {
    run(case, &format!("mvn run in.mvn --machine {family} --trace got"));
    assert_eq!(case.text("got"), case.text("trace"));
}

fn run(case: &Sandbox, command: &str) {
    let flags = case.optional_text("flags").unwrap_or_default();
    let input = case.optional_bytes("stdin").unwrap_or_default();
    let ran = case.feed(&format!("{command} {flags}"), input);
    let ran = match case.optional_text("fault") {
        Some(cause) => ran.exits(3).says(&[our_words_for(cause.trim())]),
        None => ran.exits(0),
    };
    assert_eq!(ran.bytes, case.bytes("stdout"));
}

fn our_words_for(recorded_cause: &str) -> &'static str {
    match recorded_cause {
        "address" => "outside memory",
        "device-direction" => "cannot be read",
        "divide-by-zero" => "division by zero",
        "no-device" => "no device",
        other => panic!("`{other}` is not a known cause of a fault"),
    }
}

/// Prompts and messages are our own. What scripts read, the rows of registers and of dumps, is not.
fn answers_in_the_monitor(family: &str, case: &Sandbox) {
    let registers = r"(?:[0-9a-fA-F]{4} ){6}[0-9a-fA-F]{4} ?";
    let classic_dump = r"\[ *[0-9a-f]+\]:(?: +[0-9A-F]{2}\b)+";
    let modern_dump = r"\b[0-9a-f]{3}0:  [ 0-9a-f]*";
    let row = format!(r"{registers}|{classic_dump}|{modern_dump}|Final do dump\.");
    let row = regex::Regex::new(&row).unwrap();

    let ran = case.feed(&format!("mvn monitor --machine {family}"), case.bytes("stdin")).exits(0);
    let rows: Vec<_> = row.find_iter(&ran.stdout).map(|found| found.as_str()).collect();
    assert_eq!(rows, case.text("rows").lines().collect::<Vec<_>>());
}
