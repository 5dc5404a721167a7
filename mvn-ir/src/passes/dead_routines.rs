//! Drops the code of functions that nothing calls.

use crate::{CallGraph, Function, Program};

pub(super) fn run(program: &mut Program) {
    let mut in_use = vec![false; program.functions.len()];
    for id in CallGraph::of(program).callees_first() {
        in_use[id] = true;
    }
    for (function, _) in program.functions.iter_mut().zip(in_use).filter(|(_, in_use)| !in_use) {
        *function = Function::default();
    }
}
