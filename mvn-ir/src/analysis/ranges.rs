//! The interval that each integer variable lies in.
//!
//! This finds constants and decided branches. It also tells the MVN back end when a comparison
//! cannot overflow, and when a divisor cannot be zero. Nothing is assumed of a global's first
//! value, so that users can set it before a run.
//!
//! Facts flow from block to block until they stop changing. In a deep nest of loops that takes
//! long, since each change goes round every inner loop again. So a function has an allowance in
//! proportion to its size, and past it is analysed in one sweep that knows nothing at a loop's head.
//!
//! A function that calls itself is a loop too. It is analysed with the arguments that come from
//! outside, then with those that it passes itself, a level at a time. If that does not come to an end
//! in a few levels, the arguments of all levels are widened together until they stop growing.

use std::collections::BTreeSet;

use crate::{BlockId, Budget, CallGraph, Facts, Function, FunctionId, Liveness, Op, Program};

/// After this many changes at a block, bounds jump ahead so that loops settle.
const VISITS_BEFORE_WIDENING: u32 = 2;
/// The allowance for following a function's loops, for each of its instructions.
const UNITS_PER_INSTRUCTION: usize = 1000;
/// What a fact costs when its block is visited: it is copied, filtered and joined.
const UNITS_PER_FACT: usize = 3;
/// How many levels of a recursion are followed one by one.
const MOST_LEVELS: usize = 10;
/// How many times a function that calls itself is analysed before its arguments are given up.
const MOST_RECURSIVE_ROUNDS: usize = 6;
/// How many compared constants are tried as bounds.
const MOST_MARKS: usize = 12;

/// What is known at the entry of each block of each function.
#[derive(Clone, Debug)]
pub struct Ranges(Vec<Vec<Option<Facts>>>);

impl Ranges {
    /// Analyses callers first, so that a function knows the ranges of its arguments.
    pub fn of(program: &Program, calls: &CallGraph) -> Self {
        Self::within(program, calls, &mut Budget::default())
    }

    /// Knows less of the functions for which the budget is not enough.
    pub(crate) fn within(program: &Program, calls: &CallGraph, budget: &mut Budget) -> Self {
        budget.share(usize::MAX, |share| Self::find(program, calls, share))
    }

    fn find(program: &Program, calls: &CallGraph, budget: &mut Budget) -> Self {
        let mut all = vec![Vec::new(); program.functions.len()];
        let mut arguments: Vec<Option<Facts>> = vec![None; program.functions.len()];
        for group in calls.groups().iter().rev() {
            for &id in group.iter().rev() {
                let function = &program.functions[id];
                let has_unseen_callers = group.len() > 1 || function.is_kept();
                let entry = if has_unseen_callers { None } else { arguments[id].take() };
                all[id] = match entry {
                    Some(entry) if calls.is_recursive(id) => {
                        let recursion = Recursion { program, calls, id };
                        let all_levels = recursion.level_by_level(&entry, budget);
                        let entry = all_levels.or_else(|| recursion.widened(entry, budget));
                        analyse(function, entry.unwrap_or_default(), calls, budget)
                    }
                    _ => analyse(function, entry.unwrap_or_default(), calls, budget),
                };
                for (callee, passed) in calls_made(program, id, &all[id], calls) {
                    arguments[callee] = Some(match &arguments[callee] {
                        Some(earlier) => earlier.joined(&passed, None),
                        None => passed,
                    });
                }
            }
        }
        Self(all)
    }

    /// `None` for a block that never runs.
    pub fn at_entry(&self, function: FunctionId, block: BlockId) -> Option<&Facts> {
        self.0[function].get(block)?.as_ref()
    }
}

/// What is known at the entry of each block; `None` for one that never runs.
type AtEntries = Vec<Option<Facts>>;

/// For each call that a function may make, the callee and the ranges of its parameters.
fn calls_made(
    program: &Program,
    id: FunctionId,
    at_entries: &AtEntries,
    calls: &CallGraph,
) -> Vec<(FunctionId, Facts)> {
    let mut made = Vec::new();
    for (block, facts) in program.functions[id].blocks.iter().zip(at_entries) {
        let Some(mut facts) = facts.clone() else { continue };
        for instruction in &block.instructions {
            if let Op::Call(callee) = instruction.op {
                let parameters = &program.functions[callee].parameters;
                let mut passed = Facts::default();
                for (&parameter, &argument) in parameters.iter().zip(&instruction.operands) {
                    passed.set(parameter, Some(facts.range(argument)));
                }
                made.push((callee, passed));
            }
            facts.apply(instruction, calls);
        }
    }
    made
}

/// A function that calls itself. Its methods give what holds at the start of all its calls, if those
/// from outside start with `entry`.
struct Recursion<'a> {
    program: &'a Program,
    calls: &'a CallGraph,
    id: FunctionId,
}

impl Recursion<'_> {
    /// `None` unless the calls come to an end within [`MOST_LEVELS`].
    fn level_by_level(&self, entry: &Facts, budget: &mut Budget) -> Option<Facts> {
        let mut level = entry.clone();
        let mut all = entry.clone();
        for _ in 0..MOST_LEVELS {
            let Some(next) = self.next_level(&level, budget) else { return Some(all) };
            if next == level {
                break;
            }
            all = all.joined(&next, None);
            level = next;
        }
        None
    }

    /// `None` unless the ranges settle within [`MOST_RECURSIVE_ROUNDS`].
    fn widened(&self, mut entry: Facts, budget: &mut Budget) -> Option<Facts> {
        let marks = marks_of(&self.program.functions[self.id]);
        for round in 1..=MOST_RECURSIVE_ROUNDS {
            // The last rounds are for what has settled, so they drop whatever still grows.
            let marks = if round <= MOST_RECURSIVE_ROUNDS / 2 { &marks[..] } else { &[] };
            let Some(next) = self.next_level(&entry, budget) else { return Some(entry) };
            let grown = entry.joined(&next, Some(marks));
            if grown == entry {
                return Some(entry);
            }
            entry = grown;
        }
        None
    }

    /// What a call that starts with `entry` passes to itself; `None` if it makes no such call.
    fn next_level(&self, entry: &Facts, budget: &mut Budget) -> Option<Facts> {
        let Self { program, calls, id } = *self;
        let at_entries = analyse(&program.functions[id], entry.clone(), calls, budget);
        let made = calls_made(program, id, &at_entries, calls).into_iter();
        let own = made.filter(|&(callee, _)| callee == id).map(|(_, passed)| passed);
        own.reduce(|so_far, passed| so_far.joined(&passed, None))
    }
}

/// Where bounds settle: at zero, or next to a constant that the function compares with.
fn marks_of(function: &Function) -> Vec<i64> {
    let compared =
        function.blocks.iter().flat_map(|block| block.exit.operands()).filter_map(|it| it.int());
    let compared: BTreeSet<i64> = compared.map(i64::from).take(MOST_MARKS).chain([0]).collect();
    compared.into_iter().flat_map(|number| [number - 1, number, number + 1]).collect()
}

fn analyse(function: &Function, entry: Facts, calls: &CallGraph, budget: &mut Budget) -> AtEntries {
    let knows_nothing = || vec![Some(Facts::default()); function.blocks.len()];
    let Some(liveness) = Liveness::within(function, budget) else { return knows_nothing() };
    let mut known = vec![None; function.blocks.len()];
    known[0] = Some(entry);
    let allowance = function.size().saturating_mul(UNITS_PER_INSTRUCTION);
    let settled =
        budget.share(allowance, |share| settle(function, known.clone(), &liveness, calls, share));
    if let Some(settled) = settled {
        return settled;
    }
    // Knowing nothing cannot change, so from this start each block is visited once.
    for (id, block) in function.blocks.iter().enumerate() {
        for &head in block.exit.targets().iter().filter(|&&target| target <= id) {
            known[head] = Some(Facts::default());
        }
    }
    settle(function, known, &liveness, calls, budget).unwrap_or_else(knows_nothing)
}

/// Spreads what is `known` until nothing changes; `None` if the budget runs out first.
fn settle(
    function: &Function,
    mut known: AtEntries,
    liveness: &Liveness,
    calls: &CallGraph,
    budget: &mut Budget,
) -> Option<AtEntries> {
    let marks = marks_of(function);
    let mut visits = vec![0; known.len()];
    let mut pending: BTreeSet<_> = (0..known.len()).filter(|&id| known[id].is_some()).collect();
    while let Some(id) = pending.pop_first() {
        let block = &function.blocks[id];
        let mut facts = known[id].clone().unwrap_or_default();
        if !budget.spend(block.instructions.len() + 1 + UNITS_PER_FACT * facts.count()) {
            return None;
        }
        for instruction in &block.instructions {
            facts.apply(instruction, calls);
        }
        for (target, mut arriving) in facts.edges(&block.exit) {
            arriving.keep(liveness.at_entry(target));
            // Every loop has an edge that goes back in the order of the blocks.
            visits[target] += u32::from(target <= id);
            let widens = target <= id && visits[target] >= VISITS_BEFORE_WIDENING;
            let joined = match &known[target] {
                Some(earlier) => earlier.joined(&arriving, widens.then_some(&marks)),
                None => arriving,
            };
            if known[target].as_ref() != Some(&joined) {
                known[target] = Some(joined);
                pending.insert(target);
            }
        }
    }
    Some(known)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The range of `%n` in a function that main calls with 5, and that calls itself with `%m`.
    fn range_of_n(test: &str, step: &str) -> (i64, i64) {
        let program = Program::parse(&format!(
            "function main()
                 call f 5, 1
                 halt 0
             function f(%n: i16, %sum: i16)
                 if {test} then done else again
             again:
                 %m: i16 = {step}
                 %more: i16 = add %sum, %n
                 call f %m, %more
                 jump done
             done:
                 return"
        ))
        .unwrap();
        let ranges = Ranges::of(&program, &CallGraph::of(&program));
        let n = program.functions[1].parameters[0];
        let range = ranges.at_entry(1, 0).unwrap().range(n.into());
        (range.low, range.high)
    }

    #[test]
    fn a_recursive_argument_stays_between_its_start_and_its_test() {
        assert_eq!(range_of_n("%n == 0", "sub %n, 1"), (0, 5));
        assert_eq!(range_of_n("%n == 40", "add %n, 1"), (5, 40));
        assert_eq!(range_of_n("%n < 1", "div %n, 2"), (0, 5));
    }

    #[test]
    fn a_short_recursion_is_followed_to_its_end() {
        assert_eq!(range_of_n("%n == -1", "sub %n, 2"), (-1, 5));
        assert_eq!(range_of_n("%sum == 36", "add %n, 5"), (-32768, 32767));
        assert_eq!(range_of_n("%sum == 31", "add %n, 5"), (5, 20));
    }

    #[test]
    fn one_that_misses_its_test_may_be_anything() {
        assert_eq!(range_of_n("%n == 0", "sub %n, 2"), (-32768, 32767));
        assert_eq!(range_of_n("%n == 0", "add %n, 1"), (-32768, 32767));
    }
}
