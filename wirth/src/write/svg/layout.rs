//! Where the states and the arrows of one row go: arrows forward above it, and back below.

use crate::write::Arrow;

pub(super) const RADIUS: usize = 16;
const CHARACTER_WIDTH: usize = 8;
pub(super) const LINE_HEIGHT: usize = 16;
const LONGEST_LINE: usize = 36;

/// Some of a submachine's states, side by side.
pub(super) struct Row {
    /// The number of each, from the left.
    pub states: Vec<usize>,
    /// The centre of each, and then the right edge of the row.
    pub x: Vec<usize>,
    /// Their ends are positions in the row.
    pub arrows: Vec<Drawn>,
}

/// An arrow, its label's lines, and how far from the row it runs: 0 for straight along it.
pub(super) struct Drawn {
    pub arrow: Arrow,
    pub lines: Vec<String>,
    pub distance: usize,
}

impl Drawn {
    fn ends(&self) -> (usize, usize) {
        (self.arrow.from.min(self.arrow.to), self.arrow.from.max(self.arrow.to))
    }

    pub(super) fn is_above(&self) -> bool {
        self.arrow.from <= self.arrow.to
    }

    fn label_width(&self) -> usize {
        self.lines.iter().map(|line| line.chars().count()).max().unwrap_or(0) * CHARACTER_WIDTH
    }

    pub(super) fn reach(&self) -> usize {
        self.distance + self.lines.len() * LINE_HEIGHT + 10
    }
}

fn wrapped(labels: &[String]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for label in labels {
        match lines.last_mut().filter(|line| line.len() + label.len() < LONGEST_LINE) {
            Some(line) => *line += &format!(" | {label}"),
            None => {
                let characters: Vec<_> = label.chars().collect();
                lines.extend(characters.chunks(LONGEST_LINE).map(String::from_iter));
            }
        }
    }
    lines
}

impl Row {
    pub(super) fn width(&self) -> usize {
        self.x[self.states.len()]
    }

    /// Gives each arrow its distance, the shorter ones first so that they nest, and each state its x.
    pub(super) fn arrange(states: &[usize], arrows: &[&Arrow]) -> Self {
        let position = |state| states.iter().position(|&it| it == state).unwrap_or(0);
        let mut drawn = Vec::new();
        for &arrow in arrows {
            let arrow =
                Arrow { from: position(arrow.from), to: position(arrow.to), ..arrow.clone() };
            drawn.push(Drawn { lines: wrapped(&arrow.labels), arrow, distance: 0 });
        }
        drawn.sort_by_key(|it| it.ends().1 - it.ends().0);
        let count = states.len();
        // By side: what is taken over each state (even) and each gap (odd).
        let mut taken = [vec![0; 2 * count], vec![0; 2 * count]];
        let mut gaps = vec![70; count];
        let mut loops = vec![0; count + 1];
        for placed in &mut drawn {
            let (left, right) = placed.ends();
            let side = &mut taken[usize::from(placed.is_above())];
            let slots =
                if left == right { 2 * left..2 * left + 1 } else { 2 * left + 1..2 * right };
            let highest = side[slots.clone()].iter().copied().max().unwrap_or(0);
            let is_straight = placed.arrow.to == placed.arrow.from + 1 && highest == 0;
            placed.distance = if is_straight { 0 } else { highest.max(RADIUS + 20) };
            side[slots].fill(placed.reach());
            if left == right {
                loops[left] = loops[left].max(placed.label_width());
            } else {
                // The gaps under a label share its width.
                let share = (placed.label_width() + 2 * RADIUS + 24) / (right - left);
                for gap in &mut gaps[left..right] {
                    *gap = share.max(*gap);
                }
            }
        }
        let mut x = vec![60.max(loops[0] / 2 + 16)];
        for at in 0..count {
            x.push(x[at] + gaps[at].max(loops[at] / 2 + loops[at + 1] / 2 + 40));
        }
        Self { states: states.to_vec(), x, arrows: drawn }
    }
}
