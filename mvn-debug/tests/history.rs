//! Going back restores exactly what was.

use mvn_core::*;
use mvn_debug::{Debugger, Frame, Motion, Pause};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type State = (Machine, Vec<u8>, Vec<u8>, Vec<Frame>);

struct Bench {
    debugger: Debugger<ScriptedConsole>,
    disk: MemoryMedium,
}

impl Bench {
    fn new(model: Model, timer: Option<u32>, program: &[u16]) -> Self {
        let mut machine = Machine::new(model);
        machine.set_timer(timer);
        (0..)
            .step_by(2)
            .zip(program)
            .for_each(|(address, word)| _ = machine.memory_mut().set_word(address, *word));
        let disk = MemoryMedium::new(b"some data".to_vec(), 1 << 20);
        let mut devices =
            Devices::new(model, ScriptedConsole::new("12\nabc\n\n".repeat(200).as_bytes()));
        devices.attach(
            DeviceId(0x300),
            Device::Disk(Disk::new(Box::new(disk.clone()), DiskMode::Both, model).unwrap()),
        );
        Self { debugger: Debugger::new(machine, devices), disk }
    }

    fn state(&self) -> State {
        let screen = self.debugger.devices().console().output().to_vec();
        (
            self.debugger.machine().clone(),
            screen,
            self.disk.contents(),
            self.debugger.calls().collect(),
        )
    }

    fn forward(&mut self, motion: Motion) -> Pause {
        self.debugger.proceed(&self.debugger.plan(motion), u64::MAX).unwrap()
    }

    fn backward(&mut self, motion: Motion) -> Pause {
        self.debugger.proceed(&self.debugger.plan_backward(motion), u64::MAX).unwrap()
    }

    /// The states before each of up to `count` motions, and after the last that did not fault.
    fn walk(&mut self, motion: Motion, count: usize) -> Vec<State> {
        let mut states = vec![self.state()];
        while states.len() <= count
            && !matches!(self.forward(motion), Pause::Stopped(Stop::Fault(_)))
        {
            states.push(self.state());
        }
        states
    }
}

fn program() -> impl Strategy<Value = Vec<u16>> {
    let special = [0xD000, 0xE100, 0xD300, 0xE300, 0x3001, 0xF157, 0xF0EF, 0xF10D, 0xC002];
    let word = prop_oneof![
        3 => (0..12u16, 0..64u16).prop_map(|(opcode, operand)| opcode << 12 | operand & if operand < 60 { !1 } else { !0 }),
        1 => prop::sample::select(special.to_vec()),
    ];
    prop::collection::vec(word, 32)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn n_forward_and_n_back_restore_every_state(
        model in prop::sample::select(Model::ALL),
        timer in prop::option::weighted(0.2, 3..20u32),
        program in program(),
        motion in prop::sample::select(&[Motion::Instruction, Motion::Cycle][..]),
        count in 1..200usize,
    ) {
        let count = Bench::new(model, timer, &program).walk(motion, count).len() - 1;
        let mut bench = Bench::new(model, timer, &program);
        let states = bench.walk(motion, count);
        for earlier in states.iter().rev().skip(1) {
            prop_assert_eq!(bench.backward(motion), Pause::Arrived);
            prop_assert_eq!(&bench.state(), earlier);
        }
        prop_assert_eq!(bench.backward(motion), Pause::HistoryStart);
        // The input that was undone is read again.
        prop_assert_eq!(bench.walk(motion, count), states);
    }

    #[test]
    fn whole_instructions_are_undone_cycle_by_cycle(model in prop::sample::select(Model::ALL), program in program()) {
        let mut states = Bench::new(model, None, &program).walk(Motion::Cycle, 300);
        states.truncate(states.iter().rposition(|state| state.0.phase() == 0).unwrap() + 1);
        let mut bench = Bench::new(model, None, &program);
        bench.walk(Motion::Instruction, states.pop().unwrap().0.steps() as usize);
        for earlier in states.iter().rev() {
            bench.backward(Motion::Cycle);
            prop_assert_eq!(&bench.state(), earlier);
        }
    }
}

#[test]
fn history_holds_a_million_instructions_and_no_more_than_a_bound() {
    let counts_and_calls = [0x4008, 0xA004, 0x0000, 0x0000, 0x0001];
    let mut bench = Bench::new(Model::Standard, None, &counts_and_calls);
    bench.forward(Motion::ToStep(500_000));
    let earlier = bench.state();
    bench.forward(Motion::ToStep(1_500_000));
    assert_eq!(bench.backward(Motion::ToStep(500_000)), Pause::Arrived);
    assert_eq!(bench.state(), earlier);
    assert_eq!(bench.backward(Motion::Continue), Pause::HistoryStart);
    assert!(bench.debugger.machine().steps() > 0);
}
