//! Chooses the columns: one for the file's mnemonics, and one for each paragraph's comments.
//!
//! Parts that touch, as in `K=0`, are never drawn apart, since an original assembler may read the
//! two forms differently.

use mvn_asm::{LineParts, line_parts};
use mvn_source::{SourceFile, Span};

use super::Gap;

/// Every column is a multiple of this.
const STEP: usize = 4;
const LEAST_MNEMONIC_COLUMN: usize = 8;
/// A label or a statement that would push a column past these only pushes its own line.
const MOST_MNEMONIC_COLUMN: usize = 32;
const MOST_OPERAND_WIDTH: usize = 32;
const LEAST_OPERAND_WIDTH: usize = 12;
/// Where comments go, unless a label or an operand is long.
pub(crate) const COMMENT_COLUMN: usize = LEAST_MNEMONIC_COLUMN + STEP + LEAST_OPERAND_WIDTH;
const TAB: usize = 8;

/// For each line, the gaps that it is to have.
pub(super) fn gaps(file: &SourceFile) -> Vec<Vec<Gap>> {
    let lines = line_parts(file);
    let labelled = lines.iter().filter(|line| line.mnemonic.is_some());
    let labels = labelled.filter_map(|line| line.head).map(|head| width(file, head));
    let mnemonics = column_after(labels, LEAST_MNEMONIC_COLUMN, MOST_MNEMONIC_COLUMN);
    let operands = mnemonics + STEP;

    let mut all = Vec::new();
    for paragraph in lines.chunk_by(|_, next| !file.slice(next.line).trim().is_empty()) {
        let mut rows: Vec<_> = paragraph.iter().map(|parts| Row::new(file, parts)).collect();
        for row in &mut rows {
            row.place(row.parts.head, 0);
            row.place(row.parts.mnemonic, mnemonics);
            row.place(row.parts.operand, operands);
        }
        let commented = rows.iter().filter(|row| row.parts.comment.is_some());
        let (least, most) = (operands + LEAST_OPERAND_WIDTH, operands + MOST_OPERAND_WIDTH);
        let comments = column_after(commented.map(|row| row.column), least, most);
        let mut above = None;
        for mut row in rows {
            above = row.finish(comments, above);
            all.push(row.gaps);
        }
    }
    all
}

fn width(file: &SourceFile, span: Span) -> usize {
    file.slice(span).chars().count()
}

/// The first column that leaves a blank after each of `ends` that allows one up to `most`.
fn column_after(ends: impl Iterator<Item = usize>, least: usize, most: usize) -> usize {
    let columns = ends.map(|end| (end + 1).next_multiple_of(STEP));
    columns.filter(|&column| column <= most).fold(least, usize::max)
}

/// The column in which a comment stood, and the one in which it stands now.
#[derive(Clone, Copy)]
struct Moved {
    from: usize,
    to: usize,
}

/// A line that is being laid out, from left to right.
struct Row<'a> {
    file: &'a SourceFile,
    parts: &'a LineParts,
    is_left_alone: bool,
    /// The offset in the file of what is yet to be placed.
    offset: usize,
    column: usize,
    gaps: Vec<Gap>,
}

impl<'a> Row<'a> {
    fn new(file: &'a SourceFile, parts: &'a LineParts) -> Self {
        let line = parts.line.range();
        let code_end = parts.comment.map_or(line.end, |comment| comment.range().start);
        // One more byte, for a character that decoding dropped from the very end.
        let has_odd_space = file.had_unusual_space(file.span(line.start..code_end + 1));
        let is_left_alone = parts.is_misread || has_odd_space;
        Self { file, parts, is_left_alone, offset: line.start, column: 0, gaps: Vec::new() }
    }

    /// Puts a part at a column, or as soon after it as leaves a blank.
    fn place(&mut self, part: Option<Span>, column: usize) {
        let Some(part) = part else { return };
        if self.is_left_alone {
            return;
        }
        let is_first = self.column == 0;
        let wanted = column.saturating_sub(self.column).max(usize::from(!is_first));
        self.column += self.resize_gap(part.range().start, wanted) + width(self.file, part);
        self.offset = part.range().end;
    }

    /// Makes the gap that ends at `end` this wide if that is safe, and gives the width that it has.
    fn resize_gap(&mut self, end: usize, width: usize) -> usize {
        let text = self.file.text();
        let line_start = self.parts.line.range().start;
        let gap = &text[self.offset..end];
        let is_blank = |character: char| character == ' ' || character == '\t';
        if !gap.chars().all(is_blank) || (gap.is_empty() && end != line_start) {
            return gap.chars().count();
        }
        let blanks_before = text[line_start..self.offset].matches(is_blank).count();
        self.gaps.push(Gap { blanks_before, length: gap.len(), width });
        width
    }

    /// Places the comment, given how that of the line above moved. Gives how this one did, if the
    /// next line may continue it.
    fn finish(&mut self, column: usize, above: Option<Moved>) -> Option<Moved> {
        if self.is_left_alone {
            return None;
        }
        let Some(comment) = self.parts.comment else {
            // How a file ends matters to the modern assembler; and with nothing between them, a CR
            // and a line feed would be one line end.
            let end = self.parts.line.range().end;
            let may_join_ends = self.column == 0 && self.file.saved_as().bare_carriage_return;
            if end < self.file.text().len() && !may_join_ends {
                self.resize_gap(end, 0);
            }
            return None;
        };
        let before = &self.file.text()[self.parts.line.range().start..comment.range().start];
        let old = before.chars().fold(0, |column: usize, character| match character {
            '\t' => (column + 1).next_multiple_of(TAB),
            _ => column + 1,
        });
        // A comment on a line of its own moves only with the one that it continues.
        let column = match above {
            _ if self.column > 0 => column,
            Some(Moved { from, to }) if from == old && to == old => return above,
            Some(Moved { from, to }) if from == old => to,
            _ => return None,
        };
        self.place(Some(comment), column);
        Some(Moved { from: old, to: self.column - width(self.file, comment) })
    }
}
