//! The page's keyboard and screen.

use std::collections::VecDeque;
use std::io;

use mvn_core::{Console, Input};

/// More than the whole history can have printed, so that going back uncovers what was there.
const KEPT_BYTES: usize = 8 << 20;
const SHOWN_BYTES: usize = 8 << 10;
const MOST_ECHOES: usize = 1000;

/// The console of the page.
#[derive(Debug, Default)]
pub struct PageConsole {
    typed: VecDeque<Vec<u8>>,
    has_ended: bool,
    screen: Vec<u8>,
    /// Each line that the keyboard took, after how many bytes of the screen.
    echoes: VecDeque<(usize, Vec<u8>)>,
}

impl PageConsole {
    pub(crate) fn type_text(&mut self, text: &str) {
        self.typed.extend(text.split_inclusive('\n').map(Vec::from));
    }

    pub(crate) fn end_input(&mut self) {
        self.has_ended = true;
    }

    pub(crate) fn shown(&self) -> String {
        as_text(&self.screen[self.first_shown()..])
    }

    /// The screen with the typed lines in their places, each piece with whether it was typed. Going
    /// back gave the last `given_back` lines to the keyboard again.
    pub(crate) fn transcript(&self, given_back: usize) -> Vec<(String, bool)> {
        let mut pieces = Vec::new();
        let mut start = self.first_shown();
        for (position, line) in
            self.echoes.iter().take(self.echoes.len().saturating_sub(given_back))
        {
            if let Some(output) = self.screen.get(start..*position) {
                pieces.extend([(as_text(output), false), (as_text(line), true)]);
                start = *position;
            }
        }
        pieces.push((as_text(&self.screen[start..]), false));
        pieces
    }

    /// What was typed, and that the keyboard has not yet taken.
    pub(crate) fn untaken(&self) -> impl Iterator<Item = &[u8]> {
        self.typed.iter().map(Vec::as_slice)
    }

    fn first_shown(&self) -> usize {
        self.screen.len().saturating_sub(SHOWN_BYTES)
    }
}

pub(crate) fn as_text(bytes: &[u8]) -> String {
    mvn_source::printable(&String::from_utf8_lossy(bytes).replace(['\0', '\r'], "")).into_owned()
}

impl Console for PageConsole {
    fn read(&mut self) -> Input {
        let Some(line) = self.typed.pop_front() else {
            return if self.has_ended { Input::End } else { Input::Pending };
        };
        if self.echoes.len() == MOST_ECHOES {
            self.echoes.pop_front();
        }
        self.echoes.push_back((self.screen.len(), line.clone()));
        Input::Bytes(line)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.screen.len() > 2 * KEPT_BYTES {
            self.screen.drain(..KEPT_BYTES);
            for (position, _) in &mut self.echoes {
                *position = position.saturating_sub(KEPT_BYTES);
            }
        }
        self.screen.extend_from_slice(bytes);
        Ok(())
    }

    fn unwrite(&mut self, count: usize) {
        self.screen.truncate(self.screen.len().saturating_sub(count));
    }
}
