//! From a name to its definition, and to its uses.

use mvn_source::{Role, Span};

use crate::document::Document;
use crate::modules::Binding;
use crate::{Position, Project, Range};

/// A place in one of a project's texts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The name of the text.
    pub name: String,
    /// The place.
    pub range: Range,
}

/// A place where a name is written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The place.
    pub location: Location,
    /// It is the definition, and no use or import.
    pub is_definition: bool,
}

impl Project {
    /// Where the name at a position is defined. For an import, that is in each module that exports
    /// it; and if none does, the import itself.
    pub fn definitions(&self, name: &str, position: Position) -> Vec<Location> {
        let Some((_, (document, index))) = self.binding_at(name, position) else {
            return Vec::new();
        };
        let named = document.index().named(index);
        if named.place.is_none() {
            return self.included_definition(document, &named.name).into_iter().collect();
        }
        let mut definitions = Vec::new();
        if named.role == Role::Import {
            definitions = self.exporters(document, &named.name);
        }
        if definitions.is_empty() {
            definitions.push((document, index));
        }
        let place = |(document, index): Binding| {
            Some(location(document, document.index().named(index).place?))
        };
        definitions.into_iter().filter_map(place).collect()
    }

    /// Everywhere that the name at a position is written, in its own text and the linked modules.
    pub fn occurrences(&self, name: &str, position: Position) -> Vec<Occurrence> {
        let Some((_, binding)) = self.binding_at(name, position) else { return Vec::new() };
        let mut occurrences = Vec::new();
        for (document, index) in self.linked_with(binding) {
            let named = document.index().named(index);
            for span in document.index().mentions_of(index) {
                let is_definition = named.place == Some(span) && named.role != Role::Import;
                occurrences.push(Occurrence { location: location(document, span), is_definition });
            }
        }
        occurrences
    }

    /// The name at a position, and the span in which it is written there.
    pub(crate) fn binding_at(&self, name: &str, position: Position) -> Option<(Span, Binding<'_>)> {
        let document = self.documents.get(name)?;
        let index = document.index();
        let offset = document.offset(position);
        let (span, named) = index.mention_at(document.file(), offset)?;
        // Between a name and a sign, as in Kipple's `a>b`, the name is the likelier.
        if index.named(named).role == Role::Keyword
            && let Some((before, own)) = index.mention_at(document.file(), offset.saturating_sub(1))
            && before.range().end == offset
            && index.named(own).place.is_some()
        {
            return Some((before, (document, own)));
        }
        Some((span, (document, named)))
    }
}

fn location(document: &Document, span: Span) -> Location {
    Location { name: document.name.clone(), range: document.range(span) }
}
