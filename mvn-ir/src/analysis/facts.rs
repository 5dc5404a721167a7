//! What is known of the integer variables at one point, and what an operation or a branch makes of it.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Binary, BlockId, CallGraph, Exit, Instruction, Op, Relation, Type, Value, Var, Width};

/// How many variables are followed from block to block.
const MOST_FACTS: usize = 64;

/// The signed numbers from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    /// The least.
    pub low: i64,
    /// The greatest.
    pub high: i64,
}

impl Range {
    fn new(low: i64, high: i64) -> Self {
        Self { low, high }
    }

    fn full(ty: Type) -> Self {
        let half = if ty == Type::I16 { 1 << 15 } else { 1 << 31 };
        Self::new(-half, half - 1)
    }

    fn around(numbers: [i64; 4]) -> Self {
        numbers
            .into_iter()
            .map(|number| Self::new(number, number))
            .fold(Self::new(i64::MAX, i64::MIN), Self::join)
    }

    fn join(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    fn meet(self, other: Self) -> Option<Self> {
        Some(Self::new(self.low.max(other.low), self.high.min(other.high)))
            .filter(|it| it.low <= it.high)
    }

    /// Whether it lies within `low..=high`.
    pub fn within(self, low: i64, high: i64) -> bool {
        low <= self.low && self.high <= high
    }

    /// Whether it holds `number`.
    pub fn contains(self, number: i64) -> bool {
        (self.low..=self.high).contains(&number)
    }

    /// The one number in it, if it has one.
    pub fn constant(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    /// Moves each bound that grew out to the next of `marks`.
    fn widened(self, grown: Self, ty: Type, marks: &[i64]) -> Self {
        if grown == self {
            return self;
        }
        let full = Self::full(ty);
        let marks = || {
            marks
                .iter()
                .copied()
                .chain([full.low + 1, full.high - 1])
                .filter(|&mark| full.contains(mark))
        };
        let low = marks().chain([self.low]).filter(|&low| low <= grown.low).max();
        let high = marks().chain([self.high]).filter(|&high| high >= grown.high).min();
        Self::new(low.unwrap_or(full.low), high.unwrap_or(full.high))
    }
}

/// What is known at one point. The default knows only constants.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    ranges: BTreeMap<Var, Range>,
    /// The variables known not to be zero although their range holds it.
    non_zero: BTreeSet<Var>,
}

impl Facts {
    /// The range of an integer value.
    pub fn range(&self, value: Value) -> Range {
        match value {
            Value::Int(_, number) => Range::new(number.into(), number.into()),
            Value::Var(var) => self.ranges.get(&var).copied().unwrap_or(Range::full(var.ty)),
            _ => Range::full(value.ty()),
        }
    }

    /// Whether an integer value can be zero.
    pub fn may_be_zero(&self, value: Value) -> bool {
        self.range(value).contains(0)
            && !value.var().is_some_and(|var| self.non_zero.contains(&var))
    }

    /// The value as a constant, if it is known to be one.
    pub(crate) fn resolve(&self, value: Value) -> Value {
        value
            .var()
            .and_then(|var| self.ranges.get(&var)?.constant())
            .map_or(value, |it| Value::number(value.ty(), it))
    }

    /// How many facts there are.
    pub(super) fn count(&self) -> usize {
        self.ranges.len() + self.non_zero.len()
    }

    /// Moves past an instruction.
    pub fn apply(&mut self, instruction: &Instruction, calls: &CallGraph) {
        let range = self.result(instruction);
        if let Op::Call(callee) = instruction.op {
            if calls.may_stop(callee) {
                self.ranges.clear();
            }
            // Globals sort last.
            let first_global = Var { is_global: true, index: 0, ty: Type::I16 };
            let globals = self.ranges.split_off(&first_global);
            let kept = globals.into_iter().filter(|(var, _)| !calls.may_assign(callee, *var));
            self.ranges.extend(kept.take(MOST_FACTS));
            self.non_zero.retain(|var| !calls.may_assign(callee, *var));
        }
        for &var in &instruction.results {
            self.non_zero.remove(&var);
            self.set(var, range);
        }
    }

    pub(super) fn set(&mut self, var: Var, range: Option<Range>) {
        let full = Range::full(var.ty);
        match range.filter(|it| !var.ty.is_float() && it.within(full.low, full.high) && *it != full)
        {
            Some(range) => _ = self.ranges.insert(var, range),
            None => _ = self.ranges.remove(&var),
        }
    }

    /// The range of an instruction's result before wrapping.
    fn result(&self, instruction: &Instruction) -> Option<Range> {
        let ty = instruction.results.first()?.ty;
        if ty.is_float() || instruction.operands.iter().any(|it| it.ty().is_float()) {
            return None;
        }
        let operands: Vec<_> = instruction.operands.iter().map(|it| self.resolve(*it)).collect();
        if let Some(Ok(constant)) = instruction.op.evaluate(&operands, ty) {
            return Some(self.range(constant));
        }
        let operand = |index: usize| self.range(operands[index]);
        let byte = |signed| if signed { Range::new(-128, 127) } else { Range::new(0, 255) };
        match instruction.op {
            Op::Copy | Op::Convert { signed: true } => Some(operand(0)),
            Op::Convert { signed: false } => {
                Some(if operand(0).low >= 0 { operand(0) } else { Range::new(0, 0xFFFF) })
            }
            Op::Binary(binary) => binary_range(binary, operand(0), operand(1)),
            Op::LowByte { signed } => Some(operand(0))
                .filter(|it| it.meet(byte(signed)) == Some(*it))
                .or(Some(byte(signed))),
            Op::Load(width) if width != Width::Whole => Some(byte(width == Width::SignedByte)),
            Op::GetChar | Op::PeekChar => Some(Range::new(-1, 254)),
            _ => None,
        }
    }

    /// What is known after a branch goes one way; `None` if it cannot.
    pub(crate) fn assuming(
        &self,
        relation: Relation,
        [left, right]: [Value; 2],
        holds: bool,
    ) -> Option<Self> {
        if left.ty().is_float() {
            return (relation.holds(left, right) != Some(!holds)).then(|| self.clone());
        }
        let (a, b) = (self.range(left), self.range(right));
        let up_to = |high| Range::new(i64::MIN, high);
        let from = |low| Range::new(low, i64::MAX);
        let same_sign = (a.low >= 0 && b.low >= 0) || (a.high < 0 && b.high < 0);
        let without = |range: Range, other: Range| match other.constant() {
            Some(number) if number == range.low => range.meet(from(number + 1)),
            Some(number) if number == range.high => range.meet(up_to(number - 1)),
            _ => Some(range),
        };
        let (a, b) = match (relation, holds) {
            _ if left == right => {
                return (holds == (relation == Relation::Equal)).then(|| self.clone());
            }
            (Relation::Equal, true)
                if self.may_be_zero(left) != self.may_be_zero(right)
                    && a.meet(b)?.constant() == Some(0) =>
            {
                return None;
            }
            (Relation::Equal, true) => (a.meet(b)?, a.meet(b)?),
            (Relation::Equal, false) => (without(a, b)?, without(b, a)?),
            (Relation::Below, true) if b.low >= 0 => {
                (a.meet(Range::new(0, b.high - 1))?, b.meet(from(a.low.max(0) + 1))?)
            }
            (Relation::Below, false) if a.low >= 0 && b.high < 0 => return None,
            (Relation::Below, _) if !same_sign => (a, b),
            (_, true) => (a.meet(up_to(b.high - 1))?, b.meet(from(a.low + 1))?),
            (_, false) => (a.meet(from(b.low))?, b.meet(up_to(a.high))?),
        };
        let mut facts = self.clone();
        for (value, range, other) in [(left, a, b), (right, b, a)] {
            if let Some(var) = value.var() {
                facts.set(var, Some(range));
                if (relation, holds, other.constant()) == (Relation::Equal, false, Some(0)) {
                    facts.non_zero.insert(var);
                }
            }
        }
        Some(facts)
    }

    /// The blocks that an exit can go to, with what is known on the way.
    pub(crate) fn edges(&self, exit: &Exit) -> Vec<(BlockId, Self)> {
        match *exit {
            Exit::Jump(target) => vec![(target, self.clone())],
            Exit::Branch(relation, operands, targets) => {
                let edge =
                    |(target, holds)| Some((target, self.assuming(relation, operands, holds)?));
                targets.into_iter().zip([true, false]).filter_map(edge).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Forgets the locals that are not among `live`, which is in order.
    pub(crate) fn keep(&mut self, live: &[Var]) {
        let matters = |var: &Var| var.is_global || live.binary_search(var).is_ok();
        self.ranges = std::mem::take(&mut self.ranges)
            .into_iter()
            .filter(|(var, _)| matters(var))
            .take(MOST_FACTS)
            .collect();
        self.non_zero = std::mem::take(&mut self.non_zero)
            .into_iter()
            .filter(matters)
            .take(MOST_FACTS)
            .collect();
    }

    /// What holds on both ways in; with `marks`, widened to them.
    pub(super) fn joined(&self, other: &Self, marks: Option<&[i64]>) -> Self {
        let mut facts = Self::default();
        for (&var, &range) in &self.ranges {
            let grown = range.join(other.range(var.into()));
            facts.set(var, Some(marks.map_or(grown, |marks| range.widened(grown, var.ty, marks))));
        }
        let never_zero =
            |var: &&Var| !self.may_be_zero((**var).into()) && !other.may_be_zero((**var).into());
        facts.non_zero = self.non_zero.union(&other.non_zero).filter(never_zero).copied().collect();
        facts
    }
}

fn binary_range(binary: Binary, a: Range, b: Range) -> Option<Range> {
    let corners = |op: fn(i64, i64) -> i64, b: Range| {
        Range::around([op(a.low, b.low), op(a.low, b.high), op(a.high, b.low), op(a.high, b.high)])
    };
    let size = |range: Range| range.low.abs().max(range.high.abs());
    let natural = a.low >= 0 && b.low >= 0;
    let flags = a.within(-1, 0) && b.within(-1, 0);
    Some(match binary {
        Binary::Add => corners(|a, b| a + b, b),
        Binary::Subtract => corners(|a, b| a - b, b),
        Binary::Multiply => corners(|a, b| a * b, b),
        Binary::Divide if b.low >= 0 => {
            corners(|a, b| a / b, Range::new(b.low.max(1), b.high.max(1)))
        }
        Binary::Divide => Range::new(-size(a), size(a)),
        Binary::DivideUnsigned if natural => Range::new(0, a.high / b.low.max(1)),
        Binary::Remainder => {
            Range::new(a.low.min(0).max(1 - size(b).max(1)), a.high.max(0).min(size(b).max(1) - 1))
        }
        Binary::RemainderUnsigned if b.low >= 0 => Range::new(0, b.high.max(1) - 1),
        Binary::And | Binary::Or | Binary::Xor if flags => Range::new(-1, 0),
        Binary::And => {
            Range::new(0, [a, b].into_iter().filter(|it| it.low >= 0).map(|it| it.high).min()?)
        }
        Binary::Or | Binary::Xor if natural => {
            Range::new(0, (a.high.max(b.high) as u64 + 1).next_power_of_two() as i64 - 1)
        }
        Binary::ShiftLeft if b.within(0, 31) => corners(|a, b| a << b, b),
        Binary::ShiftRight if b.within(0, 31) => corners(|a, b| a >> b, b),
        Binary::ShiftRightUnsigned if a.low >= 0 => Range::new(0, a.high),
        _ => return None,
    })
}
