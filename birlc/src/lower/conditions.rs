//! Tests. They become branches, and only become 0 or 1 where a value is wanted.
//!
//! `a && b` with the targets `[yes, no]` is `a` with `[second, no]`, and then in the block `second`,
//! `b` with `[yes, no]`. `!a` swaps the targets, and so costs nothing.

use mvn_ir::{BlockId, Relation, Value};
use mvn_source::{Span, text};

use super::conversions::may_point_alike;
use super::{Lowered, Lowering, Typed};
use crate::ast::{Chain, Expression, Form};
use crate::operators::{Operator, Prefix};
use crate::types::{Qualified, Ty};

/// A relation of the IR, or its opposite.
struct Comparison {
    relation: Relation,
    operands: [Value; 2],
    is_negated: bool,
}

impl Lowering<'_> {
    /// Goes to `yes` if the expression is true, and else to `no`.
    pub(super) fn condition(
        &mut self,
        expression: &Expression,
        [yes, no]: [BlockId; 2],
    ) -> Lowered<()> {
        match &expression.form {
            Form::Prefix(Prefix::Not, operand) => self.condition(operand, [no, yes]),
            Form::Chain(chain) if chain.operator().is_logical() => {
                for operand in chain.all_but_last() {
                    let next = self.code().block();
                    let targets =
                        if chain.operator() == Operator::And { [next, no] } else { [yes, next] };
                    self.condition(operand, targets)?;
                    self.code().enter(next);
                }
                self.condition(chain.last(), [yes, no])
            }
            _ => {
                let comparison = self.comparison(expression)?;
                self.branch(&comparison, [yes, no]);
                Ok(())
            }
        }
    }

    fn branch(&mut self, comparison: &Comparison, [yes, no]: [BlockId; 2]) {
        let [left, right] = comparison.operands;
        let targets = if comparison.is_negated { [no, yes] } else { [yes, no] };
        self.code().branch(comparison.relation, left, right, targets);
    }

    /// A test, as 1 or 0.
    pub(super) fn truth(&mut self, expression: &Expression) -> Lowered<Typed> {
        if self.code().folds {
            let holds = self.decide(expression)?;
            return Ok(self.number(&Ty::INT, holds.into(), expression.span));
        }
        let targets = [self.code().block(), self.code().block()];
        self.condition(expression, targets)?;
        Ok(Typed { value: self.one_or_zero(targets), ty: Ty::INT, span: expression.span })
    }

    fn one_or_zero(&mut self, targets: [BlockId; 2]) -> Value {
        let values = [1, 0].map(|number| Value::number(self.types.widths.int, number));
        self.code().join(targets, values)
    }

    /// The outcome of a test in what may be a constant expression.
    fn decide(&mut self, expression: &Expression) -> Lowered<bool> {
        match &expression.form {
            Form::Prefix(Prefix::Not, operand) => Ok(!self.decide(operand)?),
            Form::Chain(chain) if chain.operator().is_logical() => {
                // One true operand decides an `||`, and one false operand an `&&`.
                let deciding = chain.operator() == Operator::Or;
                for operand in chain.operands() {
                    if self.decide(operand)? == deciding {
                        return Ok(deciding);
                    }
                }
                Ok(!deciding)
            }
            _ => {
                let comparison = self.comparison(expression)?;
                Ok(self.outcome(&comparison))
            }
        }
    }

    fn outcome(&mut self, comparison: &Comparison) -> bool {
        let [left, right] = comparison.operands;
        let holds = comparison.relation.holds(left, right);
        self.current.is_undecided |= holds.is_none();
        holds.unwrap_or(false) != comparison.is_negated
    }

    fn comparison(&mut self, expression: &Expression) -> Lowered<Comparison> {
        match &expression.form {
            Form::Chain(chain) if chain.operator().is_comparison() => {
                self.compare_along(chain, expression)
            }
            _ => self.non_zero(expression),
        }
    }

    /// In `a < b < c`, the 0 or 1 of each comparison is the left operand of the next.
    fn compare_along(&mut self, chain: &Chain, whole: &Expression) -> Lowered<Comparison> {
        if chain.rest.len() > 1 && chain.operator().is_order() {
            let cause = text!(
                "this compares the 0 or 1 of the first comparison",
                "a segunda comparação usa o resultado da primeira, que é 0 ou 1"
            );
            let fix = text!("write `a < b && b < c`", "escreva `a < b && b < c`");
            self.warn("chained-comparison", cause, whole.span, fix);
        }
        let first = self.value(&chain.first)?;
        let mut comparison = self.compare(chain.operator(), &first, &chain.rest[0].1)?;
        for (operator, right) in &chain.rest[1..] {
            let left = if self.code().folds {
                let holds = self.outcome(&comparison);
                self.number(&Ty::INT, holds.into(), whole.span)
            } else {
                let targets = [self.code().block(), self.code().block()];
                self.branch(&comparison, targets);
                Typed { value: self.one_or_zero(targets), ty: Ty::INT, span: whole.span }
            };
            comparison = self.compare(*operator, &left, right)?;
        }
        Ok(comparison)
    }

    fn non_zero(&mut self, expression: &Expression) -> Lowered<Comparison> {
        let value = self.value(expression)?;
        self.require_scalar(&value)?;
        let zero = self.number(&value.ty, 0, value.span);
        Ok(Comparison {
            relation: Relation::Equal,
            operands: self.comparable(&value.ty, value.value, zero.value, value.span),
            is_negated: true,
        })
    }

    fn compare(
        &mut self,
        operator: Operator,
        left: &Typed,
        right: &Expression,
    ) -> Lowered<Comparison> {
        let right = self.value(right)?;
        let ty = self.meeting_type(left, &right)?;
        self.require_scalar(left)?;
        // Only places in one array have an order, and 0 or a `void *` is in none.
        let elements = left.ty.element().zip(right.ty.element());
        let is_void = |ty: &Ty| *ty == Ty::Void;
        if operator.is_order()
            && !ty.is_number()
            && elements.is_none_or(|(a, b)| is_void(a) != is_void(b))
        {
            self.warn_of_pointer("incompatible-pointer", &right, &left.ty);
        }
        let span = left.span;
        let left = self.cast(left, &ty);
        let right = self.cast(&right, &ty);
        let [left, right] = self.comparable(&ty, left, right, span);
        // No address is negative, and signed comparison is the cheaper.
        let less = if ty.is_signed() || !ty.is_number() || ty.is_long_long() {
            Relation::Less
        } else {
            Relation::Below
        };
        // Of floats, `a <= b` is not the opposite of `b < a`: neither holds of a NaN.
        let is_float = left.ty().is_float();
        let (relation, operands, is_negated) = match operator {
            Operator::Equal => (Relation::Equal, [left, right], false),
            Operator::NotEqual => (Relation::Equal, [left, right], true),
            Operator::Less => (less, [left, right], false),
            Operator::Greater => (less, [right, left], false),
            Operator::AtMost if is_float => (Relation::AtMost, [left, right], false),
            Operator::AtLeast if is_float => (Relation::AtMost, [right, left], false),
            Operator::AtMost => (less, [right, left], true),
            _ => (less, [left, right], true),
        };
        Ok(Comparison { relation, operands, is_negated })
    }

    /// Two values of the IR that compare as these two do.
    pub(super) fn comparable(
        &mut self,
        ty: &Ty,
        left: Value,
        right: Value,
        span: Span,
    ) -> [Value; 2] {
        if ty.is_long_long() {
            [self.order_of_long_longs(ty, left, right, span), Value::i16(0)]
        } else {
            [left, right]
        }
    }

    /// The type in which two values are compared, or chosen between.
    fn meeting_type(&mut self, left: &Typed, right: &Typed) -> Lowered<Ty> {
        match (&left.ty, &right.ty) {
            (a, b) if a.is_number() && b.is_number() => Ok(self.types.common(a, b)),
            (Ty::Void, Ty::Void) => Ok(Ty::Void),
            (Ty::Pointer(a), Ty::Pointer(b)) => {
                if !may_point_alike(&a.ty, &b.ty) {
                    self.warn_of_pointer("incompatible-pointer", right, &left.ty);
                }
                // `NULL` takes the other's type, and any other `void *` gives its own.
                let is_null = |it: &Typed| it.value.int() == Some(0);
                let takes_right =
                    (a.ty == Ty::Void && is_null(left)) || (b.ty == Ty::Void && !is_null(right));
                let ty = if takes_right { &b.ty } else { &a.ty }.clone();
                Ok(Qualified { ty, is_const: a.is_const || b.is_const }.pointer())
            }
            (a, Ty::Pointer(_)) if a.is_number() => {
                self.check_assignable(left, &right.ty).map(|()| right.ty.clone())
            }
            _ => self.check_assignable(right, &left.ty).map(|()| left.ty.clone()),
        }
    }

    /// `test ? yes : no`. Each side is converted in a block of its own, once both types are known.
    pub(super) fn choose(&mut self, [test, sides @ ..]: &[Expression; 3]) -> Lowered<Typed> {
        if self.code().folds {
            let holds = self.decide(test)?;
            let values = [self.value(&sides[0])?, self.value(&sides[1])?];
            let ty = self.meeting_type(&values[0], &values[1])?;
            return Ok(self.cast_typed(&values[usize::from(!holds)], &ty));
        }
        let [yes, no, yes_done, no_done, after] = [(); 5].map(|()| self.code().block());
        self.condition(test, [yes, no])?;
        let mut side = |block, expression, done| -> Lowered<Typed> {
            self.code().enter(block);
            let value = self.value(expression)?;
            self.code().jump(done);
            Ok(value)
        };
        let values = [side(yes, &sides[0], yes_done)?, side(no, &sides[1], no_done)?];
        let ty = self.meeting_type(&values[0], &values[1])?;
        let result = self.current.builder.temporary(self.types.ir(&ty));
        for (value, done) in values.iter().zip([yes_done, no_done]) {
            self.code().enter(done);
            let value = self.cast(value, &ty);
            self.code().assign(result, value);
            self.code().jump(after);
        }
        self.code().enter(after);
        Ok(Typed { value: result.into(), ty, span: test.span })
    }
}
