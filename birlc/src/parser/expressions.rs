//! Expressions, with C's precedence. `NEGATIVA` binds just tighter than `&&`.
//!
//! `binary` climbs the table of levels, so that one function serves all ten. The operators of one
//! level make one chain: `a - b + c * d` is a chain of `a`, `b` and the chain `c * d`.

use mvn_source::{Diagnostic, Span, text};

use super::{Parsed, Parser};
use crate::ast::{Chain, Declaration, Expression, Form};
use crate::operators::{ASSIGNMENTS, LEVELS, Operator, Prefix};
use crate::token::{Kind, Opening};

const TIGHTER_THAN_AND: usize = 2;
/// The members of a list are lowered up to three times, so the work grows as a power of this.
const MOST_NESTED_LITERALS: usize = 4;

impl<'a> Parser<'a, '_> {
    /// `expression = assignment {"," assignment} .`
    pub(super) fn expression(&mut self) -> Parsed<Expression<'a>> {
        let first = self.assignment()?;
        self.chain(first, &[Operator::Comma], Self::assignment)
    }

    /// `assignment = conditional [assignment-operator assignment] .`
    pub(super) fn assignment(&mut self) -> Parsed<Expression<'a>> {
        let target = self.conditional()?;
        let Some((_, operator)) = ASSIGNMENTS.into_iter().find(|(symbol, _)| self.eat(symbol))
        else {
            return Ok(target);
        };
        let start = target.span;
        let value = self.nested(Self::assignment)?;
        Ok(self.spanning(start, Form::Assign(operator, Box::new([target, value]))))
    }

    /// `conditional = binary ["?" expression ":" conditional] .`
    pub(super) fn conditional(&mut self) -> Parsed<Expression<'a>> {
        let test = self.binary(0)?;
        if !self.eat("?") {
            return Ok(test);
        }
        let start = test.span;
        let yes = self.nested(Self::expression)?;
        self.expect(":")?;
        let no = self.nested(Self::conditional)?;
        Ok(self.spanning(start, Form::Conditional(Box::new([test, yes, no]))))
    }

    fn binary(&mut self, loosest: usize) -> Parsed<Expression<'a>> {
        let mut left = self.unary()?;
        while let Some(level) = (loosest..LEVELS.len())
            .find(|&level| LEVELS[level].iter().any(|operator| self.is_next(operator.symbol())))
        {
            left = self.chain(left, LEVELS[level], |it| it.binary(level + 1))?;
        }
        Ok(left)
    }

    fn chain(
        &mut self,
        first: Expression<'a>,
        operators: &[Operator],
        operand: impl Fn(&mut Self) -> Parsed<Expression<'a>>,
    ) -> Parsed<Expression<'a>> {
        let mut rest = Vec::new();
        while let Some(&operator) = operators.iter().find(|it| self.eat(it.symbol())) {
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            self.spanning(first.span, Form::Chain(Box::new(Chain { first, rest })))
        })
    }

    /// `unary = prefix-operator unary | "NEGATIVA" binary | "(" type ")" unary | postfix .`
    fn unary(&mut self) -> Parsed<Expression<'a>> {
        let start = self.tokens.span();
        let form = if self.tokens.eat(&Kind::Phrase(Opening::Not)) {
            Form::Prefix(Prefix::Not, Box::new(self.nested(|it| it.binary(TIGHTER_THAN_AND))?))
        } else if let Some(operator) = Prefix::ALL.into_iter().find(|it| self.eat(it.symbol())) {
            if operator == Prefix::SizeOf
                && let Some(ty) = self.parenthesized_type()?
            {
                Form::SizeOfType(ty)
            } else {
                Form::Prefix(operator, Box::new(self.nested(Self::unary)?))
            }
        } else if let Some(ty) = self.parenthesized_type()? {
            if self.is_next("{") {
                let literal = self.literal(start, ty)?;
                return self.postfixes(literal);
            }
            Form::Cast(ty, Box::new(self.nested(Self::unary)?))
        } else {
            let primary = self.primary()?;
            return self.postfixes(primary);
        };
        Ok(self.spanning(start, form))
    }

    /// `literal = "(" type ")" "{" members "}" .`
    fn literal(&mut self, start: Span, ty: Box<Declaration<'a>>) -> Parsed<Expression<'a>> {
        if self.open_literals == MOST_NESTED_LITERALS {
            return Err(too_many_literals(start));
        }
        self.open_literals += 1;
        let list = self.initializer();
        self.open_literals -= 1;
        Ok(self.spanning(start, Form::Literal(ty, Box::new(list?))))
    }

    fn parenthesized_type(&mut self) -> Parsed<Option<Box<Declaration<'a>>>> {
        if !(self.type_is_ahead(1) && self.eat("(")) {
            return Ok(None);
        }
        let ty = self.type_name()?;
        self.expect(")")?;
        Ok(Some(Box::new(ty)))
    }

    /// `postfix = (primary | literal) {"[" expression "]" | "(" arguments ")" | "." name | "->" name | "++" | "--"} .`
    fn postfixes(&mut self, mut operand: Expression<'a>) -> Parsed<Expression<'a>> {
        let depth = self.tokens.depth();
        while let Some(operator) = self.eat_any(&["[", "(", ".", "->", "++", "--"]) {
            self.tokens.descend()?;
            let start = operand.span;
            let form = match operator {
                "[" => {
                    let index = self.expression()?;
                    self.expect("]")?;
                    Form::Index(Box::new([operand, index]))
                }
                "(" => Form::CallThrough(Box::new(operand), self.list(")", Self::assignment)?),
                "." => Form::Field(Box::new(operand), self.name()?),
                "->" => Form::Field(
                    Box::new(Expression {
                        form: Form::Prefix(Prefix::Dereference, Box::new(operand)),
                        span: start,
                    }),
                    self.name()?,
                ),
                "++" => Form::Postfix(Operator::Add, Box::new(operand)),
                _ => Form::Postfix(Operator::Subtract, Box::new(operand)),
            };
            operand = self.spanning(start, form);
        }
        self.tokens.ascend_to(depth);
        Ok(operand)
    }

    /// `primary = constant | name | ["AJUDA O MALUCO TA DOENTE"] name "(" arguments ")" | "(" expression ")" .`
    fn primary(&mut self) -> Parsed<Expression<'a>> {
        let start = self.tokens.span();
        let is_call = self.tokens.eat(&Kind::Phrase(Opening::Call));
        if is_call
            || matches!(
                (self.tokens.peek(), self.tokens.ahead(1)),
                (Some(Kind::Name(_)), Some(Kind::Symbol("(")))
            )
        {
            let name = self.name()?;
            self.expect("(")?;
            let arguments = self.nested(|it| it.list(")", Self::assignment))?;
            return Ok(self.spanning(start, Form::Call(name, arguments)));
        }
        if self.eat("(") {
            let inner = self.nested(Self::expression)?;
            self.expect(")")?;
            return Ok(self.spanning(start, inner.form));
        }
        let mut form = match self.tokens.peek().cloned() {
            Some(Kind::Name("__func__" | "__FUNCTION__")) if let Some(name) = self.function => {
                Form::Text(name.into())
            }
            Some(Kind::Name(name)) => Form::Name(name),
            Some(Kind::Integer(integer)) => Form::Integer(integer),
            Some(Kind::Float { value, is_single }) => Form::Float { value, is_single },
            Some(Kind::Character(code)) => Form::Character(code),
            Some(Kind::Text(bytes)) => Form::Text(bytes),
            _ => return Err(self.tokens.expected(text!("a value", "um valor"))),
        };
        self.tokens.take();
        while let (Form::Text(bytes), Some(Kind::Text(more))) = (&mut form, self.tokens.peek()) {
            bytes.extend(more);
            self.tokens.take();
        }
        Ok(self.spanning(start, form))
    }

    pub(super) fn spanning(&self, start: Span, form: Form<'a>) -> Expression<'a> {
        Expression { form, span: start.to(self.tokens.previous()) }
    }
}

fn too_many_literals(span: Span) -> Diagnostic {
    let cause = text!(
        "compound literals are nested past the limit of {MOST_NESTED_LITERALS}",
        "os literais compostos aninhados passam do limite de {MOST_NESTED_LITERALS}"
    );
    Diagnostic::error(cause)
        .at(span)
        .help(text!("an inner list needs no type", "uma lista interna não precisa do tipo"))
}
