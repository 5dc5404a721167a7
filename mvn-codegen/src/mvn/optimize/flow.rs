//! Jumps: skipping empty blocks, joining chains, and sharing the ends of blocks.
//!
//! A jump to a block with no steps goes where that block would, given what the jump's own test says
//! of AC. A block with one way in is joined to the one that jumps to it.
//!
//! Invariant: every run takes the same steps in the same order. Blocks keep their numbers; one
//! that is no longer needed only becomes unreachable.

use crate::mvn::code::{Action, Block, End, Routine};

pub(super) fn simplify(routine: &mut Routine) {
    for id in routine.reachable() {
        let end = routine.blocks[id].end;
        let mut threaded = end;
        for (side, target) in threaded.targets_mut().iter_mut().enumerate() {
            *target = destination(routine, *target, end, side);
        }
        routine.blocks[id].end =
            match (threaded, routine.blocks[id].steps.last().map(|step| step.action)) {
                (End::IfZero([yes, no]) | End::IfNegative([yes, no]), _) if yes == no => {
                    End::Jump(yes)
                }
                (End::Jump(target), Some(Action::Load(constant)))
                    if routine.blocks[target].steps.is_empty() =>
                {
                    End::Jump(
                        constant
                            .as_number()
                            .and_then(|ac| decided(routine.blocks[target].end, ac))
                            .unwrap_or(target),
                    )
                }
                _ => threaded,
            };
    }
    let predecessors = routine.predecessors();
    for id in routine.reachable() {
        while let End::Jump(next) = routine.blocks[id].end
            && next != id
        {
            let joined = &routine.blocks[next];
            // `RS` and `HM` are no longer than a jump to them.
            let is_bare_exit =
                joined.steps.is_empty() && matches!(joined.end, End::Return { .. } | End::Halt);
            if predecessors[next].len() != 1 && !is_bare_exit {
                break;
            }
            let joined = joined.clone();
            if !is_bare_exit {
                routine.blocks[next] = Block { steps: Vec::new(), end: End::Jump(next), ..joined };
            }
            let block = &mut routine.blocks[id];
            block.steps.extend(joined.steps);
            block.end = joined.end;
            block.end_span = joined.end_span;
        }
    }
}

/// Where a test goes with this in AC.
pub(super) fn decided(end: End, ac: u16) -> Option<usize> {
    match end {
        End::IfZero(targets) => Some(targets[usize::from(ac != 0)]),
        End::IfNegative(targets) => Some(targets[usize::from(ac < 0x8000)]),
        _ => None,
    }
}

/// Where a side of `from` really leads, given what its test says of AC.
fn destination(routine: &Routine, mut target: usize, from: End, side: usize) -> usize {
    for _ in 0..8 {
        let block = &routine.blocks[target];
        target = match (from, block.end) {
            _ if !block.steps.is_empty() => break,
            (_, End::Jump(next)) => next,
            (End::IfZero(_), End::IfZero(next)) | (End::IfNegative(_), End::IfNegative(next)) => {
                next[side]
            }
            (End::IfZero(_), End::IfNegative([_, next]))
            | (End::IfNegative(_), End::IfZero([_, next]))
                if side == 0 =>
            {
                next
            }
            _ => break,
        };
    }
    target
}

/// Where two blocks do the same last things and then go the same way, one copy serves both.
pub(super) fn share_tails(routine: &mut Routine) {
    let order = routine.reachable();
    for (at, &first) in order.iter().enumerate() {
        for &second in order[at + 1..].iter().take(64) {
            let (a, b) = (&routine.blocks[first], &routine.blocks[second]);
            let least = match a.end {
                _ if a.end != b.end => continue,
                End::Jump(_) => 1,
                End::Return { .. } | End::Halt => 2,
                _ => continue,
            };
            let count = common_tail(a, b);
            if count < least {
                continue;
            }
            let mut tail = Block { steps: b.steps[b.steps.len() - count..].to_vec(), ..*b };
            // What two statements share belongs to neither.
            for (step, other) in tail.steps.iter_mut().zip(&a.steps[a.steps.len() - count..]) {
                if step.span != other.span {
                    step.span = None;
                }
            }
            if a.end_span != b.end_span {
                tail.end_span = None;
            }
            let end = End::Jump(routine.blocks.len());
            routine.blocks.push(tail);
            for id in [first, second] {
                let block = &mut routine.blocks[id];
                block.steps.truncate(block.steps.len() - count);
                block.end = end;
                block.end_span = block.steps.last().and_then(|step| step.span);
            }
        }
    }
}

/// Each statement keeps its first instruction, so that a breakpoint on it has a place.
fn common_tail(a: &Block, b: &Block) -> usize {
    let continues = |block: &Block, back: usize| {
        let at = block.steps.len() - back;
        block.steps[at].span.is_none()
            || (at > 0 && block.steps[at - 1].span == block.steps[at].span)
    };
    let pairs = (1..).zip(a.steps.iter().rev().zip(b.steps.iter().rev()));
    pairs
        .take_while(|(back, (x, y))| {
            (x.action, x.role) == (y.action, y.role)
                && (x.span == y.span || continues(a, *back) && continues(b, *back))
        })
        .count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mvn::optimize::examples::{check, check_kept};

    #[test]
    fn empty_blocks_are_skipped_and_chains_joined() {
        check(
            |routine, _| simplify(routine),
            "LD a; JP 1
             JP 2
             PD; HM",
            "LD a; PD; HM",
        );
    }

    #[test]
    fn a_test_is_not_made_twice() {
        check(
            |routine, _| simplify(routine),
            "LD a; JZ 1 2
             JN 2 3
             PD; RS
             MM x; RS",
            "LD a; JZ 3 2
             RS
             PD; RS
             MM x; RS",
        );
        check_kept(
            |routine, _| simplify(routine),
            "LD a; JN 1 2
             PD; RS
             JZ 1 3
             RS",
        );
    }

    #[test]
    fn like_ends_are_shared() {
        check(
            |routine, _| share_tails(routine),
            "JZ 1 2
             LD a; PD; JP 3
             LD b; PD; JP 3
             RS",
            "JZ 1 2
             LD a; JP 4
             LD b; JP 4
             RS
             PD; JP 3",
        );
        check_kept(
            |routine, _| share_tails(routine),
            "JZ 1 2
             LD a; PD; RS
             LD b; PD; RS",
        );
    }
}
