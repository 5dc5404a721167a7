//! The chain of calls. The MVN has no stack, so it is followed from `SC` and `RS`.

use std::collections::VecDeque;

/// A subroutine left by a jump is never returned from, so the chain needs a limit.
const DEEPEST: usize = 2048;

/// A call that has not returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The subroutine's first word.
    pub routine: u16,
    /// The address of the `SC`.
    pub called_from: u16,
}

/// A call, and how its caller stood.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Call {
    pub frame: Frame,
    /// The count of instructions once it was made, which tells it from every other call.
    pub made_at: u64,
    pub callers_statement: Option<u16>,
    /// What a compiled program's stack pointer held.
    pub callers_stack: u16,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Calls {
    pub open: VecDeque<Call>,
    /// Calls dropped from the outer end.
    forgotten: usize,
    /// The start of a compiled program's statement that the innermost call last went through.
    pub statement: Option<u16>,
}

#[derive(Clone, Debug)]
pub(crate) enum CallChange {
    Entered { forgot: Option<Call> },
    Returned(Call),
    Unwound(Vec<Call>),
}

impl Calls {
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.forgotten + self.open.len()
    }

    #[inline]
    pub(crate) fn enter(&mut self, frame: Frame, made_at: u64, callers_stack: u16) -> CallChange {
        let forgot = if self.open.len() == DEEPEST { self.open.pop_front() } else { None };
        self.forgotten += usize::from(forgot.is_some());
        let callers_statement = self.statement.take();
        self.open.push_back(Call { frame, made_at, callers_statement, callers_stack });
        CallChange::Entered { forgot }
    }

    /// Takes note of an `RS`. Calls that were left by a jump end with the one that it returns from.
    #[inline]
    pub(crate) fn leave(&mut self, routine: u16) -> Option<CallChange> {
        let at = self.open.iter().rposition(|call| call.frame.routine == routine)?;
        self.statement = self.open[at].callers_statement;
        if at + 1 == self.open.len() {
            return self.open.pop_back().map(CallChange::Returned);
        }
        Some(CallChange::Unwound(self.open.drain(at..).collect()))
    }

    pub(crate) fn undo(&mut self, change: CallChange) {
        match change {
            CallChange::Entered { forgot } => {
                self.open.pop_back();
                if let Some(call) = forgot {
                    self.open.push_front(call);
                    self.forgotten -= 1;
                }
            }
            CallChange::Returned(call) => self.open.push_back(call),
            CallChange::Unwound(calls) => self.open.extend(calls),
        }
    }
}
