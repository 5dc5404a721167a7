//! What a compiler tells a debugger about the variables of a source.

use crate::Span;

/// How a value lies in memory, high byte first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// An integer.
    Integer {
        /// 1, 2, 4 or 8.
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
    /// The address of a value whose shape has this index in [`Names::pointees`]. It is an index
    /// because a record may point to its own kind.
    PointerTo(usize),
    /// Named fields that all start at its first byte.
    Union {
        /// The fields.
        fields: Vec<(String, Shape)>,
        /// Its size, which may be more than the largest field's.
        bytes: u32,
    },
}

impl Shape {
    /// The bytes that it takes.
    pub fn bytes(&self) -> u32 {
        match self {
            Self::Integer { bytes, .. }
            | Self::Character { bytes, .. }
            | Self::Float { bytes }
            | Self::Union { bytes, .. } => *bytes,
            Self::Pointer | Self::PointerTo(_) => 2,
            Self::Stack(_) => 4,
            Self::Array(element, length) => element.bytes().saturating_mul(*length),
            Self::Record(fields) => {
                fields.iter().fold(0, |all, (_, it)| it.bytes().saturating_add(all))
            }
        }
    }

    /// The named fields of a record or a union, each with its offset; `None` for any other shape.
    pub fn fields(&self) -> Option<Vec<(&str, u32, &Self)>> {
        let (Self::Record(fields) | Self::Union { fields, .. }) = self else { return None };
        let mut found = Vec::new();
        let mut offset = 0;
        for (name, shape) in fields {
            if !name.is_empty() {
                found.push((name.as_str(), offset, shape));
            }
            if let Self::Record(_) = self {
                offset = shape.bytes().saturating_add(offset);
            }
        }
        Some(found)
    }

    /// A copy of this shape, with pointers that do not say what they point to.
    #[must_use]
    pub fn plain(&self) -> Self {
        match self {
            Self::PointerTo(_) => Self::Pointer,
            Self::Array(element, length) => Self::Array(Box::new(element.plain()), *length),
            Self::Record(fields) => {
                Self::Record(fields.iter().map(|(name, it)| (name.clone(), it.plain())).collect())
            }
            Self::Union { fields, bytes } => {
                let fields = fields.iter().map(|(name, it)| (name.clone(), it.plain())).collect();
                Self::Union { fields, bytes: *bytes }
            }
            other => other.clone(),
        }
    }
}

/// How long a variable lives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lifetime {
    /// For the whole run.
    #[default]
    Static,
    /// For one call of its routine.
    Local,
    /// For one call, which gives it its value.
    Parameter,
}

/// A name for a value, which takes no memory.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constant {
    /// Its name in the source.
    pub name: String,
    /// Its value, as an expression that a debugger can read.
    pub value: String,
    /// The text in which the name means it; `None` for everywhere.
    pub scope: Option<Span>,
}

impl Constant {
    /// A constant with this name, value and scope.
    pub fn new(name: &str, value: impl ToString, scope: Option<Span>) -> Self {
        Self { name: name.to_owned(), value: value.to_string(), scope }
    }
}

/// What a debugger needs, besides the variables, to work out an expression as the program would.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Names {
    /// The named constants.
    pub constants: Vec<Constant>,
    /// What each [`Shape::PointerTo`] points to.
    pub pointees: Vec<Shape>,
    /// The plain integer has 32 bits, and not 16.
    pub has_wide_int: bool,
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
