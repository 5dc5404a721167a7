//! Names, and what they stand for.

use mvn_source::{Diagnostic, Span, closest, text};

use super::{Reader, library};
use crate::code::Op;

/// What a name stands for.
#[derive(Clone, Default)]
pub(super) struct Entry {
    /// What a use of it compiles to.
    pub ops: Vec<Op>,
    /// Its place in the data space, if it was made by `CREATE`.
    pub body: Option<u16>,
    pub is_value: bool,
    /// Its name at its definition, if the source defines it.
    pub place: Option<Span>,
}

impl Reader<'_, '_> {
    pub(super) fn find(&mut self, name: &str) -> Option<Entry> {
        self.dictionary
            .get(name)
            .filter(|_| !self.is_in_library())
            .cloned()
            .or_else(|| self.library_word(name))
    }

    pub(super) fn undefined(&mut self, word: &str, span: Span) -> Diagnostic {
        let name = word.to_uppercase();
        if library::NEED_THE_INTERPRETER.split(' ').any(|it| it == name) {
            return Diagnostic::error(text!("not supported: `{word}`", "não suportado: `{word}`")).at(span).help(text!(
                "it needs Forth's interpreter or an operating system, and a compiled program has neither",
                "ela precisa do interpretador de Forth ou de um sistema operacional, e um programa compilado não os tem"
            ));
        }
        let file = self.tokens.file;
        let is_own_name =
            self.draft().entry.is_some_and(|(own, _)| file.slice(own).to_uppercase() == name);
        let cause = text!("undefined word `{word}`", "palavra não definida `{word}`");
        let error = Diagnostic::error(cause).at(span);
        let error = if is_own_name {
            error.edit(span, "RECURSE").help(text!(
                "a word calls itself with `RECURSE`",
                "uma palavra chama a si mesma com `RECURSE`"
            ))
        } else if word.contains(['"', '(', ':', ';', '\\']) {
            error.help(text!(
                "every word needs blanks around it, as in `.\" text\"` and `( note )`",
                "toda palavra precisa de espaços em volta, como em `.\" texto\"` e `( nota )`"
            ))
        } else {
            let own = self.dictionary.values().filter_map(|entry| entry.place);
            let own = own.map(|place| file.slice(place));
            error.suggest(closest(word, own.chain(library::names())))
        };
        // From here on it does nothing, so that it is reported once.
        self.dictionary.insert(name, Entry::default());
        error
    }

    /// Gives a meaning to the name that is written at `place`.
    pub(super) fn enter(&mut self, place: Span, ops: Vec<Op>) -> &mut Entry {
        let name = self.tokens.file.slice(place).to_uppercase();
        let entry = Entry { ops, place: Some(place), ..Entry::default() };
        self.dictionary.entry(name).insert_entry(entry).into_mut()
    }
}
