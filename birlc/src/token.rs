//! The kinds of token, which the lexer, the table of phrases and the parser share.

use std::rc::Rc;

use mvn_source::Text;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    Name(&'a str),
    Integer(Integer),
    Float {
        value: f64,
        is_single: bool,
    },
    Character(i8),
    Text(Vec<u8>),
    /// Punctuation, or a word of C.
    Symbol(&'static str),
    Phrase(Opening),
    /// A mistake's cause and fix. It counts only if the preprocessor lets it through.
    Bad(Rc<(Text, Text)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Integer {
    pub value: u64,
    pub radix: u32,
    pub is_unsigned: bool,
    /// How many times its suffix has `L`.
    pub longs: u8,
}

/// A phrase that is more than a word of C. Most open a block that `BIRL` closes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opening {
    Main,
    Function,
    If,
    ElseIf,
    Else,
    While,
    For,
    Switch,
    Call,
    Not,
}
