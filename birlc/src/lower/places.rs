//! Places: what can be read, assigned, or have its address taken.

use std::rc::Rc;

use mvn_ir::{Binary, Type, Value};
use mvn_source::{Diagnostic, Span, closest, text};

use super::scopes::Meaning;
use super::{Fault, Location, Lowered, Lowering, Place, Typed, fault};
use crate::ast::{Expression, Form, Name};
use crate::operators::Prefix;
use crate::parser::unsupported;
use crate::types::{Field, Record, Ty};

impl Lowering<'_> {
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
            Form::Prefix(Prefix::Dereference, pointer) => {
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

    pub(super) fn read_from(&mut self, expression: &Expression) -> Lowered<Typed> {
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
