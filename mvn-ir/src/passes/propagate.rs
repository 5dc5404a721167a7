//! Propagates copies and reuses results, along paths on which each block has one way in.
//!
//! It carries a short list of what each variable is known to hold. After `a = x * y`, a second `x * y`
//! becomes a copy of `a`, until one of the three is assigned.

use std::rc::Rc;

use crate::{CallGraph, Function, FunctionId, Instruction, Op, Value, Var, Width};

/// Only the latest are remembered, which keeps the pass linear.
const MOST_KNOWN: usize = 32;

/// `holder` has the result that `op` would give. The blocks that inherit it share it.
struct Known {
    op: Op,
    operands: Vec<Value>,
    holder: Value,
}

pub(super) fn run(function: &mut Function, id: FunctionId, calls: &CallGraph) {
    if !calls.may_stop(id) {
        spread_constants(function);
    }
    let predecessors = function.predecessors();
    let mut inherited: Vec<Vec<Rc<Known>>> = vec![Vec::new(); function.blocks.len()];
    for id in 0..function.blocks.len() {
        let mut known = std::mem::take(&mut inherited[id]);
        let block = &mut function.blocks[id];
        for instruction in &mut block.instructions {
            rewrite(instruction, &known);
            learn(&mut known, instruction, calls);
        }
        for operand in block.exit.operands_mut() {
            *operand = original(*operand, &known);
        }
        for &target in
            block.exit.targets().iter().filter(|&&target| predecessors[target].len() == 1)
        {
            inherited[target] = known.clone();
        }
    }
}

/// A local that is only ever given one constant has it wherever it is read.
fn spread_constants(function: &mut Function) {
    let mut assignments = vec![(0, None); function.locals.len()];
    for var in &function.parameters {
        assignments[var.index as usize].0 += 1;
    }
    for instruction in function.blocks.iter().flat_map(|block| &block.instructions) {
        for var in instruction.results.iter().filter(|var| !var.is_global) {
            let (count, constant) = &mut assignments[var.index as usize];
            *count += 1;
            *constant = (instruction.op == Op::Copy)
                .then(|| instruction.operands[0])
                .filter(|it| it.var().is_none());
        }
    }
    for operand in function.blocks.iter_mut().flat_map(|block| block.operands_mut()) {
        if let Some((1, Some(constant))) =
            operand.var().filter(|var| !var.is_global).map(|var| assignments[var.index as usize])
        {
            *operand = constant;
        }
    }
}

fn original(value: Value, known: &[Rc<Known>]) -> Value {
    let copy = known.iter().rev().find(|it| it.op == Op::Copy && it.holder == value);
    copy.map_or(value, |copy| copy.operands[0])
}

fn rewrite(instruction: &mut Instruction, known: &[Rc<Known>]) {
    let Instruction { op, operands, results, .. } = instruction;
    for operand in operands.iter_mut() {
        *operand = original(*operand, known);
    }
    let [Var { ty, .. }] = results[..] else { return };
    let repeats = |it: &&Rc<Known>| {
        it.op == *op && it.operands == *operands && it.holder.ty() == ty && *op != Op::Copy
    };
    let narrows_back = |it: &&Rc<Known>| {
        let widened = matches!((&it.op, &*op), (Op::Convert { .. }, Op::Convert { .. }))
            && it.holder == operands[0];
        widened
            && it.operands[0].ty() == ty
            && it.holder.ty().is_float() == ty.is_float()
            && it.holder.ty() > ty
    };
    let earlier = known
        .iter()
        .find(repeats)
        .map(|it| it.holder)
        .or(known.iter().find(narrows_back).map(|it| it.operands[0]));
    if let Some(value) = op.evaluate(operands, ty).and_then(Result::ok).or(earlier) {
        (*op, *operands) = (Op::Copy, vec![value]);
    }
}

fn learn(known: &mut Vec<Rc<Known>>, instruction: &Instruction, calls: &CallGraph) {
    let Instruction { op, operands, results, .. } = instruction;
    let changes = |value: &Value| {
        value.var().is_some_and(|var| {
            results.contains(&var)
                || matches!(op, Op::Call(callee) if calls.may_assign(*callee, var))
        })
    };
    known.retain(|it| match (op, &it.op) {
        // Across a recursive call, keeping a result costs more than computing it again.
        (Op::Call(_), other) if *other != Op::Copy => false,
        (Op::Store(_), Op::Load(_)) => false,
        _ => !changes(&it.holder) && !it.operands.iter().any(changes),
    });
    let is_repeatable = instruction.is_pure() || matches!(op, Op::Binary(_));
    match (op, &results[..]) {
        (Op::Store(Width::Whole), _) => known.push(Rc::new(Known {
            op: Op::Load(Width::Whole),
            operands: vec![operands[0]],
            holder: operands[1],
        })),
        (_, &[result]) if is_repeatable && !operands.iter().any(changes) => {
            known.push(Rc::new(Known {
                op: op.clone(),
                operands: operands.clone(),
                holder: result.into(),
            }));
        }
        _ => {}
    }
    if known.len() > MOST_KNOWN {
        known.remove(0);
    }
}
