//! The loop for plain runs.
//!
//! It executes a [group](shape) of instructions at a time, on its own [copy](image) of memory, and
//! keeps only IC, AC and the counters. It leaves to [`Machine::step`] every instruction that could
//! stop the machine or touch a device, and the last few of a run. Each instruction overwrites MAR,
//! MDR and IR, so they are right whenever anyone can look.

mod execute;
mod image;
mod plain;
mod shape;

use crate::{Bus, Instruction, LAST_WORD, Machine, Opcode, Stop};
use image::{Image, mirror};

/// A shorter run does not repay the copy of memory.
const FEWEST_STEPS: u64 = 32;

impl Machine {
    /// Executes `steps` instructions, unless the machine stops first.
    /// The result cannot be told from that of ticking.
    pub fn run(&mut self, bus: &mut dyn Bus, steps: u64) -> Result<(), Stop> {
        let goal = self.steps().saturating_add(steps);
        if self.timer.is_none() && steps >= FEWEST_STEPS {
            self.step(bus)?;
            let mut image = Image::of(&self.memory);
            let outcome = self.run_on(&mut image, bus, goal - FEWEST_STEPS / 2);
            image.copy_to(&mut self.memory);
            outcome?;
        }
        while self.steps() < goal {
            self.step(bus)?;
        }
        Ok(())
    }

    /// Runs to `goal` steps, or a few past it.
    fn run_on(&mut self, image: &mut Image, bus: &mut dyn Bus, goal: u64) -> Result<(), Stop> {
        while self.steps() < goal {
            let processor = &mut self.processor;
            if processor.registers.ic <= LAST_WORD {
                let steps = goal - processor.steps;
                execute::run(image, processor, steps);
            }
            let ic = self.registers().ic;
            match Instruction(image.word(mirror(ic))) {
                // These need no more of memory than their own word.
                word if matches!(word.opcode(), Opcode::Get | Opcode::Put) => {
                    _ = self.memory.set_word(ic, word.0)
                }
                _ => image.copy_to(&mut self.memory),
            }
            let written = self.next_write();
            self.step(bus)?;
            if let Some((address, word)) =
                written.and_then(|address| Some((address, self.memory.word(address)?)))
            {
                image.store(mirror(address), word);
            }
        }
        Ok(())
    }
}
