//! What makes a function that calls itself cheap, on a machine that has no stack of its own.
//!
//! A push and its pop take 106 cycles. So optimised code looks at what each call does to the
//! parameters ([`arguments`]), and works back a parameter that it would otherwise save ([`kept`]).

mod arguments;
mod kept;

pub(super) use kept::{Change, Kept, step_of};
