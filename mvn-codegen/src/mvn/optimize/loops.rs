//! Enters a loop at its test, where that saves a word.
//!
//! A counted loop has its test at the end, after the `MM i` that counts. So `LV 9; MM i` before it
//! can be `LV 9` and a jump to that `MM`. The jump is free if the loop ends in one anyway. Else it
//! pays if the loop starts by doubling `i`: AC is then the same on every pass, the first too, and
//! `equalities` doubles it from there.
//!
//! Invariant: the one added test is sure to pass, and it changes AC only if the loop starts with a
//! load.

use super::equalities::doubled_index;
use super::flow::decided;
use crate::mvn::code::Action::{Load, Store};
use crate::mvn::code::{Block, End, Routine, Step};

pub(super) fn run(routine: &mut Routine) {
    let predecessors = routine.predecessors();
    for top in routine.reachable() {
        let [entry, last] = predecessors[top][..] else { continue };
        let Some(start) = test_to_share(routine, entry, top, last) else { continue };
        let end = End::Jump(routine.blocks.len());
        let mut steps = routine.blocks[last].steps.split_off(start);
        // What two statements share belongs to neither.
        steps[0].span = None;
        routine.blocks.push(Block { steps, ..routine.blocks[last] });
        routine.blocks[entry].steps.pop();
        for id in [entry, last] {
            let block = &mut routine.blocks[id];
            block.end = end;
            block.end_span = block.steps.last().and_then(|step| step.span);
        }
    }
}

/// The index in the loop's `last` block of the store that its `entry` should share.
fn test_to_share(routine: &Routine, entry: usize, top: usize, last: usize) -> Option<usize> {
    let [entry, body, last] = [entry, top, last].map(|id| &routine.blocks[id]);
    let [.., Step { action: Load(first), .. }, store @ Step { action: Store(counter), .. }] =
        entry.steps[..]
    else {
        return None;
    };
    // Each statement keeps its first instruction.
    let start = last.steps.iter().rposition(|step| step.action.addend().is_none())?;
    let counts = start > 0
        && (last.steps[start].action, last.steps[start].role) == (store.action, store.role);
    let mut tested = first.as_number()?;
    for step in &last.steps[start + 1..] {
        tested = tested.wrapping_add(step.action.addend()?.number()?);
    }
    let passes = decided(last.end, tested) == Some(top);
    let is_entry = entry.end == End::Jump(top) && entry.depth < last.depth;
    let keeps_ac = start + 1 == last.steps.len();
    let jump_is_free = keeps_ac && last.end.targets().last() == Some(&top);
    let pays = jump_is_free || doubled_index(&body.steps) == Some(counter);
    (counts && passes && is_entry && pays).then_some(start)
}

#[cfg(test)]
mod tests {
    use crate::mvn::optimize::examples::{check, check_kept};

    fn pass(routine: &mut super::Routine, _: &mvn_ir::Function) {
        super::run(routine);
    }

    #[test]
    fn a_loop_that_ends_in_a_jump_is_entered_at_a_test_that_passes() {
        let counting = |first: i16| {
            format!(
                "LD {first}; MM i; JP 1
                 > PD; LD i; SB 1; MM i; JZ 2 1
                 RS"
            )
        };
        check(
            pass,
            &counting(9),
            "LD 9; JP 3
             > PD; LD i; SB 1; JP 3
             RS
             > MM i; JZ 2 1",
        );
        check_kept(pass, &counting(0));
    }

    #[test]
    fn a_new_jump_is_paid_for_by_the_doubling_of_an_index() {
        let counting = |body: &str| {
            format!(
                "LD 0; MM i; JP 1
                 > {body}; PD; LD i; AD 1; MM i; SB 9; JN 1 2
                 RS"
            )
        };
        check(
            pass,
            &counting("LD i; ML 2; AD 100"),
            "LD 0; JP 3
             > LD i; ML 2; AD 100; PD; LD i; AD 1; JP 3
             RS
             > MM i; SB 9; JN 1 2",
        );
        check_kept(pass, &counting("LD a"));
    }
}
