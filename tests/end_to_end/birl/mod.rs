//! BIRL++ is C under its phrases, so most programs here are plain C. Where there is a C compiler,
//! it must print the same for them.

mod checks;
mod declarations;
mod library;
mod numbers;
mod preprocessor;
mod statements;

use crate::sandbox::{Sandbox, has_tool};
use crate::support::hosts::Hosts;

const HEADERS: &str = "assert ctype inttypes limits locale math stdint stdio stdlib string";

/// Holds the MVN, and the literal translation with either width of `int`, to `expected`. The
/// checks must find nothing.
#[track_caller]
fn prints(source: &str, expected: &str) {
    reads_and_prints(source, "", expected);
}

#[track_caller]
fn reads_and_prints(source: &str, input: &str, expected: &str) {
    let sandbox = run_in_the_interpreter(source, input, expected);
    sandbox.feed("mvn run a.birl -q --check", input).says_nothing().exits(0).prints(expected);
}

/// For a program that is too large for the MVN.
#[track_caller]
fn prints_on_the_hosts(source: &str, input: &str, expected: &str) {
    let sandbox = run_in_the_interpreter(source, input, expected);
    for (_, ran) in Hosts::find().run(&sandbox, "a.birl", input.as_bytes()) {
        ran.exits(0).prints(expected);
    }
}

#[track_caller]
fn run_in_the_interpreter(source: &str, input: &str, expected: &str) -> Sandbox {
    let sandbox = Sandbox::with(&[("a.birl", source)]);
    if cfg!(target_os = "linux") && has_tool("cc") {
        let includes: Vec<_> =
            HEADERS.split(' ').map(|it| format!("#include <{it}.h>\n")).collect();
        sandbox.write("a.c", includes.concat() + source);
        sandbox.run("cc -w -std=gnu99 -fsigned-char a.c -o a.exe -lm").exits(0);
        let mut program = sandbox.program(sandbox.path("a.exe").to_str().unwrap());
        crate::sandbox::Ran::of(&mut program, input.as_bytes()).prints(expected);
    }
    for flags in ["-O0", "--int-bits 32"] {
        let line = format!("mvn run a.birl --target ir {flags}");
        sandbox.feed(&line, input).says_nothing().exits(0).prints(expected);
    }
    sandbox
}

/// Each source has one error, whose message has these words.
#[track_caller]
fn refuses(cases: &[(&str, &str)]) {
    for (source, words) in cases {
        let sandbox = Sandbox::with(&[("a.birl", source)]);
        let ran = sandbox.run("mvn build a.birl").exits(1).says(&[words]).says(&["--> a.birl:"]);
        let errors = ran.stderr.lines().filter(|line| line.starts_with("error"));
        assert_eq!(errors.count(), 1, "{source}\n{}", ran.stderr);
    }
}
