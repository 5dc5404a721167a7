//! Recursive descent, which gives a tree for any text.
//!
//! After an error in a statement, parsing goes on at the next `;` or `END`; in a condition, at its
//! `THEN` or `DO`; in a declaration, at the next one. The names that a broken declaration holds are
//! kept, so that their uses draw no more errors.

mod declarations;
mod expressions;
mod statements;
mod unsupported;

use std::collections::HashSet;

use mvn_source::{Diagnostic, Diagnostics, SourceFile, Tokens, text};

use crate::ast::{Block, Name};
use crate::lexer::{self, Kind};

type Parsed<T> = Result<T, Diagnostic>;

struct Parser<'a, 'd> {
    tokens: Tokens<'a, Kind<'a>>,
    diagnostics: &'d mut Diagnostics,
    declared: HashSet<&'a str>,
}

/// `program = block "." | "PROGRAM" name ";" block ["."] .`
pub(crate) fn parse<'a>(file: &'a SourceFile, diagnostics: &mut Diagnostics) -> Block<'a> {
    let tokens = lexer::scan(file, diagnostics);
    let mut parser = Parser { tokens, diagnostics, declared: HashSet::new() };
    let has_heading = parser.heading();
    let mut program = parser.block();
    if has_heading && parser.tokens.peek().is_none() {
        return program;
    }
    let end = parser.expect(".").and_then(|()| match parser.tokens.peek() {
        None => Ok(()),
        Some(_) => Err(parser.tokens.expected(text!(
            "nothing after the final `.`",
            "o fim do arquivo depois do `.` final"
        ))),
    });
    if let Err(error) = end {
        // After an earlier error, a wrong end says nothing new.
        if !parser.tokens.has_failed() {
            parser.fail(error, parser.tokens.at);
        }
        parser.later_procedures(&mut program);
    }
    program
}

impl<'a> Parser<'a, '_> {
    fn name(&mut self) -> Parsed<Name<'a>> {
        let Some(&Kind::Name(text)) = self.tokens.peek() else {
            return Err(self.tokens.expected(text!("a name", "um nome")));
        };
        self.tokens.take();
        Ok(Name { text, span: self.tokens.previous() })
    }

    /// Whether an optional keyword is next. Before `:=` it is a variable.
    fn is_word(&self, words: &[&str]) -> bool {
        matches!(self.tokens.peek(), Some(Kind::Name(name)) if words.iter().any(|word| word.eq_ignore_ascii_case(name)))
            && self.tokens.ahead(1) != Some(&Kind::Symbol(":="))
    }

    /// Takes a word that is a keyword only before a name, where no variable can stand.
    fn eat_before_name(&mut self, word: &str) -> bool {
        matches!(self.tokens.ahead(1), Some(Kind::Name(_))) && self.eat_word(&[word])
    }

    fn eat_word(&mut self, words: &[&str]) -> bool {
        self.is_word(words) && self.tokens.take().is_some()
    }

    fn fail(&mut self, error: Diagnostic, first: usize) {
        let error = self.unsupported(first).unwrap_or(error);
        self.tokens.report(error, first, self.diagnostics);
    }

    fn is_next(&self, symbols: &[&str]) -> bool {
        matches!(self.tokens.peek(), Some(Kind::Symbol(next)) if symbols.contains(next))
    }

    fn skip_to(&mut self, symbols: &[&str]) {
        while !self.is_next(symbols) && self.tokens.take().is_some() {}
    }

    fn eat(&mut self, symbol: &'static str) -> bool {
        self.tokens.eat(&Kind::Symbol(symbol))
    }

    fn eat_any(&mut self, symbols: &[&'static str]) -> Option<&'static str> {
        symbols.iter().copied().find(|symbol| self.eat(symbol))
    }

    fn expect(&mut self, symbol: &'static str) -> Parsed<()> {
        self.tokens.expect(&Kind::Symbol(symbol), symbol)
    }

    fn nested<T>(&mut self, parse: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.tokens.depth();
        let parsed = self.tokens.descend().and_then(|()| parse(self));
        self.tokens.ascend_to(depth);
        parsed
    }
}
