//! The undo log. An entry stands for a whole instruction, a single cycle, or an edit by the user.

use std::collections::VecDeque;

use mvn_core::{DeviceChange, Processor};

use crate::calls::{CallChange, Calls};

/// How many entries are kept.
pub(crate) const CAPACITY: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub before: Processor,
    /// An address and the word that it held.
    pub overwritten: Option<(u16, u16)>,
    /// What [`Calls::statement`] was.
    pub statement: Option<u16>,
    pub is_edit: bool,
    has_effect: bool,
}

impl Entry {
    #[inline(always)]
    pub(crate) fn new(before: Processor, overwritten: Option<(u16, u16)>, calls: &Calls) -> Self {
        Self { before, overwritten, statement: calls.statement, is_edit: false, has_effect: false }
    }
}

/// What few entries have, and so is kept apart.
pub(crate) enum Effect {
    Call(CallChange),
    Device(DeviceChange),
    Halt,
}

#[derive(Default)]
pub(crate) struct History {
    entries: VecDeque<Entry>,
    effects: VecDeque<Effect>,
}

impl History {
    #[inline(always)]
    pub(crate) fn push(&mut self, entry: Entry) {
        if self.entries.len() == CAPACITY
            && self.entries.pop_front().is_some_and(|it| it.has_effect)
        {
            self.effects.pop_front();
        }
        self.entries.push_back(entry);
    }

    /// Adds to the latest entry.
    #[inline]
    pub(crate) fn add_effect(&mut self, effect: Effect) {
        if let Some(latest) = self.entries.back_mut() {
            latest.has_effect = true;
        }
        self.effects.push_back(effect);
    }

    pub(crate) fn push_edit(&mut self, entry: Entry) {
        self.push(Entry { is_edit: true, ..entry });
    }

    /// The entries with their effects, the latest first.
    pub(crate) fn backward(&self) -> impl Iterator<Item = (&Entry, Option<&Effect>)> {
        let mut effects = self.effects.iter().rev();
        let entries = self.entries.iter().rev();
        entries.map(move |entry| (entry, if entry.has_effect { effects.next() } else { None }))
    }

    pub(crate) fn pop(&mut self) -> Option<(Entry, Option<Effect>)> {
        let entry = self.entries.pop_back()?;
        Some((entry, if entry.has_effect { self.effects.pop_back() } else { None }))
    }

    /// The addresses of the instructions done, the latest first.
    pub(crate) fn addresses(&self) -> impl Iterator<Item = u16> {
        self.states().map(|state| state.registers().ic)
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = Processor> {
        self.entries.iter().rev().map(|entry| entry.before)
    }

    pub(crate) fn oldest(&self) -> Option<&Entry> {
        self.entries.front()
    }

    pub(crate) fn latest(&self) -> Option<&Entry> {
        self.entries.back()
    }

    pub(crate) fn ends_in_halt(&self) -> bool {
        self.latest().is_some_and(|entry| entry.has_effect)
            && matches!(self.effects.back(), Some(Effect::Halt))
    }
}
