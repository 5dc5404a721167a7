//! Gives variables their initial values. What is constant is laid out as data, and code does the rest.

use mvn_ir::{Base, Binary, ObjectId, Program, Value};
use mvn_source::{Lifetime, Span, text};

use super::lists::Part;
use super::{Fault, Location, Lowered, Lowering, Place, fault};
use crate::ast::{Declaration, Expression, Form};
use crate::types::{Qualified, Ty};

/// Objects up to this size are filled word by word, which is shorter than a call.
const SMALL: u32 = 8;

/// When an object gets its initial value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    /// It is in the program's image, so it must be constant.
    BeforeTheRun,
    /// Its constant parts can be in the image, since its declaration runs at most once.
    Once,
    EachTime,
}

impl Lowering<'_> {
    /// The main block runs once, and so does what it has outside its loops.
    pub(super) fn start_of_local(&self) -> Start {
        let may_repeat = !self.current.continues.is_empty() || self.current.jumps.has_labels;
        if self.current.id == Program::MAIN && !may_repeat { Start::Once } else { Start::EachTime }
    }

    pub(super) fn initialize(
        &mut self,
        place: &Place,
        parts: &[Part],
        start: Start,
    ) -> Lowered<()> {
        for part in self.initialize_with_constants(place, parts, start)? {
            let value = self.value(part.value)?;
            if start == Start::BeforeTheRun {
                self.check_assignable(&value, &part.ty)?;
                return Err(not_constant(part.value.span));
            }
            let location = match place.location {
                Location::Memory(address) => Location::Memory(self.offset(address, part.offset)),
                var => var,
            };
            self.assign(&Place::new(location, part.ty.clone(), place.span), &value)?;
        }
        Ok(())
    }

    /// Sets the parts that are constant, and gives those that are left for code to assign.
    fn initialize_with_constants<'p, 'e, 'a>(
        &mut self,
        place: &Place,
        parts: &'p [Part<'e, 'a>],
        start: Start,
    ) -> Lowered<Vec<&'p Part<'e, 'a>>> {
        match (place.location, parts) {
            (Location::Memory(address @ Value::Address(_, Base::Object(id), _)), _)
                if start == Start::BeforeTheRun || !place.ty.is_scalar() =>
            {
                if start != Start::EachTime {
                    return self.lay_out(id, parts);
                }
                let template =
                    self.object("initial", self.program.objects[id].size, Lifetime::Static);
                let later = self.lay_out(template, parts)?;
                if !matches!(later[..], [whole] if whole.ty == place.ty) {
                    self.fill_from(address, template);
                }
                return Ok(later);
            }
            (Location::Var(var), [part]) if start == Start::BeforeTheRun => {
                if let Some(value) = self.constant_of(&part.ty, part.value)? {
                    self.program.globals[var.index as usize].initial = value;
                    return Ok(Vec::new());
                }
            }
            // `int n = {};`
            (_, []) if start != Start::BeforeTheRun => {
                let zero = self.number(&Ty::INT, 0, place.span);
                self.assign(place, &zero)?;
            }
            _ => {}
        }
        Ok(parts.iter().collect())
    }

    /// `(type){values}` is a variable with no name.
    pub(super) fn literal(
        &mut self,
        written: &Declaration,
        list: &Expression,
        span: Span,
    ) -> Lowered<Place> {
        let Qualified { mut ty, is_const } = self.type_name(written)?;
        let parts = self.parts(&mut ty, list)?;
        let size = self.complete_size(&ty, span)?;
        let (lifetime, start) = if self.scopes.is_in_a_function() {
            (Lifetime::Local, Start::EachTime)
        } else {
            (Lifetime::Static, Start::BeforeTheRun)
        };
        let object = self.object("literal", size, lifetime);
        let place = Place::new(Location::Memory(self.program.address(object, 0)), ty, span);
        self.initialize(&place, &parts, start)?;
        Ok(Place { is_const, ..place })
    }

    /// Puts the constant parts in an object's first bytes, and gives the others.
    fn lay_out<'p, 'e, 'a>(
        &mut self,
        id: ObjectId,
        parts: &'p [Part<'e, 'a>],
    ) -> Lowered<Vec<&'p Part<'e, 'a>>> {
        let mut later = Vec::new();
        for part in parts {
            let bytes = match (&part.value.form, &part.ty) {
                (Form::Text(bytes), Ty::Array(..)) => bytes.clone(),
                _ => {
                    let Some(value) = self.constant_of(&part.ty, part.value)? else {
                        later.push(part);
                        continue;
                    };
                    let bytes = match self.long_longs.at(value) {
                        Some(number) if part.ty.is_long_long() => {
                            Some(number.to_be_bytes().to_vec())
                        }
                        _ => value.to_bytes(),
                    };
                    let Some(bytes) = bytes else {
                        self.program.objects[id].addresses.push((part.offset, value));
                        continue;
                    };
                    // A byte is the low half of the word that holds it.
                    bytes[bytes.len() - self.types.size(&part.ty) as usize..].to_vec()
                }
            };
            if bytes.iter().any(|&byte| byte != 0) {
                let image = &mut self.program.objects[id].bytes;
                let end = (part.offset as usize).saturating_add(bytes.len());
                self.limits.add_initial_bytes(end.saturating_sub(image.len()), part.value.span)?;
                image.resize(part.offset as usize, 0);
                image.extend(bytes);
            }
        }
        Ok(later)
    }

    fn fill_from(&mut self, to: Value, template: ObjectId) {
        let object = &self.program.objects[template];
        let size = object.size;
        let from = self.program.address(template, 0);
        if size <= SMALL && object.addresses.is_empty() {
            let byte = |at: u32| object.bytes.get(at as usize).copied().unwrap_or(0);
            let words: Vec<_> = (0..size)
                .step_by(2)
                .map(|at| (at, i16::from_be_bytes([byte(at), byte(at + 1)])))
                .collect();
            for (at, word) in words {
                let address = self.offset(to, at);
                self.code().store(mvn_ir::Width::Whole, address, Value::i16(word));
            }
            return;
        }
        if object.bytes.is_empty() && object.addresses.is_empty() {
            let end = self.offset(to, size);
            self.call_library("__clear", &[to, end]);
            return;
        }
        self.copy(to, from, size);
    }

    pub(super) fn copy(&mut self, to: Value, from: Value, size: u32) {
        let end = self.offset(from, size);
        self.call_library("__copy", &[to, from, end]);
    }

    pub(super) fn offset(&mut self, address: Value, bytes: u32) -> Value {
        match address {
            _ if bytes == 0 => address,
            Value::Address(ty, base, offset) => {
                Value::Address(ty, base, offset.wrapping_add(bytes as i32))
            }
            _ => {
                self.code().binary(Binary::Add, address, Value::number(address.ty(), bytes.into()))
            }
        }
    }
}

fn not_constant(span: Span) -> Fault {
    let cause = text!(
        "a global or static variable must start as a constant",
        "o valor inicial de uma variável global ou estática precisa ser constante"
    );
    let fix = text!("assign it in the main block instead", "faça a atribuição no bloco principal");
    fault(cause, span, fix)
}
