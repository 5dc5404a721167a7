//! The condition of a breakpoint or watchpoint.
//!
//! In a compiled program it is an expression. A comparison that speaks only of the machine is read
//! as in assembly, where plain digits are hexadecimal:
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

use crate::expression::{Evaluator, Expression, is_about_the_machine};
use crate::inspect::Sight;
use crate::place::number;
use crate::scope::Viewpoint;
use crate::{Build, Place};

#[derive(Clone, Debug)]
pub(crate) struct Condition(Vec<Vec<Test>>);

#[derive(Clone, Debug)]
enum Test {
    OfMachine(Comparison),
    OfSource(Expression),
}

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
    /// `place` is the address of the breakpoint, where the names must be in scope.
    pub(crate) fn parse(text: &str, sight: &Sight, place: Option<u16>) -> Result<Self, Text> {
        let test = |text: &str| Test::parse(text.trim(), sight, place);
        if sight.build.program.source_map().is_some()
            && text.contains(['(', '\''])
            && let Ok(whole @ Test::OfSource(_)) = test(text)
        {
            return Ok(Self(vec![vec![whole]]));
        }
        let conjunction = |text: &str| text.split("&&").map(test).collect();
        text.split("||").map(conjunction).collect::<Result<_, _>>().map(Self)
    }

    /// Names are looked up `from` a frame of the sight's scene, or else from the innermost.
    pub(crate) fn holds(&self, sight: &Sight, from: Option<Viewpoint>) -> Result<bool, Text> {
        'alternatives: for conjunction in &self.0 {
            for test in conjunction {
                if !test.holds(sight, from)? {
                    continue 'alternatives;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    pub(crate) fn needs_scene(&self) -> bool {
        self.0.iter().flatten().any(|test| matches!(test, Test::OfSource(_)))
    }
}

impl Test {
    fn parse(text: &str, sight: &Sight, place: Option<u16>) -> Result<Self, Text> {
        let Sight { build, machine, .. } = sight;
        let Some(map) =
            build.program.source_map().filter(|map| !is_about_the_machine(text, build, map))
        else {
            let scope = place.unwrap_or(machine.registers().ic);
            return Comparison::parse(text, build, machine, scope).map(Self::OfMachine);
        };
        let expression = Expression::parse(text, build, map)?;
        for name in expression.names() {
            build.require_in_scope(name, place)?;
        }
        Ok(Self::OfSource(expression))
    }

    fn holds(&self, sight: &Sight, from: Option<Viewpoint>) -> Result<bool, Text> {
        match (self, &sight.scene) {
            (Self::OfMachine(comparison), _) => Ok(comparison.holds(sight.machine) == Some(true)),
            (Self::OfSource(expression), Some(scene)) => {
                let mut evaluator = Evaluator::new(scene, from.unwrap_or(scene.viewpoint(0)));
                evaluator.holds(expression).map_err(|trouble| trouble.cause(scene))
            }
            (Self::OfSource(_), None) => Ok(false),
        }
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
        let right = match typed_number() {
            Some(number) if is_typed => Operand::Number(number),
            _ if is_name => Operand::Place(build.place(right, machine, scope)?),
            _ => Operand::Number(build.value(right)?.cast_signed().into()),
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
