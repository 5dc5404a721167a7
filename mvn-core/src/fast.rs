//! The loop for plain runs.
//!
//! It keeps only IC, AC and the counters, and leaves to [`Machine::step`] every instruction that
//! could stop the machine or touch a device, and the last one of a run. Each instruction
//! overwrites MAR, MDR and IR, so they are right whenever anyone can look.

use crate::cycle::divide;
use crate::{Bus, Instruction, LAST_WORD, Machine, Opcode, Stop};

impl Machine {
    /// Executes `steps` instructions, unless the machine stops first.
    /// The result cannot be told from that of ticking.
    pub fn run(&mut self, bus: &mut dyn Bus, steps: u64) -> Result<(), Stop> {
        let mut left = steps;
        while left > 0 {
            if self.timer.is_none() && self.processor.phase == 0 {
                left -= self.run_plain(left - 1);
            }
            self.step(bus)?;
            left -= 1;
        }
        Ok(())
    }

    /// Executes at most `budget` plain instructions and returns how many.
    fn run_plain(&mut self, budget: u64) -> u64 {
        let memory = &mut self.memory;
        let (mut ic, mut ac) = (self.processor.registers.ic, self.processor.registers.ac);
        let (mut steps, mut cycles) = (0, 0);
        // A failed fetch leaves MDR and IR as the instruction before did, so that one is not plain.
        while steps < budget && ic < LAST_WORD - 1 {
            let instruction = Instruction(memory.word(ic).unwrap_or_default());
            let operand = instruction.operand();
            let Some(word) = memory.word(operand) else { break };
            let mut next = ic + 2;
            match instruction.opcode() {
                Opcode::Jump => next = operand,
                Opcode::JumpIfZero if ac == 0 => next = operand,
                Opcode::JumpIfNegative if ac >= 0x8000 => next = operand,
                Opcode::JumpIfZero | Opcode::JumpIfNegative => {}
                Opcode::LoadValue => ac = operand,
                Opcode::Add => ac = ac.wrapping_add(word),
                Opcode::Subtract => ac = ac.wrapping_sub(word),
                Opcode::Multiply => ac = ac.wrapping_mul(word),
                Opcode::Divide => match divide(ac, word) {
                    Some(quotient) => ac = quotient,
                    None => break,
                },
                Opcode::Load => ac = word,
                Opcode::Store => _ = memory.set_word(operand, ac),
                Opcode::Call if operand + 2 <= LAST_WORD => {
                    memory.set_word(operand, next);
                    next = operand + 2;
                }
                Opcode::Return if word <= LAST_WORD => next = word,
                _ => break,
            }
            ic = next;
            steps += 1;
            cycles += u64::from(instruction.opcode().cycles());
        }
        (self.processor.registers.ic, self.processor.registers.ac) = (ic, ac);
        self.processor.steps += steps;
        self.processor.cycles += cycles;
        steps
    }
}
