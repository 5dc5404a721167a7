//! Writing the files that the guard has permitted. `-` is standard output.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::files;
use super::guard::Permit;
use super::stdout::StandardOutput;
use crate::failure::{Failure, Outcome};

/// Writes a build's outputs so that each holds either all of its new contents or all of the old,
/// and none is replaced unless all could be written.
pub(crate) fn replace(outputs: &[(Permit, impl AsRef<[u8]>)]) -> Outcome {
    let mut staged = Vec::new();
    for (permit, contents) in outputs {
        let path = permit.path();
        if files::is_stream(path) || is_special(path) {
            write_in_place(permit, contents.as_ref())?;
            continue;
        }
        // Through a link it is the target that is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let file = stage(&target, contents.as_ref()).map_err(failure_of(path))?;
        staged.push((file, target, permit, contents));
    }
    for (file, target, permit, contents) in staged {
        match file.persist(target) {
            Ok(_) => {}
            // Windows renames nothing over a file that is open, but may let it be written.
            Err(_) if cfg!(windows) => write_in_place(permit, contents.as_ref())?,
            Err(failure) => return Err(failure_of(permit.path())(failure.error)),
        }
    }
    Ok(())
}

/// A device or a pipe, which is written to and never replaced.
fn is_special(path: &Path) -> bool {
    let is_windows_device =
        ["nul", "con"].iter().any(|name| path.as_os_str().eq_ignore_ascii_case(name));
    cfg!(windows) && is_windows_device || fs::metadata(path).is_ok_and(|found| !found.is_file())
}

/// A file beside `target` with its new contents and its old permissions.
fn stage(target: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(Path::new(""));
    // Made as any file is, since a temporary one would be for its owner alone.
    let mut file = tempfile::Builder::new()
        .make_in(Path::new(".").join(folder), |path| File::create_new(path))?;
    file.as_file_mut().write_all(contents)?;
    file.as_file().sync_all()?;
    if let Ok(old) = target.metadata() {
        // Some disks have no permissions to set.
        _ = file.as_file().set_permissions(old.permissions());
    }
    Ok(file)
}

/// Empties a file without replacing it, for graders that hold it open.
pub(crate) fn create(permit: &Permit) -> Outcome<Box<dyn Write>> {
    let path = permit.path();
    if files::is_stream(path) {
        return Ok(Box::new(StandardOutput::new()));
    }
    Ok(Box::new(File::create(path).map_err(failure_of(path))?))
}

pub(crate) fn write_in_place(permit: &Permit, contents: &[u8]) -> Outcome {
    let mut file = create(permit)?;
    file.write_all(contents).and_then(|()| file.flush()).map_err(failure_of(permit.path()))
}

pub(crate) fn print(text: impl AsRef<[u8]>) -> Outcome {
    let mut stdout = StandardOutput::new();
    Ok(stdout.write_all(text.as_ref()).and_then(|()| stdout.flush())?)
}

/// How a failure to write `path` ends the command.
pub(crate) fn failure_of(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| match error.kind() {
        ErrorKind::BrokenPipe => error.into(),
        _ => files::cannot_write(path, &error).into(),
    }
}
