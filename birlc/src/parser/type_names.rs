//! Which names are types. `T * x;` declares `x` if `T` is one, and else multiplies, so the parser
//! must follow the scopes too.

use std::collections::HashMap;

use crate::predefined;

pub(super) struct TypeNames<'a> {
    /// Whether each name is a type's, from the file's scope inward.
    scopes: Vec<HashMap<&'a str, bool>>,
}

impl<'a> TypeNames<'a> {
    pub(super) fn new() -> Self {
        Self { scopes: vec![HashMap::new()] }
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        let declared = self.scopes.iter().rev().find_map(|scope| scope.get(name));
        declared.copied().unwrap_or_else(|| predefined::is_type(name))
    }

    pub(super) fn add_type(&mut self, name: &'a str) {
        self.innermost().insert(name, true);
    }

    /// A variable, a function or a constant, which hides a type of the same name.
    pub(super) fn add_other(&mut self, name: &'a str) {
        if self.contains(name) {
            self.innermost().insert(name, false);
        }
    }

    pub(super) fn open(&mut self) {
        self.scopes.push(HashMap::new());
    }

    pub(super) fn close(&mut self) {
        self.scopes.pop();
    }

    fn innermost(&mut self) -> &mut HashMap<&'a str, bool> {
        let last = self.scopes.len() - 1;
        &mut self.scopes[last]
    }
}
