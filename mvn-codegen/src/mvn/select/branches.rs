//! Comparisons.
//!
//! The machine tests only AC, for zero and for its sign. `LD a; SB b; JN` decides `a < b` only if the
//! subtraction cannot overflow: 20000 - -20000 is negative. It cannot when the signs are alike, and
//! when they differ they decide by themselves. So the signs are tested too, wherever the ranges
//! leave that open.
//!
//! Invariant: every path through the tests ends at one of the two targets, and assigns no variable.

use mvn_ir::{Exit, Facts, Relation, Type, Value};

use super::{Context, Selector};
use crate::mvn::code::Action::{Add, Load, Store, Subtract};
use crate::mvn::code::{End, Place};

/// Whether a value is negative, if that is known.
fn sign(facts: &Facts, value: Value) -> Option<bool> {
    let range = facts.range(value);
    (range.low >= 0 || range.high < 0).then_some(range.high < 0)
}

fn subtracts_safely(facts: &Facts, left: Value, right: Value, signed: bool) -> bool {
    let (a, b) = (facts.range(left), facts.range(right));
    let alike = sign(facts, left).is_some() && sign(facts, left) == sign(facts, right);
    alike || (signed && a.low - b.high >= i16::MIN.into() && a.high - b.low <= i16::MAX.into())
}

/// How many comparisons know the sign of neither side.
pub(super) fn count_full_comparisons(context: &Context) -> usize {
    let mut count = 0;
    for id in context.calls.callees_first() {
        for (at, block) in context.program.functions[id].blocks.iter().enumerate() {
            if let Exit::Branch(Relation::Less | Relation::Below, [left, right], _) = block.exit {
                let mut facts = context.facts(id, at);
                for instruction in &block.instructions {
                    facts.apply(instruction, context.calls);
                }
                let is_full = sign(&facts, left).or(sign(&facts, right)).is_none()
                    && !subtracts_safely(&facts, left, right, true);
                count += usize::from(is_full && left.ty() == Type::I16);
            }
        }
    }
    count
}

impl Selector<'_, '_> {
    pub(super) fn branch(
        &mut self,
        relation: Relation,
        [left, right]: [Value; 2],
        targets: [usize; 2],
    ) {
        if left.ty() != Type::I16 {
            return self.wide_branch(relation, left, right, targets);
        }
        self.hand_on_wide(&targets);
        let ([yes, no], signed) = (targets, relation == Relation::Less);
        match (relation, left.int()) {
            (Relation::Equal, _) => {
                let (left, right) =
                    if left.var().is_none() { (right, left) } else { (left, right) };
                self.load(left);
                self.emit([Subtract(self.place(right))]);
                self.end(End::IfZero(targets));
            }
            // `c < x` is the opposite of `x < c + 1`.
            (_, Some(number)) if number != if signed { i16::MAX.into() } else { -1 } => {
                self.less(
                    right,
                    Value::number(Type::I16, i64::from(number) + 1),
                    signed,
                    [no, yes],
                );
            }
            _ => self.less(left, right, signed, targets),
        }
    }

    fn less(&mut self, left: Value, right: Value, signed: bool, [yes, no]: [usize; 2]) {
        // Where to go when the signs differ.
        let [left_negative, right_negative] = if signed { [yes, no] } else { [no, yes] };
        let (left_sign, right_sign) = (sign(&self.facts, left), sign(&self.facts, right));
        if right.int() == Some(1) {
            if left_sign != Some(false) {
                self.leave_if_sign_differs(left, false, left_negative);
            }
            self.load(left);
            return self.end(End::IfZero([yes, no]));
        }
        if subtracts_safely(&self.facts, left, right, signed) {
            return self.subtract_and_test(left, right, [yes, no]);
        }
        let stays_in_loop = self.blocks[yes].depth > self.blocks[no].depth;
        if signed && left_sign == Some(false) && stays_in_loop {
            // In `i < n` AC has just counted `i`, so that is used first. The difference is wrong
            // only where it is negative and `n` is too.
            let seems_less = self.new_block();
            self.load(left);
            self.emit([Subtract(self.place(right))]);
            self.end(End::IfNegative([seems_less, no]));
            self.current = seems_less;
            self.load(right);
            return self.end(End::IfNegative([no, yes]));
        }
        match (left_sign, right_sign) {
            (_, Some(negative)) => self.leave_if_sign_differs(
                left,
                negative,
                if negative { right_negative } else { left_negative },
            ),
            (Some(negative), _) => self.leave_if_sign_differs(
                right,
                negative,
                if negative { left_negative } else { right_negative },
            ),
            _ if self.context.shares_comparison => {
                let bias = (!signed).then(|| Add(Place::number(0x8000)));
                self.emit(
                    [Load(self.place(right))]
                        .into_iter()
                        .chain(bias)
                        .chain([Store(Place::runtime("_RIGHT"))]),
                );
                self.emit([Load(self.place(left))].into_iter().chain(bias));
                self.runtime("_COMPARE");
                return self.end(End::IfNegative([yes, no]));
            }
            _ => {
                let [natural, alike, negative] = [(); 3].map(|()| self.new_block());
                let tests = [
                    (self.current, right, [negative, natural]),
                    (natural, left, [left_negative, alike]),
                    (negative, left, [alike, right_negative]),
                ];
                for (block, value, targets) in tests {
                    self.current = block;
                    self.load(value);
                    self.end(End::IfNegative(targets));
                }
                self.current = alike;
            }
        }
        self.load(left);
        self.emit([Subtract(self.place(right))]);
        self.end(End::IfNegative([yes, no]));
    }

    fn leave_if_sign_differs(&mut self, value: Value, negative: bool, target: usize) {
        let alike = self.new_block();
        self.load(value);
        self.end(End::IfNegative(if negative { [alike, target] } else { [target, alike] }));
        self.current = alike;
    }

    /// Against a constant the test can go either way round, so the better target gets the `JN`:
    /// the one that stays in a loop, else the one that does not follow.
    fn subtract_and_test(&mut self, left: Value, right: Value, [yes, no]: [usize; 2]) {
        let depth = |block: usize| self.blocks[block].depth;
        let jumps_to_no = if depth(yes) == depth(no) {
            yes == self.blocks[self.current].origin + 1
        } else {
            depth(no) > depth(yes)
        };
        let is_in_ac = left
            .var()
            .is_some_and(|var| self.function.is_temporary(var) && !self.live_after.contains(&var));
        match right.int() {
            Some(limit @ 1..=0x1000) if jumps_to_no && !is_in_ac => {
                self.emit([Load(Place::number(limit - 1)), Subtract(self.place(left))]);
                self.end(End::IfNegative([no, yes]));
            }
            _ => {
                self.load(left);
                self.emit([Subtract(self.place(right))]);
                self.end(End::IfNegative([yes, no]));
            }
        }
    }
}
