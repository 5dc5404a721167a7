//! What the lexers and parsers of all the languages share.
//!
//! `Tokens` cuts a whole file at once, with a function that the language gives for one lexeme.
//! Then a recursive-descent parser walks the list with `peek`, `eat` and `expect`.
//!
//! Neither stops at an error. What the lexer cannot read is remembered as damage, and a syntax
//! error next to damage is not reported: the `$` in `a $ b` draws one message, and not two.

use std::fmt::Debug;

use crate::{Diagnostic, Diagnostics, SourceFile, Span, Text, printable, text};

/// How deep any construct may nest.
pub const MAX_NESTING: usize = 256;
const MAX_TOKENS: usize = 1_000_000;

/// What a lexer finds at the start of its input.
#[derive(Clone, Debug, PartialEq)]
pub enum Lexeme<K> {
    /// A token.
    Token(K),
    /// Blanks or a comment.
    Skip,
    /// A mistake: its cause, and its fix.
    Bad(Text, Text),
}

impl<K> Lexeme<K> {
    /// The mistake of a character that starts no token.
    pub fn unexpected(character: char) -> Self {
        Self::Bad(
            text!("unexpected character `{character}`", "caractere inesperado `{character}`"),
            text!("remove it, or retype it", "apague o caractere ou digite de novo"),
        )
    }

    /// A comment from `opening` to the first `closing`, and what follows it, if `input` starts one.
    pub fn comment<'a>(input: &'a str, opening: &str, closing: &str) -> Option<(&'a str, Self)> {
        Some(match input.strip_prefix(opening)?.split_once(closing) {
            Some((_, rest)) => (rest, Self::Skip),
            None if closing == "\n" => (&input[input.len()..], Self::Skip),
            None => (
                &input[input.len()..],
                Self::Bad(
                    text!("this comment never ends", "este comentário não foi fechado"),
                    text!("close it with `{closing}`", "feche o comentário com `{closing}`"),
                ),
            ),
        })
    }
}

/// A token and its place.
#[derive(Clone, Debug, PartialEq)]
pub struct Token<K> {
    /// What it is.
    pub kind: K,
    /// Where it is written.
    pub span: Span,
}

/// A file's tokens, and a parser's position in them.
#[derive(Debug)]
pub struct Tokens<'a, K> {
    /// The file.
    pub file: &'a SourceFile,
    /// All the tokens.
    pub list: Vec<Token<K>>,
    /// The index of the next token.
    pub at: usize,
    depth: usize,
    /// What the lexer could not read, in order. It is in no token.
    damage: Vec<Span>,
    /// The index of the token at which the latest error was [reported](Self::report).
    failed_at: Option<usize>,
}

impl<'a, K: Clone + Debug + PartialEq> Tokens<'a, K> {
    /// Cuts a file with `lexeme`, a nom parser or its like. Where that fails, a character is
    /// reported and skipped, and the result is `None`.
    pub fn scan<E>(
        file: &'a SourceFile,
        diagnostics: &mut Diagnostics,
        lexeme: impl FnMut(&'a str) -> Result<(&'a str, Lexeme<K>), E>,
    ) -> Option<Self> {
        Self::scan_past_errors(file, diagnostics, lexeme).unless_failed()
    }

    /// Like [`scan`](Self::scan), but gives the tokens that there are, for a parser to go on with.
    pub fn scan_past_errors<E>(
        file: &'a SourceFile,
        diagnostics: &mut Diagnostics,
        mut lexeme: impl FnMut(&'a str) -> Result<(&'a str, Lexeme<K>), E>,
    ) -> Self {
        let mut list = Vec::new();
        let mut damage = Vec::new();
        let mut rest = file.text();
        while !diagnostics.is_full()
            && let Some(first) = rest.chars().next()
        {
            // A lexeme that takes no text counts as a failure, or this would never end.
            let found = lexeme(rest).ok().filter(|(after, _)| after.len() < rest.len());
            let (after, found) =
                found.unwrap_or_else(|| (&rest[first.len_utf8()..], Lexeme::unexpected(first)));
            let span = file.span_of(&rest[..rest.len() - after.len()]);
            match found {
                Lexeme::Token(_) if list.len() == MAX_TOKENS => {
                    diagnostics.push(Self::too_many(span));
                    rest = file.text();
                    break;
                }
                Lexeme::Token(kind) => list.push(Token { kind, span }),
                Lexeme::Skip => {}
                Lexeme::Bad(cause, fix) => {
                    diagnostics.push(Diagnostic::error(cause).at(span).help(fix));
                    damage.push(span);
                }
            }
            rest = after;
        }
        // A file that was given up on is not worth parsing.
        if !rest.is_empty() {
            list.clear();
            damage = vec![file.span_of(file.text())];
        }
        Self { file, list, at: 0, depth: 0, damage, failed_at: None }
    }

    /// No tokens yet, for a preprocessor to [add](Self::extend) to.
    pub fn empty(file: &'a SourceFile) -> Self {
        Self { file, list: Vec::new(), at: 0, depth: 0, damage: Vec::new(), failed_at: None }
    }

    /// Says that a piece of the text had an error, and is in no token.
    pub fn leave_out(&mut self, span: Span) {
        let at = self.damage.partition_point(|bad| *bad < span);
        self.damage.insert(at, span);
    }

    /// These tokens, if the lexer read all the text.
    pub fn unless_failed(self) -> Option<Self> {
        (!self.has_failed()).then_some(self)
    }

    /// Whether the lexer or the parser has reported an error.
    pub fn has_failed(&self) -> bool {
        !self.damage.is_empty() || self.failed_at.is_some()
    }

    /// Whether the lexer left something out within `span`.
    pub fn is_damaged(&self, span: Span) -> bool {
        let first = self.damage.partition_point(|bad| bad.range().end <= span.range().start);
        self.damage.get(first).is_some_and(|bad| bad.range().start < span.range().end)
    }

    /// Reports a syntax error in what began at the token `start`, unless an earlier error may be
    /// its cause: one at this same token, or a piece of it that the lexer left out.
    pub fn report(&mut self, error: Diagnostic, start: usize, diagnostics: &mut Diagnostics) {
        let from = self.list.get(start.wrapping_sub(1)).map_or(0, |it| it.span.range().end);
        let to = self.list.get(self.at).map_or(usize::MAX, |it| it.span.range().start);
        if self.failed_at != Some(self.at) && !self.is_damaged(self.file.span(from..to)) {
            diagnostics.push(error);
        }
        self.failed_at = Some(self.at);
        if diagnostics.is_full() {
            self.at = self.list.len();
        }
    }

    /// Whether the next token is on a later line than the one before it.
    pub fn starts_line(&self) -> bool {
        self.at > 0 && self.file.line_of(self.previous().after()) < self.file.line_of(self.span())
    }

    /// Adds tokens, unless that makes too many.
    pub fn extend(&mut self, more: impl IntoIterator<Item = Token<K>>) -> Result<(), Diagnostic> {
        self.list.extend(more);
        self.list.get(MAX_TOKENS).map_or(Ok(()), |token| Err(Self::too_many(token.span)))
    }

    fn too_many(span: Span) -> Diagnostic {
        Diagnostic::error(text!(
            "the file is past the limit of {MAX_TOKENS} tokens",
            "o arquivo passa do limite de {MAX_TOKENS} tokens"
        ))
        .at(span)
    }

    /// A line for each token: its place, what it is, and its text.
    pub fn listing(&self) -> String {
        let mut line = 1;
        let mut column = 1;
        let mut offset = 0;
        let mut listing = String::new();
        for token in &self.list {
            let start = token.span.range().start;
            for character in self.file.text().get(offset..start).unwrap_or_default().chars() {
                if character == '\n' {
                    line += 1;
                    column = 1;
                } else {
                    column += 1;
                }
            }
            offset = offset.max(start);
            // Only the variant's name is shown: `Number(7)` becomes `Number`.
            let kind = format!("{:?}", token.kind);
            let kind = kind.split(['(', ' ']).next().unwrap_or_default();
            let place = format!("{line}:{column}");
            let written = printable(self.file.slice(token.span)).replace('\n', " ");
            listing += &format!("{place:8} {kind:10} {written}\n");
        }
        listing
    }

    /// The next token, unless the file has ended.
    pub fn peek(&self) -> Option<&K> {
        self.ahead(0)
    }

    /// The token this many after the next.
    pub fn ahead(&self, count: usize) -> Option<&K> {
        self.list.get(self.at + count).map(|token| &token.kind)
    }

    /// Takes the next token.
    pub fn take(&mut self) -> Option<K> {
        let kind = self.peek().cloned();
        self.at += usize::from(kind.is_some());
        kind
    }

    /// Takes the next token if it is this one.
    pub fn eat(&mut self, kind: &K) -> bool {
        let is_next = self.peek() == Some(kind);
        self.at += usize::from(is_next);
        is_next
    }

    /// Takes this token, which is spelled `shown`, or says that it is missing.
    pub fn expect(&mut self, kind: &K, shown: &str) -> Result<(), Diagnostic> {
        if self.eat(kind) {
            return Ok(());
        }
        // What is missing at the end of a line is shown there, not at the next line's start.
        let error = self.expected(Text::verbatim(format!("`{shown}`")));
        let before = self.previous();
        Err(if self.starts_line() {
            let advice = text!("add `{shown}` here", "acrescente `{shown}` aqui");
            let blank = if shown.starts_with(char::is_alphabetic) { " " } else { "" };
            error.at(before.after()).help(advice).edit(before.after(), format!("{blank}{shown}"))
        } else {
            error
        })
    }

    /// The error for finding the next token where `wanted` belongs.
    pub fn expected(&self, wanted: Text) -> Diagnostic {
        let found = match self.peek() {
            Some(_) => Text::verbatim(format!("`{}`", self.file.slice(self.span()))),
            None => text!("the end of the file", "o fim do arquivo"),
        };
        Diagnostic::error(text!(
            "expected {wanted}, found {found}",
            "esperava {wanted}, mas encontrou {found}",
            wanted,
            found
        ))
        .at(self.span())
    }

    /// The place of the next token, or else of the end.
    pub fn span(&self) -> Span {
        self.list.get(self.at).map_or_else(|| self.previous().after(), |token| token.span)
    }

    /// The place of the token last taken.
    pub fn previous(&self) -> Span {
        self.list.get(self.at.wrapping_sub(1)).map_or(self.file.span(0..0), |token| token.span)
    }

    /// Goes one level deeper. Past [`MAX_NESTING`] it fails, and ends the parse.
    pub fn descend(&mut self) -> Result<(), Diagnostic> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            return Ok(());
        }
        let cause = text!(
            "the nesting is past the limit of {MAX_NESTING} levels",
            "o aninhamento passa do limite de {MAX_NESTING} níveis"
        );
        let error = Diagnostic::error(cause)
            .at(self.span())
            .help(text!("split it into smaller parts", "divida o código em partes menores"));
        self.at = self.list.len();
        Err(error)
    }

    /// The current level, to [come back](Self::ascend_to) to.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Comes back to a level.
    pub fn ascend_to(&mut self, depth: usize) {
        self.depth = depth;
    }
}
