//! The files that one command reads, and what there is to say about them.

use std::path::Path;
use std::sync::Arc;

use mvn_source::{Diagnostics, SourceFile, Sources};

use crate::builder::Recipe;
use crate::failure::{self, Outcome, Status};
use crate::host::files;
use crate::warnings::Warnings;

#[derive(Default)]
pub(crate) struct Workspace {
    pub sources: Sources,
    pub diagnostics: Diagnostics,
    pub warnings: Warnings,
}

impl Workspace {
    pub(crate) fn of(recipe: &Recipe) -> Self {
        Self { warnings: recipe.warnings.clone(), ..Self::default() }
    }

    /// Reads and decodes a file; a failure becomes a diagnostic.
    pub(crate) fn read(&mut self, path: &Path) -> Option<Arc<SourceFile>> {
        let file =
            files::read(path).and_then(|bytes| self.sources.add_bytes(&files::name(path), &bytes));
        file.map_err(|error| self.diagnostics.push(error)).ok()
    }

    /// The diagnostics so far, with warnings allowed or denied.
    pub(crate) fn take_diagnostics(&mut self) -> Diagnostics {
        self.warnings.apply(&mut self.diagnostics, &self.sources);
        std::mem::take(&mut self.diagnostics)
    }

    /// Shows the diagnostics so far, and fails unless there is a result and no error.
    pub(crate) fn conclude<T>(&mut self, result: Option<T>) -> Outcome<T> {
        let diagnostics = self.take_diagnostics();
        failure::show(&diagnostics, &self.sources);
        result.filter(|_| !diagnostics.has_errors()).ok_or(Status::BadInput.into())
    }
}
