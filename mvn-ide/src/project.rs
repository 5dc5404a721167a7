//! The texts that an editor has. The questions about them are answered in the other files.

use std::collections::BTreeMap;
use std::rc::Rc;

use mvn_driver::{Policy, Recipe};

use crate::document::{Document, Language, Settings};
use crate::{Range, TextEdit, format_assembly};

/// Some texts, each with a name in which `/` follows a folder.
///
/// A question about a name that is not open has an empty answer.
#[derive(Debug, Default)]
pub struct Project {
    pub(crate) documents: BTreeMap<String, Document>,
    settings: Rc<Settings>,
}

impl Project {
    /// A project with no texts yet, which are to be built in this way.
    pub fn new(recipe: Recipe, policy: Policy) -> Self {
        Self { documents: BTreeMap::new(), settings: Rc::new(Settings { recipe, policy }) }
    }

    /// Adds a text, or replaces one. `language` is `asm` or a compiled language's name; without it,
    /// the extension tells. A text in no known language is not kept, and gives `false`.
    pub fn open(&mut self, name: &str, text: &str, language: Option<&str>) -> bool {
        let Some(language) = Language::of(name, language) else {
            self.close(name);
            return false;
        };
        let is_same = |old: &Document| old.text == text && old.language.name() == language.name();
        if !self.documents.get(name).is_some_and(is_same) {
            let settings = Rc::clone(&self.settings);
            let document = Document::new(name, language, text.to_owned(), settings);
            self.documents.insert(name.to_owned(), document);
            self.refresh_includers();
        }
        true
    }

    /// Puts `text` in place of a range, or of the whole.
    pub fn edit(&mut self, name: &str, range: Option<Range>, text: &str) {
        let Some(document) = self.documents.get_mut(name) else { return };
        let replaced = match range {
            Some(range) => document.raw_offset(range.start)..document.raw_offset(range.end),
            None => 0..document.text.len(),
        };
        let mut whole = std::mem::take(&mut document.text);
        whole.replace_range(replaced, text);
        *document = document.with_text(whole);
        self.refresh_includers();
    }

    /// Forgets a text.
    pub fn close(&mut self, name: &str) {
        if self.documents.remove(name).is_some() {
            self.refresh_includers();
        }
    }

    /// A text as it is now.
    pub fn text(&self, name: &str) -> Option<&str> {
        Some(&self.documents.get(name)?.text)
    }

    /// `asm`, or the name of the compiled language that a text is in.
    pub fn language(&self, name: &str) -> Option<&'static str> {
        Some(self.documents.get(name)?.language.name())
    }

    /// The edits that [align](format_assembly) a text of assembly, one for each line that changes.
    pub fn format(&self, name: &str) -> Vec<TextEdit> {
        let Some(document) = self.documents.get(name).filter(|it| it.is_assembly()) else {
            return Vec::new();
        };
        let Ok(aligned) = format_assembly(name, document.text.as_bytes()) else {
            return Vec::new();
        };
        let aligned = String::from_utf8_lossy(&aligned);
        let ends = ['\n', '\r'];
        let mut edits = Vec::new();
        let mut start = 0;
        for (old, new) in document.text.split(ends).zip(aligned.split(ends)) {
            if old != new {
                let [start, end] =
                    [start, start + old.len()].map(|at| document.lines().position(at));
                edits.push(TextEdit { range: Range::new(start, end), text: new.to_owned() });
            }
            start += old.len() + 1;
        }
        edits
    }
}
