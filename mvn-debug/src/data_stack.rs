//! Forth's data stack. Its lower cells are in memory, and each call keeps its own above them, in
//! variables. They are in their places only where a statement starts, so elsewhere the history
//! gives the stack as it was at the latest start.

use mvn_core::{Console, Stop};
use mvn_link::Storage;
use mvn_source::{Text, text};

use crate::expression::Trouble;
use crate::past::Past;
use crate::scene::Scene;
use crate::{Debugger, Value};

const NAME: &str = "stack";

impl<C: Console> Debugger<C> {
    /// The data stack as `.S` prints it, if the program's language has one.
    pub fn data_stack(&self) -> Option<Value> {
        let build = self.build();
        let scene = self.sight().scene.filter(|scene| scene.map.data_stack.is_some())?;
        let unavailable = Value::new(NAME, Trouble::Unavailable.in_place_of_value(&scene));
        if !scene.map.is_exact {
            return Some(unavailable);
        }
        let is_opening = scene.frames.len() == 1 && scene.frames[0].start.is_none();
        if is_opening || scene.is_at_a_start() {
            return Some(scene.data_stack().unwrap_or(unavailable));
        }
        let mut past = Past::of(self);
        for (entry, effect) in self.timeline.history.backward() {
            past.undo(entry, effect);
            let address = entry.before.registers().ic;
            let Some(statement) = scene.map.spots.get(&address).and_then(|it| it.starts) else {
                continue;
            };
            let mut stack = past.scene(build).and_then(|then| then.data_stack())?;
            let word = build.sources.get(statement.file()).map_or("", |file| file.slice(statement));
            let place = build.sources.place(statement);
            if !self.has_halted() || build.failure(Stop::Halt, self.machine()).is_some() {
                stack.remark = Some(text!(
                    "as it was before `{word}`, at {place}",
                    "como estava antes de `{word}`, em {place}"
                ));
            }
            return Some(stack);
        }
        Some(unavailable)
    }
}

impl Scene<'_> {
    pub(crate) fn is_at_a_start(&self) -> bool {
        self.frames[0].start == Some(self.registers.ic)
    }

    fn data_stack(&self) -> Option<Value> {
        let (bottom, top) = self.map.data_stack?;
        let top = top.and_then(|pointer| self.memory.word(pointer)).unwrap_or(bottom);
        let cell_bytes = if self.map.names.has_wide_int { 4 } else { 2 };
        let mut addresses: Vec<_> = (bottom..top).step_by(cell_bytes).collect();
        for (frame, call) in self.frames.iter().enumerate().rev() {
            let Some(spot) = call.start.and_then(|start| self.map.spots.get(&start)) else {
                continue;
            };
            // A caller's top cells are now its callee's.
            let own = spot.cells.len().saturating_sub(if frame == 0 { 0 } else { spot.passed });
            for &cell in &spot.cells[..own] {
                addresses.push(self.address_in(call, Storage::At(cell))?);
            }
        }
        let base = self.map.variables.iter().find(|variable| variable.name == "BASE");
        let radix = base.and_then(|base| self.cell_at(base.lasting_address?));
        let radix = radix.filter(|radix| (2..=36).contains(radix)).unwrap_or(10) as u32;
        let mut shown = format!("<{}>", in_radix(addresses.len() as i32, radix));
        for address in addresses {
            shown += &format!(" {}", in_radix(self.cell_at(address)?, radix));
        }
        Some(Value::new(NAME, Text::verbatim(shown)))
    }

    fn cell_at(&self, address: u16) -> Option<i32> {
        let first = i32::from(self.memory.word(address)?.cast_signed());
        if !self.map.names.has_wide_int {
            return Some(first);
        }
        Some(first << 16 | i32::from(self.memory.word(address.checked_add(2)?)?))
    }
}

fn in_radix(number: i32, radix: u32) -> String {
    let mut digits = String::new();
    let mut rest = number.unsigned_abs();
    while rest > 0 || digits.is_empty() {
        digits.insert(0, char::from_digit(rest % radix, radix).unwrap_or('?').to_ascii_uppercase());
        rest /= radix;
    }
    if number < 0 { format!("-{digits}") } else { digits }
}
