//! The cases in tests/cases, whose expected results were recorded from the original tools.

use std::path::Path;

use mvn_core::{Devices, Machine, Model, Register, ScriptedConsole, Stop};

use crate::sandbox::{Sandbox, entries, repository};

const FAMILIES: [&str; 2] = ["classic", "modern"];

/// Runs `check` on a copy of each case of a kind, then compares the files that `X.after` record.
fn for_each_case(kind: &str, check: impl Fn(&str, &Sandbox)) {
    for family in FAMILIES {
        for case in entries(format!("tests/cases/{family}/{kind}")) {
            println!("{}", case.display());
            let sandbox = Sandbox::copy_of(&case);
            check(family, &sandbox);
            for recorded in
                entries(&case).iter().filter(|it| it.extension().is_some_and(|it| it == "after"))
            {
                assert_eq!(sandbox.bytes(recorded.file_stem().unwrap()), sandbox.bytes(recorded));
            }
        }
    }
}

#[test]
fn assembler() {
    for_each_case("asm", |family, case| {
        case.run(&format!("mvn-asm in.asm --format {family} -o -"))
            .exits(0)
            .prints(&case.text("expected.mvn"));
    });
}

#[test]
fn linker() {
    for_each_case("link", |family, case| {
        let numbers = (1..).take_while(|number| case.path(format!("{number}.asm")).exists());
        let assemble = |number| {
            case.run(&format!("mvn-asm {number}.asm --format {family}")).exits(0);
            format!("{number}.mvn ")
        };
        let link = format!(
            "mvn-link {} --format {family} -o -",
            numbers.map(assemble).collect::<String>()
        );
        case.run(&format!("{link} --relocatable")).exits(0).prints(&case.text("linked.mvn"));
        case.run(&format!("{link} --base {}", case.text("base")))
            .exits(0)
            .prints(&case.text("expected.mvn"));
    });
}

#[test]
fn runs_both_ticking_and_fast() {
    for traced in ["--trace got", ""] {
        for_each_case("run", |family, case| {
            let line = format!("mvn run in.mvn --machine {family} {traced} {}", case.text("flags"));
            let ran = case.feed(&line, case.bytes("stdin")).exits(if case.path("fault").exists() {
                3
            } else {
                0
            });
            assert_eq!(ran.bytes, case.bytes("stdout"));
            assert_eq!(
                case.text("got"),
                if traced.is_empty() { String::new() } else { case.text("trace") }
            );
        });
    }
}

#[test]
fn monitor() {
    let row = regex::Regex::new(
        r"(?:[0-9a-fA-F]{4} ){6}[0-9a-fA-F]{4} ?|\[ *[0-9a-f]+\]:(?: +[0-9A-F]{2}\b)+|\b[0-9a-f]{3}0:  [ 0-9a-f]*|Final do dump\.",
    )
    .unwrap();
    for_each_case("monitor", |family, case| {
        let ran =
            case.feed(&format!("mvn monitor --machine {family}"), case.bytes("stdin")).exits(0);
        let rows: Vec<_> = row.find_iter(&ran.stdout).map(|found| found.as_str()).collect();
        assert_eq!(rows, case.text("rows").lines().collect::<Vec<_>>());
    });
}

#[test]
fn single_steps() {
    for family in FAMILIES {
        let model = Model::from_name(family).unwrap();
        let table = std::fs::read_to_string(
            repository().join(Path::new("tests/cases").join(family).join("steps.tsv")),
        )
        .unwrap();
        for row in table.lines().skip(1) {
            let numbers: Vec<_> =
                row.split('\t').map_while(|field| u16::from_str_radix(field, 16).ok()).collect();
            let [ic, ac, word, operand_word, ref after @ ..] = numbers[..] else { panic!("{row}") };
            let mut machine = Machine::new(model);
            machine.memory_mut().set_word(word & 0xFFF, operand_word);
            machine.memory_mut().set_word(ic, word);
            (machine.registers_mut().ic, machine.registers_mut().ac) = (ic, ac);

            let outcome = machine.step(&mut Devices::new(model, ScriptedConsole::default()));

            assert_eq!(matches!(outcome, Err(Stop::Fault(_))), row.contains("fault"), "{row}");
            if !after.is_empty() {
                assert_eq!(
                    Register::ALL.map(|it| machine.registers().get(it)),
                    after[..7],
                    "{row}"
                );
                assert!(
                    machine.memory().word(word & 0xFFF).is_none_or(|word| word == after[7]),
                    "{row}"
                );
            }
        }
    }
}
