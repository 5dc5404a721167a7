//! Warnings of what assembles and links, and is still almost surely a mistake.
//!
//! [`Flow`] finds the instructions that can run. Each is then asked two things: whether its operand
//! suits its opcode, and whether the word that runs after it is code. A subroutine's *slot* is its
//! first word, in which `SC` leaves the return address.

mod flow;
mod pointers;
mod warnings;

use std::collections::BTreeSet;

use mvn_core::{DeviceId, Opcode};
use mvn_source::{Diagnostic, Diagnostics};

use crate::{Content, Module, Word};
use flow::{Calls, Flow, Spot, after, does_work, opcode, spot, target};

/// An operand up to this, with nothing at its address, reads more like a value.
const SMALL_NUMBER: u16 = 0x0F;

impl Module {
    /// Warns of likely mistakes in the flow of control and the use of operands. On a linked
    /// module it also sees those between its parts.
    pub fn lint(&self, diagnostics: &mut Diagnostics) {
        if self.compiled.is_some() {
            return;
        }
        let flow = Flow::of(self);
        let mut blamed_slots = BTreeSet::new();
        for word in flow.running.iter().map(|at| flow.words[at]) {
            if let Some(to) = target(word)
                && let Some(warning) = flow.misuse(word, to)
            {
                // A subroutine is blamed once, however often it is called.
                let is_of_a_slot = matches!(opcode(word), Opcode::Call | Opcode::Return);
                if !is_of_a_slot || blamed_slots.insert(to) {
                    diagnostics.push(warning.at(word.span));
                }
            }
            if let Some(warning) = flow.fall(word) {
                diagnostics.push(warning.at(word.span));
            }
        }
        for warning in flow.stores_over_pointers() {
            diagnostics.push(warning);
        }
    }
}

/// `GD /100` reads the screen, and `PD /000` writes on the keyboard.
fn direction(word: &Word) -> Option<Diagnostic> {
    let device = DeviceId(word.value & 0xFFF);
    match (opcode(word), device.device_type()) {
        (Opcode::Get, 1 | 2) => Some(warnings::reads_an_output(device)),
        (Opcode::Put, 0) => Some(warnings::writes_a_keyboard(device)),
        _ => None,
    }
}

impl Flow<'_> {
    /// The warning for an instruction whose operand, `to`, does not suit it.
    fn misuse(&self, word: &Word, to: Spot) -> Option<Diagnostic> {
        match opcode(word) {
            Opcode::Call => self.call(to),
            Opcode::Return => self.return_from(to),
            Opcode::Get | Opcode::Put => direction(word),
            opcode if opcode.is_jump() => self.jump(spot(word.address), to),
            opcode if opcode.reads_memory() => self.operand(word, to),
            _ => None,
        }
    }

    fn name(&self, at: Spot) -> String {
        self.labels.get(&at).map_or_else(|| format!("/{:03X}", at.1), |&name| name.to_owned())
    }

    /// `SC SUB`, where `SUB` holds an instruction or never comes to its `RS`.
    fn call(&self, slot: Spot) -> Option<Diagnostic> {
        let word = self.words.get(&slot)?;
        if does_work(word) {
            return Some(warnings::call_into_code(&self.name(slot), word.span));
        }
        let body = self.reach([after(slot)], Calls::StepOver);
        let may_return = |at: &Spot| {
            let word = self.words[at];
            // A callee that does not come back is blamed instead.
            self.is_patched(*at)
                || opcode(word) == Opcode::Call && target(word) != Some(slot) && !self.goes_on(word)
                || (opcode(word) == Opcode::Return || opcode(word).is_jump())
                    && target(word).is_none_or(|to| to == slot)
        };
        let never_returns = !self.is_read(slot) && !body.iter().any(may_return);
        never_returns.then(|| warnings::no_return(&self.name(slot)))
    }

    /// `RS SUB`, where `SUB` holds an instruction and nothing stores an address there.
    fn return_from(&self, slot: Spot) -> Option<Diagnostic> {
        let word = self.words.get(&slot)?;
        let stays_code = does_work(word) && !self.is_used(slot, &[Opcode::Call, Opcode::Store]);
        stays_code.then(|| warnings::return_from_code(&self.name(slot), word.span))
    }

    /// `JP X`, where `X` is a slot or data.
    fn jump(&self, from: Spot, to: Spot) -> Option<Diagnostic> {
        if self.is_slot(to) && !self.is_patched(to) {
            // From inside, executing the stored address is a way to return.
            let is_return = self.is_used(to, &[Opcode::Call])
                && !self.is_used(to, &[Opcode::Return])
                && self.reach([after(to)], Calls::StepOver).contains(&from);
            return (!is_return).then(|| warnings::jump_to_slot(&self.name(to)));
        }
        let is_own_data = self.is_data(to) && !self.exported.contains(&to);
        is_own_data.then(|| warnings::jump_to_data(&self.name(to), self.words[&to].span))
    }

    /// The warning for an instruction that goes on to a word that is not code.
    fn fall(&self, word: &Word) -> Option<Diagnostic> {
        let next = after(spot(word.address));
        if !self.goes_on(word) || self.is_patched(next) {
            return None;
        }
        let Some(data) = self.words.get(&next) else {
            return Some(warnings::runs_off_the_end(&self.name(next)));
        };
        // A slot that is written as `HM` or as a real jump may be meant to run first.
        let is_bare_slot = self.is_slot(next)
            && opcode(data) != Opcode::Halt
            && (data.value == 0 || data.content != Content::Instruction);
        (self.is_data(next) || is_bare_slot)
            .then(|| warnings::runs_into_data(&self.name(next), data.span))
    }

    /// `AD /1`, which reads a part of the code or empty memory, where the value 1 was meant.
    fn operand(&self, word: &Word, at: Spot) -> Option<Diagnostic> {
        let (relocatable, number) = at;
        let is_in_code = [number, number.wrapping_sub(1)]
            .into_iter()
            .any(|value| self.running.contains(&(false, value)));
        let is_nothing = number <= SMALL_NUMBER
            && !self.words.contains_key(&at)
            && !self.words.contains_key(&(false, number.wrapping_sub(1)));
        // An instruction with operand 0 that is read is the pattern from which others are built.
        let is_pattern = number == 0 && self.is_read(spot(word.address));
        if relocatable
            || is_pattern
            || self.labels.contains_key(&at)
            || self.is_used(at, &[Opcode::Store])
            || !(is_in_code || is_nothing)
            || word.content != Content::Instruction
        {
            return None;
        }
        Some(warnings::address_as_value(opcode(word), number))
    }
}
