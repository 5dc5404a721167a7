//! Watching a run for mistakes that the machine itself lets pass.

use std::collections::BTreeSet;
use std::ops::Range;

use mvn_core::{Instruction, LAST_WORD, MEMORY_SIZE, Machine, Opcode};
use mvn_source::{Diagnostic, Diagnostics, Text, text};

use crate::Build;
use crate::endless::Repetition;
use crate::followed::Followed;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    Idle,
    /// It holds the only copy of a return address.
    Busy,
    /// The program read or wrote it, as recursion does.
    Managed,
}

/// Whose program is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Checking {
    /// The user's own: its comments are believed.
    Trusting,
    /// A submission: a comment that marks it as compiled spares it no check.
    Strict,
}

/// Finds mistakes in a run, once for each place. A [`Session`](crate::Session) does this for
/// its own run.
pub struct Checker<'a> {
    build: &'a Build,
    checks: Checks,
    findings: Diagnostics,
}

impl<'a> Checker<'a> {
    /// A checker for a machine in which `build` was just loaded.
    pub fn new(build: &'a Build, machine: &Machine) -> Self {
        let checks = Checks::new(Checking::Trusting, build, machine);
        Self { build, checks, findings: Diagnostics::new() }
    }

    /// Takes note of bytes that the user set.
    pub fn initialize(&mut self, bytes: Range<u16>) {
        self.checks.initialize(bytes);
    }

    /// The warnings so far.
    pub fn findings(&self) -> &Diagnostics {
        &self.findings
    }

    /// Looks at the instruction that the machine is about to start. Fails in a loop with no end.
    pub fn inspect(&mut self, machine: &Machine) -> Result<(), Diagnostic> {
        let outcome = self.checks.inspect(machine, self.build);
        for finding in self.checks.findings.drain(..) {
            self.findings.push(finding);
        }
        outcome
    }
}

pub(crate) struct Checks {
    pub checking: Checking,
    /// Compiled code wraps, copies unset words and re-enters routines on purpose.
    is_compiled: bool,
    /// By byte: something loaded or wrote it.
    is_known: Vec<bool>,
    /// By byte: the user or the program wrote it, and so it is no constant.
    is_written: Vec<bool>,
    slots: Vec<Slot>,
    has_gone_back: bool,
    /// The latest instruction that the program loaded.
    latest: u16,
    /// `None` until the next instruction, after a change that was not the program's doing.
    repetition: Option<Repetition>,
    reported: BTreeSet<(&'static str, u16)>,
    pub findings: Vec<Diagnostic>,
    has_started: bool,
    /// The checks of a compiled program's source, for as long as they can follow the run.
    followed: Option<Followed>,
}

impl Checks {
    pub(crate) fn new(checking: Checking, build: &Build, machine: &Machine) -> Self {
        let mut checks = Self {
            checking,
            is_compiled: false,
            is_known: (0..=MEMORY_SIZE as u16).map(|byte| byte >= LAST_WORD).collect(),
            is_written: vec![false; MEMORY_SIZE + 1],
            slots: vec![Slot::Idle; MEMORY_SIZE],
            has_gone_back: false,
            latest: 0,
            repetition: None,
            reported: BTreeSet::new(),
            findings: Vec::new(),
            has_started: false,
            followed: None,
        };
        checks.load(build, machine);
        checks
    }

    /// Takes note of a program that was just loaded, perhaps over another.
    pub(crate) fn load(&mut self, build: &Build, machine: &Machine) {
        self.is_compiled = match self.checking {
            Checking::Trusting => build.program.compiled().is_some(),
            Checking::Strict => build.has_statements(),
        };
        for (byte, is_known) in (0..).zip(&mut self.is_known) {
            *is_known |= build.program.word_over(byte).is_some();
        }
        self.slots.fill(Slot::Idle);
        self.latest = machine.registers().ic;
        self.has_started = machine.steps() > 0;
        self.forget_states();
    }

    pub(crate) fn initialize(&mut self, bytes: Range<u16>) {
        for byte in usize::from(bytes.start)..self.is_known.len().min(bytes.end.into()) {
            (self.is_known[byte], self.is_written[byte]) = (true, true);
        }
    }

    /// After a change from outside, a state seen before no longer proves a loop, and the run is no
    /// longer the one that the source would make.
    pub(crate) fn forget_states(&mut self) {
        self.repetition = None;
        self.followed = None;
    }

    /// The checks have no history of their own. When the machine goes back they give up what
    /// they knew of the calls: they may then miss a mistake, but never invent one.
    pub(crate) fn go_back(&mut self) {
        self.has_gone_back = true;
        self.forget_states();
    }

    /// Looks at the instruction that the machine is about to start. Fails in a loop with no end.
    pub(crate) fn inspect(&mut self, machine: &Machine, build: &Build) -> Result<(), Diagnostic> {
        let Some(instruction) = machine.next_instruction() else { return Ok(()) };
        if machine.phase() > 0 {
            return Ok(());
        }
        if std::mem::take(&mut self.has_gone_back) {
            self.slots.fill(Slot::Managed);
        }
        let ic = machine.registers().ic;
        if build.program.word_over(ic).is_some() {
            self.latest = ic;
        }
        if !self.knows(ic) {
            self.report("unloaded-code", build, || {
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
        if !std::mem::replace(&mut self.has_started, true) {
            self.followed = Followed::start(build, machine, &self.is_written);
        }
        if let Some(followed) = &mut self.followed {
            followed.inspect(instruction, machine, build);
        }
        if !self.is_compiled {
            self.check_operand(instruction, machine, build);
            self.check_calls(instruction, ic, build);
        }
        if let Some(address) = machine.next_write() {
            self.initialize(address..address.saturating_add(2));
        }
        let repetition = self.repetition.get_or_insert_with(|| Repetition::new(machine));
        let outcome = repetition.inspect(machine, instruction, build);
        if outcome.is_err() {
            self.repetition = None;
            self.end();
        }
        outcome
    }

    pub(crate) fn end(&mut self) {
        if let Some(followed) = &mut self.followed {
            followed.end();
        }
    }

    /// Those since the last call.
    pub(crate) fn take_findings(&mut self, machine: &Machine) -> Vec<Diagnostic> {
        let mut findings = std::mem::take(&mut self.findings);
        if let Some(followed) = &mut self.followed {
            // A mistake in the source is likely the cause of the others.
            findings.splice(..0, followed.findings(machine));
        }
        findings
    }

    fn knows(&self, address: u16) -> bool {
        // Reading one loaded byte through a word is ordinary.
        self.is_known[usize::from(address)..][..2].contains(&true)
    }

    fn report(
        &mut self,
        name: &'static str,
        build: &Build,
        explain: impl FnOnce() -> (Text, Text),
    ) {
        if self.reported.insert((name, self.latest)) {
            let (cause, fix) = explain();
            self.findings
                .push(Diagnostic::warning(name, cause).at(build.span_at(self.latest)).help(fix));
        }
    }

    fn check_operand(&mut self, instruction: Instruction, machine: &Machine, build: &Build) {
        let (opcode, operand) = (instruction.opcode(), instruction.operand());
        let Some(word) = machine.memory().word(operand).filter(|_| opcode.reads_memory()) else {
            return;
        };
        if !self.knows(operand) {
            self.report("unset-memory", build, || {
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
        if result != wrapped.into() && !self.moves_bits(instruction, machine) {
            let checking = self.checking;
            self.report("overflow", build, || {
                let cause = text!(
                    "signed overflow: {left} {sign} {right} is {result}, and AC gets {wrapped}",
                    "estouro: {left} {sign} {right} é {result}, e o AC recebe {wrapped}"
                );
                (cause, how_to_avoid_overflow(checking))
            });
        }
    }

    /// With no logical instructions, multiplying by a constant power of two is the only shift, and
    /// adding /8000 the only way to flip the top bit. Both lose bits on purpose.
    fn moves_bits(&self, instruction: Instruction, machine: &Machine) -> bool {
        let constant_at = |address: u16| {
            machine.memory().word(address).filter(|_| !self.is_written[usize::from(address)])
        };
        let previous = Instruction(machine.registers().ir);
        let in_ac = match previous.opcode() {
            Opcode::LoadValue => Some(previous.operand()),
            Opcode::Load => constant_at(previous.operand()),
            _ => None,
        };
        let mut constants = constant_at(instruction.operand()).into_iter().chain(in_ac);
        match instruction.opcode() {
            Opcode::Multiply => constants.any(u16::is_power_of_two),
            Opcode::Add | Opcode::Subtract => constants.any(|word| word == 0x8000),
            _ => false,
        }
    }

    fn check_calls(&mut self, instruction: Instruction, ic: u16, build: &Build) {
        // Executing a stored return address is a way to return.
        if self.slots[usize::from(ic)] == Slot::Busy {
            self.slots[usize::from(ic)] = Slot::Idle;
        }
        let address = instruction.operand();
        let slot = self.slots[usize::from(address)];
        self.slots[usize::from(address)] = match (instruction.opcode(), slot) {
            (Opcode::Call, Slot::Busy) => {
                self.report("reentered", build, || {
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
                self.report("return-without-call", build, || {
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

fn how_to_avoid_overflow(checking: Checking) -> Text {
    match checking {
        Checking::Trusting => text!(
            "a word holds -32768 to 32767; if this is meant, write `; allow(overflow)` on the line",
            "uma palavra vai de -32768 a 32767; se é intencional, escreva `; allow(overflow)` na linha"
        ),
        Checking::Strict => {
            text!("a word holds -32768 to 32767", "uma palavra vai de -32768 a 32767")
        }
    }
}
