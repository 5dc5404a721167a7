//! Improves a routine's code, one pass a file, until nothing changes or the budget runs out.
//!
//! Each pass is simple, and leaves work for the others: `equalities` makes a load needless, so
//! `temporaries` drops the store that fed it, and `flow` then skips the empty block.
//!
//! Invariant: after every pass the routine does what it did, and assigns the user's variables the
//! same values in the same statements. Only temporaries and AC may differ. A pass that cannot pay
//! for its analysis changes nothing.

mod addresses;
mod arithmetic;
mod equalities;
#[cfg(test)]
pub(super) mod examples;
mod flow;
pub(super) mod liveness;
mod loops;
mod temporaries;

use mvn_ir::{Budget, Function};

use super::code::{Action, Routine};

const MOST_ROUNDS: usize = 20;
/// What a round costs for each step or block, apart from its analyses.
const UNITS_PER_STEP: usize = 8;

pub(super) fn optimize(routine: &mut Routine, function: &Function, budget: &mut Budget) {
    let is_marked = routine.actions().any(|action| matches!(action, Action::Mark(_)));
    for shares_tails in [false, true] {
        if shares_tails {
            addresses::run(routine, function);
        }
        for _ in 0..MOST_ROUNDS {
            let size: usize = routine.blocks.iter().map(|block| block.steps.len() + 1).sum();
            if !budget.spend(UNITS_PER_STEP * size) {
                return;
            }
            let before = routine.clone();
            flow::simplify(routine);
            equalities::run(routine, function, budget);
            temporaries::run(routine, function, budget);
            for block in &mut routine.blocks {
                arithmetic::run(&mut block.steps);
            }
            // Shared tails hide what AC holds, so they come last. They belong to no statement.
            if shares_tails && !is_marked {
                flow::share_tails(routine);
                loops::run(routine);
            }
            if *routine == before {
                break;
            }
        }
    }
}
