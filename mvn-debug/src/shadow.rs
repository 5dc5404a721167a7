//! What the checks know of each byte of memory, and the mistakes of one instruction that it shows.
//!
//! [`Shadow::passes`] is compiled into each arm of the machine's `run_while`, where the opcode is a
//! constant, so an instruction pays only for the checks of its own kind. That is why so much here
//! is `#[inline(always)]`.

use std::hint::cold_path;
use std::ops::Range;

use mvn_core::{Instruction, LAST_WORD, MEMORY_SIZE, Memory, Opcode};

use crate::Build;
use crate::mistake::Mistake;
use crate::upcoming::Upcoming;

/// Where a byte's value came from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Unset,
    Loaded,
    /// The user or the program wrote it, and so it is no constant.
    Written,
}

/// The state of a word as a subroutine's first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    Idle,
    /// It holds the only copy of a return address.
    Busy,
    /// The program read or wrote it, as recursion does.
    Managed,
}

#[derive(Clone)]
pub(crate) struct Shadow {
    /// There is a spare one, so that a word at any address has two.
    pub origins: [Origin; MEMORY_SIZE + 1],
    is_in_program: [bool; MEMORY_SIZE],
    slots: [Slot; MEMORY_SIZE],
    /// A bit for each kind of mistake that was already found at the address.
    found: [u8; MEMORY_SIZE],
    /// The latest instruction that the program loaded. Mistakes are put there.
    latest: u16,
}

/// An address as an index that needs no check of bounds.
#[inline(always)]
fn index(address: u16) -> usize {
    usize::from(address) % MEMORY_SIZE
}

impl Shadow {
    pub(crate) fn new() -> Box<Self> {
        let mut shadow = Box::new(Self {
            origins: [Origin::Unset; _],
            is_in_program: [false; _],
            slots: [Slot::Idle; _],
            found: [0; _],
            latest: 0,
        });
        // The supervisor's stack pointer.
        shadow.origins[usize::from(LAST_WORD)..].fill(Origin::Loaded);
        shadow
    }

    /// Takes note of a program that was just loaded, perhaps over another, and starts at `entry`.
    pub(crate) fn load(&mut self, build: &Build, entry: u16) {
        for byte in 0..MEMORY_SIZE {
            self.is_in_program[byte] = build.program.word_over(byte as u16).is_some();
            if self.is_in_program[byte] && self.origins[byte] == Origin::Unset {
                self.origins[byte] = Origin::Loaded;
            }
        }
        self.slots.fill(Slot::Idle);
        self.latest = entry;
    }

    /// Takes note of bytes that are written.
    pub(crate) fn write(&mut self, bytes: Range<u16>) {
        let end = self.origins.len().min(bytes.end.into());
        if let Some(origins) = self.origins.get_mut(bytes.start.into()..end) {
            origins.fill(Origin::Written);
        }
    }

    /// From here on, no subroutine's first word is known to be busy or idle.
    pub(crate) fn forget_calls(&mut self) {
        self.slots.fill(Slot::Managed);
    }

    /// Takes note of an instruction, unless it makes a new mistake. Says whether it
    /// did. The instruction must be one that `run_while` offers.
    #[inline(always)]
    pub(crate) fn passes(&mut self, next: Upcoming) -> bool {
        self.arrive(next.ic);
        // The compiler would not unroll a loop over the kinds.
        if self.is_new(Mistake::UnloadedCode, next)
            || self.is_new(Mistake::UnsetMemory, next)
            || self.is_new(Mistake::Overflow, next)
            || self.is_new(Mistake::Reentered, next)
            || self.is_new(Mistake::ReturnWithoutCall, next)
        {
            return false;
        }
        self.follow_calls(next.instruction);
        self.note_store(next.instruction);
        true
    }

    /// Like [`passes`](Self::passes) for compiled code, whose only mistake is to be unloaded.
    pub(crate) fn passes_compiled(&mut self, ic: u16, instruction: Instruction) -> bool {
        self.arrive(ic);
        if self.is_unset(ic) {
            return false;
        }
        self.note_store(instruction);
        true
    }

    #[inline(always)]
    fn note_store(&mut self, instruction: Instruction) {
        if instruction.opcode().writes_memory() {
            self.origins[index(instruction.operand())..][..2].fill(Origin::Written);
        }
    }

    /// Takes note that the instruction at `ic` is next. Doing so twice is harmless.
    #[inline(always)]
    pub(crate) fn arrive(&mut self, ic: u16) {
        if self.is_in_program[index(ic)] {
            self.latest = ic;
        } else {
            cold_path();
        }
        // Executing a stored return address is a way to return.
        if self.slots[index(ic)] == Slot::Busy {
            cold_path();
            self.slots[index(ic)] = Slot::Idle;
        }
    }

    /// Whether the instruction makes this mistake, and it was not yet found at its place.
    #[inline(always)]
    pub(crate) fn is_new(&self, mistake: Mistake, next: Upcoming) -> bool {
        let opcode = next.instruction.opcode();
        let operand = next.instruction.operand();
        let slot = self.slots[index(operand)];
        let is_made = match mistake {
            Mistake::UnloadedCode => self.is_unset(next.ic),
            Mistake::UnsetMemory => opcode.reads_memory() && self.is_unset(operand),
            Mistake::Overflow => {
                // A program that wraps on purpose does so at random, which the host cannot predict.
                // So the easy question comes first.
                !self.was_found(mistake)
                    && i16::try_from(next.true_result()).is_err()
                    && !self.moves_bits(next)
            }
            Mistake::Reentered => opcode == Opcode::Call && slot == Slot::Busy,
            Mistake::ReturnWithoutCall => opcode == Opcode::Return && slot == Slot::Idle,
        };
        if !is_made {
            return false;
        }
        cold_path();
        !self.was_found(mistake)
    }

    /// Takes note that a mistake was found, and gives the address to put it at.
    pub(crate) fn record(&mut self, mistake: Mistake) -> u16 {
        self.found[index(self.latest)] |= 1 << mistake as u8;
        self.latest
    }

    /// Takes note of what an instruction does to the word at its operand, as a subroutine's first.
    #[inline(always)]
    pub(crate) fn follow_calls(&mut self, instruction: Instruction) {
        let slot = &mut self.slots[index(instruction.operand())];
        match instruction.opcode() {
            Opcode::Call => *slot = Slot::Busy,
            Opcode::Return => *slot = Slot::Idle,
            Opcode::Store => *slot = Slot::Managed,
            opcode if opcode.reads_memory() && *slot == Slot::Busy => {
                cold_path();
                *slot = Slot::Managed;
            }
            _ => {}
        }
    }

    #[inline(always)]
    fn was_found(&self, mistake: Mistake) -> bool {
        self.found[index(self.latest)] & 1 << mistake as u8 != 0
    }

    /// Reading one loaded byte through a word is ordinary, so both must be unset.
    #[inline(always)]
    fn is_unset(&self, address: u16) -> bool {
        if self.origins[index(address)] != Origin::Unset {
            return false;
        }
        cold_path();
        self.origins[index(address) + 1] == Origin::Unset
    }

    /// With no logical instructions, multiplying by a constant power of two is the only shift, and
    /// adding /8000 the only way to flip the top bit. Both lose bits on purpose.
    #[inline(always)]
    fn moves_bits(&self, next: Upcoming) -> bool {
        cold_path();
        // A word that is no constant counts as 0, which moves no bits.
        let in_memory = self.constant_at(next.instruction.operand(), next.memory);
        let in_ac = match next.previous.opcode() {
            Opcode::LoadValue => next.previous.operand(),
            Opcode::Load => self.constant_at(next.previous.operand(), next.memory),
            _ => 0,
        };
        match next.instruction.opcode() {
            Opcode::Multiply => in_memory.is_power_of_two() || in_ac.is_power_of_two(),
            Opcode::Add | Opcode::Subtract => in_memory == 0x8000 || in_ac == 0x8000,
            _ => false,
        }
    }

    /// The word at `address` if it is a constant, or else 0.
    #[inline(always)]
    fn constant_at(&self, address: u16, memory: &Memory) -> u16 {
        let is_written = self.origins[index(address)] == Origin::Written;
        if is_written { 0 } else { memory.word(address).unwrap_or(0) }
    }
}
