//! A submission may name only what lies inside its own folder.

use std::path::{Component, Path};

use mvn_driver::{Contents, Files};
use mvn_source::{Diagnostic, text};

pub(crate) struct Confined<'a>(pub &'a dyn Files);

pub(crate) fn leaves_folder(path: &Path) -> bool {
    path.components().any(|it| !matches!(it, Component::Normal(_) | Component::CurDir))
}

impl Files for Confined<'_> {
    fn read(&self, path: &Path) -> Result<Contents, Diagnostic> {
        if !leaves_folder(path) {
            return self.0.read(path);
        }
        let name = path.display();
        let cause = text!(
            "`{name}` is outside the submission's folder",
            "`{name}` fica fora da pasta da entrega"
        );
        let fix = text!(
            "hand in a copy of it beside the source",
            "entregue uma cópia desse arquivo junto com o código-fonte"
        );
        Err(Diagnostic::error(cause).help(fix))
    }
}
