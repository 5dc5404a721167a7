//! The EWVM of the Universidade do Minho: code for it, and an interpreter of that code.

mod generate;
mod machine;

pub use generate::to_ewvm;
pub use machine::{EWVM_STEP_LIMIT, EwvmEnding, run_ewvm};
