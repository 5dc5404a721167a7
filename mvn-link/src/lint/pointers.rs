//! The MVN follows a pointer only through an instruction that the program builds. A program that
//! builds none, and still steps a word like a pointer, expected `MM` to follow it.

use std::collections::BTreeSet;

use mvn_core::Opcode;
use mvn_source::{Diagnostic, text};

use super::flow::{Calls, Flow, Spot, opcode, spot, target};
use crate::{Content, Module, Operand, Word};

/// A smaller number that grows by two is more likely a count.
const LOWEST_TABLE: u16 = 0x40;
/// Of each pointer so many are looked into, since each costs a search of the whole program.
const MOST_STORES: usize = 4;

impl Module {
    /// Whether an address can be of any use to it: it may build an instruction or a return
    /// address, or hand the address to another module or to the supervisor.
    pub fn may_follow_pointers(&self) -> bool {
        self.imports().next().is_some() || Flow::of(self).may_follow_pointers()
    }
}

impl Flow<'_> {
    fn may_follow_pointers(&self) -> bool {
        let is_run_into = |at: Spot| {
            let before = self.words.get(&(at.0, at.1.wrapping_sub(2)));
            before.is_some_and(|it| it.content == Content::Instruction && opcode(it).continues())
        };
        let entries = [
            Opcode::Jump,
            Opcode::JumpIfZero,
            Opcode::JumpIfNegative,
            Opcode::Call,
            Opcode::Return,
        ];
        let may_run = |at: Spot| {
            self.words.get(&at).is_some_and(|word| word.content == Content::Instruction)
                || is_run_into(at)
                || self.is_used(at, &entries)
        };
        let mut instructions =
            self.words.values().filter(|word| word.content == Content::Instruction);
        !self.exported.is_empty()
            || instructions.any(|word| match opcode(word) {
                Opcode::Store => target(word).is_none_or(may_run),
                Opcode::Supervisor => true,
                _ => matches!(word.operand, Operand::Imported { .. }),
            })
    }

    /// The stores that overwrite a pointer within the loop that steps it.
    pub(super) fn stores_over_pointers(&self) -> Vec<Diagnostic> {
        if self.may_follow_pointers() {
            return Vec::new();
        }
        let running = self.running.iter().map(|at| self.words[at]);
        let stores: Vec<_> = running.filter(|word| opcode(word) == Opcode::Store).collect();
        let mut warnings = Vec::new();
        let mut seen = BTreeSet::new();
        for step in stores.iter().filter(|store| self.steps_by_a_word(store)) {
            let here = spot(step.address);
            let Some(pointer) = target(step) else { continue };
            if !seen.insert(pointer) {
                continue;
            }
            let others =
                stores.iter().filter(|it| target(it) == Some(pointer) && !self.steps_by_a_word(it));
            let (settings, computed): (Vec<&Word>, Vec<&Word>) =
                others.partition(|store| self.stored_constant(store).is_some());
            let mut starts = settings.iter().filter_map(|store| self.stored_constant(store));
            let is_table =
                |value: u16| (LOWEST_TABLE..0x1000).contains(&value) && value.is_multiple_of(2);
            if !starts.any(is_table)
                && !self.words.get(&pointer).is_some_and(|it| is_table(it.value))
            {
                continue;
            }
            let later = self.reach([here], Calls::StepOver);
            let is_in_its_loop = |store: &&Word| {
                later.contains(&spot(store.address))
                    && self.reach([spot(store.address)], Calls::StepOver).contains(&here)
            };
            let warn = |store| self.lost_pointer(store, step, pointer);
            warnings.extend(computed.into_iter().take(MOST_STORES).find(is_in_its_loop).map(warn));
        }
        warnings
    }

    /// The instruction `count` words before `word`.
    fn before(&self, word: &Word, count: u16) -> Option<&Word> {
        let (relocatable, address) = spot(word.address);
        self.words.get(&(relocatable, address.checked_sub(2 * count)?)).copied()
    }

    /// The value that an instruction brings, if nothing can change it.
    fn constant_of(&self, word: &Word) -> Option<u16> {
        let at = target(word)?;
        match opcode(word) {
            Opcode::LoadValue => Some(at.1),
            Opcode::Load | Opcode::Add if !self.is_patched(at) => Some(self.words.get(&at)?.value),
            _ => None,
        }
    }

    fn stored_constant(&self, store: &Word) -> Option<u16> {
        self.constant_of(self.before(store, 1).filter(|it| opcode(it) != Opcode::Add)?)
    }

    /// Whether it ends `LD P, AD TWO, MM P` or `LV =2, AD P, MM P`.
    fn steps_by_a_word(&self, store: &Word) -> bool {
        let (Some(load), Some(add)) = (self.before(store, 2), self.before(store, 1)) else {
            return false;
        };
        let is_two = |word| self.constant_of(word) == Some(2);
        opcode(add) == Opcode::Add
            && (opcode(load) == Opcode::Load && target(load) == target(store) && is_two(add)
                || opcode(load) != Opcode::Add && is_two(load) && target(add) == target(store))
    }

    fn lost_pointer(&self, store: &Word, step: &Word, pointer: Spot) -> Diagnostic {
        let name = self.name(pointer);
        let cause = text!(
            "`MM {name}` overwrites `{name}` itself; it does not store where `{name}` points",
            "`MM {name}` sobrescreve o próprio `{name}`, e não a palavra para a qual `{name}` aponta"
        );
        Diagnostic::warning("store-through-pointer", cause)
            .at(store.span)
            .related(step.span, text!("here it is stepped like a pointer", "aqui ele avança como um ponteiro"))
            .help(text!(
                "build the store first: `LD {name}`, `AD CODE`, `MM NEXT`, with `CODE K /9000` among the data; then compute the value, and write `NEXT K /0` in place of this line",
                "monte antes a instrução: `LD {name}`, `AD CODIGO`, `MM PROX`, com `CODIGO K /9000` entre os dados; depois calcule o valor, e escreva `PROX K /0` no lugar desta linha"
            ))
    }
}
