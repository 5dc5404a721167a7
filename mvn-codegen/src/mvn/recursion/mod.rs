//! What makes a function that calls itself cheap, on a machine that has no stack of its own.
//!
//! A push and its pop take 106 cycles. So optimised code looks at what each call does to the
//! parameters ([`arguments`]), and works back a parameter that it would otherwise save ([`kept`]).
//! Where the [`depth`] has a known limit, the [`stack`] needs no check, and [`tail_calls`] become
//! jumps.

mod arguments;
mod depth;
mod kept;
mod stack;
mod tail_calls;

use mvn_ir::{CallGraph, Exit, Program};

pub(super) use arguments::assigns;
pub(super) use kept::{Change, Kept, step_of};
pub(super) use stack::{StackUse, has_one_recursive_block};
pub(super) use tail_calls::make_loops;

/// Whether the program may halt while a call is open, as `exit` does. Its parameters are then not
/// worked back, nor its stack emptied, for another run.
pub(super) fn may_halt_in_a_call(program: &Program, calls: &CallGraph) -> bool {
    let called = calls.callees_first().filter(|&id| id != Program::MAIN);
    let mut blocks = called.flat_map(|id| &program.functions[id].blocks);
    blocks.any(|block| matches!(block.exit, Exit::Halt(_)))
}
