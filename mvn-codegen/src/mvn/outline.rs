//! Makes subroutines of repeated runs of instructions. That trades time for room, so it is done
//! only for programs that are short of room.

use std::collections::HashMap;

use mvn_core::Opcode;
use mvn_ir::Budget;
use mvn_source::Sources;

use super::line::Line;

const LONGEST_RUN: usize = 24;
/// What a search costs for each line, before it compares any.
const UNITS_PER_LINE: usize = 2;

/// Shortens `code` by at least `wanted` words, or as much as it can within the budget.
pub(super) fn outline(code: &mut Vec<Line>, wanted: usize, sources: &Sources, budget: &mut Budget) {
    let mut saved = 0;
    for count in 1.. {
        if saved >= wanted || !budget.spend(UNITS_PER_LINE * code.len()) {
            break;
        }
        let Some((saving, length, starts)) = best_run(code, sources, budget) else { break };
        let label = format!("_S{count}");
        let body = code[starts[0]..starts[0] + length]
            .iter()
            .map(|line| Line { is_movable: true, ..Line::new(line.content.clone()) });
        let slot =
            Line { heading: Some("shared code".to_owned()), ..Line::word(0).labelled(&label) };
        let subroutine: Vec<_> =
            [slot].into_iter().chain(body).chain([Line::naming(Opcode::Return, &label)]).collect();
        // The first line of each run becomes the call, and the others go.
        let mut goes = vec![false; code.len()];
        for start in starts {
            code[start].steps =
                code[start..start + length].iter().flat_map(|line| &line.steps).copied().collect();
            code[start].content = Line::naming(Opcode::Call, &label).content;
            goes[start + 1..start + length].fill(true);
        }
        let mut goes = goes.into_iter();
        code.retain(|_| goes.next() == Some(false));
        code.extend(subroutine);
        saved += saving;
    }
}

/// The saving, the length and the places of the run that saves most. A run stays within one line
/// of the source, so that stepping by lines is not misled.
fn best_run(
    code: &[Line],
    sources: &Sources,
    budget: &mut Budget,
) -> Option<(usize, usize, Vec<usize>)> {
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
        code.get(at)
            .is_some_and(|line| line.is_movable && line.labels.is_empty() && line.mark.is_none())
            && lines[at] == lines[at - 1]
    };
    let mut groups = vec![(0..code.len()).filter(|&at| code[at].is_movable).collect::<Vec<_>>()];
    let mut best: Option<(usize, usize, Vec<usize>)> = None;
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
            if saving > best.as_ref().map_or(0, |(saving, ..)| *saving) {
                best = Some((saving, length, apart));
            }
        }
        groups = longer;
    }
    best
}
