//! Orders a routine's blocks so that the busiest jumps become falls into the next block.
//!
//! Each block would like one other to follow it. Those wishes are granted in order of how deep in
//! loops they are, unless the other is taken or the chain would close on itself. The chains then keep
//! the order of the source.

use super::code::{End, Routine};

/// The blocks that need code. One that only fails needs none if the runtime has its like.
pub(super) fn arrange(routine: &Routine, has_code: impl Fn(usize) -> bool) -> Vec<usize> {
    let order: Vec<_> =
        routine.reachable().into_iter().filter(|&id| id == 0 || has_code(id)).collect();
    let block = |id: usize| &routine.blocks[id];
    let could_follow = |&id: &usize| block(id).end.targets().last().map(|&next| (id, next));
    let mut falls: Vec<_> =
        order.iter().filter_map(could_follow).filter(|&(_, next)| has_code(next)).collect();
    // A bare `RS` can be repeated for free, so nothing needs to fall into one.
    let is_bare_exit =
        |id: usize| block(id).steps.is_empty() && matches!(block(id).end, End::Return { .. });
    falls.sort_by_key(|&(id, next)| {
        let (from, to) = (block(id), block(next));
        (
            is_bare_exit(next),
            std::cmp::Reverse(from.depth.min(to.depth)),
            to.origin < from.origin,
            to.origin.abs_diff(from.origin),
        )
    });
    let mut follower = vec![None; routine.blocks.len()];
    let mut is_led = vec![false; routine.blocks.len()];
    for (id, next) in falls {
        let closes_a_loop =
            std::iter::successors(Some(next), |&at| follower[at]).any(|at| at == id);
        if !is_led[next] && !closes_a_loop {
            follower[id] = Some(next);
            is_led[next] = true;
        }
    }
    order
        .into_iter()
        .filter(|&id| !is_led[id])
        .flat_map(|head| std::iter::successors(Some(head), |&at| follower[at]))
        .collect()
}
