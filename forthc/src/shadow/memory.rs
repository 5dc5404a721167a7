//! The shadow's memory. An address holds a byte, or on the EWVM a whole number.

use std::collections::BTreeMap;

use super::{Cell, Stuck};
use crate::cells::Cells;

/// What a fetch or a store moves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Size {
    Byte,
    Cell,
}

#[derive(Default)]
pub(crate) struct Memory {
    cells: Cells,
    /// From address 0 to the end of the data space.
    pub data: Vec<Cell>,
    /// The largest store at each address, since this was cleared.
    pub written: BTreeMap<u16, Size>,
}

impl Memory {
    /// Only `BASE` is set.
    pub(crate) fn new(cells: Cells) -> Self {
        let mut memory = Self { cells, ..Self::default() };
        memory.data = vec![Some(0); crate::code::DATA_START.into()];
        // The store cannot fail, since it is within the data.
        _ = memory.store(cells.base_address(), Size::Cell, Some(10));
        memory
    }

    /// The addresses that a fetch or a store covers, the most significant first.
    pub(crate) fn places(&self, address: u16, size: Size) -> std::ops::Range<usize> {
        let is_split = size == Size::Cell && self.cells != Cells::Ewvm;
        let count = if is_split { self.cells.bytes() } else { 1 };
        usize::from(address)..usize::from(address) + usize::from(count)
    }

    pub(crate) fn get(&self, address: usize) -> Cell {
        *self.data.get(address)?
    }

    fn get_mut(&mut self, address: usize) -> Option<&mut Cell> {
        self.data.get_mut(address)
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
        let largest = self.written.entry(address).or_insert(size);
        *largest = size.max(*largest);
        Ok(())
    }

    /// Anything may have been stored anywhere.
    pub(crate) fn forget(&mut self) {
        self.data.fill(None);
    }
}
