//! Writing the files that the guard has permitted. `-` is standard output.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;

use super::files;
use super::guard::Permit;
use crate::failure::{Failure, Outcome};

/// Writes a build's outputs so that each holds either all of its new contents or all of the old,
/// and none is replaced unless all could be written.
pub(crate) fn replace(outputs: &[(Permit, impl AsRef<[u8]>)]) -> Outcome {
    let mut staged = Vec::new();
    for (permit, contents) in outputs {
        let path = permit.path();
        if files::is_stream(path) || fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            write_in_place(permit, contents.as_ref())?;
            continue;
        }
        // Through a link it is the target that is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let mut file = AtomicWriteFile::open(target).map_err(failure_of(path))?;
        file.write_all(contents.as_ref()).map_err(failure_of(path))?;
        staged.push((path, file));
    }
    for (path, file) in staged {
        file.commit().map_err(failure_of(path))?;
    }
    Ok(())
}

/// Empties a file without replacing it, for graders that hold it open.
pub(crate) fn create(permit: &Permit) -> Outcome<Box<dyn Write>> {
    let path = permit.path();
    if files::is_stream(path) {
        return Ok(Box::new(io::stdout()));
    }
    Ok(Box::new(File::create(path).map_err(failure_of(path))?))
}

pub(crate) fn write_in_place(permit: &Permit, contents: &[u8]) -> Outcome {
    let mut file = create(permit)?;
    file.write_all(contents).and_then(|()| file.flush()).map_err(failure_of(permit.path()))
}

pub(crate) fn print(text: impl AsRef<[u8]>) -> Outcome {
    let mut stdout = io::stdout();
    Ok(stdout.write_all(text.as_ref()).and_then(|()| stdout.flush())?)
}

/// How a failure to write `path` ends the command.
pub(crate) fn failure_of(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| match error.kind() {
        ErrorKind::BrokenPipe => error.into(),
        _ => files::cannot_write(path, &error).into(),
    }
}
