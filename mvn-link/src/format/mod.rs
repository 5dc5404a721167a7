//! Machine text: executables and the three object formats, told apart by content.

mod executable;
mod line;
mod object;
mod write;

use mvn_core::Model;
use mvn_source::{Diagnostics, SourceFile};

use crate::{Compiled, Module};
use line::Line;

/// More words than any program has, and few enough to keep a hostile file cheap.
const MOST_WORDS: usize = 1 << 16;

/// Reads an object file of any format, or an executable as the loader of `model` would.
pub fn read(file: &SourceFile, model: Model, diagnostics: &mut Diagnostics) -> Option<Module> {
    let errors = diagnostics.error_count();
    let lines = || file.text().lines().map(Line::split);
    let mut module = if object::is_object(lines(), model) {
        object::read(file, lines(), diagnostics)
    } else {
        executable::read(file, lines(), model, diagnostics)
    };
    module.compiled = lines().find_map(|line| Compiled::from_comment(line.comment));
    if diagnostics.error_count() > errors {
        return None;
    }
    module.warn_of_overlaps(diagnostics);
    Some(module)
}

/// Whether most lines of a file are addresses and words rather than source.
pub fn looks_like_machine_text(file: &SourceFile) -> bool {
    let lines = file.text().lines().map(Line::split).filter(|line| !line.code.is_empty());
    let votes = lines.take(200).map(|line| {
        let numeric = line.fields().all(|field| line::hex_digits(field).is_some());
        if numeric { 1 } else { -1 }
    });
    votes.sum::<i32>() >= 0
}

fn too_many_words(file: &SourceFile, line: Line) -> mvn_source::Diagnostic {
    mvn_source::Diagnostic::error(mvn_source::text!(
        "the file is past the limit of {MOST_WORDS} words",
        "o arquivo passa do limite de {MOST_WORDS} palavras"
    ))
    .at(file.span_of(line.code))
}
