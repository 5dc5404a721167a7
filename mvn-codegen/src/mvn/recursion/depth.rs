//! How deep a function's calls to itself can go.
//!
//! Recursion ends if every call moves one parameter the same way, and that parameter cannot wrap
//! round. `f(n - 1)` under `n > 0` is such a call. Under `n != 0` it is one only if `n` is known not to
//! be negative, as after `f(10)`. The depth is then the parameter's range over its smallest move.
//!
//! Invariant: an answer is never less than the most calls of the function that are open at once.

use mvn_ir::{Binary, CallGraph, Facts, Function, FunctionId, Instruction, Op, Ranges, Value, Var};

use super::arguments::{SelfCall, self_calls, unassigned_parameters};

/// A word that is halved so many times is zero.
const BITS: usize = 16;

/// What a call does to a parameter, when that cannot go on for ever.
#[derive(Clone, Copy)]
enum Progress {
    /// It adds this number, and the sum does not wrap.
    Step(i16),
    /// It divides one that is not zero by 2 or more.
    Halving,
    /// It passes a remainder of a division by it, as in Euclid's algorithm.
    Remainder,
}

/// `None` if it may have no end. `function` must be re-entered only by its own calls.
pub(in crate::mvn) fn most_depth(
    function: &Function,
    id: FunctionId,
    ranges: &Ranges,
    graph: &CallGraph,
) -> Option<usize> {
    let positions = unassigned_parameters(function);
    let mut progress = vec![Vec::new(); positions.len()];
    for calls in self_calls(function, id).chunk_by(|a, b| a.block == b.block) {
        let Some(mut facts) = ranges.at_entry(id, calls[0].block).cloned() else { continue };
        let code = &function.blocks[calls[0].block].instructions;
        let mut start = 0;
        for call in calls {
            for instruction in &code[start..call.index] {
                facts.apply(instruction, graph);
            }
            for (list, &position) in progress.iter_mut().zip(&positions) {
                let parameter = function.parameters[position];
                list.push(progress_of(
                    call,
                    position,
                    parameter,
                    &code[start..=call.index],
                    &facts,
                ));
            }
            start = call.index;
        }
    }
    let at_entry = ranges.at_entry(id, 0)?;
    let depths = positions.iter().zip(&progress).filter_map(|(&position, progress)| {
        let range = at_entry.range(function.parameters[position].into());
        depth_of(progress, (range.high - range.low) as usize)
    });
    depths.min()
}

/// `code` ends with the call, and `facts` hold just before that.
fn progress_of(
    call: &SelfCall,
    position: usize,
    parameter: Var,
    code: &[Instruction],
    facts: &Facts,
) -> Option<Progress> {
    let range = facts.range(parameter.into());
    if let Some(step) = call.arguments[position].and_then(|sum| sum.step_from(position)) {
        let [low, high] = [i16::MIN, i16::MAX].map(|limit| i64::from(limit) - i64::from(step));
        return (step != 0 && range.within(low, high)).then_some(Progress::Step(step));
    }
    let (call, earlier) = code.split_last()?;
    let argument = call.operands[position].var().filter(|var| !var.is_global)?;
    let source = earlier.iter().rfind(|it| it.results.contains(&argument))?;
    let own = Value::Var(parameter);
    match (&source.op, &source.operands[..]) {
        (Op::Binary(Binary::Divide), &[left, Value::Int(_, 2..)])
            if left == own && !facts.may_be_zero(own) =>
        {
            Some(Progress::Halving)
        }
        (Op::Binary(Binary::Remainder), &[_, right]) if right == own => Some(Progress::Remainder),
        _ => None,
    }
}

/// The depth that one parameter allows, given what each call does to it and how far it can go.
fn depth_of(calls: &[Option<Progress>], width: usize) -> Option<usize> {
    let first = (*calls.first()?)?;
    let mut depth = 0;
    for &progress in calls {
        let moves = match (first, progress?) {
            (Progress::Step(a), Progress::Step(b)) if a.signum() == b.signum() => {
                width / usize::from(b.unsigned_abs())
            }
            (Progress::Halving, Progress::Halving) => BITS,
            (Progress::Remainder, Progress::Remainder) => width,
            _ => return None,
        };
        depth = depth.max(moves + 1);
    }
    Some(depth)
}

#[cfg(test)]
mod tests {
    use mvn_ir::Program;

    use super::*;

    /// Of `f(%n)`, which stops at a test and else calls itself with each of some operations.
    fn depth(first: &str, test: &str, operations: &[&str]) -> Option<usize> {
        let calls: String =
            operations.iter().map(|it| format!("%m: i16 = {it}\n call f %m\n")).collect();
        let program = Program::parse(&format!(
            "global @any = 0
             function main()
                 call f {first}
                 halt 0
             function f(%n: i16)
                 if {test} then done else again
             again:
                 {calls}
                 jump done
             done:
                 return"
        ))
        .unwrap();
        let graph = CallGraph::of(&program);
        most_depth(&program.functions[1], 1, &Ranges::of(&program, &graph), &graph)
    }

    #[test]
    fn steps_one_way_go_as_deep_as_the_smallest_allows() {
        assert_eq!(depth("5", "%n == 0", &["sub %n, 1"]), Some(6));
        assert_eq!(depth("0", "%n == 8", &["add %n, 1"]), Some(9));
        assert_eq!(depth("10", "%n < 2", &["sub %n, 2", "sub %n, 1"]), Some(11));
        assert_eq!(depth("@any", "%n < 1", &["sub %n, 1"]), Some(65536));
    }

    #[test]
    fn a_quotient_or_a_remainder_comes_to_zero() {
        assert_eq!(depth("@any", "%n == 0", &["div %n, 10"]), Some(17));
        assert_eq!(depth("@any", "%n == 0", &["rem @any, %n"]), Some(65536));
    }

    #[test]
    fn what_may_never_end_has_no_depth() {
        assert_eq!(depth("@any", "%n == 0", &["sub %n, 1"]), None);
        assert_eq!(depth("5", "%n == 0", &["sub %n, 2"]), None);
        assert_eq!(depth("5", "%n == 0", &["copy %n"]), None);
        assert_eq!(depth("@any", "%n == 1", &["div %n, 2"]), None);
        assert_eq!(depth("5", "%n == 0", &["div %n, 1"]), None);
        assert_eq!(depth("5", "%n == 0", &["div %n, 2", "copy %n"]), None);
        assert_eq!(depth("5", "%n == 0", &["rem %n, 7"]), None);
    }
}
