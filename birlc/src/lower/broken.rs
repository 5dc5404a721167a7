//! Checks what is left after an error: the rest of an expression, and what the parser could keep of
//! a statement or an item.

use mvn_ir::Builder;

use super::calls::library_names;
use super::scopes::{Entry, Meaning};
use super::{Current, Lowering, addresses};
use crate::ast::{Broken, Expression, Form, Name};
use crate::types::Ty;

impl Lowering<'_> {
    /// Lowering stops at an expression's first error. This looks up the names that it left.
    pub(super) fn check_names(&mut self, expression: &Expression) {
        let mut pending = vec![expression];
        while let Some(next) = pending.pop() {
            if let Form::Name(name) = next.form
                && self.look_up(name).is_none()
                && !library_names().any(|it| it == name)
            {
                self.attempt(|it| Err::<(), _>(it.undeclared(name, next.span)));
            }
            pending.extend(next.operands().into_iter().rev());
        }
    }

    /// From here on, nothing is said of the uses of these names.
    pub(super) fn excuse(&mut self, names: &[Name]) {
        for name in names {
            let unknown = Entry { meaning: Meaning::Unknown, span: None };
            self.scopes.innermost().names.entry(name.text.to_owned()).or_insert(unknown);
        }
    }

    pub(super) fn broken_body(&mut self, broken: &Broken) {
        let Some(body) = &broken.body else {
            return self.excuse(&broken.declared_inside);
        };
        self.scopes.open(body.end);
        self.excuse(&broken.declared_inside);
        self.statements(&body.statements);
        self.scopes.close();
    }

    /// Checks the body of a function whose head is broken. Its code is thrown away.
    pub(super) fn broken_function(&mut self, item: &Broken) {
        let Some(body) = &item.body else { return };
        let function = Current::new(self.program.declare(), Builder::new("", &[]), Ty::Void);
        let outer = std::mem::replace(&mut self.current, function);
        addresses::collect(body, self.has_own_scanf, &mut self.current.addressed);
        self.broken_body(item);
        self.current = outer;
    }
}
