//! The machine's state. It is plain data, so a snapshot is a clone.

use crate::{Instruction, LAST_WORD, Memory, Model};

/// Where the supervisor keeps its stack pointer.
pub(crate) const STACK_POINTER: u16 = LAST_WORD;

/// The registers. OP and OI are fields of IR.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    /// Memory address register.
    pub mar: u16,
    /// Memory data register.
    pub mdr: u16,
    /// Instruction counter.
    pub ic: u16,
    /// Instruction register.
    pub ir: u16,
    /// Accumulator.
    pub ac: u16,
}

/// A register, as users name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the documentation")]
pub enum Register {
    Mar,
    Mdr,
    Ic,
    Ir,
    Op,
    Oi,
    Ac,
}

impl Register {
    /// All of them, in the order that traces show them.
    pub const ALL: [Self; 7] =
        [Self::Mar, Self::Mdr, Self::Ic, Self::Ir, Self::Op, Self::Oi, Self::Ac];

    /// The name in upper case.
    pub fn name(self) -> &'static str {
        ["MAR", "MDR", "IC", "IR", "OP", "OI", "AC"][self as usize]
    }

    /// The register with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|register| register.name().eq_ignore_ascii_case(name))
    }
}

impl Registers {
    /// Reads a register.
    pub fn get(&self, register: Register) -> u16 {
        match register {
            Register::Mar => self.mar,
            Register::Mdr => self.mdr,
            Register::Ic => self.ic,
            Register::Ir => self.ir,
            Register::Op => self.ir >> 12,
            Register::Oi => self.ir & 0xFFF,
            Register::Ac => self.ac,
        }
    }

    /// Writes a register. OP and OI take the bits that they have room for.
    pub fn set(&mut self, register: Register, value: u16) {
        match register {
            Register::Mar => self.mar = value,
            Register::Mdr => self.mdr = value,
            Register::Ic => self.ic = value,
            Register::Ir => self.ir = value,
            Register::Op => self.ir = value << 12 | self.ir & 0xFFF,
            Register::Oi => self.ir = self.ir & 0xF000 | value & 0xFFF,
            Register::Ac => self.ac = value,
        }
    }
}

/// All of a machine's changing state but its memory: small enough to keep one for every step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Processor {
    pub(crate) registers: Registers,
    /// The cycles already done of the current instruction.
    pub(crate) phase: u8,
    pub(crate) steps: u64,
    pub(crate) cycles: u64,
    /// Instructions completed since the timer last started counting.
    pub(crate) timer_count: u32,
    /// Where the next `HM` continues, after supervisor call EF; 0 for nowhere.
    pub(crate) resume_at: u16,
}

impl Processor {
    /// The registers.
    pub fn registers(&self) -> &Registers {
        &self.registers
    }

    /// The instructions completed.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The cycles completed.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// How many cycles of the current instruction are done.
    pub fn phase(&self) -> u8 {
        self.phase
    }

    /// Whether both would do the same from here on, given the same memory and input.
    pub fn behaves_like(&self, other: &Self) -> bool {
        let future = |it: &Self| (it.registers, it.phase, it.timer_count, it.resume_at);
        future(self) == future(other)
    }
}

/// A processor with its memory.
#[derive(Debug, PartialEq, Eq)]
pub struct Machine {
    pub(crate) model: Model,
    pub(crate) timer: Option<u32>,
    pub(crate) processor: Processor,
    pub(crate) memory: Memory,
}

impl Clone for Machine {
    fn clone(&self) -> Self {
        Self { memory: self.memory.clone(), ..*self }
    }

    /// Unlike a derived one, this allocates nothing.
    fn clone_from(&mut self, source: &Self) {
        let Self { model, timer, processor, memory } = source;
        self.model = *model;
        self.timer = *timer;
        self.processor = *processor;
        self.memory.clone_from(memory);
    }
}

impl Machine {
    /// A machine as it is when switched on.
    pub fn new(model: Model) -> Self {
        let mut machine =
            Self { model, timer: None, processor: Processor::default(), memory: Memory::default() };
        machine.prepare_stack();
        machine
    }

    /// A machine whose memory starts as noise that depends only on `seed`.
    pub fn with_random_memory(model: Model, seed: u64) -> Self {
        let mut machine = Self::new(model);
        machine.memory.randomize(seed);
        machine.prepare_stack();
        machine
    }

    fn prepare_stack(&mut self) {
        if self.model.settings().has_supervisor {
            self.memory.set_word(STACK_POINTER, STACK_POINTER - 2);
        }
    }

    /// Turns on the timer interrupt, every `period` instructions, and with it the protected area.
    pub fn set_timer(&mut self, period: Option<u32>) {
        self.timer = period;
    }

    /// Which machine this is.
    pub fn model(&self) -> Model {
        self.model
    }

    /// The registers.
    #[inline]
    pub fn registers(&self) -> &Registers {
        &self.processor.registers
    }

    /// The registers, to change.
    pub fn registers_mut(&mut self) -> &mut Registers {
        &mut self.processor.registers
    }

    /// The memory.
    #[inline]
    pub fn memory(&self) -> &Memory {
        &self.memory
    }

    /// The memory, to change.
    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.memory
    }

    /// The instructions completed.
    #[inline]
    pub fn steps(&self) -> u64 {
        self.processor.steps
    }

    /// The cycles completed.
    #[inline]
    pub fn cycles(&self) -> u64 {
        self.processor.cycles
    }

    /// How many cycles of the current instruction are done; 0 between instructions.
    #[inline]
    pub fn phase(&self) -> u8 {
        self.processor.phase
    }

    /// Between instructions, the one that comes next: the word at IC, or the timer's call.
    #[inline]
    pub fn next_instruction(&self) -> Option<Instruction> {
        let word = self.memory.word(self.processor.registers.ic)?;
        Some(if self.timer_is_due() { Self::INTERRUPT } else { Instruction(word) })
    }

    /// A copy of everything but memory.
    #[inline]
    pub fn processor(&self) -> Processor {
        self.processor
    }

    /// Goes back to such a copy.
    pub fn restore(&mut self, processor: Processor) {
        self.processor = processor;
    }
}
