//! Watching a run for mistakes that the machine itself lets pass.

use std::collections::BTreeSet;
use std::ops::Range;

use mvn_core::{Instruction, LAST_WORD, MEMORY_SIZE, Machine, Opcode};
use mvn_source::{Diagnostic, Diagnostics, Text, text};

use crate::Build;
use crate::endless::Repetition;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    Idle,
    /// It holds the only copy of a return address.
    Busy,
    /// The program read or wrote it, as recursion does.
    Managed,
}

/// Finds mistakes in a run, once for each place.
pub struct Checker<'a> {
    build: &'a Build,
    /// By byte: something loaded or wrote it.
    is_known: Vec<bool>,
    slots: Vec<Slot>,
    /// The latest instruction that the program loaded.
    latest: u16,
    repetition: Repetition,
    reported: BTreeSet<(&'static str, u16)>,
    findings: Diagnostics,
}

impl<'a> Checker<'a> {
    /// A checker for a machine in which `build` was just loaded.
    pub fn new(build: &'a Build, machine: &Machine) -> Self {
        let is_known = (0..=MEMORY_SIZE as u16)
            .map(|byte| build.program.word_over(byte).is_some() || byte >= LAST_WORD)
            .collect();
        Self {
            build,
            is_known,
            slots: vec![Slot::Idle; MEMORY_SIZE],
            latest: machine.registers().ic,
            repetition: Repetition::new(machine),
            reported: BTreeSet::new(),
            findings: Diagnostics::new(),
        }
    }

    /// Takes note of bytes that the user set.
    pub fn initialize(&mut self, bytes: Range<u16>) {
        self.is_known
            .iter_mut()
            .take(bytes.end.into())
            .skip(bytes.start.into())
            .for_each(|it| *it = true);
    }

    /// The warnings so far.
    pub fn findings(&self) -> &Diagnostics {
        &self.findings
    }

    /// Looks at the instruction that the machine is about to start. Fails in a loop with no end.
    pub fn inspect(&mut self, machine: &Machine) -> Result<(), Diagnostic> {
        let Some(instruction) = machine.next_instruction() else { return Ok(()) };
        let ic = machine.registers().ic;
        if self.knows(ic) {
            self.latest = if self.build.program.word_over(ic).is_some() { ic } else { self.latest };
        } else {
            self.report("unloaded-code", |_| {
                (
                    text!(
                        "from here execution reaches {ic:03X}, which nothing loaded or wrote",
                        "daqui a execução chega a {ic:03X}, onde nada foi carregado nem escrito"
                    ),
                    text!(
                        "look for a missing `HM` or a wrong jump",
                        "procure um `HM` que falte ou um salto errado"
                    ),
                )
            });
        }
        // Compiled code wraps, copies unset words and re-enters routines on purpose.
        if self.build.program.compiled().is_none() {
            self.check_operand(instruction, machine);
            self.check_calls(instruction, ic);
        }
        if let Some(address) = machine.next_write() {
            self.initialize(address..address.saturating_add(2));
        }
        self.repetition.inspect(machine, instruction, self.build)
    }

    fn knows(&self, address: u16) -> bool {
        // Reading one loaded byte through a word is ordinary.
        self.is_known[usize::from(address)..][..2].contains(&true)
    }

    fn report(&mut self, name: &'static str, explain: impl FnOnce(&Build) -> (Text, Text)) {
        if self.reported.insert((name, self.latest)) {
            let (cause, fix) = explain(self.build);
            self.findings.push(
                Diagnostic::warning(name, cause).at(self.build.span_at(self.latest)).help(fix),
            );
        }
    }

    fn check_operand(&mut self, instruction: Instruction, machine: &Machine) {
        let (opcode, operand) = (instruction.opcode(), instruction.operand());
        let Some(word) = machine.memory().word(operand).filter(|_| opcode.reads_memory()) else {
            return;
        };
        if !self.knows(operand) {
            self.report("unset-memory", |_| {
                (
                    text!(
                        "this reads {operand:03X}, which nothing loaded or wrote",
                        "isto lê {operand:03X}, onde nada foi carregado nem escrito"
                    ),
                    text!(
                        "give it a value with `K`, or store one first",
                        "dê-lhe um valor com `K`, ou grave um antes"
                    ),
                )
            });
        }
        let (left, right) =
            (i32::from(machine.registers().ac.cast_signed()), i32::from(word.cast_signed()));
        let (sign, result) = match opcode {
            Opcode::Add => ('+', left + right),
            Opcode::Subtract => ('-', left - right),
            Opcode::Multiply => ('*', left * right),
            Opcode::Divide if right != 0 => ('/', left / right),
            _ => return,
        };
        let wrapped = result as i16;
        if result != wrapped.into() {
            self.report("overflow", |_| (
                text!("signed overflow: {left} {sign} {right} is {result}, and AC gets {wrapped}", "estouro: {left} {sign} {right} é {result}, e o AC recebe {wrapped}"),
                text!("a word holds -32768 to 32767; if this is meant, write `; allow(overflow)` on the line", "uma palavra vai de -32768 a 32767; se é intencional, escreva `; allow(overflow)` na linha"),
            ));
        }
    }

    fn check_calls(&mut self, instruction: Instruction, ic: u16) {
        // Executing a stored return address is a way to return.
        if self.slots[usize::from(ic)] == Slot::Busy {
            self.slots[usize::from(ic)] = Slot::Idle;
        }
        let address = instruction.operand();
        let slot = self.slots[usize::from(address)];
        self.slots[usize::from(address)] = match (instruction.opcode(), slot) {
            (Opcode::Call, Slot::Busy) => {
                self.report("reentered", |build| {
                    let name = build.describe(address);
                    (
                        text!("the subroutine at {name} is entered again before it returned", "a sub-rotina em {name} é chamada de novo antes de retornar"),
                        text!("the earlier return address is lost; leave by `RS`, or save that word first", "o endereço de retorno anterior se perde; saia por `RS`, ou guarde antes essa palavra"),
                    )
                });
                slot
            }
            (Opcode::Call, _) => Slot::Busy,
            (Opcode::Return, Slot::Idle) => {
                self.report("return-without-call", |build| {
                    let name = build.describe(address);
                    (
                        text!(
                            "`RS` without its call: no `SC` to {name} is waiting",
                            "`RS` sem a chamada: nenhum `SC` para {name} está pendente"
                        ),
                        text!(
                            "enter the subroutine with `SC`, and name its first word in `RS`",
                            "entre na sub-rotina com `SC`, e dê ao `RS` a primeira palavra dela"
                        ),
                    )
                });
                slot
            }
            (Opcode::Return, _) => Slot::Idle,
            (Opcode::Store, _) => Slot::Managed,
            (opcode, Slot::Busy) if opcode.reads_memory() => Slot::Managed,
            _ => slot,
        };
    }
}
