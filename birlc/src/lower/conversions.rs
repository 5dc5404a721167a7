//! Converting between types, by a cast or on assignment.

use mvn_ir::{Op, Relation, Type, Value};
use mvn_source::{Span, Text, text};

use super::{Fault, Lowered, Lowering, Typed, fault};
use crate::types::{Qualified, Rank, Ty};

impl Lowering<'_> {
    /// The number that an integer constant stands for.
    pub(super) fn exact(&self, value: &Typed) -> Option<i128> {
        let (number, bytes) = match value.ty {
            Ty::Integer(Rank::LongLong, _) => (i128::from(self.long_longs.at(value.value)?), 8),
            Ty::Integer(..) => (value.value.int()?.into(), value.value.ty().bytes()),
            _ => return None,
        };
        Some(if value.ty.is_signed() { number } else { number.rem_euclid(1 << (8 * bytes)) })
    }

    /// Converts a value from one scalar type to another.
    pub(super) fn cast(&mut self, value: &Typed, to: &Ty) -> Value {
        if value.ty == *to {
            return value.value;
        }
        if value.ty.is_long_long() || to.is_long_long() {
            return self.cast_long_long(value, to);
        }
        if *to == Ty::Integer(Rank::Bool, false) {
            let zero = Value::number(value.value.ty(), 0);
            let truths = [0, 1].map(Value::i16);
            return match Relation::Equal.holds(value.value, zero) {
                Some(is_zero) => truths[usize::from(!is_zero)],
                None => self.code().select(truths, |code, targets| {
                    code.branch(Relation::Equal, value.value, zero, targets)
                }),
            };
        }
        let converted =
            self.current.builder.convert(value.value, value.ty.is_signed(), self.types.ir(to));
        if !to.is_character() {
            return converted;
        }
        let low_byte = Op::LowByte { signed: to.is_signed() };
        match low_byte.evaluate(&[converted], Type::I16) {
            Some(Ok(constant)) => constant,
            _ => self.code().compute(low_byte, &[converted], Type::I16),
        }
    }

    /// An integer of any type, in an integer type of the IR.
    pub(super) fn narrowed(&mut self, value: &Typed, to: Type) -> Value {
        let held = if value.ty.is_long_long() { self.low_half(value) } else { value.value };
        self.code().convert(held, value.ty.is_signed(), to)
    }

    pub(super) fn cast_typed(&mut self, value: &Typed, to: &Ty) -> Typed {
        Typed { value: self.cast(value, to), ty: to.clone(), span: value.span }
    }

    /// Checks and converts a value, as on assignment, in a call or in a return.
    pub(super) fn implicitly(&mut self, value: &Typed, to: &Ty) -> Lowered<Value> {
        self.check_assignable(value, to)?;
        if !to.is_scalar() {
            return Ok(value.value);
        }
        let converted = self.cast(value, to);
        self.probe_conversion(value, converted, to);
        Ok(converted)
    }

    pub(super) fn check_assignable(&mut self, value: &Typed, to: &Ty) -> Lowered<()> {
        match (&value.ty, to) {
            (given, _) if given == to && *to != Ty::Void => {}
            (given, _) if given.is_number() && to.is_number() => self.warn_of_truncation(value, to),
            (Ty::Pointer(_), Ty::Integer(Rank::Bool, _)) => {}
            (Ty::Integer(..), Ty::Pointer(_)) if self.exact(value) == Some(0) => {}
            (Ty::Pointer(given), Ty::Pointer(target)) => self.check_pointers(value, given, target),
            _ => {
                let wanted = Text::verbatim(format!("`{}`", self.types.name(to)));
                return Err(self.mismatch(value, wanted, how_to_convert(&value.ty, to)));
            }
        }
        Ok(())
    }

    /// Warns, if need be, of a pointer to `given` that is used as one to `target`.
    fn check_pointers(&mut self, value: &Typed, given: &Qualified, target: &Qualified) {
        if !may_point_alike(&given.ty, &target.ty) {
            let wanted = target.clone().pointer();
            if self.reads_alike(&given.ty, &target.ty) {
                self.warn_of_pointer("pointer-type", value, &wanted);
            } else {
                self.warn_of_pointer("incompatible-pointer", value, &wanted);
            }
        } else if given.is_const && !target.is_const {
            let from = self.types.name(&value.ty);
            let cause = text!("this `{from}` loses its `const`", "este `{from}` perde o `const`");
            let fix = text!(
                "make what receives it a pointer to `const` too",
                "declare com `const` também o ponteiro que recebe este valor"
            );
            self.warn("const-dropped", cause, value.span, fix);
        }
    }

    pub(super) fn warn_of_pointer(&mut self, name: &'static str, value: &Typed, to: &Ty) {
        let from = self.types.name(&value.ty);
        let wanted = self.types.name(to);
        let cause =
            text!("`{from}` is used as `{wanted}`", "um `{from}` está sendo usado como `{wanted}`");
        let fix = text!(
            "if that is meant, write a cast",
            "se a intenção é essa, faça a conversão com um cast"
        );
        self.warn(name, cause, value.span, fix);
    }

    /// Whether memory still makes sense when it is read as the other type, on every target.
    fn reads_alike(&self, given: &Ty, target: &Ty) -> bool {
        match (given.innermost(), target) {
            (_, Ty::Integer(Rank::Char, _)) => true,
            (Ty::Integer(a, _), Ty::Integer(b, _)) => a == b,
            (Ty::Pointer(a), Ty::Pointer(b)) => may_point_alike(&a.ty, &b.ty),
            (Ty::Function(a), Ty::Function(b)) => self.convention(a) == self.convention(b),
            (a, b) => a == b,
        }
    }

    fn warn_of_truncation(&mut self, value: &Typed, to: &Ty) {
        if self.types.size(&value.ty) > self.types.size(to)
            && let Some(number) = self.exact(value)
        {
            self.warn_if_cut(number, to, value.span);
        }
    }

    pub(super) fn warn_if_cut(&mut self, number: i128, to: &Ty, span: Span) {
        if !matches!(to, Ty::Integer(rank, _) if *rank != Rank::Bool) {
            return;
        }
        let limit = 1i128 << (8 * self.types.size(to));
        // `char c = 200` is a way to write a byte.
        let highest = if to.is_signed() && !to.is_character() { limit / 2 } else { limit };
        if (-limit / 2..highest).contains(&number) {
            return;
        }
        let fix = if self.types.size(to) == 2 && matches!(to, Ty::Integer(Rank::Int, _)) {
            text!(
                "use `MONSTRAO`, or build with `--int-bits 32`",
                "use `MONSTRAO` ou compile com `--int-bits 32`"
            )
        } else {
            text!("use a wider type", "use um tipo maior")
        };
        let name = self.types.name(to);
        let cause = text!("{number} does not fit in `{name}`", "{number} não cabe em `{name}`");
        self.warn("truncation", cause, span, fix);
    }

    pub(super) fn mismatch(&self, value: &Typed, wanted: Text, fix: Option<Text>) -> Fault {
        let found = self.types.name(&value.ty);
        let fix = fix.or((value.ty == Ty::Void).then(|| {
            text!("a `void` function gives no value", "uma função `void` não devolve valor")
        }));
        fault(
            text!(
                "expected {wanted}, but this is `{found}`",
                "esperava {wanted}, mas esta expressão é do tipo `{found}`",
                wanted
            ),
            value.span,
            fix,
        )
    }

    pub(super) fn require_integer(&self, value: &Typed) -> Lowered<()> {
        let fix = value.ty.is_number().then(|| {
            text!("convert it, as in `(MONSTRO) x`", "converta o valor, como em `(MONSTRO) x`")
        });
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

/// Whether pointers to these two mix without a word.
pub(super) fn may_point_alike(a: &Ty, b: &Ty) -> bool {
    // Text is often read as `unsigned char`.
    let are_text = matches!((a, b), (Ty::Integer(Rank::Char, _), Ty::Integer(Rank::Char, _)));
    a.agrees_with(b) || *a == Ty::Void || *b == Ty::Void || are_text
}

fn how_to_convert(from: &Ty, to: &Ty) -> Option<Text> {
    Some(match (from.element(), to.element()) {
        (Some(element), _) if element.is_character() && to.is_character() => {
            text!(
                "one character goes in single quotes, as in 'a'",
                "para um único caractere, use aspas simples, como em 'a'"
            )
        }
        (Some(Ty::Function(_)), _) => text!(
            "to call a function, write `(...)` after its name",
            "para chamar uma função, escreva `(...)` depois do nome dela"
        ),
        (Some(element), _) if element == to => text!(
            "`*` or `[0]` gives what it points at",
            "use `*` ou `[0]` para obter o valor apontado"
        ),
        (_, Some(element)) if element == from => {
            text!("`&` gives a variable's address", "use `&` para obter o endereço de uma variável")
        }
        _ => return None,
    })
}
