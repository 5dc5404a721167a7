//! Uses the ranges: puts constants for variables, folds operations, and decides branches.
//!
//! Each block is walked with what is known at its entry. A variable that can have only one value
//! becomes that value, and `x * 1` becomes `x`. A branch that can go only one way becomes a jump.

use crate::{
    Binary, BlockId, Budget, CallGraph, Exit, Facts, Function, Instruction, Liveness, Op, Value,
};

/// How many empty blocks an edge is followed through.
const LONGEST_THREAD: usize = 4;

pub(super) fn run<'a>(
    function: &mut Function,
    at_entry: impl Fn(BlockId) -> Option<&'a Facts>,
    calls: &CallGraph,
    budget: &mut Budget,
) {
    let liveness = Liveness::within(function, budget);
    let mut at_exit = Vec::new();
    for id in 0..function.blocks.len() {
        let Some(mut facts) = at_entry(id).cloned() else { continue };
        let block = &mut function.blocks[id];
        for instruction in &mut block.instructions {
            fold(instruction, &facts);
            facts.apply(instruction, calls);
        }
        for operand in block.exit.operands_mut() {
            *operand = facts.resolve(*operand);
        }
        if let Some(liveness) = &liveness {
            facts.keep(&Vec::from_iter(liveness.before_exit(function, id)));
            at_exit.push((id, facts));
        }
    }
    for (id, facts) in at_exit {
        let edges = facts.edges(&function.blocks[id].exit);
        let targets: Vec<_> =
            edges.into_iter().map(|(target, facts)| thread(function, target, facts)).collect();
        match (&mut function.blocks[id].exit, &targets[..]) {
            (exit, &[only]) => *exit = Exit::Jump(only),
            (Exit::Branch(_, _, old), &[yes, no]) => *old = [yes, no],
            _ => {}
        }
    }
}

/// Where an edge really leads, past blocks that only test what is known along it.
fn thread(function: &Function, mut target: BlockId, mut facts: Facts) -> BlockId {
    for _ in 0..LONGEST_THREAD {
        let block = &function.blocks[target];
        match <[_; 1]>::try_from(facts.edges(&block.exit)) {
            Ok([only]) if block.instructions.is_empty() => (target, facts) = only,
            _ => break,
        }
    }
    target
}

fn fold(instruction: &mut Instruction, facts: &Facts) {
    let Instruction { op, operands, results, .. } = instruction;
    for operand in operands.iter_mut() {
        *operand = facts.resolve(*operand);
    }
    let [result] = results[..] else { return };
    if matches!(op, Op::Binary(binary) if binary.commutes())
        && operands[0].var().is_none()
        && operands[1].var().is_some()
    {
        operands.swap(0, 1);
    }
    let same = match (&*op, &operands[..]) {
        (&Op::Binary(binary), &[left, right]) => identity(binary, left, right, facts),
        (&Op::LowByte { signed }, &[value]) => {
            let (low, high) = if signed { (-128, 127) } else { (0, 255) };
            facts.range(value).within(low, high).then_some(value)
        }
        _ => None,
    };
    if let Some(value) = op.evaluate(operands, result.ty).and_then(Result::ok).or(same) {
        (*op, *operands) = (Op::Copy, vec![value]);
    }
}

/// What an integer operation comes to, where that needs no computing.
fn identity(binary: Binary, left: Value, right: Value, facts: &Facts) -> Option<Value> {
    use Binary::*;
    let zero = Value::number(left.ty(), 0);
    Some(match (binary, right.int()) {
        _ if left.ty().is_float() => return None,
        (Add | Subtract | Or | Xor | ShiftLeft | ShiftRight | ShiftRightUnsigned, Some(0)) => left,
        (Multiply | Divide | DivideUnsigned, Some(1)) | (And, Some(-1)) => left,
        (Multiply | And, Some(0)) | (Remainder | RemainderUnsigned, Some(1)) => zero,
        (Subtract | Xor, _) if left == right => zero,
        (And | Or, _) if left == right => left,
        (Remainder | RemainderUnsigned, Some(divisor))
            if facts.range(left).within(0, i64::from(divisor) - 1) =>
        {
            left
        }
        (And, Some(mask))
            if mask & mask.wrapping_add(1) == 0 && facts.range(left).within(0, mask.into()) =>
        {
            left
        }
        _ => return None,
    })
}
