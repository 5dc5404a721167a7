//! What a front end offers.

use mvn_source::{Diagnostics, SourceFile};

use crate::{Program, Type};

/// What a target asks of a front end: above all, the sizes that a language leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Widths {
    /// Of the language's plain integer: `I16` or `I32`.
    pub int: Type,
    /// The user chose [`int`](Self::int); it is not just the target's usual one.
    pub is_int_chosen: bool,
    /// Of an address.
    pub address: Type,
    /// A debugger will run the program, so its statements are to be [marked](Program::mark).
    pub marks_statements: bool,
    /// The program is for a [checked run](crate::Checked), and so is to have [probes](Program::probe).
    pub has_probes: bool,
}

impl Widths {
    /// The widths of the MVN and the interpreter.
    pub const NARROW: Self = Self {
        int: Type::I16,
        is_int_chosen: false,
        address: Type::I16,
        marks_statements: false,
        has_probes: false,
    };
    /// The widths of C and the JVM.
    pub const WIDE: Self = Self { int: Type::I32, address: Type::I32, ..Self::NARROW };
}

/// A front end. Each stage gives `None` after an error.
#[derive(Clone, Copy, Debug)]
pub struct Language {
    /// The name that users choose it by.
    pub name: &'static str,
    /// The extensions of its files, in lower case; the usual one first.
    pub extensions: &'static [&'static str],
    /// Lists the tokens.
    pub tokens: fn(&SourceFile, &mut Diagnostics) -> Option<String>,
    /// Shows the syntax tree.
    pub tree: fn(&SourceFile, &mut Diagnostics) -> Option<String>,
    /// Translates to IR, literally.
    pub compile: fn(&SourceFile, Widths, &mut Diagnostics) -> Option<Program>,
}
