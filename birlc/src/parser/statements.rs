//! Statements and blocks.

use mvn_source::{Diagnostic, Span, text};

use super::{Parsed, Parser, unsupported};
use crate::ast::{Action, Block, Expression, Statement};
use crate::lexer::Kind::{self, Phrase, Symbol};
use crate::phrases::Opening;

impl<'a> Parser<'a, '_> {
    /// `body = {statement} ("BIRL" | "}") .` `opening` is what opened it.
    pub(super) fn closed_block(&mut self, opening: Span) -> Parsed<Block<'a>> {
        let mut block = self.open_block(opening)?;
        while let Some(Phrase(Opening::Else | Opening::ElseIf)) = self.tokens.peek() {
            let cause = text!(
                "this has no `ELE QUE A GENTE QUER?` before it",
                "isto não tem um `ELE QUE A GENTE QUER?` antes"
            );
            let fix = text!(
                "no `BIRL` goes between the two; one closes the whole chain",
                "não vai `BIRL` entre os dois; um só fecha a cadeia toda"
            );
            if !self.has_failed {
                self.fail(Diagnostic::error(cause).at(self.tokens.span()).help(fix));
            }
            if self.tokens.take() == Some(Phrase(Opening::ElseIf)) {
                self.parenthesized()?;
            }
            block = self.open_block(opening)?;
        }
        self.eat("}");
        Ok(block)
    }

    /// The statements up to what closes them, which may be an else.
    fn open_block(&mut self, opening: Span) -> Parsed<Block<'a>> {
        let mut statements = Vec::new();
        self.nested(|it| {
            while !matches!(
                it.tokens.peek(),
                None | Some(Symbol("}") | Phrase(Opening::Else | Opening::ElseIf | Opening::Main))
            ) {
                let start = it.tokens.at;
                match it.statement() {
                    Ok(statement) => statements.push(statement),
                    Err(error) => it.recover(error, start),
                }
            }
            Ok(())
        })?;
        if matches!(self.tokens.peek(), None | Some(Phrase(Opening::Main))) && !self.has_failed {
            let error = Diagnostic::error(text!(
                "this block is never closed",
                "este bloco nunca é fechado"
            ))
            .at(opening);
            self.fail(error.help(text!(
                "each block ends in `BIRL`; one is missing here or inside",
                "cada bloco termina em `BIRL`; falta um aqui ou dentro dele"
            )));
        }
        Ok(Block { statements, end: self.tokens.span() })
    }

    /// Skips the rest of a bad statement: to its `;`, or to the next line.
    fn recover(&mut self, error: Diagnostic, start: usize) {
        let first = &self.tokens.list[start];
        let starts_with_words = matches!(first.kind, Kind::Name(_) | Phrase(Opening::Not))
            && matches!(self.tokens.list.get(start + 1).map(|it| &it.kind), Some(Kind::Name(_)));
        let (meant, span) = (
            self.meant_phrase(first.span)
                .filter(|_| starts_with_words || self.tokens.at == start + 1),
            first.span,
        );
        let unknown = |fix| {
            Diagnostic::error(text!(
                "this is not a phrase of the language",
                "isto não é uma frase da linguagem"
            ))
            .at(span)
            .help(fix)
        };
        self.fail(meant.map_or(error, unknown));
        self.tokens.at = self.tokens.at.max(start + 1);
        let line = self.tokens.file.line_of(self.tokens.previous());
        while self.tokens.peek().is_some()
            && self.tokens.file.line_of(self.tokens.span()) == line
            && !self.is_next("}")
            && self.tokens.take() != Some(Symbol(";"))
        {}
        if self.diagnostics.is_full() {
            self.tokens.at = self.tokens.list.len();
        }
    }

    /// What follows a head: a block that its phrase opened, or else C's one statement.
    fn body(&mut self, by_phrase: bool, opening: Span) -> Parsed<Block<'a>> {
        if by_phrase || self.eat("{") {
            return self.closed_block(opening);
        }
        Ok(Block { statements: vec![self.nested(Self::statement)?], end: self.tokens.previous() })
    }

    fn parenthesized(&mut self) -> Parsed<Expression<'a>> {
        self.expect("(")?;
        let expression = self.expression()?;
        self.expect(")")?;
        Ok(expression)
    }

    fn statement(&mut self) -> Parsed<Statement<'a>> {
        let (start, first) = (self.tokens.span(), self.tokens.take());
        let by_phrase = matches!(first, Some(Phrase(_)));
        let action = match first {
            Some(Symbol("{")) => Action::Block(self.closed_block(start)?),
            Some(Symbol(";")) => Action::Block(Block { statements: Vec::new(), end: start }),
            Some(Symbol("if") | Phrase(Opening::If)) => self.conditional_chain(by_phrase, start)?,
            Some(Symbol("while") | Phrase(Opening::While)) => Action::For {
                start: None,
                condition: Some(self.parenthesized()?),
                step: None,
                body: self.body(by_phrase, start)?,
            },
            Some(Symbol("for") | Phrase(Opening::For)) => self.counted_loop(by_phrase, start)?,
            Some(Symbol("switch") | Phrase(Opening::Switch)) => {
                Action::Switch(self.parenthesized()?, self.body(by_phrase, start)?)
            }
            Some(Symbol("do")) => {
                let body = self.body(false, start)?;
                if !self.tokens.eat(&Phrase(Opening::While)) {
                    self.expect("while")?;
                }
                let action = Action::DoWhile(body, self.parenthesized()?);
                self.expect(";")?;
                action
            }
            Some(Symbol(word @ ("case" | "default"))) => self.case(word == "case")?,
            Some(Kind::Name("ARVORE"))
                if matches!(
                    self.tokens.peek(),
                    Some(Kind::Integer(_) | Kind::Character(_) | Kind::Name(_))
                ) =>
            {
                self.case(true)?
            }
            Some(Phrase(Opening::Function)) => {
                let fix = text!(
                    "define it outside; or is a `BIRL` missing before it?",
                    "defina-a fora; ou falta um `BIRL` antes dela?"
                );
                return Err(unsupported(
                    text!("a function inside another", "uma função dentro de outra"),
                    start,
                    fix,
                ));
            }
            Some(Symbol("goto")) => {
                return Err(unsupported(
                    text!("`goto`", "`goto`"),
                    start,
                    text!(
                        "use a loop, with `break` or `continue`",
                        "use um laço, com `break` ou `continue`"
                    ),
                ));
            }
            other => {
                self.tokens.at -= usize::from(other.is_some());
                return self.simple_statement();
            }
        };
        Ok(Statement { action, span: start })
    }

    /// `simple = (declaration | expression | "break" | "continue" | "return" [expression]) ";" .`
    fn simple_statement(&mut self) -> Parsed<Statement<'a>> {
        let start = self.tokens.span();
        let action = match self.eat_any(&["break", "continue", "return"]) {
            Some("break") => Action::Break,
            Some("continue") => Action::Continue,
            Some(_) => Action::Return(self.optional_expression(";")?),
            None if self.starts_type() => Action::Declare(self.declaration()?),
            None => Action::Evaluate(self.expression()?),
        };
        if matches!(&action, Action::Declare(it) if it.declarators.iter().any(|it| it.parameters.is_some()))
            && self.is_next("{")
        {
            return Err(unsupported(
                text!("a function inside another", "uma função dentro de outra"),
                start,
                text!("define it outside", "defina-a fora"),
            ));
        }
        self.expect(";")?;
        Ok(Statement { action, span: start.to(self.tokens.previous()) })
    }

    fn optional_expression(&mut self, closing: &'static str) -> Parsed<Option<Expression<'a>>> {
        (!self.is_next(closing)).then(|| self.expression()).transpose()
    }

    fn case(&mut self, has_value: bool) -> Parsed<Action<'a>> {
        let is_c = self.tokens.file.slice(self.tokens.previous()).starts_with(char::is_lowercase);
        let value = has_value.then(|| self.conditional()).transpose()?;
        if !self.eat(":") && is_c {
            self.expect(":")?;
        }
        Ok(Action::Case(value))
    }

    /// `for = ("MAIS QUERO MAIS" | "for") "(" (simple | ";") [expression] ";" [expression] ")" body .`
    fn counted_loop(&mut self, by_phrase: bool, opening: Span) -> Parsed<Action<'a>> {
        self.expect("(")?;
        let start = (!self.eat(";")).then(|| self.simple_statement().map(Box::new)).transpose()?;
        let condition = self.optional_expression(";")?;
        self.expect(";")?;
        let step = self.optional_expression(")")?;
        self.expect(")")?;
        Ok(Action::For { start, condition, step, body: self.body(by_phrase, opening)? })
    }

    /// `if = if-head body {else-if-head body} [else-head body] .` An else phrase closes the body
    /// before it.
    fn conditional_chain(&mut self, mut by_phrase: bool, opening: Span) -> Parsed<Action<'a>> {
        let mut arms = Vec::new();
        loop {
            let condition = self.parenthesized()?;
            let is_block = by_phrase || self.eat("{");
            arms.push((
                condition,
                if is_block { self.open_block(opening)? } else { self.body(false, opening)? },
            ));
            if is_block && self.tokens.eat(&Phrase(Opening::ElseIf)) {
                by_phrase = true;
                continue;
            }
            by_phrase = is_block && self.tokens.eat(&Phrase(Opening::Else));
            if !by_phrase {
                _ = is_block && self.eat("}");
                if !self.eat("else") {
                    return Ok(Action::If(arms, None));
                }
                if self.eat("if") {
                    continue;
                }
            }
            return Ok(Action::If(arms, Some(self.body(by_phrase, opening)?)));
        }
    }
}
