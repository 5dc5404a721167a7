//! Going on after a syntax error, so that it hides no other error and causes none.
//!
//! The rest of the statement or item is skipped, as far as its `;` or the end of its line. Two
//! things are kept of it. The names that it seems to declare are marked, so that their uses are not
//! called undeclared. If it opens a block, that is parsed as usual, so that the block's end closes
//! nothing else.

use mvn_source::{Diagnostic, Span, text};

use super::{Parsed, Parser};
use crate::ast::{Action, Block, Broken, Declaration, Name, Statement};
use crate::phrases::{self, Slip};
use crate::token::Kind::{self, Phrase, Symbol};
use crate::token::Opening;

/// How far a function's header is looked for, in tokens.
const LONGEST_HEADER: usize = 200;
/// How far the rest of a statement is looked at, in bytes.
const LONGEST_STATEMENT: usize = 400;
/// No phrase is longer, in bytes.
const LONGEST_PHRASE: usize = 80;

/// What the parentheses after a statement's keyword hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    Condition,
    /// The three parts of a `for`, with a `;` after each of the first two.
    ThreeParts,
}

impl<'a> Parser<'a, '_> {
    /// Reports an error in what began at the token `start`.
    pub(super) fn fail(&mut self, error: Diagnostic, start: usize) {
        if !self.is_damaged_ahead() {
            self.tokens.report(error, start, self.diagnostics);
        }
    }

    /// A lost quote turns a string into tokens, and the lexer notices only further on in the line.
    fn is_damaged_ahead(&self) -> bool {
        let file = self.tokens.file;
        let here = self.tokens.span();
        let ahead = &file.text()[here.range().start..];
        let ahead = &ahead[..ahead.floor_char_boundary(LONGEST_STATEMENT)];
        let rest = ahead.split([';', '\n']).next().unwrap_or_default();
        !self.tokens.starts_line() && self.tokens.is_damaged(file.span_of(rest))
    }

    /// Whether a brace is next that is a slip, since a bracket closes right after it on its line.
    fn is_stray_brace(&self) -> bool {
        let file = self.tokens.file;
        let after = &file.text()[self.tokens.span().range().end..];
        let after = &after[..after.floor_char_boundary(LONGEST_STATEMENT)];
        let next_mark = after.chars().find(|c| "()[]{}\n".contains(*c));
        (self.is_next("{") || self.is_next("}")) && matches!(next_mark, Some(')' | ']'))
    }

    /// Reports that blocks do not pair up, which any earlier error may be the cause of.
    pub(super) fn fail_if_first(&mut self, error: Diagnostic) {
        if !self.tokens.has_failed() {
            self.fail(error, self.tokens.at);
        }
    }

    pub(super) fn is_damaged_since(&self, start: usize) -> bool {
        let first = self.tokens.list.get(start);
        first.is_some_and(|first| self.tokens.is_damaged(first.span.to(self.tokens.previous())))
    }

    /// A declaration of variables that lacks only the `;` at the end of its line is kept.
    pub(super) fn end_declaration(&mut self, declaration: &Declaration) -> Parsed<()> {
        let Err(error) = self.expect(";") else { return Ok(()) };
        let has_function = declaration.declarators.iter().any(|it| it.parameters().is_some());
        if has_function || !self.tokens.starts_line() || self.is_next("{") {
            return Err(error);
        }
        self.fail(error, self.tokens.at);
        Ok(())
    }

    pub(super) fn broken_statement(&mut self, error: Diagnostic, start: usize) -> Statement<'a> {
        let Some(first) = self.tokens.list.get(start).cloned() else {
            self.fail(error, start);
            return Statement {
                action: Action::Broken(Broken::default()),
                span: self.tokens.span(),
            };
        };
        let starts_with_words = matches!(first.kind, Kind::Name(_) | Phrase(Opening::Not))
            && matches!(self.kind_at(start + 1), Some(Kind::Name(_)));
        let may_be_phrase = starts_with_words || self.tokens.at == start + 1;
        let slip = if may_be_phrase { self.slip_at(first.span) } else { None };
        match &slip {
            Some(slip) => self.fail(self.with_slip(no_phrase(first.span), slip, first.span), start),
            None => self.fail(error, start),
        }
        // A `}` where a statement belongs closes a block that is not its own.
        let broken = if first.kind == Symbol("}") {
            Broken::default()
        } else {
            self.skip_rest(start, opens_block(&slip.map_or(first.kind, |slip| slip.kind)))
        };
        Statement { action: Action::Broken(broken), span: first.span }
    }

    pub(super) fn broken_item(&mut self, error: Diagnostic, start: usize) -> Broken<'a> {
        let first = self.tokens.list[start].clone();
        let meant = self.slip_at(first.span).map_or(first.kind, |slip| slip.kind);
        let by_phrase = matches!(meant, Phrase(Opening::Main | Opening::Function));
        let is_item = by_phrase
            || self.type_starts_at(start)
            || self.is_function_at(start)
            || self.starts_its_line(start)
                && matches!(self.kind_at(start + 1), Some(Kind::Name(_)));
        if is_item {
            self.fail(error, start);
            return self.skip_rest(start, by_phrase);
        }
        // These are statements whose function seemed to end too soon.
        self.fail_if_first(error);
        self.tokens.take();
        while self.tokens.peek().is_some() && !self.starts_outer_function() {
            self.tokens.take();
        }
        let mut broken = self.names_since(start);
        broken.declared.append(&mut broken.declared_inside);
        broken
    }

    /// Skips what is left of the parentheses after `if`, `while`, `for` or `switch`.
    pub(super) fn skip_head(&mut self, error: Diagnostic, start: usize, head: Head) {
        self.fail(error, start);
        let mut depth = self.unclosed(start, "(", ")");
        while let Some(next) = self.tokens.peek() {
            let goes_on =
                matches!(self.kind_at(self.tokens.at - 1), Some(Symbol("&&" | "||" | ",")))
                    || matches!(next, Symbol("&&" | "||" | ")"));
            match next {
                _ if self.tokens.starts_line() && !goes_on => return,
                Symbol("{" | "}") if !self.is_stray_brace() => return,
                Symbol(";") if head == Head::Condition => return,
                Symbol("(") => depth += 1,
                Symbol(")") if depth <= 1 => {
                    self.tokens.take();
                    return;
                }
                Symbol(")") => depth -= 1,
                _ => {}
            }
            self.tokens.take();
        }
    }

    /// Skips the rest of a statement or item. `by_phrase` says that it opens a block with no `{`.
    fn skip_rest(&mut self, start: usize, by_phrase: bool) -> Broken<'a> {
        self.tokens.at = self.tokens.at.max(start + 1).min(self.tokens.list.len());
        let mut braces = self.unclosed(start, "{", "}");
        // The braces of a struct or of an initial value are no block.
        let read = &self.tokens.list[start..self.tokens.at];
        let mut has_value = read.iter().any(|token| token.kind == Symbol("="));
        let mut is_data = false;
        for token in read {
            is_data = is_data_after(&token.kind, is_data);
        }
        while let Some(next) = self.tokens.peek() {
            let goes_on = braces > 0 || self.kind_at(self.tokens.at - 1) == Some(&Symbol(","));
            match next {
                _ if braces == 0 && self.is_stray_brace() => {}
                Symbol("{") if braces == 0 && !is_data => break,
                Symbol("{") => braces += 1,
                Symbol("}") if braces == 0 => break,
                Symbol("}") => braces -= 1,
                Symbol(";") if (braces == 0 || has_value) && !by_phrase => break,
                Phrase(opening) if !matches!(opening, Opening::Call | Opening::Not) => break,
                _ if self.tokens.starts_line() && (!goes_on || self.starts_outer_function()) => {
                    break;
                }
                Symbol("=") => has_value = true,
                _ => {}
            }
            is_data = is_data_after(next, is_data);
            self.tokens.take();
        }
        let mut broken = self.names_since(start);
        if !self.eat(";") && (self.eat("{") || by_phrase) {
            broken.body = Some(self.block_of_broken(start));
        }
        if self.kind_at(start) == Some(&Symbol("typedef"))
            && let Some(name) = broken.declared.last()
        {
            self.type_names.add_type(name.text);
        }
        broken
    }

    /// The `else` of a mistyped `if` belongs to it too.
    fn block_of_broken(&mut self, start: usize) -> Block<'a> {
        let opening = self.tokens.list[start].span;
        let mut block = self.closed_block(opening).unwrap_or_else(|error| {
            self.fail(error, start);
            Block { statements: Vec::new(), end: opening }
        });
        if self.eat("else") {
            match self.nested(|it| Ok(it.whole_statement())) {
                Ok(statement) => block.statements.push(statement),
                Err(error) => self.fail(error, start),
            }
        }
        block
    }

    /// The names that the tokens from `start` seem to declare. A declaration starts at a type, or at
    /// two names in a row, as when the type is misspelt; what follows `=`, `[` or `(` is a value.
    pub(super) fn names_since(&self, start: usize) -> Broken<'a> {
        let mut broken = Broken::default();
        // The parentheses of a header's phrase hold the function's own name.
        let outer_depth = i32::from(self.starts_function_phrase(start));
        let is_function = outer_depth > 0 || self.is_function_at(start);
        let mut is_declaration = is_function;
        let mut is_value = false;
        let mut depth = 0;
        for index in start..self.tokens.at {
            let token = &self.tokens.list[index];
            let is_type = self.type_starts_at(index)
                || matches!(self.kind_at(index + 1), Some(Kind::Name(_)))
                    && matches!(token.kind, Kind::Name(_))
                    && !is_declaration;
            match token.kind {
                _ if is_type => {
                    is_declaration = true;
                    is_value = false;
                }
                Kind::Name(text) if is_declaration && !is_value => {
                    let is_outer = depth <= outer_depth;
                    let list =
                        if is_outer { &mut broken.declared } else { &mut broken.declared_inside };
                    list.push(Name { text, span: token.span });
                }
                Symbol("(") => {
                    depth += 1;
                    is_value = !is_function;
                }
                Symbol(")") => depth -= 1,
                Symbol("=" | "[" | ";") => is_value = true,
                Symbol("," | "}") if is_function || depth == 0 => is_value = false,
                _ => {}
            }
        }
        broken
    }

    fn starts_function_phrase(&self, index: usize) -> bool {
        let Some(first) = self.tokens.list.get(index) else { return false };
        let meant = self.slip_at(first.span).map(|slip| slip.kind);
        meant.as_ref().unwrap_or(&first.kind) == &Phrase(Opening::Function)
    }

    /// How many of the brackets opened since the token `start` are still open.
    fn unclosed(&self, start: usize, opening: &'static str, closing: &'static str) -> usize {
        let read = self.tokens.list.get(start..self.tokens.at).unwrap_or_default();
        let count = |symbol| read.iter().filter(|token| token.kind == Symbol(symbol)).count();
        count(opening).saturating_sub(count(closing))
    }

    /// Whether a function's definition is next, written where only the top level's are.
    pub(super) fn starts_outer_function(&self) -> bool {
        let at = self.tokens.at;
        match self.tokens.peek() {
            Some(Phrase(Opening::Main)) => true,
            Some(Phrase(Opening::Function)) => self.starts_its_line(at),
            _ => self.starts_its_line(at) && self.type_starts_at(at) && self.is_function_at(at),
        }
    }

    /// Whether a token starts its line, with no indentation.
    fn starts_its_line(&self, index: usize) -> bool {
        let Some(token) = self.tokens.list.get(index) else { return false };
        let before = &self.tokens.file.text()[..token.span.range().start];
        before.is_empty() || before.ends_with('\n')
    }

    /// Whether the tokens from `start` look like `type name(...) {`.
    pub(super) fn is_function_at(&self, start: usize) -> bool {
        let mut has_parameters = false;
        for index in start..start + LONGEST_HEADER {
            match self.kind_at(index) {
                Some(Symbol("{")) => return has_parameters,
                None | Some(Symbol(";" | "}" | "=") | Phrase(_)) => return false,
                Some(Symbol("(")) if index > start => has_parameters = true,
                Some(Kind::Name(_) | Symbol("*")) => {}
                _ if has_parameters || self.type_starts_at(index) => {}
                _ => return false,
            }
        }
        false
    }

    /// The phrase that the words at `start` were meant to be, unless they are one.
    pub(super) fn slip_at(&self, start: Span) -> Option<Slip> {
        let text = &self.tokens.file.text()[start.range().start..];
        let text = &text[..text.floor_char_boundary(LONGEST_PHRASE)];
        match phrases::phrase(text) {
            None | Some((_, Phrase(Opening::Not))) => phrases::nearest(text),
            Some(_) => None,
        }
    }

    pub(super) fn with_slip(&self, error: Diagnostic, slip: &Slip, start: Span) -> Diagnostic {
        let phrase = &slip.phrase;
        let from = start.range().start;
        error
            .help(text!("did you mean `{phrase}`?", "você quis dizer `{phrase}`?"))
            .edit(self.tokens.file.span(from..from + slip.length), phrase)
    }
}

/// Whether a `{` after this token opens data, given whether one before it would.
fn is_data_after(kind: &Kind, was_data: bool) -> bool {
    match kind {
        Symbol("=" | "struct" | "enum" | "union") | Kind::Name("MUTANTE") => true,
        Symbol(")") => false,
        _ => was_data,
    }
}

fn opens_block(kind: &Kind) -> bool {
    use Opening::{For, Function, If, Switch, While};
    matches!(kind, Phrase(Function | If | While | For | Switch))
}

fn no_phrase(span: Span) -> Diagnostic {
    let cause = text!("this is not a phrase of the language", "esta frase não existe na linguagem");
    Diagnostic::error(cause).at(span)
}
