//! Aligns assembly in columns, and changes nothing but blanks and tabs.
//!
//! The columns are chosen on the decoded text, which is what the assembler reads. The changes are
//! then made in the file's own bytes, so that its encoding and its line ends stay as they are. The
//! two are tied together by counting: the third blank of a line is the third in both.

mod columns;
mod saved;

use mvn_source::{Diagnostic, SourceFile, Sources};

pub(crate) use columns::COMMENT_COLUMN;

/// Some blanks and tabs in a row are to become so many blanks.
#[derive(Clone, Copy, Debug)]
struct Gap {
    /// How many blanks and tabs of its line come before it.
    blanks_before: usize,
    /// It is 0 only at the start of a line.
    length: usize,
    width: usize,
}

/// The bytes of a source with its columns aligned. A line that the assembler cannot read, or that
/// holds an unusual space, stays as it is. The error is for a file that is not text.
pub fn format_assembly(name: &str, bytes: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    let file = Sources::new().add_bytes(name, bytes)?;
    let mut gaps = columns::gaps(&file);
    // A character constant with no closing quote may take in the blanks that come after it.
    let trial = Sources::new().add_bytes(name, &saved::with_gaps(bytes, file.saved_as(), &gaps))?;
    for ((gaps, before), after) in gaps.iter_mut().zip(texts(&file)).zip(texts(&trial)) {
        if before != after {
            gaps.clear();
        }
    }
    Ok(saved::with_gaps(bytes, file.saved_as(), &gaps))
}

/// For each line, the text of each of its parts.
fn texts(file: &SourceFile) -> impl Iterator<Item = [Option<&str>; 4]> {
    mvn_asm::line_parts(file).into_iter().map(|line| {
        [line.head, line.mnemonic, line.operand, line.comment].map(|part| Some(file.slice(part?)))
    })
}
