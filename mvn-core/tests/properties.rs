//! The machine against an independent statement of each opcode, and the fast loop against ticking.

use mvn_core::{Devices, Instruction, Machine, Model, Opcode, ScriptedConsole, Stop};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

fn model() -> impl Strategy<Value = Model> {
    prop::sample::select(Model::ALL)
}

fn value() -> impl Strategy<Value = u16> {
    prop_oneof![any::<u16>(), prop::sample::select(&[0, 1, 2, 0x7FFF, 0x8000, 0xFFFF][..])]
}

fn address() -> impl Strategy<Value = u16> {
    prop_oneof![8 => 0..0x1000u16, 1 => 0xFFC..0x1000u16]
}

/// IC, AC, the operand's word and the cycles after an instruction; `None` for a fault.
fn meaning(opcode: u16, ic: i64, ac: i64, oi: i64, m: i64) -> Option<[i64; 4]> {
    let signed = |word: i64| if word >= 32768 { word - 65536 } else { word };
    if (4..=0xB).contains(&opcode) && oi == 0xFFF || opcode == 7 && m == 0 {
        return None;
    }
    let after = match opcode {
        0 => [oi, ac, m, 4],
        1 => [if ac == 0 { oi } else { ic + 2 }, ac, m, 4],
        2 => [if signed(ac) < 0 { oi } else { ic + 2 }, ac, m, 4],
        3 => [ic + 2, oi, m, 4],
        4 => [ic + 2, ac + m, m, 6],
        5 => [ic + 2, ac - m, m, 6],
        6 => [ic + 2, ac * m, m, 6],
        7 => [ic + 2, signed(ac) / signed(m), m, 6],
        8 => [ic + 2, m, m, 6],
        9 => [ic + 2, ac, ac, 6],
        0xA => [oi + 2, ac, ic + 2, 7],
        0xB => [m, ac, m, 6],
        0xC => [oi, ac, m, 4],
        0xD if oi == 0 => [ic + 2, 0x6162, m, 4],
        0xE if oi == 0x100 => [ic + 2, ac, m, 4],
        0xF => [ic + 2, ac, m, 4],
        _ => return None,
    };
    Some(after.map(|number| number.rem_euclid(65536)))
}

/// Small operands keep a program alive: it rewrites itself, at odd addresses too.
fn lively_program() -> impl Strategy<Value = Vec<u16>> {
    let operand = prop_oneof![12 => (0..48u16).prop_map(|word| word * 2), 2 => 0..96u16, 1 => 0xFFA..0x1000u16];
    let word = prop_oneof![
        30 => (0..12u16, operand).prop_map(|(opcode, operand)| opcode << 12 | operand),
        2 => prop::sample::select(&[0xD000, 0xE100, 0xF0EF, 0xF157, 0xC000][..]),
        1 => any::<u16>(),
    ];
    prop::collection::vec(word, 48)
}

fn tick_through(machine: &mut Machine, devices: &mut Devices<ScriptedConsole>) -> Result<(), Stop> {
    loop {
        match machine.tick(devices)? {
            cycle if cycle.halts => return Err(Stop::Halt),
            cycle if cycle.ends_instruction => return Ok(()),
            _ => {}
        }
    }
}

proptest! {
    #![proptest_config(config(10_000))]

    #[test]
    fn each_opcode_does_what_it_means(
        opcode in 0..16u16,
        operand in prop_oneof![4 => address(), 1 => Just(0), 1 => Just(0x100)],
        ic in 0..0xFFFu16,
        ac in value(),
        word in value(),
    ) {
        let mut machine = Machine::new(Model::Classic);
        machine.memory_mut().set_word(operand, word);
        machine.memory_mut().set_word(ic, opcode << 12 | operand);
        (machine.registers_mut().ic, machine.registers_mut().ac) = (ic, ac);
        let before = machine.clone();
        let operand_word = |machine: &Machine| i64::from(machine.memory().word(operand).unwrap_or(0));
        let mut devices = Devices::new(Model::Classic, ScriptedConsole::new(b"ab"));

        let result = machine.step(&mut devices);

        let registers = machine.registers();
        match meaning(opcode, ic.into(), ac.into(), operand.into(), operand_word(&before)) {
            Some(after) => {
                let cycles = machine.cycles() as i64;
                prop_assert_eq!([registers.ic.into(), registers.ac.into(), operand_word(&machine), cycles], after);
                prop_assert_eq!(result, if opcode == 0xC { Err(Stop::Halt) } else { Ok(()) });
                let shown = if opcode == 0xE { &ac.to_be_bytes()[..] } else { &[] };
                prop_assert_eq!(devices.console().output(), shown);
            }
            None => {
                prop_assert!(matches!(result, Err(Stop::Fault(_))));
                prop_assert_eq!((registers.ic, registers.ac, machine.cycles()), (ic, ac, 0));
                prop_assert_eq!(machine.memory(), before.memory());
            }
        }
    }

    #[test]
    fn the_fast_loop_equals_ticking(
        model in model(),
        seed in prop::option::of(any::<u64>()),
        program in lively_program(),
        timer in prop::option::weighted(0.1, 0..20u32),
        head_start in 0..7u8,
        slices in prop::collection::vec(prop_oneof![1..8u64, 1..3000u64, 4100..5000u64], 1..4),
    ) {
        let mut ticked = seed.map_or(Machine::new(model), |seed| Machine::with_random_memory(model, seed));
        ticked.set_timer(timer);
        for (address, word) in (0..).step_by(2).zip(program) {
            ticked.memory_mut().set_word(address, word);
        }
        let (mut fast, mut stepped) = (ticked.clone(), ticked.clone());
        let devices = || Devices::new(model, ScriptedConsole::new(b"12\nabc\n"));
        let [mut ticked_devices, mut fast_devices, mut stepped_devices] = [(); 3].map(|()| devices());
        for _ in 0..head_start {
            _ = stepped.tick(&mut stepped_devices);
            prop_assert_eq!(ticked.tick(&mut ticked_devices), fast.tick(&mut fast_devices));
        }
        for steps in slices {
            let ticked_result = (0..steps).try_for_each(|_| tick_through(&mut ticked, &mut ticked_devices));
            prop_assert_eq!((0..steps).try_for_each(|_| stepped.step(&mut stepped_devices)), ticked_result);
            prop_assert_eq!(&stepped, &ticked);
            prop_assert_eq!(fast.run(&mut fast_devices, steps), ticked_result);
            prop_assert_eq!(&fast, &ticked);
            prop_assert_eq!(fast_devices.console(), ticked_devices.console());
        }
    }
}

#[test]
fn ticks_follow_the_table() {
    let mut machine = Machine::new(Model::Standard);
    machine.memory_mut().set_word(0, Instruction::new(Opcode::Call, 0x10).0);
    let mut devices = Devices::new(Model::Standard, ScriptedConsole::default());
    let cycles: Vec<_> = (0..7)
        .map(|_| (machine.tick(&mut devices).unwrap().transfer.to_string(), machine.registers().ic))
        .map(|(transfer, ic)| format!("{transfer} {ic:X}"))
        .collect();
    assert_eq!(
        cycles.join("; "),
        "MAR←IC 0; MDR←M[MAR] 0; IR←MDR 0; MAR←OI 0; MDR←IC+2 0; M[MAR]←MDR 0; IC←OI+2 12"
    );
}
