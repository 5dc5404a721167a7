//! Recursive descent, which gives a tree for any text.
//!
//! After an error in a statement, parsing goes on at the next `;` or `END`; in a condition, at its
//! `THEN` or `DO`; in a declaration, at the next one. The names that a broken declaration holds are
//! kept, so that their uses draw no more errors.

use std::collections::HashSet;

use mvn_source::{Diagnostic, Diagnostics, SourceFile, Tokens, closest, text};

use crate::ast::{Action, Block, Condition, Declaration, Expression, Name, Statement};
use crate::lexer::{self, KEYWORDS, Kind};

const DECLARING: [&str; 3] = ["CONST", "VAR", "PROCEDURE"];
const OPTIONAL_KEYWORDS: [&str; 7] = ["IN", "READ", "OUT", "WRITE", "WRITELN", "ELSE", "ODD"];

type Declarations<'a> = Vec<(Name<'a>, Declaration<'a>)>;
type Parsed<T> = Result<T, Diagnostic>;

struct Parser<'a, 'd> {
    tokens: Tokens<'a, Kind<'a>>,
    diagnostics: &'d mut Diagnostics,
    declared: HashSet<&'a str>,
}

/// `program = block "." .`
pub(crate) fn parse<'a>(file: &'a SourceFile, diagnostics: &mut Diagnostics) -> Block<'a> {
    let tokens = lexer::scan(file, diagnostics);
    let mut parser = Parser { tokens, diagnostics, declared: HashSet::new() };
    let mut program = parser.block();
    let end = parser.expect(".").and_then(|()| match parser.tokens.peek() {
        None => Ok(()),
        Some(_) => Err(parser
            .tokens
            .expected(text!("nothing after the final `.`", "nada depois do `.` final"))),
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
    /// The program seemed to end too soon. The procedures that follow can still be checked.
    fn later_procedures(&mut self, program: &mut Block<'a>) {
        self.skip_to(&["PROCEDURE"]);
        while self.tokens.peek().is_some() {
            let rest = self.block();
            program.declarations.extend(rest.declarations);
            program.span = program.span.to(rest.span);
            self.skip_to(&["PROCEDURE"]);
        }
    }

    /// ```text
    /// block = {"CONST" name "=" number {"," name "=" number} ";" | "VAR" name {"," name} ";"
    ///         | "PROCEDURE" name ";" block ";"} statement .
    /// ```
    fn block(&mut self) -> Block<'a> {
        let start = self.tokens.span();
        let mut declarations = Vec::new();
        while let Some(keyword) = self.eat_any(&DECLARING).or_else(|| self.misspelt_keyword()) {
            let first = self.tokens.at;
            if keyword == "PROCEDURE" {
                self.procedure(&mut declarations);
            } else if let Err(error) = self.name_list(keyword, &mut declarations) {
                self.skip_declaration(error, first, &mut declarations);
            }
        }
        let body = self.whole_statement();
        let end = self.tokens.previous();
        Block { declarations, body, span: start.to(end), end }
    }

    /// No statement starts with two names, so in `VRA x;` the first was meant as a keyword.
    fn misspelt_keyword(&mut self) -> Option<&'static str> {
        let (Some(&Kind::Name(word)), Some(Kind::Name(_))) =
            (self.tokens.peek(), self.tokens.ahead(1))
        else {
            return None;
        };
        let meant = closest(word, DECLARING).filter(|_| !self.declared.contains(word))?;
        let error = self.tokens.expected(text!("a keyword", "uma palavra-chave"));
        self.fail(error.suggest(Some(meant)), self.tokens.at);
        self.tokens.take();
        Some(meant)
    }

    fn name_list(&mut self, keyword: &str, declarations: &mut Declarations<'a>) -> Parsed<()> {
        loop {
            let name = self.name()?;
            self.declared.insert(name.text);
            let declaration =
                if keyword == "VAR" { Declaration::Variable } else { self.constant()? };
            declarations.push((name, declaration));
            if !self.eat(",") {
                return self.expect(";");
            }
        }
    }

    fn procedure(&mut self, declarations: &mut Declarations<'a>) {
        let first = self.tokens.at;
        let name = self.name();
        let mut in_header = Vec::new();
        if let Err(error) = name.clone().and_then(|_| self.expect(";")) {
            self.skip_declaration(error, first + usize::from(name.is_ok()), &mut in_header);
        }
        self.declared.extend(name.iter().map(|name| name.text));
        let mut block = match self.nested(|it| Ok(it.block())) {
            Ok(block) => block,
            Err(error) => return self.fail(error, self.tokens.at),
        };
        // They are likely parameters, which PL/0 does not have.
        block.declarations.splice(..0, in_header);
        if let Err(error) = self.expect(";") {
            self.fail(error, self.tokens.at);
        }
        declarations.extend(name.map(|name| (name, Declaration::Procedure(block))));
    }

    /// Goes past a declaration that began at the token `first`, and keeps the names in it.
    fn skip_declaration(&mut self, error: Diagnostic, first: usize, names: &mut Declarations<'a>) {
        self.fail(error, first);
        let lacks_only_its_end =
            self.tokens.starts_line() && self.tokens.ahead(1) == Some(&Kind::Symbol(":="));
        if !lacks_only_its_end {
            self.skip_to(&[";", "CONST", "VAR", "PROCEDURE", "BEGIN"]);
        }
        for token in &self.tokens.list[first..self.tokens.at] {
            if let Kind::Name(text) = token.kind {
                names.push((Name { text, span: token.span }, Declaration::Broken));
            }
        }
        self.eat(";");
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
    fn whole_statement(&mut self) -> Statement<'a> {
        let first = self.tokens.at;
        let start = self.tokens.span();
        match self.statement() {
            Ok(statement) if self.is_damaged(&statement) => Statement::nothing(start),
            Ok(statement) => statement,
            Err(error) => self.skip_statement(error, first),
        }
    }

    /// Its names may be halves of what was written, as in `a$b`.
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
        let text = name.text;
        let error = self.tokens.expected(text!("`:=` after `{text}`", "`:=` depois de `{text}`"));
        Err(match self.tokens.peek() {
            Some(Kind::Symbol("=")) => error
                .help(text!("assignment is written `:=`", "a atribuição se escreve `:=`"))
                .instead(Some(":=")),
            Some(Kind::Symbol(";" | "END")) => {
                error.edit(name.span, format!("CALL {text}")).help(text!(
                    "to call a procedure, write `CALL {text}`",
                    "para chamar um procedimento, escreva `CALL {text}`"
                ))
            }
            _ => match closest(text, KEYWORDS.into_iter().chain(OPTIONAL_KEYWORDS)) {
                Some(meant) if !self.declared.contains(text) => error
                    .help(text!("did you mean `{meant}`?", "você quis dizer `{meant}`?"))
                    .edit(name.span, meant),
                _ => error,
            },
        })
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

    /// A condition and the keyword after it. A broken one is reported, and taken for `ODD 0`.
    fn condition_before(&mut self, follower: &'static str) -> Condition<'a> {
        let first = self.tokens.at;
        let span = self.tokens.span();
        match self.condition(follower) {
            Ok(condition) if !self.tokens.is_damaged(condition.span) => return condition,
            Ok(_) => {}
            Err(error) => {
                self.fail(error, first);
                self.skip_to(&["THEN", "DO", "BEGIN", ";", "END", ".", "PROCEDURE"]);
                self.eat_any(&["THEN", "DO"]);
            }
        }
        Condition { left: Expression::Number(0, span), comparison: None, span }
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

    fn fail(&mut self, error: Diagnostic, first: usize) {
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
