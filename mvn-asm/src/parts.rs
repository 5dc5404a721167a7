//! Where the parts of each line are, for tools that lay a source out or colour it.

use mvn_source::{SourceFile, Span};

use crate::fields::Fields;
use crate::statement::Parser;

/// One line, as the assembler reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineParts {
    /// All of it, without its end.
    pub line: Span,
    /// What stands before the mnemonic: a label with any colon, or the name in `NAME <`.
    pub head: Option<Span>,
    /// The instruction or directive.
    pub mnemonic: Option<Span>,
    /// What stands after the mnemonic.
    pub operand: Option<Span>,
    /// From the `;` on.
    pub comment: Option<Span>,
    /// The assembler cannot tell its parts, so that only the comment is known.
    pub is_misread: bool,
}

/// The parts of each line of a source, whatever errors it has.
pub fn line_parts(file: &SourceFile) -> Vec<LineParts> {
    let parser = Parser::new(file);
    let span = |text: &str| (!text.is_empty()).then(|| file.span_of(text));
    let mut lines = Vec::new();
    for line in file.text().lines() {
        let fields = Fields::split(line);
        let mut parts = LineParts {
            line: file.span_of(line),
            head: None,
            mnemonic: None,
            operand: None,
            comment: span(fields.comment),
            is_misread: false,
        };
        match parser.parse(fields).map(|statement| statement.action) {
            Ok(Some(action)) => {
                let start = action.mnemonic.as_ptr().addr() - fields.code.as_ptr().addr();
                parts.head = span(fields.code[..start].trim_end());
                parts.mnemonic = span(action.mnemonic);
                parts.operand = span(fields.after(action.mnemonic));
            }
            Ok(None) => parts.head = span(fields.code),
            Err(_) => parts.is_misread = true,
        }
        lines.push(parts);
    }
    lines
}
