//! Drops instructions whose only effect is to assign temporaries that are never read.

use crate::{Budget, Function, Liveness, Op};

pub(super) fn run(function: &mut Function, budget: &mut Budget) {
    let Some(liveness) = Liveness::within(function, budget) else { return };
    for id in 0..function.blocks.len() {
        let mut live = liveness.before_exit(function, id);
        let mut kept = Vec::new();
        for instruction in std::mem::take(&mut function.blocks[id].instructions).into_iter().rev() {
            let unread = instruction
                .results
                .iter()
                .all(|var| function.is_temporary(*var) && !live.contains(var));
            let changes_nothing = instruction.op == Op::Copy
                && instruction.operands[0] == instruction.results[0].into();
            if !(changes_nothing || unread && instruction.is_pure()) {
                Liveness::step_back(&mut live, &instruction);
                kept.push(instruction);
            }
        }
        kept.reverse();
        function.blocks[id].instructions = kept;
    }
}
