//! The binary operators that give a number or a pointer.

use mvn_ir::{Binary, Probe, Type, Value};
use mvn_source::text;

use super::{Lowered, Lowering, Typed};
use crate::operators::Operator;
use crate::types::Ty;

impl Lowering<'_> {
    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        left: Typed,
        right: Typed,
    ) -> Lowered<Typed> {
        let span = left.span.to(right.span);
        match (operator, &left.ty, &right.ty) {
            (Operator::Subtract, Ty::Pointer(element), Ty::Pointer(other))
                if element.ty.agrees_with(&other.ty) =>
            {
                let size = self.bytes_of(&element.ty, span)?;
                let bytes = self.code().binary(Binary::Subtract, left.value, right.value);
                let count = self.code().binary(Binary::Divide, bytes, size);
                return Ok(Typed {
                    value: self.current.builder.convert(count, true, self.types.widths.int),
                    ty: Ty::INT,
                    span,
                });
            }
            (Operator::Add | Operator::Subtract, Ty::Pointer(_), _) => {
                return self.step_pointer(
                    if operator == Operator::Add { Binary::Add } else { Binary::Subtract },
                    &left,
                    &right,
                );
            }
            (Operator::Add, _, Ty::Pointer(_)) => {
                return self.step_pointer(Binary::Add, &right, &left);
            }
            _ => {}
        }
        let is_shift = operator.is_shift();
        for operand in [&left, &right] {
            match operator {
                Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide => {
                    self.require_number(operand)?
                }
                _ => self.require_integer(operand)?,
            }
        }
        let ty = if is_shift {
            self.types.promoted(&left.ty)
        } else {
            self.types.common(&left.ty, &right.ty)
        };
        let by_sign = |signed, unsigned| if ty.is_signed() { signed } else { unsigned };
        let binary = match operator {
            Operator::Add => Binary::Add,
            Operator::Subtract => Binary::Subtract,
            Operator::Multiply => Binary::Multiply,
            Operator::Divide => by_sign(Binary::Divide, Binary::DivideUnsigned),
            Operator::Remainder => by_sign(Binary::Remainder, Binary::RemainderUnsigned),
            Operator::BitAnd => Binary::And,
            Operator::BitOr => Binary::Or,
            Operator::BitXor => Binary::Xor,
            Operator::ShiftLeft => Binary::ShiftLeft,
            _ => by_sign(Binary::ShiftRight, Binary::ShiftRightUnsigned),
        };
        if binary.divides() && ty.is_integer() && self.exact(&right) == Some(0) {
            self.warn(
                "division-by-zero",
                text!("this divides by zero", "esta operação divide por zero"),
                right.span,
                text!("the program will stop here", "o programa vai parar aqui"),
            );
        }
        let left = self.cast_typed(&left, &ty);
        let right = if is_shift { right } else { self.cast_typed(&right, &ty) };
        if ty.is_long_long() {
            return Ok(Typed {
                value: self.long_long_arithmetic(operator, &left, &right),
                ty,
                span,
            });
        }
        let right = if is_shift { self.narrowed(&right, Type::I16) } else { right.value };
        if ty.is_integer() && ty.is_signed() {
            self.probe(Probe::Signed(binary), span, left.value, Some(right));
        }
        Ok(Typed { value: self.code().binary(binary, left.value, right), ty, span })
    }

    pub(super) fn step_pointer(
        &mut self,
        binary: Binary,
        pointer: &Typed,
        count: &Typed,
    ) -> Lowered<Typed> {
        self.require_integer(count)?;
        let size = self.bytes_of(pointer.ty.element().unwrap_or(&Ty::Void), pointer.span)?;
        let ty = pointer.value.ty();
        let count = self.narrowed(count, ty);
        let code = self.code();
        let bytes = match (count.int(), size.int()) {
            (Some(count), Some(size)) => Value::number(ty, i64::from(count) * i64::from(size)),
            (_, Some(1)) => count,
            _ => code.binary(Binary::Multiply, count, size),
        };
        Ok(Typed { value: code.binary(binary, pointer.value, bytes), ..pointer.clone() })
    }
}
