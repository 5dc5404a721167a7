//! A line, cut so finely that each name can be replaced and each piece traced to where it was written.

use mvn_source::{SourceFile, Span};

use crate::characters;
use crate::fields::Fields;
use crate::parser::Parser;
use crate::statement::PREFIXES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The name that its line defines.
    Label,
    /// Any other name, a number or a string.
    Word,
    /// A `+` or a `-` between terms.
    Sign,
    /// A comma or a colon.
    Mark,
    Blank,
    Comment,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub text: String,
    pub kind: Kind,
    pub span: Span,
    /// Its text is what `span` holds.
    pub is_as_written: bool,
}

impl Token {
    pub(crate) fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Label | Kind::Word) && !self.text.starts_with(PREFIXES)
    }

    pub(crate) fn key(&self) -> String {
        self.text.to_uppercase()
    }

    pub(crate) fn spelt(&self, text: String) -> Self {
        Self { text, is_as_written: false, ..*self }
    }
}

/// The tokens of a line, with its label marked.
pub(crate) fn of_line<'a>(parser: &Parser<'a>, line: &'a str) -> Vec<Token> {
    let fields = Fields::split(line);
    let (before, comment) = line.split_at(line.len() - fields.comment.len());
    let mut tokens = of_code(parser.file, before);
    let label = parser.parse(fields).map_or_else(|misread| misread.label, |it| it.label);
    if label.is_some()
        && let Some(first) = tokens.iter_mut().find(|token| token.kind != Kind::Blank)
    {
        first.kind = Kind::Label;
    }
    if !comment.is_empty() {
        tokens.push(token(parser.file, comment, Kind::Comment));
    }
    tokens
}

pub(crate) fn of_code(file: &SourceFile, mut code: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    while let Some(first) = code.chars().next() {
        let (kind, length) = match first {
            '+' | '-' => (Kind::Sign, 1),
            ',' | ':' => (Kind::Mark, 1),
            '"' | '\'' => (Kind::Word, quoted_length(code)),
            _ if first.is_whitespace() => (Kind::Blank, code.len() - code.trim_start().len()),
            _ => {
                // The minus of `=-5` is part of the number.
                let is_negative = code.starts_with(PREFIXES) && code[1..].starts_with('-');
                let from = if is_negative { 2 } else { first.len_utf8() };
                let end = code[from..].find(|c: char| c.is_whitespace() || "+-,:".contains(c));
                (Kind::Word, end.map_or(code.len(), |end| from + end))
            }
        };
        tokens.push(token(file, &code[..length], kind));
        code = &code[length..];
    }
    tokens
}

/// A character with no closing quote would take in the comma after it.
fn quoted_length(code: &str) -> usize {
    let constant = &code[..characters::length(code).max(1)];
    constant.strip_suffix(',').filter(|it| it.len() > 2).unwrap_or(constant).len()
}

fn token(file: &SourceFile, text: &str, kind: Kind) -> Token {
    Token { text: text.to_owned(), kind, span: file.span_of(text), is_as_written: true }
}

pub(crate) fn trimmed(tokens: &[Token]) -> &[Token] {
    let is_code = |token: &Token| !matches!(token.kind, Kind::Blank | Kind::Comment);
    let start = tokens.iter().position(is_code).unwrap_or(0);
    &tokens[start..tokens.iter().rposition(is_code).map_or(0, |last| last + 1)]
}

/// What stands between commas.
pub(crate) fn items(tokens: &[Token]) -> Vec<&[Token]> {
    let tokens = trimmed(tokens);
    if tokens.is_empty() {
        return Vec::new();
    }
    tokens.split(|token| token.kind == Kind::Mark && token.text == ",").map(trimmed).collect()
}

/// Appends `value` as one term. There are no brackets, so after a minus its own signs turn:
/// with `D EQU B-C`, `A-D` becomes `A-B+C`.
pub(crate) fn append_term(line: &mut Vec<Token>, value: &[Token]) {
    let code = trimmed(line);
    // A minus that is the statement's first word is the classic spelling of `SB`.
    let is_subtracted = matches!(code, [before @ .., sign]
        if sign.text == "-" && before.iter().any(|token| token.kind == Kind::Word));
    line.extend(value.iter().map(|token| match token.kind {
        Kind::Sign if is_subtracted => {
            token.spelt(if token.text == "-" { "+" } else { "-" }.into())
        }
        _ => token.clone(),
    }));
}
