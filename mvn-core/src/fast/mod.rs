//! The loops for runs that nobody traces.
//!
//! An interpreter spends most of its time in choosing what to do next, so a long run chooses less
//! often. It translates the program, as it gets to each part, into *groups* of a few instructions,
//! and chooses once for each group. No machine code is made: a group is a small record.
//!
//! | File | Its job |
//! |---|---|
//! | [`plain`] | one instruction at a time, for short runs and the two ends of a long one |
//! | [`group`] | what a group is |
//! | [`path`] | makes the groups that follow one another from an address |
//! | [`translation`] | keeps the paths, and drops them if the program changes under them |
//! | [`links`] | lead from one path to the next |
//! | [`marks`] | which bytes the paths rely on |
//! | [`image`] | the copy of memory that groups work on |
//! | [`execute`] | runs the groups |
//!
//! Whatever could stop the machine or touch a device is left to [`Machine::step`]. Groups keep only
//! IC, AC and the counters. The next instruction overwrites MAR, MDR and IR, and there always is
//! one: groups neither end a run nor take IC out of memory.

mod execute;
mod group;
mod image;
mod links;
mod marks;
mod path;
mod plain;
mod translation;

use crate::{Bus, Machine, Stop};
use image::{Image, Place};
use translation::Translation;

/// A program that stops sooner than this would not repay its translation.
const WARM_UP: u64 = 2000;

impl Machine {
    /// Executes `steps` instructions, unless the machine stops first.
    /// The result cannot be told from that of ticking.
    pub fn run(&mut self, bus: &mut dyn Bus, steps: u64) -> Result<(), Stop> {
        let goal = self.steps().saturating_add(steps);
        if self.timer.is_none() && steps > 2 * WARM_UP {
            self.run_untranslated(bus, self.steps() + WARM_UP)?;
            // Steps are counted only as a path is left, so the groups must aim short.
            self.run_translated(bus, goal - 2 * u64::from(path::LONGEST))?;
        }
        self.run_untranslated(bus, goal)
    }

    /// Runs until the count of steps is `goal`.
    #[inline(never)]
    fn run_untranslated(&mut self, bus: &mut dyn Bus, goal: u64) -> Result<(), Stop> {
        loop {
            self.run_while(goal - self.steps(), |_, _, _, _| true);
            if self.steps() == goal {
                return Ok(());
            }
            self.step(bus)?;
        }
    }

    /// Runs until the count of steps is `goal`, or a path and two steps past it at most.
    fn run_translated(&mut self, bus: &mut dyn Bus, goal: u64) -> Result<(), Stop> {
        let mut translation = Translation::new();
        let mut image = Image::of(&self.memory);
        let mut outcome = Ok(());
        while self.steps() < goal && outcome.is_ok() {
            execute::run(&mut translation, &mut image, &mut self.processor, goal);
            outcome = self.step_on(&mut image, &mut translation, bus);
        }
        image.copy_to(&mut self.memory);
        outcome
    }

    /// Steps while the true memory is `image`. The machine's own gets only the words that it needs.
    fn step_on(
        &mut self,
        image: &mut Image,
        translation: &mut Translation,
        bus: &mut dyn Bus,
    ) -> Result<(), Stop> {
        image.lend(self.registers().ic, &mut self.memory);
        let written = self.next_write();
        self.step(bus)?;
        if let Some(address) = written
            && let Some(word) = self.memory.word(address)
        {
            translation.note_write(address);
            image.write(Place::of(address), word);
        }
        Ok(())
    }
}
