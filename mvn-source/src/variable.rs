//! What a compiler tells a debugger about the variables of a source.

use crate::Span;

/// How a value lies in memory, high byte first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// An integer.
    Integer {
        /// 1, 2 or 4.
        bytes: u32,
        /// It is in two's complement.
        signed: bool,
    },
    /// A character.
    Character {
        /// 1, or 2 when it has a word to itself.
        bytes: u32,
        /// It is in two's complement.
        signed: bool,
    },
    /// An address, in one word.
    Pointer,
    /// An IEEE 754 number.
    Float {
        /// 4 or 8.
        bytes: u32,
    },
    /// So many elements, one after the other.
    Array(Box<Shape>, u32),
    /// Named fields, one after the other; one with no name is padding.
    Record(Vec<(String, Shape)>),
    /// A stack of elements: a word that points at its bottom, then one that points past its top.
    Stack(Box<Shape>),
}

impl Shape {
    /// The bytes that it takes.
    pub fn bytes(&self) -> u32 {
        match self {
            Self::Integer { bytes, .. } | Self::Character { bytes, .. } | Self::Float { bytes } => {
                *bytes
            }
            Self::Pointer => 2,
            Self::Stack(_) => 4,
            Self::Array(element, length) => element.bytes().saturating_mul(*length),
            Self::Record(fields) => {
                fields.iter().fold(0, |all, (_, it)| it.bytes().saturating_add(all))
            }
        }
    }
}

/// A variable of a compiled program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// Its name in the source.
    pub name: String,
    /// Its type.
    pub shape: Shape,
    /// Where it is; with a `frame`, its offset from there.
    pub address: u16,
    /// For a variable on the stack, the word that points at its routine's frame.
    pub frame: Option<u16>,
    /// The text in which the name means this variable; `None` for everywhere.
    pub scope: Option<Span>,
}
