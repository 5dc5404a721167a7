//! Reading and writing files, with messages for when that fails. `-` is a standard stream.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
use mvn_driver::{Contents, Files};
use mvn_source::{Diagnostic, MAX_SOURCE_BYTES, Text, did_you_mean, text};

use crate::failure::{Failure, Outcome};

pub(crate) struct Host;

impl Files for Host {
    fn read(&self, path: &Path) -> Result<Contents, Diagnostic> {
        Ok(Contents::new(name(path), read(path)?))
    }
}

pub(crate) fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn name(path: &Path) -> String {
    if is_stream(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// In lower case.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Reads a file, but no more of it than shows that it is too large: it may be endless.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    let mut fill =
        |reader: &mut dyn Read| reader.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes);
    let read = if is_stream(path) {
        fill(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| fill(&mut file))
    };
    read.map(|_| bytes).map_err(|error| cannot_read(path, &error))
}

pub(crate) fn cannot_read(path: &Path, error: &io::Error) -> Diagnostic {
    let (name, cause) = (name(path), explain(error));
    Diagnostic::error(text!(
        "cannot read `{name}`: {cause}",
        "não é possível ler `{name}`: {cause}",
        cause
    ))
    .help((error.kind() == ErrorKind::NotFound).then(|| similar_name(path)).flatten())
}

fn similar_name(path: &Path) -> Option<Text> {
    let folder =
        path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = fs::read_dir(folder).ok()?.take(1000).flatten();
    let names: Vec<_> =
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    did_you_mean(&path.file_name()?.to_string_lossy(), names.iter().map(String::as_str))
}

pub(crate) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    if error.kind() == ErrorKind::BrokenPipe {
        return io::Error::from(ErrorKind::BrokenPipe).into();
    }
    let (name, cause) = (path.display(), explain(error));
    Failure::input(text!(
        "cannot write `{name}`: {cause}",
        "não é possível gravar `{name}`: {cause}",
        cause
    ))
}

pub(crate) fn explain(error: &io::Error) -> Text {
    match error.kind() {
        ErrorKind::NotFound => text!("no such file or folder", "arquivo ou pasta não existe"),
        ErrorKind::PermissionDenied => text!("permission denied", "permissão negada"),
        ErrorKind::IsADirectory => text!("it is a folder", "é uma pasta"),
        ErrorKind::NotADirectory => {
            text!("part of the path is not a folder", "parte do caminho não é uma pasta")
        }
        ErrorKind::StorageFull => text!("the disk is full", "o disco está cheio"),
        ErrorKind::ReadOnlyFilesystem => {
            text!("the disk is read-only", "o disco é somente para leitura")
        }
        _ => Text::verbatim(error.to_string()),
    }
}

/// Refuses outputs that would destroy an input or each other.
pub(crate) fn keep_apart<'a>(
    inputs: &[PathBuf],
    outputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Outcome {
    let mut taken: Vec<_> = inputs.iter().filter_map(|path| identity(path)).collect();
    for output in outputs {
        let Some(identity) = identity(output) else { continue };
        if taken.contains(&identity) {
            let name = output.display();
            return Err(Failure::input(text!(
                "writing `{name}` would destroy an input or another output of this command",
                "gravar `{name}` destruiria uma entrada ou outra saída deste comando"
            ))
            .help(text!("choose another name for the output", "escolha outro nome para a saída")));
        }
        taken.push(identity);
    }
    Ok(())
}

/// The real path of a regular file, or of one about to be made.
fn identity(path: &Path) -> Option<PathBuf> {
    match fs::metadata(path) {
        _ if is_stream(path) => None,
        Ok(found) => fs::canonicalize(path).ok().filter(|_| found.is_file()),
        Err(_) => std::path::absolute(path).ok(),
    }
}

/// Writes a build's outputs so that each holds either all of its new contents or all of the old,
/// and none is replaced unless all could be written.
pub(crate) fn replace(outputs: &[(&Path, &[u8])]) -> Outcome {
    let mut staged = Vec::new();
    for &(path, contents) in outputs {
        if is_stream(path) || fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            write_in_place(path, contents)?;
            continue;
        }
        // Through a link it is the target that is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let written = AtomicWriteFile::open(target)
            .and_then(|mut file| file.write_all(contents).map(|()| file));
        staged.push((path, written.map_err(|error| cannot_write(path, &error))?));
    }
    staged
        .into_iter()
        .try_for_each(|(path, file)| file.commit().map_err(|error| cannot_write(path, &error)))
}

/// Opens a file for writing without replacing it, for graders that hold it open.
pub(crate) fn create(path: &Path) -> Outcome<Box<dyn Write>> {
    if is_stream(path) {
        return Ok(Box::new(io::stdout()));
    }
    Ok(Box::new(File::create(path).map_err(|error| cannot_write(path, &error))?))
}

pub(crate) fn write_in_place(path: &Path, contents: &[u8]) -> Outcome {
    let mut file = create(path)?;
    file.write_all(contents).and_then(|()| file.flush()).map_err(|error| cannot_write(path, &error))
}

pub(crate) fn print(text: &str) -> Outcome {
    write_in_place(Path::new("-"), text.as_bytes())
}
