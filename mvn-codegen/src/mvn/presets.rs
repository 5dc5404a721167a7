//! Arguments that are loaded with the program, so that no call needs to store them.
//!
//! If every call from outside a function gives a parameter the same constant, and the function leaves
//! that parameter's word as it found it, then the word can hold the constant from the start. It is
//! still there after the halt, so the program can be run again without being loaded.
//!
//! Invariant: no other variable ever uses such a word.

use mvn_ir::{CallGraph, FunctionId, Op, Program, Type, Value, Var};

use super::convention::InRegisters;
use super::recursion::{Kept, assigns, may_halt_in_a_call};

/// A parameter, and the constant that its word starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Preset {
    pub function: FunctionId,
    pub parameter: Var,
    pub value: Value,
}

pub(super) fn find(program: &Program, calls: &CallGraph, kept: &[Kept]) -> Vec<Preset> {
    let mut presets = Vec::new();
    let calls_return = !may_halt_in_a_call(program, calls);
    for (id, constants) in constant_arguments(program, calls).into_iter().enumerate() {
        let function = &program.functions[id];
        // A test may call a kept function with anything.
        let Some(constants) = constants.filter(|_| !function.is_kept()) else { continue };
        let in_registers = InRegisters::of_parameters(function);
        for (position, constant) in constants.into_iter().enumerate() {
            let Some(value) = constant else { continue };
            let parameter = function.parameters[position];
            let is_left_as_found = if calls.is_recursive(id) {
                calls_return && kept[id].positions().contains(&position)
            } else {
                !assigns(function, parameter)
            };
            if is_left_as_found && parameter.ty == Type::I16 && !in_registers.has(position) {
                presets.push(Preset { function: id, parameter, value });
            }
        }
    }
    presets
}

/// For each function that others call, the constant that they all give each of its parameters.
fn constant_arguments(program: &Program, calls: &CallGraph) -> Vec<Option<Vec<Option<Value>>>> {
    let mut constants = vec![None; program.functions.len()];
    for caller in calls.callees_first() {
        for call in program.functions[caller].blocks.iter().flat_map(|block| &block.instructions) {
            let Op::Call(callee) = call.op else { continue };
            if callee == caller {
                continue;
            }
            let known: &mut Vec<_> = constants[callee]
                .get_or_insert_with(|| call.operands.iter().copied().map(Some).collect());
            for (known, &argument) in known.iter_mut().zip(&call.operands) {
                if argument.var().is_some() || *known != Some(argument) {
                    *known = None;
                }
            }
        }
    }
    constants
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mvn::prepare::prepare;

    /// The names and values of the presets of `f(%a, %b, %last)`.
    fn presets(main: &str, body: &str) -> Vec<String> {
        let mut program = Program::parse(&format!(
            "global @x = 0
             function main()\n{main}\n halt 0
             function f(%a: i16, %b: i16, %last: i16)\n{body}\n return"
        ))
        .unwrap();
        let calls = CallGraph::of(&program);
        let presets = prepare(&mut program, &calls, true).presets;
        let name = |it: &Preset| &program.functions[1].locals[it.parameter.index as usize].name;
        presets.iter().map(|it| format!("{}={}", name(it), it.value.int().unwrap())).collect()
    }

    #[test]
    fn every_call_must_pass_the_same_constant() {
        assert_eq!(presets("call f 1, 2, 3", ""), ["a=1", "b=2"]);
        assert_eq!(presets("call f 1, 2, 3\n call f 1, 5, 3", ""), ["a=1"]);
        assert_eq!(presets("call f @x, 2, 3", ""), ["b=2"]);
    }

    #[test]
    fn the_function_must_leave_the_word_as_it_was() {
        assert_eq!(presets("call f 1, 2, 3", "%a: i16 = copy 7"), ["b=2"]);
        let recursion = "%t: i16 = sub %a, 1\n call f %t, 9, 0\n put_char %a\n put_char %b";
        assert_eq!(presets("call f 1, 2, 3", recursion), ["a=1"]);
        let halting = format!("if @x == 0 then stop else go\nstop:\n halt 0\ngo:\n{recursion}");
        assert!(presets("call f 1, 2, 3", &halting).is_empty());
    }
}
