//! Changes to the IR that only this target needs.
//!
//! A recursive function cannot keep its arrays in a static frame. They move to the stack, and their
//! addresses become a pointer plus an offset. Its arguments are protected from each other, and
//! optimised code chooses the parameters that it [keeps](Kept), and those that are [preset](presets).

use std::collections::BTreeMap;

use mvn_ir::{
    Base, CallGraph, Function, FunctionId, Instruction, ObjectId, Op, Program, Type, Value, Var,
};

use super::convention::InRegisters;
use super::is_smallest;
use super::presets::{self, Preset};
use super::recursion::Kept;

/// The objects that a recursive function keeps on the stack.
pub(super) struct StackFrame {
    pub pointer: Var,
    pub size: u32,
    pub offsets: BTreeMap<ObjectId, u32>,
}

/// What was decided about the functions.
pub(super) struct Prepared {
    pub frames: BTreeMap<FunctionId, StackFrame>,
    /// For each function.
    pub kept: Vec<Kept>,
    pub presets: Vec<Preset>,
}

impl Prepared {
    pub(super) fn is_preset(&self, function: FunctionId, parameter: Var) -> bool {
        self.presets.iter().any(|it| (it.function, it.parameter) == (function, parameter))
    }
}

pub(super) fn prepare(program: &mut Program, calls: &CallGraph, optimize: bool) -> Prepared {
    let frames = move_objects_to_stack(program, calls);
    let is_smallest = is_smallest(program, optimize);
    if is_smallest {
        for id in calls.callees_first() {
            put_busiest_parameter_last(program, calls, id);
        }
    }
    for id in calls.callees_first() {
        protect_arguments(&mut program.functions[id], id);
    }
    let mut kept: Vec<_> = program.functions.iter().map(|_| Kept::default()).collect();
    // A debugger may set a parameter in any call, so each has its own.
    if !is_smallest {
        return Prepared { frames, kept, presets: Vec::new() };
    }
    for group in calls.groups() {
        if let [id] = group[..]
            && calls.is_recursive(id)
        {
            kept[id] = keep_parameters(&mut program.functions[id], id);
        }
    }
    let presets = presets::find(program, calls, &kept);
    Prepared { frames, kept, presets }
}

/// The last 16-bit argument travels in AC, which is wasted on one that a function passes to itself
/// unchanged. So the parameter that those calls change most often takes that position.
fn put_busiest_parameter_last(program: &mut Program, calls: &CallGraph, id: FunctionId) {
    let function = &program.functions[id];
    // A test that calls a kept function passes its arguments as the source has them.
    if !calls.is_recursive(id) || function.is_kept() {
        return;
    }
    let mut changes = vec![0; function.parameters.len()];
    for call in function.blocks.iter().flat_map(|block| &block.instructions) {
        if call.op == Op::Call(id) {
            for (at, &parameter) in function.parameters.iter().enumerate() {
                changes[at] += usize::from(call.operands[at] != parameter.into());
            }
        }
    }
    let narrow = (0..changes.len()).filter(|&at| function.parameters[at].ty == Type::I16);
    // Of equals this gives the last, so nothing moves without a gain.
    let Some(busiest) = narrow.max_by_key(|&at| changes[at]) else { return };
    if InRegisters::of_parameters(function).ac == Some(busiest) {
        return;
    }
    program.functions[id].parameters[busiest..].rotate_left(1);
    for block in program.functions.iter_mut().flat_map(|function| &mut function.blocks) {
        for call in block.instructions.iter_mut().filter(|call| call.op == Op::Call(id)) {
            call.operands[busiest..].rotate_left(1);
        }
    }
}

fn keep_parameters(function: &mut Function, id: FunctionId) -> Kept {
    let kept = Kept::of(function, id);
    for &position in kept.positions() {
        // The caller reads its word after the return, which no temporary would last until.
        let local = &mut function.locals[function.parameters[position].index as usize];
        local.visible = true;
        if local.name.is_empty() {
            local.name = format!("argument{}", position + 1);
        }
    }
    kept
}

fn move_objects_to_stack(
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

#[cfg(test)]
mod tests {
    use super::*;

    /// The program, with `main` passing `first` to `f(parameters)`, and `f` passing itself `again`.
    fn program(first: &str, parameters: &str, again: &str) -> Program {
        Program::parse(&format!(
            "function main()\n call f {first}\n halt 0
             function f({parameters})\n %less: i16 = sub %n, 1\n call f {again}\n return"
        ))
        .unwrap()
    }

    fn reordered(mut program: Program) -> String {
        let calls = CallGraph::of(&program);
        put_busiest_parameter_last(&mut program, &calls, 1);
        program.to_string()
    }

    #[test]
    fn the_parameter_that_a_recursion_changes_goes_last_in_every_call() {
        let before = program("3, 4, 5", "%n: i16, %a: i16, %b: i16", "%less, %a, %b");
        let after = program("4, 5, 3", "%a: i16, %b: i16, %n: i16", "%a, %b, %less");
        assert_eq!(reordered(before), after.to_string());
    }

    #[test]
    fn nothing_moves_when_the_last_parameter_changes_as_often() {
        let before = || program("3, 4", "%n: i16, %a: i16", "%less, %less");
        assert_eq!(reordered(before()), before().to_string());
    }
}
