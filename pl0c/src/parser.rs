//! Recursive descent. After an error in a statement, parsing goes on at the next `;` or `END`.

use std::collections::HashSet;

use mvn_source::{Diagnostic, Diagnostics, SourceFile, Tokens, did_you_mean, text};

use crate::ast::{Action, Block, Condition, Declaration, Expression, Name, Statement};
use crate::lexer::{self, KEYWORDS, Kind};

type Parsed<T> = Result<T, Diagnostic>;

struct Parser<'a, 'd> {
    tokens: Tokens<'a, Kind<'a>>,
    diagnostics: &'d mut Diagnostics,
    declared: HashSet<&'a str>,
}

/// `program = block "." .`
pub(crate) fn parse<'a>(file: &'a SourceFile, diagnostics: &mut Diagnostics) -> Option<Block<'a>> {
    let errors = diagnostics.error_count();
    let mut parser =
        Parser { tokens: lexer::scan(file, diagnostics)?, diagnostics, declared: HashSet::new() };
    let program = parser.block().and_then(|block| {
        parser.expect(".")?;
        parser.tokens.peek().map_or(Ok(block), |_| {
            Err(parser
                .tokens
                .expected(text!("nothing after the final `.`", "nada depois do `.` final")))
        })
    });
    // After an earlier error, a wrong end says nothing new.
    let is_clean = diagnostics.error_count() == errors;
    program.map_err(|error| is_clean.then(|| diagnostics.push(error))).ok().filter(|_| is_clean)
}

impl<'a> Parser<'a, '_> {
    /// ```text
    /// block = {"CONST" name "=" number {"," name "=" number} ";" | "VAR" name {"," name} ";"
    ///         | "PROCEDURE" name ";" block ";"} statement .
    /// ```
    fn block(&mut self) -> Parsed<Block<'a>> {
        let (start, mut declarations) = (self.tokens.span(), Vec::new());
        while let Some(keyword) = self.eat_any(&["CONST", "VAR", "PROCEDURE"]) {
            loop {
                let name = self.name()?;
                self.declared.insert(name.text);
                let declaration = match keyword {
                    "VAR" => Declaration::Variable,
                    "CONST" => self.constant()?,
                    _ => self
                        .expect(";")
                        .and_then(|()| self.nested(Self::block))
                        .map(Declaration::Procedure)?,
                };
                declarations.push((name, declaration));
                if keyword == "PROCEDURE" || !self.eat(",") {
                    break;
                }
            }
            self.expect(";")?;
        }
        let body = self.statement()?;
        let end = self.tokens.previous();
        Ok(Block { declarations, body, span: start.to(end), end })
    }

    fn constant(&mut self) -> Parsed<Declaration<'a>> {
        self.expect("=")?;
        let sign = if self.eat_any(&["+", "-"]) == Some("-") { -1 } else { 1 };
        let Some(&Kind::Number(size)) = self.tokens.peek() else {
            return Err(self.tokens.expected(text!("a number", "um número")));
        };
        self.tokens.take();
        Ok(Declaration::Constant(sign * size, self.tokens.previous()))
    }

    /// ```text
    /// statement = [ name ":=" expression | "CALL" name | read names | write expressions
    ///             | "BEGIN" statement {";" statement} "END"
    ///             | "IF" condition "THEN" statement ["ELSE" statement] | "WHILE" condition "DO" statement ] .
    /// ```
    fn statement(&mut self) -> Parsed<Statement<'a>> {
        let start = self.tokens.span();
        let action = match self.eat_any(&["CALL", "BEGIN", "IF", "WHILE"]) {
            Some("CALL") => Action::Call(self.name()?),
            Some("BEGIN") => Action::Sequence(self.nested(Self::sequence)?),
            Some("IF") => self.conditional()?,
            Some(_) => {
                Action::While(self.condition("DO")?, Box::new(self.nested(Self::statement)?))
            }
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
            None => return Ok(Statement { action: Action::Sequence(Vec::new()), span: start }),
        };
        Ok(Statement { action, span: start.to(self.tokens.previous()) })
    }

    fn assignment(&mut self) -> Parsed<Action<'a>> {
        let name = self.name()?;
        if !self.eat(":=") {
            let text = name.text;
            let fix = match self.tokens.peek() {
                Some(Kind::Symbol("=")) => {
                    Some(text!("assignment is written `:=`", "a atribuição se escreve `:=`"))
                }
                Some(Kind::Symbol(";" | "END")) => Some(text!(
                    "to call a procedure, write `CALL {text}`",
                    "para chamar um procedimento, escreva `CALL {text}`"
                )),
                _ => {
                    did_you_mean(text, KEYWORDS.into_iter().chain(["READ", "WRITE", "OUT", "ELSE"]))
                }
            };
            return Err(self
                .tokens
                .expected(text!("`:=` after `{text}`", "`:=` depois de `{text}`"))
                .help(fix));
        }
        Ok(Action::Assign(name, self.expression()?))
    }

    fn sequence(&mut self) -> Parsed<Vec<Statement<'a>>> {
        let mut statements = Vec::new();
        loop {
            let ended = self.statement().and_then(|statement| {
                statements.push(statement);
                if self.eat("END") {
                    Ok(true)
                } else {
                    self.tokens
                        .expect(&Kind::Symbol(";"), if self.is_cut_short() { "END" } else { ";" })
                        .map(|()| false)
                }
            });
            match ended {
                Ok(true) => return Ok(statements),
                Ok(false) => {}
                Err(error) if self.is_cut_short() || self.diagnostics.is_full() => {
                    return Err(error);
                }
                Err(error) => {
                    self.diagnostics.push(error);
                    while !self.is_cut_short()
                        && !matches!(self.tokens.peek(), Some(Kind::Symbol("END" | "BEGIN")))
                        && self.tokens.take() != Some(Kind::Symbol(";"))
                    {}
                }
            }
        }
    }

    fn is_cut_short(&self) -> bool {
        matches!(self.tokens.peek(), None | Some(Kind::Symbol("." | "PROCEDURE")))
    }

    fn conditional(&mut self) -> Parsed<Action<'a>> {
        let mut arms = Vec::new();
        loop {
            arms.push((self.condition("THEN")?, self.nested(Self::statement)?));
            if !self.eat_word(&["ELSE"]) {
                return Ok(Action::If(arms, None));
            }
            if !self.eat("IF") {
                return Ok(Action::If(arms, Some(Box::new(self.nested(Self::statement)?))));
            }
        }
    }

    /// Items separated by commas, in parentheses or not. `WRITE (a + b) * 2` has none of its own.
    fn arguments<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let start = self.tokens.at;
        let list = |it: &mut Self| {
            let mut items = vec![item(it)?];
            while it.eat(",") {
                items.push(item(it)?);
            }
            Ok(items)
        };
        if self.eat("(") {
            let items = list(self)?;
            self.expect(")")?;
            if self.eat_any(&["+", "-", "*", "/", ","]).is_none() {
                return Ok(items);
            }
        }
        self.tokens.at = start;
        list(self)
    }

    /// `condition = "ODD" expression | expression relation expression .`
    fn condition(&mut self, follower: &'static str) -> Parsed<Condition<'a>> {
        let start = self.tokens.span();
        let is_odd = !matches!(self.tokens.peek(), Some(Kind::Name(name)) if self.declared.contains(name))
            && self.eat_word(&["ODD"]);
        let left = self.expression()?;
        let comparison =
            match self.eat_any(if is_odd { &[] } else { &["=", "#", "<", "<=", ">", ">="] }) {
                Some(relation) => Some((relation, self.expression()?)),
                None if is_odd => None,
                None => {
                    return Err(self
                        .tokens
                        .expected(text!("one of `= # < <= > >=`", "um de `= # < <= > >=`")));
                }
            };
        let span = start.to(self.tokens.previous());
        self.expect(follower).map(|()| Condition { left, comparison, span })
    }

    /// `expression = ["+" | "-"] term {("+" | "-") term} .`
    fn expression(&mut self) -> Parsed<Expression<'a>> {
        let is_negated = self.eat_any(&["+", "-"]) == Some("-");
        let first = match self.term()? {
            Expression::Number(size, span) if is_negated => Expression::Number(-size, span),
            term if is_negated => Expression::Negated(Box::new(term)),
            term => term,
        };
        self.chain(first, &["+", "-"], Self::term)
    }

    /// `term = factor {("*" | "/") factor} .`
    fn term(&mut self) -> Parsed<Expression<'a>> {
        let first = self.factor()?;
        self.chain(first, &["*", "/"], Self::factor)
    }

    fn chain(
        &mut self,
        first: Expression<'a>,
        operators: &[&'static str],
        operand: fn(&mut Self) -> Parsed<Expression<'a>>,
    ) -> Parsed<Expression<'a>> {
        let mut rest = Vec::new();
        while let Some(operator) = self.eat_any(operators) {
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() { first } else { Expression::Chain(Box::new(first), rest) })
    }

    /// `factor = name | number | "(" expression ")" .`
    fn factor(&mut self) -> Parsed<Expression<'a>> {
        match self.tokens.peek() {
            Some(Kind::Name(_)) => self.name().map(Expression::Name),
            Some(&Kind::Number(value)) => {
                self.tokens.take();
                Ok(Expression::Number(value, self.tokens.previous()))
            }
            Some(Kind::Symbol("(")) => {
                self.tokens.take();
                let inner = self.nested(Self::expression)?;
                self.expect(")").map(|()| inner)
            }
            next => {
                let fix = (next == Some(&Kind::Symbol("-"))).then(|| {
                    text!(
                        "a sign here needs parentheses, as in `a * (-b)`",
                        "um sinal aqui precisa de parênteses, como em `a * (-b)`"
                    )
                });
                Err(self
                    .tokens
                    .expected(text!("a name, a number or `(`", "um nome, um número ou `(`"))
                    .help(fix))
            }
        }
    }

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

    fn eat_word(&mut self, words: &[&str]) -> bool {
        self.is_word(words) && self.tokens.take().is_some()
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
