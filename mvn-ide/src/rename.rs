//! Renaming.
//!
//! What makes a good name differs in each language, and is not written here again. The change is
//! tried on a copy, and is refused unless every name still stands for what it stood for, and there
//! is no new error or warning.

use std::collections::BTreeMap;

use mvn_source::{Diagnostic, Role, Span, Text, text};

use crate::document::Document;
use crate::modules::exported;
use crate::{Position, Project, Range, TextEdit};

impl Project {
    /// The name at a position, if it can be renamed; or else why not.
    pub fn name_to_rename(&self, name: &str, position: Position) -> Result<Range, Text> {
        let (span, (document, index)) = self.binding_at(name, position).ok_or_else(no_name)?;
        let named = document.index().named(index);
        let old = &named.name;
        if named.place.is_none() && document.index().included.contains_key(old) {
            return Err(text!(
                "`{old}` is defined in an included file, which other programs may use",
                "`{old}` é definido em um arquivo incluído, que outros programas podem usar"
            ));
        }
        if named.place.is_none() || named.role == Role::Keyword || is_entry_point(document, old) {
            return Err(text!(
                "`{old}` belongs to the language, and cannot be renamed",
                "`{old}` pertence à linguagem, e não pode ser renomeado"
            ));
        }
        Ok(document.range(span))
    }

    /// The edits that give the name at a position a `new` spelling, by the name of each text.
    pub fn rename(
        &self,
        name: &str,
        position: Position,
        new: &str,
    ) -> Result<BTreeMap<String, Vec<TextEdit>>, Text> {
        self.name_to_rename(name, position)?;
        let (_, binding) = self.binding_at(name, position).ok_or_else(no_name)?;
        let group = self.linked_with(binding);
        let mut places: BTreeMap<&str, Vec<Span>> = BTreeMap::new();
        for &(document, index) in &group {
            places.entry(&document.name).or_default().extend(document.index().mentions_of(index));
        }
        for &(document, index) in &group {
            self.check_export(document, index, new)?;
        }
        let mut edits = BTreeMap::new();
        for (name, mut spans) in places {
            let document = &self.documents[name];
            spans.sort();
            check(document, &spans, new)?;
            let edit =
                |&span: &Span| TextEdit { range: document.range(span), text: new.to_owned() };
            edits.insert(name.to_owned(), spans.iter().map(edit).collect());
        }
        Ok(edits)
    }

    /// Two modules that export one name cannot be linked.
    fn check_export(&self, module: &Document, label: usize, new: &str) -> Result<(), Text> {
        let old = &module.index().named(label).name;
        if exported(module, old) != Some(label) || old.to_uppercase() == new.to_uppercase() {
            return Ok(());
        }
        let mut neighbours = self.other_modules(module).filter(|it| it.folder() == module.folder());
        match neighbours.find(|other| exported(other, new).is_some()).map(Document::short_name) {
            Some(rival) => {
                Err(text!("`{rival}` exports `{new}` already", "`{rival}` já exporta `{new}`"))
            }
            None => Ok(()),
        }
    }
}

fn is_entry_point(document: &Document, name: &str) -> bool {
    document.language.name() == "birl" && name == "main"
}

fn check(document: &Document, spans: &[Span], new: &str) -> Result<(), Text> {
    let mut text = String::new();
    let mut copied = 0;
    for &span in spans {
        let range = document.raw_range(span);
        text += document.text.get(copied..range.start).unwrap_or_default();
        text += new;
        copied = range.end;
    }
    let trial = document.with_text(text + &document.text[copied..]);
    let file = document.short_name();

    let (before, after) = (&document.built().diagnostics, &trial.built().diagnostics);
    if after.error_count() > before.error_count() || after.iter().count() > before.iter().count() {
        let is_new = |new: &&Diagnostic| before.iter().all(|old| old.message() != new.message());
        let cause = after.iter().find(is_new).map(|it| it.message().clone()).unwrap_or_default();
        return Err(text!(
            "`{new}` cannot be the name, for in `{file}` that would give: {cause}",
            "o nome não pode ser `{new}`, pois causaria um problema em `{file}`: {cause}",
            cause
        ));
    }
    let is_new_name = |span: &&Span| trial.text[trial.raw_range(**span)] == *new;
    let written = trial.index().mentions.keys().filter(is_new_name);
    if written.count() < spans.len() || structure(document) != structure(&trial) {
        return Err(text!(
            "`{new}` cannot be the name: in `{file}` it is taken, or would not be read as one name",
            "o nome não pode ser `{new}`: em `{file}` ele já está em uso, ou não seria lido como um só nome"
        ));
    }
    Ok(())
}

/// For each mention in order, which name it stands for. Renaming keeps the order of the names.
fn structure(document: &Document) -> Vec<usize> {
    document.index().mentions.values().copied().collect()
}

fn no_name() -> Text {
    text!("there is no name here to rename", "não há nenhum nome para renomear nesta posição")
}
