//! How often the stack is checked for room.
//!
//! | Program | Checks |
//! |---|---|
//! | its recursion has a known depth, and there is room for it | never |
//! | one block makes all its recursive calls | at that block's first push, leaving a margin for the rest |
//! | any other | at every push, since a check in each block would take more words |

use std::collections::BTreeMap;

use mvn_ir::{CallGraph, FunctionId, Op, Program, Ranges};

use super::depth::most_depth;
use super::may_halt_in_a_call;
use crate::mvn::code::{Action, Routine};

/// What a program needs of the stack, in words.
#[derive(Clone, Copy, Default)]
pub(in crate::mvn) struct StackUse {
    /// The most that it ever has there, if that is known.
    pub most: Option<usize>,
    /// The most that it pushes after a check.
    pub margin: usize,
}

/// Whether only one block in the program has calls that may re-enter their caller.
pub(in crate::mvn) fn has_one_recursive_block(program: &Program, calls: &CallGraph) -> bool {
    let mut count = 0;
    for id in calls.callees_first() {
        for block in &program.functions[id].blocks {
            let reenters = |op: &Op| matches!(*op, Op::Call(callee) if calls.reenters(id, callee));
            count += usize::from(block.instructions.iter().any(|it| reenters(&it.op)));
        }
    }
    count == 1
}

impl StackUse {
    /// Of optimised code.
    pub(in crate::mvn) fn of(
        program: &Program,
        calls: &CallGraph,
        ranges: &Ranges,
        code: &BTreeMap<FunctionId, Routine>,
    ) -> Self {
        let mut stack = Self { most: Some(0), margin: 0 };
        for group in calls.groups().iter().filter(|group| calls.is_recursive(group[0])) {
            let count = |wanted: &str| {
                let actions = group.iter().filter_map(|id| code.get(id)).flat_map(Routine::actions);
                actions
                    .filter(|it| matches!(it, Action::Runtime { name, .. } if *name == wanted))
                    .count()
            };
            let checked_once = count("_PUSH_FIRST");
            let pushes = count("_PUSH");
            if checked_once > 0 {
                stack.margin = pushes;
            }
            let depth = match group[..] {
                [id] if count("_ALLOCATE") == 0 => {
                    most_depth(&program.functions[id], id, ranges, calls)
                }
                _ => None,
            };
            // The stack is empty between blocks, so no call has pushed more than all its code does.
            stack.most = stack.most.zip(depth).map(|(others, depth)| {
                others.saturating_add(depth.saturating_mul(checked_once + pushes))
            });
        }
        // The next run would start with whatever this one left on the stack.
        if may_halt_in_a_call(program, calls) {
            stack.most = None;
        }
        stack
    }
}
