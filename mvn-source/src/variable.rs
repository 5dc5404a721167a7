//! What a compiler tells a debugger about the variables of a source.

use crate::Span;

/// How a value lies in the MVN's memory. Every scalar takes whole words, the high one first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// An integer of one or two words.
    Integer {
        /// 1 or 2.
        words: u16,
        /// It is in two's complement.
        signed: bool,
    },
    /// A character, in one word.
    Character,
    /// An address, in one word.
    Pointer,
    /// An IEEE 754 number of two or four words.
    Float {
        /// 2 or 4.
        words: u16,
    },
    /// So many elements, one after the other.
    Array(Box<Shape>, u32),
    /// Named fields, one after the other.
    Record(Vec<(String, Shape)>),
    /// One word that points just past the top of a stack of elements, and the word that points
    /// at its bottom, this many bytes further on.
    Stack(Box<Shape>, u16),
}

impl Shape {
    /// The words that it takes.
    pub fn words(&self) -> u32 {
        match self {
            Self::Integer { words, .. } | Self::Float { words } => u32::from(*words),
            Self::Character | Self::Pointer | Self::Stack(..) => 1,
            Self::Array(element, length) => element.words().saturating_mul(*length),
            Self::Record(fields) => {
                fields.iter().fold(0, |all, (_, it)| it.words().saturating_add(all))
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
    /// Where it is.
    pub address: u16,
    /// `address` holds not the variable but its address, as it lives on the stack.
    pub indirect: bool,
    /// The text in which the name means this variable; `None` for everywhere.
    pub scope: Option<Span>,
}
