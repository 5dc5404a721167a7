//! What is particular to each target.

use crate::sandbox::{Ran, Sandbox, has_tool};
use crate::support::hosts::Hosts;

#[test]
fn l0_has_its_own_c_and_v0() {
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
