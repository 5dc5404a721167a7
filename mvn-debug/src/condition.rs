//! The condition of a breakpoint or watchpoint.
//!
//! ```text
//! condition  = conjunction {"||" conjunction} .
//! conjunction = comparison {"&&" comparison} .
//! comparison = place ("==" | "=" | "!=" | "<" | "<=" | ">" | ">=") (place | value) .
//! ```

use std::cmp::Ordering;

use mvn_core::Machine;
use mvn_source::{Shape, Text, text};
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag};
use nom::character::complete::space0;
use nom::combinator::{rest, value};
use nom::{IResult, Parser};

use crate::place::number;
use crate::{Build, Place};

#[derive(Clone, Debug)]
pub(crate) struct Condition(Vec<Vec<Comparison>>);

#[derive(Clone, Debug)]
struct Comparison {
    left: Place,
    test: fn(Ordering) -> bool,
    right: Operand,
}

#[derive(Clone, Debug)]
enum Operand {
    Place(Place),
    Number(f64),
}

impl Condition {
    /// Names are looked up as they would be at the address `scope`.
    pub(crate) fn parse(
        text: &str,
        build: &Build,
        machine: &Machine,
        scope: u16,
    ) -> Result<Self, Text> {
        let comparison = |text: &str| Comparison::parse(text.trim(), build, machine, scope);
        let conjunction = |text: &str| text.split("&&").map(comparison).collect();
        text.split("||").map(conjunction).collect::<Result<_, _>>().map(Self)
    }

    pub(crate) fn holds(&self, machine: &Machine) -> bool {
        self.0
            .iter()
            .any(|all| all.iter().all(|comparison| comparison.holds(machine) == Some(true)))
    }
}

impl Comparison {
    fn parse(text: &str, build: &Build, machine: &Machine, scope: u16) -> Result<Self, Text> {
        let (_, (left, _, test, _, right)) =
            (is_not(" \t=!<>"), space0, relation, space0, rest).parse(text).map_err(|_| {
                text!(
                    "`{text}` is not a comparison; write one such as `AC == 0` or `N < =10`",
                    "`{text}` não é uma comparação; escreva algo como `AC == 0` ou `N < =10`"
                )
            })?;
        let left = build.place(left, machine, scope)?;
        let is_name = right.starts_with('[')
            || number(right, 16).is_none()
            || mvn_core::Register::from_name(right).is_some()
            || build.program.address_of(right).is_some()
            || build.program.variables().iter().any(|variable| variable.name == right);
        let is_typed = matches!(&left, Place::Variable(_, shape) if *shape != Shape::Pointer);
        let typed_number = || {
            number(right, 10).map(|it| it as f64).or(right.parse().ok()).filter(|it| it.is_finite())
        };
        let right = match typed_number().filter(|_| is_typed) {
            Some(number) => Operand::Number(number),
            None if is_name => Operand::Place(build.place(right, machine, scope)?),
            None => Operand::Number(build.value(right)?.cast_signed().into()),
        };
        Ok(Self { left, test, right })
    }

    fn holds(&self, machine: &Machine) -> Option<bool> {
        let right = match &self.right {
            Operand::Place(place) => place.number(machine)?,
            Operand::Number(number) => *number,
        };
        self.left.number(machine)?.partial_cmp(&right).map(self.test)
    }
}

fn relation(input: &str) -> IResult<&str, fn(Ordering) -> bool> {
    let relation = |spelling, test: fn(Ordering) -> bool| value(test, tag(spelling));
    alt((
        relation("==", Ordering::is_eq),
        relation("!=", Ordering::is_ne),
        relation("<=", Ordering::is_le),
        relation(">=", Ordering::is_ge),
        relation("<", Ordering::is_lt),
        relation(">", Ordering::is_gt),
        relation("=", Ordering::is_eq),
    ))
    .parse(input)
}
