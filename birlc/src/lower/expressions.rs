//! The value of each form of expression.

use mvn_ir::{Op, Value};
use mvn_source::{Span, text};

use super::places::not_a_place;
use super::probes::Reach;
use super::scopes::{Meaning, Variable};
use super::{Fault, Location, Lowered, Lowering, Place, Typed, fault};
use crate::ast::{Chain, Expression, Form};
use crate::operators::{Operator, Prefix};
use crate::token::Integer;
use crate::types::{Qualified, Rank, Ty};

impl Lowering<'_> {
    /// An array gives a pointer to its first element.
    pub(super) fn value(&mut self, expression: &Expression) -> Lowered<Typed> {
        let span = expression.span;
        let value = match &expression.form {
            Form::Integer(integer) => self.integer(*integer, span),
            Form::Character(code) => self.number(&Ty::INT, (*code).into(), span),
            &Form::Float { value, is_single } => {
                let ty = if is_single { Ty::Float } else { Ty::Double };
                Typed { value: Value::float(self.types.ir(&ty), value), ty, span }
            }
            Form::Name(name) => match self.look_up(name).cloned() {
                Some(Meaning::Constant(value, ty)) => Typed { value, ty, span },
                Some(Meaning::LongLong(number, ty)) => self.number(&ty, number, span),
                Some(Meaning::Variable(Variable { known: Some(value), ty, .. }))
                    if self.code().folds =>
                {
                    Typed { value, ty: ty.ty, span }
                }
                _ => self.read_from(expression)?,
            },
            Form::Text(_)
            | Form::Index(_)
            | Form::Field(..)
            | Form::Literal(..)
            | Form::Prefix(Prefix::Dereference, _) => self.read_from(expression)?,
            Form::Prefix(Prefix::Not, _) => self.truth(expression)?,
            Form::Prefix(operator, operand) => self.prefix(*operator, operand)?,
            Form::Postfix(operator, operand) => {
                let place = self.assignable(operand)?;
                let old = self.read(&place);
                let old = self.snapshot(old);
                let one = self.number(&Ty::INT, 1, span);
                let new = self.arithmetic(*operator, old.clone(), one)?;
                self.assign(&place, &new)?;
                old
            }
            Form::Cast(ty, operand) => {
                let ty = self.type_name(ty)?.ty;
                if ty == Ty::Void {
                    self.discard(operand)?;
                    return Ok(self.number(&ty, 0, span));
                }
                let value = self.value(operand)?;
                self.explicit_cast(&value, ty)?
            }
            Form::SizeOfType(ty) => {
                let ty = self.type_name(ty)?.ty;
                self.size_of(&ty, span)?
            }
            Form::Chain(chain) => self.chain(chain, expression)?,
            Form::Assign(operator, sides) => {
                // In `(x = n) + f()`, `f` may change `n`, but not what was assigned.
                let assigned = self.assignment(*operator, sides)?;
                self.snapshot(assigned)
            }
            Form::Conditional(parts) => self.choose(parts)?,
            Form::Call(name, arguments) => self.call(*name, arguments, span)?,
            Form::CallThrough(callee, arguments) => self.call_through(callee, arguments, span)?,
            Form::Broken => return Err(Fault(None)),
            Form::List(_) | Form::Designated(..) => {
                return Err(fault(
                    text!(
                        "braces are not a value",
                        "uma lista entre chaves não pode ser usada como valor"
                    ),
                    span,
                    None,
                ));
            }
        };
        Ok(Typed { span, ..value })
    }

    fn assignment(
        &mut self,
        operator: Option<Operator>,
        [target, value]: &[Expression; 2],
    ) -> Lowered<Typed> {
        let place = self.assignable(target)?;
        let mut value = self.value(value)?;
        if let Some(operator) = operator {
            let old = self.read(&place);
            value = self.arithmetic(operator, old, value)?;
        }
        self.assign(&place, &value)
    }

    fn chain(&mut self, chain: &Chain, whole: &Expression) -> Lowered<Typed> {
        let kind = chain.operator();
        if kind.is_logical() || kind.is_comparison() {
            return self.truth(whole);
        }
        if kind == Operator::Comma {
            for operand in chain.all_but_last() {
                self.discard(operand)?;
            }
            return self.value(chain.last());
        }
        let mut left = self.value(&chain.first)?;
        for (operator, right) in &chain.rest {
            let right = self.value(right)?;
            left = self.arithmetic(*operator, left, right)?;
        }
        Ok(left)
    }

    /// Evaluates for the effects alone.
    pub(super) fn discard(&mut self, expression: &Expression) -> Lowered<()> {
        match &expression.form {
            // Its old value is not wanted, so `x++` is `++x`.
            Form::Postfix(operator, operand) => {
                self.prefix(Prefix::Step(*operator), operand).map(drop)
            }
            Form::Assign(operator, sides) => self.assignment(*operator, sides).map(drop),
            Form::Chain(chain) if chain.operator() == Operator::Comma => {
                for operand in chain.operands() {
                    self.discard(operand)?;
                }
                Ok(())
            }
            Form::Conditional(parts) if self.is_printing(expression) => {
                let [yes, no, after] = [(); 3].map(|()| self.code().block());
                self.condition(&parts[0], [yes, no])?;
                self.code().enter(yes);
                self.discard(&parts[1])?;
                self.code().jump(after);
                self.code().enter(no);
                self.discard(&parts[2])?;
                self.code().enter(after);
                Ok(())
            }
            _ if self.built_in_for_effect(expression)? => Ok(()),
            _ => self.value(expression).map(drop),
        }
    }

    fn integer(&mut self, integer: Integer, span: Span) -> Typed {
        let number = integer.value;
        if integer.radix == 8 && number > 7 {
            let cause = text!(
                "the leading 0 makes this octal, and so it is {number}",
                "por começar com 0, este número é octal e vale {number}"
            );
            let fix = text!(
                "for {number:o}, leave the 0 out",
                "para obter {number:o}, tire o 0 do início"
            );
            self.warn("octal", cause, span, fix);
        }
        self.number(&self.literal_type(integer), number.cast_signed(), span)
    }

    /// The first type that holds it, as in C. A decimal number is unsigned only if it says so.
    fn literal_type(&self, integer: Integer) -> Ty {
        for rank in [Rank::Int, Rank::Long, Rank::LongLong].into_iter().skip(integer.longs.into()) {
            let bits = 8 * self.types.size(&Ty::Integer(rank, true));
            let number = u128::from(integer.value);
            if !integer.is_unsigned && number >> (bits - 1) == 0 {
                return Ty::Integer(rank, true);
            }
            if (integer.is_unsigned || integer.radix != 10) && number >> bits == 0 {
                return Ty::Integer(rank, false);
            }
        }
        Ty::Integer(Rank::LongLong, false)
    }

    fn size_of(&mut self, ty: &Ty, span: Span) -> Lowered<Typed> {
        if let Ty::VariableArray(..) = ty {
            let bytes = self.bytes_of(ty, span)?;
            return Ok(Typed {
                value: self.current.builder.convert(bytes, false, self.types.widths.int),
                ty: Ty::SIZE,
                span,
            });
        }
        let size = self.complete_size(ty, span)?;
        let rank = if size > 0xFFFF { Rank::Long } else { Rank::Int };
        Ok(self.number(&Ty::Integer(rank, false), size.into(), span))
    }

    fn explicit_cast(&mut self, value: &Typed, ty: Ty) -> Lowered<Typed> {
        let mixes_floats_and_pointers =
            [&ty, &value.ty].iter().any(|it| matches!(it, Ty::Pointer(_)))
                && [&ty, &value.ty].iter().any(|it| matches!(it, Ty::Float | Ty::Double));
        if !ty.is_scalar() || !value.ty.is_scalar() || mixes_floats_and_pointers {
            let (from, to) = (self.types.name(&value.ty), self.types.name(&ty));
            let cause = text!(
                "`{from}` cannot be converted to `{to}`",
                "não é possível converter `{from}` em `{to}`"
            );
            return Err(fault(cause, value.span, None));
        }
        let converted = self.cast_typed(value, &ty);
        // A cast of an integer asks for its low bits.
        if !value.ty.is_integer() {
            self.probe_conversion(value, converted.value, &ty);
        }
        Ok(converted)
    }

    fn prefix(&mut self, operator: Prefix, operand: &Expression) -> Lowered<Typed> {
        let span = operand.span;
        match operator {
            Prefix::Address => match self.addressed_place(operand)? {
                Place { is_temporary: true, .. } => Err(not_a_place(span)),
                Place { location: Location::Memory(value), ty, is_const, .. } => {
                    Ok(Typed { value, ty: Qualified { ty, is_const }.pointer(), span })
                }
                _ => Err(fault(
                    text!(
                        "this has no address here",
                        "não é possível obter o endereço desta expressão aqui"
                    ),
                    span,
                    None,
                )),
            },
            Prefix::Step(operator) => {
                let place = self.assignable(operand)?;
                let old = self.read(&place);
                let one = self.number(&Ty::INT, 1, span);
                let new = self.arithmetic(operator, old, one)?;
                self.assign(&place, &new)
            }
            Prefix::SizeOf => {
                let ty = self.in_scratch(|it| it.place_or_value(operand))?.ty;
                self.size_of(&ty, span)
            }
            _ => {
                let value = self.value(operand)?;
                self.sign_or_complement(operator, &value)
            }
        }
    }

    fn addressed_place(&mut self, operand: &Expression) -> Lowered<Place> {
        match &operand.form {
            Form::Index(parts) => self.element(parts, Reach::Address, operand.span),
            Form::Prefix(Prefix::Dereference, pointer) => {
                let pointer = self.value(pointer)?;
                self.pointee(&pointer, Reach::Address, operand.span)
            }
            _ => self.place(operand),
        }
    }

    /// `-x` is `0 - x`, and `~x` is `-1 - x`.
    fn sign_or_complement(&mut self, operator: Prefix, operand: &Typed) -> Lowered<Typed> {
        if operator == Prefix::Complement {
            self.require_integer(operand)?;
        }
        self.require_number(operand)?;
        let operand = self.cast_typed(operand, &self.types.promoted(&operand.ty));
        if operator == Prefix::Plus {
            return Ok(operand);
        }
        // `-5` is a constant even when nothing else is folded.
        let folds = std::mem::replace(&mut self.code().folds, operand.value.var().is_none());
        let result = if operand.ty.is_integer() {
            let from =
                self.number(&operand.ty, -i64::from(operator == Prefix::Complement), operand.span);
            self.arithmetic(Operator::Subtract, from, operand)
        } else {
            Ok(Typed {
                value: self.code().compute(Op::Negate, &[operand.value], operand.value.ty()),
                ..operand
            })
        };
        self.code().folds = folds;
        result
    }
}
