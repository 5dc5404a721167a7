//! The automaton.

use std::ops::Range;

use mvn_source::{Diagnostic, Diagnostics, SourceFile, Span, closest, printable, text};

use crate::lookahead::Lookahead;
use crate::notation::Rule;
use crate::{construct, notation, review};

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
    /// The first is the initial one.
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
    /// Builds a grammar's automaton, and warns of what a deterministic parser could not follow.
    pub fn read(grammar: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Self> {
        Self::of(&notation::parse(grammar, diagnostics)?, diagnostics)
    }

    /// Like [`read`](Self::read), but the main rule is the one called `start` and not the first.
    pub fn read_from(
        grammar: &SourceFile,
        start: &str,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let mut rules = notation::parse(grammar, diagnostics)?;
        let start = start.trim_start_matches('<').trim_end_matches('>');
        let Some(main) = rules.iter().position(|rule| rule.name == start) else {
            diagnostics.push(no_such_rule(start, &rules));
            return None;
        };
        rules[..=main].rotate_right(1);
        Self::of(&rules, diagnostics)
    }

    fn of(rules: &[Rule], diagnostics: &mut Diagnostics) -> Option<Self> {
        let mut automaton = construct::construct(rules, diagnostics)?;
        automaton.lookahead = Lookahead::of(&automaton);
        review::review(&automaton, diagnostics);
        Some(automaton)
    }

    /// A sentence of the grammar. `choose(n)` picks one of `n` ways on, until `length` tokens are
    /// out; from there it takes the shortest. `None` if the grammar has no sentence of such a size.
    pub fn sentence(
        &self,
        length: usize,
        mut choose: impl FnMut(usize) -> usize,
    ) -> Option<Vec<String>> {
        let (mut words, mut stack, mut state) = (Vec::new(), Vec::new(), 0);
        for step in 0..100 * (length + 100) {
            let here = &self.states[state];
            let mut ways: Vec<_> = here
                .moves
                .iter()
                .filter(|&&way| self.lookahead.cost(self, way).is_some())
                .map(Some)
                .collect();
            ways.extend(here.is_final.then_some(None));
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

    /// Its number within its submachine.
    pub(crate) fn number(&self, state: StateId) -> usize {
        state - self.start(self.states[state].machine)
    }

    pub(crate) fn state_name(&self, state: StateId) -> String {
        format!("{}.{}", self.machines[self.states[state].machine].name, self.number(state))
    }

    /// As the grammar spells it.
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

fn no_such_rule(start: &str, rules: &[Rule]) -> Diagnostic {
    let meant = closest(start, rules.iter().map(|rule| rule.name));
    let fix = match meant {
        Some(name) => text!("did you mean `{name}`?", "você quis dizer `{name}`?"),
        None => text!(
            "name one of its rules, such as this one",
            "indique uma das regras da gramática, como esta"
        ),
    };
    let shown = rules.iter().find(|rule| meant.is_none_or(|name| name == rule.name));
    let start = printable(start);
    let cause = text!(
        "the grammar has no rule `{start}` to start from",
        "a gramática não tem a regra `{start}`, pedida como regra inicial"
    );
    Diagnostic::error(cause).at(shown.map(|rule| rule.span)).help(fix)
}
