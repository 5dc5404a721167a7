//! What the pure operations mean. Folding and the interpreter both use this.

use mvn_source::RunTimeError;

use crate::{Binary, Op, Relation, Type, Value};

impl Op {
    /// The result, of type `ty`, of a pure operation on constants; `None` if they are not constant
    /// enough.
    pub fn evaluate(&self, operands: &[Value], ty: Type) -> Option<Result<Value, RunTimeError>> {
        use Value::{Address, Float, Int};
        Some(Ok(match (self, operands) {
            (Op::Copy, &[value]) if value.var().is_none() => value,
            (Op::Binary(binary), &[Int(_, left), Int(right_type, right)]) => {
                return Some(
                    integers(*binary, ty, left, right, right_type)
                        .map(|result| Value::number(ty, result)),
                );
            }
            (Op::Binary(binary), &[Float(_, left), Float(_, right)]) => {
                // Doubles have room enough that rounding twice gives the right binary32 too.
                let (left, right) = (f64::from_bits(left), f64::from_bits(right));
                let result = match binary {
                    Binary::Add => left + right,
                    Binary::Subtract => left - right,
                    Binary::Multiply => left * right,
                    _ => left / right,
                };
                Value::float(ty, result)
            }
            (
                Op::Binary(Binary::Add),
                &[Address(_, base, offset), Int(_, more)]
                | &[Int(_, more), Address(_, base, offset)],
            ) => Address(ty, base, ty.wrap(i64::from(offset) + i64::from(more))),
            (Op::Binary(Binary::Subtract), &[Address(_, base, offset), Int(_, less)]) => {
                Address(ty, base, ty.wrap(i64::from(offset) - i64::from(less)))
            }
            (Op::Negate, &[Float(_, bits)]) => Value::float(ty, -f64::from_bits(bits)),
            (&Op::Convert { signed }, &[Int(from, number)]) => {
                Value::number(ty, if signed { number.into() } else { from.unsigned(number) })
            }
            (Op::Convert { .. }, &[Float(_, bits)]) => match f64::from_bits(bits) {
                number if ty.is_float() => Value::float(ty, number),
                number if number.abs() < 2f64.powi(32) => Value::number(ty, number as i64),
                _ => Value::number(ty, 0),
            },
            (Op::LowByte { signed: true }, &[Int(_, number)]) => Value::i16((number as i8).into()),
            (Op::LowByte { signed: false }, &[Int(_, number)]) => Value::i16((number as u8).into()),
            _ => return None,
        }))
    }
}

fn integers(
    binary: Binary,
    ty: Type,
    left: i32,
    right: i32,
    right_type: Type,
) -> Result<i64, RunTimeError> {
    if binary.divides() && right == 0 {
        return Err(RunTimeError::DivisionByZero);
    }
    let (unsigned_left, unsigned_right) = (ty.unsigned(left), right_type.unsigned(right));
    let left = i64::from(left);
    let right = i64::from(right);
    let count = unsigned_right.min(32);
    Ok(match binary {
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left * right,
        Binary::Divide => left / right,
        Binary::DivideUnsigned => unsigned_left / unsigned_right,
        Binary::Remainder => left % right,
        Binary::RemainderUnsigned => unsigned_left % unsigned_right,
        Binary::And => left & right,
        Binary::Or => left | right,
        Binary::Xor => left ^ right,
        Binary::ShiftLeft => left << count,
        Binary::ShiftRight => left >> count,
        Binary::ShiftRightUnsigned => unsigned_left >> count,
    })
}

impl Relation {
    /// Whether it holds of two values, if they are numeric constants.
    pub fn holds(self, left: Value, right: Value) -> Option<bool> {
        let order = match (left, right) {
            (Value::Int(ty, left), Value::Int(_, right)) if self == Self::Below => {
                Some(ty.unsigned(left).cmp(&ty.unsigned(right)))
            }
            (Value::Int(_, left), Value::Int(_, right)) => Some(left.cmp(&right)),
            (Value::Float(_, left), Value::Float(_, right)) => {
                f64::from_bits(left).partial_cmp(&f64::from_bits(right))
            }
            _ => return None,
        };
        Some(order.is_some_and(|order| match self {
            Self::Equal => order.is_eq(),
            Self::Less | Self::Below => order.is_lt(),
            Self::AtMost => order.is_le(),
        }))
    }
}
