//! From each rule to its submachine: a nondeterministic machine, its subsets, then the fewest states.
//!
//! 1. `connect` follows the rule's expression, and joins loose states with moves, some of which
//!    read nothing.
//! 2. `subsets` makes one state of each set of loose states that the same input can lead to.
//! 3. `classes` merges the states that no input tells apart.
//! 4. `reading_order` numbers what is left, so that a picture reads from left to right.
//!
//! Each step gives `None` if the automaton passes a limit.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use mvn_source::{Diagnostic, Diagnostics, Span, closest, text};

use crate::automaton::{Automaton, Label, Machine, MachineId, State, StateId, Token, TokenId};
use crate::cut::Class;
use crate::notation::{Expression, Rule};

const MOST_RULES: usize = 500;
const MOST_TOKENS: usize = 1000;
const MOST_STATES: usize = 2000;
const MOST_MOVES: usize = 30_000;
/// Bounds the time that the subsets of a grammar may take.
const MOST_WORK: usize = 20_000_000;

/// The loose states in which a rule starts and ends.
const LOOSE_START: usize = 0;
const LOOSE_END: usize = 1;

struct Builder<'a, 'd> {
    rules: HashMap<&'a str, MachineId>,
    token_ids: HashMap<Token, TokenId>,
    automaton: Automaton,
    diagnostics: &'d mut Diagnostics,
    /// The moves from each loose state of the current rule. One with no label reads nothing.
    loose: Vec<Vec<(Option<Label>, usize)>>,
    work: usize,
}

pub(crate) fn construct(rules: &[Rule], diagnostics: &mut Diagnostics) -> Option<Automaton> {
    if let Some(rule) = rules.get(MOST_RULES) {
        diagnostics.push(too_large(rule));
        return None;
    }
    let mut builder = Builder {
        rules: HashMap::new(),
        token_ids: HashMap::new(),
        automaton: Automaton::default(),
        diagnostics,
        loose: Vec::new(),
        work: 0,
    };
    builder.token(Token::End);
    for (id, &Rule { name, span, .. }) in rules.iter().enumerate() {
        if let Some(first) = builder.rules.insert(name, id) {
            builder.diagnostics.push(defined_twice(name, span, rules[first].span));
            return None;
        }
    }
    for rule in rules {
        if builder.add(rule).is_none() {
            builder.diagnostics.push(too_large(rule));
            return None;
        }
    }
    Some(builder.automaton)
}

impl Builder<'_, '_> {
    fn add(&mut self, rule: &Rule) -> Option<()> {
        self.loose = vec![Vec::new(); 2];
        self.connect(&rule.body, LOOSE_START, LOOSE_END)?;
        let subsets = self.subsets()?;
        let classes = self.classes(&subsets)?;
        let first = self.automaton.states.len();
        let order = reading_order(&subsets, &classes);
        let numbers: HashMap<_, _> =
            order.iter().zip(first..).map(|(&state, number)| (classes[state], number)).collect();
        for state in order {
            let moves = subsets[state]
                .moves
                .iter()
                .map(|&(label, to)| (label, numbers[&classes[to]]))
                .collect();
            self.automaton.states.push(State { moves, ..subsets[state] });
        }
        let states = first..self.automaton.states.len();
        self.automaton.machines.push(Machine {
            name: rule.name.to_owned(),
            span: rule.span,
            states,
        });
        (self.automaton.moves().count() <= MOST_MOVES).then_some(())
    }

    fn token(&mut self, token: Token) -> Option<Label> {
        let tokens = &mut self.automaton.tokens;
        let id = *self.token_ids.entry(token.clone()).or_insert_with(|| {
            tokens.push(token);
            tokens.len() - 1
        });
        (id <= MOST_TOKENS).then_some(Label::Read(id))
    }

    fn new_state(&mut self) -> usize {
        self.loose.push(Vec::new());
        self.loose.len() - 1
    }

    fn connect(&mut self, expression: &Expression, from: usize, to: usize) -> Option<()> {
        self.spend(10)?;
        let label = match *expression {
            Expression::Terminal(ref text) => self.token(Token::Terminal(text.clone()))?,
            Expression::Range(ref range) => {
                for character in range.clone() {
                    self.connect(&Expression::Terminal(character.into()), from, to)?;
                }
                return Some(());
            }
            Expression::Name(name, _) if self.rules.contains_key(name) => {
                Label::Call(self.rules[name])
            }
            Expression::Name(name, span) => {
                let class = Token::Class(name.to_owned());
                if !self.token_ids.contains_key(&class)
                    && Class::named(name).is_none()
                    && let Some(rule) = closest(name, self.rules.keys().copied())
                {
                    self.diagnostics.push(misspelt_rule(name, span, rule));
                }
                self.token(class)?
            }
            Expression::Choice(ref choices) => {
                for choice in choices {
                    self.connect(choice, from, to)?;
                }
                return Some(());
            }
            Expression::Sequence(ref factors) => {
                let mut last = from;
                for factor in factors {
                    let next = self.new_state();
                    self.connect(factor, last, next)?;
                    last = next;
                }
                self.loose[last].push((None, to));
                return Some(());
            }
            Expression::Repetition(ref body) => {
                let hub = self.new_state();
                self.loose[from].push((None, hub));
                self.loose[hub].push((None, to));
                return self.connect(body, hub, hub);
            }
            Expression::AtLeastOnce(ref body) => {
                let before = self.new_state();
                let after = self.new_state();
                self.loose[from].push((None, before));
                self.loose[after].extend([(None, before), (None, to)]);
                return self.connect(body, before, after);
            }
        };
        self.loose[from].push((Some(label), to));
        Some(())
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.work += work;
        (self.work <= MOST_WORK).then_some(())
    }

    /// Of the states that these reach by reading nothing, those that read something or end the rule.
    fn closure(&mut self, mut pending: Vec<usize>) -> Option<Vec<usize>> {
        let mut reached = BTreeSet::new();
        while let Some(state) = pending.pop() {
            if reached.insert(state) {
                self.spend(2 + self.loose[state].len())?;
                for &(label, to) in &self.loose[state] {
                    if label.is_none() {
                        pending.push(to);
                    }
                }
            }
        }
        let reads = |state: usize| self.loose[state].iter().any(|(label, _)| label.is_some());
        Some(reached.into_iter().filter(|&state| state == LOOSE_END || reads(state)).collect())
    }

    fn subsets(&mut self) -> Option<Vec<State>> {
        let mut subsets = vec![self.closure(vec![LOOSE_START])?];
        let mut ids = HashMap::from([(subsets[0].clone(), 0)]);
        let mut states = Vec::new();
        while let Some(subset) = subsets.get(states.len()) {
            let mut targets = BTreeMap::<_, Vec<_>>::new();
            for &state in subset {
                for &(label, to) in &self.loose[state] {
                    if let Some(label) = label {
                        targets.entry(label).or_default().push(to);
                    }
                }
            }
            let mut state = State {
                machine: self.automaton.machines.len(),
                is_final: subset.contains(&LOOSE_END),
                moves: Vec::new(),
            };
            for (label, targets) in targets {
                let id = *ids.entry(self.closure(targets)?).or_insert_with_key(|subset| {
                    subsets.push(subset.clone());
                    subsets.len() - 1
                });
                state.moves.push((label, id));
            }
            states.push(state);
            if subsets.len() > MOST_STATES {
                return None;
            }
        }
        Some(states)
    }

    /// Moore's refinement: states stay together while nothing tells them apart.
    fn classes(&mut self, states: &[State]) -> Option<Vec<usize>> {
        let mut classes = vec![0; states.len()];
        loop {
            self.spend(states.iter().map(|state| 1 + state.moves.len()).sum())?;
            let mut ids = HashMap::new();
            let refined: Vec<_> = states
                .iter()
                .map(|state| {
                    let moves: Vec<_> =
                        state.moves.iter().map(|&(label, to)| (label, classes[to])).collect();
                    let next = ids.len();
                    *ids.entry((state.is_final, moves)).or_insert(next)
                })
                .collect();
            if refined == classes {
                return Some(classes);
            }
            classes = refined;
        }
    }
}

/// One state of each class, so that only the moves of a repetition go back.
fn reading_order(states: &[State], classes: &[usize]) -> Vec<StateId> {
    let mut order = Vec::new();
    let mut seen = BTreeSet::from([classes[0]]);
    let mut path = vec![0];
    while let Some(&state) = path.last() {
        match states[state].moves.iter().rev().find(|&&(_, to)| seen.insert(classes[to])) {
            Some(&(_, to)) => path.push(to),
            None => order.extend(path.pop()),
        }
    }
    order.reverse();
    order
}

fn too_large(rule: &Rule) -> Diagnostic {
    let name = rule.name;
    let cause = text!(
        "the automaton grows too large at `{name}`",
        "o autômato fica grande demais em `{name}`"
    );
    let fix = text!(
        "the limits are {MOST_RULES} rules, {MOST_TOKENS} tokens, {MOST_STATES} states a rule and {MOST_MOVES} transitions",
        "os limites são {MOST_RULES} regras, {MOST_TOKENS} símbolos, {MOST_STATES} estados por regra e {MOST_MOVES} transições"
    );
    Diagnostic::error(cause).at(rule.span).help(fix)
}

fn defined_twice(name: &str, span: Span, first: Span) -> Diagnostic {
    let cause = text!("`{name}` is defined twice", "a regra `{name}` foi definida duas vezes");
    Diagnostic::error(cause)
        .at(span)
        .related(first, text!("first here", "a primeira definição está aqui"))
        .help(text!("join the two with `|`", "junte as duas com `|`"))
}

fn misspelt_rule(name: &str, span: Span, rule: &str) -> Diagnostic {
    let cause = text!(
        "no rule defines `{name}`, so it is a token class",
        "nenhuma regra define `{name}`, que por isso é uma classe de símbolos"
    );
    Diagnostic::warning("token-class", cause)
        .at(span)
        .help(text!("did you mean `{rule}`?", "você quis dizer `{rule}`?"))
}
