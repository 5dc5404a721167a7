//! Noticing that a machine's whole state repeats, by Brent's method: compare it with one earlier
//! state, and move that on at each power of two.

use std::hint::cold_path;

use mvn_core::{Devices, Instruction, LAST_WORD, MEMORY_SIZE, Machine, Memory, ScriptedConsole};
use mvn_source::{Diagnostic, text};

use crate::Build;

pub(crate) struct Repetition {
    earlier: Machine,
    /// The instructions between `earlier` and its replacement.
    interval: u64,
    has_used_devices: bool,
    /// The address of a word that was last seen to differ from the earlier state's.
    witness: u16,
}

/// A few words of the earlier state. While any of them differs, the rest needs no comparing.
#[derive(Clone, Copy)]
pub(crate) struct Lookout {
    ic: u16,
    ac: u16,
    witness: u16,
    word: Option<u16>,
}

impl Lookout {
    /// Whether this may be the earlier state again.
    #[inline(always)]
    pub(crate) fn sees(&self, ic: u16, ac: u16, memory: &Memory) -> bool {
        if ic != self.ic {
            return false;
        }
        cold_path();
        ac == self.ac && memory.word(self.witness) == self.word
    }
}

impl Repetition {
    pub(crate) fn new(machine: &Machine) -> Self {
        Self { earlier: machine.clone(), interval: 1, has_used_devices: false, witness: 0 }
    }

    /// How many instructions may pass before the earlier state is due to be replaced.
    pub(crate) fn steps_to_spare(&self, machine: &Machine) -> u64 {
        (self.earlier.steps() + self.interval).saturating_sub(machine.steps())
    }

    /// An instruction that uses no device needs no [`inspect`](Self::inspect) unless this sees
    /// something, or there are no [steps to spare](Self::steps_to_spare).
    pub(crate) fn lookout(&self) -> Lookout {
        let registers = self.earlier.registers();
        // After a device was used, no state proves a loop. No instruction is at this address.
        let ic = if self.has_used_devices { u16::MAX } else { registers.ic };
        let word = self.earlier.memory().word(self.witness);
        Lookout { ic, ac: registers.ac, witness: self.witness, word }
    }

    pub(crate) fn inspect(
        &mut self,
        machine: &Machine,
        next: Instruction,
        build: &Build,
    ) -> Result<(), Diagnostic> {
        let period = machine.steps() - self.earlier.steps();
        let registers = machine.registers();
        if period > 0 && self.lookout().sees(registers.ic, registers.ac, machine.memory()) {
            match first_difference(machine.memory(), self.earlier.memory()) {
                Some(address) => self.witness = address,
                None if machine.processor().behaves_like(&self.earlier.processor()) => {
                    return Err(name_loop(machine.clone(), period, build));
                }
                None => {}
            }
        }
        if period >= self.interval {
            self.earlier.clone_from(machine);
            self.interval *= 2;
            self.has_used_devices = false;
        }
        self.has_used_devices |= next.reaches_outside();
        Ok(())
    }
}

/// The address of a word that is not the same in both.
fn first_difference(one: &Memory, other: &Memory) -> Option<u16> {
    // Whole blocks are compared much faster than words.
    const BLOCK: usize = 64;
    let mut blocks = one.bytes().as_chunks::<BLOCK>().0.iter().zip(other.bytes().as_chunks().0);
    let start = BLOCK * blocks.position(|(one, other)| one != other)?;
    (start as u16..=LAST_WORD).step_by(2).find(|&address| one.word(address) != other.word(address))
}

/// Goes round once more, to find the loop's first and last lines in the user's text.
fn name_loop(mut machine: Machine, period: u64, build: &Build) -> Diagnostic {
    let mut devices = Devices::new(machine.model(), ScriptedConsole::default());
    let mut is_visited = [false; MEMORY_SIZE];
    for _ in 0..period {
        is_visited[usize::from(machine.registers().ic) % MEMORY_SIZE] = true;
        _ = machine.step(&mut devices);
    }
    let mut visited: Vec<_> = (0..=LAST_WORD).filter(|&it| is_visited[usize::from(it)]).collect();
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
        "laço infinito de {from} a {to}: o estado todo se repete, com período {period}"
    ))
    .at(build.span_at(first))
    .related(
        build.span_at(last).filter(|&span| Some(span) != build.span_at(first)),
        text!("it goes as far as this", "o laço vai até aqui"),
    )
    .help(text!(
        "look for a missing `HM`, or a condition that nothing in the loop changes",
        "veja se falta um `HM`, ou se nada dentro do laço altera a condição"
    ))
}
