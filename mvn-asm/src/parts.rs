//! Where the parts of each line are, for tools that lay a source out or colour it.

use std::collections::HashSet;

use mvn_source::{SourceFile, Span};

use crate::directive::{Directive, Keyword, ends_macro, macro_use};
use crate::fields::Fields;
use crate::parser::Parser;
use crate::statement::Misread;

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
    let mut macros = HashSet::new();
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
        let directive = Directive::of(&parser, fields);
        let is_macro = |name: &str| !macros.is_empty() && macros.contains(&name.to_uppercase());
        let word = match directive {
            Some(directive) => Some(directive.written),
            None if !macros.is_empty() && ends_macro(fields) => Some(fields.code),
            None => macro_use(&parser, fields, is_macro).map(|(_, name)| name),
        };
        if let Some(Directive { keyword: Keyword::Macro, name, .. }) = directive {
            macros.insert(name.to_uppercase());
        }
        match word.map_or_else(|| mnemonic_of(&parser, fields), |word| Ok(Some(word))) {
            Ok(Some(mnemonic)) => {
                let start = mnemonic.as_ptr().addr() - fields.code.as_ptr().addr();
                parts.head = span(fields.code[..start].trim_end());
                parts.mnemonic = span(mnemonic);
                parts.operand = span(fields.after(mnemonic));
            }
            Ok(None) => parts.head = span(fields.code),
            Err(_) => parts.is_misread = true,
        }
        lines.push(parts);
    }
    lines
}

fn mnemonic_of<'a>(
    parser: &Parser<'a>,
    fields: Fields<'a>,
) -> Result<Option<&'a str>, Misread<'a>> {
    Ok(parser.parse(fields)?.action.map(|action| action.mnemonic))
}
