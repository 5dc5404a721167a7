//! Names, and what they stand for.

use mvn_source::{Diagnostic, Span, closest, text};

use super::input::Name;
use super::{Read, Reader, library, mistakes, unsupported};
use crate::cells::Cells;
use crate::code::Op;

/// What a name stands for.
#[derive(Clone, Default)]
pub(super) struct Entry {
    /// What a use of it compiles to.
    pub ops: Vec<Op>,
    /// Its place in the data space, if it was made by `CREATE`.
    pub body: Option<u16>,
    /// How many cells `TO` sets; 0 if it is no value.
    pub value_cells: usize,
    pub is_immediate: bool,
    /// Its name at its definition, if the source defines it.
    pub place: Option<Span>,
}

impl Reader<'_, '_> {
    /// Whether the source has defined `key`. The library does not see such words.
    pub(super) fn is_own(&self, key: &str) -> bool {
        !self.is_in_library() && self.dictionary.contains_key(key)
    }

    /// What `word`, whose key is given, stands for.
    pub(super) fn find(&mut self, key: &str, word: &Name) -> Read<Option<Entry>> {
        if self.is_own(key) {
            return Ok(self.dictionary.get(key).cloned());
        }
        let Some(entry) = self.library_word(key) else { return Ok(None) };
        let is_checked = self.code.cells == Cells::Ewvm && !self.is_in_library();
        if is_checked && entry.ops.iter().any(|op| self.is_beyond_ewvm(op)) {
            return Err(mistakes::beyond_the_ewvm(&word.text, word.span).into());
        }
        Ok(Some(entry))
    }

    /// Reads the name of a word that must exist.
    pub(super) fn next_entry(&mut self, span: Span) -> Read<(Name, Entry)> {
        let name = self.needed_word(span)?;
        self.note_use(&name.key(), name.span);
        let entry = self.find(&name.key(), &name)?.ok_or_else(|| self.undefined(&name))?;
        Ok((name, entry))
    }

    pub(super) fn undefined(&mut self, written: &Name) -> Diagnostic {
        let Name { text: word, span, .. } = written;
        let span = *span;
        let name = written.key();
        if let Some(refusal) = unsupported::refusal(word, span) {
            return refusal;
        }
        let file = self.file;
        let is_own_name = self.draft().entry.as_ref().is_some_and(|(own, _)| own.key() == name);
        let cause = text!("undefined word `{word}`", "a palavra `{word}` não foi definida");
        let error = Diagnostic::error(cause).at(span);
        let error = if written.place.is_none() {
            error
        } else if is_own_name {
            error.edit(span, "RECURSE").help(text!(
                "a word calls itself with `RECURSE`",
                "para uma palavra chamar a si mesma, use `RECURSE`"
            ))
        } else if word.contains(['"', '(', ':', ';', '\\']) {
            error.help(text!(
                "every word needs blanks around it, as in `.\" text\"` and `( note )`",
                "toda palavra precisa ficar entre espaços, como em `.\" texto\"` e `( nota )`"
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

    /// Gives a name its meaning.
    pub(super) fn enter(&mut self, name: &Name, ops: Vec<Op>) -> &mut Entry {
        let entry = Entry { ops, place: name.place, ..Entry::default() };
        self.latest = Some(name.key());
        self.hidden.push((name.key(), self.dictionary.remove(&name.key())));
        self.dictionary.entry(name.key()).or_insert(entry)
    }

    /// Undoes all definitions but the first `count`.
    pub(super) fn forget_after(&mut self, count: usize) {
        while self.hidden.len() > count
            && let Some((key, earlier)) = self.hidden.pop()
        {
            match earlier {
                Some(entry) => self.dictionary.insert(key, entry),
                None => self.dictionary.remove(&key),
            };
        }
        self.latest = self.hidden.last().map(|(key, _)| key.clone());
    }
}
