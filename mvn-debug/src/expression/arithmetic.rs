//! Operations on numbers, with C's conversions and the program's widths, so that an expression has
//! the value that it would have in the source. An `f64` holds every number of every type exactly.

use mvn_link::SourceMap;
use mvn_source::{RunTimeError, Shape, Text, text};

use super::Operator::{self, *};

pub(super) type Number = (f64, Shape);

fn int_bytes(map: &SourceMap) -> u32 {
    if map.names.has_wide_int { 4 } else { 2 }
}

pub(super) fn int(number: impl Into<f64>, map: &SourceMap) -> Number {
    (number.into(), Shape::Integer { bytes: int_bytes(map), signed: true })
}

/// The first type that holds it. Only a hexadecimal number is unsigned before it is long.
pub(super) fn shape_of_literal(number: u32, radix: u32, map: &SourceMap) -> Shape {
    let (bytes, signed) = match number {
        0..0x8000 => (int_bytes(map), true),
        0x8000..0x10000 if radix == 16 && int_bytes(map) == 2 => (2, false),
        _ => (4, number < 0x8000_0000),
    };
    Shape::Integer { bytes, signed }
}

/// The size and signedness of an integer, once it is at least an `int`.
fn promoted(shape: &Shape, map: &SourceMap) -> (u32, bool) {
    match *shape {
        Shape::Integer { bytes, signed } if bytes >= int_bytes(map) => (bytes, signed),
        Shape::Pointer | Shape::PointerTo(_) => (2, false),
        _ => (int_bytes(map), true),
    }
}

fn common(left: &Shape, right: &Shape, map: &SourceMap) -> Shape {
    let float_bytes = |shape: &Shape| if let Shape::Float { bytes } = *shape { bytes } else { 0 };
    if let bytes @ 1.. = float_bytes(left).max(float_bytes(right)) {
        return Shape::Float { bytes };
    }
    let sides = [promoted(left, map), promoted(right, map)];
    let bytes = sides[0].0.max(sides[1].0);
    Shape::Integer { bytes, signed: sides.iter().all(|&(size, signed)| signed || size < bytes) }
}

fn wrapped(number: i64, shape: &Shape) -> f64 {
    match *shape {
        Shape::Integer { bytes: 4, signed: true } => (number as i32).into(),
        Shape::Integer { bytes: 4, .. } => (number as u32).into(),
        Shape::Integer { signed: true, .. } => (number as i16).into(),
        _ => (number as u16).into(),
    }
}

pub(super) fn converted(number: f64, shape: &Shape) -> f64 {
    match shape {
        Shape::Float { bytes: 4 } => (number as f32).into(),
        Shape::Float { .. } => number,
        _ => wrapped(number as i64, shape),
    }
}

/// Any operator but `&&` and `||`.
pub(super) fn apply(
    operator: Operator,
    left: &Number,
    right: &Number,
    map: &SourceMap,
) -> Result<Number, Text> {
    let is_shift = matches!(operator, ShiftLeft | ShiftRight);
    let shape = common(&left.1, if is_shift { &left.1 } else { &right.1 }, map);
    let (a, b) = (converted(left.0, &shape), converted(right.0, &shape));
    let truth = match operator {
        Equal => a == b,
        NotEqual => a != b,
        Less => a < b,
        AtMost => a <= b,
        Greater => a > b,
        AtLeast => a >= b,
        _ if matches!(shape, Shape::Float { .. }) => {
            return Ok((converted(on_floats(operator, a, b)?, &shape), shape));
        }
        _ => return Ok((wrapped(on_integers(operator, a as i64, b as i64)?, &shape), shape)),
    };
    Ok(int(truth, map))
}

fn on_floats(operator: Operator, a: f64, b: f64) -> Result<f64, Text> {
    match operator {
        Add => Ok(a + b),
        Subtract => Ok(a - b),
        Multiply => Ok(a * b),
        Divide => Ok(a / b),
        _ => Err(text!("that operator takes only integers", "esse operador só aceita inteiros")),
    }
}

fn on_integers(operator: Operator, a: i64, b: i64) -> Result<i64, Text> {
    let count = if (0..32).contains(&b) { b } else { 32 };
    Ok(match operator {
        Divide | Remainder if b == 0 => return Err(RunTimeError::DivisionByZero.message()),
        Divide => a / b,
        Remainder => a % b,
        Add => a + b,
        Subtract => a - b,
        Multiply => a.wrapping_mul(b),
        ShiftLeft => a << count,
        ShiftRight => a >> count,
        BitAnd => a & b,
        BitXor => a ^ b,
        _ => a | b,
    })
}
