//! What names mean.

use std::collections::HashMap;

use mvn_ir::{Value, Widths};
use mvn_source::Span;

use super::Location;
use crate::types::Ty;

#[derive(Clone)]
pub(super) enum Meaning {
    /// With its value, if it is `const` and that is known.
    Variable {
        location: Location,
        ty: Ty,
        is_const: bool,
        known: Option<Value>,
    },
    Constant(Value, Ty),
    Type(Ty),
    /// It was already reported as undeclared, or its declaration as wrong.
    Unknown,
}

pub(super) struct Entry {
    pub meaning: Meaning,
    pub span: Option<Span>,
}

pub(super) struct Scope {
    /// A struct's tag is entered as `struct NAME`.
    pub names: HashMap<String, Entry>,
    /// Where it ends; `None` for the file's.
    pub end: Option<Span>,
}

pub(super) struct Scopes(Vec<Scope>);

impl Scopes {
    /// The predefined names, and the file's scope inside them.
    pub(super) fn new(widths: Widths) -> Self {
        let mut names = HashMap::new();
        for (name, value, ty) in predefined(widths) {
            names.insert(
                name.to_owned(),
                Entry { meaning: Meaning::Constant(value, ty), span: None },
            );
        }
        Self(vec![Scope { names, end: None }, Scope { names: HashMap::new(), end: None }])
    }

    pub(super) fn open(&mut self, end: Span) {
        self.0.push(Scope { names: HashMap::new(), end: Some(end) });
    }

    pub(super) fn close(&mut self) {
        self.0.pop();
    }

    pub(super) fn innermost(&mut self) -> &mut Scope {
        let last = self.0.len() - 1;
        &mut self.0[last]
    }

    pub(super) fn find(&self, name: &str) -> Option<&Meaning> {
        self.entry(name).map(|entry| &entry.meaning)
    }

    pub(super) fn entry(&self, name: &str) -> Option<&Entry> {
        self.0.iter().rev().find_map(|scope| scope.names.get(name))
    }

    /// So that a name is reported once in a function.
    pub(super) fn mark_unknown(&mut self, name: &str) {
        let function = (self.0.len() - 1).min(2);
        self.0[function]
            .names
            .insert(name.to_owned(), Entry { meaning: Meaning::Unknown, span: None });
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let entries = self.0.iter().flat_map(|scope| &scope.names);
        entries
            .filter(|(_, entry)| !matches!(entry.meaning, Meaning::Unknown))
            .map(|(name, _)| name.as_str())
    }
}

pub(super) fn predefined(widths: Widths) -> [(&'static str, Value, Ty); 6] {
    let int = |name, number| (name, Value::number(widths.int, number), Ty::INT);
    let largest = (1 << (8 * widths.int.bytes() - 1)) - 1;
    [
        int("true", 1),
        int("false", 0),
        int("EOF", -1),
        int("INT_MAX", largest),
        int("INT_MIN", !largest),
        ("NULL", Value::number(widths.address, 0), Ty::Void.pointer()),
    ]
}
