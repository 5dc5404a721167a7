//! The automaton as tables and pictures.

mod jflap;
mod svg;
mod tables;

use std::collections::BTreeMap;

use crate::automaton::{Automaton, Label, Machine, StateId};

/// The moves between two states that are all calls, or all reads.
#[derive(Clone)]
struct Arrow {
    from: usize,
    to: usize,
    is_call: bool,
    labels: Vec<String>,
}

impl Automaton {
    fn arrows(&self, machine: &Machine) -> Vec<Arrow> {
        let mut arrows = BTreeMap::<_, Vec<_>>::new();
        for from in machine.states.clone() {
            for &(label, to) in &self.states[from].moves {
                arrows
                    .entry((from, to, matches!(label, Label::Call(_))))
                    .or_default()
                    .push(self.spelling(label));
            }
        }
        let arrow = |((from, to, is_call), labels): ((StateId, StateId, bool), _)| Arrow {
            from: self.number(from),
            to: self.number(to),
            is_call,
            labels,
        };
        arrows.into_iter().map(arrow).collect()
    }

    /// For Graphviz: a cluster for each submachine, with its calls dashed.
    pub fn to_dot(&self) -> String {
        let quoted = |text: &str| {
            format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
        };
        let mut dot = "digraph automaton {\n  rankdir=LR;\n  node [shape=circle];\n".to_owned();
        for (id, machine) in self.machines.iter().enumerate() {
            let first = machine.states.start;
            dot += &format!(
                "  subgraph cluster_{id} {{\n    label={};\n    start{id} [shape=point];\n    start{id} -> s{first};\n",
                quoted(&machine.name)
            );
            for state in machine.states.clone() {
                let shape = if self.states[state].is_final { ", shape=doublecircle" } else { "" };
                dot += &format!("    s{state} [label={}{shape}];\n", state - first);
            }
            for Arrow { from, to, is_call, labels } in self.arrows(machine) {
                let style = if is_call { ", style=dashed" } else { "" };
                dot += &format!(
                    "    s{} -> s{} [label={}{style}];\n",
                    first + from,
                    first + to,
                    quoted(&labels.join(", "))
                );
            }
            dot += "  }\n";
        }
        dot + "}\n"
    }
}

fn xml(text: &str) -> String {
    let text = mvn_source::printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
