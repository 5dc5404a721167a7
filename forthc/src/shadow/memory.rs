//! The shadow's memory, and the first contents of the program's. An address holds a byte, or on
//! the EWVM a whole number.
//!
//! There are two regions. The data space is the one that `HERE` and `ALLOT` know. The annex, after
//! it, holds strings and buffers, which must not come between a `CREATE` and its data.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Cell, Stuck};
use crate::cells::{Cells, DATA_START};

/// The data leave some of the 32 KiB that a signed cell can address to the stack.
pub(crate) const DATA_END: usize = 0x7000;
/// The bytes past `HERE` that a program gets if it may write there, and how far is unknown.
pub(crate) const SCRATCH_BYTES: usize = 256;

/// What a fetch or a store moves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Size {
    Byte,
    Cell,
}

#[derive(Default)]
struct Region {
    start: usize,
    /// What the program starts with.
    first: Vec<i64>,
    now: Vec<Cell>,
}

#[derive(Default)]
pub(crate) struct Memory {
    cells: Cells,
    /// From address 0 to the last that was reserved or written, which may be past `HERE`.
    data: Region,
    annex: Region,
    pub here: u16,
    /// How far past its end a store may make the data space grow.
    pub reach: usize,
    pub scratch: Scratch,
    /// The library's buffers that the shadow has needed, in the annex.
    pub buffers: BTreeMap<&'static str, u16>,
    /// The addresses in the annex that a program may write to.
    changeable: Vec<Range<usize>>,
    /// The largest store at each address, since this was cleared.
    pub written: BTreeMap<u16, Size>,
}

/// Whether the program may be using the memory past `HERE`, which it has not reserved.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Scratch {
    #[default]
    Unseen,
    /// A phrase has left that address on the stack.
    Seen,
    /// It has been kept, in a constant or in memory.
    Kept,
}

impl Region {
    fn grow_to(&mut self, length: usize) {
        if length > self.now.len() {
            self.first.resize(length, 0);
            self.now.resize(length, Some(0));
        }
    }
}

impl Memory {
    /// Only `BASE` is set.
    pub(crate) fn new(cells: Cells, annex_start: usize) -> Self {
        let mut memory = Self { cells, here: DATA_START, ..Self::default() };
        memory.annex.start = annex_start;
        memory.data.grow_to(DATA_START.into());
        let lowest = memory.places(cells.base_address(), Size::Cell).end - 1;
        memory.data.first[lowest] = 10;
        memory.data.now[lowest] = Some(10);
        memory
    }

    pub(crate) fn data_end(&self) -> usize {
        self.data.now.len()
    }

    pub(crate) fn annex_size(&self) -> usize {
        self.annex.now.len()
    }

    /// What the program starts with, from address 0.
    pub(crate) fn first_contents(&self) -> Vec<i64> {
        let mut contents = self.data.first.clone();
        if self.annex_size() > 0 {
            contents.resize(self.annex.start, 0);
            contents.extend(&self.annex.first);
        }
        contents
    }

    /// Moves `HERE`, either way. The memory that it passes over keeps its contents.
    pub(crate) fn set_here(&mut self, address: usize) -> Option<()> {
        if address > self.annex.start {
            return None;
        }
        if address != usize::from(self.here) {
            self.scratch = Scratch::Unseen;
        }
        self.data.grow_to(address);
        self.here = address as u16;
        Some(())
    }

    /// Puts in the annex bytes that never change, and gives their address.
    pub(crate) fn add_constant(&mut self, bytes: &[u8]) -> Option<u16> {
        let address = self.annex.start + self.annex_size();
        if self.annex_size() + bytes.len() > DATA_END {
            return None;
        }
        self.annex.first.extend(bytes.iter().map(|&byte| i64::from(byte)));
        self.annex.now.extend(bytes.iter().map(|&byte| Some(byte.into())));
        Some(address as u16)
    }

    /// Puts in the annex bytes that may change, at an even address, and gives that.
    pub(crate) fn add_changeable(&mut self, bytes: &[u8]) -> Option<u16> {
        self.annex.grow_to(self.annex_size().next_multiple_of(2));
        let address = self.add_constant(bytes)?;
        if !bytes.is_empty() {
            self.changeable.push(usize::from(address)..usize::from(address) + bytes.len());
        }
        Some(address)
    }

    pub(super) fn buffer(&mut self, name: &'static str, size: u16) -> Option<u16> {
        if let Some(&address) = self.buffers.get(name) {
            return Some(address);
        }
        let address = self.add_changeable(&vec![0; size.into()])?;
        // A phrase that was not followed may have written to it.
        self.annex.now[usize::from(address) - self.annex.start..].fill(None);
        self.buffers.insert(name, address);
        Some(address)
    }

    /// The addresses that a fetch or a store covers, the most significant first.
    fn places(&self, address: u16, size: Size) -> Range<usize> {
        let is_split = size == Size::Cell && self.cells != Cells::Ewvm;
        let count = if is_split { self.cells.bytes() } else { 1 };
        usize::from(address)..usize::from(address) + usize::from(count)
    }

    fn get(&self, address: usize) -> Cell {
        let region = if address < self.annex.start { &self.data } else { &self.annex };
        *region.now.get(address - region.start)?
    }

    fn get_mut(&mut self, address: usize) -> Option<&mut Cell> {
        if address >= self.annex.start {
            return self.annex.now.get_mut(address - self.annex.start);
        }
        if address < self.data_end() + self.reach {
            self.data.grow_to(address + 1);
        }
        self.data.now.get_mut(address)
    }

    pub(crate) fn fetch(&self, address: u16, size: Size) -> Cell {
        let mut value = 0;
        for place in self.places(address, size) {
            value = value << 8 | self.get(place)?;
        }
        Some(self.cells.wrap(value))
    }

    pub(crate) fn store(&mut self, address: u16, size: Size, value: Cell) -> Result<(), Stuck> {
        let is_whole = size == Size::Cell && self.cells == Cells::Ewvm;
        let mask = if is_whole { -1 } else { 0xFF };
        for (index, place) in self.places(address, size).rev().enumerate() {
            let part = value.map(|value| value >> (8 * index) & mask);
            *self.get_mut(place).ok_or(Stuck::Failed)? = part;
        }
        self.note_kept(value);
        let largest = self.written.entry(address).or_insert(size);
        *largest = size.max(*largest);
        Ok(())
    }

    /// Sets one of the compiler's own cells, which is no store of the program's.
    pub(crate) fn show(&mut self, address: u16, value: i64) {
        if self.store(address, Size::Cell, Some(value)).is_ok() {
            self.written.remove(&address);
        }
    }

    /// Makes what a store left in the data space its first contents; `None` if that is unknown.
    pub(crate) fn start_with(&mut self, address: u16, size: Size) -> Option<()> {
        for place in self.places(address, size) {
            *self.data.first.get_mut(place)? = self.get(place)?;
        }
        Some(())
    }

    pub(crate) fn points_past_here(&self, cell: Cell) -> bool {
        let here = i64::from(self.here);
        cell.is_some_and(|address| (here..here + SCRATCH_BYTES as i64).contains(&address))
    }

    /// This cell will outlast the stack.
    pub(crate) fn note_kept(&mut self, cell: Cell) {
        if self.scratch == Scratch::Seen && self.points_past_here(cell) {
            self.scratch = Scratch::Kept;
        }
    }

    pub(crate) fn reserve_scratch(&mut self) {
        self.data.grow_to(self.annex.start.min(usize::from(self.here) + SCRATCH_BYTES));
    }

    /// Anything may have been stored anywhere.
    pub(super) fn forget(&mut self) {
        self.data.now.fill(None);
        for range in &self.changeable {
            self.annex.now[range.start - self.annex.start..range.end - self.annex.start].fill(None);
        }
    }
}
