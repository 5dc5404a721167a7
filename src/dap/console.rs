//! The program's keyboard and screen, which are the editor's console.

use std::collections::VecDeque;
use std::io::{self, Write};

use mvn_core::{Console, Input};

use crate::host::stdout::AsText;

pub(super) struct EditorConsole {
    typed: VecDeque<Input>,
    has_ended: bool,
    /// What was printed and is not yet sent.
    screen: AsText<Vec<u8>>,
}

impl EditorConsole {
    pub(super) fn new() -> Self {
        Self { typed: VecDeque::new(), has_ended: false, screen: AsText::new(Vec::new()) }
    }

    pub(super) fn type_text(&mut self, text: &str) {
        self.typed.extend(text.split_inclusive('\n').map(|line| Input::Bytes(line.into())));
    }

    pub(super) fn end_input(&mut self) {
        self.has_ended = true;
    }

    /// The start of a character waits for its rest, unless it is [flushed](Self::flush).
    pub(super) fn take_output(&mut self) -> String {
        String::from_utf8(std::mem::take(&mut self.screen.console)).unwrap_or_default()
    }

    pub(super) fn flush(&mut self) {
        // Writing to memory cannot fail.
        _ = self.screen.flush();
    }
}

impl Console for EditorConsole {
    fn read(&mut self) -> Input {
        self.typed.pop_front().unwrap_or(if self.has_ended { Input::End } else { Input::Pending })
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.screen.write_all(bytes)
    }
}
