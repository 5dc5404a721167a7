//! Where bytes come from, and what a file's name says of them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use mvn_source::{Diagnostic, text};

use crate::FrontEnd;

const ASSEMBLY_EXTENSIONS: [&str; 3] = ["asm", "s", "inc"];
const MACHINE_EXTENSIONS: [&str; 5] = ["mvn", "int", "lig", "obj", "lst"];

/// Whatever holds files: a disk, a student's folder, an editor's open texts.
pub trait Files {
    /// The file with this name, or the error that says why it cannot be had.
    fn read(&self, name: &Path) -> Result<Contents, Diagnostic>;
}

/// A file as it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contents {
    /// The name that messages show, which may say more than the one asked for.
    pub name: String,
    /// Its bytes, in any encoding.
    pub bytes: Vec<u8>,
}

impl Contents {
    /// The file that messages call `name`.
    pub fn new(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self { name: name.into(), bytes }
    }
}

/// Files in memory.
impl Files for BTreeMap<PathBuf, Vec<u8>> {
    fn read(&self, path: &Path) -> Result<Contents, Diagnostic> {
        let name = path.display().to_string();
        match self.get(path) {
            Some(bytes) => Ok(Contents::new(name, bytes.clone())),
            None => Err(Diagnostic::error(text!(
                "there is no file `{name}`",
                "o arquivo `{name}` não existe"
            ))),
        }
    }
}

/// What a file holds, going by its extension.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum FileKind {
    /// Assembly language.
    Assembly,
    /// An object, an executable or a listing.
    MachineText,
    /// The source of a compiled language.
    Compiled(&'static FrontEnd),
}

impl FileKind {
    /// The kind that this name's extension stands for, in any letter case.
    pub fn of(name: &Path) -> Option<Self> {
        let extension = name.extension()?.to_str()?.to_lowercase();
        if ASSEMBLY_EXTENSIONS.contains(&extension.as_str()) {
            return Some(Self::Assembly);
        }
        if MACHINE_EXTENSIONS.contains(&extension.as_str()) {
            return Some(Self::MachineText);
        }
        let mut front_ends = FrontEnd::all().iter();
        front_ends.find(|it| it.language.extensions.contains(&&*extension)).map(Self::Compiled)
    }
}
