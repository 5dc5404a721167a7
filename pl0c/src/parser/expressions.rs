//! Conditions and expressions.

use mvn_source::text;

use super::{Parsed, Parser};
use crate::ast::{Condition, Expression};
use crate::lexer::Kind;

impl<'a> Parser<'a, '_> {
    /// A condition and the keyword after it. A broken one is reported, and taken for `ODD 0`.
    pub(super) fn condition_before(&mut self, follower: &'static str) -> Condition<'a> {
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
        let comparison = if is_odd { None } else { Some((self.relation()?, self.expression()?)) };
        let span = start.to(self.tokens.previous());
        self.expect(follower).map(|()| Condition { left, comparison, span })
    }

    /// Wirth's first compiler spelled `<=` and `>=` with one character each, `[` and `]`.
    fn relation(&mut self) -> Parsed<&'static str> {
        match self.eat_any(&["=", "#", "<", "<=", ">", ">=", "[", "]"]) {
            Some("[") => Ok("<="),
            Some("]") => Ok(">="),
            Some(relation) => Ok(relation),
            None => Err(self
                .tokens
                .expected(text!("one of `= # < <= > >=`", "um dos operadores `= # < <= > >=`"))),
        }
    }

    /// `expression = ["+" | "-"] term {("+" | "-") term} .`
    pub(super) fn expression(&mut self) -> Parsed<Expression<'a>> {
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
                        "aqui o sinal precisa de parênteses, como em `a * (-b)`"
                    )
                });
                Err(self
                    .tokens
                    .expected(text!("a name, a number or `(`", "um nome, um número ou `(`"))
                    .help(fix))
            }
        }
    }
}
