//! The paths that a group has been left for.
//!
//! A table by address could always tell the next path, but the host could not start on it before it
//! had the address. It predicts a comparison with a known address, and so runs ahead.

use std::hint::black_box;

use crate::MEMORY_SIZE;

/// In place of the index of a group: there is no such path yet.
pub(super) const NO_PATH: u16 = u16::MAX;

/// A jump needs one link. An `RS` has one for each of its first few callers.
#[derive(Clone, Copy)]
pub(super) struct Links([Link; 4]);

#[derive(Clone, Copy)]
struct Link {
    address: u16,
    /// The index of the first group of the path from that address.
    entry: u16,
}

impl Links {
    pub(super) const NONE: Self = Self([Link { address: u16::MAX, entry: NO_PATH }; _]);

    /// Adds a link, if there is room.
    pub(super) fn add(&mut self, address: u16, entry: u16) {
        if let Some(free) = self.0.iter_mut().find(|link| link.entry == NO_PATH) {
            *free = Link { address, entry };
        }
    }

    /// The entry of the only link of a jump, or [`NO_PATH`].
    #[inline(always)]
    pub(super) fn only(&self) -> u16 {
        self.0[0].entry
    }

    /// The entry of the link for `address`, or [`NO_PATH`] if there is room to add it. With no
    /// room left it is that of `entries`, the table by address.
    #[inline(always)]
    pub(super) fn find(&self, address: u16, entries: &[u16; MEMORY_SIZE]) -> u16 {
        for link in &self.0 {
            if link.address == address {
                // This keeps it a branch, and not a conditional move.
                black_box(());
                return link.entry;
            }
        }
        let [.., last] = self.0;
        if last.entry == NO_PATH { NO_PATH } else { entries[usize::from(address & 0xFFF)] }
    }
}
