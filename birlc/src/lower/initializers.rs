//! Initialisers.

use mvn_ir::{Base, Binary, ObjectId, Program, Value};
use mvn_source::{Lifetime, text};

use super::{Location, Lowered, Lowering, Place, fault};
use crate::ast::{Expression, Form, RecordKind};
use crate::types::Ty;

/// Objects up to this size are filled word by word, which is shorter than a call.
const SMALL: u32 = 8;

/// What one expression of an initialiser is for.
pub(super) struct Part<'e, 'a> {
    offset: u32,
    ty: Ty,
    value: &'e Expression<'a>,
}

/// What is left of one list of an initialiser.
struct Items<'e, 'a> {
    rest: &'e [Expression<'a>],
    /// The type of the first, once known. It is wanted again at each struct that the item opens.
    first_type: Option<Ty>,
}

impl<'e, 'a> Items<'e, 'a> {
    fn new(rest: &'e [Expression<'a>]) -> Self {
        Self { rest, first_type: None }
    }

    fn next(&mut self) -> Option<&'e Expression<'a>> {
        self.first_type = None;
        self.rest.split_off_first()
    }
}

impl Lowering<'_> {
    /// Matches an initialiser with a type, and gives an array without a size its length.
    pub(super) fn parts<'e, 'a>(
        &mut self,
        ty: &mut Ty,
        initializer: &'e Expression<'a>,
    ) -> Lowered<Vec<Part<'e, 'a>>> {
        let mut parts = Vec::new();
        if matches!(ty, Ty::Array(..)) && !matches!(initializer.form, Form::List(_) | Form::Text(_))
        {
            let fix = text!(
                "list its values in braces, as in `{{1, 2, 3}}`",
                "liste os valores entre chaves, como `{{1, 2, 3}}`"
            );
            return Err(fault(
                text!(
                    "an array cannot start as one value",
                    "um vetor não pode começar como um só valor"
                ),
                initializer.span,
                fix,
            ));
        }
        let length =
            self.fill(ty, 0, &mut Items::new(std::slice::from_ref(initializer)), &mut parts)?;
        if let Ty::Array(_, unknown @ 0) = ty {
            *unknown = length;
        }
        Ok(parts)
    }

    /// Takes what one object needs of `items`, with or without braces; gives its element count.
    fn fill<'e, 'a>(
        &mut self,
        ty: &Ty,
        offset: u32,
        items: &mut Items<'e, 'a>,
        parts: &mut Vec<Part<'e, 'a>>,
    ) -> Lowered<u32> {
        let Some(first) = items.rest.first() else { return Ok(0) };
        let count = match (&first.form, ty) {
            (Form::List(inner), _) => {
                let mut inner = Items::new(inner);
                let is_text = matches!(inner.rest.first().map(|it| &it.form), Some(Form::Text(_)))
                    && ty.element().is_some_and(Ty::is_character);
                let count = if ty.is_scalar() || is_text {
                    self.fill(ty, offset, &mut inner, parts)
                } else {
                    self.members(ty, offset, &mut inner, parts)
                }?;
                items.next();
                return inner.next().map_or(Ok(count), |extra| Err(self.too_many(ty, extra)));
            }
            (Form::Text(bytes), Ty::Array(element, length)) if element.is_character() => {
                if *length > 0 && bytes.len() > *length as usize {
                    return Err(self.too_many(ty, first));
                }
                bytes.len() as u32 + 1
            }
            (_, Ty::Record(_)) if self.type_of_next(items, first)? == *ty => 1,
            _ if ty.is_scalar() => 1,
            _ => return self.members(ty, offset, items, parts),
        };
        parts.extend(items.next().map(|value| Part { offset, ty: ty.clone(), value }));
        Ok(count)
    }

    fn type_of_next(&mut self, items: &mut Items, first: &Expression) -> Lowered<Ty> {
        if let Some(ty) = &items.first_type {
            return Ok(ty.clone());
        }
        let ty = self.in_scratch(|it| it.value(first))?.ty;
        items.first_type = Some(ty.clone());
        Ok(ty)
    }

    fn members<'e, 'a>(
        &mut self,
        ty: &Ty,
        offset: u32,
        items: &mut Items<'e, 'a>,
        parts: &mut Vec<Part<'e, 'a>>,
    ) -> Lowered<u32> {
        let mut count = 0;
        while !items.rest.is_empty() {
            let (member, at) = match ty {
                Ty::Array(element, length) if *length == 0 || count < *length => {
                    // Finding a size goes through every dimension, and the first element needs none.
                    let size = if count == 0 { 0 } else { self.types.size(element) };
                    ((**element).clone(), count.saturating_mul(size))
                }
                // A union's first field is the one that gets a value.
                Ty::Record(index)
                    if count > 0 && self.types.records[*index].kind == RecordKind::Union =>
                {
                    break;
                }
                Ty::Record(index) => match self.types.records[*index].fields.get(count as usize) {
                    Some(field) => (field.ty.clone(), field.offset),
                    None => break,
                },
                _ => break,
            };
            self.fill(&member, offset.saturating_add(at), items, parts)?;
            count += 1;
        }
        Ok(count)
    }

    fn too_many(&self, ty: &Ty, extra: &Expression) -> super::Fault {
        let name = self.types.name(ty);
        fault(
            text!("this is more than `{name}` can hold", "isto é mais do que cabe em `{name}`"),
            extra.span,
            text!("make it larger, or list less", "aumente-o, ou liste menos"),
        )
    }

    pub(super) fn initialize(
        &mut self,
        place: &Place,
        parts: &[Part],
        lifetime: Lifetime,
    ) -> Lowered<()> {
        let is_static = lifetime == Lifetime::Static;
        let later = match place.location {
            Location::Memory(address @ Value::Address(_, Base::Object(id), _))
                if is_static || !place.ty.is_scalar() =>
            {
                // The main block runs once, so outside its loops the data can be there from the start.
                let runs_once = is_static
                    || (self.current.id == Program::MAIN
                        && self.current.continues.is_empty()
                        && !self.current.jumps.has_labels);
                let template = if runs_once {
                    id
                } else {
                    self.object("initial", self.program.objects[id].size, false)
                };
                let later = self.lay_out(template, parts)?;
                if !runs_once && !matches!(later[..], [whole] if whole.ty == place.ty) {
                    self.fill_from(address, template)?;
                }
                later
            }
            Location::Var(var) if is_static => match parts
                .first()
                .map(|part| self.constant_of(&part.ty, part.value))
                .transpose()?
            {
                Some(None) => parts.iter().collect(),
                value => {
                    self.program.globals[var.index as usize].initial =
                        value.flatten().unwrap_or(Value::number(var.ty, 0));
                    Vec::new()
                }
            },
            _ if parts.is_empty() => {
                return self.assign(place, &self.number(&Ty::INT, 0, place.span)).map(drop);
            }
            _ => parts.iter().collect(),
        };
        for part in later {
            if is_static {
                let fix =
                    text!("assign it in the main block instead", "atribua-o no bloco principal");
                return Err(fault(
                    text!(
                        "a global or static variable must start as a constant",
                        "uma variável global ou estática precisa começar como uma constante"
                    ),
                    part.value.span,
                    fix,
                ));
            }
            let location = match place.location {
                Location::Memory(address) => Location::Memory(self.offset(address, part.offset)),
                var => var,
            };
            let value = self.value(part.value)?;
            self.assign(&Place::new(location, part.ty.clone(), place.span), &value)?;
        }
        Ok(())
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
                _ => match self
                    .constant_of(&part.ty, part.value)?
                    .map(|value| value.to_bytes().ok_or(value))
                {
                    Some(Ok(bytes)) => {
                        bytes[bytes.len() - self.types.size(&part.ty) as usize..].to_vec()
                    }
                    Some(Err(address)) => {
                        self.program.objects[id].addresses.push((part.offset, address));
                        continue;
                    }
                    None => {
                        later.push(part);
                        continue;
                    }
                },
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

    fn fill_from(&mut self, to: Value, template: ObjectId) -> Lowered<()> {
        let object = &self.program.objects[template];
        let (size, from) = (object.size, self.program.address(template, 0));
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
            return Ok(());
        }
        if object.bytes.is_empty() && object.addresses.is_empty() {
            let end = self.offset(to, size);
            return self.call_library("__clear", &[to, end]).map(drop);
        }
        self.copy(to, from, size)
    }

    pub(super) fn copy(&mut self, to: Value, from: Value, size: u32) -> Lowered<()> {
        let end = self.offset(from, size);
        self.call_library("__copy", &[to, from, end]).map(drop)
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
