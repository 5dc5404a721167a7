//! Trims calls: parameters that always get one constant or are never read, and unread results.
//!
//! It first sums up all the calls to each function, then changes the functions, and last the calls.
//! If every call is `f(x, 10)`, the function becomes `f(x)` and starts by setting the other to 10.

use std::collections::BTreeSet;

use crate::{Base, CallGraph, Exit, FunctionId, Instruction, Op, Program, Value, Var};

/// What all the calls to one function have in common.
#[derive(Clone, Default)]
struct Calls {
    /// For each parameter, the constant that it gets, while they agree.
    constants: Option<Vec<Option<Value>>>,
    results_read: BTreeSet<usize>,
}

pub(super) fn run(program: &mut Program) {
    let graph = CallGraph::of(program);
    let read: Vec<BTreeSet<Var>> = program
        .functions
        .iter()
        .map(|it| {
            it.blocks.iter().flat_map(|block| block.operands().filter_map(|it| it.var())).collect()
        })
        .collect();
    let mut all_calls = vec![Calls::default(); program.functions.len()];
    for caller in graph.callees_first() {
        let function = &program.functions[caller];
        for instruction in function.blocks.iter().flat_map(|block| &block.instructions) {
            let Op::Call(callee) = instruction.op else { continue };
            let Calls { constants, results_read } = &mut all_calls[callee];
            let passed = instruction
                .operands
                .iter()
                .map(|&value| Some(value).filter(|&it| is_same_everywhere(it, program)));
            let constants = constants.get_or_insert_with(|| passed.clone().collect());
            for (known, value) in constants.iter_mut().zip(passed) {
                *known = known.filter(|&it| Some(it) == value);
            }
            let is_read = |var: &Var| !function.is_temporary(*var) || read[caller].contains(var);
            results_read.extend(
                (0..).zip(&instruction.results).filter(|(_, var)| is_read(var)).map(|(at, _)| at),
            );
        }
    }
    let mut kept_parameters = vec![Vec::new(); program.functions.len()];
    for id in graph.callees_first() {
        let function = &program.functions[id];
        // A debugger shows every argument and result, and a back end expects those of a service.
        if function.is_kept() || graph.may_stop(id) || function.service.is_some() {
            kept_parameters[id] = vec![true; function.parameters.len()];
            all_calls[id].results_read = (0..function.results.len()).collect();
        } else {
            kept_parameters[id] = trim_function(program, id, &all_calls[id], &read[id]);
        }
    }
    for id in graph.callees_first() {
        for instruction in
            program.functions[id].blocks.iter_mut().flat_map(|block| &mut block.instructions)
        {
            if let Op::Call(callee) = instruction.op {
                keep(&mut instruction.operands, |at| kept_parameters[callee][at]);
                keep(&mut instruction.results, |at| all_calls[callee].results_read.contains(&at));
            }
        }
    }
}

fn is_same_everywhere(value: Value, program: &Program) -> bool {
    match value {
        Value::Var(_) => false,
        Value::Address(_, Base::Object(id), _) => program.objects[id].owner.is_none(),
        _ => true,
    }
}

/// Says which parameters stay.
fn trim_function(
    program: &mut Program,
    id: FunctionId,
    calls: &Calls,
    read: &BTreeSet<Var>,
) -> Vec<bool> {
    let function = &mut program.functions[id];
    let span = function.blocks.iter().flat_map(|block| &block.instructions).find_map(|it| it.span);
    let mut kept = Vec::new();
    for (&parameter, &constant) in
        function.parameters.clone().iter().zip(calls.constants.iter().flatten())
    {
        // A user's routine stays general, for the debugger and for tests that call it.
        let constant = if function.is_temporary(parameter) { constant } else { None };
        function.blocks[0]
            .instructions
            .splice(..0, constant.map(|value| Instruction::copy(parameter, value, span)));
        kept.push(
            constant.is_none() && (read.contains(&parameter) || !function.is_temporary(parameter)),
        );
    }
    keep(&mut function.parameters, |at| kept[at]);
    keep(&mut function.results, |at| calls.results_read.contains(&at));
    for block in &mut function.blocks {
        if let Exit::Return(values) = &mut block.exit {
            keep(values, |at| calls.results_read.contains(&at));
        }
    }
    kept
}

fn keep<T>(items: &mut Vec<T>, stays: impl Fn(usize) -> bool) {
    let mut indices = 0..;
    items.retain(|_| indices.next().is_some_and(&stays));
}
