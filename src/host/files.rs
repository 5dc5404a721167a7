//! Reading files, and the messages for when a file fails. `-` is a standard stream.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use mvn_driver::FileKind;
use mvn_source::{Diagnostic, MAX_SOURCE_BYTES, Text, did_you_mean, text};

use crate::failure::explain;

pub(crate) fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A path as messages and reports show it. Windows takes `/` too, so they are the same on every
/// system.
pub(crate) fn name(path: &Path) -> String {
    if is_stream(path) {
        return "<stdin>".to_owned();
    }
    let name = path.display().to_string();
    let needs_backslashes = !cfg!(windows) || name.starts_with(r"\\");
    if needs_backslashes { name } else { name.replace('\\', "/") }
}

/// A path's extension in lower case, which is empty if it has none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Reads a file, but no more of it than shows that it is too large: it may be endless.
pub(super) fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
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
    // Windows says of a folder only that it may not be read.
    let cause =
        if path.is_dir() { explain(&ErrorKind::IsADirectory.into()) } else { explain(error) };
    let name = name(path);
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
    let mut names: Vec<_> =
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    let typed = path.file_name()?.to_string_lossy();
    // Windows hides extensions, so `sum` is typed for sum.asm, and sum.asm for sum.asm.txt.
    let lacks_extension = |name: &&String| {
        Path::new(name).file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(&*typed))
    };
    let rank = |name: &&String| match FileKind::of(Path::new(name)) {
        Some(FileKind::MachineText) => 1,
        Some(_) => 0,
        None => 2,
    };
    names.sort();
    match names.iter().filter(lacks_extension).min_by_key(rank) {
        Some(whole) => {
            let meant = name(&path.with_file_name(whole));
            Some(text!("did you mean `{meant}`?", "você quis dizer `{meant}`?"))
        }
        None => did_you_mean(&typed, names.iter().map(String::as_str)),
    }
}

pub(crate) fn cannot_write(path: &Path, error: &io::Error) -> Diagnostic {
    let name = path.display();
    let cause = explain(error);
    Diagnostic::error(text!(
        "cannot write `{name}`: {cause}",
        "não é possível gravar `{name}`: {cause}",
        cause
    ))
}

pub(crate) fn cannot_open(path: &Path, error: &io::Error) -> Diagnostic {
    let name = path.display();
    let cause = explain(error);
    Diagnostic::error(text!(
        "cannot open `{name}` as a device: {cause}",
        "não é possível abrir `{name}` como dispositivo: {cause}",
        cause
    ))
}
