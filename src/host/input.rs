//! Standard input, which the monitor's commands and the program's keyboard share.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::time::{Duration, Instant};

use mvn_core::Input;
use mvn_source::MAX_SOURCE_BYTES;

use super::interrupt;
use super::waiting::Reader;

/// How long Ctrl-C may go unseen.
const PATIENCE: Duration = Duration::from_millis(50);
const LONGEST_LINE: usize = 1 << 16;

#[derive(Default)]
pub(crate) struct StandardInput {
    reader: Reader,
    buffer: VecDeque<u8>,
    started: bool,
    /// A line ended in CR, so a line feed right after it is part of that line's end.
    after_carriage_return: bool,
}

impl StandardInput {
    pub(crate) fn would_block(&self) -> bool {
        self.buffer.is_empty()
    }

    /// Whether the next line typed will come here, whoever else asks for it.
    pub(crate) fn is_reading(&self) -> bool {
        self.reader.is_reading()
    }

    /// The bytes up to the next line feed, or as many as have come.
    pub(crate) fn piece(&mut self, timeout: Option<Duration>) -> Input {
        if let Err(instead) = self.fill(timeout) {
            return instead;
        }
        let line_end = self.buffer.iter().position(|&byte| byte == b'\n');
        Input::Bytes(self.buffer.drain(..line_end.map_or(self.buffer.len(), |at| at + 1)).collect())
    }

    /// A line of a script, decoded like any text file; `None` at the end or on Ctrl-C.
    pub(crate) fn line(&mut self) -> Option<String> {
        if !std::mem::replace(&mut self.started, true) && self.fill(None).is_ok() {
            self.convert_from_utf16();
        }
        let mut line = Vec::new();
        loop {
            if self.fill(None).is_err() {
                return (!line.is_empty() && !interrupt::is_pending()).then(|| decode(&line));
            }
            match self.buffer.pop_front()? {
                end @ (b'\n' | b'\r') => {
                    self.after_carriage_return = end == b'\r';
                    return Some(decode(&line));
                }
                // Nobody types this much on a line: the input is not a script.
                _ if line.len() == LONGEST_LINE => return None,
                byte => line.push(byte),
            }
        }
    }

    /// PowerShell saves scripts in UTF-16, whose lines cannot be cut byte by byte.
    fn convert_from_utf16(&mut self) {
        let start = [self.buffer.front(), self.buffer.get(1)].map(Option::<&u8>::copied);
        if matches!(
            start,
            [Some(0xFF), Some(0xFE)]
                | [Some(0xFE), Some(0xFF)]
                | [Some(1..), Some(0)]
                | [Some(0), Some(1..)]
        ) {
            let mut bytes = Vec::from(std::mem::take(&mut self.buffer));
            _ = io::stdin().take(MAX_SOURCE_BYTES as u64).read_to_end(&mut bytes);
            self.buffer = mvn_source::decode(&bytes).map_or(bytes, String::into_bytes).into();
        }
    }

    /// Makes sure that a byte is buffered, or says what there is instead.
    fn fill(&mut self, timeout: Option<Duration>) -> Result<(), Input> {
        let deadline = timeout.map(|timeout| Instant::now() + timeout);
        loop {
            if !self.buffer.is_empty() {
                if !(std::mem::take(&mut self.after_carriage_return) && self.buffer[0] == b'\n') {
                    return Ok(());
                }
                self.buffer.pop_front();
            } else if interrupt::is_pending() {
                return Err(Input::Pending);
            } else if let Some(read) = self.reader.read(patience(deadline)) {
                match read {
                    Ok(bytes) if !bytes.is_empty() => self.buffer.extend(bytes),
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    _ if interrupt::is_pending() => return Err(Input::Pending),
                    _ => return Err(Input::End),
                }
            } else if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return Err(Input::TimedOut);
            }
        }
    }
}

fn decode(line: &[u8]) -> String {
    mvn_source::decode(line).unwrap_or_else(|_| String::from_utf8_lossy(line).into_owned())
}

fn patience(deadline: Option<Instant>) -> Duration {
    match deadline {
        Some(deadline) => deadline.saturating_duration_since(Instant::now()).min(PATIENCE),
        None => PATIENCE,
    }
}
