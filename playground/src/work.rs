//! A student's files and settings, as the page sends them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use mvn_core::Model;
use mvn_driver::{FileKind, Level, Recipe};
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Work {
    pub files: Vec<File>,
    pub disks: Vec<Disk>,
    machine: String,
    /// What follows `-O`.
    level: String,
}

#[derive(Deserialize)]
pub(crate) struct File {
    pub name: String,
    pub text: String,
}

#[derive(Deserialize)]
pub(crate) struct Disk {
    pub unit: u8,
    /// `l`, `e` or `b`.
    pub mode: String,
    /// In hexadecimal.
    pub bytes: String,
}

impl Work {
    pub(crate) fn model(&self) -> Model {
        Model::from_name(&self.machine).unwrap_or(Model::Standard)
    }

    /// As `mvn web` builds with the same `-O`; without one, as `mvn run` does.
    pub(crate) fn recipe(&self) -> Recipe {
        let mut recipe = Recipe::for_machine(self.model());
        recipe.is_debugged = true;
        recipe.level = match self.level.as_str() {
            "0" => Level::Literal,
            "g" => Level::Debug,
            _ => Level::Smallest,
        };
        recipe
    }

    pub(crate) fn contents(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        self.files.iter().map(|file| (file.name.clone().into(), file.text.clone().into())).collect()
    }

    /// The files that are linked, in order: all but test files and notes.
    pub(crate) fn sources(&self) -> Vec<PathBuf> {
        let names = self.files.iter().map(|file| Path::new(&file.name));
        names.filter(|name| FileKind::of(name).is_some()).map(Path::to_owned).collect()
    }
}
