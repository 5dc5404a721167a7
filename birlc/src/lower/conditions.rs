//! Tests. They become branches, and only become 0 or 1 where a value is wanted.

use mvn_ir::{BlockId, Relation, Value};
use mvn_source::text;

use super::{Lowered, Lowering, Typed};
use crate::ast::{Expression, Form};
use crate::types::Ty;

pub(super) fn is_test(operator: &str) -> bool {
    matches!(operator, "&&" | "||" | "==" | "!=" | "<" | "<=" | ">" | ">=")
}

struct Comparison {
    relation: Relation,
    operands: [Value; 2],
    is_negated: bool,
}

impl Lowering<'_> {
    pub(super) fn condition(
        &mut self,
        expression: &Expression,
        [yes, no]: [BlockId; 2],
    ) -> Lowered<()> {
        let comparison = match &expression.form {
            Form::Prefix("!", operand) => return self.condition(operand, [no, yes]),
            Form::Chain(first, rest) if matches!(rest[0].0, "&&" | "||") => {
                let mut operand = &**first;
                for (operator, next) in rest {
                    let goes_on = self.code().block();
                    self.condition(
                        operand,
                        if *operator == "&&" { [goes_on, no] } else { [yes, goes_on] },
                    )?;
                    self.code().enter(goes_on);
                    operand = next;
                }
                return self.condition(operand, [yes, no]);
            }
            _ => self.comparison(expression)?,
        };
        self.branch(&comparison, [yes, no]);
        Ok(())
    }

    fn branch(&mut self, comparison: &Comparison, [yes, no]: [BlockId; 2]) {
        let [left, right] = comparison.operands;
        self.code().branch(
            comparison.relation,
            left,
            right,
            if comparison.is_negated { [no, yes] } else { [yes, no] },
        );
    }

    /// A test, as 1 or 0.
    pub(super) fn truth(&mut self, expression: &Expression) -> Lowered<Typed> {
        if self.code().folds {
            let holds = self.decide(expression)?;
            return Ok(self.number(&Ty::INT, holds.into(), expression.span));
        }
        let targets = [self.code().block(), self.code().block()];
        self.condition(expression, targets)?;
        let values = [1, 0].map(|number| Value::number(self.types.widths.int, number));
        Ok(Typed { value: self.code().join(targets, values), ty: Ty::INT, span: expression.span })
    }

    /// The outcome of a test in a constant expression. Where it has none, a new block marks the
    /// expression as not constant.
    fn decide(&mut self, expression: &Expression) -> Lowered<bool> {
        Ok(match &expression.form {
            Form::Prefix("!", operand) => !self.decide(operand)?,
            Form::Chain(first, rest) if matches!(rest[0].0, "&&" | "||") => {
                let deciding = rest[0].0 == "||";
                for operand in [&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand))
                {
                    if self.decide(operand)? == deciding {
                        return Ok(deciding);
                    }
                }
                !deciding
            }
            _ => {
                let Comparison { relation, operands: [left, right], is_negated } =
                    self.comparison(expression)?;
                let holds = relation.holds(left, right);
                if holds.is_none() {
                    self.code().block();
                }
                holds.unwrap_or(false) != is_negated
            }
        })
    }

    fn comparison(&mut self, expression: &Expression) -> Lowered<Comparison> {
        let Form::Chain(first, rest) = &expression.form else { return self.non_zero(expression) };
        if !is_test(rest[0].0) {
            return self.non_zero(expression);
        }
        let mut left = self.value(first)?;
        for (operator, right) in &rest[..rest.len() - 1] {
            let comparison = self.compare(operator, &left, right)?;
            let targets = [self.code().block(), self.code().block()];
            self.branch(&comparison, targets);
            let values = [1, 0].map(|number| Value::number(self.types.widths.int, number));
            left = Typed {
                value: self.code().join(targets, values),
                ty: Ty::INT,
                span: left.span.to(right.span),
            };
        }
        if rest.len() > 1 && rest[0].0.starts_with(['<', '>']) {
            let cause = text!(
                "this compares the 0 or 1 of the first comparison",
                "isto compara o 0 ou 1 da primeira comparação"
            );
            self.warn(
                "chained-comparison",
                cause,
                expression.span,
                text!("write `a < b && b < c`", "escreva `a < b && b < c`"),
            );
        }
        let (operator, right) = &rest[rest.len() - 1];
        self.compare(operator, &left, right)
    }

    fn non_zero(&mut self, expression: &Expression) -> Lowered<Comparison> {
        let value = self.value(expression)?;
        self.require_scalar(&value)?;
        Ok(Comparison {
            relation: Relation::Equal,
            operands: [value.value, Value::number(value.value.ty(), 0)],
            is_negated: true,
        })
    }

    fn compare(&mut self, operator: &str, left: &Typed, right: &Expression) -> Lowered<Comparison> {
        let right = self.value(right)?;
        let ty = self.meeting_type(left, &right)?;
        self.require_scalar(left)?;
        let (left, right) = (self.cast(left, &ty), self.cast(&right, &ty));
        // No address is negative, and signed comparison is the cheaper.
        let less = if ty.is_signed() || !ty.is_number() { Relation::Less } else { Relation::Below };
        let is_float = left.ty().is_float();
        let (relation, operands, is_negated) = match operator {
            "==" | "!=" => (Relation::Equal, [left, right], operator == "!="),
            "<" => (less, [left, right], false),
            ">" => (less, [right, left], false),
            "<=" if is_float => (Relation::AtMost, [left, right], false),
            ">=" if is_float => (Relation::AtMost, [right, left], false),
            "<=" => (less, [right, left], true),
            _ => (less, [left, right], true),
        };
        Ok(Comparison { relation, operands, is_negated })
    }

    /// The type in which two values are compared, or chosen between.
    fn meeting_type(&mut self, left: &Typed, right: &Typed) -> Lowered<Ty> {
        match (&left.ty, &right.ty) {
            (a, b) if a.is_number() && b.is_number() => Ok(self.types.common(a, b)),
            (Ty::Void, Ty::Void) => Ok(Ty::Void),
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
