//! Each program of tests/cases/programs, in each way of running it.
//!
//! Beside the source, NAME.out is what it prints and NAME.in, if it reads anything, is its input.

use std::path::{Path, PathBuf};

use crate::Suite;
use crate::support::hosts::HOSTS;
use crate::support::sandbox::{Ran, Sandbox, entries, file_name};

/// The ways that need only `mvn run`. Noise in memory shows up a program that relies on zeros.
const FLAGS: [(&str, &str); 4] = [
    ("mvn", "--random-memory 7"),
    ("mvn-O0", "-O0 --random-memory 8"),
    ("ir", "--target ir"),
    ("ir-O0", "--target ir -O0"),
];

const REFUSED_BY_THE_EWVM: [&str; 2] = ["mixed_precision.fs", "number_output.fs"];

pub(crate) fn add_tests(suite: &mut Suite) {
    for folder in entries("tests/cases/programs") {
        for source in sources_in(&folder) {
            add_ways(suite, file_name(&folder), &source);
        }
    }
}

fn sources_in(folder: &Path) -> Vec<PathBuf> {
    let is_recording =
        |path: &PathBuf| path.extension().is_some_and(|it| it == "in" || it == "out");
    let (recordings, sources): (Vec<_>, Vec<_>) =
        entries(folder).into_iter().partition(is_recording);
    for recording in recordings {
        let has_source = sources.iter().any(|source| source.file_stem() == recording.file_stem());
        assert!(has_source, "{} belongs to no program", recording.display());
    }
    sources
}

fn add_ways(suite: &mut Suite, language: &str, source: &Path) {
    let stem = source.file_stem().unwrap().display();
    let name = |way: &str| format!("programs::{language}::{stem}::{way}");
    for (way, flags) in FLAGS {
        suite.add(name(way), on(source, move |program| runs_with(program, flags)));
    }
    suite.add(name("emitted-asm"), on(source, emitted_assembly_is_the_same_program));
    suite.add(name("emitted-ir"), on(source, emitted_ir_is_the_same_program));
    for host in HOSTS {
        let check = move |program: &Program| {
            program.expect((host.run)(&program.sandbox, &program.name, &program.input));
        };
        suite.add_needing(host.tool, name(host.target), on(source, check));
    }
    match language {
        "forth" => suite.add(name("ewvm"), on(source, runs_on_the_ewvm_or_names_the_word)),
        "l0" => suite.add(name("v0"), on(source, |program| runs_with(program, "--target v0"))),
        _ => {}
    }
}

/// A test that gives `check` its own copy of the program.
fn on<Check: FnOnce(&Program)>(source: &Path, check: Check) -> impl FnOnce() + use<Check> {
    let source = source.to_owned();
    move || check(&Program::copy_of(&source))
}

struct Program {
    sandbox: Sandbox,
    name: String,
    input: Vec<u8>,
    output: Vec<u8>,
}

impl Program {
    fn copy_of(source: &Path) -> Self {
        let sandbox = Sandbox::new();
        let name = file_name(source).to_owned();
        sandbox.write(&name, sandbox.bytes(source));
        let input = sandbox.optional_bytes(source.with_extension("in")).unwrap_or_default();
        let output = sandbox.bytes(source.with_extension("out"));
        Self { sandbox, name, input, output }
    }

    fn feed(&self, command: &str) -> Ran {
        self.sandbox.feed(command, &self.input)
    }

    #[track_caller]
    fn expect(&self, ran: Ran) {
        let ran = ran.exits(0).prints(&String::from_utf8_lossy(&self.output));
        assert_eq!(ran.bytes, self.output);
    }
}

fn runs_with(program: &Program, flags: &str) {
    program.expect(program.feed(&format!("mvn run {} -q {flags}", program.name)).says_nothing());
}

/// It also draws no warning, and ends in the same state.
fn emitted_assembly_is_the_same_program(program: &Program) {
    let Program { sandbox, name, .. } = program;
    sandbox.run(&format!("mvn build {name} --emit asm -o out.asm")).exits(0);
    sandbox.run("mvn-asm out.asm").exits(0).says_nothing();
    program.expect(program.feed("mvn run out.mvn --report assembled.json"));
    program.expect(program.feed(&format!("mvn run {name} --report compiled.json")));
    assert_eq!(sandbox.text("assembled.json"), sandbox.text("compiled.json"));
}

fn emitted_ir_is_the_same_program(program: &Program) {
    let emitted = program.sandbox.run(&format!("mvn build {} --emit ir", program.name)).exits(0);
    let ir = mvn_ir::Program::parse(&emitted.stdout).unwrap();
    ir.check().unwrap();
    let mut output = Vec::new();
    let ending = ir.interpret(&mut &program.input[..], &mut output, u64::MAX).unwrap();
    assert!(matches!(ending, mvn_ir::Ending::Halted(_)), "{ending:?}");
    assert_eq!(output, program.output);
}

fn runs_on_the_ewvm_or_names_the_word(program: &Program) {
    let ran = program.feed(&format!("mvn run {} --target ewvm", program.name));
    if REFUSED_BY_THE_EWVM.contains(&program.name.as_str()) {
        ran.exits(1).says(&["not supported on the EWVM: `"]);
    } else {
        program.expect(ran);
    }
}
