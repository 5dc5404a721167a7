//! Reads an expression, by precedence climbing.
//!
//! ```text
//! expression = unary {operator unary} .
//! unary      = ("-" | "+" | "!" | "~" | "*" | "&") unary | primary {selector} .
//! selector   = "[" expression "]" | "." name | "->" name .
//! primary    = number | character | name | register | "[" address "]" | "(" expression ")" .
//! ```

use mvn_core::Register;
use mvn_link::SourceMap;
use mvn_source::{Shape, Text, text};
use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_till, take_while, take_while1};
use nom::character::complete::{anychar, char, hex_digit1, none_of};
use nom::combinator::{recognize, value};
use nom::number::complete::recognize_float;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::Operator::{self, *};
use super::{Expression, arithmetic};
use crate::Build;
use crate::scope::{is_routine, spelling};

/// This also bounds the depth of the tree, which is walked by recursion.
const MOST_PARTS: usize = 100;

/// Each with how tightly it binds. A spelling comes before those that it starts with.
#[rustfmt::skip]
const OPERATORS: [(&str, Operator, u8); 21] = [
    ("||", Or, 1), ("&&", And, 2), ("|", BitOr, 3), ("^", BitXor, 4), ("&", BitAnd, 5),
    ("==", Equal, 6), ("=", Equal, 6), ("!=", NotEqual, 6), ("<>", NotEqual, 6), ("#", NotEqual, 6),
    ("<<", ShiftLeft, 8), (">>", ShiftRight, 8),
    ("<=", AtMost, 7), (">=", AtLeast, 7), ("<", Less, 7), (">", Greater, 7),
    ("+", Add, 9), ("-", Subtract, 9), ("*", Multiply, 10), ("/", Divide, 10), ("%", Remainder, 10),
];

struct Reader<'a> {
    whole: &'a str,
    rest: &'a str,
    build: &'a Build,
    map: &'a SourceMap,
    parts: usize,
}

type Read = Result<Expression, Text>;

impl Expression {
    pub(crate) fn parse(text: &str, build: &Build, map: &SourceMap) -> Read {
        let mut reader = Reader { whole: text, rest: text.trim(), build, map, parts: 0 };
        let expression = reader.expression(0)?;
        if reader.rest.starts_with('(') {
            return Err(text!(
                "`{text}` has a call, which the debugger cannot make",
                "`{text}` tem uma chamada, que o depurador não pode fazer"
            ));
        }
        if !reader.rest.is_empty() {
            return Err(reader.expected(text!("an operator", "um operador")));
        }
        Ok(expression)
    }
}

impl<'a> Reader<'a> {
    fn expression(&mut self, tighter_than: u8) -> Read {
        let mut left = self.unary()?;
        while let Some(&(spelling, operator, binding)) =
            OPERATORS.iter().find(|(spelling, ..)| self.rest.starts_with(spelling))
            && binding > tighter_than
        {
            self.eat(spelling);
            left = Expression::Binary(operator, Box::new([left, self.expression(binding)?]));
        }
        Ok(left)
    }

    fn unary(&mut self) -> Read {
        self.count_part()?;
        if self.odd_name().is_some() {
            return self.selections();
        }
        let wrap: fn(Box<Expression>) -> Expression = match self.rest.chars().next() {
            Some('-') => Expression::Negate,
            Some('!') => Expression::Not,
            Some('~') => Expression::Complement,
            Some('*') => Expression::Follow,
            Some('&') => Expression::AddressOf,
            // `=10` is how the monitor writes a decimal number.
            Some('+' | '=') => |operand| *operand,
            _ => return self.selections(),
        };
        self.rest = self.rest[1..].trim_start();
        Ok(wrap(Box::new(self.unary()?)))
    }

    fn selections(&mut self) -> Read {
        let mut selected = self.primary()?;
        loop {
            selected = if self.eat("[") {
                let index = self.expression(0)?;
                self.expect("]")?;
                Expression::Index(Box::new([selected, index]))
            } else if self.eat("->") {
                Expression::Field(Box::new(Expression::Follow(Box::new(selected))), self.field()?)
            } else if self.eat(".") {
                Expression::Field(Box::new(selected), self.field()?)
            } else {
                return Ok(selected);
            };
        }
    }

    fn field(&mut self) -> Result<String, Text> {
        self.count_part()?;
        let name =
            self.take(identifier).ok_or_else(|| self.expected(text!("a name", "um nome")))?;
        Ok(name.to_owned())
    }

    /// In Forth and Kipple a name may hold any sign.
    fn odd_name(&self) -> Option<&'a str> {
        let word = self.rest.split_whitespace().next()?;
        let before_bracket = word.split(['[', ']', ')']).next()?;
        let is_odd_name = |it: &&str| !is_identifier(it) && spelling(self.map, it).is_some();
        [word, before_bracket].into_iter().find(is_odd_name)
    }

    fn primary(&mut self) -> Read {
        if let Some(name) = self.odd_name() {
            self.eat(name);
            return Ok(Expression::Name(name.to_owned()));
        }
        if self.eat("(") {
            let inner = self.expression(0)?;
            return self.expect(")").map(|()| inner);
        }
        if let Some(address) = self.take(delimited(char('['), take_till(|c| c == ']'), char(']'))) {
            return Ok(Expression::Word(self.build.address(address.trim())?));
        }
        if let Some(character) = self.take(character) {
            let shape = Shape::Character { bytes: 2, signed: true };
            return Ok(Expression::Number((character as u8).cast_signed().into(), shape));
        }
        if let Some(digits) = self.take(preceded(alt((tag_no_case("0x"), tag("/"))), hex_digit1)) {
            return self.integer(digits, 16);
        }
        if let Some(digits) = self.take(recognize_float) {
            let suffix = self.take(take_while(|c| "uUlLfF".contains(c))).unwrap_or_default();
            return match digits.parse() {
                Ok(number) if digits.contains(['.', 'e', 'E']) => {
                    let bytes = if suffix.eq_ignore_ascii_case("f") { 4 } else { 8 };
                    Ok(Expression::Number(number, Shape::Float { bytes }))
                }
                _ => self.integer(digits, 10),
            };
        }
        let name =
            self.take(identifier).ok_or_else(|| self.expected(text!("a value", "um valor")))?;
        let known = spelling(self.map, name);
        if known.is_none() && is_routine(self.map, name) && self.eat(".") {
            return Ok(Expression::Name(format!("{name}.{}", self.field()?)));
        }
        match Register::from_name(name) {
            Some(register) if known != Some(name) => Ok(Expression::Register(register)),
            _ => Ok(Expression::Name(name.to_owned())),
        }
    }

    fn integer(&self, digits: &str, radix: u32) -> Read {
        let number = u32::from_str_radix(digits, radix).map_err(|_| {
            text!("`{digits}` does not fit in 32 bits", "`{digits}` não cabe em 32 bits")
        })?;
        Ok(Expression::Number(number.into(), arithmetic::shape_of_literal(number, radix, self.map)))
    }

    fn count_part(&mut self) -> Result<(), Text> {
        self.parts += 1;
        if self.parts > MOST_PARTS {
            return Err(text!(
                "the expression is past the limit of {MOST_PARTS} parts",
                "a expressão passa do limite de {MOST_PARTS} partes"
            ));
        }
        Ok(())
    }

    fn take<T>(
        &mut self,
        mut parser: impl Parser<&'a str, Output = T, Error = nom::error::Error<&'a str>>,
    ) -> Option<T> {
        let (rest, taken) = parser.parse(self.rest).ok()?;
        self.rest = rest.trim_start();
        Some(taken)
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.take(tag(sign)).is_some()
    }

    fn expect(&mut self, sign: &str) -> Result<(), Text> {
        if self.eat(sign) {
            Ok(())
        } else {
            Err(self.expected(Text::verbatim(format!("`{sign}`"))))
        }
    }

    fn expected(&self, what: Text) -> Text {
        let whole = self.whole;
        let rest = self.rest;
        if rest.is_empty() {
            return text!(
                "`{whole}` needs {what} at its end",
                "`{whole}` precisa de {what} no fim",
                what
            );
        }
        text!(
            "`{whole}` needs {what} before `{rest}`",
            "`{whole}` precisa de {what} antes de `{rest}`",
            what
        )
    }
}

pub(super) fn identifier(input: &str) -> IResult<&str, &str> {
    let start = take_while1(|c: char| c.is_alphabetic() || c == '_');
    recognize((start, take_while(|c: char| c.is_alphanumeric() || c == '_'))).parse(input)
}

fn is_identifier(word: &str) -> bool {
    matches!(identifier(word), Ok(("", _)))
}

fn character(input: &str) -> IResult<&str, char> {
    let named = alt((
        value('\n', char('n')),
        value('\t', char('t')),
        value('\r', char('r')),
        value('\0', char('0')),
    ));
    let escaped = preceded(char('\\'), alt((named, anychar)));
    delimited(char('\''), alt((escaped, none_of("'"))), char('\'')).parse(input)
}
