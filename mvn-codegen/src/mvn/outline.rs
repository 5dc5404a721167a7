//! Makes subroutines of repeated runs of instructions, the one that saves most first.
//!
//! A run of `length` words in `count` places becomes `count` calls and a subroutine of
//! `length + 2`, and each use takes 13 more cycles. That is little outside loops, and beside
//! slow work it is not felt. Other code is shared only in a program that is short of room.

use std::collections::HashMap;

use mvn_core::Opcode;
use mvn_ir::Budget;
use mvn_source::Sources;

use super::line::{Line, Sharing};

const LONGEST_RUN: usize = 24;
/// What a search costs for each line, before it compares any.
const UNITS_PER_LINE: usize = 2;

/// A run of lines that is repeated.
struct Run {
    saving: usize,
    length: usize,
    starts: Vec<usize>,
}

/// Shares what can be shared freely, and then more until `wanted` words are saved, if the budget
/// allows.
pub(super) fn outline(code: &mut Vec<Line>, wanted: usize, sources: &Sources, budget: &mut Budget) {
    let mut saved = 0;
    let mut count = 0;
    // A program that is short of room starts with the best runs, wherever they are.
    for (least, goal) in [(Sharing::ForRoom, wanted), (Sharing::Freely, usize::MAX)] {
        while saved < goal && budget.spend(UNITS_PER_LINE * code.len()) {
            let Some(run) = best_run(code, least, sources, budget) else { break };
            saved += run.saving;
            count += 1;
            share(code, run, least, &format!("_S{count}"));
        }
    }
}

fn share(code: &mut Vec<Line>, Run { length, starts, .. }: Run, sharing: Sharing, label: &str) {
    let mut subroutine = vec![Line::word(0).labelled(label)];
    subroutine[0].heading = Some("shared code".to_owned());
    for line in &code[starts[0]..starts[0] + length] {
        subroutine.push(Line { sharing, ..Line::new(line.content.clone()) });
    }
    subroutine.push(Line::naming(Opcode::Return, label));
    // The first line of each run becomes the call, and the others go.
    let mut goes = vec![false; code.len()];
    for start in starts {
        code[start].steps =
            code[start..start + length].iter().flat_map(|line| &line.steps).copied().collect();
        code[start].content = Line::naming(Opcode::Call, label).content;
        goes[start + 1..start + length].fill(true);
    }
    let mut goes = goes.into_iter();
    code.retain(|_| goes.next() == Some(false));
    code.extend(subroutine);
}

/// The run that saves most, of lines whose sharing is at least `least`. A run stays within one line
/// of the source, so that stepping by lines is not misled.
fn best_run(code: &[Line], least: Sharing, sources: &Sources, budget: &mut Budget) -> Option<Run> {
    let mut kinds = HashMap::new();
    let kind = |line| {
        let next = kinds.len();
        *kinds.entry(line).or_insert(next)
    };
    let kinds: Vec<_> = code.iter().map(|line| &line.content).map(kind).collect();
    let lines: Vec<_> = code
        .iter()
        .map(|line| line.span.and_then(|span| Some(sources.get(span.file())?.line_of(span))))
        .collect();
    let continues = |at: usize| {
        code.get(at).is_some_and(|line| {
            line.sharing >= least && line.labels.is_empty() && line.mark.is_none()
        }) && lines[at] == lines[at - 1]
    };
    let mut groups =
        vec![(0..code.len()).filter(|&at| code[at].sharing >= least).collect::<Vec<_>>()];
    let mut best: Option<Run> = None;
    // Each group is the starts of runs that are alike so far; the next line splits it.
    for length in 1..=LONGEST_RUN {
        let mut longer = Vec::new();
        for mut starts in groups {
            budget.spend(starts.len());
            starts.retain(|&start| length == 1 || continues(start + length - 1));
            starts.sort_by_key(|&start| kinds[start + length - 1]);
            let alike = starts.chunk_by(|a, b| kinds[a + length - 1] == kinds[b + length - 1]);
            longer.extend(alike.filter(|starts| starts.len() > 1).map(<[usize]>::to_vec));
        }
        for starts in &longer {
            let mut apart = starts.clone();
            apart.dedup_by(|later, earlier| *later < *earlier + length);
            let saving = (apart.len() * (length - 1)).saturating_sub(length + 2);
            if saving > best.as_ref().map_or(0, |run| run.saving) {
                best = Some(Run { saving, length, starts: apart });
            }
        }
        groups = longer;
    }
    best
}
