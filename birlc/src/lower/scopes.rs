//! What names mean.

use std::collections::HashMap;
use std::rc::Rc;

use mvn_ir::{Value, Var, Widths};
use mvn_source::Span;

use super::Location;
use crate::predefined;
use crate::types::{Qualified, Rank, Ty};

#[derive(Clone)]
pub(super) enum Meaning {
    Variable(Variable),
    /// The whole program has one function with this name.
    Function,
    Constant(Value, Ty),
    /// A constant of 64 bits.
    LongLong(i64, Ty),
    Type(Qualified),
    /// It was already reported as undeclared, or its declaration as wrong.
    Unknown,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub location: Location,
    pub ty: Qualified,
    /// Its value, if it is `const` and that is known.
    pub known: Option<Value>,
    /// It is a global, and so other declarations may mean it too.
    pub is_linked: bool,
}

impl Variable {
    pub(super) fn new(location: Location, ty: Qualified) -> Self {
        Self { location, ty, known: None, is_linked: false }
    }
}

impl Meaning {
    /// Whether one scope may declare it again.
    pub(super) fn is_linked(&self) -> bool {
        matches!(self, Self::Function | Self::Variable(Variable { is_linked: true, .. }))
    }
}

pub(super) struct Entry {
    pub meaning: Meaning,
    pub span: Option<Span>,
}

#[derive(Default)]
pub(super) struct Scope {
    pub names: HashMap<String, Entry>,
    /// Where it ends; `None` for the file's.
    pub end: Option<Span>,
    /// The address of the latest array of variable length that it declares.
    pub latest_array: Option<Var>,
    /// It is that of the parameters in a function's type.
    is_prototype: bool,
}

impl Scope {
    pub(super) fn insert(&mut self, name: &str, meaning: Meaning, span: Span) {
        self.names.insert(name.to_owned(), Entry { meaning, span: Some(span) });
    }
}

/// Tags have names of their own: `struct list` may be beside a variable `list`.
pub(super) fn tag_key(tag: &str) -> String {
    format!("struct {tag}")
}

pub(super) struct Scopes {
    predefined: Rc<HashMap<&'static str, Entry>>,
    /// The file's first, and then those of a function and its blocks.
    open: Vec<Scope>,
}

impl Scopes {
    pub(super) fn new(widths: Widths) -> Self {
        let mut names = HashMap::new();
        for (name, value, ty) in predefined::constants(widths) {
            names.insert(name, Entry { meaning: Meaning::Constant(value, ty), span: None });
        }
        for (name, number, is_signed) in predefined::LONG_LONGS {
            let meaning = Meaning::LongLong(number, Ty::Integer(Rank::LongLong, is_signed));
            names.insert(name, Entry { meaning, span: None });
        }
        for (name, ty) in predefined::types(widths) {
            names.insert(name, Entry { meaning: Meaning::Type(ty.into()), span: None });
        }
        Self { predefined: Rc::new(names), open: vec![Scope::default()] }
    }

    /// The scopes of another file, which has only the predefined names so far.
    pub(super) fn fresh(&self) -> Self {
        Self { predefined: Rc::clone(&self.predefined), open: vec![Scope::default()] }
    }

    pub(super) fn open(&mut self, end: Span) {
        self.open.push(Scope { end: Some(end), ..Scope::default() });
    }

    pub(super) fn open_prototype(&mut self) {
        self.open.push(Scope { is_prototype: true, ..Scope::default() });
    }

    pub(super) fn close(&mut self) {
        self.open.pop();
    }

    pub(super) fn is_in_a_function(&self) -> bool {
        self.open.iter().any(|scope| scope.end.is_some())
    }

    pub(super) fn is_in_a_prototype(&self) -> bool {
        self.open.last().is_some_and(|scope| scope.is_prototype)
    }

    /// The address of the latest array of variable length that is in scope.
    pub(super) fn latest_array(&self) -> Option<Var> {
        self.open.iter().rev().find_map(|scope| scope.latest_array)
    }

    pub(super) fn innermost(&mut self) -> &mut Scope {
        let last = self.open.len() - 1;
        &mut self.open[last]
    }

    /// Where a new tag goes. One that a prototype first names is that of the scope around it.
    pub(super) fn for_tags(&mut self) -> &mut Scope {
        let at = self.open.iter().rposition(|scope| !scope.is_prototype).unwrap_or_default();
        &mut self.open[at]
    }

    pub(super) fn find(&self, name: &str) -> Option<&Meaning> {
        self.entry(name).map(|entry| &entry.meaning)
    }

    pub(super) fn entry(&self, name: &str) -> Option<&Entry> {
        let declared = self.open.iter().rev().find_map(|scope| scope.names.get(name));
        declared.or_else(|| self.predefined.get(name))
    }

    /// Marks a name as reported, so that it is reported only once in a function.
    pub(super) fn mark_unknown(&mut self, name: &str) {
        let at = usize::from(self.is_in_a_function());
        self.open[at]
            .names
            .insert(name.to_owned(), Entry { meaning: Meaning::Unknown, span: None });
    }

    /// The names that a misspelt variable may have been meant to be.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let declared = self
            .open
            .iter()
            .flat_map(|scope| &scope.names)
            .map(|(name, entry)| (name.as_str(), entry));
        let all = declared.chain(self.predefined.iter().map(|(name, entry)| (*name, entry)));
        all.filter(|(_, entry)| !matches!(entry.meaning, Meaning::Unknown)).map(|(name, _)| name)
    }
}
