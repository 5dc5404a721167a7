//! The optimiser: one pass a file, each of which leaves a program that passes the checker.
//!
//! The passes take time in proportion to the program, and a round pays for them before it starts.
//! The analyses can take more, so they pay as they go. One that cannot pay gives no answer, and the
//! pass that asked leaves the code as it is.

mod arguments;
mod branches;
mod coalesce;
mod dead_code;
mod dead_routines;
#[cfg(test)]
mod examples;
mod fold;
mod inline;
mod output;
mod propagate;

use crate::{Budget, CallGraph, Function, Program, Ranges};

const MOST_ROUNDS: usize = 8;
/// What a round costs for each instruction, apart from its analyses.
const UNITS_PER_INSTRUCTION: usize = 25;

impl Program {
    /// Makes the program smaller. Its output, its errors and its visible variables stay the same.
    pub fn optimize(&mut self) {
        self.optimize_within(&mut Budget::default());
    }

    /// Optimises until nothing improves or `budget` runs out. The program is correct either way.
    pub fn optimize_within(&mut self, budget: &mut Budget) {
        dead_routines::run(self);
        for _ in 0..MOST_ROUNDS {
            let size: usize = self.functions.iter().map(Function::size).sum();
            if !budget.spend(size.saturating_mul(UNITS_PER_INSTRUCTION)) {
                break;
            }
            let before = self.functions.clone();
            self.optimize_once(budget);
            debug_assert_eq!(self.check(), Ok(()));
            if self.functions == before {
                break;
            }
        }
    }

    fn optimize_once(&mut self, budget: &mut Budget) {
        inline::run(self);
        arguments::run(self);
        let calls = CallGraph::of(self);
        for id in calls.callees_first() {
            branches::run(&mut self.functions[id]);
            propagate::run(&mut self.functions[id], id, &calls);
        }
        let ranges = Ranges::within(self, &calls, budget);
        for id in calls.callees_first() {
            let function = &mut self.functions[id];
            fold::run(function, |block| ranges.at_entry(id, block), &calls, budget);
            branches::run(function);
            output::run(function);
            dead_code::run(function, budget);
            coalesce::run(function, &calls, budget);
        }
        dead_routines::run(self);
    }
}
