//! Files for JFLAP, which holds one automaton in each.

use super::xml;
use crate::automaton::{Automaton, Label, Machine, StateId, Token};

fn file(kind: &str, body: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n<type>{kind}</type>\n<automaton>\n{body}</automaton>\n</structure>\n"
    )
}

/// The XML of one state. The initial one has the `id` 0.
fn state(id: usize, name: &str, [column, row]: [usize; 2], is_final: bool) -> String {
    // Every other state is lower, so that an arrow does not cross the state that it skips.
    let (x, y) = (80 + 130 * column, 80 + 200 * row + 70 * (column % 2));
    let initial = if id == 0 { "<initial/>" } else { "" };
    let last = if is_final { "<final/>" } else { "" };
    format!(
        "<state id=\"{id}\" name=\"{}\"><x>{x}</x><y>{y}</y>{initial}{last}</state>\n",
        xml(name)
    )
}

fn transition(from: usize, to: usize, read: &str, stack: &str) -> String {
    format!(
        "<transition><from>{from}</from><to>{to}</to><read>{}</read>{stack}</transition>\n",
        xml(read)
    )
}

impl Automaton {
    /// Each rule's name, and its submachine as a finite automaton in which a call reads a name.
    /// One that reads a `[` is a pushdown automaton that leaves its stack alone.
    pub fn to_jflap_submachines(&self) -> Vec<(String, String)> {
        self.machines.iter().map(|it| (it.name.clone(), self.submachine(it))).collect()
    }

    fn submachine(&self, machine: &Machine) -> String {
        let states = &self.states[machine.states.clone()];
        // In a finite automaton JFLAP takes any `[` for the start of a range, such as `[a-z]`.
        let mut moves = states.iter().flat_map(|state| &state.moves);
        let has_bracket = moves.any(|&(label, _)| self.plain(label).contains('['));
        let (kind, stack) = if has_bracket { ("pda", "<pop/><push/>") } else { ("fa", "") };
        let mut body = String::new();
        for (id, here) in states.iter().enumerate() {
            body += &state(id, &format!("q{id}"), [id, 0], here.is_final);
        }
        for (from, state) in states.iter().enumerate() {
            for &(label, to) in &state.moves {
                body += &transition(from, self.number(to), &self.plain(label), stack);
            }
        }
        file(kind, &body)
    }

    /// All the submachines as one automaton that JFLAP can run. It has a stack if it needs one.
    pub fn to_jflap(&self) -> String {
        if self.moves().all(|(_, label, _)| matches!(label, Label::Read(_))) {
            return self.submachine(&self.machines[0]);
        }
        let accepting = self.states.len();
        let mut body = String::new();
        for (id, here) in self.states.iter().enumerate() {
            body += &state(id, &self.state_name(id), [self.number(id), here.machine], false);
        }
        body += &state(accepting, "accept", [self.machines[0].states.len(), 0], true);
        // JFLAP's stack symbols are single characters, and Z is its bottom.
        let symbol = |state: StateId| char::from_u32(0x100 + state as u32).unwrap_or('?');
        let finals = |machine: usize| {
            self.machines[machine].states.clone().filter(|&id| self.states[id].is_final)
        };
        body.extend(finals(0).map(|from| transition(from, accepting, "", "<pop>Z</pop><push/>")));
        let mut returns = std::collections::BTreeSet::new();
        for (from, label, to) in self.moves() {
            body += &match label {
                Label::Read(_) => transition(from, to, &self.plain(label), "<pop/><push/>"),
                Label::Call(callee) => {
                    returns.insert((callee, to));
                    transition(
                        from,
                        self.start(callee),
                        "",
                        &format!("<pop/><push>{}</push>", symbol(to)),
                    )
                }
            };
        }
        // A submachine returns through one extra state, however many final ones it has.
        for (callee, machine) in self.machines.iter().enumerate() {
            let ways_back = returns.range((callee, 0)..(callee + 1, 0));
            if ways_back.clone().next().is_none() {
                continue;
            }
            let exit = accepting + 1 + callee;
            body = state(
                exit,
                &format!("{}.return", machine.name),
                [machine.states.len() + 1, callee],
                false,
            ) + &body;
            body.extend(finals(callee).map(|from| transition(from, exit, "", "<pop/><push/>")));
            for &(_, to) in ways_back {
                body += &transition(exit, to, "", &format!("<pop>{}</pop><push/>", symbol(to)));
            }
        }
        file("pda", &body)
    }

    fn plain(&self, label: Label) -> String {
        match label {
            Label::Read(token) if let Token::Terminal(text) = &self.tokens[token] => text.clone(),
            _ => self.spelling(label),
        }
    }
}
