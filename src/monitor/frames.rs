//! The chain of calls, and choosing one of them to look at.

use mvn_debug::Activation;
use mvn_source::text;

use super::debugging::read_count;
use super::{Monitor, Reply};
use crate::locale::{self, say};

const MOST_FRAMES: usize = 40;

impl Monitor {
    pub(super) fn show_calls(&mut self) -> Reply {
        let mut shown = String::new();
        for (number, frame) in self.debugger.first_frames(MOST_FRAMES).iter().enumerate() {
            shown += &self.frame_line(number, frame);
        }
        if let Some(more @ 1..) = self.debugger.frame_count().checked_sub(MOST_FRAMES) {
            shown += &say!("and {more} more\n", "e mais {more}\n");
        }
        self.print(shown)
    }

    fn frame_line(&self, number: usize, frame: &Activation) -> String {
        let place = frame.span.map(|span| self.debugger.build().sources.place(span));
        let call = frame.call.get(locale::current());
        let line =
            format!("#{number}  {:03X}  {call:20} {}", frame.address, place.unwrap_or_default());
        format!("{}\n", line.trim_end())
    }

    pub(super) fn selected_frame(&self) -> Option<Activation> {
        self.debugger.first_frames(self.debugger.selected_frame() + 1).pop()
    }

    pub(super) fn go_up(&mut self, count: &str) -> Reply {
        let current = self.debugger.selected_frame();
        let outermost = self.debugger.frame_count() - 1;
        if current == outermost {
            return Err(text!(
                "this is the outermost frame, which nothing called",
                "esta já é a chamada mais externa"
            )
            .into());
        }
        self.look_at(current.saturating_add(read_frames(count)?).min(outermost))
    }

    pub(super) fn go_down(&mut self, count: &str) -> Reply {
        let current = self.debugger.selected_frame();
        if current == 0 {
            return Err(text!(
                "this is the innermost frame, where the program stands",
                "esta já é a chamada mais interna, onde o programa está parado"
            )
            .into());
        }
        self.look_at(current.saturating_sub(read_frames(count)?))
    }

    pub(super) fn choose_frame(&mut self, number: &str) -> Reply {
        let current = self.debugger.selected_frame();
        self.look_at(if number.is_empty() { current } else { read_frames(number)? })
    }

    fn look_at(&mut self, number: usize) -> Reply {
        self.debugger.select_frame(number)?;
        let Some(frame) = self.selected_frame() else { return Ok(()) };
        self.print(self.frame_line(number, &frame) + &self.source_line(frame.span))
    }
}

fn read_frames(text: &str) -> Reply<usize> {
    Ok(usize::try_from(read_count(text)?).unwrap_or(usize::MAX))
}
