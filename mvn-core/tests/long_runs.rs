//! Long runs against ticking. A run is translated only once it has lasted, and random words soon
//! fault, so these programs are put together from the idioms that real ones use.

use mvn_core::Opcode::{self, *};
use mvn_core::{Devices, Instruction, Machine, Model, ScriptedConsole, Stop};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// A program is this many pieces of [`PIECE`] words each. Its variables come after them.
const PIECES: u16 = 12;
const PIECE: u16 = 6;
const VARIABLES: u16 = 6;
const BYTES: u16 = 2 * (PIECES * PIECE + VARIABLES);
/// Where the loop is that uses up the start of each run, which is not translated.
const DELAY: u16 = 0x800;
const DELAY_STEPS: u64 = 2400;

/// A word of a program that may be loaded anywhere.
#[derive(Clone, Copy, Debug)]
enum Word {
    /// Its operand counts from the start of the program.
    Program(Opcode, u16),
    /// Its operand is the word with this number in its own piece.
    Piece(Opcode, u16),
    Exact(u16),
}

use Word::{Exact, Piece, Program};

fn start_of_piece() -> impl Strategy<Value = u16> {
    (0..PIECES).prop_map(|piece| 2 * PIECE * piece)
}

/// Mostly a variable, but also a subroutine's first word, an instruction, or half of two words.
fn data() -> impl Strategy<Value = u16> {
    let first = BYTES - 2 * VARIABLES;
    prop_oneof![
        30 => (0..VARIABLES).prop_map(move |variable| first + 2 * variable),
        3 => first..BYTES - 1,
        2 => start_of_piece(),
        2 => 0..BYTES - 1,
    ]
}

fn word() -> impl Strategy<Value = Word> {
    let computing = select(&[Load, Load, Store, Store, Add, Add, Subtract, Subtract, Multiply][..]);
    let jumping = select(&[Jump, JumpIfZero, JumpIfNegative, JumpIfNegative][..]);
    let anywhere = (0..PIECES * PIECE).prop_map(|word| 2 * word);
    let outside = [0xD000, 0xE100, 0xF157, 0xF057, 0xF101, 0xF201, 0xF0EF, 0xC000];
    prop_oneof![
        60 => (computing, data()).prop_map(|(opcode, at)| Program(opcode, at)),
        3 => data().prop_map(|at| Program(Divide, at)),
        10 => select(&[0, 1, 2, 3, 0xFFF][..]).prop_map(|value| Exact(0x3000 | value)),
        14 => (jumping, anywhere).prop_map(|(opcode, at)| Program(opcode, at)),
        8 => start_of_piece().prop_map(|at| Program(Call, at)),
        1 => start_of_piece().prop_map(|at| Program(Return, at)),
        1 => select(outside.to_vec()).prop_map(Exact),
        1 => awkward_word(),
    ]
}

/// Any opcode, on an odd address or at the end of memory.
fn awkward_word() -> impl Strategy<Value = Word> {
    let opcode = || select(Opcode::ALL.to_vec());
    prop_oneof![
        (opcode(), 0..BYTES).prop_map(|(opcode, at)| Program(opcode, at)),
        (opcode(), 0xFFB..=0xFFFu16).prop_map(|(it, at)| Exact(Instruction::new(it, at).0)),
    ]
}

fn piece() -> impl Strategy<Value = Vec<Word>> {
    let rewritten = || prop_oneof![4 => word(), 1 => awkward_word()];
    prop_oneof![
        4 => prop::collection::vec(word(), usize::from(PIECE)),
        // A subroutine, which returns by `RS` or by running its return address.
        4 => (word(), word(), word(), select(&[Return, Return, Return, Jump][..])).prop_map(
            |(a, b, c, back)| vec![Piece(Jump, 5), a, b, c, Piece(back, 0), Exact(0x3001)]
        ),
        // An instruction that is copied into place, and one that is changed after it has run.
        2 => (rewritten(), word()).prop_map(|(copied, last)| {
            vec![Piece(Load, 4), Piece(Store, 2), Exact(0), Piece(Jump, 5), copied, last]
        }),
        2 => (rewritten(), select(&[1, 2, 2, 0x1000][..])).prop_map(|(word, step)| {
            vec![word, Piece(Load, 5), Piece(Add, 0), Piece(Store, 0), Piece(Jump, 6), Exact(step)]
        }),
        // A rewritten store into a subroutine's first word, or into the instruction after it.
        1 => (start_of_piece(), select(&[0, 1, 2][..]), word()).prop_map(|(at, offset, value)| {
            let store = Program(Store, at + offset);
            vec![Piece(Load, 5), Piece(Store, 3), value, Exact(0), Piece(Jump, 6), store]
        }),
    ]
}

fn load(machine: &mut Machine, base: u16, pieces: &[Vec<Word>], variables: &[u16]) {
    let mut words = Vec::new();
    for piece in pieces {
        let start = base + 2 * words.len() as u16;
        words.extend(piece.iter().map(|word| match *word {
            Program(opcode, at) => Instruction::new(opcode, base + at).0,
            Piece(opcode, number) => Instruction::new(opcode, start + 2 * number).0,
            Exact(word) => word,
        }));
    }
    words.pop();
    words.push(Instruction::new(Jump, base).0);
    words.extend(variables);
    store(machine, base, &words);
}

fn store(machine: &mut Machine, start: u16, words: &[u16]) {
    for (address, &word) in (start..).step_by(2).zip(words) {
        machine.memory_mut().set_word(address, word);
    }
}

/// Has the machine count down for [`DELAY_STEPS`], and then go to `next`.
fn delay(machine: &mut Machine, next: u16) {
    store(machine, DELAY, &[0x5000 | (DELAY + 6), 0x1000 | next, DELAY, 1]);
    machine.registers_mut().ic = DELAY;
    machine.registers_mut().ac = (DELAY_STEPS / 3) as u16;
}

fn devices(model: Model) -> Devices<ScriptedConsole> {
    Devices::new(model, ScriptedConsole::new(&b"12\nabc\n".repeat(50)))
}

fn tick(machine: &mut Machine, bus: &mut Devices<ScriptedConsole>, steps: u64) -> Result<(), Stop> {
    let goal = machine.steps() + steps;
    while machine.steps() < goal {
        if machine.tick(bus)?.halts {
            return Err(Stop::Halt);
        }
    }
    Ok(())
}

/// Runs it both ways, from `entry` and for `steps`.
fn compare(machine: &mut Machine, entry: u16, steps: u64) -> Result<(), Stop> {
    delay(machine, entry);
    let mut ticked = machine.clone();
    let mut run_devices = devices(machine.model());
    let mut ticked_devices = devices(machine.model());
    let outcome = machine.run(&mut run_devices, DELAY_STEPS + steps);
    assert_eq!(outcome, tick(&mut ticked, &mut ticked_devices, DELAY_STEPS + steps));
    assert_eq!(*machine, ticked);
    assert_eq!(run_devices.console(), ticked_devices.console());
    outcome
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn programs_of_idioms_run_as_they_tick(
        model in select(Model::ALL),
        base in select(&[0, 0, 0x101, 0x1000 - BYTES][..]),
        pieces in prop::collection::vec(piece(), usize::from(PIECES)),
        variables in prop::collection::vec(
            prop_oneof![1..4u16, Just(0xFFFF), Just(0x8000), any::<u16>()],
            usize::from(VARIABLES),
        ),
        runs in prop::collection::vec((start_of_piece(), 1700..4000u64), 1..4),
    ) {
        let mut machine = Machine::new(model);
        load(&mut machine, base, &pieces, &variables);
        for (entry, steps) in runs {
            _ = compare(&mut machine, base + entry, steps);
        }
    }

    /// It runs off the end of memory, unless a jump or a fault comes first.
    #[test]
    fn code_at_the_end_of_memory_runs_as_it_ticks(
        model in select(Model::ALL),
        words in prop::collection::vec((0..12u16, 0xFF0..=0xFFFu16), 8),
        entry in 0xFF0..0xFF4u16,
    ) {
        let mut machine = Machine::new(model);
        let words: Vec<_> = words.iter().map(|(opcode, operand)| opcode << 12 | operand).collect();
        store(&mut machine, 0xFF0, &words);
        _ = compare(&mut machine, entry, 2000);
    }
}

#[test]
fn a_run_stops_at_any_limit_in_long_straight_code() {
    let mut words = [0x4400, 0x9402, 0x7400].repeat(100);
    words.push(0x0000);
    for steps in 2000..2301 {
        let mut machine = Machine::new(Model::Standard);
        store(&mut machine, 0, &words);
        store(&mut machine, 0x400, &[1]);
        assert_eq!(compare(&mut machine, 0, steps), Ok(()));
    }
}

#[test]
fn a_subroutine_returns_to_each_of_many_callers() {
    let mut machine = Machine::new(Model::Standard);
    store(&mut machine, 0, &[0xA100, 0x4108].repeat(10));
    // Its jump is taken, so it returns by a path that does not know the caller.
    store(&mut machine, 0x100, &[0, 0x3000, 0x110A, 0xC000, 1, 0xB100]);
    assert_eq!(compare(&mut machine, 0, 5000), Ok(()));
}

#[test]
fn a_rewritten_store_changes_where_its_own_subroutine_returns() {
    let mut machine = Machine::new(Model::Standard);
    store(&mut machine, 0, &[0xA100, 0xC000, 0x0000]);
    store(&mut machine, 0x100, &[0, 0x810C, 0x9108, 0x3004, 0, 0xB100, 0x9100]);
    assert_eq!(compare(&mut machine, 0, 5000), Ok(()));
}

#[test]
fn a_program_with_more_paths_than_are_kept_runs_as_it_ticks() {
    // Every `JZ` is taken, and so starts a path that goes through the next 128.
    let words: Vec<_> = (1..1000).map(|next| 0x1000 | (2 * next)).collect();
    let mut machine = Machine::new(Model::Standard);
    store(&mut machine, 0, &words);
    assert_eq!(compare(&mut machine, 0, 5000), Ok(()));
}

#[test]
fn run_while_offers_each_instruction_before_it_runs() {
    let mut machine = Machine::new(Model::Standard);
    store(&mut machine, 0, &[0x3007, 0x9010, 0x4010, 0xC000]);
    let mut stepped = machine.clone();
    let mut offered = Vec::new();
    machine.run_while(10, |ic, ac, instruction, memory| {
        offered.push((ic, ac, instruction.0, memory.word(0x10).unwrap()));
        ic < 4
    });
    assert_eq!(offered, [(0, 0, 0x3007, 0), (2, 7, 0x9010, 0), (4, 7, 0x4010, 7)]);
    assert_eq!(tick(&mut stepped, &mut devices(Model::Standard), 2), Ok(()));
    assert_eq!(machine, stepped);

    machine.run_while(10, |_, _, instruction, _| instruction.opcode() != Halt || panic!("offered"));
    assert_eq!((machine.steps(), machine.registers().ac), (3, 14));
}
