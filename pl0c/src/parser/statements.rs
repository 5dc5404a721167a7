//! Statements.

use mvn_source::{Diagnostic, closest, text};

use super::{Parsed, Parser};
use crate::ast::{Action, Name, Statement};
use crate::lexer::{KEYWORDS, Kind};

const OPTIONAL_KEYWORDS: [&str; 7] = ["IN", "READ", "OUT", "WRITE", "WRITELN", "ELSE", "ODD"];

impl<'a> Parser<'a, '_> {
    /// ```text
    /// statement = [ name ":=" expression | call | read names | write expressions
    ///             | "BEGIN" statement {";" statement} "END"
    ///             | "IF" condition "THEN" statement ["ELSE" statement] | "WHILE" condition "DO" statement ] .
    /// ```
    fn statement(&mut self) -> Parsed<Statement<'a>> {
        let start = self.tokens.span();
        let action = match self.eat_any(&["CALL", "BEGIN", "IF", "WHILE"]) {
            Some("CALL") => self.call()?,
            Some("BEGIN") => Action::Sequence(self.nested(|it| Ok(it.sequence()))?),
            Some("IF") => self.conditional()?,
            Some(_) => Action::While(self.condition_before("DO"), Box::new(self.body()?)),
            None if self.eat("?") || self.eat_word(&["IN", "READ"]) => {
                Action::Read(self.arguments(Self::name)?)
            }
            None if self.eat("!") || self.eat_word(&["OUT", "WRITE", "WRITELN"]) => {
                Action::Write(self.arguments(Self::expression)?)
            }
            None if matches!(self.tokens.peek(), Some(Kind::Name(_)))
                && !self.is_word(&["ELSE"]) =>
            {
                self.assignment()?
            }
            None => return Ok(Statement::nothing(start)),
        };
        Ok(Statement { action, span: start.to(self.tokens.previous()) })
    }

    /// A statement; or else its error is reported, and the rest of it skipped.
    pub(super) fn whole_statement(&mut self) -> Statement<'a> {
        let first = self.tokens.at;
        let start = self.tokens.span();
        match self.statement() {
            Ok(statement) if self.is_damaged(&statement) => Statement::nothing(start),
            Ok(statement) => statement,
            Err(error) => self.skip_statement(error, first),
        }
    }

    /// Whether the lexer left out a part of a simple statement. Its names may then be
    /// halves of what was written, as in `a$b`.
    fn is_damaged(&self, statement: &Statement) -> bool {
        !matches!(statement.action, Action::Sequence(_) | Action::If(..) | Action::While(..))
            && self.tokens.is_damaged(statement.span.to(self.tokens.span()))
    }

    /// A `BEGIN` within what is skipped is still read, so that its `END` closes nothing else.
    fn skip_statement(&mut self, error: Diagnostic, first: usize) -> Statement<'a> {
        self.fail(error, first);
        self.skip_to(&[";", "END", "BEGIN", ".", "PROCEDURE"]);
        if self.is_next(&["BEGIN"]) {
            return self.whole_statement();
        }
        Statement::nothing(self.tokens.previous())
    }

    fn body(&mut self) -> Parsed<Statement<'a>> {
        self.nested(|it| Ok(it.whole_statement()))
    }

    fn assignment(&mut self) -> Parsed<Action<'a>> {
        let name = self.name()?;
        if self.eat(":=") {
            return Ok(Action::Assign(name, self.expression()?));
        }
        Err(self.not_an_assignment(name))
    }

    /// The error for a statement that starts with a name and has no `:=`. What follows the name
    /// hints at what was meant: `x = 1`, `square;` or `wihle x`.
    fn not_an_assignment(&self, name: Name) -> Diagnostic {
        let text = name.text;
        let error = self.tokens.expected(text!("`:=` after `{text}`", "`:=` depois de `{text}`"));
        let call_it = |error: Diagnostic| {
            error.edit(name.span, format!("CALL {text}")).help(text!(
                "to call a procedure, write `CALL {text}`",
                "para chamar um procedimento, escreva `CALL {text}`"
            ))
        };
        match self.tokens.peek() {
            Some(Kind::Symbol("=")) => error
                .help(text!("assignment is written `:=`", "para atribuir, escreva `:=`"))
                .instead(Some(":=")),
            Some(Kind::Symbol(";" | "END")) => call_it(error),
            Some(Kind::Symbol("(")) if self.declared.contains(text) => call_it(error),
            _ => match closest(text, KEYWORDS.into_iter().chain(OPTIONAL_KEYWORDS)) {
                Some(meant) if !self.declared.contains(text) => error
                    .help(text!("did you mean `{meant}`?", "você quis dizer `{meant}`?"))
                    .edit(name.span, meant),
                _ => error,
            },
        }
    }

    /// `call = "CALL" name ["(" [expression {"," expression}] ")"] .`
    fn call(&mut self) -> Parsed<Action<'a>> {
        let name = self.name()?;
        let mut arguments = Vec::new();
        if self.eat("(") && !self.eat(")") {
            arguments = self.list(Self::expression)?;
            self.expect(")")?;
        }
        Ok(Action::Call(name, arguments))
    }

    fn sequence(&mut self) -> Vec<Statement<'a>> {
        let mut statements = Vec::new();
        loop {
            let first = self.tokens.at;
            statements.push(self.whole_statement());
            if self.eat("END") {
                return statements;
            }
            let is_cut_short = self.tokens.peek().is_none() || self.is_next(&[".", "PROCEDURE"]);
            let wanted = if is_cut_short { "END" } else { ";" };
            let Err(error) = self.tokens.expect(&Kind::Symbol(";"), wanted) else { continue };
            if is_cut_short {
                // An earlier error may have lost a `BEGIN` or an `END`.
                if !self.tokens.has_failed() {
                    self.fail(error, self.tokens.at);
                }
                return statements;
            }
            if self.tokens.starts_line() && self.tokens.at > first && !self.is_word(&["ELSE"]) {
                self.fail(error, self.tokens.at);
            } else {
                statements.push(self.skip_statement(error, first));
            }
        }
    }

    fn conditional(&mut self) -> Parsed<Action<'a>> {
        let mut arms = Vec::new();
        loop {
            arms.push((self.condition_before("THEN"), self.body()?));
            if !self.eat_word(&["ELSE"]) {
                return Ok(Action::If(arms, None));
            }
            if !self.eat("IF") {
                return Ok(Action::If(arms, Some(Box::new(self.body()?))));
            }
        }
    }

    /// Items separated by commas, in parentheses or not. `WRITE (a + b) * 2` has none of its own.
    fn arguments<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let start = self.tokens.at;
        if self.eat("(") {
            let items = self.list(item)?;
            self.expect(")")?;
            if self.eat_any(&["+", "-", "*", "/", ","]).is_none() {
                return Ok(items);
            }
        }
        self.tokens.at = start;
        self.list(item)
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
