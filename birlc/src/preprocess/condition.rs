//! The condition of an `#if`: C's operators on integers of 64 bits. A name that is no macro is 0.

use mvn_source::{Diagnostic, MAX_NESTING, Span};

use super::errors;
use crate::lexer::Written;
use crate::operators::{LEVELS, Operator};
use crate::token::Kind;

/// Puts 1 or 0 in place of each `defined NAME` and `defined(NAME)`.
pub(super) fn answer_defined<'a>(
    mut rest: &[Written<'a>],
    is_defined: impl Fn(&str) -> bool,
) -> Vec<Written<'a>> {
    let mut tokens = Vec::new();
    while let [first, after @ ..] = rest {
        rest = after;
        let (name, after) = match after {
            [open, name, close, after @ ..] if open.is("(") && close.is(")") => {
                (name.name(), after)
            }
            [name, after @ ..] => (name.name(), after),
            [] => (None, after),
        };
        match name {
            Some(name) if first.text == "defined" => {
                tokens.push(Written { kind: Kind::Character(is_defined(name).into()), ..*first });
                rest = after;
            }
            _ => tokens.push(first.clone()),
        }
    }
    tokens
}

/// The macros in `tokens` are already expanded.
pub(super) fn holds(tokens: &[Written], line: Span) -> Result<bool, Diagnostic> {
    let mut reader = Reader { rest: tokens, depth: 0 };
    match reader.choice() {
        Some(Some(value)) if reader.rest.is_empty() => Ok(value != 0),
        Some(None) if reader.rest.is_empty() => Err(errors::condition_divides_by_zero(line)),
        _ => Err(errors::bad_condition(reader.rest.first().map_or(line, |next| next.span))),
    }
}

/// `None` after a division by zero, which is a mistake only if the result depends on it.
type Number = Option<i64>;

/// Each of its methods gives `None` at a syntax error.
struct Reader<'t, 'a> {
    rest: &'t [Written<'a>],
    depth: usize,
}

impl Reader<'_, '_> {
    fn eat(&mut self, symbols: &[&'static str]) -> Option<&'static str> {
        let symbol =
            symbols.iter().find(|symbol| self.rest.first().is_some_and(|it| it.is(symbol)))?;
        self.rest = &self.rest[1..];
        Some(symbol)
    }

    fn nested(&mut self, read: fn(&mut Self) -> Option<Number>) -> Option<Number> {
        self.depth += 1;
        let value = if self.depth > MAX_NESTING { None } else { read(self) };
        self.depth -= 1;
        value
    }

    /// `choice = binary ["?" choice ":" choice] .`
    fn choice(&mut self) -> Option<Number> {
        let test = self.binary(0)?;
        if self.eat(&["?"]).is_none() {
            return Some(test);
        }
        let yes = self.nested(Self::choice)?;
        self.eat(&[":"])?;
        let no = self.nested(Self::choice)?;
        Some(test.and_then(|test| if test != 0 { yes } else { no }))
    }

    fn binary(&mut self, level: usize) -> Option<Number> {
        let Some(operators) = LEVELS.get(level) else { return self.unary() };
        let mut left = self.binary(level + 1)?;
        while let Some(&operator) = operators.iter().find(|it| self.eat(&[it.symbol()]).is_some()) {
            left = apply(operator, left, self.binary(level + 1)?);
        }
        Some(left)
    }

    /// `unary = ("!" | "-" | "+" | "~") unary | "(" choice ")" | number | name .`
    fn unary(&mut self) -> Option<Number> {
        if let Some(operator) = self.eat(&["!", "-", "+", "~"]) {
            return Some(self.nested(Self::unary)?.map(|value| match operator {
                "!" => (value == 0).into(),
                "-" => value.wrapping_neg(),
                "~" => !value,
                _ => value,
            }));
        }
        if self.eat(&["("]).is_some() {
            let value = self.nested(Self::choice)?;
            return self.eat(&[")"]).map(|_| value);
        }
        let (first, rest) = self.rest.split_first()?;
        let value = match first.kind {
            Kind::Integer(integer) => integer.value as i64,
            Kind::Character(code) => code.into(),
            Kind::Name("true") => 1,
            _ => first.name().map(|_| 0)?,
        };
        self.rest = rest;
        Some(Some(value))
    }
}

fn apply(operator: Operator, left: Number, right: Number) -> Number {
    let left = left?;
    Some(match operator {
        Operator::And => (left != 0 && right? != 0).into(),
        Operator::Or => (left != 0 || right? != 0).into(),
        Operator::BitOr => left | right?,
        Operator::BitXor => left ^ right?,
        Operator::BitAnd => left & right?,
        Operator::Equal => (left == right?).into(),
        Operator::NotEqual => (left != right?).into(),
        Operator::Less => (left < right?).into(),
        Operator::AtMost => (left <= right?).into(),
        Operator::Greater => (left > right?).into(),
        Operator::AtLeast => (left >= right?).into(),
        Operator::ShiftLeft => left.wrapping_shl(right? as u32),
        Operator::ShiftRight => left.wrapping_shr(right? as u32),
        Operator::Add => left.wrapping_add(right?),
        Operator::Subtract => left.wrapping_sub(right?),
        Operator::Multiply => left.wrapping_mul(right?),
        Operator::Divide => left.checked_div(right?)?,
        _ => left.checked_rem(right?)?,
    })
}
