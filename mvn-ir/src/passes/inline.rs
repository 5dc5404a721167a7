//! Puts a library function's code in place of calls to it, where that makes the program smaller.
//!
//! That is where it is called only once, or is tiny. The block of the call is cut in two, and a copy of
//! the callee goes between, with its locals and blocks numbered after the caller's. The user's own
//! functions are never inlined, so that debuggers and profiles show them.

use crate::{Block, BlockId, CallGraph, Exit, Function, Instruction, Op, Program, Var};

/// In instructions and exits: no larger than the passing of its arguments and results.
const TINY: usize = 2;

pub(super) fn run(program: &mut Program) {
    let graph = CallGraph::of(program);
    let mut call_count = vec![0; program.functions.len()];
    for &callee in graph.callees_first().flat_map(|id| graph.callees(id)) {
        call_count[callee] += 1;
    }
    let mut has_objects = vec![false; program.functions.len()];
    for owner in program.objects.iter().filter_map(|object| object.owner) {
        has_objects[owner] = true;
    }
    for id in graph.callees_first() {
        let is_worthwhile = |callee: usize| {
            let function = &program.functions[callee];
            let is_tiny = function.blocks.len() <= TINY
                && function.size() <= TINY
                && function.blocks.iter().flat_map(|it| &it.instructions).all(|it| {
                    it.operands.iter().all(|operand| operand.ty() == crate::Type::I16)
                        && it.is_pure()
                });
            function.is_library
                && function.service.is_none()
                && program.marker != Some(callee)
                && !graph.is_recursive(callee)
                && !has_objects[callee]
                && (call_count[callee] == 1 || is_tiny)
        };
        if graph.callees(id).iter().any(|&callee| is_worthwhile(callee)) {
            let mut caller = program.functions[id].clone();
            expand_calls(&mut caller, |callee| {
                is_worthwhile(callee).then(|| &program.functions[callee])
            });
            program.functions[id] = caller;
        }
    }
}

fn expand_calls<'a>(caller: &mut Function, body_of: impl Fn(usize) -> Option<&'a Function>) {
    let mut order = Vec::new();
    for id in 0..caller.blocks.len() {
        let Block { instructions, exit, exit_span } = caller.blocks[id].clone();
        caller.blocks[id].instructions.clear();
        let mut current = id;
        order.push(id);
        for instruction in instructions {
            match (
                if let Op::Call(callee) = instruction.op { body_of(callee) } else { None },
                instruction,
            ) {
                (Some(callee), call) => {
                    let first = caller.blocks.len();
                    current = expand(caller, current, &call, callee);
                    order.extend(first..=current);
                }
                (None, other) => caller.blocks[current].instructions.push(other),
            }
        }
        caller.blocks[current].exit = exit;
        caller.blocks[current].exit_span = exit_span;
    }
    caller.keep_reachable(order);
}

/// Ends the block `from` with a copy of `callee`, and returns the new block that follows it.
fn expand(caller: &mut Function, from: BlockId, call: &Instruction, callee: &Function) -> BlockId {
    let first_local = caller.locals.len() as u32;
    let first_block = caller.blocks.len();
    let after = first_block + callee.blocks.len();
    let moved =
        |var: Var| if var.is_global { var } else { Var { index: var.index + first_local, ..var } };
    caller.locals.extend_from_slice(&callee.locals);
    let results: Vec<_> =
        callee.results.iter().map(|&ty| caller.add_local("", ty, false)).collect();

    let entry = &mut caller.blocks[from];
    let passed = callee.parameters.iter().zip(&call.operands);
    entry.instructions.extend(
        passed.map(|(&parameter, &argument)| {
            Instruction::copy(moved(parameter), argument, call.span)
        }),
    );
    entry.exit = Exit::Jump(first_block);
    entry.exit_span = call.span;
    for mut block in callee.blocks.iter().cloned() {
        block.rename(moved);
        for target in block.exit.targets_mut() {
            *target += first_block;
        }
        if let Exit::Return(values) = &block.exit {
            block.instructions.extend(
                results
                    .iter()
                    .zip(values)
                    .map(|(&result, &value)| Instruction::copy(result, value, None)),
            );
            block.exit = Exit::Jump(after);
        }
        for instruction in &mut block.instructions {
            instruction.span = call.span;
        }
        block.exit_span = call.span;
        caller.blocks.push(block);
    }
    let mut rest = Block::new(Exit::Jump(after));
    rest.instructions.extend(
        call.results
            .iter()
            .zip(results)
            .map(|(&to, from)| Instruction::copy(to, from.into(), call.span)),
    );
    caller.blocks.push(rest);
    after
}
