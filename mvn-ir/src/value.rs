//! Types and operands.

use crate::ObjectId;

/// The type of a value. Integers have no sign of their own; operations do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    /// 16 bits.
    I16,
    /// 32 bits.
    I32,
    /// IEEE 754 binary32.
    F32,
    /// IEEE 754 binary64.
    F64,
}

impl Type {
    /// Its size in memory.
    pub fn bytes(self) -> u32 {
        match self {
            Self::I16 => 2,
            Self::I32 | Self::F32 => 4,
            Self::F64 => 8,
        }
    }

    /// Whether it is `F32` or `F64`.
    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// The signed number that has the low bits of `number`.
    pub(crate) fn wrap(self, number: i64) -> i32 {
        if self == Self::I16 { (number as i16).into() } else { number as i32 }
    }

    /// The same bits as an unsigned number.
    pub(crate) fn unsigned(self, number: i32) -> i64 {
        if self == Self::I16 { (number as u16).into() } else { (number as u32).into() }
    }
}

/// A variable: an index into the program's globals, or into the current function's locals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var {
    /// Which of the two.
    pub is_global: bool,
    /// The index.
    pub index: u32,
    /// Its type.
    pub ty: Type,
}

/// What an address that is not yet a number is counted from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Base {
    /// An object; for a function's own, that of the current activation.
    Object(ObjectId),
    /// The first byte of the memory that nothing else uses. Its contents are unspecified.
    HeapStart,
    /// Just past its last; the size is a multiple of 4, and the address fits a signed integer.
    HeapEnd,
}

/// An operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    /// What a variable holds when the instruction runs.
    Var(Var),
    /// An integer, sign-extended.
    Int(Type, i32),
    /// A float, as the bits of an `f64`.
    Float(Type, u64),
    /// An address and an offset from it.
    Address(Type, Base, i32),
}

impl Value {
    /// A 16-bit constant.
    pub fn i16(number: i16) -> Self {
        Self::Int(Type::I16, number.into())
    }

    /// The constant of any type that is nearest to `number`, or has its low bits.
    pub fn number(ty: Type, number: i64) -> Self {
        if ty.is_float() { Self::float(ty, number as f64) } else { Self::Int(ty, ty.wrap(number)) }
    }

    /// A float constant, rounded to its type. There is one NaN.
    pub fn float(ty: Type, number: f64) -> Self {
        let rounded = if ty == Type::F32 { f64::from(number as f32) } else { number };
        Self::Float(ty, if rounded.is_nan() { f64::NAN } else { rounded }.to_bits())
    }

    /// Its type.
    pub fn ty(self) -> Type {
        match self {
            Self::Var(Var { ty, .. })
            | Self::Int(ty, _)
            | Self::Float(ty, _)
            | Self::Address(ty, ..) => ty,
        }
    }

    /// The variable, if it is one.
    pub fn var(self) -> Option<Var> {
        if let Self::Var(var) = self { Some(var) } else { None }
    }

    /// The integer constant, if it is one.
    pub fn int(self) -> Option<i32> {
        if let Self::Int(_, number) = self { Some(number) } else { None }
    }

    /// The bytes of a numeric constant, as memory holds them.
    pub fn to_bytes(self) -> Option<Vec<u8>> {
        Some(match self {
            Self::Int(Type::I16, number) => (number as i16).to_be_bytes().to_vec(),
            Self::Int(_, number) => number.to_be_bytes().to_vec(),
            Self::Float(Type::F32, bits) => (f64::from_bits(bits) as f32).to_be_bytes().to_vec(),
            Self::Float(_, bits) => bits.to_be_bytes().to_vec(),
            Self::Var(_) | Self::Address(..) => return None,
        })
    }

    pub(crate) fn from_bytes(ty: Type, bytes: &[u8]) -> Self {
        let bits = bytes.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
        match ty {
            Type::F32 => Self::float(ty, f32::from_bits(bits as u32).into()),
            Type::F64 => Self::float(ty, f64::from_bits(bits)),
            _ => Self::number(ty, bits as i64),
        }
    }
}

impl From<Var> for Value {
    fn from(var: Var) -> Self {
        Self::Var(var)
    }
}
