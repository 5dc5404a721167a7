//! Changes to the IR that only this target needs.

use std::collections::BTreeMap;

use mvn_ir::{
    Base, CallGraph, Function, FunctionId, Instruction, ObjectId, Op, Program, Type, Value, Var,
};

/// The objects that a recursive function keeps on the stack.
pub(super) struct StackFrame {
    pub pointer: Var,
    pub size: u32,
    pub offsets: BTreeMap<ObjectId, u32>,
}

pub(super) fn prepare(
    program: &mut Program,
    calls: &CallGraph,
) -> BTreeMap<FunctionId, StackFrame> {
    let mut frames = BTreeMap::new();
    for id in program.data_in_use(calls).1 {
        let object = &program.objects[id];
        if let Some(owner) = object.owner.filter(|&owner| calls.is_recursive(owner)) {
            let frame = frames.entry(owner).or_insert_with(|| StackFrame {
                pointer: program.functions[owner].add_local("frame", Type::I16, true),
                size: 0,
                offsets: BTreeMap::new(),
            });
            frame.offsets.insert(id, frame.size);
            frame.size = frame.size.saturating_add(object.size.next_multiple_of(2));
        }
    }
    for (&id, frame) in &frames {
        program.functions[id].compute_operands(|value| match value {
            Value::Address(ty, Base::Object(object), offset) => Some((
                frame.pointer,
                Value::number(ty, i64::from(*frame.offsets.get(&object)?) + i64::from(offset)),
            )),
            _ => None,
        });
    }
    for id in calls.callees_first() {
        protect_arguments(&mut program.functions[id], id);
    }
    frames
}

/// Which of a function's parameters or results travel in AC and in the wide accumulator.
pub(super) fn in_registers(types: impl Iterator<Item = Type> + Clone) -> [Option<usize>; 2] {
    [true, false].map(|narrow| {
        types
            .clone()
            .enumerate()
            .filter(|(_, ty)| (*ty == Type::I16) == narrow)
            .last()
            .map(|(at, _)| at)
    })
}

/// The same for a function's parameters. A test cannot reach the wide accumulator, so a kept
/// function takes its wide arguments in their variables.
pub(super) fn parameters_in_registers(function: &Function) -> [Option<usize>; 2] {
    let [narrow, wide] = in_registers(function.parameters.iter().map(|var| var.ty));
    [narrow, if function.is_kept() { None } else { wide }]
}

/// A function that calls itself stores arguments over its own parameters, so an argument that
/// would be overwritten before its turn is copied first.
fn protect_arguments(function: &mut Function, id: FunctionId) {
    let registers = parameters_in_registers(function).map(|at| at.unwrap_or(usize::MAX));
    let turn = |at: usize| if registers.contains(&at) { usize::MAX } else { at };
    for block in 0..function.blocks.len() {
        for mut instruction in std::mem::take(&mut function.blocks[block].instructions) {
            for at in (0..instruction.operands.len()).filter(|_| instruction.op == Op::Call(id)) {
                let argument = instruction.operands[at];
                let own = function.parameters.iter().position(|&var| argument == var.into());
                if own.is_some_and(|own| turn(own) < turn(at)) {
                    let copy = function.add_local("", argument.ty(), false);
                    function.blocks[block].instructions.push(Instruction {
                        op: Op::Copy,
                        operands: vec![argument],
                        results: vec![copy],
                        span: instruction.span,
                    });
                    instruction.operands[at] = copy.into();
                }
            }
            function.blocks[block].instructions.push(instruction);
        }
    }
}
