//! What stands behind the keyboards and screens.

use std::collections::VecDeque;
use std::io;

use crate::Notice;

/// What a console has for the keyboard.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// At least one byte, and nothing after a line feed.
    Bytes(Vec<u8>),
    /// The input has ended.
    End,
    /// Nothing came in the time allowed: `GD` gives 0000.
    TimedOut,
    /// Nothing yet: the machine waits.
    Pending,
}

/// A terminal, a pipe, a page or a test: whatever keyboards read and screens write.
pub trait Console {
    /// The next piece of input.
    fn read(&mut self) -> Input;
    /// Shows bytes.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;
    /// Takes back the last `count` bytes shown, if it can.
    fn unwrite(&mut self, _count: usize) {}
    /// Lets time pass.
    fn sleep(&mut self, _milliseconds: u16) {}
    /// Hears of something that had no effect, once for each kind.
    fn notice(&mut self, _notice: Notice) {}
}

/// A console in memory: its input is given beforehand, its output is kept, and it never sleeps.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ScriptedConsole {
    input: VecDeque<u8>,
    output: Vec<u8>,
    output_limit: Option<usize>,
    notices: Vec<Notice>,
}

impl ScriptedConsole {
    /// A console that will type `input`.
    pub fn new(input: &[u8]) -> Self {
        Self { input: input.iter().copied().collect(), ..Self::default() }
    }

    /// Makes writing fail past this many bytes.
    #[must_use]
    pub fn with_output_limit(self, bytes: usize) -> Self {
        Self { output_limit: Some(bytes), ..self }
    }

    /// All that was shown.
    pub fn output(&self) -> &[u8] {
        &self.output
    }

    /// All that was noticed.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }
}

impl Console for ScriptedConsole {
    fn read(&mut self) -> Input {
        let line_end = self.input.iter().position(|&byte| byte == b'\n');
        match line_end.map_or(self.input.len(), |at| at + 1) {
            0 => Input::End,
            length => Input::Bytes(self.input.drain(..length).collect()),
        }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.output_limit.is_some_and(|limit| self.output.len() + bytes.len() > limit) {
            return Err(io::ErrorKind::QuotaExceeded.into());
        }
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn unwrite(&mut self, count: usize) {
        self.output.truncate(self.output.len().saturating_sub(count));
    }

    fn notice(&mut self, notice: Notice) {
        self.notices.push(notice);
    }
}
