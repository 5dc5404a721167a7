//! What the translation knows of each byte of memory.
//!
//! Programs for this machine index by rewriting their own instructions, so no word is safe from
//! change. But a store with a fixed operand shows its target when it is translated. Such a target
//! is never translated, only read each time that it runs, and so these stores need no check at all.
//! Only a store that is itself rewritten must look at the marks as it runs.

use crate::MEMORY_SIZE;

/// A bit of a byte's marks.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    /// A path was made from the instruction here.
    Translated = 1,
    /// A path goes through the `RS` of this word, sure that it holds what the `SC` left.
    ReturnAddress = 2,
    /// The program stores here.
    Written = 4,
}

/// The spare byte spares a check of bounds.
pub(super) struct Marks(Box<[u8; MEMORY_SIZE + 1]>);

impl Marks {
    pub(super) fn new() -> Self {
        Self(Box::new([0; _]))
    }

    /// Marks both bytes of the word at `address`.
    pub(super) fn set(&mut self, address: u16, mark: Mark) {
        let first = usize::from(address & 0xFFF);
        self.0[first] |= mark as u8;
        self.0[first + 1] |= mark as u8;
    }

    /// Whether either byte of the word at `address` has the mark.
    #[inline(always)]
    pub(super) fn has(&self, address: u16, mark: Mark) -> bool {
        let first = usize::from(address & 0xFFF);
        let both = u16::from_le_bytes([self.0[first], self.0[first + 1]]);
        both & u16::from_le_bytes([mark as u8; 2]) != 0
    }

    /// Whether a path would go wrong if the word at `address` changed while it runs.
    #[inline(always)]
    pub(super) fn is_relied_on(&self, address: u16) -> bool {
        self.has(address, Mark::Translated) || self.has(address, Mark::ReturnAddress)
    }

    pub(super) fn keep_only(&mut self, mark: Mark) {
        for marks in self.0.iter_mut() {
            *marks &= mark as u8;
        }
    }
}
