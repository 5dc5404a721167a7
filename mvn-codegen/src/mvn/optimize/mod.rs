//! Improves a routine's code until nothing changes.

mod addresses;
mod arithmetic;
mod equalities;
mod flow;
pub(super) mod liveness;
mod temporaries;

use mvn_ir::Function;

use super::code::Routine;

const MOST_ROUNDS: usize = 20;

pub(super) fn optimize(routine: &mut Routine, function: &Function) {
    for shares_tails in [false, true] {
        if shares_tails {
            addresses::run(routine, function);
        }
        for _ in 0..MOST_ROUNDS {
            let before = routine.clone();
            flow::simplify(routine);
            equalities::run(routine, function);
            temporaries::run(routine, function);
            routine.blocks.iter_mut().for_each(|block| arithmetic::run(&mut block.steps));
            // Shared tails hide what AC holds, so they come last.
            if shares_tails {
                flow::share_tails(routine);
            }
            if *routine == before {
                break;
            }
        }
    }
}
