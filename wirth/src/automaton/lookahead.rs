//! What can be read from each state, and after each submachine.
//!
//! These are a textbook's FIRST and FOLLOW sets, kept by state. They start empty, and every move is
//! gone over again and again until nothing more is added.

use fixedbitset::FixedBitSet;

use super::{Automaton, END, Label, StateId};

#[derive(Clone, Debug, Default)]
pub(crate) struct Lookahead {
    /// The fewest tokens from a state to the end of its submachine; `None` if it never ends.
    pub shortest: Vec<Option<u64>>,
    /// The tokens that a state can read first, through calls too.
    pub first: Vec<FixedBitSet>,
    /// The tokens that can come after a submachine; none if it is unreachable.
    pub follow: Vec<FixedBitSet>,
}

impl Lookahead {
    pub(crate) fn of(automaton: &Automaton) -> Self {
        let none = FixedBitSet::with_capacity(automaton.tokens.len());
        let mut sets = Self {
            shortest: automaton.states.iter().map(|state| state.is_final.then_some(0)).collect(),
            first: vec![none.clone(); automaton.states.len()],
            follow: vec![none; automaton.machines.len()],
        };
        sets.follow[0].insert(END);
        let grow = |set: &mut FixedBitSet, more: FixedBitSet| {
            let is_news = !more.is_subset(set);
            set.union_with(&more);
            is_news
        };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (from, label, to) in automaton.moves().rev() {
                if let Some(cost) = sets.cost(automaton, (label, to))
                    && sets.shortest[from].is_none_or(|known| cost < known)
                {
                    sets.shortest[from] = Some(cost);
                    has_changed = true;
                }
                let first = sets.first_of(automaton, (label, to));
                has_changed |= grow(&mut sets.first[from], first);
            }
        }
        has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (from, label, to) in automaton.moves() {
                if let Label::Call(callee) = label
                    && !sets.follow[automaton.states[from].machine].is_clear()
                {
                    let next = sets.next(automaton, to);
                    has_changed |= grow(&mut sets.follow[callee], next);
                }
            }
        }
        sets
    }

    pub(crate) fn may_end(&self, state: StateId) -> bool {
        self.shortest[state] == Some(0)
    }

    /// The fewest tokens that a label stands for.
    pub(crate) fn length(&self, automaton: &Automaton, label: Label) -> Option<u64> {
        match label {
            Label::Read(_) => Some(1),
            Label::Call(callee) => self.shortest[automaton.start(callee)],
        }
    }

    /// The fewest tokens to the end of the submachine, by this move.
    pub(crate) fn cost(&self, automaton: &Automaton, (label, to): (Label, StateId)) -> Option<u64> {
        Some(self.length(automaton, label)?.saturating_add(self.shortest[to]?))
    }

    pub(crate) fn first_of(
        &self,
        automaton: &Automaton,
        (label, to): (Label, StateId),
    ) -> FixedBitSet {
        let mut first = FixedBitSet::with_capacity(automaton.tokens.len());
        match label {
            Label::Read(token) => first.insert(token),
            Label::Call(callee) => first.union_with(&self.first[automaton.start(callee)]),
        }
        if self.length(automaton, label) == Some(0) {
            first.union_with(&self.first[to]);
        }
        first
    }

    /// What may be read next in a state, inside its submachine or after it.
    fn next(&self, automaton: &Automaton, state: StateId) -> FixedBitSet {
        let mut next = self.first[state].clone();
        if self.may_end(state) {
            next.union_with(&self.follow[automaton.states[state].machine]);
        }
        next
    }
}
