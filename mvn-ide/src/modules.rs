//! Which modules of assembly belong together.
//!
//! Nothing says which files are linked, and a teacher's folder may hold a hundred copies of one
//! program. So an import is matched with the exports in its own folder, and only if there is none
//! with those of any other text.

use mvn_source::{Role, Span};

use crate::Project;
use crate::document::Document;

/// A name of one text, by its index in the survey.
pub(crate) type Binding<'a> = (&'a Document, usize);

/// The files that make a program with one text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProgramFiles {
    /// That text, and then those that export what it imports, directly or not.
    pub names: Vec<String>,
    /// How many of the MVN's 2,048 words they take; `None` if one does not build.
    pub words: Option<usize>,
}

impl Project {
    /// The program that starts with a text.
    pub fn program(&self, name: &str) -> ProgramFiles {
        let mut modules: Vec<&Document> = self.documents.get(name).into_iter().collect();
        let mut done = 0;
        while let Some(&module) = modules.get(done) {
            done += 1;
            for import in module.built().module.iter().flat_map(|built| built.imports()) {
                let exporters = self.exporters(module, &import.name);
                let is_met =
                    |(exporter, _): &Binding| modules.iter().any(|it| it.name == exporter.name);
                if !exporters.iter().any(is_met) {
                    modules.extend(exporters.first().map(|(exporter, _)| *exporter));
                }
            }
        }
        let words = |it: &&Document| Some(it.built().module.as_ref()?.words().count());
        ProgramFiles {
            names: modules.iter().map(|module| module.name.clone()).collect(),
            words: if modules.is_empty() { None } else { modules.iter().map(words).sum() },
        }
    }

    /// The labels that could be linked to the name that `importer` imports.
    pub(crate) fn exporters(&self, importer: &Document, name: &str) -> Vec<Binding<'_>> {
        let mut found = Vec::new();
        for document in self.other_modules(importer) {
            found.extend(exported(document, name).map(|index| (document, index)));
        }
        if found.iter().any(|(document, _)| document.folder() == importer.folder()) {
            found.retain(|(document, _)| document.folder() == importer.folder());
        }
        found
    }

    /// All the names that are one name with this one, once their modules are linked.
    pub(crate) fn linked_with<'a>(&'a self, (document, index): Binding<'a>) -> Vec<Binding<'a>> {
        let name = &document.index().named(index).name;
        let mut group = vec![(document, index)];
        let mut done = 0;
        while let Some(&(member, index)) = group.get(done) {
            done += 1;
            let mut found = Vec::new();
            if member.index().named(index).role == Role::Import {
                found.extend(imports(member, name));
                found.extend(self.exporters(member, name));
            } else if exported(member, name) == Some(index) {
                for other in self.other_modules(member) {
                    let is_member = |(exporter, _): &Binding| exporter.name == member.name;
                    for import in imports(other, name) {
                        if self.exporters(other, name).iter().any(is_member) {
                            found.push(import);
                        }
                    }
                }
            }
            for (document, index) in found {
                if !group.iter().any(|it| it.0.name == document.name && it.1 == index) {
                    group.push((document, index));
                }
            }
        }
        group
    }

    pub(crate) fn other_modules(&self, module: &Document) -> impl Iterator<Item = &Document> {
        let name = module.name.clone();
        self.documents.values().filter(move |other| other.is_assembly() && other.name != name)
    }
}

/// The label that a module exports by this name. Like the linker, it takes any letter case.
pub(crate) fn exported(module: &Document, name: &str) -> Option<usize> {
    let index = module.index();
    let is_it = |span: &&Span| index.spelling(module.file().slice(**span)) == index.spelling(name);
    let label = *index.mentions.get(index.exports.iter().find(is_it)?)?;
    (index.named(label).role != Role::Import).then_some(label)
}

fn imports<'a>(module: &'a Document, name: &str) -> impl Iterator<Item = Binding<'a>> {
    let index = module.index();
    let spelling = index.spelling(name);
    let names = index.survey.names().iter().enumerate();
    names
        .filter(move |(_, named)| {
            named.role == Role::Import && index.spelling(&named.name) == spelling
        })
        .map(move |(at, _)| (module, at))
}
