//! All the paths made so far.
//!
//! When the program turns out to store into a translated instruction, every path is dropped. The
//! word stays marked as written, so it is not translated again, and causes this only once.

use super::group::Group;
use super::image::Image;
use super::links::NO_PATH;
use super::marks::{Mark, Marks};
use super::path::{self, StoresIntoCode};
use crate::MEMORY_SIZE;

/// With more, the next path could pass the highest index that a link holds.
const MOST_GROUPS: usize = 60_000;

pub(super) struct Translation {
    /// The paths, one after another.
    pub groups: Vec<Group>,
    /// By address, the index of the first group of the path from there, or [`NO_PATH`].
    pub entries: Box<[u16; MEMORY_SIZE]>,
    pub marks: Marks,
}

impl Translation {
    pub(super) fn new() -> Self {
        Self { groups: Vec::new(), entries: Box::new([NO_PATH; _]), marks: Marks::new() }
    }

    /// The index of the first group of the path from `address`, which is made if there is none.
    pub(super) fn entry(&mut self, address: u16, image: &mut Image) -> u16 {
        while self.entries[usize::from(address)] == NO_PATH {
            if self.groups.len() > MOST_GROUPS {
                self.forget();
            }
            let entry = self.groups.len() as u16;
            match path::translate(address, image, &mut self.marks, &mut self.groups) {
                Ok(()) => self.entries[usize::from(address)] = entry,
                Err(StoresIntoCode) => self.forget(),
            }
        }
        self.entries[usize::from(address)]
    }

    /// Links the group at `index` to the path from `address`, if that is made by now.
    pub(super) fn link(&mut self, index: usize, address: u16) {
        let entry = self.entries[usize::from(address)];
        if entry != NO_PATH {
            self.groups[index].links.add(address, entry);
        }
    }

    /// Takes note of a store that no group made.
    pub(super) fn note_write(&mut self, address: u16) {
        if self.marks.has(address, Mark::Translated) {
            self.marks.set(address, Mark::Written);
            self.forget();
        }
    }

    fn forget(&mut self) {
        self.groups.clear();
        self.entries.fill(NO_PATH);
        self.marks.keep_only(Mark::Written);
    }
}
