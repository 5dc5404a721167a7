//! Tells a checked run what the source means. None of this makes any code for the machine.

use mvn_ir::{Probe, Type, Value};
use mvn_source::Span;

use super::{Location, Lowering, Place, Typed};
use crate::types::{Rank, Ty};

/// No more of a place's text than this is quoted, in bytes.
const LONGEST_NAME: usize = 40;

/// What is wanted of an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Element,
    /// Only its address. `&v[n]` may lie just past the array, and `&*p` is `p` even if null.
    Address,
}

impl Lowering<'_> {
    /// The library's own arithmetic wraps on purpose, and its mistakes are its caller's.
    pub(super) fn is_probed(&self) -> bool {
        self.program.has_probes() && !self.current.is_library && !self.current.is_in_scratch
    }

    pub(super) fn probe(
        &mut self,
        probe: Probe,
        span: Span,
        first: Value,
        second: Option<Value>,
    ) -> Value {
        if !self.is_probed() {
            return first;
        }
        self.program.probe(&mut self.current.builder, probe, span, first, second)
    }

    fn quoted(&self, span: Span) -> String {
        let text = self.file.slice(span).lines().next().unwrap_or_default();
        text[..text.floor_char_boundary(LONGEST_NAME)].to_owned()
    }

    pub(super) fn probe_read(&mut self, value: Value, span: Span) {
        if self.is_probed() {
            self.probe(Probe::Read(self.quoted(span)), span, value, None);
        }
    }

    /// Says that `number` became `result`, of type `to`. Only `int` and `long` are watched: they
    /// are narrower here than on a PC, and the smaller types are often given just the low bits.
    pub(super) fn probe_conversion(&mut self, number: &Typed, result: Value, to: &Ty) {
        let may_lose = match number.ty {
            Ty::Float | Ty::Double => true,
            // A constant that does not fit has its own warning.
            Ty::Integer(Rank::Long, true) => *to == Ty::INT && self.exact(number).is_none(),
            _ => false,
        };
        if may_lose && [Ty::INT, Ty::LONG].contains(to) {
            self.probe(Probe::Converted, number.span, number.value, Some(result));
        }
    }

    /// Says that a variable is declared with no value.
    pub(super) fn probe_unset(&mut self, place: &Place) {
        if !self.is_probed() {
            return;
        }
        match place.location {
            Location::Var(var) => {
                let unset = self.probe(Probe::Unset, place.span, var.into(), None);
                self.code().assign(var, unset);
            }
            Location::Memory(address) => {
                let size = Value::number(Type::I32, self.types.size(&place.ty).into());
                self.probe(Probe::Unset, place.span, address, Some(size));
            }
        }
    }

    pub(super) fn probe_index(&mut self, array: &Place, index: &Typed, reach: Reach, span: Span) {
        let length = match array.ty {
            Ty::Array(_, length @ 1..) => Value::number(Type::I32, length.into()),
            Ty::VariableArray(_, Some(length)) => length.into(),
            _ => return,
        };
        if reach == Reach::Element && index.ty.is_integer() {
            let index = self.narrowed(index, Type::I32);
            self.probe(Probe::Index(self.quoted(array.span)), span, index, Some(length));
        }
    }
}
