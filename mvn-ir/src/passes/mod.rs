//! The optimiser: one pass a file, each of which leaves a program that passes the checker.

mod arguments;
mod branches;
mod coalesce;
mod dead_code;
mod dead_routines;
mod fold;
mod inline;
mod output;
mod propagate;

use crate::{CallGraph, Program, Ranges};

const MOST_ROUNDS: usize = 8;
/// Programs are optimised until this many instructions have been gone over, but at least once.
const WORK_LIMIT: usize = 500_000;

impl Program {
    /// Makes the program smaller. Its output, its errors and its visible variables stay the same.
    pub fn optimize(&mut self) {
        let mut work = 0;
        for _ in 0..MOST_ROUNDS {
            let before = self.functions.clone();
            self.optimize_once();
            debug_assert_eq!(self.check(), Ok(()));
            work += self.functions.iter().map(|function| function.size()).sum::<usize>();
            if self.functions == before || work > WORK_LIMIT {
                break;
            }
        }
    }

    fn optimize_once(&mut self) {
        dead_routines::run(self);
        inline::run(self);
        arguments::run(self);
        let calls = CallGraph::of(self);
        for id in calls.callees_first() {
            branches::run(&mut self.functions[id]);
            propagate::run(&mut self.functions[id], &calls);
        }
        let ranges = Ranges::of(self, &calls);
        for id in calls.callees_first() {
            let function = &mut self.functions[id];
            fold::run(function, |block| ranges.at_entry(id, block), &calls);
            branches::run(function);
            output::run(function);
            dead_code::run(function);
            coalesce::run(function);
        }
        dead_routines::run(self);
    }
}
