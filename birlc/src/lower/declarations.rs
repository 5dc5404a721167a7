//! Declaring names, and making room for variables.

use mvn_ir::{Home, Object, ObjectId, Program, Value};
use mvn_source::{Diagnostic, Lifetime, Span, text};

use super::scopes::{Entry, Meaning};
use super::{Location, Lowered, Lowering, Place};
use crate::ast::{Declaration, Declarator, Name};
use crate::types::Ty;

impl Lowering<'_> {
    pub(super) fn declare(&mut self, name: Name, meaning: Meaning) -> Lowered<()> {
        self.note_declaration(name, &meaning);
        let earlier = self
            .scopes
            .innermost()
            .names
            .insert(name.text.to_owned(), Entry { meaning, span: Some(name.span) });
        let Some(first) = earlier.and_then(|entry| entry.span) else { return Ok(()) };
        Err(declared_twice(name, first).into())
    }

    /// Everything but functions.
    pub(super) fn declaration(&mut self, declaration: &Declaration) {
        let base = self.attempt(|it| it.base_type(declaration));
        for declarator in declaration.declarators.iter().filter(|it| it.parameters.is_none()) {
            let declared = base
                .as_ref()
                .and_then(|base| self.attempt(|it| it.declare_one(declaration, base, declarator)));
            if declared.is_some() {
                continue;
            }
            if self.scopes.find(declarator.name.text).is_none() {
                self.scopes.mark_unknown(declarator.name.text);
            }
            if let Some(initializer) = &declarator.initializer {
                self.check_names(initializer);
            }
        }
    }

    fn declare_one(
        &mut self,
        declaration: &Declaration,
        base: &Ty,
        declarator: &Declarator,
    ) -> Lowered<()> {
        let (name, has) = (declarator.name, |word| declaration.qualifiers.contains(&word));
        let mut ty = self.declared_type(base, declarator)?;
        if has("typedef") {
            return self.declare(name, Meaning::Type(ty));
        }
        if has("extern") && self.look_up(name.text).is_some() {
            return Ok(());
        }
        let parts = declarator
            .initializer
            .as_ref()
            .map(|initializer| self.parts(&mut ty, initializer))
            .transpose()?;
        let is_static = has("static") || self.scopes.innermost().end.is_none();
        let is_const = has("const") && declarator.pointers == 0;
        let known = match &declarator.initializer {
            Some(initializer) if is_const && ty.is_number() => {
                self.constant_of(&ty, initializer).ok().flatten()
            }
            _ => None,
        };
        let lifetime = if is_static { Lifetime::Static } else { Lifetime::Local };
        let place = self.variable(name, &ty, lifetime, is_const)?;
        self.declare(name, Meaning::Variable { location: place.location, ty, is_const, known })?;
        parts.map_or(Ok(()), |parts| self.initialize(&place, &parts, is_static))
    }

    /// Makes room for a variable: in memory if it needs an address.
    pub(super) fn variable(
        &mut self,
        name: Name,
        ty: &Ty,
        lifetime: Lifetime,
        is_const: bool,
    ) -> Lowered<Place> {
        let is_static = lifetime == Lifetime::Static;
        let size = self.complete_size(ty, name.span)?;
        let (id, is_visible) = (self.current.id, !self.code().function.is_library);
        let is_pinned = id == Program::MAIN && self.scopes.innermost().end.is_some();
        let (location, home) = if !ty.is_scalar() || self.current.addressed.contains(name.text) {
            let object = self.object(name.text, size, !is_static && !is_pinned);
            (Location::Memory(self.program.address(object, 0)), Home::Object(object, 0))
        } else if is_static || is_pinned {
            let var =
                self.program.add_global(name.text, Value::number(self.types.ir(ty), 0), is_visible);
            (Location::Var(var), Home::Global(var))
        } else {
            let var =
                self.current.builder.function.add_local(name.text, self.types.ir(ty), is_visible);
            (Location::Var(var), Home::Local(id, var))
        };
        self.program.pinned.extend(is_pinned.then_some(home));
        if let Some(declaration) = self.describe_variable(name, ty, home) {
            declaration.lifetime = lifetime;
            declaration.is_constant = is_const;
        }
        Ok(Place { location, ty: ty.clone(), span: name.span })
    }

    pub(super) fn object(&mut self, name: &str, size: u32, is_local: bool) -> ObjectId {
        let mut object = Object::new(name, size.next_multiple_of(2));
        object.owner = is_local.then_some(self.current.id);
        self.program.add_object(object)
    }
}

pub(super) fn declared_twice(name: Name, first: Span) -> Diagnostic {
    let text = name.text;
    Diagnostic::error(text!("`{text}` is declared twice", "`{text}` é declarado duas vezes"))
        .at(name.span)
        .related(first, text!("first declared here", "declarado antes aqui"))
        .help(text!(
            "rename one; to assign to a variable, leave its type out",
            "renomeie um deles; para atribuir a uma variável, omita o tipo"
        ))
}
