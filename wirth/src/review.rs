//! Warnings about a grammar, each with an input that shows the problem.
//!
//! An example has three parts: an input that leads to a call of the submachine, one that leads from
//! its start to the state in question, and the token at which the trouble shows. The short inputs
//! are found by going over every move until none gets shorter.

use std::collections::{BTreeMap, VecDeque};

use mvn_source::{Diagnostic, Diagnostics, Text, printable, text};

use crate::automaton::{Automaton, END, Label, Machine, MachineId, StateId, TokenId};

/// An example keeps only its last tokens.
const LONGEST_EXAMPLE: usize = 40;
/// No more conflicts than this are reported for one rule.
const MOST_CONFLICTS: usize = 3;

type Input = Vec<TokenId>;

struct Review<'a> {
    automaton: &'a Automaton,
    /// A short input from the start of its submachine to each state.
    paths: Vec<Option<Input>>,
    /// A short input that each submachine accepts.
    sentences: Vec<Option<Input>>,
}

fn joined(parts: &[&[TokenId]]) -> Input {
    let all = parts.concat();
    all[all.len().saturating_sub(LONGEST_EXAMPLE)..].to_vec()
}

/// Keeps `other` if it is shorter than what is known, and says whether it was.
fn shorten(known: &mut Option<Input>, other: Input) -> bool {
    let is_shorter = known.as_ref().is_none_or(|known| other.len() < known.len());
    if is_shorter {
        *known = Some(other);
    }
    is_shorter
}

pub(crate) fn review(automaton: &Automaton, diagnostics: &mut Diagnostics) {
    let review = Review::new(automaton);
    let entries = review.entries(None);
    let cycles: Vec<_> = (0..automaton.machines.len()).map(|id| review.left_cycle(id)).collect();
    for (id, machine) in automaton.machines.iter().enumerate() {
        let entry = entries[id].as_deref();
        let sentence = review.sentences[id].as_deref();
        let example =
            review.show(&joined(&[entry.unwrap_or_default(), sentence.unwrap_or_default()]));
        if let Some(cycle) = &cycles[id] {
            diagnostics.push(left_recursion(machine, cycle, sentence.and(Some(&example))));
        }
        match (sentence, entry) {
            (None, _) => diagnostics.push(endless_rule(machine)),
            (_, None) => {
                diagnostics.push(unreachable_rule(machine, &automaton.machines[0].name, &example))
            }
            (_, Some(entry)) if cycles[id].is_none() => {
                let conflicts =
                    machine.states.clone().filter_map(|state| review.conflict(state, entry));
                for (cause, example) in conflicts.take(MOST_CONFLICTS) {
                    diagnostics.push(
                        Diagnostic::warning("conflict", cause).at(machine.span).help(example),
                    );
                }
            }
            _ => {}
        }
    }
}

fn left_recursion(machine: &Machine, cycle: &str, example: Option<&str>) -> Diagnostic {
    let name = &machine.name;
    let cause =
        text!("`{name}` is left-recursive: {cycle}", "`{name}` tem recursão à esquerda: {cycle}");
    let mut warning = Diagnostic::warning("left-recursion", cause).at(machine.span);
    if let Some(example) = example {
        warning = warning.help(text!(
"on the input `{example}` it can call itself without end, reading nothing",
"com a entrada `{example}`, a regra pode chamar a si mesma indefinidamente, sem ler nada"));
    }
    warning.help(text!(
        "write `a = a x | y .` as `a = y {{x}} .`",
        "escreva `a = a x | y .` como `a = y {{x}} .`"
    ))
}

fn endless_rule(machine: &Machine) -> Diagnostic {
    let name = &machine.name;
    let cause = text!(
        "`{name}` accepts no input: every way through it needs a rule that never ends",
        "`{name}` não aceita nenhuma entrada: todos os caminhos passam por uma regra que nunca termina"
    );
    let fix =
        text!("add a choice that does not recurse", "acrescente uma alternativa sem recursão");
    Diagnostic::warning("endless-rule", cause).at(machine.span).help(fix)
}

fn unreachable_rule(machine: &Machine, start: &str, example: &str) -> Diagnostic {
    let name = &machine.name;
    let cause = text!(
        "`{name}` cannot be reached from `{start}`",
        "`{name}` não é alcançável a partir de `{start}`"
    );
    let fix = text!(
        "it would accept `{example}`; use it in another rule, or name the main rule with `--start`",
        "a regra aceitaria `{example}`; use `{name}` em outra regra ou indique a regra principal com `--start`"
    );
    Diagnostic::warning("unreachable-rule", cause).at(machine.span).help(fix)
}

impl<'a> Review<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        let mut paths = vec![None; automaton.states.len()];
        let mut sentences = vec![None; automaton.machines.len()];
        for machine in &automaton.machines {
            paths[machine.states.start] = Some(Vec::new());
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for machine in automaton.machines.iter().rev() {
                for id in machine.states.clone() {
                    let state = &automaton.states[id];
                    let Some(path) = paths[id].clone() else { continue };
                    if state.is_final {
                        has_changed |= shorten(&mut sentences[state.machine], path.clone());
                    }
                    for &(label, to) in &state.moves {
                        let longer = match label {
                            Label::Read(token) => Some(joined(&[&path, &[token]])),
                            Label::Call(callee) => {
                                sentences[callee].as_ref().map(|more| joined(&[&path, more]))
                            }
                        };
                        if let Some(longer) = longer {
                            has_changed |= shorten(&mut paths[to], longer);
                        }
                    }
                }
            }
        }
        Self { automaton, paths, sentences }
    }

    /// For each submachine, an input that leads to a call of it; given `next`, to a call that this
    /// token can follow.
    fn entries(&self, next: Option<TokenId>) -> Vec<Option<Input>> {
        let automaton = self.automaton;
        let lookahead = &self.automaton.lookahead;
        // The second of each pair is for the calls that the token can follow.
        let mut entries = vec![[None, None]; automaton.machines.len()];
        let mut pending = VecDeque::from([(0, next == Some(END), Vec::new())]);
        while let Some((id, is_followed, entry)) = pending.pop_front() {
            for from in automaton.machines[id].states.clone() {
                for &(label, to) in &automaton.states[from].moves {
                    let (Label::Call(callee), Some(path)) = (label, &self.paths[from]) else {
                        continue;
                    };
                    let is_followed = next.is_some_and(|next| lookahead.first[to].contains(next))
                        || is_followed && lookahead.may_end(to);
                    let known: &mut Option<Input> = &mut entries[callee][usize::from(is_followed)];
                    if known.is_none() {
                        pending.push_back((
                            callee,
                            is_followed,
                            known.insert(joined(&[&entry, path])).clone(),
                        ));
                    }
                }
            }
        }
        entries[0][usize::from(next == Some(END))] = Some(Vec::new());
        entries
            .into_iter()
            .map(|[any, followed]| if next.is_some() { followed } else { any })
            .collect()
    }

    /// The rules by which one calls itself before it reads anything.
    fn left_cycle(&self, start: MachineId) -> Option<String> {
        let automaton = self.automaton;
        let mut callers = BTreeMap::new();
        let mut pending = VecDeque::from([start]);
        while let Some(id) = pending.pop_front() {
            let opening = automaton.machines[id]
                .states
                .clone()
                .filter(|&state| self.paths[state].as_ref().is_some_and(Vec::is_empty));
            for &(label, _) in opening.flat_map(|state| &automaton.states[state].moves) {
                if let Label::Call(callee) = label
                    && !callers.contains_key(&callee)
                {
                    callers.insert(callee, id);
                    pending.push_back(callee);
                }
            }
        }
        let mut cycle = vec![start, *callers.get(&start)?];
        while cycle[cycle.len() - 1] != start {
            cycle.push(callers[&cycle[cycle.len() - 1]]);
        }
        Some(
            cycle
                .iter()
                .rev()
                .map(|&id| automaton.machines[id].name.as_str())
                .collect::<Vec<_>>()
                .join(" → "),
        )
    }

    /// Two ways on from a state that start with the same token.
    fn conflict(&self, state: StateId, entry: &[TokenId]) -> Option<(Text, Text)> {
        let automaton = self.automaton;
        let lookahead = &self.automaton.lookahead;
        let here = &self.automaton.states[state];
        // A way on is a move, or `None` for returning from a final state.
        let mut ways: Vec<_> = here.moves.iter().copied().map(Some).collect();
        if here.is_final {
            ways.push(None);
        }
        let mut owners = BTreeMap::new();
        let mut found = None;
        for way in ways {
            let mut tokens = way.map(|way| lookahead.first_of(automaton, way)).unwrap_or_default();
            let inside = tokens.clone();
            if way.is_none_or(|way| lookahead.cost(automaton, way) == Some(0)) {
                tokens.union_with(&lookahead.follow[here.machine]);
            }
            for token in tokens.ones() {
                let is_outside = !inside.contains(token);
                if let Some((other, was_outside)) = owners.insert(token, (way, is_outside)) {
                    found = found.or(Some((token, other, way, is_outside || was_outside)));
                }
            }
        }
        let (token, one, other, needs_context) = found?;
        let context =
            if needs_context { self.entries(Some(token)).swap_remove(here.machine) } else { None };
        let example = self.show(&joined(&[
            context.as_deref().unwrap_or(entry),
            self.paths[state].as_ref()?,
            &[token],
        ]));
        let [one, other] = [one, other].map(|way| {
            match way.map(|(label, _)| (label, automaton.spelling(label))) {
                Some((Label::Call(_), name)) => text!("call `{name}`", "chamar `{name}`"),
                Some(_) => text!("read it", "ler o símbolo"),
                None => text!("return", "retornar"),
            }
        });
        let place = automaton.state_name(state);
        let token = automaton.spelling(Label::Read(token));
        Some((
            text!(
                "one token cannot decide state {place}: on {token} it can {one} or {other}",
                "um símbolo não basta para decidir no estado {place}: com {token}, o autômato pode {one} ou {other}",
                one,
                other
            ),
            text!(
                "it happens at the last token of the input `{example}`",
                "o conflito aparece no último símbolo da entrada `{example}`"
            ),
        ))
    }

    fn show(&self, input: &[TokenId]) -> String {
        let words: Vec<_> =
            input.iter().map(|&token| self.automaton.tokens[token].example()).collect();
        format!(
            "{}{}",
            if input.len() == LONGEST_EXAMPLE { "… " } else { "" },
            printable(&words.join(" "))
        )
    }
}
