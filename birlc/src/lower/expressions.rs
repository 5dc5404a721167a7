//! The value of each form of expression.

use mvn_ir::{Binary, Op, Value};
use mvn_source::{Span, text};

use super::places::not_a_place;
use super::scopes::{Meaning, Variable};
use super::{Fault, Location, Lowered, Lowering, Place, Typed, fault};
use crate::ast::{Chain, Expression, Form};
use crate::lexer::Integer;
use crate::operators::{Operator, Prefix};
use crate::types::{Qualified, Rank, Ty};

impl Lowering<'_> {
    /// An array gives a pointer to its first element.
    pub(super) fn value(&mut self, expression: &Expression) -> Lowered<Typed> {
        let span = expression.span;
        let value = match &expression.form {
            Form::Integer(integer) => {
                self.number(&self.literal_type(*integer), integer.value.into(), span)
            }
            Form::Character(code) => self.number(&Ty::INT, (*code).into(), span),
            &Form::Float { value, is_single } => {
                let ty = if is_single { Ty::Float } else { Ty::Double };
                Typed { value: Value::float(self.types.ir(&ty), value), ty, span }
            }
            Form::Name(name) => match self.look_up(name).cloned() {
                Some(Meaning::Constant(value, ty)) => Typed { value, ty, span },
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
                let old = Typed { value: self.code().snapshot(old.value), ..old };
                let new =
                    self.arithmetic(*operator, old.clone(), self.number(&Ty::INT, 1, span))?;
                self.assign(&place, &new)?;
                old
            }
            Form::Cast(ty, operand) => {
                let (ty, value) = (self.type_name(ty)?.ty, self.value(operand)?);
                self.explicit_cast(&value, ty)?
            }
            Form::SizeOfType(ty) => {
                let ty = self.type_name(ty)?.ty;
                self.size_of(&ty, span)?
            }
            Form::Chain(chain) => self.chain(chain, expression)?,
            Form::Assign(operator, sides) => {
                let place = self.assignable(&sides[0])?;
                let mut value = self.value(&sides[1])?;
                if let Some(operator) = *operator {
                    let old = self.read(&place);
                    value = self.arithmetic(operator, old, value)?;
                }
                self.assign(&place, &value)?
            }
            Form::Conditional(parts) => self.choose(parts)?,
            Form::Call(name, arguments) => self.call(*name, arguments, span)?,
            Form::CallThrough(callee, arguments) => self.call_through(callee, arguments, span)?,
            Form::Broken => return Err(Fault(None)),
            Form::List(_) | Form::Designated(..) => {
                return Err(fault(
                    text!("braces are not a value", "chaves não são um valor"),
                    span,
                    None,
                ));
            }
        };
        Ok(Typed { span, ..value })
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
            Form::Chain(chain) if chain.operator() == Operator::Comma => {
                chain.operands().try_for_each(|operand| self.discard(operand))
            }
            Form::Call(name, arguments)
                if name.text == "scanf"
                    && self.names_a_function("scanf")
                    && !self.has_own_scanf =>
            {
                self.note_use(name.text);
                self.scanf(arguments, expression.span).map(drop)
            }
            _ => self.value(expression).map(drop),
        }
    }

    /// The first type that holds it, as in C.
    fn literal_type(&self, integer: Integer) -> Ty {
        let candidates = [(Rank::Int, true), (Rank::Int, false), (Rank::Long, true)]
            .into_iter()
            .filter(|&(rank, signed)| {
                (rank == Rank::Long || !integer.is_long)
                    && if signed {
                        !integer.is_unsigned
                    } else {
                        integer.is_unsigned || !integer.is_decimal
                    }
            });
        let holds = |ty: &Ty| {
            u64::from(integer.value) >> (8 * self.types.size(ty) - u32::from(ty.is_signed())) == 0
        };
        candidates
            .map(|(rank, signed)| Ty::Integer(rank, signed))
            .find(holds)
            .unwrap_or(Ty::Integer(Rank::Long, false))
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
        Ok(self.number(
            &Ty::Integer(if size > 0xFFFF { Rank::Long } else { Rank::Int }, false),
            size.into(),
            span,
        ))
    }

    fn explicit_cast(&mut self, value: &Typed, ty: Ty) -> Lowered<Typed> {
        if ty == Ty::Void {
            return Ok(self.number(&ty, 0, value.span));
        }
        let mixes_floats_and_pointers =
            [&ty, &value.ty].iter().any(|it| matches!(it, Ty::Pointer(_)))
                && [&ty, &value.ty].iter().any(|it| matches!(it, Ty::Float | Ty::Double));
        if !ty.is_scalar() || !value.ty.is_scalar() || mixes_floats_and_pointers {
            let (from, to) = (self.types.name(&value.ty), self.types.name(&ty));
            return Err(fault(
                text!(
                    "`{from}` cannot be converted to `{to}`",
                    "`{from}` não pode ser convertido em `{to}`"
                ),
                value.span,
                None,
            ));
        }
        Ok(self.cast_typed(value, &ty))
    }

    fn prefix(&mut self, operator: Prefix, operand: &Expression) -> Lowered<Typed> {
        let span = operand.span;
        match operator {
            Prefix::Address => match self.place(operand)? {
                Place { is_temporary: true, .. } => Err(not_a_place(span)),
                Place { location: Location::Memory(value), ty, is_const, .. } => {
                    Ok(Typed { value, ty: Qualified { ty, is_const }.pointer(), span })
                }
                _ => Err(fault(
                    text!("this has no address here", "isto não tem endereço aqui"),
                    span,
                    None,
                )),
            },
            Prefix::Step(operator) => {
                let place = self.assignable(operand)?;
                let old = self.read(&place);
                let new = self.arithmetic(operator, old, self.number(&Ty::INT, 1, span))?;
                self.assign(&place, &new)
            }
            Prefix::SizeOf => {
                let ty = self.in_scratch(|it| it.place_or_value(operand))?.ty;
                self.size_of(&ty, span)
            }
            _ => {
                let value = self.value(operand)?;
                if operator == Prefix::Complement {
                    self.require_integer(&value)
                } else {
                    self.require_number(&value)
                }?;
                let Typed { value, ty, .. } =
                    self.cast_typed(&value, &self.types.promoted(&value.ty));
                // `-5` is a constant even when nothing else is folded.
                let folds = std::mem::replace(&mut self.code().folds, value.var().is_none());
                let value = match operator {
                    Prefix::Plus => value,
                    Prefix::Minus if !ty.is_integer() => {
                        self.code().compute(Op::Negate, &[value], value.ty())
                    }
                    _ => self.code().binary(
                        Binary::Subtract,
                        Value::number(value.ty(), -i64::from(operator == Prefix::Complement)),
                        value,
                    ),
                };
                self.code().folds = folds;
                Ok(Typed { value, ty, span })
            }
        }
    }
}
