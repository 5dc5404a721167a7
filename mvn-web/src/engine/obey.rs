//! What each of the page's commands does. An error is a refusal, which the page shows.

use std::collections::BTreeSet;

use mvn_debug::{Access, Motion};
use mvn_source::{Text, text};

use super::Engine;
use crate::PageConsole;
use crate::command::{Command, Direction};

const MOST_POINTS: usize = 1000;

impl Engine<'_> {
    pub(super) fn obey(&mut self, command: Command) -> Result<(), Text> {
        match command {
            Command::Look | Command::Help => {}
            Command::BreakLines { lines } => {
                self.marks.lines =
                    lines.into_iter().filter(|(_, line)| *line > 0).take(MOST_POINTS).collect();
                self.marks.apply(&mut self.debugger);
            }
            Command::Step { unit, direction } => self.start(unit.into(), direction, None),
            Command::Run { speed, direction } => {
                let motion = speed.map_or(Motion::Continue, |speed| speed.unit.into());
                self.start(motion, direction, speed);
            }
            Command::Seek { step } => self.seek(step),
            Command::Pause => {
                self.activity = None;
                self.stop_waiting();
            }
            Command::Reset => self.reset(),
            Command::Set { place, value } => self.assign(&place, &value)?,
            Command::Ask { text } => self.ask(text.trim())?,
            Command::Frame { frame } => self.debugger.select_frame(frame)?,
            Command::Undisplay { number } => _ = self.debugger.undisplay(number),
            Command::Delete { number } => _ = self.debugger.delete(number),
            Command::Find { place } => self.window = self.find(place.trim())?,
            Command::Type { text } => self.feed(|console| console.type_text(&text)),
            Command::EndInput => self.feed(PageConsole::end_input),
            mark if self.debugger.points().len() < MOST_POINTS => self.toggle(mark),
            _ => {}
        }
        Ok(())
    }

    fn seek(&mut self, step: u64) {
        let is_past = step < self.debugger.machine().steps() || self.debugger.has_halted();
        let direction = if is_past { Direction::Backward } else { Direction::Forward };
        self.start(Motion::ToStep(step.min(self.furthest)), direction, None);
    }

    /// The address of a variable, of a label, or that a number gives.
    fn find(&self, name: &str) -> Result<u16, Text> {
        match self.debugger.place(name).ok().and_then(|place| place.bytes().next()) {
            Some(address) => Ok(address),
            None => self.debugger.build().address(name),
        }
    }

    /// Changes a value, which ends the timeline here. If that may have no effect, the page is told
    /// in the way that it is of a refusal.
    fn assign(&mut self, target: &str, value: &str) -> Result<(), Text> {
        let assigned = self.debugger.assign(target, value)?;
        self.furthest = self.debugger.machine().steps();
        assigned.remark.map_or(Ok(()), Err)
    }

    fn ask(&mut self, text: &str) -> Result<(), Text> {
        if self.debugger.points().len() + self.debugger.displays().len() >= MOST_POINTS {
            return Err(text!(
                "there are too many points and expressions",
                "há pontos de parada, pontos de observação e expressões demais"
            ));
        }
        // `n = 3` assigns, but `n == 3` and `n <= 3` are expressions.
        let is_sign = |next: char| "=!<>".contains(next);
        let assignment = text
            .split_once('=')
            .filter(|(target, value)| !target.ends_with(is_sign) && !value.starts_with('='));
        match (text.split_once(' '), assignment) {
            (Some(("break", target)), _) => self.debugger.break_at(target).map(drop),
            (Some(("watch", target)), _) => self.debugger.watch(target, Access::Write).map(drop),
            (Some(("rwatch", target)), _) => self.debugger.watch(target, Access::Read).map(drop),
            (Some(("awatch", target)), _) => self.debugger.watch(target, Access::Any).map(drop),
            (_, Some((target, value))) => self.assign(target, value),
            _ => self.debugger.display(text).map(drop),
        }
    }

    fn feed(&mut self, give: impl FnOnce(&mut PageConsole)) {
        give(self.debugger.devices_mut().console_mut());
        self.stop_waiting();
    }

    fn stop_waiting(&mut self) {
        if self.is_waiting() {
            self.pause = None;
        }
    }

    /// Sets the mark that a command names, or takes it away if it is set.
    fn toggle(&mut self, command: Command) {
        match command {
            Command::BreakLine { file, line } => {
                toggle_in(&mut self.marks.lines, (file, line.clamp(1, 1 << 24)));
            }
            Command::BreakAddress { address } => {
                let name = self.lasting_name(address);
                toggle_in(&mut self.marks.instructions, name);
            }
            Command::Watch { address, reads } => {
                let name = self.lasting_name(address);
                let access = if reads { Access::Any } else { Access::Write };
                // A watch of the other kind is replaced.
                if self.marks.watches.remove(&name) != Some(access) {
                    self.marks.watches.insert(name, access);
                }
            }
            _ => {}
        }
        self.marks.apply(&mut self.debugger);
    }

    /// A name for an address that follows its word through edits, such as `LOOP+4`.
    fn lasting_name(&self, address: u16) -> String {
        match self.debugger.build().program.name_of(address) {
            Some(name) if name.contains('+') => name,
            // With an offset, a label is not taken for a register, a variable or a subroutine.
            Some(label) => label + "+0",
            None => format!("0x{address:03X}"),
        }
    }
}

fn toggle_in<T: Ord>(set: &mut BTreeSet<T>, mark: T) {
    if !set.remove(&mark) {
        set.insert(mark);
    }
}
