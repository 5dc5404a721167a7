//! A submission's folder. What is in it is not trusted.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

use mvn_driver::{Contents, Files};
use mvn_source::{Diagnostic, text};

use crate::host::files;
use crate::host::guard::Guard;

const MOST_SOURCE_BYTES: u64 = 256 << 10;

pub(super) struct Folder<'a> {
    pub path: &'a Path,
    pub guard: &'a Guard,
}

impl Files for Folder<'_> {
    /// A small regular file, reached by no symbolic link. Letter case may differ.
    fn read(&self, name: &Path) -> Result<Contents, Diagnostic> {
        // Even a source that is refused below is the student's work.
        self.guard.protect(&self.path.join(name));
        // Without its trailing slash, which would hide a link.
        let mut path: PathBuf = self.path.components().collect();
        refuse_link(&path)?;
        for part in name {
            path.push(spelling_in(&path, part));
            refuse_link(&path)?;
        }
        let found = path.symlink_metadata().map_err(|error| files::cannot_read(&path, &error))?;
        if !found.is_file() || found.len() > MOST_SOURCE_BYTES {
            let name = files::name(&path);
            return Err(Diagnostic::error(text!(
                "`{name}` is not a regular file of at most 256 KiB",
                "`{name}` não é um arquivo comum de até 256 KiB"
            )));
        }
        self.guard.read(&path)
    }
}

/// The name as it is written, unless the folder has it only in another letter case.
fn spelling_in(folder: &Path, name: &OsStr) -> OsString {
    if folder.join(name).symlink_metadata().is_ok() {
        return name.to_owned();
    }
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten();
    let names = entries.take(10_000).flatten().map(|entry| entry.file_name());
    names.filter(|it| it.eq_ignore_ascii_case(name)).min().unwrap_or_else(|| name.to_owned())
}

fn refuse_link(path: &Path) -> Result<(), Diagnostic> {
    if !path.is_symlink() {
        return Ok(());
    }
    let name = files::name(path);
    Err(Diagnostic::error(text!(
        "`{name}` is a symbolic link, and is not followed",
        "`{name}` é um link simbólico, e o corretor não segue links"
    )))
}
