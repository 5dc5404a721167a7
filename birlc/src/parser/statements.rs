//! Statements and blocks.

use mvn_source::{Diagnostic, Span, Text, text};

use super::declarations::refuse_storage;
use super::recovery::Head;
use super::{Parsed, Parser, unsupported};
use crate::ast::{Action, Block, Broken, Expression, Form, Name, Statement};
use crate::token::Kind::{self, Phrase, Symbol};
use crate::token::Opening;

/// A loop's first statement, and then its condition and its step.
type LoopHead<'a> = (Option<Box<Statement<'a>>>, [Option<Expression<'a>>; 2]);

impl<'a> Parser<'a, '_> {
    /// `body = {statement} ("BIRL" | "}") .` `opening` is what opened it.
    pub(super) fn closed_block(&mut self, opening: Span) -> Parsed<Block<'a>> {
        let mut block = self.open_block(opening)?;
        while let Some(Phrase(Opening::Else | Opening::ElseIf)) = self.tokens.peek() {
            self.fail_if_first(stray_else_phrase(self.tokens.span()));
            if self.tokens.take() == Some(Phrase(Opening::ElseIf)) {
                self.head();
            }
            let arm = self.open_block(opening)?;
            block.end = arm.end;
            block.statements.push(Statement { action: Action::Block(arm), span: opening });
        }
        self.eat("}");
        Ok(block)
    }

    /// The statements up to what closes them, which may be an else.
    fn open_block(&mut self, opening: Span) -> Parsed<Block<'a>> {
        let mut statements = Vec::new();
        self.nested(|parser| {
            parser.type_names.open();
            while !parser.is_at_end_of_block() {
                statements.push(parser.whole_statement());
            }
            parser.type_names.close();
            Ok(())
        })?;
        if self.tokens.peek().is_none() || self.starts_outer_function() {
            self.fail_if_first(never_closed(opening));
        }
        Ok(Block { statements, end: self.tokens.span() })
    }

    fn is_at_end_of_block(&self) -> bool {
        match self.tokens.peek() {
            None | Some(Symbol("}") | Phrase(Opening::Else | Opening::ElseIf)) => true,
            _ => self.starts_outer_function(),
        }
    }

    /// A statement, or what is left of one that has an error.
    pub(super) fn whole_statement(&mut self) -> Statement<'a> {
        let start = self.tokens.at;
        self.statement().unwrap_or_else(|error| self.broken_statement(error, start))
    }

    /// What follows a head: a block that its phrase opened, or else C's one statement.
    fn body(&mut self, by_phrase: bool, opening: Span) -> Parsed<Block<'a>> {
        if by_phrase { self.closed_block(opening) } else { self.body_as_in_c(opening) }
    }

    /// A block in braces, or one statement with the labels before it.
    fn body_as_in_c(&mut self, opening: Span) -> Parsed<Block<'a>> {
        if self.eat("{") {
            return self.closed_block(opening);
        }
        let mut statements = Vec::new();
        loop {
            let statement = self.nested(|it| Ok(it.whole_statement()))?;
            if matches!(statement.action, Action::Declare(_)) {
                self.fail_if_first(misplaced_declaration(statement.span));
            }
            let marks_the_next = matches!(statement.action, Action::Label(_) | Action::Case(_));
            statements.push(statement);
            if !marks_the_next {
                return Ok(Block { statements, end: self.tokens.previous() });
            }
        }
    }

    fn is_label_next(&self) -> bool {
        matches!(
            (self.tokens.peek(), self.tokens.ahead(1)),
            (Some(Kind::Name(_)), Some(Symbol(":")))
        )
    }

    /// `head = "(" expression ")" .` After an error in it, the body is still read.
    fn head(&mut self) -> Expression<'a> {
        let start = self.tokens.at;
        match self.parenthesized() {
            Ok(expression) if !self.is_damaged_since(start) => return expression,
            Ok(_) => {}
            Err(error) => self.skip_head(error, start, Head::Condition),
        }
        Expression { form: Form::Broken, span: self.tokens.previous() }
    }

    fn parenthesized(&mut self) -> Parsed<Expression<'a>> {
        self.expect("(")?;
        let expression = self.expression()?;
        self.expect(")")?;
        Ok(expression)
    }

    fn statement(&mut self) -> Parsed<Statement<'a>> {
        let start = self.tokens.span();
        let first = self.tokens.take();
        let by_phrase = matches!(first, Some(Phrase(_)));
        let action = match first {
            Some(Symbol("{")) => Action::Block(self.closed_block(start)?),
            Some(Symbol(";")) => Action::Block(Block { statements: Vec::new(), end: start }),
            Some(Symbol("if") | Phrase(Opening::If)) => self.conditional_chain(by_phrase, start)?,
            Some(Symbol("while") | Phrase(Opening::While)) => Action::For {
                start: None,
                condition: Some(self.head()),
                step: None,
                body: self.body(by_phrase, start)?,
            },
            Some(Symbol("for") | Phrase(Opening::For)) => {
                self.scoped(|it| it.counted_loop(by_phrase, start))?
            }
            Some(Symbol("switch") | Phrase(Opening::Switch)) => {
                Action::Switch(self.head(), self.body(by_phrase, start)?)
            }
            Some(Symbol("do")) => {
                let body = self.body_as_in_c(start)?;
                self.rest_of_do(body)
            }
            Some(Symbol("case")) => self.case()?,
            Some(Symbol("default")) => {
                self.colon_after(start)?;
                Action::Case(None)
            }
            Some(Kind::Name("ARVORE"))
                if matches!(
                    self.tokens.peek(),
                    Some(Kind::Integer(_) | Kind::Character(_) | Kind::Name(_))
                ) =>
            {
                self.case()?
            }
            Some(Phrase(Opening::Function)) => {
                let fix = text!(
                    "define it outside; or is a `BIRL` missing before it?",
                    "defina esta função fora da outra; ou será que falta um `BIRL` antes dela?"
                );
                return Err(nested_function(start, fix));
            }
            Some(Symbol("else")) => {
                self.fail_if_first(stray_else(start));
                let body = Some(self.body_as_in_c(start)?);
                Action::Broken(Broken { body, ..Broken::default() })
            }
            Some(Symbol("goto")) => {
                let label = self.name()?;
                self.expect(";")?;
                Action::Goto(label)
            }
            Some(Kind::Name(text)) if self.eat(":") => {
                if self.is_at_end_of_block() || (self.starts_type() && !self.is_label_next()) {
                    self.fail_if_first(label_without_statement(self.tokens.previous()));
                }
                Action::Label(Name { text, span: start })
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
        let first = self.tokens.at;
        let start = self.tokens.span();
        let mut action = match self.eat_any(&["break", "continue", "return"]) {
            Some("break") => Action::Break,
            Some("continue") => Action::Continue,
            Some(_) => Action::Return(self.optional_expression(";")?),
            None if self.starts_type() => Action::Declare(self.declaration()?),
            None => Action::Evaluate(self.expression()?),
        };
        if let Action::Declare(declaration) = &action
            && declaration.declarators.iter().any(|it| it.parameters().is_some())
            && self.is_next("{")
        {
            return Err(nested_function(
                start,
                text!("define it outside", "defina esta função fora da outra"),
            ));
        }
        match &action {
            Action::Declare(declaration) => self.end_declaration(declaration)?,
            _ => self.expect(";")?,
        }
        // What is left of it may parse, and mean something else.
        if self.is_damaged_since(first) {
            action = Action::Broken(self.names_since(first));
        }
        Ok(Statement { action, span: start.to(self.tokens.previous()) })
    }

    /// `do = "do" body ("NEGATIVA BAMBAM" | "while") head ";" .`
    fn rest_of_do(&mut self, body: Block<'a>) -> Action<'a> {
        let start = self.tokens.at;
        if !self.tokens.eat(&Phrase(Opening::While))
            && let Err(error) = self.expect("while")
        {
            self.fail(error, start);
            return Action::Broken(Broken { body: Some(body), ..Broken::default() });
        }
        let condition = self.head();
        if let Err(error) = self.expect(";") {
            self.fail(error, start);
        }
        Action::DoWhile(body, condition)
    }

    fn optional_expression(&mut self, closing: &'static str) -> Parsed<Option<Expression<'a>>> {
        (!self.is_next(closing)).then(|| self.expression()).transpose()
    }

    fn case(&mut self) -> Parsed<Action<'a>> {
        let keyword = self.tokens.previous();
        let value = self.conditional()?;
        self.colon_after(keyword)?;
        Ok(Action::Case(Some(value)))
    }

    /// C's `case` and `default` need their `:`. After `ARVORE` and `IBERAPUERA` it is optional.
    fn colon_after(&mut self, keyword: Span) -> Parsed<()> {
        let is_c = self.tokens.file.slice(keyword).starts_with(char::is_lowercase);
        if !self.eat(":") && is_c {
            self.expect(":")?;
        }
        Ok(())
    }

    /// `for = ("MAIS QUERO MAIS" | "for") "(" (simple | ";") [expression] ";" [expression] ")" body .`
    fn counted_loop(&mut self, by_phrase: bool, opening: Span) -> Parsed<Action<'a>> {
        let first = self.tokens.at;
        match self.loop_head() {
            Ok((start, [condition, step])) if !self.is_damaged_since(first) => {
                return Ok(Action::For {
                    start,
                    condition,
                    step,
                    body: self.body(by_phrase, opening)?,
                });
            }
            Ok(_) => {}
            Err(error) => self.skip_head(error, first, Head::ThreeParts),
        }
        let mut broken = self.names_since(first);
        broken.body = Some(self.body(by_phrase, opening)?);
        Ok(Action::Broken(broken))
    }

    fn loop_head(&mut self) -> Parsed<LoopHead<'a>> {
        self.expect("(")?;
        let start = (!self.eat(";")).then(|| self.simple_statement().map(Box::new)).transpose()?;
        if let Some(Statement { action: Action::Declare(declaration), .. }) = start.as_deref() {
            refuse_storage(declaration)?;
            if let Some(function) =
                declaration.declarators.iter().find(|it| it.parameters().is_some())
            {
                return Err(misplaced_declaration(function.name.span));
            }
        }
        let condition = self.optional_expression(";")?;
        self.expect(";")?;
        let step = self.optional_expression(")")?;
        self.expect(")")?;
        Ok((start, [condition, step]))
    }

    /// `if = if-head body {else-if-head body} [else-head body] .` An else phrase closes the body
    /// before it.
    fn conditional_chain(&mut self, mut by_phrase: bool, opening: Span) -> Parsed<Action<'a>> {
        let mut arms = Vec::new();
        loop {
            let condition = self.head();
            let is_block = by_phrase || self.eat("{");
            arms.push((
                condition,
                if is_block { self.open_block(opening)? } else { self.body_as_in_c(opening)? },
            ));
            if is_block && self.tokens.eat(&Phrase(Opening::ElseIf)) {
                by_phrase = true;
                continue;
            }
            by_phrase = is_block && self.tokens.eat(&Phrase(Opening::Else));
            if !by_phrase {
                if is_block {
                    self.eat("}");
                }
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

fn never_closed(opening: Span) -> Diagnostic {
    let cause = text!("this block is never closed", "este bloco não foi fechado");
    Diagnostic::error(cause).at(opening).help(text!(
        "each block ends in `BIRL`, or in `}}`; one is missing here or inside",
        "todo bloco termina com `BIRL` ou `}}`; falta fechar este bloco ou algum dentro dele"
    ))
}

fn label_without_statement(colon: Span) -> Diagnostic {
    let cause =
        text!("a label needs a statement after it", "um rótulo precisa de um comando depois dele");
    let fix = text!("an empty one will do: add `;`", "basta um comando vazio: acrescente `;`");
    Diagnostic::error(cause).at(colon).help(fix).edit(colon.after(), ";")
}

fn misplaced_declaration(span: Span) -> Diagnostic {
    let cause = text!("this declaration cannot be here", "esta declaração não pode ficar aqui");
    Diagnostic::error(cause).at(span).help(text!(
        "put it on a line of its own, inside braces or before this statement",
        "coloque a declaração em uma linha própria, entre chaves ou antes deste comando"
    ))
}

fn stray_else(span: Span) -> Diagnostic {
    let cause = text!("this `else` has no `if` before it", "falta um `if` antes deste `else`");
    Diagnostic::error(cause).at(span).help(text!(
        "look for a `;` after the `if (...)`; two or more statements need braces around them",
        "veja se há um `;` sobrando depois do `if (...)`; dois ou mais comandos precisam ficar entre chaves"
    ))
}

fn stray_else_phrase(span: Span) -> Diagnostic {
    let cause = text!(
        "this has no `ELE QUE A GENTE QUER?` before it",
        "falta um `ELE QUE A GENTE QUER?` antes desta frase"
    );
    let fix = text!(
        "no `BIRL` goes between the two; one closes the whole chain",
        "não coloque `BIRL` entre os dois; um único `BIRL`, no fim, fecha todas as alternativas"
    );
    Diagnostic::error(cause).at(span).help(fix)
}

fn nested_function(span: Span, fix: Text) -> Diagnostic {
    unsupported(text!("a function inside another", "uma função dentro de outra"), span, fix)
}
