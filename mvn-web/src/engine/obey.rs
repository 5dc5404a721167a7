//! What each of the page's commands does. An error is a refusal, which the page shows.

use mvn_debug::{Access, Motion};
use mvn_source::{Text, text};

use super::Engine;
use crate::PageConsole;
use crate::command::Command;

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
            Command::Step { unit, backward } => self.start(unit.into(), backward, None),
            Command::Run { speed, backward } => {
                self.start(speed.map_or(Motion::Continue, |it| it.unit.into()), backward, speed)
            }
            Command::Seek { step } => self.start(
                Motion::ToStep(step.min(self.furthest)),
                step < self.debugger.machine().steps() || self.debugger.has_halted(),
                None,
            ),
            Command::Pause => {
                (self.activity, self.pause) = (None, self.pause.filter(|_| !self.is_waiting()))
            }
            Command::Reset => self.reset(),
            Command::Set { place, value } => {
                self.assign(&place, &value)?;
            }
            Command::Ask { text } => self.ask(text.trim())?,
            Command::Frame { frame } => self.debugger.select_frame(frame)?,
            Command::Undisplay { number } => _ = self.debugger.undisplay(number),
            Command::Delete { number } => _ = self.debugger.delete(number),
            Command::Find { place } => {
                let variable =
                    self.debugger.place(place.trim()).ok().and_then(|it| it.bytes().next());
                self.window =
                    variable.map_or_else(|| self.debugger.build().address(place.trim()), Ok)?;
            }
            Command::Type { text } => self.feed(|console| console.type_text(&text)),
            Command::EndInput => self.feed(PageConsole::end_input),
            mark if self.debugger.points().len() < MOST_POINTS => self.toggle(mark),
            _ => {}
        }
        Ok(())
    }

    /// That it may have no effect is told in the way that a refusal is.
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
        self.pause = self.pause.filter(|_| !self.is_waiting());
    }

    fn toggle(&mut self, command: Command) {
        let name = |address: u16| {
            // With an offset, a label is not taken for a register, a variable or a subroutine.
            let label = self.debugger.build().program.name_of(address);
            label.map_or(format!("0x{address:03X}"), |name| {
                if name.contains('+') { name } else { name + "+0" }
            })
        };
        match command {
            Command::BreakLine { file, line } => {
                let mark = (file, line.clamp(1, 1 << 24));
                _ = self.marks.lines.remove(&mark) || self.marks.lines.insert(mark);
            }
            Command::BreakAddress { address } => {
                _ = self.marks.instructions.remove(&name(address))
                    || self.marks.instructions.insert(name(address))
            }
            Command::Watch { address, reads }
                if self.marks.watches.remove(&name(address)) != Some(reads) =>
            {
                _ = self.marks.watches.insert(name(address), reads)
            }
            _ => {}
        }
        self.marks.apply(&mut self.debugger);
    }
}
