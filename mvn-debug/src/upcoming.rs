//! What the checks see of the instruction that is next.

use mvn_core::{Instruction, Memory, Opcode};

/// The instruction that a machine is about to start.
#[derive(Clone, Copy)]
pub(crate) struct Upcoming<'a> {
    pub ic: u16,
    pub ac: u16,
    pub instruction: Instruction,
    /// The one before it.
    pub previous: Instruction,
    pub memory: &'a Memory,
}

impl Upcoming<'_> {
    /// AC and the word at the operand, as signed numbers.
    #[inline(always)]
    pub(crate) fn terms(self) -> (i32, i32) {
        let word = self.memory.word(self.instruction.operand()).unwrap_or(0);
        (self.ac.cast_signed().into(), word.cast_signed().into())
    }

    /// What arithmetic would give if AC were wider; 0 for an instruction that cannot overflow.
    #[inline(always)]
    pub(crate) fn true_result(self) -> i32 {
        let (left, right) = self.terms();
        match self.instruction.opcode() {
            Opcode::Add => left + right,
            Opcode::Subtract => left - right,
            Opcode::Multiply => left * right,
            // No other divisor can take a number out of range.
            Opcode::Divide if right == -1 => -left,
            _ => 0,
        }
    }
}
