//! The text that is being read, and the place in it.

use std::borrow::Cow;
use std::ops::Range;

use mvn_source::{Diagnostic, Lexeme, Span};

use super::{Read, Reader, mistakes};
use crate::lexer::{self, Found, Kind};

/// How much may be read in all. A word counts as at least `LEAST_COST` bytes.
pub(super) const MOST_BYTES_READ: usize = 48_000_000;
const LEAST_COST: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    File,
    Library,
    /// A string that `EVALUATE` was given, at this address.
    Evaluated(i64),
}

pub(super) struct Input<'a> {
    pub text: Cow<'a, str>,
    pub at: usize,
    pub origin: Origin,
    /// In a file, where the text lies. Any other text is blamed on the word that led to it.
    pub place: Span,
    /// The places that `SAVE-INPUT` has noted.
    pub saved: Vec<usize>,
    /// The line that `SOURCE` last gave: where it starts, and the address of its copy.
    pub copied_line: Option<(usize, i64)>,
}

/// A word of the input.
#[derive(Clone)]
pub(super) struct Name {
    pub text: String,
    pub span: Span,
    /// Its span, if it is written there.
    pub place: Option<Span>,
}

impl Name {
    /// How the dictionary knows it.
    pub(super) fn key(&self) -> String {
        self.text.to_uppercase()
    }
}

impl<'a> Input<'a> {
    pub(super) fn new(text: impl Into<Cow<'a, str>>, origin: Origin, place: Span) -> Self {
        Self { text: text.into(), at: 0, origin, place, saved: Vec::new(), copied_line: None }
    }

    pub(super) fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    /// The present line, without its end. An evaluated string is all one line.
    pub(super) fn line(&self) -> Range<usize> {
        if let Origin::Evaluated(_) = self.origin {
            return 0..self.text.len();
        }
        let start = self.text[..self.at].rfind('\n').map_or(0, |newline| newline + 1);
        let rest = self.rest().lines().next().unwrap_or_default();
        start..self.at + rest.len()
    }

    /// The next word, without taking it.
    pub(super) fn peek(&self) -> &str {
        self.rest().split_whitespace().next().unwrap_or_default()
    }
}

impl Reader<'_, '_> {
    /// Takes the next word, on whatever line, and one blank after it.
    pub(super) fn next_word(&mut self) -> Option<Name> {
        let text = self.input.peek().to_owned();
        let start = self.input.text.len() - self.input.rest().trim_start().len();
        let end = start + text.len();
        let has_blank = self.input.text[end..].starts_with([' ', '\t']);
        self.move_to(end + usize::from(has_blank));
        if text.is_empty() {
            return None;
        }
        let span = self.span_of(start..end);
        self.previous = span;
        Some(Name { text, span, place: (self.input.origin == Origin::File).then_some(span) })
    }

    /// The word that the one at `span` needs after it, be it even `(`.
    pub(super) fn needed_word(&mut self, span: Span) -> Read<Name> {
        Ok(self.next_word().ok_or_else(|| mistakes::needs_a_name(span))?)
    }

    /// The name that the word at `span` needs after it, past any comments.
    pub(super) fn next_name(&mut self, span: Span) -> Read<Name> {
        loop {
            let name = self.needed_word(span)?;
            if !self.skip_comment(&name.text, name.span)? {
                return Ok(name);
            }
        }
    }

    /// Says whether `word` starts a comment.
    pub(super) fn skip_comment(&mut self, word: &str, span: Span) -> Read<bool> {
        let Some(found) = lexer::comment(word, self.input.rest()) else { return Ok(false) };
        self.accept(Taken::from(found), span)?;
        Ok(true)
    }

    /// Takes the text after `taker`, which is at `span`, and gives the span of both.
    pub(super) fn take_text(&mut self, taker: &'static str, span: Span) -> Read<(String, Span)> {
        self.accept(Taken::from(lexer::quoted(taker, self.input.rest())), span)
    }

    fn accept(&mut self, taken: Taken, opening: Span) -> Read<(String, Span)> {
        let range = self.input.at..self.input.text.len() - taken.bytes_left;
        self.move_to(range.end);
        let span = opening.to(self.span_of(range));
        match taken.text {
            Ok(text) => Ok((text, span)),
            Err(error) => {
                self.is_cut = self.drafts.len() > 1 || !self.drafts[0].open.is_empty();
                Err(error.at(span).into())
            }
        }
    }

    pub(super) fn move_to(&mut self, at: usize) {
        let cost = self.input.at.abs_diff(at).max(LEAST_COST);
        self.bytes_left = self.bytes_left.saturating_sub(cost);
        self.input.at = at;
    }

    fn span_of(&self, range: Range<usize>) -> Span {
        if self.input.origin != Origin::File {
            return self.input.place;
        }
        let start = self.input.place.range().start;
        self.file.span(start + range.start..start + range.end)
    }
}

/// What the lexer found, with no hold on the input.
struct Taken {
    bytes_left: usize,
    text: Result<String, Diagnostic>,
}

impl From<Found<'_>> for Taken {
    fn from((rest, lexeme): Found) -> Self {
        let text = match lexeme {
            Lexeme::Token(Kind::Text(_, text)) => Ok(text.to_owned()),
            Lexeme::Bad(cause, fix) => Err(Diagnostic::error(cause).help(fix)),
            _ => Ok(String::new()),
        };
        Self { bytes_left: rest.len(), text }
    }
}
