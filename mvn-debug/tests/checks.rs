//! A checked run finds what inspecting each step finds, at the same step.

use std::sync::Arc;

use mvn_core::{Devices, Machine, Model, ScriptedConsole};
use mvn_debug::{Build, Checking, Ending, Session};
use mvn_link::{Layout, Program, link, read};
use mvn_source::{Diagnostics, Sources};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const WORDS: u16 = 24;

/// `None` is a word that is not loaded. A `compiled` program has the comment that says it is.
fn checked(model: Model, words: &[Option<u16>], compiled: bool) -> Session<ScriptedConsole> {
    let mut text = String::new();
    for (address, word) in (0..).step_by(2).zip(words) {
        if let Some(word) = word {
            text += &format!("{address:04X} {word:04X}\n");
        }
    }
    if compiled {
        text = text.replacen('\n', " ; mvn:compiled error=002\n", 1);
    }
    let mut sources = Sources::new();
    let mut diagnostics = Diagnostics::new();
    let module = read(&sources.add("a.mvn", &text), Model::Standard, &mut diagnostics).unwrap();
    let linked = link(&[module], Layout::Fit, &mut diagnostics).unwrap();
    let program = Program::new(&linked, model);
    assert_eq!(program.compiled().is_some(), compiled);
    let mut session = Session::new(Machine::new(model), devices(model));
    session.load(Arc::new(Build { sources, program }));
    session.check(Checking::Trusting);
    session
}

fn devices(model: Model) -> Devices<ScriptedConsole> {
    Devices::new(model, ScriptedConsole::new(b"12\nabc\n"))
}

fn step_through(session: &mut Session<ScriptedConsole>, steps: u64) -> Ending {
    for _ in 0..steps {
        let ending = session.step_with(|machine, devices| machine.step(devices));
        if ending != Ending::Unfinished {
            return ending;
        }
    }
    Ending::Unfinished
}

fn word() -> impl Strategy<Value = u16> {
    let operand = prop_oneof![
        30 => (0..WORDS + 3).prop_map(|word| 2 * word),
        2 => 0..2 * WORDS,
        1 => 0xFFC..=0xFFFu16,
    ];
    prop_oneof![
        30 => (0..12u16, operand).prop_map(|(opcode, operand)| opcode << 12 | operand),
        3 => select(&[0x8000, 0xFFFF, 0x7FFF, 0x0100, 0x3002][..]),
        1 => select(&[0xD000, 0xE100, 0xF0EF, 0xF157, 0xC000][..]),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn running_finds_what_stepping_finds(
        model in select(Model::ALL),
        first in word(),
        rest in prop::collection::vec(prop::option::weighted(0.9, word()), usize::from(WORDS)),
        compiled in prop::bool::weighted(0.2),
        slices in prop::collection::vec(prop_oneof![1..8u64, 1..600u64], 1..4),
    ) {
        let words = [vec![Some(first)], rest].concat();
        let mut stepped = checked(model, &words, compiled);
        // Nothing may be left of an earlier run.
        let mut run = checked(model, &[Some(0x8100), Some(0xA000)], false);
        run.run(10);
        run.restart_as(&stepped);
        for steps in slices {
            prop_assert_eq!(run.run(steps), step_through(&mut stepped, steps));
            prop_assert_eq!(run.machine(), stepped.machine());
            prop_assert_eq!(run.take_warnings(), stepped.take_warnings());
        }
    }
}

#[test]
fn a_loop_that_differs_only_in_memory_is_endless_once_that_repeats() {
    // It adds /100 to a word, which so comes round after 256 turns, and clears AC.
    let words = [0x800A, 0x400C, 0x900A, 0x3000, 0x0000, 0x0000, 0x0100].map(Some);
    let mut run = checked(Model::Standard, &words, false);
    let mut stepped = checked(Model::Standard, &words, false);
    let ending = run.run(100_000);
    assert!(matches!(ending, Ending::Endless(_)));
    assert_eq!(ending, step_through(&mut stepped, 100_000));
    assert_eq!(run.machine(), stepped.machine());
    // Brent's method keeps the state at step 2047, and meets it again one period later.
    assert_eq!(run.machine().steps(), 2047 + 5 * 256);
}
