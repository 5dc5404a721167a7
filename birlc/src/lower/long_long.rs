//! Integers of 64 bits, which the IR does not have.
//!
//! Such a value is the address of its eight bytes, and each operation is a call of the library that
//! writes to a new temporary object. A constant is an object too, and its number is remembered, so
//! that operations on constants are done here.

use std::collections::HashMap;

use mvn_ir::{Base, ObjectId, Type, Value, Width};
use mvn_source::{Lifetime, Span};

use super::{Lowering, Typed};
use crate::operators::Operator;
use crate::types::{Rank, Ty};

const BYTES: u32 = 8;

#[derive(Default)]
pub(super) struct LongLongs {
    objects: HashMap<i64, ObjectId>,
    numbers: HashMap<ObjectId, i64>,
}

impl LongLongs {
    /// The bits of the constant at an address.
    pub(super) fn at(&self, address: Value) -> Option<i64> {
        let Value::Address(_, Base::Object(id), 0) = address else { return None };
        self.numbers.get(&id).copied()
    }
}

impl Lowering<'_> {
    pub(super) fn long_long_constant(&mut self, number: i64) -> Value {
        let known = self.long_longs.objects.get(&number).copied();
        let id = known.unwrap_or_else(|| self.object("constant", BYTES, Lifetime::Static));
        self.program.objects[id].bytes = number.to_be_bytes().to_vec();
        self.long_longs.objects.insert(number, id);
        self.long_longs.numbers.insert(id, number);
        self.program.address(id, 0)
    }

    /// Calls a helper whose first parameter is where its result goes, and gives that address.
    pub(super) fn long_long_from(&mut self, helper: &str, operands: &[Value]) -> Value {
        let object = self.object("wide", BYTES, Lifetime::Local);
        let result = self.program.address(object, 0);
        self.call_library(helper, &[&[result], operands].concat());
        result
    }

    /// A cast in which one type, or both, is `long long`.
    pub(super) fn cast_long_long(&mut self, value: &Typed, to: &Ty) -> Value {
        let is_signed = Value::i16(value.ty.is_signed().into());
        match (&value.ty, to, self.exact(value)) {
            (from, to, _) if from.is_long_long() && to.is_long_long() => value.value,
            (_, Ty::Integer(Rank::LongLong, _), Some(number)) => {
                self.long_long_constant(number as i64)
            }
            (Ty::Float | Ty::Double, ..) => match self.cast(value, &Ty::Double) {
                Value::Float(_, bits) => {
                    self.long_long_constant(f64::from_bits(bits) as i128 as i64)
                }
                number => self.long_long_from("__from_double64", &[number]),
            },
            (_, Ty::Integer(Rank::LongLong, _), None) => {
                let low = self.narrowed(value, Type::I32);
                self.long_long_from("__extend64", &[low, is_signed])
            }
            (_, Ty::Float, Some(number)) => Value::float(Type::F32, (number as f32).into()),
            (_, Ty::Double, Some(number)) => Value::float(Type::F64, number as f64),
            (_, Ty::Float | Ty::Double, None) => {
                let is_single = Value::i16((*to == Ty::Float).into());
                let number =
                    self.call_library("__to_double64", &[value.value, is_signed, is_single]);
                self.current.builder.convert(number, true, self.types.ir(to))
            }
            (_, Ty::Integer(Rank::Bool, _), _) => {
                let sign =
                    Typed { value: self.sign_of_long_long(value), ty: Ty::SHORT, span: value.span };
                self.cast(&sign, to)
            }
            _ => {
                let low = Typed { value: self.low_half(value), ty: Ty::LONG, span: value.span };
                self.cast(&low, to)
            }
        }
    }

    pub(super) fn low_half(&mut self, value: &Typed) -> Value {
        if let Some(number) = self.long_longs.at(value.value) {
            return Value::number(Type::I32, number);
        }
        let address = self.offset(value.value, BYTES / 2);
        self.code().load(Width::Whole, address, Type::I32)
    }

    /// -1, 0 or 1, as an `I16`.
    pub(super) fn sign_of_long_long(&mut self, value: &Typed) -> Value {
        let zero = self.long_long_constant(0);
        self.order_of_long_longs(&value.ty, value.value, zero, value.span)
    }

    /// -1, 0 or 1, as `left` is below `right`, equals it or is above.
    pub(super) fn order_of_long_longs(
        &mut self,
        ty: &Ty,
        left: Value,
        right: Value,
        span: Span,
    ) -> Value {
        let [a, b] = [left, right].map(|value| self.exact(&Typed { value, ty: ty.clone(), span }));
        match a.zip(b) {
            Some((a, b)) => Value::i16(a.cmp(&b) as i16),
            None => {
                self.call_library("__compare64", &[left, right, Value::i16(ty.is_signed().into())])
            }
        }
    }

    /// `right` has the same type as `left`, unless it is the count of a shift.
    pub(super) fn long_long_arithmetic(
        &mut self,
        operator: Operator,
        left: &Typed,
        right: &Typed,
    ) -> Value {
        if let Some((a, b)) = self.exact(left).zip(self.exact(right))
            && let Some(number) = fold(operator, a, b)
        {
            return self.long_long_constant(number as i64);
        }
        let is_signed = Value::i16(left.ty.is_signed().into());
        let second =
            if operator.is_shift() { self.narrowed(right, Type::I16) } else { right.value };
        let (helper, option) = match operator {
            Operator::Add => ("__add64", Some(Value::i16(0))),
            Operator::Subtract => ("__add64", Some(Value::i16(1))),
            Operator::Multiply => ("__multiply64", None),
            Operator::Divide => ("__divide64", Some(is_signed)),
            Operator::Remainder => ("__remainder64", Some(is_signed)),
            Operator::BitAnd => ("__and64", None),
            Operator::BitOr => ("__or64", None),
            Operator::BitXor => ("__xor64", None),
            Operator::ShiftLeft => ("__shift_left64", None),
            _ => ("__shift_right64", Some(is_signed)),
        };
        let operands: Vec<_> = [left.value, second].into_iter().chain(option).collect();
        self.long_long_from(helper, &operands)
    }
}

/// Only the low 64 bits of the result count.
fn fold(operator: Operator, a: i128, b: i128) -> Option<i128> {
    let count = u32::try_from(b).map_or(64, |count| count.min(64));
    Some(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a.wrapping_mul(b),
        Operator::Divide => a.checked_div(b)?,
        Operator::Remainder => a.checked_rem(b)?,
        Operator::BitAnd => a & b,
        Operator::BitOr => a | b,
        Operator::BitXor => a ^ b,
        Operator::ShiftLeft => a << count,
        _ => a >> count,
    })
}
