//! Notes for an editor's survey, if one is being taken.
//!
//! A name's place is found from its text, which is a slice of the file. So a name in a macro's body
//! is noted there, and a name of the library is not noted at all.

use mvn_source::{Named, Role, Span, Text, text};

use super::Lowering;
use super::scopes::{Meaning, tag_key};
use crate::ast::{Declarator, Item, Name};
use crate::types::Ty;

impl Lowering<'_> {
    /// What a name that the source uses means.
    pub(super) fn look_up(&mut self, name: &str) -> Option<&Meaning> {
        self.note_use(name);
        self.scopes.find(name)
    }

    pub(super) fn note_use(&mut self, name: &str) {
        let Some(at) = self.place_of(name) else { return };
        let own = match self.scopes.entry(name) {
            Some(entry) if !matches!(entry.meaning, Meaning::Function) => entry.span,
            _ => self.functions.get(name).filter(|it| it.has_body).map(|it| it.span),
        };
        let Some(survey) = &mut self.survey else { return };
        match own {
            Some(definition) => survey.mention(at, definition),
            None => survey.mention_built_in(at, name),
        }
    }

    pub(super) fn note_mention(&mut self, name: &str, definition: Span) {
        if let Some(at) = self.place_of(name)
            && let Some(survey) = &mut self.survey
        {
            survey.mention(at, definition);
        }
    }

    pub(super) fn note_declaration(&mut self, name: Name, meaning: &Meaning) {
        if self.place_of(name.text).is_none() {
            return;
        }
        let (role, ty, prefix, value) = match meaning {
            Meaning::Variable(it) if it.ty.is_const => (Role::Constant, &it.ty.ty, "const ", None),
            Meaning::Variable(it) => (Role::Variable, &it.ty.ty, "", None),
            Meaning::Constant(value, ty) => (Role::Constant, ty, "const ", value.int()),
            Meaning::Type(it) => (Role::Type, &it.ty, "typedef ", None),
            Meaning::Function | Meaning::LongLong(..) | Meaning::Unknown => return,
        };
        let mut named = self.typed(name, role, ty);
        named.signature.insert_str(0, prefix);
        if let Some(value) = value {
            named.signature += &format!(" = {value}");
        }
        named.scope = self.scopes.innermost().end.map(|end| name.span.to(end));
        self.note(named);
    }

    pub(super) fn note_label(&mut self, name: Name) {
        if self.place_of(name.text).is_some() {
            let mut named =
                Named::new(name.text, Role::Label, name.span, format!("{}:", name.text));
            // It is no value, so it is offered nowhere.
            named.scope = Some(name.span);
            self.note(named);
        }
    }

    pub(super) fn note_goto(&mut self, at: Span, label: Span) {
        if let Some(survey) = &mut self.survey {
            survey.mention(at, label);
        }
    }

    pub(super) fn note_field(&mut self, name: Name, ty: &Ty, record: usize) {
        if self.place_of(name.text).is_some() {
            let mut named = self.typed(name, Role::Field, ty);
            named.field_of = Some(record);
            self.note(named);
        }
    }

    /// `whole` is the record's text, if it has its fields.
    pub(super) fn note_tag(&mut self, tag: Name, record: usize, whole: Option<Span>) {
        let Some(at) = self.place_of(tag.text) else { return };
        let Some(first) = self.scopes.entry(&tag_key(tag.text)).and_then(|entry| entry.span) else {
            return;
        };
        if first != at {
            return self.note_mention(tag.text, first);
        }
        let mut named = Named::new(tag.text, Role::Type, at, self.types.name(&Ty::Record(record)));
        named.extent = whole;
        named.leads_to = Some(record);
        named.scope = self.scopes.innermost().end.map(|end| at.to(end));
        self.note(named);
    }

    /// A function is defined where its body is, and its prototypes are mentions.
    pub(super) fn note_functions(&mut self, items: &[Item]) {
        if self.survey.is_none() {
            return;
        }
        for item in items {
            if let (Some(body), [header]) = (&item.body, &item.declaration.declarators[..]) {
                let mut named = self.function(header);
                named.extent = Some(
                    item.declaration.base_span.to(named.place.unwrap_or(body.end)).to(body.end),
                );
                self.note(named);
            }
        }
        for declarator in items.iter().flat_map(|item| &item.declaration.declarators) {
            if declarator.parameters().is_some() {
                self.note_use(declarator.name.text);
            }
        }
    }

    fn function(&self, header: &Declarator) -> Named {
        let Name { text, span } = header.name;
        if self.file.slice(span) != text && text == "main" {
            return main_block(span);
        }
        let Some(signature) = self.functions.get(text) else {
            return Named::new(text, Role::Routine, span, format!("{text}(...)"));
        };
        let mut parameters = Vec::new();
        for (parameter, ty) in
            header.parameters().into_iter().flatten().zip(&signature.ty.parameters)
        {
            parameters.push(self.types.declaration(&ty.ty, parameter.declarators[0].name.text));
        }
        let start = self.types.declaration(&signature.ty.result, text);
        Named::new(text, Role::Routine, span, format!("{start}({})", parameters.join(", ")))
    }

    fn typed(&self, name: Name, role: Role, ty: &Ty) -> Named {
        let signature = self.types.declaration(ty, name.text);
        let mut named = Named::new(name.text, role, name.span, signature);
        named.meaning = self.size_in_words(ty);
        let innermost = std::iter::successors(Some(ty), |ty| ty.element()).last();
        if let Some(Ty::Record(record)) = innermost {
            named.leads_to = Some(*record);
        }
        named
    }

    fn size_in_words(&self, ty: &Ty) -> Option<Text> {
        match self.types.size(ty) {
            0 => None,
            1 => Some(text!("1 byte on the MVN.", "1 byte na MVN.")),
            size => Some(text!("{size} bytes on the MVN.", "{size} bytes na MVN.")),
        }
    }

    fn note(&mut self, named: Named) {
        if let Some(survey) = &mut self.survey {
            survey.define(named);
        }
    }

    /// Where a name is written; `None` if that is not in the file, or no survey is being taken.
    fn place_of(&self, name: &str) -> Option<Span> {
        let is_in_file = self.file.text().as_bytes().as_ptr_range().contains(&name.as_ptr());
        (self.survey.is_some() && is_in_file).then(|| self.file.span_of(name))
    }
}

/// It has a place, so that an outline shows it, and yet its name is the language's.
fn main_block(phrase: Span) -> Named {
    let mut named =
        Named::new("HORA DO SHOW", Role::Keyword, phrase, "HORA DO SHOW ... BIRL".into());
    named.meaning = Some(text!(
        "The main block, where the program starts. It is C's `main`.",
        "O bloco principal, onde o programa começa. É o `main` de C."
    ));
    named
}
