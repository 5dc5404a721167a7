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

pub(super) use kept::{Change, Kept, step_of};
pub(super) use stack::{StackUse, has_one_recursive_block};
pub(super) use tail_calls::make_loops;
