//! The names that a text defines, each within the one whose definition holds it.

use mvn_source::{Role, Span};

use crate::{Project, Range};

/// An entry of an outline.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Symbol {
    /// Its name.
    pub name: String,
    /// Its declaration.
    pub signature: String,
    /// What it is the name of.
    pub role: Role,
    /// All of its definition.
    pub range: Range,
    /// The name within that.
    pub name_range: Range,
    /// The index of the entry that it lies within, which comes before it.
    pub parent: Option<usize>,
}

impl Project {
    /// What a text defines, in order.
    pub fn outline(&self, name: &str) -> Vec<Symbol> {
        let Some(document) = self.documents.get(name) else { return Vec::new() };
        let mut own = Vec::new();
        for named in document.index().survey.names() {
            if !named.name.is_empty()
                && let Some(place) = named.place
            {
                own.push((named.extent.map_or(place, |extent| extent.to(place)), place, named));
            }
        }
        own.sort_by_key(|(whole, ..)| (whole.range().start, std::cmp::Reverse(whole.range().end)));
        let mut symbols = Vec::new();
        let mut open: Vec<(usize, Span)> = Vec::new();
        for (whole, place, named) in own {
            open.retain(|(_, outer)| whole.range().end <= outer.range().end);
            symbols.push(Symbol {
                name: named.name.clone(),
                signature: named.signature.clone(),
                role: named.role,
                range: document.range(whole),
                name_range: document.range(place),
                parent: open.last().map(|(index, _)| *index),
            });
            open.push((symbols.len() - 1, whole));
        }
        symbols
    }
}
