//! Finds what a name of the source stands for. Every command looks in the same order:
//!
//! 1. the variables in scope where the program stands, the innermost first;
//! 2. the globals, and the variables of the main program;
//! 3. `routine.name`, for another routine's variable, and `main.name` for the main program's;
//! 4. another routine's variable by its name alone, if no third routine has one of that name.

use mvn_link::Routine;
use mvn_source::{Text, Variable, text};

use crate::Build;

const MAIN: &str = "main";

/// A variable, and the selectors such as `[2].x` that were written after its name.
pub(crate) struct Found<'a> {
    pub variable: &'a Variable,
    pub selectors: &'a str,
}

impl Build {
    /// The routine of a compiled program with this name, or with one that differs only in case.
    pub fn routine(&self, name: &str) -> Option<&Routine> {
        let routines = self.program.routines();
        let exact = routines.iter().find(|routine| routine.name == name);
        exact.or_else(|| routines.iter().find(|routine| routine.name.eq_ignore_ascii_case(name)))
    }

    /// The address of a routine, of a variable that has a fixed one, or of a label.
    pub(crate) fn address_of(&self, name: &str) -> Option<u16> {
        let exact = self.program.routines().iter().find(|routine| routine.name == name);
        if let Some(routine) = exact {
            return Some(routine.address);
        }
        match self.find_variable(name, &[]) {
            Ok(Some(Found { variable, selectors: "" })) => Some(variable.address),
            _ => self.program.address_of(name),
        }
    }

    /// The variable called `name` that needs no routine's name before it. `visible` are in scope.
    pub(crate) fn nearby_variable<'a>(
        &'a self,
        name: &str,
        visible: &[&'a Variable],
    ) -> Option<&'a Variable> {
        let in_scope = visible.iter().copied().find(|variable| variable.name == name);
        let outer = self.outer_variables().filter(|variable| variable.name == name);
        // A global has no scope, and comes before a variable of the main program.
        in_scope.or_else(|| outer.min_by_key(|variable| variable.scope.is_some()))
    }

    /// The variable that `text` starts with, if it starts with one.
    pub(crate) fn find_variable<'a>(
        &'a self,
        text: &'a str,
        visible: &[&'a Variable],
    ) -> Result<Option<Found<'a>>, Text> {
        // In Forth a point or a bracket may be part of the name.
        if let Some(variable) = self.nearby_variable(text, visible) {
            return Ok(Some(Found { variable, selectors: "" }));
        }
        let (name, selectors) = split_name(text);
        if let Some(variable) = self.nearby_variable(name, visible) {
            return Ok(Some(Found { variable, selectors }));
        }
        if let Some(rest) = selectors.strip_prefix('.')
            && let Some(found) = self.variable_of(name, rest, visible)?
        {
            return Ok(Some(found));
        }
        let variable = self.only_inner_variable(name)?.or_else(|| self.in_any_case(name));
        Ok(variable.map(|variable| Found { variable, selectors }))
    }

    /// The globals and the variables of the main program.
    fn outer_variables(&self) -> impl Iterator<Item = &Variable> {
        let routines = self.program.routines();
        let is_outer = |index| !routines.iter().any(|routine| routine.variables.contains(&index));
        let numbered = self.program.variables().iter().enumerate();
        numbered.filter(move |&(index, _)| is_outer(index)).map(|(_, variable)| variable)
    }

    fn variables_of<'a>(&'a self, routine: &'a Routine) -> impl Iterator<Item = &'a Variable> {
        routine.variables.iter().filter_map(|&index| self.program.variables().get(index))
    }

    /// The variable that `text` starts with in the routine `owner`, if there is such a routine.
    fn variable_of<'a>(
        &'a self,
        owner: &str,
        text: &'a str,
        visible: &[&'a Variable],
    ) -> Result<Option<Found<'a>>, Text> {
        let (name, selectors) = split_name(text);
        let mut candidates: Vec<_> = match self.routine(owner) {
            Some(routine) => self.variables_of(routine).collect(),
            None if owner == MAIN && self.has_statements() => self.outer_variables().collect(),
            None => return Ok(None),
        };
        candidates.retain(|variable| variable.name == name);
        // Of several with one name: the routine's own before a global, then the one in scope.
        candidates.sort_by_key(|variable| (variable.scope.is_none(), !visible.contains(variable)));
        match candidates.first() {
            Some(variable) if variable.frame.is_some() && !visible.contains(variable) => {
                Err(text!(
                    "`{owner}.{name}` is on the stack, and exists only while `{owner}` runs",
                    "`{owner}.{name}` fica na pilha, e só existe enquanto `{owner}` está em execução"
                ))
            }
            Some(variable) => Ok(Some(Found { variable, selectors })),
            None => Err(text!(
                "`{owner}` has no variable `{name}`",
                "`{owner}` não tem a variável `{name}`"
            )),
        }
    }

    /// A routine that is not running has left its variables where they were, but for the stack's.
    fn only_inner_variable(&self, name: &str) -> Result<Option<&Variable>, Text> {
        let is_wanted = |variable: &&Variable| variable.name == name && variable.frame.is_none();
        let mut found = self.program.routines().iter().filter_map(|routine| {
            Some((&routine.name, self.variables_of(routine).find(is_wanted)?))
        });
        match (found.next(), found.next()) {
            (Some((first, _)), Some((second, _))) => Err(text!(
                "several routines have a variable `{name}`; write `{first}.{name}` or `{second}.{name}`",
                "várias rotinas têm uma variável `{name}`; escreva `{first}.{name}` ou `{second}.{name}`"
            )),
            (only, _) => Ok(only.map(|(_, variable)| variable)),
        }
    }

    /// Letter case does not count in PL/0 and Forth, nor for labels.
    fn in_any_case(&self, name: &str) -> Option<&Variable> {
        if self.program.labels().iter().any(|label| label.name == name) {
            return None;
        }
        self.outer_variables().find(|variable| variable.name.eq_ignore_ascii_case(name))
    }
}

/// `v[2].x` is the name `v` and the selectors `[2].x`.
fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(['[', '.']).unwrap_or(text.len()))
}
