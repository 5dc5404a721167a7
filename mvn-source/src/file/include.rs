//! A source together with the files that it includes.
//!
//! A front end reads one text. So the text of each included file is put after the source's own,
//! and the front end asks where it lies when it comes to the line that includes it. The spans in
//! the source's own text are right as they are; the others are [restored](SourceFile::restore)
//! afterwards.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::{Diagnostic, SourceFile, Span, text};

const MOST_FILES: usize = 64;
const MOST_BYTES: usize = 4 << 20;

/// What a joined text was made of.
#[derive(Clone, Debug, Default)]
pub(super) struct Includes {
    /// The included files, in the order of the joined text.
    parts: Vec<Part>,
    /// By the offset of each name that asks for a file: where that lies, or why it cannot be had.
    answers: HashMap<usize, Result<Span, Diagnostic>>,
    paths: Vec<PathBuf>,
}

/// One included file, and the offset at which its text starts in the joined one.
#[derive(Clone, Debug)]
struct Part {
    start: usize,
    original: Arc<SourceFile>,
    /// The name in the source's own text that first led to it.
    asked_at: Span,
}

/// The path that `name` means in the file at `from`: it is relative to that file's folder.
pub fn included_path(from: &Path, name: &str) -> PathBuf {
    tidy_path(&from.with_file_name(name.replace('\\', "/")))
}

/// A path with no `.`, and no `..` that it can do without: `a/./b/../c` is `a/c`.
pub fn tidy_path(written: &Path) -> PathBuf {
    let mut path = PathBuf::new();
    for part in written.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if path.file_name().is_some() => _ = path.pop(),
            _ => path.push(part),
        }
    }
    path
}

impl SourceFile {
    /// This file, which was read from `path`, followed by all that it includes, directly or not;
    /// `None` if it includes nothing. `names_in` finds the names that a text asks for.
    pub fn with_includes(
        &self,
        path: &Path,
        names_in: fn(&str) -> Vec<&str>,
        load: &mut dyn FnMut(&Path) -> Result<Arc<Self>, Diagnostic>,
    ) -> Option<Self> {
        if names_in(self.text()).is_empty() {
            return None;
        }
        let mut text = self.text().to_owned();
        let mut includes = Includes::default();
        let mut known = HashMap::from([(tidy_path(path), Ok(self.span(0..text.len())))]);
        // The files yet to be searched: each one's path, where its text lies, and the name in the
        // source's own text that led to it.
        let mut unread = vec![(path.to_owned(), 0..text.len(), None)];
        while let Some((from, range, outer)) = unread.pop() {
            let part = text[range.clone()].to_owned();
            for name in names_in(&part) {
                let offset = range.start + (name.as_ptr().addr() - part.as_ptr().addr());
                let asked_at = outer.unwrap_or(self.span(offset..offset + name.len()));
                let path = included_path(&from, name);
                let answer = known.entry(path.clone()).or_insert_with(|| {
                    // To the commands `-` is standard input.
                    if path == Path::new("-") || name.is_empty() {
                        return Err(no_such_file(name));
                    }
                    if includes.paths.len() == MOST_FILES {
                        return Err(too_much());
                    }
                    includes.paths.push(path.clone());
                    let original = load(&path)?;
                    if text.len() - self.text().len() + original.text().len() > MOST_BYTES {
                        return Err(too_much());
                    }
                    text.push('\n');
                    let start = text.len();
                    text += original.text();
                    includes.parts.push(Part { start, original, asked_at });
                    unread.push((path, start..text.len(), Some(asked_at)));
                    Ok(Span::new(self.id(), start..text.len()))
                });
                includes.answers.insert(offset, answer.clone());
            }
        }
        Some(self.joined(text, includes))
    }

    /// This file's text, without that of the files that it includes.
    pub fn own_text(&self) -> &str {
        let end = self.includes.parts.first().map_or(self.text().len(), |first| first.start - 1);
        &self.text()[..end]
    }

    /// The text of the file that `name`, a slice of this one's text, asks to include.
    pub fn included(&self, name: &str) -> Result<&str, Diagnostic> {
        let at = self.span_of(name);
        match self.includes.answers.get(&at.range().start) {
            Some(Ok(span)) => Ok(self.slice(*span)),
            Some(Err(error)) => Err(error.clone().at(at)),
            None => Err(no_such_file(name).at(at)),
        }
    }

    /// The files that were asked for, found or not.
    pub fn included_paths(&self) -> &[PathBuf] {
        &self.includes.paths
    }

    /// A place of the joined text, as a place in the file that it was written in.
    pub fn restore(&self, span: Span) -> Span {
        if span.file() != self.id() {
            return span;
        }
        let range = span.range();
        match self.part_of(span) {
            Some(part) => part.original.span(range.start - part.start..range.end - part.start),
            None => self.span(range.start..range.end.min(self.own_text().len())),
        }
    }

    /// A message with its places restored. One about an included file also shows what led there.
    pub fn restore_diagnostic(&self, diagnostic: Diagnostic) -> Diagnostic {
        let asked_at = diagnostic.span().and_then(|span| self.part_of(span)).map(|it| it.asked_at);
        let restore = |span| Some(self.restore(span));
        diagnostic
            .moved(restore, restore)
            .related(asked_at, text!("included here", "incluído aqui"))
    }

    /// The name and the line of the file in which a place was written.
    pub fn written_at(&self, span: Span) -> (&str, usize) {
        let file = self.part_of(span).map_or(self, |part| &part.original);
        (file.name(), file.line_of(self.restore(span)))
    }

    /// The included file in which a place lies; `None` for the source's own text.
    fn part_of(&self, span: Span) -> Option<&Part> {
        if span.file() != self.id() {
            return None;
        }
        self.includes.parts.iter().rfind(|part| part.start <= span.range().start)
    }
}

fn no_such_file(name: &str) -> Diagnostic {
    Diagnostic::error(text!("there is no file `{name}`", "o arquivo `{name}` não existe"))
}

fn too_much() -> Diagnostic {
    Diagnostic::error(text!(
        "the included files are past the limit of {MOST_FILES} files and 4 MiB",
        "os arquivos incluídos passam do limite de {MOST_FILES} arquivos e 4 MiB"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Sources;

    #[test]
    fn each_file_is_read_once_and_its_places_are_restored() {
        let mut sources = Sources::new();
        let main = sources.add("main", "d/a missing d/../d/a");
        let mut load = |path: &Path| match path.to_string_lossy().replace('\\', "/").as_str() {
            "d/a" => Ok(sources.add("a", "b")),
            "d/b" => Ok(sources.add("b", "\n../main")),
            other => Err(no_such_file(other)),
        };
        let names_in: fn(&str) -> Vec<&str> = |text| text.split_whitespace().collect();
        let joined = main.with_includes(Path::new("main"), names_in, &mut load).unwrap();
        assert_eq!(joined.text(), "d/a missing d/../d/a\nb\n\n../main");
        let names = names_in(joined.text());
        assert_eq!(joined.included(names[2]), Ok("b"));
        assert_eq!(joined.included(names[4]), Ok(joined.own_text()));
        assert_eq!(joined.included(names[1]).unwrap_err().span(), Some(main.span(4..11)));
        assert_eq!(sources.place(joined.restore(joined.span_of(names[4]))), "b:2");
    }
}
