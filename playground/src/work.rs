//! A student's files and settings, as the page sends them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use mvn_core::Model;
use mvn_driver::{FileKind, Level, Recipe};
use mvn_grade::Grader;
use mvn_source::{Sources, included_path};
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
    /// What it starts with, in hexadecimal.
    pub bytes: String,
}

impl Work {
    pub(crate) fn model(&self) -> Model {
        Model::from_name(&self.machine).unwrap_or(Model::Standard)
    }

    /// How to build it: as `mvn web` does with the same `-O`, and without one as `mvn run` does.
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
        let references = self.test_file().map_or_else(Vec::new, |tests| {
            Grader::references_in(&Sources::new().add(&tests.name, &tests.text))
        });
        let mut included = Vec::new();
        for file in &self.files {
            let path = Path::new(&file.name);
            if let Some(FileKind::Compiled(front_end)) = FileKind::of(path) {
                let names = front_end.includes(&file.text).into_iter();
                included.extend(names.map(|it| included_path(path, it)).filter(|it| it != path));
            }
        }
        // The teacher's solution is another program, and a file to include is no module.
        let is_source = |name: &&Path| {
            FileKind::of(name).is_some()
                && name.extension().is_none_or(|it| !it.eq_ignore_ascii_case("inc"))
                && !references.iter().chain(&included).any(|it| it == name)
        };
        names.filter(is_source).map(Path::to_owned).collect()
    }

    pub(crate) fn test_file(&self) -> Option<&File> {
        self.files.iter().find(|file| file.name.to_lowercase().ends_with(".toml"))
    }
}
