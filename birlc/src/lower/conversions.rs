//! Converting between types, by a cast or on assignment.

use mvn_ir::{Op, Relation, Type, Value};
use mvn_source::{Text, text};

use super::{Fault, Lowered, Lowering, Typed, fault};
use crate::types::{Rank, Ty};

impl Lowering<'_> {
    /// The number that an integer constant stands for.
    pub(super) fn exact(&self, value: &Typed) -> Option<i64> {
        let number = i64::from(value.value.int().filter(|_| value.ty.is_integer())?);
        Some(if value.ty.is_signed() {
            number
        } else {
            number.rem_euclid(1 << (8 * value.value.ty().bytes()))
        })
    }

    /// Between scalar types.
    pub(super) fn cast(&mut self, value: &Typed, to: &Ty) -> Value {
        if value.ty == *to {
            return value.value;
        }
        if *to == Ty::Integer(Rank::Bool, false) {
            let (zero, truths) = (Value::number(value.value.ty(), 0), [0, 1].map(Value::i16));
            return match Relation::Equal.holds(value.value, zero) {
                Some(is_zero) => truths[usize::from(!is_zero)],
                None => self.code().select(truths, |code, targets| {
                    code.branch(Relation::Equal, value.value, zero, targets)
                }),
            };
        }
        let converted =
            self.current.builder.convert(value.value, value.ty.is_signed(), self.types.ir(to));
        match (to, converted.int()) {
            (Ty::Integer(Rank::Char, true), Some(number)) => Value::i16((number as i8).into()),
            (Ty::Integer(Rank::Char, false), Some(number)) => Value::i16((number as u8).into()),
            (&Ty::Integer(Rank::Char, signed), _) => {
                self.code().compute(Op::LowByte { signed }, &[converted], Type::I16)
            }
            _ => converted,
        }
    }

    pub(super) fn cast_typed(&mut self, value: &Typed, to: &Ty) -> Typed {
        Typed { value: self.cast(value, to), ty: to.clone(), span: value.span }
    }

    /// As on assignment, in a call or in a return.
    pub(super) fn implicitly(&mut self, value: &Typed, to: &Ty) -> Lowered<Value> {
        self.check_assignable(value, to)?;
        Ok(if to.is_scalar() { self.cast(value, to) } else { value.value })
    }

    pub(super) fn check_assignable(&mut self, value: &Typed, to: &Ty) -> Lowered<()> {
        let (from, wanted) = (self.types.name(&value.ty), self.types.name(to));
        match (&value.ty, to) {
            (given, _) if given == to && *to != Ty::Void => {}
            (given, _) if given.is_number() && to.is_number() => self.warn_of_truncation(value, to),
            (Ty::Pointer(_), Ty::Integer(Rank::Bool, _)) => {}
            (Ty::Integer(..), Ty::Pointer(_)) if value.value.int() == Some(0) => {}
            (Ty::Pointer(given), Ty::Pointer(target)) => {
                let is_loose = **given == Ty::Void
                    || **target == Ty::Void
                    || (given.is_character() && target.is_character());
                if !is_loose {
                    let cause =
                        text!("`{from}` is used as `{wanted}`", "`{from}` é usado como `{wanted}`");
                    self.warn(
                        "pointer-type",
                        cause,
                        value.span,
                        text!(
                            "if that is meant, write a cast",
                            "se é essa a intenção, escreva um cast"
                        ),
                    );
                }
            }
            _ => {
                let fix = match (&value.ty, to) {
                    (Ty::Pointer(element), _) if element.is_character() && to.is_character() => {
                        Some(text!(
                            "one character goes in single quotes, as in 'a'",
                            "um só caractere vai entre aspas simples, como 'a'"
                        ))
                    }
                    (Ty::Pointer(element), _) if **element == *to => Some(text!(
                        "`*` or `[0]` gives what it points at",
                        "`*` ou `[0]` dá aquilo para que ele aponta"
                    )),
                    (given, Ty::Pointer(element)) if *given == **element => Some(text!(
                        "`&` gives a variable's address",
                        "`&` dá o endereço de uma variável"
                    )),
                    _ => None,
                };
                return Err(self.mismatch(value, Text::verbatim(format!("`{wanted}`")), fix));
            }
        }
        Ok(())
    }

    fn warn_of_truncation(&mut self, value: &Typed, to: &Ty) {
        let (limit, name) = (1i64 << (8 * self.types.size(to).min(4)), self.types.name(to));
        let can_lose = matches!(to, Ty::Integer(rank, _) if *rank != Rank::Bool)
            && self.types.size(&value.ty) > self.types.size(to);
        let highest = if to.is_signed() && !to.is_character() { limit / 2 } else { limit };
        if let Some(number) =
            self.exact(value).filter(|number| can_lose && !(-limit / 2..highest).contains(number))
        {
            let fix = if matches!(to, Ty::Integer(Rank::Int, _)) {
                text!(
                    "use `MONSTRAO`, or build with `--int-bits 32`",
                    "use `MONSTRAO`, ou compile com `--int-bits 32`"
                )
            } else {
                text!("use a wider type", "use um tipo mais largo")
            };
            self.warn(
                "truncation",
                text!("{number} does not fit in `{name}`", "{number} não cabe em `{name}`"),
                value.span,
                fix,
            );
        }
    }

    pub(super) fn mismatch(&self, value: &Typed, wanted: Text, fix: Option<Text>) -> Fault {
        let found = self.types.name(&value.ty);
        let fix = fix.or((value.ty == Ty::Void).then(|| {
            text!("a `void` function gives no value", "uma função `void` não devolve valor")
        }));
        fault(
            text!(
                "expected {wanted}, but this is `{found}`",
                "esperava-se {wanted}, mas isto é `{found}`",
                wanted
            ),
            value.span,
            fix,
        )
    }

    pub(super) fn require_integer(&self, value: &Typed) -> Lowered<()> {
        let fix = value
            .ty
            .is_number()
            .then(|| text!("convert it, as in `(MONSTRO) x`", "converta-o, como em `(MONSTRO) x`"));
        if value.ty.is_integer() {
            Ok(())
        } else {
            Err(self.mismatch(value, text!("an integer", "um inteiro"), fix))
        }
    }

    pub(super) fn require_number(&self, value: &Typed) -> Lowered<()> {
        if value.ty.is_number() {
            Ok(())
        } else {
            Err(self.mismatch(value, text!("a number", "um número"), None))
        }
    }

    pub(super) fn require_scalar(&self, value: &Typed) -> Lowered<()> {
        if value.ty.is_scalar() {
            Ok(())
        } else {
            Err(self.mismatch(
                value,
                text!("a number or a pointer", "um número ou um ponteiro"),
                None,
            ))
        }
    }
}
