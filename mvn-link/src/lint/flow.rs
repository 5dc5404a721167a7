//! Which words of a module run, and how the others are used.
//!
//! Control is followed from the entry, and from the start of each subroutine that has an `RS`. A
//! word that some `MM` stores in is *patched*: nothing is known of it, so it draws no warning.

use std::collections::{BTreeMap, BTreeSet};

use mvn_core::{Instruction, Opcode};

use crate::{Address, Content, Module, Operand, Word};

/// Whether an address is relocatable, and its value.
pub(super) type Spot = (bool, u16);

pub(super) fn spot(address: Address) -> Spot {
    (address.relocatable, address.value)
}

pub(super) fn after((relocatable, value): Spot) -> Spot {
    (relocatable, value.wrapping_add(2))
}

pub(super) fn opcode(word: &Word) -> Opcode {
    Instruction(word.value).opcode()
}

/// Where a word's operand points, unless that is in another module.
pub(super) fn target(word: &Word) -> Option<Spot> {
    match word.operand {
        Operand::Fixed => Some((false, word.value & 0xFFF)),
        Operand::Relocatable { addend } => {
            Some((true, (word.value & 0xFFF).wrapping_add_signed(addend)))
        }
        Operand::Imported { .. } => None,
    }
}

/// What [`Flow::reach`] does at an `SC`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Calls {
    Enter,
    StepOver,
}

pub(super) struct Flow<'a> {
    pub words: BTreeMap<Spot, &'a Word>,
    pub labels: BTreeMap<Spot, &'a str>,
    pub exported: BTreeSet<Spot>,
    uses: BTreeSet<(Spot, Opcode)>,
    pub entry: Option<Spot>,
    /// The instructions that can run, and that nothing rewrites.
    pub running: BTreeSet<Spot>,
}

impl<'a> Flow<'a> {
    pub(super) fn of(module: &'a Module) -> Self {
        let words: BTreeMap<_, _> = module.words().map(|word| (spot(word.address), word)).collect();
        let first = module.words().next().map(|word| spot(word.address));
        let mut flow = Self {
            entry: words.contains_key(&(false, 0)).then_some((false, 0)).or(first),
            labels: module
                .labels
                .iter()
                .map(|label| (spot(label.address), label.name.as_str()))
                .collect(),
            exported: module.exports().filter_map(|export| export.address.map(spot)).collect(),
            uses: words.values().filter_map(|word| Some((target(word)?, opcode(word)))).collect(),
            running: BTreeSet::new(),
            words,
        };
        // A file of subroutines or of data has no entry.
        flow.entry = flow
            .entry
            .filter(|&at| !flow.is_slot(at) && !flow.is_data(at) && !flow.is_template(at));
        let returns = flow
            .words
            .values()
            .filter(|word| word.content == Content::Instruction && opcode(word) == Opcode::Return);
        let routines = returns.filter_map(|word| target(word)).map(after);
        let reached = flow.reach(flow.entry.into_iter().chain(routines), Calls::Enter);
        flow.running = reached.into_iter().filter(|&at| !flow.is_patched(at)).collect();
        flow
    }

    pub(super) fn is_used(&self, at: Spot, by: &[Opcode]) -> bool {
        by.iter().any(|&opcode| self.uses.contains(&(at, opcode)))
    }

    pub(super) fn is_read(&self, at: Spot) -> bool {
        self.is_used(
            at,
            &[Opcode::Load, Opcode::Add, Opcode::Subtract, Opcode::Multiply, Opcode::Divide],
        )
    }

    pub(super) fn is_patched(&self, at: Spot) -> bool {
        [at.1.wrapping_sub(1), at.1, at.1 + 1]
            .into_iter()
            .any(|value| self.is_used((at.0, value), &[Opcode::Store]))
    }

    /// Whether it holds a return address, and no instruction that the author meant to run.
    pub(super) fn is_slot(&self, at: Spot) -> bool {
        self.is_used(at, &[Opcode::Call, Opcode::Return])
            && self.words.get(&at).is_some_and(|word| !does_work(word))
    }

    /// Whether it is an instruction with no operand yet, exported for others to build theirs from.
    fn is_template(&self, at: Spot) -> bool {
        let word = self.words[&at];
        // A main program may well start with `GD /000` or `LV /0`.
        let is_of_no_use = !matches!(opcode(word), Opcode::Get | Opcode::LoadValue);
        self.exported.contains(&at)
            && target(word) == Some((false, 0))
            && (is_of_no_use || self.exported.contains(&after(at)))
    }

    /// Whether it is a value, rather than an instruction written with `K` or still to be stored.
    pub(super) fn is_data(&self, at: Spot) -> bool {
        let Some(word) = self.words.get(&at) else { return false };
        if self.is_patched(at) {
            return false;
        }
        let jumps_to_code = || {
            word.value != 0
                && !self.labels.contains_key(&at)
                && target(word).is_none_or(|to| self.words.contains_key(&to))
        };
        match word.content {
            Content::Reserved => true,
            Content::Data => self.is_read(at) || opcode(word) == Opcode::Jump && !jumps_to_code(),
            _ => false,
        }
    }

    /// The words that control can get to from `roots`, stopping at data and return slots.
    pub(super) fn reach(
        &self,
        roots: impl IntoIterator<Item = Spot>,
        calls: Calls,
    ) -> BTreeSet<Spot> {
        let mut reached = BTreeSet::new();
        let mut pending = Vec::from_iter(roots);
        while let Some(at) = pending.pop() {
            let Some(word) = self.words.get(&at) else { continue };
            if self.is_data(at) || self.is_slot(at) || !reached.insert(at) {
                continue;
            }
            if self.is_patched(at) {
                // It may become a jump, so only a written instruction is sure to be meant to follow.
                let next = self.words.get(&after(at));
                if next.is_some_and(|next| next.content == Content::Instruction) {
                    pending.push(after(at));
                }
                continue;
            }
            if self.goes_on(word) {
                pending.push(after(at));
            }
            match (opcode(word), target(word)) {
                (opcode, Some(to)) if opcode.is_jump() => pending.push(to),
                (Opcode::Call, Some(slot)) if calls == Calls::Enter => pending.push(after(slot)),
                _ => {}
            }
        }
        reached
    }

    /// Whether the next word can follow this one.
    pub(super) fn goes_on(&self, word: &Word) -> bool {
        // What reads its return address may take arguments after the call, and skip them.
        let comes_back = |slot| {
            self.is_used(slot, &[Opcode::Return]) && !self.is_read(slot)
                || !self.words.contains_key(&slot)
        };
        opcode(word).continues()
            && (opcode(word) != Opcode::Call || target(word).is_none_or(comes_back))
    }
}

/// Whether a word is an instruction that no one would write to hold a place.
pub(super) fn does_work(word: &Word) -> bool {
    let is_placeholder = match opcode(word) {
        Opcode::Jump | Opcode::Halt => true,
        Opcode::Get | Opcode::LoadValue => false,
        _ => word.value & 0xFFF == 0 && word.operand == Operand::Fixed,
    };
    word.content == Content::Instruction && !is_placeholder
}
