//! Finds the pushes that need not be made, because the next use of their stack takes the value back.
//!
//! Kipple's only way to change a value is to push a new one, so programs are full of these:
//!
//! | Steps | What is done in their place |
//! |---|---|
//! | `a>t 1>b t>a` | the value waits outside `t`, and is pushed only on `a` |
//! | `a+0 a>b` | the top of `a` is copied to `b` |
//! | `0>a a?` | `a` is emptied |
//!
//! Both steps must be on one line. A debugger stops between lines in optimised code too, and the
//! stacks that it shows there must be true.

use crate::parser::{Action, Operand, Stack, Step};

/// Whether the steps that follow a push on `stack` pop its value, before any loop.
pub(crate) fn is_popped(stack: Stack, later: &[Step]) -> bool {
    next_use(stack, later).is_some_and(|step| pops(step, stack))
}

/// Whether the next use of `stack`, before any loop, is a `?`.
pub(crate) fn is_tested(stack: Stack, later: &[Step]) -> bool {
    next_use(stack, later).is_some_and(|step| matches!(step.action, Action::ClearIfZero))
}

fn next_use(stack: Stack, later: &[Step]) -> Option<&Step> {
    let mut straight = later.iter().take_while(|step| !matches!(step.action, Action::Loop(_)));
    straight.find(|step| step.stack == stack || pops(step, stack))
}

fn pops(step: &Step, stack: Stack) -> bool {
    match &step.action {
        Action::Push(operand) | Action::Add(operand) | Action::Subtract(operand) => {
            matches!(operand, Operand::Stack(popped) if *popped == stack)
        }
        Action::ClearIfZero | Action::Loop(_) => false,
    }
}
