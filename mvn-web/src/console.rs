//! The page's keyboard and screen.

use std::collections::VecDeque;
use std::io;

use mvn_core::{Console, Input};

/// More than the whole history can have printed, so that going back uncovers what was there.
const KEPT_BYTES: usize = 8 << 20;
const SHOWN_BYTES: usize = 8 << 10;

/// The console of the page.
#[derive(Debug, Default)]
pub struct PageConsole {
    typed: VecDeque<Input>,
    has_ended: bool,
    screen: Vec<u8>,
}

impl PageConsole {
    pub(crate) fn type_text(&mut self, text: &str) {
        self.typed.extend(text.split_inclusive('\n').map(|line| Input::Bytes(line.into())));
    }

    pub(crate) fn end_input(&mut self) {
        self.has_ended = true;
    }

    pub(crate) fn shown(&self) -> String {
        let tail =
            String::from_utf8_lossy(&self.screen[self.screen.len().saturating_sub(SHOWN_BYTES)..]);
        mvn_source::printable(&tail.replace(['\0', '\r'], "")).into_owned()
    }
}

impl Console for PageConsole {
    fn read(&mut self) -> Input {
        self.typed.pop_front().unwrap_or(if self.has_ended { Input::End } else { Input::Pending })
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.screen.len() > 2 * KEPT_BYTES {
            self.screen.drain(..KEPT_BYTES);
        }
        self.screen.extend_from_slice(bytes);
        Ok(())
    }

    fn unwrite(&mut self, count: usize) {
        self.screen.truncate(self.screen.len().saturating_sub(count));
    }
}
