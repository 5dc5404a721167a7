//! Texts that include others. Each holds a copy of the project's texts, and is made anew when
//! any of those changes.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::document::{Document, Language, Others};
use crate::{Location, Project};

impl Project {
    /// The texts that include others, and so may have other problems after any change.
    pub fn includers(&self) -> impl Iterator<Item = &str> {
        self.documents.values().filter(|it| it.may_include()).map(|it| it.name.as_str())
    }

    /// The files that a text includes, open or not, as far as the first that is not. Each path is
    /// the text's own name with its end changed.
    pub fn included_by(&self, name: &str) -> Vec<PathBuf> {
        let Some(document) = self.documents.get(name) else { return Vec::new() };
        if let Language::Compiled(front_end) = document.language {
            return document.joined(front_end).0.included_paths().to_vec();
        }
        document.built().expansion.iter().flat_map(|it| it.included()).map(Path::to_owned).collect()
    }

    pub(crate) fn refresh_includers(&mut self) {
        if self.includers().next().is_none() {
            return;
        }
        let texts = self.documents.values().map(|it| (it.name.clone().into(), it.text.clone()));
        let others = Rc::new(Others(texts.collect()));
        for document in self.documents.values_mut().filter(|it| it.may_include()) {
            document.others = Rc::clone(&others);
            *document = document.with_text(document.text.clone());
        }
    }

    /// Where one of the files that `document` includes defines `name`.
    pub(crate) fn included_definition(&self, document: &Document, name: &str) -> Option<Location> {
        let place = *document.index().included.get(name)?;
        let file = document.built().sources.get(place.file())?;
        let paths = self.included_by(&document.name);
        let is_included = |other: &&Document| {
            other.file().text() == file.text()
                && paths.iter().any(|path| path == Path::new(&other.name))
        };
        let other = self.documents.values().find(is_included)?;
        Some(Location {
            name: other.name.clone(),
            range: other.range(other.file().span(place.range())),
        })
    }
}
