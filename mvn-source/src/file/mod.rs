//! Decoded files, and their lines.

mod include;

use std::ops::{Index, Range};
use std::sync::Arc;

use crate::decode::{Decoded, decode_in_detail, normalize};
use crate::{Diagnostic, FileId, SavedAs, Span, text};
use include::Includes;
pub use include::{included_path, tidy_path};

/// One file's decoded text.
#[derive(Clone, Debug)]
pub struct SourceFile {
    id: FileId,
    name: String,
    text: String,
    line_starts: Vec<u32>,
    saved_as: SavedAs,
    unusual_spaces: Vec<usize>,
    includes: Includes,
}

impl SourceFile {
    /// A copy of this file, with a text that goes on past its own.
    fn joined(&self, text: String, includes: Includes) -> Self {
        Self { line_starts: line_starts(&text), text, includes, ..self.clone() }
    }

    /// The handle by which spans name this file.
    pub fn id(&self) -> FileId {
        self.id
    }

    /// The name that messages show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text; lines end in a line feed alone.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// How the file was saved.
    pub fn saved_as(&self) -> SavedAs {
        self.saved_as
    }

    /// Whether decoding replaced a no-break or other unusual space within `span`.
    pub fn had_unusual_space(&self, span: Span) -> bool {
        let first = self.unusual_spaces.partition_point(|&offset| offset < span.range().start);
        self.unusual_spaces.get(first).is_some_and(|&offset| offset < span.range().end)
    }

    /// The span of these byte offsets, cut to the text.
    pub fn span(&self, range: Range<usize>) -> Span {
        let start = self.text.floor_char_boundary(range.start);
        let end = self.text.ceil_char_boundary(range.end).max(start);
        Span { file: self.id, start: start as u32, end: end as u32 }
    }

    /// The span of a slice of [`text`](Self::text).
    pub fn span_of(&self, slice: &str) -> Span {
        let start = slice.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        self.span(start..start.saturating_add(slice.len()))
    }

    /// The text that a span covers.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The line, counted from 1, on which a span starts.
    pub fn line_of(&self, span: Span) -> usize {
        self.line_starts.partition_point(|&start| start <= span.start)
    }

    /// The column, counted in characters from 1, at which a span starts.
    pub(crate) fn column_of(&self, span: Span) -> usize {
        let start = self.line_starts[self.line_of(span) - 1] as usize;
        self.text.get(start..span.start as usize).unwrap_or_default().chars().count() + 1
    }

    /// A line, counted from 1, without its line feed.
    pub fn line(&self, number: usize) -> Option<&str> {
        let start = *self.line_starts.get(number.checked_sub(1)?)? as usize;
        let end = self.line_starts.get(number).map_or(self.text.len(), |&next| next as usize - 1);
        self.text.get(start..end)
    }
}

/// All the files of one build. Cloning shares their text.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<SourceFile>>,
}

impl Sources {
    /// No files yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Decodes and adds a file.
    pub fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<Arc<SourceFile>, Diagnostic> {
        let decoded = decode_in_detail(bytes).map_err(|cause| {
            Diagnostic::error(text!(
                "cannot read `{name}`: {cause}",
                "não é possível ler `{name}`: {cause}",
                cause
            ))
        })?;
        Ok(self.insert(name, decoded))
    }

    /// Adds text that is already decoded.
    pub fn add(&mut self, name: &str, text: &str) -> Arc<SourceFile> {
        self.insert(name, normalize(text))
    }

    /// The files, in the order they were added.
    pub fn iter(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.iter().map(Arc::as_ref)
    }

    /// The file with this handle, unless the handle comes from other sources.
    pub fn get(&self, id: FileId) -> Option<&SourceFile> {
        self.files.get(id.0 as usize).map(Arc::as_ref)
    }

    /// A span's place as `file:line`.
    pub fn place(&self, span: Span) -> String {
        let place = |file: &SourceFile| format!("{}:{}", file.name, file.line_of(span));
        self.get(span.file).map(place).unwrap_or_default()
    }

    fn insert(&mut self, name: &str, decoded: Decoded) -> Arc<SourceFile> {
        let Decoded { text, saved_as, unusual_spaces } = decoded;
        let file = Arc::new(SourceFile {
            id: FileId(self.files.len() as u32),
            name: name.to_owned(),
            line_starts: line_starts(&text),
            text,
            saved_as,
            unusual_spaces,
            includes: Includes::default(),
        });
        self.files.push(Arc::clone(&file));
        file
    }
}

fn line_starts(text: &str) -> Vec<u32> {
    let later_lines = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
    std::iter::once(0).chain(later_lines).collect()
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }
}
