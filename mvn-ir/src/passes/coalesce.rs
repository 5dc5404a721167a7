//! Removes copies by giving both sides one name.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Function, Liveness, Op, Value, Var};

/// The most pairs of temporaries that are worth examining.
const BUDGET: usize = 1_000_000;

pub(super) fn run(function: &mut Function) {
    compute_in_place(function);
    merge_temporaries(function);
}

/// Turns `t = op ...; x = t` into `x = op ...`, and has the block's later readers of `t` read `x`.
fn compute_in_place(function: &mut Function) {
    let Some(liveness) = Liveness::of(function) else { return };
    for id in 0..function.blocks.len() {
        let mut live = liveness.before_exit(function, id);
        let mut block = function.blocks[id].clone();
        for at in (1..block.instructions.len()).rev() {
            let copy = block.instructions[at].clone();
            if let (Op::Copy, &[Value::Var(temporary)], &[target]) =
                (&copy.op, &copy.operands[..], &copy.results[..])
                && function.is_temporary(temporary)
                && block.instructions[at - 1].results == [temporary]
            {
                // The copy turns round; if `t` is read later, propagation or merging removes it.
                let is_read_later = live.contains(&temporary);
                if !is_read_later || !function.is_temporary(target) {
                    block.instructions[at - 1].results[0] = target;
                    let copy = &mut block.instructions[at];
                    (copy.results[0], copy.operands[0]) =
                        (if is_read_later { temporary } else { target }, target.into());
                }
            }
            Liveness::step_back(&mut live, &block.instructions[at]);
        }
        block
            .instructions
            .retain(|it| !(it.op == Op::Copy && it.operands[0] == it.results[0].into()));
        function.blocks[id] = block;
    }
}

/// Merges temporaries that are copied to each other and never hold different values at once.
fn merge_temporaries(function: &mut Function) {
    let instructions = function.blocks.iter().flat_map(|block| &block.instructions);
    let pairs = instructions
        .filter(|it| it.op == Op::Copy)
        .filter_map(|it| Some([it.results[0], it.operands[0].var()?]));
    let copies: Vec<_> =
        pairs.filter(|pair| pair.iter().all(|var| function.is_temporary(*var))).collect();
    let Some(mut conflicts) = conflicts(function, &copies) else { return };
    let mut merged: BTreeMap<Var, Var> = BTreeMap::new();
    let find = |merged: &BTreeMap<Var, Var>, var| {
        std::iter::successors(Some(var), |var| merged.get(var).copied()).last().unwrap_or(var)
    };
    for pair in copies {
        let [first, second] = pair.map(|var| find(&merged, var));
        let (kept, gone) =
            if function.parameters.contains(&first) { (first, second) } else { (second, first) };
        if kept == gone || conflicts.get(&kept).is_some_and(|others| others.contains(&gone)) {
            continue;
        }
        merged.insert(gone, kept);
        for other in conflicts.remove(&gone).unwrap_or_default() {
            conflicts.entry(other).or_default().insert(kept);
            conflicts.entry(kept).or_default().insert(other);
        }
    }
    function.blocks.iter_mut().for_each(|block| block.rename(|var| find(&merged, var)));
}

fn conflicts(function: &Function, copies: &[[Var; 2]]) -> Option<BTreeMap<Var, BTreeSet<Var>>> {
    let candidates: BTreeSet<_> = copies.iter().flatten().copied().collect();
    candidates.first()?;
    let liveness = Liveness::of(function)?;
    let (mut conflicts, mut budget) = (BTreeMap::<Var, BTreeSet<Var>>::new(), BUDGET);
    let mut add = |assigned: &[Var], live: &BTreeSet<Var>, same: Option<Var>| {
        for &var in assigned.iter().filter(|var| candidates.contains(var)) {
            budget = budget.checked_sub(live.len() + assigned.len())?;
            let others =
                live.iter().chain(assigned).filter(|&&other| other != var && Some(other) != same);
            for &other in others.filter(|other| candidates.contains(other)) {
                conflicts.entry(var).or_default().insert(other);
                conflicts.entry(other).or_default().insert(var);
            }
        }
        Some(())
    };
    add(&function.parameters, &BTreeSet::new(), None)?;
    for (id, block) in function.blocks.iter().enumerate() {
        let mut live = liveness.before_exit(function, id);
        for instruction in block.instructions.iter().rev() {
            let same =
                (instruction.op == Op::Copy).then(|| instruction.operands[0].var()).flatten();
            add(&instruction.results, &live, same)?;
            Liveness::step_back(&mut live, instruction);
        }
    }
    Some(conflicts)
}
