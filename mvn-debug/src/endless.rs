//! Noticing that a machine's whole state repeats, by Brent's method: compare it with one earlier
//! state, and move that on at each power of two.

use mvn_core::{Devices, Instruction, Machine, Opcode, ScriptedConsole};
use mvn_source::{Diagnostic, text};

use crate::Build;

pub(crate) struct Repetition {
    earlier: Machine,
    /// The instructions between `earlier` and its replacement.
    interval: u64,
    has_used_devices: bool,
}

impl Repetition {
    pub(crate) fn new(machine: &Machine) -> Self {
        Self { earlier: machine.clone(), interval: 1, has_used_devices: false }
    }

    pub(crate) fn inspect(
        &mut self,
        machine: &Machine,
        next: Instruction,
        build: &Build,
    ) -> Result<(), Diagnostic> {
        let period = machine.steps() - self.earlier.steps();
        if period > 0
            && !self.has_used_devices
            && machine.processor().behaves_like(&self.earlier.processor())
            && machine.memory() == self.earlier.memory()
        {
            return Err(name_loop(machine.clone(), period, build));
        }
        if period >= self.interval {
            *self = Self { interval: 2 * self.interval, ..Self::new(machine) };
        }
        // Of the supervisor's calls, these three reach outside the machine.
        let is_outside_call =
            next.opcode() == Opcode::Supervisor && matches!(next.0 & 0xFF, 0x0D | 0x71 | 0xEE);
        self.has_used_devices |=
            is_outside_call || matches!(next.opcode(), Opcode::Get | Opcode::Put);
        Ok(())
    }
}

/// Goes round once more, to find the loop's first and last lines in the user's text.
fn name_loop(mut machine: Machine, period: u64, build: &Build) -> Diagnostic {
    let mut devices = Devices::new(machine.model(), ScriptedConsole::default());
    let mut visited = std::collections::BTreeSet::new();
    for _ in 0..period {
        visited.insert(machine.registers().ic);
        _ = machine.step(&mut devices);
    }
    let is_users = |address: &u16| {
        build.program.word_over(*address).is_some_and(|word| word.statement.is_some())
    };
    if visited.iter().any(is_users) {
        visited.retain(is_users);
    }
    let [first, last] = [visited.first(), visited.last()].map(|it| it.copied().unwrap_or(0));
    let (from, to) = (build.describe(first), build.describe(last));
    Diagnostic::error(text!(
        "endless loop from {from} to {to}: the whole state repeats, with a period of {period}",
        "laço sem fim de {from} a {to}: o estado todo se repete, com período {period}"
    ))
    .at(build.span_at(first))
    .related(
        build.span_at(last).filter(|&span| Some(span) != build.span_at(first)),
        text!("it goes as far as this", "ele vai até aqui"),
    )
    .help(text!(
        "look for a missing `HM`, or a condition that nothing in the loop changes",
        "procure um `HM` que falte, ou uma condição que nada no laço altera"
    ))
}
