//! The symbol table. A use finds the label that is spelt exactly so; failing that, one with a
//! colon; and failing that, one in another letter case.

use std::cell::Cell;
use std::collections::HashMap;

use mvn_link::Address;
use mvn_source::{Diagnostic, Diagnostics, SourceFile, text};

#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    Address(Address),
    /// Counts the module's imports from 0.
    Import(u16),
}

pub(crate) struct Symbol<'a> {
    /// As written at the definition, with its colon if it has one.
    pub spelling: &'a str,
    pub meaning: Meaning,
    pub used: Cell<bool>,
    /// It stands on a line of `K` or `$`.
    pub is_data: bool,
}

impl<'a> Symbol<'a> {
    pub(crate) fn name(&self) -> &'a str {
        without_colon(self.spelling)
    }
}

pub(crate) fn without_colon(spelling: &str) -> &str {
    spelling.strip_suffix(':').filter(|name| !name.is_empty()).unwrap_or(spelling)
}

#[derive(Default)]
pub(crate) struct Symbols<'a> {
    all: Vec<Symbol<'a>>,
    exact: HashMap<&'a str, usize>,
    /// By name without colon, and then in upper case: what a use finds if nothing is exact.
    colonless: HashMap<&'a str, usize>,
    folded: HashMap<String, usize>,
}

impl<'a> Symbols<'a> {
    /// Defines a name; the last definition wins. Returns an earlier one that differs only in case.
    pub(crate) fn define(
        &mut self,
        file: &SourceFile,
        spelling: &'a str,
        meaning: Meaning,
        diagnostics: &mut Diagnostics,
    ) -> Option<&'a str> {
        let index = self.all.len();
        let name = without_colon(spelling);
        self.all.push(Symbol { spelling, meaning, used: Cell::new(false), is_data: false });
        self.exact.insert(spelling, index);
        self.colonless.insert(name, index);
        let earlier = &self.all[self.folded.insert(name.to_uppercase(), index)?];
        let other = earlier.name();
        let warning = match (earlier.meaning, meaning) {
            _ if other != name => Diagnostic::warning(
                "label-case",
                text!(
                    "`{name}` and `{other}` differ only in letter case",
                    "`{name}` e `{other}` só diferem em maiúsculas e minúsculas"
                ),
            )
            .help(text!(
                "they are two labels here, but one for the modern assembler; rename one",
                "aqui são dois rótulos, mas um só para o montador moderno; renomeie um deles"
            )),
            (Meaning::Import(_), Meaning::Import(_)) => Diagnostic::warning(
                "repeated-import",
                text!("`{name}` is imported twice", "`{name}` é importado duas vezes"),
            )
            .help(text!("remove one of the imports", "remova uma das importações")),
            _ => Diagnostic::warning(
                "duplicate-label",
                text!("`{name}` is defined twice", "`{name}` é definido duas vezes"),
            )
            .help(text!(
                "every use means this last definition; rename one of them",
                "vale sempre esta última definição; renomeie uma das duas"
            )),
        };
        let first = file.span_of(earlier.spelling);
        diagnostics.push(
            warning
                .at(file.span_of(spelling))
                .related(first, text!("the earlier one", "a ocorrência anterior")),
        );
        let harmless =
            matches!((earlier.meaning, meaning), (Meaning::Import(_), Meaning::Import(_)));
        (other != name || !harmless).then_some(earlier.spelling)
    }

    pub(crate) fn mark_the_last_as_data(&mut self) {
        if let Some(symbol) = self.all.last_mut() {
            symbol.is_data = true;
        }
    }

    pub(crate) fn find(&self, name: &str) -> Option<&Symbol<'a>> {
        let exact = self.exact.get(name).or_else(|| self.colonless.get(name));
        Some(&self.all[*exact.or_else(|| self.folded.get(&name.to_uppercase()))?])
    }

    /// Every definition, in source order.
    pub(crate) fn all(&self) -> &[Symbol<'a>] {
        &self.all
    }

    /// The definitions that won, in source order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Symbol<'a>> {
        let won =
            |(index, symbol): &(usize, &Symbol)| self.exact.get(symbol.spelling) == Some(index);
        self.all.iter().enumerate().filter(won).map(|(_, symbol)| symbol)
    }
}
