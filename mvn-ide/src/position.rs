//! Places as editors count them.

/// A place between two characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Position {
    /// From 0. A line ends in LF, CR LF or CR.
    pub line: usize,
    /// From 0, in units of UTF-16.
    pub column: usize,
}

/// The text between two places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Range {
    /// Before its first character.
    pub start: Position,
    /// After its last.
    pub end: Position,
}

/// A change to a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextEdit {
    /// What to take out.
    pub range: Range,
    /// What to put there.
    pub text: String,
}

impl Position {
    /// The place at this line and column.
    pub fn new(line: usize, column: usize) -> Self {
        Self { line, column }
    }
}

impl Range {
    /// The text between two places, given in either order.
    pub fn new(one: Position, other: Position) -> Self {
        Self { start: one.min(other), end: one.max(other) }
    }
}

/// Turns the byte offsets of a text into positions, and back.
#[derive(Debug)]
pub(crate) struct Lines {
    starts: Vec<usize>,
    /// For each character that is not ASCII, the offset of its end in bytes and in UTF-16.
    wide: Vec<(usize, usize)>,
}

impl Lines {
    pub(crate) fn of(text: &str) -> Self {
        let mut lines = Self { starts: vec![0], wide: Vec::new() };
        let mut units = 0;
        for (at, character) in text.char_indices() {
            units += character.len_utf16();
            if character == '\n' || character == '\r' && !text[at..].starts_with("\r\n") {
                lines.starts.push(at + 1);
            } else if !character.is_ascii() {
                lines.wide.push((at + character.len_utf8(), units));
            }
        }
        lines
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        Position::new(line, self.units_before(offset) - self.units_before(self.starts[line]))
    }

    /// A column past the end of its line means that end, and a line past the last the text's end.
    pub(crate) fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line) else { return text.len() };
        let mut units = 0;
        for (at, character) in text[start..].char_indices() {
            units += character.len_utf16();
            if units > position.column || character == '\n' || character == '\r' {
                return start + at;
            }
        }
        text.len()
    }

    fn units_before(&self, offset: usize) -> usize {
        let earlier = self.wide.partition_point(|&(bytes, _)| bytes <= offset);
        self.wide[..earlier].last().map_or(offset, |&(bytes, units)| units + (offset - bytes))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_end_of_line_and_every_width_is_counted() {
        let text = "é😀x\r\nab\rc\n";
        let lines = Lines::of(text);
        for (offset, line, column) in [(2, 0, 1), (6, 0, 3), (9, 1, 0), (12, 2, 0), (14, 3, 0)] {
            assert_eq!(lines.position(offset), Position::new(line, column));
            assert_eq!(lines.offset(text, Position::new(line, column)), offset);
        }
        assert_eq!(lines.offset(text, Position::new(0, 2)), 2);
        assert_eq!(lines.offset(text, Position::new(0, 99)), 7);
        assert_eq!(lines.offset(text, Position::new(99, 0)), text.len());
    }
}
