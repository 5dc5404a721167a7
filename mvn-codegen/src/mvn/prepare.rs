//! Changes to the IR that only this target needs.
//!
//! A recursive function cannot keep its arrays in a static frame. They move to the stack, and their
//! addresses become a pointer plus an offset.

use std::collections::BTreeMap;

use mvn_ir::{
    Base, CallGraph, Function, FunctionId, Instruction, ObjectId, Op, Program, Type, Value, Var,
};

use super::convention::InRegisters;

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

/// A function that calls itself stores arguments over its own parameters. In `f(b, a)` the first
/// store would destroy `a`, so an argument that is overwritten before its turn is copied first.
fn protect_arguments(function: &mut Function, id: FunctionId) {
    let registers = InRegisters::of_parameters(function);
    // Arguments are stored in order, and those for the registers are loaded last.
    let turn = |at: usize| if registers.has(at) { usize::MAX } else { at };
    for block in 0..function.blocks.len() {
        for mut instruction in std::mem::take(&mut function.blocks[block].instructions) {
            let calls_itself = instruction.op == Op::Call(id);
            for (at, argument) in instruction.operands.iter_mut().enumerate() {
                let own = function.parameters.iter().position(|&var| *argument == var.into());
                if calls_itself && own.is_some_and(|own| turn(own) < turn(at)) {
                    let copy = function.add_local("", argument.ty(), false);
                    function.blocks[block].instructions.push(Instruction {
                        op: Op::Copy,
                        operands: vec![*argument],
                        results: vec![copy],
                        span: instruction.span,
                    });
                    *argument = copy.into();
                }
            }
            function.blocks[block].instructions.push(instruction);
        }
    }
}
