//! The condition of an `#if`: C's operators on integers of 64 bits. An unknown name is 0.
//!
//! An operation is unsigned if either operand is, so `-1 < 0u` is false.

use mvn_source::{Diagnostic, MAX_NESTING, Span};

use super::errors;
use super::headers::Headers;
use crate::lexer::Written;
use crate::operators::{LEVELS, Operator};
use crate::token::{Integer, Kind};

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
pub(super) fn holds(tokens: &[Written], headers: &Headers, line: Span) -> Result<bool, Diagnostic> {
    let mut reader = Reader { rest: tokens, headers, depth: 0 };
    match reader.choice() {
        Some(number) if reader.rest.is_empty() => {
            number.is_true().ok_or_else(|| errors::condition_divides_by_zero(line))
        }
        _ => Err(errors::bad_condition(reader.rest.first().map_or(line, |next| next.span))),
    }
}

#[derive(Clone, Copy)]
struct Number {
    /// `None` after a division by zero, which is a mistake only if the result depends on it.
    value: Option<i128>,
    is_unsigned: bool,
}

impl Number {
    /// Keeps the low 64 bits of `value`.
    fn new(value: Option<i128>, is_unsigned: bool) -> Self {
        let wrap = |it: i128| if is_unsigned { (it as u64).into() } else { (it as i64).into() };
        Self { value: value.map(wrap), is_unsigned }
    }

    fn signed(value: impl Into<i128>) -> Self {
        Self::new(Some(value.into()), false)
    }

    fn is_true(self) -> Option<bool> {
        self.value.map(|value| value != 0)
    }
}

/// Each of its methods gives `None` at a syntax error.
struct Reader<'t, 'a> {
    rest: &'t [Written<'a>],
    headers: &'t Headers,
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
        let chosen = test.is_true().and_then(|holds| if holds { yes.value } else { no.value });
        Some(Number::new(chosen, yes.is_unsigned || no.is_unsigned))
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
            let operand = self.nested(Self::unary)?;
            return Some(match operator {
                "!" => apply(Operator::Equal, operand, Number::signed(0)),
                "-" => apply(Operator::Subtract, Number::signed(0), operand),
                "~" => apply(Operator::BitXor, operand, Number::signed(-1)),
                _ => operand,
            });
        }
        if self.eat(&["("]).is_some() {
            let value = self.nested(Self::choice)?;
            return self.eat(&[")"]).map(|_| value);
        }
        let (first, rest) = self.rest.split_first()?;
        let number = match first.kind {
            Kind::Integer(Integer { value, is_unsigned, .. }) => {
                Number::new(Some(value.into()), is_unsigned || i64::try_from(value).is_err())
            }
            Kind::Character(code) => Number::signed(code),
            _ => {
                let (value, is_signed) = self.headers.integer(first.name()?).unwrap_or((0, true));
                Number::new(Some(value.into()), !is_signed)
            }
        };
        self.rest = rest;
        Some(number)
    }
}

fn apply(operator: Operator, left: Number, right: Number) -> Number {
    let is_shift = matches!(operator, Operator::ShiftLeft | Operator::ShiftRight);
    let is_unsigned = left.is_unsigned || right.is_unsigned && !is_shift;
    let [left, right] = [left, right].map(|it| Number::new(it.value, is_unsigned).value);
    let gives_truth = operator.is_logical() || operator.is_comparison();
    Number::new(work_out(operator, left, right), is_unsigned && !gives_truth)
}

fn work_out(operator: Operator, left: Option<i128>, right: Option<i128>) -> Option<i128> {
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
        Operator::Add => left + right?,
        Operator::Subtract => left - right?,
        Operator::Multiply => left.wrapping_mul(right?),
        Operator::Divide => left.checked_div(right?)?,
        _ => left.checked_rem(right?)?,
    })
}
