//! The colours of a text, from the lexer that really reads it.

use mvn_source::{Class, Role};

use crate::{Project, Range};

/// A piece of one line.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Highlight {
    /// Where it is.
    pub range: Range,
    /// What the lexer takes it for.
    pub class: Class,
    /// What it is the name of, if that is known.
    pub role: Option<Role>,
}

impl Project {
    /// The pieces of a text, in order. One that has several lines is given line by line.
    pub fn highlights(&self, name: &str) -> Vec<Highlight> {
        let Some(document) = self.documents.get(name) else { return Vec::new() };
        let file = document.file();
        let index = document.index();
        let mut highlights = Vec::new();
        for &(span, class) in index.survey.pieces() {
            let role = index.mentions.get(&span).map(|&at| index.named(at).role);
            for line in file.slice(span).lines().map(str::trim).filter(|line| !line.is_empty()) {
                let range = document.range(file.span_of(line));
                highlights.push(Highlight { range, class, role });
            }
        }
        highlights
    }
}
