//! The library is written in the language itself. Each paragraph of its files is a function or a
//! variable, and is compiled the first time that something wants it.

use std::collections::HashMap;
use std::sync::LazyLock;

use mvn_ir::{Builder, Service};
use mvn_source::{Diagnostics, Sources};

use super::functions::Signature;
use super::scopes::Meaning;
use super::{Current, Lowering};
use crate::ast::Item;
use crate::source;
use crate::types::Ty;

const MATH: &str = include_str!("../library/math.birl");
/// The names of C's library, and of its usual extensions, that this one does not have.
const MISSING: &str = include_str!("../library/missing.txt");
const FILES: &[&str] = &[
    include_str!("../library/ctype.birl"),
    include_str!("../library/formatter.birl"),
    include_str!("../library/input.birl"),
    include_str!("../library/long_long.birl"),
    MATH,
    include_str!("../library/memory.birl"),
    include_str!("../library/output.birl"),
    include_str!("../library/stdlib.birl"),
    include_str!("../library/string.birl"),
];

/// The text of each paragraph, by the name that it defines.
static PARAGRAPHS: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let mut paragraphs = HashMap::new();
    for text in FILES.iter().flat_map(|file| file.split("\n\n")) {
        let Some(header) = text.lines().find(|line| !line.starts_with("//")) else { continue };
        let before = header.split(['(', '[', ';', '=']).next().unwrap_or_default();
        paragraphs.insert(before.trim_end().rsplit([' ', '*']).next().unwrap_or_default(), text);
    }
    paragraphs
});

/// What has been compiled so far.
#[derive(Default)]
pub(super) struct Library {
    functions: HashMap<&'static str, Signature>,
    variables: HashMap<&'static str, Meaning>,
}

/// The library's names that a program may use. The others start with `__`.
pub(super) fn public_names() -> impl Iterator<Item = &'static str> {
    PARAGRAPHS.keys().copied().filter(|name| !name.starts_with("__"))
}

pub(super) fn has(name: &str) -> bool {
    PARAGRAPHS.contains_key(name)
}

pub(super) fn lacks(name: &str) -> bool {
    let is_missing = |name: &str| MISSING.split_whitespace().any(|it| it == name);
    is_missing(name)
        || name.strip_suffix(['f', 'l']).is_some_and(|plain| plain.len() > 3 && is_missing(plain))
}

/// The function that does the work of another precision's: `sqrt` for `sqrtf` and `sqrtl`.
pub(super) fn math_function_behind(name: &str) -> Option<&str> {
    let plain = name.strip_suffix(['f', 'l'])?;
    if has(name) || plain.starts_with("__") {
        return None;
    }
    let paragraph = PARAGRAPHS.get(plain)?;
    // `modff` would write a `float` through its pointer.
    (MATH.contains(paragraph) && plain != "modf").then_some(plain)
}

fn service_of(name: &str) -> Option<Service> {
    match name {
        "__blanks" => Some(Service::SkipBlanks),
        "__read16" => Some(Service::ReadDecimal),
        "__last16" => Some(Service::DecimalRead),
        _ => None,
    }
}

impl Lowering<'_> {
    pub(super) fn library_function(&mut self, name: &str) -> Option<Signature> {
        if let Some(known) = self.library.functions.get(name) {
            return Some(known.clone());
        }
        self.in_library(name, |lowering, name, Item { declaration, body }| {
            let body = body.as_ref()?;
            let ty = lowering.attempt(|it| it.type_of_definition(declaration))?;
            let signature =
                Signature { id: lowering.program.declare(), ty, span: body.end, has_body: true };
            // It is known before it is defined, since it may call itself.
            lowering.library.functions.insert(name, signature.clone());
            lowering.define_function(declaration, body, &signature);
            // With `sscanf`, these may read a text in place of the input.
            if !lowering.reads_texts {
                lowering.program.functions[signature.id].service = service_of(name);
            }
            Some(signature)
        })
    }

    pub(super) fn library_variable(&mut self, name: &str) -> Option<Meaning> {
        if let Some(known) = self.library.variables.get(name) {
            return Some(known.clone());
        }
        self.in_library(name, |lowering, name, item| {
            if item.body.is_some() {
                return None;
            }
            // In a block, a `static` is linked to nothing of the program's.
            lowering.scopes.open(item.declaration.base_span);
            lowering.declaration(&item.declaration);
            let meaning = lowering.scopes.find(name)?.clone();
            lowering.library.variables.insert(name, meaning.clone());
            Some(meaning)
        })
    }

    /// Has `work` lower a paragraph, which sees none of the program's names.
    fn in_library<T>(
        &mut self,
        name: &str,
        work: impl FnOnce(&mut Self, &'static str, &Item) -> Option<T>,
    ) -> Option<T> {
        let (&name, text) = PARAGRAPHS.get_key_value(name)?;
        let file = Sources::new().add("library", text);
        let fresh = self.scopes.fresh();
        let scopes = std::mem::replace(&mut self.scopes, fresh);
        let outside = Current {
            is_library: true,
            ..Current::new(usize::MAX, Builder::new("", &[]), Ty::Void)
        };
        let current = std::mem::replace(&mut self.current, outside);
        let had_syntax_errors = std::mem::take(&mut self.has_syntax_errors);
        let result =
            source::read(&file, self.types.widths, &mut Diagnostics::new(), |source, _| {
                work(self, name, source.unit.items.first()?)
            });
        self.scopes = scopes;
        self.current = current;
        self.has_syntax_errors = had_syntax_errors;
        result
    }
}

#[cfg(test)]
mod tests {
    use mvn_ir::Widths;

    use super::*;

    #[test]
    fn every_function_compiles_with_each_width() {
        let is_function = |text: &str| text.trim_end().ends_with('}');
        let functions = PARAGRAPHS.iter().filter(|(_, text)| is_function(text));
        let uses: Vec<_> = functions.map(|(name, _)| format!("(void) {name};")).collect();
        let text = format!("int main() {{ int n; sscanf(\"1\", \"%d\", &n); {} }}", uses.concat());
        let mut mixed = Widths::NARROW;
        mixed.int = Widths::WIDE.int;
        for widths in [Widths::NARROW, Widths::WIDE, mixed] {
            let mut diagnostics = Diagnostics::new();
            let file = Sources::new().add("a.birl", &text);
            let program = (crate::LANGUAGE.compile)(&file, widths, &mut diagnostics);
            assert_eq!(diagnostics.iter().next(), None);
            assert_eq!(program.unwrap().check(), Ok(()));
        }
    }

    #[test]
    fn nothing_is_both_there_and_missing() {
        assert_eq!(public_names().find(|name| lacks(name)), None);
    }
}
