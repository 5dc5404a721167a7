//! What a checked run does at each probe.

use mvn_source::Span;

use super::memory::Cell;
use super::{Checked, Stop, findings};
use crate::{Base, Binary, Home, Probe, Value};

impl Checked {
    /// `written` is the first operand as the program has it. Gives the probe's result.
    pub(super) fn probe(
        &mut self,
        probe: &Probe,
        span: Span,
        written: Value,
        cells: &[Cell],
    ) -> Result<Cell, Stop> {
        let first = cells[0];
        match (probe, cells) {
            (Probe::Signed(binary), &[left, right]) => {
                self.check_overflow(*binary, left, right, span)
            }
            (Probe::Index(name), &[index, length])
                if !(0..length.number()).contains(&index.number()) =>
            {
                return Err(findings::bad_index(name, index.number(), length.number())
                    .at(span)
                    .into());
            }
            (Probe::Pointer, _) if first.number() == 0 && first.origin.is_none() => {
                return Err(findings::null().at(span).into());
            }
            (Probe::Read(name), _) if !first.is_set => {
                return Err(findings::unset_read(name).at(span).into());
            }
            (Probe::Unset, _) if self.was_preset(written) => {}
            (Probe::Unset, &[address, size]) => self.memory.unset(address, size),
            (Probe::Unset, _) => return Ok(Cell { is_set: false, ..first }),
            (Probe::Allocated(name), &[address, size]) => {
                return Ok(self.memory.allocate(address, size, name.as_ref()));
            }
            (Probe::Freed, _) => {
                self.memory.free(first)?;
                return Ok(Cell::of(first.value));
            }
            (Probe::Unbounded, _) => return Ok(Cell::of(first.value)),
            _ => {}
        }
        Ok(first)
    }

    fn was_preset(&self, place: Value) -> bool {
        match place {
            Value::Var(var) => self.preset.contains(&Home::Global(var)),
            Value::Address(_, Base::Object(id), _) => self.preset.contains(&Home::Object(id, 0)),
            _ => false,
        }
    }

    fn check_overflow(&mut self, binary: Binary, left: Cell, right: Cell, span: Span) {
        let ty = left.value.ty();
        let [a, b] = [left, right].map(|cell| i64::from(cell.number()));
        let (sign, exact) = match binary {
            Binary::Add => ('+', a + b),
            Binary::Subtract => ('-', a - b),
            Binary::Multiply => ('*', a * b),
            Binary::Divide if b != 0 => ('/', a / b),
            _ => return,
        };
        if i64::from(ty.wrap(exact)) != exact && self.overflowed.insert(span) {
            self.findings.push(findings::overflow(&format!("{a} {sign} {b}"), exact, ty).at(span));
        }
    }
}
