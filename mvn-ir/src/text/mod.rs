//! The text form, which docs/compiler.md describes. It leaves out spans and symbols.

mod parse;
mod print;

use crate::{Binary, Op, Relation, Type, Width};

const TYPES: [(&str, Type); 4] =
    [("i16", Type::I16), ("i32", Type::I32), ("f32", Type::F32), ("f64", Type::F64)];

const RELATIONS: [(&str, Relation); 4] = [
    ("==", Relation::Equal),
    ("<", Relation::Less),
    ("<u", Relation::Below),
    ("<=", Relation::AtMost),
];

/// The operations that are a name alone.
const OPS: [(&str, Op); 29] = [
    ("copy", Op::Copy),
    ("add", Op::Binary(Binary::Add)),
    ("sub", Op::Binary(Binary::Subtract)),
    ("mul", Op::Binary(Binary::Multiply)),
    ("div", Op::Binary(Binary::Divide)),
    ("udiv", Op::Binary(Binary::DivideUnsigned)),
    ("rem", Op::Binary(Binary::Remainder)),
    ("urem", Op::Binary(Binary::RemainderUnsigned)),
    ("and", Op::Binary(Binary::And)),
    ("or", Op::Binary(Binary::Or)),
    ("xor", Op::Binary(Binary::Xor)),
    ("shl", Op::Binary(Binary::ShiftLeft)),
    ("shr", Op::Binary(Binary::ShiftRight)),
    ("ushr", Op::Binary(Binary::ShiftRightUnsigned)),
    ("negate", Op::Negate),
    ("convert", Op::Convert { signed: true }),
    ("uconvert", Op::Convert { signed: false }),
    ("byte", Op::LowByte { signed: true }),
    ("ubyte", Op::LowByte { signed: false }),
    ("load", Op::Load(Width::Whole)),
    ("load_byte", Op::Load(Width::SignedByte)),
    ("load_ubyte", Op::Load(Width::Byte)),
    ("store", Op::Store(Width::Whole)),
    ("store_byte", Op::Store(Width::SignedByte)),
    ("store_ubyte", Op::Store(Width::Byte)),
    ("put_char", Op::PutChar),
    ("get_char", Op::GetChar),
    ("peek_char", Op::PeekChar),
    ("get_float", Op::GetFloat),
];

fn name_in<T: PartialEq>(table: &[(&'static str, T)], wanted: &T) -> &'static str {
    table.iter().find(|(_, it)| it == wanted).map_or("?", |(name, _)| name)
}

fn named_in<T: Clone>(table: &[(&str, T)], wanted: &str) -> Option<T> {
    table.iter().find(|(name, _)| *name == wanted).map(|(_, it)| it.clone())
}
