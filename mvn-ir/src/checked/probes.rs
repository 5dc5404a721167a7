//! What a checked run does at each probe.

use mvn_source::{Diagnostic, Span};

use super::memory::Cell;
use super::{Checked, Stop, findings};
use crate::{Base, Binary, Home, Op, Probe, Value};

impl Checked {
    /// `written` is the first operand as the program has it. `input` is all that the machine has read.
    /// Gives the probe's result.
    pub(super) fn probe(
        &mut self,
        probe: &Probe,
        span: Span,
        written: Value,
        cells: &[Cell],
        input: &[u8],
    ) -> Result<Cell, Stop> {
        let first = cells[0];
        match (probe, cells) {
            (Probe::Signed(binary), &[left, right]) => {
                self.tell_once(span, || overflow_of(*binary, left, right))
            }
            (Probe::Converted, &[number, result]) if number.is_set => {
                self.tell_once(span, || loss_in_conversion(number.value, result))
            }
            (Probe::Typed, _) => {
                let read = &input[..self.bytes_read];
                self.tell_once(span, || loss_in_reading(read, first))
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

    /// A place that has overflowed is not looked at again: a loop may come back to it very often.
    fn tell_once(&mut self, span: Span, find_overflow: impl FnOnce() -> Option<Diagnostic>) {
        if !self.overflowed.contains(&span)
            && let Some(overflow) = find_overflow()
        {
            self.overflowed.insert(span);
            self.findings.push(overflow.at(span));
        }
    }
}

fn overflow_of(binary: Binary, left: Cell, right: Cell) -> Option<Diagnostic> {
    let ty = left.value.ty();
    let [a, b] = [left, right].map(|cell| i128::from(cell.number()));
    let (sign, exact) = match binary {
        Binary::Add => ("+", a + b),
        Binary::Subtract => ("-", a - b),
        Binary::Multiply => ("*", a * b),
        Binary::Divide if b != 0 => ("/", a / b),
        // Past that, not even `exact` would hold it.
        Binary::ShiftLeft if (0..96).contains(&b) => ("<<", a << b),
        _ => return None,
    };
    let result = Op::Binary(binary).evaluate(&[left.value, right.value], ty)?.ok()?;
    (exact != result.int()?.into())
        .then(|| findings::overflow(&format!("{a} {sign} {b}"), exact, result))
}

/// A float loses its fraction on purpose.
fn loss_in_conversion(number: Value, result: Cell) -> Option<Diagnostic> {
    let whole = match number {
        Value::Float(_, bits) => f64::from_bits(bits).trunc(),
        _ => number.int()?.into(),
    };
    if whole == result.number().into() || whole.is_nan() {
        return None;
    }
    let shown = if whole.abs() < 1e18 { format!("{whole}") } else { format!("{whole:e}") };
    Some(findings::does_not_fit(&shown, result.value))
}

/// The program has only the low bits of what was typed, so that is taken from the end of `read`.
fn loss_in_reading(read: &[u8], result: Cell) -> Option<Diagnostic> {
    // The keyboard skips these two bytes, and looking ahead may have passed some.
    let mut bytes = read.iter().rev().filter(|&&byte| byte != 0 && byte != b'\r').peekable();
    let mut typed = String::new();
    while let Some(&digit) = bytes.next_if(|byte| byte.is_ascii_digit()) {
        typed.push(digit.into());
    }
    if bytes.next() == Some(&b'-') {
        typed.push('-');
    }
    let typed: String = typed.chars().rev().collect();
    let exact: i128 = typed.parse().ok()?;
    // If not, an earlier conversion such as `%1d` took some of those digits.
    let is_this_number = result.value.ty().wrap(exact as i64) == result.number();
    (is_this_number && exact != result.number().into())
        .then(|| findings::does_not_fit(&typed, result.value))
}
