//! The standard streams as the machine's console.

use std::collections::VecDeque;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::time::{Duration, Instant};

use mvn_core::{Console, Input, Notice};
use mvn_source::{Diagnostic, Diagnostics, Sources, printable};

use super::input::StandardInput;
use super::interrupt;
use super::stdout::StandardOutput;
use crate::failure;

/// How much of the program's latest output is remembered, to show it again after going back.
const SCREEN_BYTES: usize = 1 << 16;

pub(crate) struct Terminal {
    pub input: StandardInput,
    output: BufWriter<StandardOutput>,
    /// The last byte written was not a line feed.
    mid_line: bool,
    pub screen: VecDeque<u8>,
    pub keyboard_timeout: Option<Duration>,
    /// The run has noticed something that the user has not been told.
    has_news: bool,
    /// The run gets a turn before each wait for a line, to say that it waits.
    pub announces_waiting: bool,
    has_announced: bool,
    /// The monitor's line editor reads for the keyboard, which until then only waits.
    pub leaves_reading_to_editor: bool,
    typed: Option<Input>,
}

impl Terminal {
    pub(crate) fn new() -> Self {
        Self {
            input: StandardInput::default(),
            output: BufWriter::new(StandardOutput::new()),
            mid_line: false,
            screen: VecDeque::new(),
            keyboard_timeout: None,
            has_news: false,
            announces_waiting: false,
            has_announced: false,
            leaves_reading_to_editor: false,
            typed: None,
        }
    }

    /// Writes something that is not the program's.
    pub(crate) fn print(&mut self, text: impl AsRef<[u8]>) -> io::Result<()> {
        let bytes = text.as_ref();
        self.mid_line = bytes.last().map_or(self.mid_line, |&last| last != b'\n');
        self.output.write_all(bytes)
    }

    /// Ends a line that the program left open.
    pub(crate) fn start_line(&mut self) -> io::Result<()> {
        self.print(if self.mid_line { "\n" } else { "" })
    }

    /// A piped answer is not echoed, but what follows it is laid out as if it had been.
    pub(crate) fn assume_line_start(&mut self) {
        self.mid_line = false;
    }

    /// Ends a line that the program left open, if standard error would go on in the same one.
    pub(crate) fn make_way_for_remark(&mut self) {
        // A failure here comes back at the next write.
        _ = self.flush();
        if self.mid_line && io::stdout().is_terminal() && io::stderr().is_terminal() {
            failure::remark("\n");
            self.mid_line = false;
        }
    }

    /// What the program has printed on the line that the cursor is in.
    pub(crate) fn open_line(&self) -> String {
        let length = self.screen.iter().rev().take_while(|&&byte| byte != b'\n').count();
        let start = self.screen.len() - if self.mid_line { length } else { 0 };
        let line: Vec<_> = self.screen.range(start..).copied().filter(|&byte| byte != 0).collect();
        printable(&mvn_source::decode(&line).unwrap_or_default()).into_owned()
    }

    /// Gives the keyboard what the line editor read for it.
    pub(crate) fn type_in(&mut self, input: Input) {
        self.typed = Some(input);
        self.mid_line = false;
    }

    /// Shows warnings in the middle of a run.
    pub(crate) fn tell(&mut self, warnings: Vec<Diagnostic>, sources: &Sources) {
        self.has_news = false;
        if warnings.is_empty() {
            return;
        }
        let mut diagnostics = Diagnostics::new();
        for warning in warnings {
            diagnostics.push(warning);
        }
        self.make_way_for_remark();
        failure::show(&diagnostics, sources);
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

impl Console for Terminal {
    fn read(&mut self) -> Input {
        if self.leaves_reading_to_editor {
            return self.typed.take().unwrap_or(Input::Pending);
        }
        if self.input.would_block() {
            // The run gets a turn to tell its news before the user is kept waiting.
            let must_announce = self.announces_waiting && !self.has_announced;
            self.has_announced = must_announce;
            if std::mem::take(&mut self.has_news) || must_announce {
                return Input::Pending;
            }
            // A failure here comes back at the next write.
            _ = self.flush();
        }
        self.input.piece(self.keyboard_timeout)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.screen.extend(bytes);
        if self.screen.len() > 2 * SCREEN_BYTES {
            self.screen.drain(..SCREEN_BYTES);
        }
        self.print(bytes)
    }

    fn unwrite(&mut self, count: usize) {
        self.screen.truncate(self.screen.len().saturating_sub(count));
    }

    fn sleep(&mut self, milliseconds: u16) {
        _ = self.flush();
        let end = Instant::now() + Duration::from_millis(milliseconds.into());
        while !interrupt::is_pending()
            && let Some(left) = end.checked_duration_since(Instant::now())
        {
            std::thread::sleep(left.min(Duration::from_millis(50)));
        }
    }

    fn notice(&mut self, _: Notice) {
        self.has_news = true;
    }
}
