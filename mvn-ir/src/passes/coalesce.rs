//! Removes copies by giving both sides one name.
//!
//! Front ends compute into a temporary and then copy it. Where the copy comes straight after, the
//! result goes to its target at once. Two temporaries that are copied to each other become one,
//! unless either is assigned while the other is live.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Budget, CallGraph, Function, Instruction, Liveness, Op, Value, Var};

/// The most pairs of temporaries that are worth examining.
const MOST_PAIRS: usize = 1_000_000;
/// A pair is recorded on both sides.
const UNITS_PER_PAIR: usize = 2;

pub(super) fn run(function: &mut Function, calls: &CallGraph, budget: &mut Budget) {
    compute_in_place(function, calls, budget);
    merge_temporaries(function, budget);
}

/// Turns `t = op ...; x = t` into `x = op ...`, and has the block's later readers of `t` read `x`.
fn compute_in_place(function: &mut Function, calls: &CallGraph, budget: &mut Budget) {
    let Some(liveness) = Liveness::within(function, budget) else { return };
    for id in 0..function.blocks.len() {
        let mut live = liveness.before_exit(function, id);
        let mut block = function.blocks[id].clone();
        for at in (1..block.instructions.len()).rev() {
            let copy = block.instructions[at].clone();
            if let (Op::Copy, &[Value::Var(temporary)], &[target]) =
                (&copy.op, &copy.operands[..], &copy.results[..])
                && function.is_temporary(temporary)
                && block.instructions[at - 1].results == [temporary]
                && (function.is_temporary(target)
                    || can_assign(&block.instructions[at - 1], &copy, calls))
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

/// Whether an instruction may assign a user's variable in place of the `copy` after it. A debugger
/// must not see the new value a statement early, nor lose the old one during a call.
fn can_assign(instruction: &Instruction, copy: &Instruction, calls: &CallGraph) -> bool {
    let may_stop = matches!(instruction.op, Op::Call(callee) if calls.may_stop(callee));
    instruction.span == copy.span && !may_stop
}

/// Merges temporaries that are copied to each other and never hold different values at once.
fn merge_temporaries(function: &mut Function, budget: &mut Budget) {
    let instructions = function.blocks.iter().flat_map(|block| &block.instructions);
    let pairs = instructions
        .filter(|it| it.op == Op::Copy)
        .filter_map(|it| Some([it.results[0], it.operands[0].var()?]));
    let copies: Vec<_> =
        pairs.filter(|pair| pair.iter().all(|var| function.is_temporary(*var))).collect();
    if copies.is_empty() {
        return;
    }
    let Some(liveness) = Liveness::within(function, budget) else { return };
    let found = budget
        .share(UNITS_PER_PAIR * MOST_PAIRS, |share| conflicts(function, &liveness, &copies, share));
    let Some(mut conflicts) = found else { return };
    let parameters: BTreeSet<Var> = function.parameters.iter().copied().collect();
    let mut merged: BTreeMap<Var, Var> = BTreeMap::new();
    for pair in copies {
        let [first, second] = pair.map(|var| final_name(&mut merged, var));
        let (kept, gone) =
            if parameters.contains(&first) { (first, second) } else { (second, first) };
        if kept == gone || conflicts.get(&kept).is_some_and(|others| others.contains(&gone)) {
            continue;
        }
        let inherited = conflicts.remove(&gone).unwrap_or_default();
        if !budget.spend(UNITS_PER_PAIR * inherited.len()) {
            break;
        }
        merged.insert(gone, kept);
        for other in inherited {
            conflicts.entry(other).or_default().insert(kept);
            conflicts.entry(kept).or_default().insert(other);
        }
    }
    for block in &mut function.blocks {
        block.rename(|var| final_name(&mut merged, var));
    }
}

/// What a variable is called after all its merges.
fn final_name(merged: &mut BTreeMap<Var, Var>, var: Var) -> Var {
    let mut name = var;
    let mut passed = Vec::new();
    while let Some(&next) = merged.get(&name) {
        passed.push(name);
        name = next;
    }
    // A long chain of merges is then followed only once.
    for earlier in passed {
        merged.insert(earlier, name);
    }
    name
}

/// For each side of a copy, the others that are live where it is assigned.
fn conflicts(
    function: &Function,
    liveness: &Liveness,
    copies: &[[Var; 2]],
    budget: &mut Budget,
) -> Option<BTreeMap<Var, BTreeSet<Var>>> {
    let candidates: BTreeSet<_> = copies.iter().flatten().copied().collect();
    let mut conflicts = BTreeMap::<Var, BTreeSet<Var>>::new();
    let mut add = |assigned: &[Var], live: &BTreeSet<Var>, same: Option<Var>| {
        for &var in assigned.iter().filter(|var| candidates.contains(var)) {
            if !budget.spend(UNITS_PER_PAIR * (live.len() + assigned.len())) {
                return None;
            }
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
