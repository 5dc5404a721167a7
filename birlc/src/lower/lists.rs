//! Matches the values of an initialiser with the parts of the object that they are for.
//!
//! Values go to members in order. A member that is an array or a record takes a list in braces, or
//! else as many values as it has room for, so `{1, 2, 3, 4}` fills an `int [2][2]`. A designator
//! moves the position, and always starts from the list whose braces it is in.

use std::collections::BTreeMap;

use mvn_source::{Span, text};

use super::specifiers::LARGEST;
use super::{Fault, Lowered, Lowering, fault};
use crate::ast::{Designator, Expression, Form, RecordKind};
use crate::types::Ty;

/// What one expression of an initialiser is for.
pub(super) struct Part<'e, 'a> {
    pub offset: u32,
    pub ty: Ty,
    pub value: &'e Expression<'a>,
}

/// By their offsets, so that a later value for the same place replaces an earlier one.
type Parts<'e, 'a> = BTreeMap<u32, Part<'e, 'a>>;

/// What is left of one list in braces.
struct Items<'e, 'a> {
    rest: &'e [Expression<'a>],
    /// How many designators of the first have been followed.
    followed: usize,
    /// The type of the first, once known. It is wanted again at each record that the item opens.
    first_type: Option<Ty>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Braces {
    Written,
    LeftOut,
}

impl<'e, 'a> Items<'e, 'a> {
    fn new(rest: &'e [Expression<'a>]) -> Self {
        Self { rest, followed: 0, first_type: None }
    }

    fn designator(&self) -> Option<&'e Designator<'a>> {
        let Form::Designated(designators, _) = &self.rest.first()?.form else { return None };
        designators.get(self.followed)
    }

    fn value(&self) -> Option<&'e Expression<'a>> {
        let first = self.rest.first()?;
        Some(if let Form::Designated(_, value) = &first.form { value } else { first })
    }

    fn advance(&mut self) {
        *self = Self::new(&self.rest[1..]);
    }
}

impl Lowering<'_> {
    /// What each expression of an initialiser is for. An array without a size also gets its length.
    pub(super) fn parts<'e, 'a>(
        &mut self,
        ty: &mut Ty,
        initializer: &'e Expression<'a>,
    ) -> Lowered<Vec<Part<'e, 'a>>> {
        let is_text = matches!(initializer.form, Form::Text(_)) && holds_text(ty);
        if !is_text && !matches!(initializer.form, Form::List(_)) {
            if ty.is_array() {
                return Err(array_needs_a_list(initializer.span));
            }
            return Ok(vec![Part { offset: 0, ty: ty.clone(), value: initializer }]);
        }
        let mut parts = Parts::new();
        let length =
            self.fill(ty, 0, &mut Items::new(std::slice::from_ref(initializer)), &mut parts)?;
        if let Ty::Array(_, unknown @ 0) = ty {
            *unknown = length;
        }
        Ok(parts.into_values().collect())
    }

    /// Takes what one object needs of `items`, with or without braces; gives its element count.
    fn fill<'e, 'a>(
        &mut self,
        ty: &Ty,
        offset: u32,
        items: &mut Items<'e, 'a>,
        parts: &mut Parts<'e, 'a>,
    ) -> Lowered<u32> {
        let Some(value) = items.value() else { return Ok(0) };
        if items.followed > 0 && self.is_inside_a_value(ty, offset, parts) {
            return Err(part_has_a_value(value.span));
        }
        let count = match (&value.form, ty) {
            (Form::List(inner), _) => {
                self.forget(ty, offset, parts);
                items.advance();
                return self.fill_from_list(ty, offset, &mut Items::new(inner), parts);
            }
            (Form::Text(bytes), Ty::Array(_, length)) if holds_text(ty) => {
                if *length > 0 && bytes.len() > *length as usize {
                    return Err(self.too_many(ty, value));
                }
                bytes.len() as u32 + 1
            }
            (_, Ty::Record(_)) if self.type_of_next(items, value)? == *ty => 1,
            _ if ty.is_scalar() => 1,
            _ => return self.members(ty, offset, Braces::LeftOut, items, parts),
        };
        if items.followed > 0 {
            self.forget(ty, offset, parts);
        }
        parts.insert(offset, Part { offset, ty: ty.clone(), value });
        items.advance();
        Ok(count)
    }

    fn fill_from_list<'e, 'a>(
        &mut self,
        ty: &Ty,
        offset: u32,
        items: &mut Items<'e, 'a>,
        parts: &mut Parts<'e, 'a>,
    ) -> Lowered<u32> {
        let is_text =
            holds_text(ty) && items.value().is_some_and(|it| matches!(it.form, Form::Text(_)));
        let count = if (ty.is_scalar() || is_text) && items.designator().is_none() {
            self.fill(ty, offset, items, parts)?
        } else {
            self.members(ty, offset, Braces::Written, items, parts)?
        };
        items.value().map_or(Ok(count), |extra| Err(self.too_many(ty, extra)))
    }

    /// Whether an object is a piece of one that got a single value, as `a.y` is in `.a = p, .a.y = 5`.
    /// C compilers disagree on what is left of that value.
    fn is_inside_a_value(&self, ty: &Ty, offset: u32, parts: &Parts) -> bool {
        let Some((&start, earlier)) = parts.range(..=offset).next_back() else { return false };
        let size = self.types.size(&earlier.ty);
        if start == offset {
            !earlier.ty.is_scalar() && size > self.types.size(ty)
        } else {
            offset - start < size
        }
    }

    /// Drops the values that an object was given earlier in the list.
    fn forget(&self, ty: &Ty, offset: u32, parts: &mut Parts) {
        if parts.last_key_value().is_some_and(|(&last, _)| last >= offset) {
            let end = offset.saturating_add(self.types.size(ty));
            while let Some((&at, _)) = parts.range(offset..end).next() {
                parts.remove(&at);
            }
        }
    }

    fn type_of_next(&mut self, items: &mut Items, value: &Expression) -> Lowered<Ty> {
        if let Some(ty) = &items.first_type {
            return Ok(ty.clone());
        }
        let ty = self.in_scratch(|it| it.value(value))?.ty;
        items.first_type = Some(ty.clone());
        Ok(ty)
    }

    fn members<'e, 'a>(
        &mut self,
        ty: &Ty,
        offset: u32,
        braces: Braces,
        items: &mut Items<'e, 'a>,
        parts: &mut Parts<'e, 'a>,
    ) -> Lowered<u32> {
        let is_union =
            matches!(ty, Ty::Record(index) if self.types.records[*index].kind == RecordKind::Union);
        let mut position = 0;
        let mut count = 0;
        while !items.rest.is_empty() {
            match items.designator() {
                Some(_) if items.followed == 0 && braces == Braces::LeftOut => break,
                Some(designator) => {
                    position = self.position_of(designator, ty)?;
                    items.followed += 1;
                }
                // One field of a union gets a value.
                None if is_union && count > 0 => break,
                None => {}
            }
            let Some((member, at)) = self.member(ty, position) else { break };
            let at = offset.saturating_add(at);
            if items.designator().is_some() {
                self.members(&member, at, Braces::LeftOut, items, parts)?;
            } else {
                self.fill(&member, at, items, parts)?;
            }
            position += 1;
            count = count.max(position);
        }
        Ok(count)
    }

    /// The type and the offset of a member, if there is one at that position.
    fn member(&self, ty: &Ty, position: u32) -> Option<(Ty, u32)> {
        match ty {
            Ty::Array(element, length) if *length == 0 || position < *length => {
                // Finding a size goes through every dimension, and the first element needs none.
                let size = if position == 0 { 0 } else { self.types.size(element) };
                Some(((**element).clone(), position.saturating_mul(size)))
            }
            Ty::Record(index) => {
                let field = self.types.records[*index].fields.get(position as usize)?;
                Some((field.ty.clone(), field.offset))
            }
            _ => None,
        }
    }

    fn position_of(&mut self, designator: &Designator, ty: &Ty) -> Lowered<u32> {
        let span = match (designator, ty) {
            (Designator::Field(name), &Ty::Record(index)) => {
                let record = &self.types.records[index];
                let at = *record
                    .indices
                    .get(name.text)
                    .ok_or_else(|| self.no_such_field(index, *name))?;
                self.note_mention(name.text, record.fields[at].place);
                return Ok(at as u32);
            }
            (Designator::Index(index), &Ty::Array(_, length)) => {
                let most = if length == 0 { LARGEST } else { length };
                if let Ok(position) = u32::try_from(self.integer_constant(index)?)
                    && position < most
                {
                    return Ok(position);
                }
                index.span
            }
            (Designator::Field(name), _) => name.span,
            (Designator::Index(index), _) => index.span,
        };
        let name = self.types.name(ty);
        let fix = text!(
            "`.name` is for a field, and `[i]` for an element, counted from 0",
            "`.nome` indica um campo, e `[i]` indica um elemento, contando a partir de 0"
        );
        Err(fault(
            text!("`{name}` has no such part", "`{name}` não tem esse campo ou elemento"),
            span,
            fix,
        ))
    }

    fn too_many(&self, ty: &Ty, extra: &Expression) -> Fault {
        let name = self.types.name(ty);
        let cause =
            text!("this is more than `{name}` can hold", "este valor já não cabe em `{name}`");
        fault(
            cause,
            extra.span,
            text!("make it larger, or list less", "aumente o tamanho ou liste menos valores"),
        )
    }
}

fn holds_text(ty: &Ty) -> bool {
    matches!(ty, Ty::Array(element, _) if element.is_character())
}

fn part_has_a_value(span: Span) -> Fault {
    let cause = text!(
        "this value is for a part of something that the list has already given a value",
        "este valor é para uma parte de algo que a lista já inicializou"
    );
    let fix = text!(
        "assign it in a statement, after the declaration",
        "atribua esse valor em um comando, depois da declaração"
    );
    fault(cause, span, fix)
}

fn array_needs_a_list(span: Span) -> Fault {
    let cause = text!(
        "an array cannot start as one value",
        "um vetor não pode ser inicializado com um valor solto"
    );
    let fix = text!(
        "list its values in braces, as in `{{1, 2, 3}}`",
        "liste os valores entre chaves, como em `{{1, 2, 3}}`"
    );
    fault(cause, span, fix)
}
