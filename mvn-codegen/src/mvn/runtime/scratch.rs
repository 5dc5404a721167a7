//! Lets routines that are never active together share their scratch words.
//!
//! A routine's words lie just above those of everything that it leads to. No routine of the
//! runtime leads back to itself.

use std::collections::BTreeMap;

use super::pieces::{Kind, Piece};
use crate::mvn::line::Line;

struct Overlay<'a> {
    pieces: &'a [Piece],
    is_needed: &'a [bool],
    homes: &'a BTreeMap<&'a str, usize>,
    /// For each routine that has been placed, how many words are in use while it runs.
    heights: BTreeMap<usize, usize>,
    words: Vec<Line>,
}

/// The scratch words of the needed pieces. `homes` has the piece of each label.
pub(super) fn overlay(
    pieces: &[Piece],
    is_needed: &[bool],
    homes: &BTreeMap<&str, usize>,
) -> Vec<Line> {
    let mut overlay =
        Overlay { pieces, is_needed, homes, heights: BTreeMap::new(), words: Vec::new() };
    for (index, piece) in pieces.iter().enumerate() {
        if let Kind::Scratch(routine) = piece.kind
            && is_needed[index]
        {
            overlay.place(routine);
        }
    }
    if let Some(first) = overlay.words.first_mut() {
        first.heading = Some("words that the runtime's routines take turns to use".to_owned());
    }
    overlay.words
}

impl Overlay<'_> {
    /// Gives a routine its words, and returns its height.
    fn place(&mut self, routine: usize) -> usize {
        if let Some(&height) = self.heights.get(&routine) {
            return height;
        }
        // Its jumps within itself then add nothing.
        self.heights.insert(routine, 0);
        let mut height = 0;
        for line in self.pieces[routine].lines.iter().filter(|line| line.goes_somewhere()) {
            if let Some(&other) = line.named().and_then(|label| self.homes.get(label)) {
                height = height.max(self.place(other));
            }
        }
        for (index, piece) in self.pieces.iter().enumerate() {
            if piece.kind == Kind::Scratch(routine) && self.is_needed[index] {
                if height == self.words.len() {
                    self.words.push(Line::word(0));
                }
                self.words[height].labels.extend_from_slice(&piece.lines[0].labels);
                height += 1;
            }
        }
        self.heights.insert(routine, height);
        height
    }
}
