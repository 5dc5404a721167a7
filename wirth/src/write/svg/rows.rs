//! Cuts a submachine into rows that fit a page.
//!
//! One that fits is a single row. In any other, a row follows a path until it comes to a state that
//! was shown already, or to the margin, and takes along the other arrows among its states. The next
//! row starts again at the latest state that has arrows left. So a state may be shown several
//! times, and each arrow is shown once.

use super::layout::Row;
use crate::write::Arrow;

/// In pixels. An A4 page has 794 across, so printing shrinks the text only a little.
const PAGE_WIDTH: usize = 960;
/// More never fit, even with the shortest labels.
const MOST_IN_A_ROW: usize = 13;

struct Cutter<'a> {
    /// For each state, the arrows from it that are in no row yet.
    waiting: Vec<Vec<&'a Arrow>>,
    is_shown: Vec<bool>,
}

pub(super) fn rows(state_count: usize, arrows: &[Arrow]) -> Vec<Row> {
    if state_count <= MOST_IN_A_ROW {
        let states: Vec<_> = (0..state_count).collect();
        let whole = Row::arrange(&states, &Vec::from_iter(arrows));
        if whole.width() <= PAGE_WIDTH {
            return vec![whole];
        }
    }
    let mut cutter =
        Cutter { waiting: vec![Vec::new(); state_count], is_shown: vec![false; state_count] };
    for arrow in arrows {
        cutter.waiting[arrow.from].push(arrow);
    }
    let mut rows = Vec::new();
    let mut starts = vec![0];
    while let Some(start) = starts.pop() {
        if !cutter.waiting[start].is_empty() {
            let row = cutter.row_from(start);
            starts.extend(&row.states);
            rows.push(row);
        }
    }
    rows
}

impl<'a> Cutter<'a> {
    fn row_from(&mut self, start: usize) -> Row {
        let mut states = vec![start];
        let mut arrows = Vec::new();
        self.is_shown[start] = true;
        let mut last = start;
        while let Some(index) = self.waiting[last].iter().position(|it| !states.contains(&it.to)) {
            let next = self.waiting[last][index].to;
            states.push(next);
            if !self.take(last, index, &states, &mut arrows) {
                states.pop();
                break;
            }
            if std::mem::replace(&mut self.is_shown[next], true) {
                break;
            }
            last = next;
        }
        for &from in &states {
            for index in (0..self.waiting[from].len()).rev() {
                if states.contains(&self.waiting[from][index].to) {
                    self.take(from, index, &states, &mut arrows);
                }
            }
        }
        Row::arrange(&states, &arrows)
    }

    /// Moves a waiting arrow to a row, if the row then still fits. A row's first always moves.
    fn take(
        &mut self,
        from: usize,
        index: usize,
        states: &[usize],
        arrows: &mut Vec<&'a Arrow>,
    ) -> bool {
        arrows.push(self.waiting[from][index]);
        let fits = arrows.len() == 1 || Row::arrange(states, arrows).width() <= PAGE_WIDTH;
        if fits {
            self.waiting[from].remove(index);
        } else {
            arrows.pop();
        }
        fits
    }
}
