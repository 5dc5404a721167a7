//! The automaton.
//!
//! Each rule has a submachine. A move of one either reads a token, or calls a submachine and pushes
//! the state to go on in; at a final state it may return. The states of all the submachines are in
//! one list, in which each submachine has a range.

mod lookahead;

use std::ops::Range;

use mvn_source::{Span, printable};

pub(crate) use lookahead::Lookahead;

pub(crate) type StateId = usize;
pub(crate) type MachineId = usize;
pub(crate) type TokenId = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Token {
    /// The end of the input; always the first.
    End,
    Terminal(String),
    Class(String),
}

pub(crate) const END: TokenId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Label {
    Read(TokenId),
    Call(MachineId),
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub machine: MachineId,
    pub is_final: bool,
    pub moves: Vec<(Label, StateId)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub name: String,
    pub span: Span,
    /// Its states, of which the first is the initial one.
    pub states: Range<StateId>,
}

/// A structured pushdown automaton. It starts in the submachine of the grammar's main rule.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub(crate) tokens: Vec<Token>,
    pub(crate) machines: Vec<Machine>,
    pub(crate) states: Vec<State>,
    pub(crate) lookahead: Lookahead,
}

impl Automaton {
    /// A sentence of the grammar. `choose(n)` picks one of `n` ways on, until `length` tokens are
    /// out; from there it takes the shortest. `None` if the grammar has no sentence of such a size.
    pub fn sentence(
        &self,
        length: usize,
        mut choose: impl FnMut(usize) -> usize,
    ) -> Option<Vec<String>> {
        let mut words = Vec::new();
        let mut stack = Vec::new();
        let mut state = 0;
        for step in 0..100 * (length + 100) {
            let here = &self.states[state];
            // A way on is a move, or `None` for returning from a final state.
            let mut ways: Vec<_> = here
                .moves
                .iter()
                .filter(|&&way| self.lookahead.cost(self, way).is_some())
                .map(Some)
                .collect();
            if here.is_final {
                ways.push(None);
            }
            let way = if words.len() < length && step < 10 * length && !ways.is_empty() {
                ways[choose(ways.len()) % ways.len()]
            } else {
                ways.into_iter().min_by_key(|way| way.map(|&way| self.lookahead.cost(self, way)))?
            };
            state = match way {
                Some(&(Label::Read(token), next)) => {
                    words.push(self.tokens[token].example().to_owned());
                    next
                }
                Some(&(Label::Call(callee), next)) => {
                    stack.push(next);
                    self.start(callee)
                }
                None if stack.is_empty() => return Some(words),
                None => stack.pop()?,
            };
        }
        None
    }

    pub(crate) fn start(&self, machine: MachineId) -> StateId {
        self.machines[machine].states.start
    }

    /// A state's number within its submachine.
    pub(crate) fn number(&self, state: StateId) -> usize {
        state - self.start(self.states[state].machine)
    }

    pub(crate) fn state_name(&self, state: StateId) -> String {
        format!("{}.{}", self.machines[self.states[state].machine].name, self.number(state))
    }

    /// A label as the grammar spells it.
    pub(crate) fn spelling(&self, label: Label) -> String {
        match label {
            Label::Call(machine) => self.machines[machine].name.clone(),
            Label::Read(token) => match &self.tokens[token] {
                Token::Terminal(text) => format!("\"{}\"", printable(text).replace('"', "\"\"")),
                Token::Class(name) => name.clone(),
                Token::End => "⊣".to_owned(),
            },
        }
    }

    pub(crate) fn moves(&self) -> impl DoubleEndedIterator<Item = (StateId, Label, StateId)> {
        let states = self.states.iter().enumerate();
        states
            .flat_map(|(from, state)| state.moves.iter().map(move |&(label, to)| (from, label, to)))
    }
}
