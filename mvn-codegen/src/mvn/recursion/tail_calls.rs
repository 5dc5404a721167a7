//! Turns a function whose calls to itself are all the last thing it does into a loop.
//!
//! Each call becomes assignments to the parameters and a jump back to the start, so the function
//! needs no stack. That is done only where the recursion is [sure to end](super::depth): one with no
//! base case must still stop with a stack overflow, which tells a student what is wrong.
//!
//! Invariant: the function gives the same results and output, and assigns the same globals.

use mvn_ir::{
    Block, BlockId, CallGraph, Exit, Function, FunctionId, Instruction, Op, Program, Ranges, Value,
};

use super::depth::most_depth;

pub(in crate::mvn) fn make_loops(program: &mut Program) {
    let graph = CallGraph::of(program);
    let mut candidates = Vec::new();
    for group in graph.groups() {
        let [id] = group[..] else { continue };
        let function = &program.functions[id];
        let self_calls = graph.callees(id).iter().filter(|&&callee| callee == id).count();
        let blocks = 0..function.blocks.len();
        let tail_calls = blocks.filter(|&block| ends_in_tail_call(function, id, block)).count();
        // An argument may point into an array of the caller's, which must outlive the call.
        let has_objects = || program.objects.iter().any(|object| object.owner == Some(id));
        if self_calls > 0 && tail_calls == self_calls && !has_objects() {
            candidates.push(id);
        }
    }
    if candidates.is_empty() {
        return;
    }
    let ranges = Ranges::of(program, &graph);
    for id in candidates {
        if most_depth(&program.functions[id], id, &ranges, &graph).is_some() {
            make_loop(&mut program.functions[id], id);
        }
    }
}

/// Whether a block calls its own function and then only returns what that gave.
fn ends_in_tail_call(function: &Function, id: FunctionId, block: BlockId) -> bool {
    let block = &function.blocks[block];
    let Some(call) = block.instructions.last().filter(|last| last.op == Op::Call(id)) else {
        return false;
    };
    let exit = match block.exit {
        Exit::Jump(next) if function.blocks[next].instructions.is_empty() => {
            &function.blocks[next].exit
        }
        _ => &block.exit,
    };
    let results = call.results.iter().map(|&var| Value::Var(var)).collect();
    *exit == Exit::Return(results) && call.results.iter().all(|var| !var.is_global)
}

fn make_loop(function: &mut Function, id: FunctionId) {
    // No block may go to the entry, so a new one comes before the loop's head.
    for block in &mut function.blocks {
        match &mut block.exit {
            Exit::Jump(target) => *target += 1,
            Exit::Branch(_, _, targets) => *targets = targets.map(|target| target + 1),
            _ => {}
        }
    }
    let entry = Block { instructions: Vec::new(), exit: Exit::Jump(1), exit_span: None };
    function.blocks.insert(0, entry);
    for block in 0..function.blocks.len() {
        let instructions = &mut function.blocks[block].instructions;
        let Some(call) = instructions.pop_if(|last| last.op == Op::Call(id)) else { continue };
        let assignments = pass_arguments(function, &call);
        let block = &mut function.blocks[block];
        block.instructions.extend(assignments);
        block.exit = Exit::Jump(1);
        block.exit_span = call.span;
    }
}

/// In `f(b, a)` each argument must be read before either parameter is assigned.
fn pass_arguments(function: &mut Function, call: &Instruction) -> Vec<Instruction> {
    let copy = |to, from| Instruction {
        op: Op::Copy,
        operands: vec![from],
        results: vec![to],
        span: call.span,
    };
    let parameters = function.parameters.clone();
    let mut readings = Vec::new();
    let mut assignments = Vec::new();
    for (position, (&parameter, &argument)) in parameters.iter().zip(&call.operands).enumerate() {
        if parameters[..position].iter().any(|&earlier| argument == earlier.into()) {
            let held = function.add_local("", parameter.ty, false);
            readings.push(copy(held, argument));
            assignments.push(copy(parameter, held.into()));
        } else if argument != parameter.into() {
            assignments.push(copy(parameter, argument));
        }
    }
    readings.extend(assignments);
    readings
}

#[cfg(test)]
mod tests {
    use super::*;

    fn program(body: &str) -> Program {
        let main = "global @x = 0\nfunction main()\n %r: i16 = call f @x, @x\n halt %r";
        Program::parse(&format!("{main}\nfunction f(%a: i16, %b: i16) -> i16\n{body}")).unwrap()
    }

    #[track_caller]
    fn check(before: &str, after: &str) {
        let mut changed = program(before);
        make_loops(&mut changed);
        assert_eq!(changed.check(), Ok(()));
        assert_eq!(changed.to_string(), program(after).to_string());
    }

    const EUCLID: &str = "if %b == 0 then done else again
                          again:
                              %m: i16 = rem %a, %b
                              %r: i16 = call f %b, %m
                              return %r
                          done:
                              return %a";

    #[test]
    fn a_last_call_becomes_a_jump() {
        check(
            EUCLID,
            "jump head
             head:
                 if %b == 0 then done else again
             again:
                 %m: i16 = rem %a, %b
                 %a: i16 = copy %b
                 %b: i16 = copy %m
                 jump head
             done:
                 return %a",
        );
    }

    #[test]
    fn a_call_that_is_not_last_or_may_never_end_stays() {
        for body in [EUCLID.replace("return %r", "return %m"), EUCLID.replace("rem", "add")] {
            check(&body, &body);
        }
    }
}
