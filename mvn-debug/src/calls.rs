//! The chain of calls. The MVN has no stack, so it is followed from `SC` and `RS`.

use std::collections::VecDeque;

use mvn_core::{Instruction, Opcode};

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

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Calls {
    pub frames: VecDeque<Frame>,
    /// Frames dropped from the outer end.
    forgotten: usize,
}

#[derive(Debug)]
pub(crate) enum CallChange {
    Entered { forgot: Option<Frame> },
    Returned(Frame),
    Unwound(Vec<Frame>),
}

impl Calls {
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.forgotten + self.frames.len()
    }

    /// Takes note of the instruction just completed at `address`.
    #[inline]
    pub(crate) fn follow(&mut self, instruction: Instruction, address: u16) -> Option<CallChange> {
        let routine = instruction.operand();
        match instruction.opcode() {
            Opcode::Call => {
                let forgot =
                    if self.frames.len() == DEEPEST { self.frames.pop_front() } else { None };
                self.forgotten += usize::from(forgot.is_some());
                self.frames.push_back(Frame { routine, called_from: address });
                Some(CallChange::Entered { forgot })
            }
            Opcode::Return => {
                match self.frames.iter().rposition(|frame| frame.routine == routine)? {
                    at if at + 1 == self.frames.len() => {
                        self.frames.pop_back().map(CallChange::Returned)
                    }
                    at => Some(CallChange::Unwound(self.frames.drain(at..).collect())),
                }
            }
            _ => None,
        }
    }

    pub(crate) fn undo(&mut self, change: CallChange) {
        match change {
            CallChange::Entered { forgot } => {
                self.frames.pop_back();
                if let Some(frame) = forgot {
                    self.frames.push_front(frame);
                    self.forgotten -= 1;
                }
            }
            CallChange::Returned(frame) => self.frames.push_back(frame),
            CallChange::Unwound(frames) => self.frames.extend(frames),
        }
    }
}
