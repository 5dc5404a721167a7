//! `INCLUDE` and its kin. The files are loaded before the source is read, so their names must be
//! written out in it.

use mvn_source::{Diagnostic, Span, text};

use super::input::{Input, Origin};
use super::{Read, Reader};
use crate::lexer::{self, Kind};

/// These come before a file's name.
const BEFORE: [&str; 2] = ["INCLUDE", "REQUIRE"];
/// These come after a string with the name.
const AFTER: [&str; 2] = ["INCLUDED", "REQUIRED"];

/// The names of the files that a source may ask to include.
pub fn includes(text: &str) -> Vec<&str> {
    let mut names = Vec::new();
    let mut previous = Kind::Word("");
    for kind in lexer::kinds(text) {
        match (&previous, &kind) {
            (_, &Kind::Word(name)) if previous.is_one_of(&BEFORE) => names.push(name),
            (&Kind::Text("S\"", name), _) if kind.is_one_of(&AFTER) => names.push(name),
            _ => {}
        }
        previous = kind;
    }
    names
}

impl Reader<'_, '_> {
    /// Carries out `name` if it is a word that includes a file, and says whether it is.
    pub(super) fn including_word(&mut self, name: &str, span: Span) -> Read<bool> {
        if !BEFORE.contains(&name) && !AFTER.contains(&name) {
            return Ok(false);
        }
        let file_name = if BEFORE.contains(&name) { self.needed_word(span)?.place } else { None };
        match file_name {
            Some(file_name) if self.is_at_top_level() => self.include(name, file_name)?,
            _ => return Err(not_written_out(name, span).into()),
        }
        Ok(true)
    }

    /// Follows a string of `length` bytes that ends `span`. Says whether it was a file to include.
    pub(super) fn include_string(&mut self, length: usize, span: Span) -> Read<bool> {
        let word = self.input.peek().to_uppercase();
        let is_in_place = self.is_at_top_level() && self.input.origin == Origin::File;
        if !is_in_place || !AFTER.contains(&&*word) || self.is_own(&word) {
            return Ok(false);
        }
        self.next_word();
        self.note_use(&word, self.previous);
        let closing_quote = span.range().end - 1;
        self.include(&word, self.file.span(closing_quote - length..closing_quote))?;
        Ok(true)
    }

    fn include(&mut self, word: &str, name: Span) -> Read {
        let text = self.file.included(self.file.slice(name))?;
        let place = self.file.span_of(text);
        let is_new = self.included.insert(place);
        if word.starts_with("REQUIRE") && !is_new {
            return Ok(());
        }
        self.read_nested(Input::new(text, Origin::File, place), name, |reader| {
            reader.read_file();
            Ok(())
        })
    }
}

fn not_written_out(word: &str, span: Span) -> Diagnostic {
    let cause = text!(
        "not supported: `{word}` in a definition, or with a computed name",
        "recurso não suportado: `{word}` dentro de uma definição ou com um nome calculado"
    );
    Diagnostic::error(cause).at(span).help(text!(
        "write `INCLUDE name.fs` at the top level",
        "escreva `INCLUDE nome.fs` fora das definições"
    ))
}
