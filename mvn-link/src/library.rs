//! Linking on demand.

use std::collections::HashSet;

use crate::Module;

/// The modules of a library that `module` needs, directly or not, in the order first needed.
///
/// `supplier` gives the library module that exports a name, so that only those are ever built.
pub fn needed_from(
    module: &Module,
    mut supplier: impl FnMut(&str) -> Option<Module>,
) -> Vec<Module> {
    let names = |module: &Module| module.imports().map(|it| it.name.clone()).collect::<Vec<_>>();
    let mut wanted = std::collections::VecDeque::from(names(module));
    let mut supplied = HashSet::new();
    let mut needed = Vec::new();
    while let Some(name) = wanted.pop_front() {
        if supplied.contains(&name) {
            continue;
        }
        if let Some(found) = supplier(&name) {
            supplied.extend(found.exports().map(|export| export.name.clone()));
            wanted.extend(names(&found));
            needed.push(found);
        }
        supplied.insert(name);
    }
    needed
}
