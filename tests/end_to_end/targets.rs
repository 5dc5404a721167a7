//! The recorded programs on every target, and what is particular to each target.

use std::path::PathBuf;

use crate::sandbox::{Ran, Sandbox, entries, has_tool};
use crate::support::hosts::Hosts;

/// Calls `check` with each recorded program's folder, name and input, and compares what it gives.
pub(crate) fn for_each_program(
    languages: &str,
    mut check: impl FnMut(&Sandbox, &str, &[u8]) -> Vec<Ran>,
) {
    for language in languages.split(' ') {
        let folder = format!("tests/cases/programs/{language}");
        let sandbox = Sandbox::copy_of(&folder);
        let is_source =
            |path: &PathBuf| path.extension().is_some_and(|it| it != "in" && it != "out");
        for source in entries(folder).into_iter().filter(is_source) {
            println!("{}", source.display());
            let [input, output] = ["in", "out"].map(|it| sandbox.bytes(source.with_extension(it)));
            for ran in check(&sandbox, source.file_name().unwrap().to_str().unwrap(), &input) {
                assert_eq!(ran.exits(0).bytes, output, "{}", source.display());
            }
        }
    }
}

pub(crate) const ALL: &str = "birl pl0 kipple forth l0";

#[test]
fn recorded_programs_run_on_the_mvn_and_the_interpreter() {
    for_each_program(ALL, |sandbox, name, input| {
        let flags =
            ["--random-memory 7", "-O0 --random-memory 8", "--target ir", "--target ir -O0"];
        flags
            .map(|flags| sandbox.feed(&format!("mvn run {name} -q {flags}"), input).says_nothing())
            .into()
    });
}

#[test]
fn recorded_programs_run_as_c_and_on_the_jvm() {
    let hosts = Hosts::find();
    for_each_program(ALL, |sandbox, name, input| {
        hosts.run(sandbox, name, input).into_iter().map(|(_, ran)| ran).collect()
    });
}

#[test]
fn emitted_assembly_is_the_same_program_and_draws_no_warning() {
    for_each_program(ALL, |sandbox, name, input| {
        sandbox.run(&format!("mvn build {name} --emit asm -o out.asm")).exits(0);
        sandbox.run("mvn-asm out.asm").exits(0).says_nothing();
        let runs = ["out.mvn", name]
            .map(|it| sandbox.feed(&format!("mvn run {it} --report {it}.json"), input));
        assert_eq!(sandbox.text("out.mvn.json"), sandbox.text(&format!("{name}.json")));
        runs.into()
    });
}

#[test]
fn the_text_of_the_ir_reads_back_as_the_same_program() {
    for_each_program(ALL, |sandbox, name, input| {
        let mut ran = sandbox.run(&format!("mvn build {name} --emit ir"));
        let program = mvn_ir::Program::parse(&ran.stdout).unwrap();
        program.check().unwrap();
        ran.bytes.clear();
        program.interpret(&mut &*input, &mut ran.bytes, u64::MAX).unwrap();
        vec![ran]
    });
}

#[test]
fn forth_runs_on_the_ewvm_or_names_the_word_that_cannot() {
    let mut refused = Vec::new();
    for_each_program("forth", |sandbox, name, input| {
        let ran = sandbox.feed(&format!("mvn run {name} --target ewvm"), input);
        if !ran.stderr.contains("not supported on the EWVM: `") {
            return vec![ran];
        }
        refused.push(name.to_owned());
        Vec::new()
    });
    assert_eq!(refused, ["mixed_precision.fs", "number_output.fs"]);
}

#[test]
fn l0_has_its_own_c_and_v0() {
    for_each_program("l0", |sandbox, name, _| {
        vec![sandbox.run(&format!("mvn run {name} --target v0"))]
    });
    let sandbox = Sandbox::with(&[("a.l0", "((1 + 2)) * (3 * 4) + (5)"), ("a.k", "")]);
    sandbox.run("mvn build a.l0 --target c -o -").shows(&["   int val = (1 + 2) * 3 * 4 + 5;\n"]);
    sandbox
        .run("mvn build a.l0 --target v0 -o -")
        .shows(&["push 1 ;\npush 2 ;\nadd;\n", "print;\nhalt;\n"]);
    sandbox.run("mvn run a.k --target v0").exits(2).says(&["only for the language `l0`"]);
}

#[test]
fn a_kipple_class_reads_its_arguments_if_it_has_any() {
    let sandbox = Sandbox::with(&[("cat.k", "(i>o)")]);
    sandbox.run("mvn build cat.k --target jvm -o Cat.class").exits(0);
    sandbox
        .run("mvn build cat.k --target jvm --emit asm")
        .shows(&[".class public Main", ".method"]);
    if has_tool("java") {
        sandbox.feed("java -cp . Cat ab cd", "input").prints("abcd");
        sandbox.feed("java -cp . Cat", "input").prints("input");
    }
}

#[test]
fn a_routine_too_large_for_the_jvm_is_refused_by_name() {
    let source = format!(
        "VAR x; PROCEDURE huge; BEGIN {} END; CALL huge.",
        "x := x * x + 1000; ! x;".repeat(4000)
    );
    Sandbox::with(&[("a.pl0", &source)])
        .run("mvn build a.pl0 --target jvm -O0")
        .exits(1)
        .says(&["`huge` is too large for the JVM"]);
}

#[test]
fn a_missing_tool_is_named() {
    let sandbox = Sandbox::with(&[("a.l0", "1")]);
    for (target, tool) in [("c", "`cc`"), ("jvm", "`java`")] {
        let mut command = sandbox.command(&format!("mvn run a.l0 --target {target}"));
        Ran::of(command.env("PATH", ""), b"").exits(1).says(&[tool, "PATH"]);
    }
}

#[test]
fn run_time_errors_are_the_same_everywhere() {
    let hosts = Hosts::find();
    for (name, source, input, cause) in [
        ("a.pl0", "VAR x; BEGIN ? x; ! 1 / x END.", "0\n", "division by zero"),
        ("a.pl0", "VAR x; ? x.", "abc\n", "not a number"),
        ("a.pl0", "VAR x; ? x.", "99999999999\n", "too large"),
        (
            "a.pl0",
            "VAR x; PROCEDURE p; VAR y; BEGIN y := x; IF x = 0 THEN CALL p; ! y END; CALL p.",
            "",
            "stack overflow",
        ),
        ("a.k", "1>a (a 1>b)", "", "out of memory"),
        ("a.fs", ": eat 0 DO DROP LOOP ; 1 2 KEY eat", "a", "stack underflow"),
        ("a.fs", ": flood BEGIN 1 AGAIN ; flood", "", "stack overflow"),
    ] {
        let sandbox = Sandbox::with(&[(name, source)]);
        let mut runs = hosts.run(&sandbox, name, input.as_bytes());
        runs.extend(
            ["mvn", "ir"]
                .map(|it| (it, sandbox.feed(&format!("mvn run {name} --target {it}"), input))),
        );
        for (target, ran) in runs {
            println!("{source} on {target}");
            ran.exits(3).says(&[cause]);
        }
    }
}
