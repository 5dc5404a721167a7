//! Values and places.

use std::rc::Rc;

use mvn_ir::{Binary, Op, Type, Value};
use mvn_source::{Diagnostic, Span, closest, text};

use super::scopes::Meaning;
use super::{Fault, Location, Lowered, Lowering, Place, Typed, fault};
use crate::ast::{Expression, Form, Name};
use crate::lexer::Integer;
use crate::parser::unsupported;
use crate::types::{Field, Rank, Record, Ty};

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
                Some(Meaning::Variable { known: Some(value), ty, .. }) if self.code().folds => {
                    Typed { value, ty, span }
                }
                _ => self.read_from(expression)?,
            },
            Form::Text(_) | Form::Index(_) | Form::Field(..) | Form::Prefix("*", _) => {
                self.read_from(expression)?
            }
            Form::Prefix("!", _) => self.truth(expression)?,
            Form::Prefix(operator, operand) => self.prefix(operator, operand)?,
            Form::Postfix(operator, operand) => {
                let place = self.assignable(operand)?;
                let old = self.read(&place);
                let old = Typed { value: self.code().snapshot(old.value), ..old };
                let new =
                    self.arithmetic(&operator[..1], old.clone(), self.number(&Ty::INT, 1, span))?;
                self.assign(&place, &new)?;
                old
            }
            Form::Cast(ty, operand) => {
                let (ty, value) = (self.type_name(ty)?, self.value(operand)?);
                self.explicit_cast(&value, ty)?
            }
            Form::SizeOfType(ty) => {
                let ty = self.type_name(ty)?;
                self.size_of(&ty, span)?
            }
            Form::Chain(_, rest) if super::conditions::is_test(rest[0].0) => {
                self.truth(expression)?
            }
            Form::Chain(first, rest) if rest[0].0 == "," => {
                let before = [&**first]
                    .into_iter()
                    .chain(rest[..rest.len() - 1].iter().map(|(_, operand)| operand));
                before.into_iter().try_for_each(|operand| self.discard(operand))?;
                self.value(&rest[rest.len() - 1].1)?
            }
            Form::Chain(first, rest) => {
                rest.iter().try_fold(self.value(first)?, |left, (operator, right)| {
                    let right = self.value(right)?;
                    self.arithmetic(operator, left, right)
                })?
            }
            Form::Assign(operator, sides) => {
                let (place, mut value) = (self.assignable(&sides[0])?, self.value(&sides[1])?);
                if *operator != "=" {
                    let old = self.read(&place);
                    value = self.arithmetic(&operator[..operator.len() - 1], old, value)?;
                }
                self.assign(&place, &value)?
            }
            Form::Conditional(parts) => self.choose(parts)?,
            Form::Call(name, arguments) => self.call(*name, arguments, span)?,
            Form::Broken => return Err(Fault(None)),
            Form::List(_) => {
                return Err(fault(
                    text!("braces are not a value", "chaves não são um valor"),
                    span,
                    None,
                ));
            }
        };
        Ok(Typed { span, ..value })
    }

    /// Evaluates for the effects alone.
    pub(super) fn discard(&mut self, expression: &Expression) -> Lowered<()> {
        match &expression.form {
            Form::Postfix(operator, operand) => self.prefix(operator, operand).map(drop),
            Form::Chain(first, rest) if rest[0].0 == "," => [&**first]
                .into_iter()
                .chain(rest.iter().map(|(_, operand)| operand))
                .try_for_each(|operand| self.discard(operand)),
            Form::Call(name, arguments) if name.text == "scanf" => {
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

    fn size_of(&self, ty: &Ty, span: Span) -> Lowered<Typed> {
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

    fn prefix(&mut self, operator: &str, operand: &Expression) -> Lowered<Typed> {
        let span = operand.span;
        match operator {
            "&" => match self.place(operand)? {
                Place { location: Location::Memory(value), ty, .. } => {
                    Ok(Typed { value, ty: ty.pointer(), span })
                }
                _ => Err(fault(
                    text!("this has no address here", "isto não tem endereço aqui"),
                    span,
                    None,
                )),
            },
            "++" | "--" => {
                let place = self.assignable(operand)?;
                let old = self.read(&place);
                let new = self.arithmetic(&operator[..1], old, self.number(&Ty::INT, 1, span))?;
                self.assign(&place, &new)
            }
            "sizeof" => {
                let ty = self.in_scratch(false, |it| {
                    it.place(operand)
                        .map(|place| place.ty)
                        .or_else(|_| it.value(operand).map(|value| value.ty))
                })?;
                self.size_of(&ty, span)
            }
            _ => {
                let value = self.value(operand)?;
                if operator == "~" {
                    self.require_integer(&value)
                } else {
                    self.require_number(&value)
                }?;
                let Typed { value, ty, .. } =
                    self.cast_typed(&value, &self.types.promoted(&value.ty));
                // `-5` is a constant even when nothing else is folded.
                let folds = std::mem::replace(&mut self.code().folds, value.var().is_none());
                let value = match operator {
                    "+" => value,
                    "-" if !ty.is_integer() => {
                        self.code().compute(Op::Negate, &[value], value.ty())
                    }
                    _ => self.code().binary(
                        Binary::Subtract,
                        Value::number(value.ty(), -i64::from(operator == "~")),
                        value,
                    ),
                };
                self.code().folds = folds;
                Ok(Typed { value, ty, span })
            }
        }
    }

    fn arithmetic(&mut self, operator: &str, left: Typed, right: Typed) -> Lowered<Typed> {
        let span = left.span.to(right.span);
        match (operator, &left.ty, &right.ty) {
            ("-", Ty::Pointer(element), Ty::Pointer(other)) if element == other => {
                let size =
                    Value::number(left.value.ty(), self.complete_size(element, span)?.into());
                let bytes = self.code().binary(Binary::Subtract, left.value, right.value);
                let count = self.code().binary(Binary::Divide, bytes, size);
                return Ok(Typed {
                    value: self.current.builder.convert(count, true, self.types.widths.int),
                    ty: Ty::INT,
                    span,
                });
            }
            ("+" | "-", Ty::Pointer(_), _) => {
                return self.step_pointer(
                    if operator == "+" { Binary::Add } else { Binary::Subtract },
                    &left,
                    &right,
                );
            }
            ("+", _, Ty::Pointer(_)) => return self.step_pointer(Binary::Add, &right, &left),
            _ => {}
        }
        let (is_shift, takes_floats) =
            (matches!(operator, "<<" | ">>"), matches!(operator, "+" | "-" | "*" | "/"));
        [&left, &right].into_iter().try_for_each(|it| {
            if takes_floats { self.require_number(it) } else { self.require_integer(it) }
        })?;
        let ty = if is_shift {
            self.types.promoted(&left.ty)
        } else {
            self.types.common(&left.ty, &right.ty)
        };
        let by_sign = |signed, unsigned| if ty.is_signed() { signed } else { unsigned };
        let binary = match operator {
            "+" => Binary::Add,
            "-" => Binary::Subtract,
            "*" => Binary::Multiply,
            "/" => by_sign(Binary::Divide, Binary::DivideUnsigned),
            "%" => by_sign(Binary::Remainder, Binary::RemainderUnsigned),
            "&" => Binary::And,
            "|" => Binary::Or,
            "^" => Binary::Xor,
            "<<" => Binary::ShiftLeft,
            _ => by_sign(Binary::ShiftRight, Binary::ShiftRightUnsigned),
        };
        if binary.divides() && ty.is_integer() && right.value.int() == Some(0) {
            self.warn(
                "division-by-zero",
                text!("this divides by zero", "isto divide por zero"),
                right.span,
                text!("the program will stop here", "o programa vai parar aqui"),
            );
        }
        let left = self.cast(&left, &ty);
        let right = if is_shift {
            self.code().convert(right.value, true, Type::I16)
        } else {
            self.cast(&right, &ty)
        };
        Ok(Typed { value: self.code().binary(binary, left, right), ty, span })
    }

    fn step_pointer(&mut self, binary: Binary, pointer: &Typed, count: &Typed) -> Lowered<Typed> {
        self.require_integer(count)?;
        let size = self.complete_size(pointer.ty.element().unwrap_or(&Ty::Void), pointer.span)?;
        let (code, ty) = (self.code(), pointer.value.ty());
        let count = code.convert(count.value, count.ty.is_signed(), ty);
        let bytes = match count.int() {
            Some(count) => Value::number(ty, i64::from(count) * i64::from(size)),
            None if size == 1 => count,
            None => code.binary(Binary::Multiply, count, Value::number(ty, size.into())),
        };
        Ok(Typed { value: code.binary(binary, pointer.value, bytes), ..pointer.clone() })
    }

    pub(super) fn place(&mut self, expression: &Expression) -> Lowered<Place> {
        let span = expression.span;
        let (location, ty) = match &expression.form {
            Form::Name(name) => match self.look_up(name) {
                Some(Meaning::Variable { location, ty, .. }) => (*location, ty.clone()),
                Some(Meaning::Constant(..) | Meaning::Type(_)) => return Err(not_a_place(span)),
                _ => return Err(self.undeclared(name, span)),
            },
            Form::Text(bytes) => (
                Location::Memory(self.text(bytes)),
                Ty::Array(Rc::new(Ty::CHAR), bytes.len() as u32 + 1),
            ),
            Form::Prefix("*", pointer) => {
                let pointer = self.value(pointer)?;
                (Location::Memory(pointer.value), self.pointee(&pointer)?)
            }
            Form::Index(parts) => {
                let (pointer, index) = (self.value(&parts[0])?, self.value(&parts[1])?);
                let element = self.pointee(&pointer)?;
                (Location::Memory(self.step_pointer(Binary::Add, &pointer, &index)?.value), element)
            }
            Form::Field(record, name) => self.field(record, *name)?,
            _ => return Err(not_a_place(span)),
        };
        Ok(Place { location, ty, span })
    }

    fn pointee(&self, pointer: &Typed) -> Lowered<Ty> {
        let element = pointer.ty.element().ok_or_else(|| {
            self.mismatch(pointer, text!("an array or a pointer", "um vetor ou um ponteiro"), None)
        })?;
        self.complete_size(element, pointer.span).map(|_| element.clone())
    }

    fn field(&mut self, record: &Expression, name: Name) -> Lowered<(Location, Ty)> {
        let record = self.value(record)?;
        let Ty::Record(index) = record.ty else {
            let is_pointer = matches!(record.ty.element(), Some(Ty::Record(_)));
            return Err(self.mismatch(
                &record,
                text!("a struct", "um struct"),
                is_pointer.then(|| {
                    text!("through a pointer, write `->`", "por um ponteiro, escreva `->`")
                }),
            ));
        };
        let Record { fields, indices, .. } = &self.types.records[index];
        let wanted = name.text;
        let field = indices.get(wanted).map(|&at| &fields[at]).ok_or_else(|| {
            let owner = self.types.name(&record.ty);
            let near = closest(wanted, fields.iter().map(|field| field.name.as_str()));
            let cause =
                text!("`{owner}` has no field `{wanted}`", "`{owner}` não tem o campo `{wanted}`");
            Diagnostic::error(cause).at(name.span).suggest(near)
        })?;
        let Field { offset, place, .. } = *field;
        let ty = field.ty.clone();
        self.note_mention(wanted, place);
        Ok((Location::Memory(self.offset(record.value, offset)), ty))
    }

    fn text(&mut self, bytes: &[u8]) -> Value {
        let id = self.texts.get(bytes).copied().unwrap_or_else(|| {
            let id = self.object("text", bytes.len() as u32 + 1, false);
            self.program.objects[id].bytes = bytes.to_vec();
            self.texts.insert(bytes.to_vec(), id);
            id
        });
        self.program.address(id, 0)
    }

    pub(super) fn assignable(&mut self, expression: &Expression) -> Lowered<Place> {
        let (place, span) = (self.place(expression)?, expression.span);
        if matches!(place.ty, Ty::Array(..)) {
            let fix = text!(
                "assign its elements one by one, or use `strcpy` for text",
                "atribua os elementos um a um, ou use `strcpy` para texto"
            );
            return Err(fault(
                text!("an array cannot be assigned", "não se pode atribuir a um vetor"),
                span,
                fix,
            ));
        }
        match expression.form {
            Form::Name(name)
                if matches!(
                    self.scopes.find(name),
                    Some(Meaning::Variable { is_const: true, .. })
                ) =>
            {
                Err(fault(
                    text!(
                        "`{name}` is `const`, and cannot change",
                        "`{name}` é `const`, e não pode mudar"
                    ),
                    span,
                    None,
                ))
            }
            _ => Ok(place),
        }
    }

    fn read_from(&mut self, expression: &Expression) -> Lowered<Typed> {
        let place = self.place(expression)?;
        Ok(self.read(&place))
    }

    pub(super) fn read(&mut self, place: &Place) -> Typed {
        let (value, ty) = match (place.location, &place.ty) {
            (Location::Var(var), ty) => (var.into(), ty.clone()),
            (Location::Memory(address), Ty::Array(element, _)) => (address, element.pointer()),
            (Location::Memory(address), ty @ Ty::Record(_)) => (address, ty.clone()),
            (Location::Memory(address), ty) => {
                (self.current.builder.load(ty.width(), address, self.types.ir(ty)), ty.clone())
            }
        };
        Typed { value, ty, span: place.span }
    }

    pub(super) fn assign(&mut self, place: &Place, given: &Typed) -> Lowered<Typed> {
        let value = self.implicitly(given, &place.ty)?;
        match place.location {
            Location::Var(var) => self.code().assign(var, value),
            // A byte store drops the high byte by itself.
            Location::Memory(address)
                if place.ty.is_character() && given.value.ty() == Type::I16 =>
            {
                self.code().store(place.ty.width(), address, given.value)
            }
            Location::Memory(address) if place.ty.is_scalar() => {
                self.code().store(place.ty.width(), address, value)
            }
            Location::Memory(address) => self.copy(address, value, self.types.size(&place.ty))?,
        }
        Ok(Typed { value, ty: place.ty.clone(), span: place.span })
    }

    pub(super) fn undeclared(&mut self, name: &str, span: Span) -> Fault {
        if matches!(self.scopes.find(name), Some(Meaning::Unknown)) || self.diagnostics.is_full() {
            return Fault(None);
        }
        if self.functions.contains_key(name) {
            let fix =
                text!("to call it, write `{name}(...)`", "para chamá-la, escreva `{name}(...)`");
            return unsupported(text!("a function as a value", "uma função como valor"), span, fix)
                .into();
        }
        let near = closest(name, self.scopes.names().chain(["FIBRA", "AGUA"]));
        let declare_it = near.is_none().then(|| {
            text!(
                "declare it first, as in `MONSTRO {name};`",
                "declare-o antes, como em `MONSTRO {name};`"
            )
        });
        let cause = text!("`{name}` is not declared", "`{name}` não foi declarado");
        let error = Diagnostic::error(cause).at(span).suggest(near).help(declare_it);
        self.scopes.mark_unknown(name);
        error.into()
    }
}

fn not_a_place(span: Span) -> Fault {
    fault(
        text!("this is a value, not a variable", "isto é um valor, não uma variável"),
        span,
        text!("to compare, write `==`", "para comparar, escreva `==`"),
    )
}
