//! Declaring names, and making room for variables.

use mvn_ir::{Home, Object, ObjectId, Program, Value};
use mvn_source::{Diagnostic, Lifetime, Span, text};

use super::initializers::Start;
use super::scopes::{Meaning, Variable};
use super::variable_arrays::needs_constant_length;
use super::{Fault, Location, Lowered, Lowering, Place, fault};
use crate::ast::{Declaration, Declarator, Name, Storage};
use crate::types::{Qualified, Ty};

impl Lowering<'_> {
    pub(super) fn declare(&mut self, name: Name, meaning: Meaning) -> Lowered<()> {
        self.note_declaration(name, &meaning);
        self.declare_unseen(name, meaning)
    }

    /// Like [`declare`](Self::declare), but editors are not told.
    pub(super) fn declare_unseen(&mut self, name: Name, meaning: Meaning) -> Lowered<()> {
        let scope = self.scopes.innermost();
        let is_repeat = |earlier: &Meaning| match (earlier, &meaning) {
            (Meaning::Type(earlier), Meaning::Type(ty)) => earlier == ty,
            _ => earlier.is_linked() && meaning.is_linked(),
        };
        let earlier = scope.names.get(name.text).filter(|it| !is_repeat(&it.meaning));
        let first = earlier.and_then(|entry| entry.span);
        scope.insert(name.text, meaning, name.span);
        first.map_or(Ok(()), |first| Err(declared_twice(name, first).into()))
    }

    /// Lowers any declaration but a function's definition.
    pub(super) fn declaration(&mut self, declaration: &Declaration) {
        let base = self.attempt(|it| it.base_type(declaration));
        for declarator in &declaration.declarators {
            if let Some(base) = &base
                && self
                    .attempt(|it| it.declare_one(declaration.storage, base, declarator))
                    .is_some()
            {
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
        storage: Storage,
        base: &Qualified,
        declarator: &Declarator,
    ) -> Lowered<()> {
        let name = declarator.name;
        let ty = self.declared_type(base, declarator)?;
        let is_local = self.scopes.is_in_a_function();
        let holds_no_value = matches!(ty.ty, Ty::Function(_))
            || storage == Storage::Typedef
            || (storage == Storage::Extern && is_local);
        if holds_no_value && let Some(initializer) = &declarator.initializer {
            return Err(cannot_have_a_value(name.text, initializer.span));
        }
        match (&ty.ty, storage) {
            (_, Storage::Typedef) => self.declare(name, Meaning::Type(ty)),
            (Ty::Function(function), _) => self.declare_function(name, function, storage).map(drop),
            (Ty::VariableArray(..), _) => self.declare_variable_array(storage, ty, declarator),
            (_, Storage::Static | Storage::Extern) if ty.ty.is_variable() => {
                Err(needs_constant_length(name.span))
            }
            (_, Storage::Plain | Storage::Static) if is_local => {
                self.declare_local(storage, ty, declarator)
            }
            _ => self.declare_global(storage, ty, declarator),
        }
    }

    fn declare_local(
        &mut self,
        storage: Storage,
        mut ty: Qualified,
        declarator: &Declarator,
    ) -> Lowered<()> {
        let name = declarator.name;
        let parts =
            declarator.initializer.as_ref().map(|it| self.parts(&mut ty.ty, it)).transpose()?;
        let lifetime = if storage == Storage::Static { Lifetime::Static } else { Lifetime::Local };
        let place = self.variable(name, &ty, lifetime)?;
        let known = self.known_value(&ty, declarator);
        self.declare(
            name,
            Meaning::Variable(Variable { known, ..Variable::new(place.location, ty) }),
        )?;
        let start =
            if storage == Storage::Static { Start::BeforeTheRun } else { self.start_of_local() };
        // In `int n = n + 1`, the second `n` is already this one.
        if start != Start::BeforeTheRun && (parts.is_none() || place.ty.is_scalar()) {
            self.probe_unset(&place);
        }
        parts.map_or(Ok(()), |parts| self.initialize(&place, &parts, start))
    }

    /// The value of a `const` number that starts as a constant. It can then be an array's size.
    pub(super) fn known_value(&mut self, ty: &Qualified, declarator: &Declarator) -> Option<Value> {
        if !ty.is_const || !ty.ty.is_number() {
            return None;
        }
        let initializer = declarator.initializer.as_ref()?;
        // The initialiser is lowered again, and whatever is wrong with it is said then.
        self.in_scratch(|it| it.constant_of(&ty.ty, initializer)).ok().flatten()
    }

    /// Makes room for a variable, and describes it to debuggers.
    pub(super) fn variable(
        &mut self,
        name: Name,
        ty: &Qualified,
        lifetime: Lifetime,
    ) -> Lowered<Place> {
        self.complete_size(&ty.ty, name.span)?;
        let (location, home) = self.room_for(name.text, &ty.ty, lifetime);
        self.describe_variable(name, ty, home, lifetime);
        Ok(Place::new(location, ty.ty.clone(), name.span))
    }

    /// A variable is in memory only if it needs an address.
    pub(super) fn room_for(&mut self, name: &str, ty: &Ty, lifetime: Lifetime) -> (Location, Home) {
        let id = self.current.id;
        let is_visible = !self.current.is_library;
        // Users read the main block's variables at their addresses, after the run.
        let is_pinned = id == Program::MAIN
            && self.scopes.is_in_a_function()
            && lifetime != Lifetime::Parameter;
        let is_lasting = lifetime == Lifetime::Static || is_pinned;
        let held_as = self.types.ir(ty);
        let (location, home) = if !ty.fits_a_variable() || self.current.addressed.contains(name) {
            let kept = if is_lasting { Lifetime::Static } else { Lifetime::Local };
            let object = self.object(name, self.types.size(ty), kept);
            (Location::Memory(self.program.address(object, 0)), Home::Object(object, 0))
        } else if is_lasting {
            let var = self.program.add_global(name, Value::number(held_as, 0), is_visible);
            (Location::Var(var), Home::Global(var))
        } else {
            let var = self.code().function.add_local(name, held_as, is_visible);
            (Location::Var(var), Home::Local(id, var))
        };
        if is_pinned {
            self.program.pinned.push(home);
        }
        (location, home)
    }

    /// Makes room in memory, for the whole run or for each call of the current function.
    pub(super) fn object(&mut self, name: &str, size: u32, lifetime: Lifetime) -> ObjectId {
        let mut object = Object::new(name, size.next_multiple_of(2));
        if lifetime != Lifetime::Static {
            object.owner = Some(self.current.id);
        }
        self.program.add_object(object)
    }
}

pub(super) fn declared_twice(name: Name, first: Span) -> Diagnostic {
    let text = name.text;
    Diagnostic::error(text!(
        "`{text}` is declared twice",
        "o nome `{text}` foi declarado duas vezes"
    ))
    .at(name.span)
    .related(first, text!("first declared here", "a primeira declaração está aqui"))
    .help(text!(
        "rename one; to assign to a variable, leave its type out",
        "troque um dos nomes; se a ideia era só atribuir um valor, não repita o tipo"
    ))
}

fn cannot_have_a_value(text: &str, value: Span) -> Fault {
    let cause = text!(
        "this declaration of `{text}` cannot give it a value",
        "esta declaração de `{text}` não pode ter valor inicial"
    );
    fault(cause, value, text!("remove the `=` and the value", "remova o `=` e o valor"))
}
