//! Running the automaton.
//!
//! Where one token does not decide, every choice is followed at once, with the stacks shared as in
//! Earley's algorithm. So the answer is right for any grammar, a left-recursive one too.
//!
//! At each place in the input there is a set of items. An item is a state, and the place at which
//! its submachine was called; that place leads to the callers, and so stands for the stack.
//! `spread` adds the items that calls and returns give; reading a token seeds a later place's set.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ops::Range;

use mvn_source::{Diagnostic, SourceFile, Span, printable, text};

use crate::automaton::{Automaton, END, Label, MachineId, StateId};
use crate::cut::{Cut, Match};

const MOST_ITEMS: usize = 3_000_000;
const MOST_WORK: usize = 30_000_000;
/// A trace shows the top of a deeper stack.
const DEEPEST_SHOWN: usize = 12;

/// A state that some run is in.
#[derive(Clone, Copy)]
struct Item {
    state: StateId,
    /// Where in the input its submachine was called.
    origin: usize,
    cause: Cause,
}

/// How an item first came to be; the numbers are those of earlier items.
#[derive(Clone, Copy)]
enum Cause {
    Called,
    Read { from: u32, start: u32, end: u32 },
    Returned { caller: u32, callee: u32 },
}

struct Run<'a> {
    automaton: &'a Automaton,
    items: Vec<Item>,
    /// By the place and the submachine called: the calling item, and the state that it goes on in.
    callers: HashMap<(usize, MachineId), Vec<(u32, StateId)>>,
    work: usize,
}

impl Automaton {
    /// Runs the automaton on an input. A `trace` gets a line for each token that was read, with
    /// the states before and after it and the stack.
    pub fn recognize(
        &self,
        input: &SourceFile,
        cut: Cut,
        trace: Option<&mut String>,
    ) -> Result<(), Diagnostic> {
        let mut run = Run { automaton: self, items: Vec::new(), callers: HashMap::new(), work: 0 };
        let mut arrivals =
            BTreeMap::from([(0, vec![Item { state: 0, origin: 0, cause: Cause::Called }])]);
        let mut last = 0;
        let mut verdict = Ok(());
        while let Some((at, seeds)) = arrivals.pop_first() {
            let (start, matches) = self.cut(input.text(), at, cut);
            run.work += self.tokens.len() / 8 + start - at
                + matches.iter().map(|(_, end)| end - at).sum::<usize>() / 8;
            let ids = run.spread(at, &seeds, Some(&matches));
            if run.items.len() > MOST_ITEMS || run.work > MOST_WORK {
                return Err(too_much_work(input.span(start..start)));
            }
            if let Some(id) = ids.clone().find(|&id| start == input.text().len() && run.accepts(id))
            {
                last = id;
                break;
            }
            for id in ids.clone() {
                let Item { state, origin, .. } = run.items[id];
                for &(token, end) in &matches {
                    if let Some(&(_, state)) =
                        self.states[state].moves.iter().find(|it| it.0 == Label::Read(token))
                    {
                        let cause = Cause::Read {
                            from: id as u32,
                            start: start.min(end) as u32,
                            end: end as u32,
                        };
                        arrivals.entry(end).or_default().push(Item { state, origin, cause });
                    }
                }
            }
            if arrivals.is_empty() {
                last = ids.start;
                verdict = Err(run.refusal(at, &seeds, input, start, &matches));
            }
        }
        if let Some(trace) = trace {
            *trace = run.trace(last, input);
        }
        verdict
    }
}

impl Run<'_> {
    fn accepts(&self, id: usize) -> bool {
        let Item { state, origin, .. } = self.items[id];
        let state = &self.automaton.states[state];
        origin == 0 && state.machine == 0 && state.is_final
    }

    /// Adds the items that calls and returns lead to; given `next`, only those that it can follow.
    fn spread(&mut self, at: usize, seeds: &[Item], next: Option<&[Match]>) -> Range<usize> {
        let automaton = self.automaton;
        let first = self.items.len();
        let allows = |tokens: &fixedbitset::FixedBitSet| {
            next.is_none_or(|next| next.iter().any(|&(token, _)| tokens.contains(token)))
        };
        let mut seen = HashSet::new();
        let mut ended_empty = HashMap::new();
        let mut found = seeds.to_vec();
        for id in first.. {
            self.work += found.len();
            self.items
                .extend(found.drain(..).filter(|item| seen.insert((item.state, item.origin))));
            if self.work > MOST_WORK {
                break;
            }
            let Some(&Item { state, origin, .. }) = self.items.get(id) else { break };
            let here = &automaton.states[state];
            let id = id as u32;
            for &(label, to) in &here.moves {
                let Label::Call(callee) = label else { continue };
                let start = automaton.start(callee);
                if automaton.lookahead.may_end(start) || allows(&automaton.lookahead.first[start]) {
                    self.callers.entry((at, callee)).or_default().push((id, to));
                    found.push(Item { state: start, origin: at, cause: Cause::Called });
                    // The callee may have returned already, having read nothing.
                    if let Some(&callee) = ended_empty.get(&callee) {
                        let cause = Cause::Returned { caller: id, callee };
                        found.push(Item { state: to, origin, cause });
                    }
                }
            }
            if here.is_final && allows(&automaton.lookahead.follow[here.machine]) {
                if origin == at {
                    ended_empty.insert(here.machine, id);
                }
                let callers = self.callers.get(&(origin, here.machine));
                for &(caller, state) in callers.into_iter().flatten() {
                    let origin = self.items[caller as usize].origin;
                    let cause = Cause::Returned { caller, callee: id };
                    found.push(Item { state, origin, cause });
                }
            }
        }
        first..self.items.len()
    }

    /// The error for an input that no item can go on with. It lists what could have come next.
    fn refusal(
        &mut self,
        at: usize,
        seeds: &[Item],
        input: &SourceFile,
        start: usize,
        matches: &[Match],
    ) -> Diagnostic {
        let automaton = self.automaton;
        let ids = self.spread(at, seeds, None);
        let moves = ids.clone().flat_map(|id| &automaton.states[self.items[id].state].moves);
        let labels: BTreeSet<_> = moves
            .map(|&(label, _)| label)
            .filter(|label| matches!(label, Label::Read(_)))
            .collect();
        let wanted = labels
            .into_iter()
            .map(|label| automaton.spelling(label))
            .collect::<Vec<_>>()
            .join(", ");
        let wanted = match (wanted.is_empty(), ids.clone().any(|id| self.accepts(id))) {
            (true, true) => text!("the end", "o fim da entrada"),
            (false, true) => text!("{wanted} or the end", "{wanted} ou o fim da entrada"),
            (true, false) => text!("nothing", "nada"),
            (false, false) => mvn_source::Text::verbatim(wanted),
        };
        if matches.iter().any(|&(token, _)| token == END) {
            return Diagnostic::error(text!(
                "not recognised: expected {wanted}, but the input ends",
                "entrada não reconhecida: esperava {wanted}, mas a entrada acabou",
                wanted
            ))
            .at(input.span(at..at));
        }
        let one_character = start + input.text()[start..].chars().next().map_or(0, char::len_utf8);
        let span =
            input.span(start..matches.iter().map(|&(_, end)| end).fold(one_character, usize::max));
        let found: String = input.slice(span).chars().take(40).collect();
        Diagnostic::error(text!(
            "not recognised: expected {wanted}, found `{found}`",
            "entrada não reconhecida: esperava {wanted}, mas encontrou `{found}`",
            wanted
        ))
        .at(span)
    }

    /// Walks back from an item to the start, by the way that first led to it.
    fn trace(&self, last: usize, input: &SourceFile) -> String {
        let automaton = self.automaton;
        // Each calling item, with the state that it will go on in.
        let mut stack = Vec::new();
        let mut item = self.items[last];
        while let key = (item.origin, automaton.states[item.state].machine)
            && key != (0, 0)
        {
            stack.push(self.callers[&key][0]);
            item = self.items[self.callers[&key][0].0 as usize];
        }
        stack.reverse();
        let mut lines = Vec::new();
        let mut next = Some(last as u32);
        while let Some(item) = next.map(|id| self.items[id as usize]) {
            next = match item.cause {
                Cause::Called => stack.pop().map(|(caller, _)| caller),
                Cause::Returned { caller, callee } => {
                    stack.push((caller, item.state));
                    Some(callee)
                }
                Cause::Read { from, start, end } => {
                    let hidden = stack.len().saturating_sub(DEEPEST_SHOWN);
                    let mut names = Vec::new();
                    if hidden > 0 {
                        names.push("…".to_owned());
                    }
                    for &(_, state) in &stack[hidden..] {
                        names.push(automaton.state_name(state));
                    }
                    let step = format!(
                        "{} → {}",
                        automaton.state_name(self.items[from as usize].state),
                        automaton.number(item.state)
                    );
                    let token =
                        printable(&input.text()[start as usize..end as usize]).replace('\n', " ");
                    lines.push(format!("{token:<12} {step:<22} [{}]\n", names.join(" ")));
                    Some(from)
                }
            };
        }
        lines.into_iter().rev().collect()
    }
}

fn too_much_work(span: Span) -> Diagnostic {
    let cause = text!(
        "the input is too long, or too ambiguous, to follow: the limit is {MOST_ITEMS} states visited",
        "a entrada é longa ou ambígua demais: o limite é de {MOST_ITEMS} estados visitados"
    );
    Diagnostic::error(cause).at(span)
}
