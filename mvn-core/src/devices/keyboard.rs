//! The keyboard's queue, which all keyboards share.

use std::collections::VecDeque;

use super::{Console, Input, ScriptedConsole};
use crate::{BusError, Cause};

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
const PAST_THE_END: u8 = 0xFF;
/// A line that never ends is delivered in pieces of this size.
const LONGEST_LINE: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// Raw bytes, and FF past the end.
    Bytes,
    /// Bytes for a compiled program, which reads text: with a zero byte after each line of odd
    /// length, and without the byte-order mark that PowerShell puts first.
    PaddedLines,
    /// At most one line for each `GD`, and a fault past the end.
    Lines,
}

#[derive(Debug)]
pub(super) struct Keyboard {
    pub style: Style,
    queue: VecDeque<u8>,
    /// Input that was read and then undone; the last comes first.
    given_back: Vec<Input>,
    has_read: bool,
    /// What is typed in place of the console's input.
    pub script: Option<ScriptedConsole>,
}

/// What one use of the keyboard did, enough to undo it.
#[derive(Debug, Default)]
pub(super) struct Use {
    fetched: Vec<Input>,
    queued: usize,
    taken: Vec<u8>,
}

impl Keyboard {
    pub(super) fn new(style: Style) -> Self {
        Self {
            style,
            queue: VecDeque::new(),
            given_back: Vec::new(),
            has_read: false,
            script: None,
        }
    }

    pub(super) fn get(&mut self, console: &mut dyn Console) -> Result<(u16, Use), BusError> {
        let mut record = Use::default();
        let before = self.queue.len();
        let filled = match self.style {
            _ if before >= 2 => Ok(true),
            Style::Lines => self.queue_line(console, &mut record),
            Style::Bytes | Style::PaddedLines => self.queue_pair(console, &mut record),
        };
        record.queued = self.queue.len() - before;
        match filled {
            Ok(true) => {
                record.taken = self.queue.drain(..self.queue.len().min(2)).collect();
                let byte = |index| record.taken.get(index).copied().unwrap_or(PAST_THE_END);
                Ok((u16::from_be_bytes([byte(0), byte(1)]), record))
            }
            Ok(false) => Ok((0, record)),
            Err(error) => {
                // The end is not given back: a terminal can be typed at again.
                record.fetched.retain(|input| *input != Input::End);
                self.undo(record);
                Err(error)
            }
        }
    }

    /// The bytes that are queued, and then each piece of input that was given back.
    pub(super) fn unread(&self) -> Vec<Vec<u8>> {
        let mut pieces = vec![self.queue.iter().copied().collect()];
        for input in self.given_back.iter().rev() {
            if let Input::Bytes(bytes) = input {
                pieces.push(bytes.clone());
            }
        }
        pieces
    }

    pub(super) fn clear(&mut self) -> Use {
        Use { taken: self.queue.drain(..).collect(), ..Use::default() }
    }

    pub(super) fn undo(&mut self, record: Use) {
        for byte in record.taken.into_iter().rev() {
            self.queue.push_front(byte);
        }
        self.queue.truncate(self.queue.len().saturating_sub(record.queued));
        self.given_back.extend(record.fetched.into_iter().rev());
    }

    /// Queues two bytes, or all there is; false if time ran out.
    fn queue_pair(
        &mut self,
        console: &mut dyn Console,
        record: &mut Use,
    ) -> Result<bool, BusError> {
        while self.queue.len() < 2 {
            match self.fetch(console, record)? {
                Input::Bytes(bytes) => self.queue.extend(bytes),
                Input::TimedOut => return Ok(false),
                _ => break,
            }
            let odd_line = self.queue.back() == Some(&b'\n') && self.queue.len() % 2 == 1;
            if odd_line && self.style == Style::PaddedLines {
                self.queue.push_back(0);
            }
        }
        Ok(true)
    }

    /// Queues one line; false if that does not make two bytes.
    fn queue_line(
        &mut self,
        console: &mut dyn Console,
        record: &mut Use,
    ) -> Result<bool, BusError> {
        let before = self.queue.len();
        while self.queue.len() == before
            || (self.queue.back() != Some(&b'\n') && self.queue.len() < LONGEST_LINE)
        {
            match self.fetch(console, record)? {
                Input::Bytes(bytes) => self.queue.extend(bytes),
                Input::TimedOut => return Ok(false),
                _ if self.queue.len() == before => return Err(Cause::EndOfInput.into()),
                _ => self.queue.push_back(b'\n'),
            }
        }
        Ok(self.queue.len() >= 2)
    }

    fn fetch(&mut self, console: &mut dyn Console, record: &mut Use) -> Result<Input, BusError> {
        let input = self.given_back.pop().unwrap_or_else(|| self.read(console));
        if input == Input::Pending {
            return Err(BusError::NotReady);
        }
        record.fetched.push(input.clone());
        Ok(input)
    }

    fn read(&mut self, console: &mut dyn Console) -> Input {
        let input = self.script.as_mut().map_or_else(|| console.read(), Console::read);
        let Input::Bytes(bytes) = &input else { return input };
        let is_first = !std::mem::replace(&mut self.has_read, true);
        match bytes.strip_prefix(BYTE_ORDER_MARK) {
            Some(text) if is_first && self.style == Style::PaddedLines => Input::Bytes(text.into()),
            _ => input,
        }
    }
}
