//! C's preprocessor.
//!
//! The tokens of a text are read in order. A `#` and the rest of its line are a directive. The
//! tokens between two directives are dropped if a conditional around them is false, and otherwise
//! have their [macros] expanded. Whatever a macro brings in is placed at its use, and a message
//! about that place also shows the definition.

mod condition;
mod errors;
mod headers;
mod macros;

use std::collections::HashSet;

use bumpalo::Bump;
use mvn_ir::Widths;
use mvn_source::{Constant, Diagnostic, Diagnostics, SourceFile, Span, Token, Tokens, text};

use crate::ast::Name;
use crate::lexer::{self, Gap, Written};
use crate::token::Kind;
use headers::Headers;
use macros::Macros;
pub(crate) use macros::Uses;

const MOST_NESTED_INCLUDES: usize = 32;
/// The most tokens that are read, counting a file each time that it is included.
const MOST_READ: usize = 1_000_000;

/// What the directives of a file leave behind.
#[derive(Default)]
pub(crate) struct Directives<'a> {
    /// The macros that have no parameters, for debuggers.
    pub constants: Vec<Constant>,
    /// The name of each definition, in order.
    pub defined: Vec<Name<'a>>,
    /// The names of the definitions that were refused.
    pub refused: Vec<Name<'a>>,
    pub uses: Uses,
    /// A file could not be included, so that any name may have been declared in it.
    pub lacks_a_file: bool,
    pub has_assertions: bool,
}

/// An `#if` whose `#endif` is yet to come.
struct Conditional {
    opening: Span,
    state: State,
    has_else: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// No branch has been true so far.
    Seeking,
    Taking,
    /// A branch was taken, or the whole of it lies in one that was not.
    Done,
}

struct Preprocessor<'a, 'd> {
    file: &'a SourceFile,
    diagnostics: &'d mut Diagnostics,
    output: Tokens<'a, Kind<'a>>,
    macros: Macros<'a>,
    headers: Headers,
    directives: Directives<'a>,
    /// Where each text with `#pragma once` starts.
    read_once: HashSet<Span>,
    /// In C, `NDEBUG` counts only if it comes before assert.h.
    assertions_at_include: Option<bool>,
    depth: usize,
    tokens_read: usize,
}

/// `arena` holds the names that `##` makes. Past a limit there are no tokens at all.
pub(crate) fn preprocess<'a>(
    file: &'a SourceFile,
    widths: Widths,
    arena: &'a Bump,
    diagnostics: &mut Diagnostics,
) -> (Tokens<'a, Kind<'a>>, Directives<'a>) {
    let mut preprocessor = Preprocessor {
        file,
        diagnostics,
        output: Tokens::empty(file),
        macros: Macros::new(file, widths, arena),
        headers: Headers::new(widths),
        directives: Directives::default(),
        read_once: HashSet::new(),
        assertions_at_include: None,
        depth: 0,
        tokens_read: 0,
    };
    let outcome = preprocessor.read(file.own_text());
    let Preprocessor { mut output, mut directives, macros, assertions_at_include, .. } =
        preprocessor;
    if let Err(limit) = outcome {
        diagnostics.push(limit);
        output.list.clear();
    }
    directives.has_assertions = assertions_at_include.unwrap_or(!macros.is_defined("NDEBUG"));
    directives.uses = macros.uses;
    (output, directives)
}

/// The file's tokens as they are written, for `--emit tokens`; `None` after an error.
pub(crate) fn listing(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<String> {
    let errors = diagnostics.error_count();
    preprocess(file, Widths::NARROW, &Bump::new(), diagnostics);
    if diagnostics.error_count() > errors {
        return None;
    }
    let mut tokens = Tokens::empty(file);
    let written = lexer::scan(file, file.own_text());
    tokens.list = written.map(|Written { kind, span, .. }| Token { kind, span }).collect();
    Some(tokens.listing())
}

/// The names in quotes on the `#include` lines of a source, whether or not a conditional skips them.
pub fn includes(text: &str) -> Vec<&str> {
    let directives = text.split('#').skip(1);
    directives.filter_map(|rest| quoted_name(rest.trim_start().strip_prefix("include")?)).collect()
}

/// It is not read as a string, in which `\` would be an escape.
fn quoted_name(rest: &str) -> Option<&str> {
    let (name, _) = rest.lines().next()?.trim_start().strip_prefix('"')?.split_once('"')?;
    Some(name)
}

impl<'a> Preprocessor<'a, '_> {
    /// An error is a limit that was passed. After other mistakes the work goes on.
    fn read(&mut self, text: &'a str) -> Result<(), Diagnostic> {
        let mut open: Vec<Conditional> = Vec::new();
        let mut plain = Vec::new();
        let mut tokens = lexer::scan(self.file, text).peekable();
        while let Some(first) = tokens.next() {
            self.count(&first)?;
            if !first.is("#") {
                if is_taking(&open) {
                    plain.push(first);
                }
                continue;
            }
            self.emit(std::mem::take(&mut plain))?;
            let mut line = Vec::new();
            while let Some(token) = tokens.next_if(|token| token.gap != Gap::NewLine) {
                self.count(&token)?;
                line.push(token);
            }
            let Some((word, rest)) = line.split_first() else { continue };
            let whole = first.span.to(rest.last().unwrap_or(word).span);
            if matches!(word.text, "if" | "ifdef" | "ifndef" | "elif" | "else" | "endif") {
                self.conditional(word.text, rest, whole, &mut open)?;
            } else if is_taking(&open) {
                self.directive(word, rest, whole, text)?;
            }
        }
        self.emit(plain)?;
        for unclosed in open {
            self.diagnostics.push(errors::no_endif(unclosed.opening));
        }
        Ok(())
    }

    fn count(&mut self, token: &Written) -> Result<(), Diagnostic> {
        self.tokens_read += 1;
        if self.tokens_read <= MOST_READ {
            return Ok(());
        }
        let cause = text!(
            "the file is past the limit of {MOST_READ} tokens",
            "o arquivo passa do limite de {MOST_READ} tokens"
        );
        Err(Diagnostic::error(cause).at(token.span))
    }

    fn emit(&mut self, plain: Vec<Written<'a>>) -> Result<(), Diagnostic> {
        for Written { kind, span, .. } in self.macros.expand(plain)? {
            if let Kind::Bad(mistake) = kind {
                let (cause, fix) = (*mistake).clone();
                if !self.diagnostics.is_full() {
                    self.diagnostics.push(Diagnostic::error(cause).at(span).help(fix));
                    self.output.leave_out(span);
                }
            } else {
                self.output.extend([Token { kind, span }])?;
            }
        }
        Ok(())
    }

    fn conditional(
        &mut self,
        word: &str,
        rest: &[Written<'a>],
        whole: Span,
        open: &mut Vec<Conditional>,
    ) -> Result<(), Diagnostic> {
        if word.starts_with("if") {
            let state = if is_taking(open) { State::Seeking } else { State::Done };
            open.push(Conditional { opening: whole, state, has_else: false });
        }
        let Some(current) = open.last_mut() else {
            self.diagnostics.push(errors::no_if(word, whole));
            return Ok(());
        };
        if word == "endif" {
            open.pop();
            return Ok(());
        }
        if current.has_else {
            self.diagnostics.push(errors::after_else(word, whole, current.opening));
        }
        current.has_else = word == "else";
        if current.state != State::Seeking {
            current.state = State::Done;
        } else if self.holds(word, rest, whole)? {
            current.state = State::Taking;
        }
        Ok(())
    }

    fn holds(&mut self, word: &str, rest: &[Written<'a>], whole: Span) -> Result<bool, Diagnostic> {
        let answer = match (word, rest.first().and_then(Written::name)) {
            ("else", _) => Ok(true),
            ("ifdef", Some(name)) => Ok(self.is_defined(name)),
            ("ifndef", Some(name)) => Ok(!self.is_defined(name)),
            ("ifdef" | "ifndef", None) => Err(errors::needs_a_name(word, whole)),
            _ => {
                let known = condition::answer_defined(rest, |name| self.is_defined(name));
                condition::holds(&self.macros.expand(known)?, &self.headers, whole)
            }
        };
        Ok(answer.unwrap_or_else(|error| {
            self.diagnostics.push(error);
            false
        }))
    }

    fn is_defined(&self, name: &str) -> bool {
        self.macros.is_defined(name) || self.headers.defines(name)
    }

    /// `text` is that of the file which the directive is in.
    fn directive(
        &mut self,
        word: &Written<'a>,
        rest: &[Written<'a>],
        whole: Span,
        text: &'a str,
    ) -> Result<(), Diagnostic> {
        let name = rest.first().and_then(|it| Some(Name { text: it.name()?, span: it.span }));
        match (word.text, name) {
            ("define", Some(name)) => self.define(name, &rest[1..], whole),
            ("undef", Some(name)) => {
                self.macros.undefine(name.text);
                self.headers.undefine(name.text);
            }
            ("define" | "undef", None) => {
                self.diagnostics.push(errors::needs_a_name(word.text, whole))
            }
            ("include", _) => self.include(word, rest, whole)?,
            ("pragma", Some(Name { text: "once", .. })) => {
                self.read_once.insert(self.file.span_of(text));
            }
            ("pragma" | "line", _) => {}
            ("error" | "warning", _) => {
                self.diagnostics.push(errors::asked_for(word.text, self.file.slice(whole), whole));
            }
            _ => self.diagnostics.push(errors::unknown_directive(word)),
        }
        Ok(())
    }

    fn define(&mut self, name: Name<'a>, rest: &[Written<'a>], whole: Span) {
        if let Err(error) = self.macros.define(name, rest, whole) {
            self.diagnostics.push(error);
            self.directives.refused.push(name);
            return;
        }
        self.directives.defined.push(name);
        if let Some(first) = rest.first().filter(|it| !macros::opens_parameters(it)) {
            let value = self.file.slice(first.span.to(whole.after())).replace("\\\n", " ");
            let rest_of_file = name.span.range().start..self.file.own_text().len();
            let scope = (self.depth == 0).then(|| self.file.span(rest_of_file));
            self.directives.constants.push(Constant::new(name.text, value, scope));
        }
    }

    fn include(&mut self, word: &Written, rest: &[Written], whole: Span) -> Result<(), Diagnostic> {
        // The library is always there, and a header that it lacks is no mistake until it is needed.
        if rest.first().is_some_and(|it| it.is("<")) {
            let inside = rest[1..].iter().take_while(|it| !it.is(">"));
            let name: String = inside.map(|it| it.text).collect();
            if let Some(header) = headers::standard(&name) {
                self.include_standard(header);
            }
            return Ok(());
        }
        let Some(name) = quoted_name(&self.file.text()[word.span.range().end..]) else {
            self.diagnostics.push(errors::bad_include(whole));
            return Ok(());
        };
        match self.file.included(name) {
            Ok(text) if self.read_once.contains(&self.file.span_of(text)) => {}
            Ok(_) if self.depth == MOST_NESTED_INCLUDES => {
                return Err(errors::includes_itself(whole));
            }
            Ok(text) => {
                self.depth += 1;
                self.read(text)?;
                self.depth -= 1;
            }
            Err(_) if let Some(header) = headers::standard(name) => self.include_standard(header),
            Err(error) => {
                self.diagnostics.push(error.help(errors::where_includes_are()));
                self.directives.lacks_a_file = true;
            }
        }
        Ok(())
    }

    fn include_standard(&mut self, header: &'static str) {
        self.headers.include(header);
        if header == "assert" {
            self.assertions_at_include = Some(!self.macros.is_defined("NDEBUG"));
        }
    }
}

fn is_taking(open: &[Conditional]) -> bool {
    open.last().is_none_or(|innermost| innermost.state == State::Taking)
}
