//! One whole instruction at a time, with no cycles in between.
//!
//! An instruction is *plain* if it touches only IC, AC and memory, and does not fault.

use std::hint::black_box;

use seq_macro::seq;

use crate::cycle::divide;
use crate::{Instruction, LAST_WORD, Machine, Memory, Opcode};

/// Whether an instruction is plain, when the address that it names holds `word`.
#[inline(always)]
pub(super) fn is_plain(opcode: Opcode, operand: u16, word: u16) -> bool {
    match opcode {
        Opcode::LoadValue => true,
        Opcode::Divide => operand <= LAST_WORD && word != 0,
        Opcode::Halt | Opcode::Get | Opcode::Put | Opcode::Supervisor => false,
        _ => operand <= LAST_WORD,
    }
}

/// Does a plain instruction to IC and AC. Gives the word to store at its operand, if any.
#[inline(always)]
pub(super) fn apply(
    opcode: Opcode,
    operand: u16,
    word: u16,
    ic: &mut u16,
    ac: &mut u16,
) -> Option<u16> {
    *ic += 2;
    match opcode {
        Opcode::Jump => *ic = operand,
        Opcode::JumpIfZero if *ac != 0 => {}
        Opcode::JumpIfNegative if *ac < 0x8000 => {}
        Opcode::JumpIfZero | Opcode::JumpIfNegative => {
            // This keeps it a branch, which the host predicts. A conditional move would make the
            // next fetch wait for AC.
            black_box(());
            *ic = operand;
        }
        Opcode::LoadValue => *ac = operand,
        Opcode::Add => *ac = ac.wrapping_add(word),
        Opcode::Subtract => *ac = ac.wrapping_sub(word),
        Opcode::Multiply => *ac = ac.wrapping_mul(word),
        Opcode::Divide => *ac = divide(*ac, word)?,
        Opcode::Load => *ac = word,
        Opcode::Store => return Some(*ac),
        Opcode::Call => return Some(std::mem::replace(ic, operand + 2)),
        Opcode::Return => *ic = word,
        Opcode::Halt | Opcode::Get | Opcode::Put | Opcode::Supervisor => {}
    }
    None
}

impl Machine {
    /// Executes at most `steps` instructions, for a caller that looks at each and cannot afford
    /// [`step`](Self::step). Before each it gives `allows` IC, AC, the instruction and memory, and
    /// returns if the answer is no.
    ///
    /// It also returns, without asking, before whatever it leaves to `step`: at least `HM`, `GD`,
    /// `PD`, `OS`, a fault, an instruction that is half done, and any with the timer on.
    #[inline(always)]
    pub fn run_while(
        &mut self,
        steps: u64,
        mut allows: impl FnMut(u16, u16, Instruction, &Memory) -> bool,
    ) {
        if self.timer.is_some() || self.processor.phase > 0 {
            return;
        }
        // Local variables can stay in the host's registers.
        let mut ic = self.processor.registers.ic;
        let mut ac = self.processor.registers.ac;
        let mut cycles = self.processor.cycles;
        let mut steps_left = steps;
        let mut last_address = ic;
        let mut last_instruction = Instruction(0);
        while steps_left > 0 {
            let Some(instruction) = self.memory.word(ic).map(Instruction) else { break };
            let operand = instruction.operand();
            // `seq!` writes the arm once for each opcode, and the compiler trims each copy.
            seq!(CODE in 0..12 {
                match instruction.0 >> 12 {
                    #(CODE => {
                        const OPCODE: Opcode = Opcode::ALL[CODE];
                        let word = self.memory.word(operand).unwrap_or(0);
                        if !is_plain(OPCODE, operand, word)
                            || !allows(ic, ac, Instruction::new(OPCODE, operand), &self.memory)
                        {
                            break;
                        }
                        last_address = ic;
                        if let Some(stored) = apply(OPCODE, operand, word, &mut ic, &mut ac) {
                            self.memory.set_word(operand, stored);
                        }
                        cycles += u64::from(const { OPCODE.cycles() });
                    })*
                    _ => break,
                }
            });
            last_instruction = instruction;
            steps_left -= 1;
        }
        if steps_left < steps {
            self.processor.registers.ic = ic;
            self.processor.registers.ac = ac;
            self.processor.cycles = cycles;
            self.processor.steps += steps - steps_left;
            self.show_as_last(last_address, last_instruction);
        }
    }

    /// Leaves in IR, MAR and MDR what the cycles of the instruction at `address` would have.
    fn show_as_last(&mut self, address: u16, instruction: Instruction) {
        let registers = &mut self.processor.registers;
        registers.ir = instruction.0;
        registers.mar = address;
        registers.mdr = instruction.0;
        let opcode = instruction.opcode();
        if (opcode.reads_memory() || opcode.writes_memory())
            && !self.model.settings().shows_only_the_fetch
        {
            registers.mar = instruction.operand();
            registers.mdr = self.memory.word(registers.mar).unwrap_or(0);
        }
    }
}
