//! What a line of assembly is read as: `LOOP SB ONE` has a label, an operation and an operand.

use mvn_core::Opcode;
use mvn_source::Diagnostic;

use crate::fields::Fields;

/// The characters that start a number or a character constant.
pub(crate) const PREFIXES: [char; 6] = ['/', '=', '@', '#', '\'', '"'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Instruction(Opcode),
    Constant,
    Origin { relocatable: bool },
    Reserve,
    End,
    Import,
    Export,
}

impl Operation {
    pub(crate) fn named(text: &str) -> Option<Self> {
        Some(match text {
            "K" | "k" => Self::Constant,
            "@" => Self::Origin { relocatable: false },
            "&" => Self::Origin { relocatable: true },
            "$" => Self::Reserve,
            "#" => Self::End,
            "<" => Self::Import,
            ">" => Self::Export,
            _ => Self::Instruction(Opcode::from_mnemonic(text)?),
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Action<'a> {
    pub operation: Operation,
    pub mnemonic: &'a str,
    /// Empty if there is none.
    pub operand: &'a str,
}

#[derive(Clone, Copy)]
pub(crate) struct Statement<'a> {
    pub fields: Fields<'a>,
    pub label: Option<&'a str>,
    pub action: Option<Action<'a>>,
}

/// A line that could not be read, and the label to define so that its uses draw no more errors.
pub(crate) struct Misread<'a> {
    pub error: Box<Diagnostic>,
    pub label: Option<&'a str>,
}
