//! Orders a routine's blocks so that the busiest jumps become falls into the next block.
//!
//! Each block would like one other to follow it. Those wishes are granted in order of how deep in
//! loops they are, unless the other is taken or the chain would close on itself. A chain that would
//! close needs one jump wherever it is cut, so it is cut where a block from outside can fall into it.
//! The chains then keep the order of the source.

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
    let mut leader_of: Vec<Option<usize>> = vec![None; routine.blocks.len()];
    let depth = |id: usize, next: usize| block(id).depth.min(block(next).depth);
    for (id, next) in falls {
        let last = std::iter::successors(Some(next), |&at| follower[at]).last().unwrap_or(next);
        if last == id {
            continue;
        }
        if let Some(leader) = leader_of[next] {
            let first =
                std::iter::successors(Some(next), |&at| leader_of[at]).last().unwrap_or(next);
            let closes = block(last).end.targets().last() == Some(&first);
            if !closes || depth(last, first) < depth(leader, next) {
                continue;
            }
            follower[leader] = None;
            follower[last] = Some(first);
            leader_of[first] = Some(last);
        }
        follower[id] = Some(next);
        leader_of[next] = Some(id);
    }
    order
        .into_iter()
        .filter(|&id| leader_of[id].is_none())
        .flat_map(|head| std::iter::successors(Some(head), |&at| follower[at]))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mvn::optimize::examples::parse;

    /// The order of a loop that is entered at its test, which ends in `branch`.
    fn order_with(branch: &str) -> Vec<usize> {
        let routine = parse(&format!(
            "LD a; JP 2
             > PD; LD b; JP 2
             > MM x; {branch}
             HM"
        ));
        arrange(&routine, |_| true)
    }

    #[test]
    fn a_loop_that_needs_a_jump_is_cut_where_it_is_entered() {
        assert_eq!(order_with("JZ 3 1"), [0, 2, 1, 3]);
    }

    #[test]
    fn a_loop_that_ends_in_its_test_gets_no_jump_of_its_own() {
        assert_eq!(order_with("JN 1 3"), [0, 1, 2, 3]);
    }
}
