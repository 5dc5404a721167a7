//! The expressions of `print`, `set`, conditions and watches in a compiled program. They are C's in
//! every language, without calls, casts and assignments.

mod arithmetic;
mod evaluate;
mod parse;

use mvn_core::Register;
use mvn_link::SourceMap;
use mvn_source::Shape;

pub(crate) use evaluate::{Evaluator, Operand, Trouble, not_in_memory};

use crate::Build;
use crate::scope::spelling;

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Number(f64, Shape),
    /// A variable's or a constant's, perhaps after its routine's and a point.
    Name(String),
    Register(Register),
    /// `[100]`: the word at an address.
    Word(u16),
    Negate(Box<Self>),
    Not(Box<Self>),
    Complement(Box<Self>),
    Follow(Box<Self>),
    AddressOf(Box<Self>),
    Field(Box<Self>, String),
    Index(Box<[Self; 2]>),
    Binary(Operator, Box<[Self; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Expression {
    /// The variables and constants that it mentions.
    pub(crate) fn names(&self) -> Vec<&str> {
        match self {
            Self::Name(name) => vec![name],
            Self::Number(..) | Self::Register(_) | Self::Word(_) => Vec::new(),
            Self::Negate(operand)
            | Self::Not(operand)
            | Self::Complement(operand)
            | Self::Follow(operand)
            | Self::AddressOf(operand)
            | Self::Field(operand, _) => operand.names(),
            Self::Index(sides) | Self::Binary(_, sides) => {
                sides.iter().flat_map(Self::names).collect()
            }
        }
    }
}

/// Whether a text speaks only of registers, labels and addresses, and so is read as in assembly.
/// A name that merely looks like a hexadecimal number is none of those.
pub(crate) fn is_about_the_machine(text: &str, build: &Build, map: &SourceMap) -> bool {
    let is_the_sources = |name: &str| name.contains('.') || spelling(map, name).is_some();
    if Expression::parse(text, build, map)
        .is_ok_and(|it| it.names().into_iter().any(is_the_sources))
    {
        return false;
    }
    let first_word = parse::identifier(text).map_or("", |(_, name)| name);
    let is_label = build.program.address_of(first_word).is_some() && !is_the_sources(first_word);
    text.starts_with(|first: char| first.is_ascii_digit() || "[/=".contains(first))
        || is_label
        || Register::from_name(first_word).is_some()
}
