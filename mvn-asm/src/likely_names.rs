//! A guess at the names that a file defines and uses, for the few lines that cannot be read
//! without one. It needs no parsing: a line's first field may be a label, and its last an operand.

use std::cell::OnceCell;
use std::collections::HashSet;

use mvn_source::SourceFile;

use crate::fields::Fields;

pub(crate) struct LikelyNames<'a> {
    pub file: &'a SourceFile,
    /// They are collected when the first line asks, which in most files never happens.
    names: OnceCell<Names>,
}

#[derive(Default)]
struct Names {
    defined: HashSet<String>,
    used: HashSet<String>,
}

impl<'a> LikelyNames<'a> {
    pub(crate) fn new(file: &'a SourceFile) -> Self {
        Self { file, names: OnceCell::new() }
    }

    pub(crate) fn seems_defined(&self, name: &str) -> bool {
        self.names().defined.contains(&key(name))
    }

    pub(crate) fn seems_used(&self, name: &str) -> bool {
        self.names().used.contains(&key(name))
    }

    fn names(&self) -> &Names {
        self.names.get_or_init(|| {
            let mut names = Names::default();
            for fields in self.file.text().lines().map(Fields::split) {
                match *fields.list() {
                    ["<", name] | [name] => _ = names.defined.insert(key(name)),
                    [first, .., last] => {
                        names.defined.insert(key(first));
                        names.used.insert(key(last));
                    }
                    [] => {}
                }
            }
            names
        })
    }
}

/// `loop:` and `LOOP` are one name.
fn key(field: &str) -> String {
    field.trim_end_matches(':').to_uppercase()
}
