//! Places: what can be read, assigned, or have its address taken.

use std::rc::Rc;

use mvn_ir::{Binary, Probe, Type, Value};
use mvn_source::{Diagnostic, Lifetime, Span, closest, text};

use super::calls::library_names;
use super::library;
use super::probes::Reach;
use super::scopes::{Meaning, Variable};
use super::{Fault, Location, Lowered, Lowering, Place, Typed, fault};
use crate::ast::{Expression, Form, Name};
use crate::operators::Prefix;
use crate::parser::unsupported;
use crate::types::{Field, Qualified, Record, Ty};

impl Lowering<'_> {
    pub(super) fn place(&mut self, expression: &Expression) -> Lowered<Place> {
        let span = expression.span;
        match &expression.form {
            Form::Name(name) => self.named_place(name, span),
            Form::Text(bytes) => {
                let ty = Ty::Array(Rc::new(Ty::CHAR), bytes.len() as u32 + 1);
                Ok(Place::new(Location::Memory(self.text(bytes)), ty, span))
            }
            Form::Prefix(Prefix::Dereference, pointer) => {
                let pointer = self.value(pointer)?;
                self.pointee(&pointer, Reach::Element, span)
            }
            Form::Index(parts) => self.element(parts, Reach::Element, span),
            Form::Field(record, name) => self.field(record, *name, span),
            Form::Literal(ty, list) => self.literal(ty, list, span),
            _ => Err(not_a_place(span)),
        }
    }

    fn named_place(&mut self, name: &str, span: Span) -> Lowered<Place> {
        let mut meaning = self.look_up(name).cloned();
        if meaning.is_none() && self.current.is_library {
            meaning = self.library_variable(name);
        }
        match meaning {
            Some(Meaning::Variable(Variable { location, ty, is_linked, .. })) => {
                if is_linked {
                    self.use_global(name, span);
                }
                Ok(Place { is_const: ty.is_const, ..Place::new(location, ty.ty, span) })
            }
            Some(Meaning::Constant(..) | Meaning::LongLong(..) | Meaning::Type(_)) => {
                Err(not_a_place(span))
            }
            Some(Meaning::Function) => self.function_place(name, span),
            None if library::has(name) || library_names().any(|it| it == name) => {
                self.function_place(name, span)
            }
            _ => Err(self.undeclared(name, span)),
        }
    }

    fn function_place(&mut self, name: &str, span: Span) -> Lowered<Place> {
        let signature = self.function_named(Name { text: name, span })?;
        let number = self.address_of_function(&signature);
        Ok(Place::new(Location::Memory(number), Ty::Function(signature.ty), span))
    }

    pub(super) fn element(
        &mut self,
        [array, index]: &[Expression; 2],
        reach: Reach,
        span: Span,
    ) -> Lowered<Place> {
        // Only the place, and not its value, still has the array's length.
        let whole = if self.is_probed() { Some(self.place_or_value(array)?) } else { None };
        let mut pointer = match &whole {
            Some(whole) => self.read(whole),
            None => self.value(array)?,
        };
        let mut index = self.value(index)?;
        if let Some(whole) = &whole {
            self.probe_index(whole, &index, reach, span);
        }
        // `2[v]` is `v[2]`.
        if pointer.ty.is_integer() && index.ty.element().is_some() {
            std::mem::swap(&mut pointer, &mut index);
        }
        let mut place = self.pointee(&pointer, reach, span)?;
        place.location = Location::Memory(self.step_pointer(Binary::Add, &pointer, &index)?.value);
        Ok(place)
    }

    pub(super) fn pointee(&mut self, pointer: &Typed, reach: Reach, span: Span) -> Lowered<Place> {
        let Ty::Pointer(target) = &pointer.ty else {
            return Err(self.mismatch(
                pointer,
                text!("an array or a pointer", "um vetor ou um ponteiro"),
                None,
            ));
        };
        if target.ty == Ty::Void {
            self.complete_size(&target.ty, pointer.span)?;
        }
        if reach == Reach::Element {
            self.probe(Probe::Pointer, span, pointer.value, None);
        }
        Ok(Place {
            is_const: target.is_const,
            ..Place::new(Location::Memory(pointer.value), target.ty.clone(), span)
        })
    }

    fn field(&mut self, written: &Expression, name: Name, span: Span) -> Lowered<Place> {
        let whole = self.place_or_value(written)?;
        let record = self.read(&whole);
        let Ty::Record(index) = record.ty else {
            let is_pointer = matches!(record.ty.element(), Some(Ty::Record(_)));
            let fix = is_pointer.then(|| {
                text!(
                    "through a pointer, write `->`",
                    "para acessar um campo por meio de um ponteiro, escreva `->`"
                )
            });
            return Err(self.mismatch(&record, text!("a struct", "uma struct"), fix));
        };
        self.complete_size(&record.ty, record.span)?;
        let Record { fields, indices, .. } = &self.types.records[index];
        let wanted = name.text;
        let field = indices
            .get(wanted)
            .map(|&at| &fields[at])
            .ok_or_else(|| self.no_such_field(index, name))?;
        let Field { offset, place, is_const, .. } = *field;
        let ty = field.ty.clone();
        self.note_mention(wanted, place);
        let location = Location::Memory(self.offset(record.value, offset));
        Ok(Place { location, ty, span, is_const: is_const || whole.is_const, ..whole })
    }

    pub(super) fn no_such_field(&self, record: usize, name: Name) -> Diagnostic {
        let wanted = name.text;
        let owner = self.types.name(&Ty::Record(record));
        let near = closest(
            wanted,
            self.types.records[record].fields.iter().map(|field| field.name.as_str()),
        );
        let cause =
            text!("`{owner}` has no field `{wanted}`", "`{owner}` não tem o campo `{wanted}`");
        Diagnostic::error(cause).at(name.span).suggest(near)
    }

    /// An expression that is no place is put in a temporary one.
    pub(super) fn place_or_value(&mut self, expression: &Expression) -> Lowered<Place> {
        let is_place = match &expression.form {
            Form::Name(name) => !matches!(
                self.scopes.find(name),
                Some(Meaning::Constant(..) | Meaning::LongLong(..))
            ),
            Form::Text(_)
            | Form::Index(_)
            | Form::Field(..)
            | Form::Literal(..)
            | Form::Prefix(Prefix::Dereference, _) => true,
            _ => false,
        };
        if is_place {
            return self.place(expression);
        }
        let Typed { value, ty, span } = self.value(expression)?;
        let mut location = Location::Memory(value);
        if ty.fits_a_variable() {
            let temporary = self.code().temporary(value.ty());
            self.code().assign(temporary, value);
            location = Location::Var(temporary);
        }
        Ok(Place { is_temporary: true, ..Place::new(location, ty, span) })
    }

    pub(super) fn text(&mut self, bytes: &[u8]) -> Value {
        let id = self.texts.get(bytes).copied().unwrap_or_else(|| {
            let id = self.object("text", bytes.len() as u32 + 1, Lifetime::Static);
            self.program.objects[id].bytes = bytes.to_vec();
            self.texts.insert(bytes.to_vec(), id);
            id
        });
        self.program.address(id, 0)
    }

    pub(super) fn assignable(&mut self, expression: &Expression) -> Lowered<Place> {
        let span = expression.span;
        // In `time = 1`, the library's `time` was hardly meant.
        if let Form::Name(name) = expression.form
            && self.scopes.find(name).is_none()
            && !self.current.is_library
        {
            return Err(self.undeclared(name, span));
        }
        let place = self.place(expression)?;
        if place.ty.is_array() {
            return Err(array_is_assigned(span));
        }
        if place.is_temporary || matches!(place.ty, Ty::Function(_)) {
            return Err(not_a_place(span));
        }
        self.complete_size(&place.ty, span)?;
        self.require_writable(&place)?;
        Ok(place)
    }

    pub(super) fn require_writable(&self, place: &Place) -> Lowered<()> {
        if !place.is_const {
            return Ok(());
        }
        let name = self.file.slice(place.span);
        let cause =
            text!("`{name}` is `const`, and cannot change", "`{name}` é `const` e não pode mudar");
        let fix = text!(
            "if it must change, take `const` out of its declaration",
            "se o valor precisa mudar, tire o `const` da declaração"
        );
        Err(fault(cause, place.span, fix))
    }

    pub(super) fn read_from(&mut self, expression: &Expression) -> Lowered<Typed> {
        let place = self.place(expression)?;
        if let Ty::Record(_) = place.ty {
            self.complete_size(&place.ty, place.span)?;
        }
        Ok(self.read(&place))
    }

    /// An array gives a pointer to its first element, and a function a pointer to itself.
    pub(super) fn read(&mut self, place: &Place) -> Typed {
        let mut ty = place.ty.clone();
        let value = match place.location {
            Location::Var(var) => var.into(),
            Location::Memory(address) if ty.fits_a_variable() => {
                self.current.builder.load(ty.width(), address, self.types.ir(&ty))
            }
            Location::Memory(address) => address,
        };
        if ty.fits_a_variable() {
            self.probe_read(value, place.span);
        } else if ty.is_array()
            && let Some(element) = ty.element()
        {
            ty = Qualified { ty: element.clone(), is_const: place.is_const }.pointer();
        } else if let Ty::Function(_) = ty {
            ty = ty.pointer();
        }
        Typed { value, ty, span: place.span }
    }

    pub(super) fn assign(&mut self, place: &Place, given: &Typed) -> Lowered<Typed> {
        let value = self.implicitly(given, &place.ty)?;
        match place.location {
            Location::Var(var) => self.code().assign(var, value),
            // A byte store drops the high byte by itself.
            Location::Memory(address)
                if place.ty.is_character()
                    && given.value.ty() == Type::I16
                    && !given.ty.is_long_long() =>
            {
                self.code().store(place.ty.width(), address, given.value)
            }
            Location::Memory(address) if place.ty.fits_a_variable() => {
                self.code().store(place.ty.width(), address, value)
            }
            Location::Memory(address) => self.copy(address, value, self.types.size(&place.ty)),
        }
        Ok(Typed { value, ty: place.ty.clone(), span: place.span })
    }

    pub(super) fn undeclared(&mut self, name: &str, span: Span) -> Fault {
        if matches!(self.scopes.find(name), Some(Meaning::Unknown)) || self.diagnostics.is_full() {
            return Fault(None);
        }
        if library::lacks(name) && !name.bytes().all(|byte| byte.is_ascii_lowercase())
            || name == "errno"
        {
            self.scopes.mark_unknown(name);
            let fix = text!("the library does not have it", "a biblioteca não define esse nome");
            return unsupported(text!("C's `{name}`", "o nome `{name}` de C"), span, fix).into();
        }
        let near = closest(name, self.scopes.names().chain(["FIBRA", "AGUA"]));
        let error = not_declared(name, span, near);
        self.scopes.mark_unknown(name);
        error.into()
    }
}

pub(super) fn not_a_place(span: Span) -> Fault {
    fault(
        text!("this is a value, not a variable", "esta expressão é um valor, não uma variável"),
        span,
        text!("to compare, write `==`", "para comparar, escreva `==`"),
    )
}

fn array_is_assigned(span: Span) -> Fault {
    let cause =
        text!("an array cannot be assigned", "não é possível atribuir a um vetor de uma só vez");
    let fix = text!(
        "assign its elements one by one, or use `strcpy` for text",
        "atribua os elementos um a um ou, se for um texto, use `strcpy`"
    );
    fault(cause, span, fix)
}

fn not_declared(name: &str, span: Span, near: Option<&str>) -> Diagnostic {
    let declare_it = near.is_none().then(|| {
        text!(
            "declare it first, as in `MONSTRO {name};`",
            "declare a variável antes de usar, como em `MONSTRO {name};`"
        )
    });
    let cause = text!("`{name}` is not declared", "o nome `{name}` não foi declarado");
    Diagnostic::error(cause).at(span).suggest(near).help(declare_it)
}
