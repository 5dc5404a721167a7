//! Remembers which notices were given and where, so that a loop does not repeat them.

use std::mem::{Discriminant, discriminant};

use crate::{MEMORY_SIZE, Notice};

#[derive(Default)]
pub(super) struct Notices {
    /// The address of the instruction that is being served.
    pub instruction: u16,
    pub untold: Vec<(u16, Notice)>,
    /// For each kind met so far, whether the instruction at each address has drawn it.
    drawn: Vec<(Discriminant<Notice>, Vec<bool>)>,
}

impl Notices {
    /// Takes note of a notice, and says whether it is the first of its kind.
    pub(super) fn record(&mut self, notice: Notice) -> bool {
        let known = self.drawn.iter().position(|(kind, _)| *kind == discriminant(&notice));
        let index = known.unwrap_or_else(|| {
            self.drawn.push((discriminant(&notice), vec![false; MEMORY_SIZE]));
            self.drawn.len() - 1
        });
        let (_, by_address) = &mut self.drawn[index];
        let was_drawn = &mut by_address[usize::from(self.instruction) % MEMORY_SIZE];
        if !*was_drawn {
            *was_drawn = true;
            self.untold.push((self.instruction, notice));
        }
        known.is_none()
    }
}
