//! The copy of memory that groups work on, laid out so that an operand costs the host one load.
//!
//! ```text
//! 0        1 .. 4096             4098 .. 12289      .. 65536
//! unused   bytes FFF down to 0   constants of `LV`  unused
//! ```
//!
//! The reverse order makes every word little-endian, as hosts are, at odd addresses too. The unused
//! end puts any 16-bit index inside the array, so the compiler checks no bounds.

use crate::machine::STACK_POINTER;
use crate::{Instruction, MEMORY_SIZE, Memory, Opcode};

const FIRST_CONSTANT: u16 = MEMORY_SIZE as u16 + 2;

/// Where a word is in the [`Image`].
#[derive(Clone, Copy, Default)]
pub(super) struct Place(u16);

impl Place {
    /// The place of the word at `address`, of which 12 bits count.
    #[inline(always)]
    pub(super) fn of(address: u16) -> Self {
        Self(!address & 0xFFF)
    }
}

pub(super) struct Image([u8; (1 << 16) + 1]);

impl Image {
    pub(super) fn of(memory: &Memory) -> Box<Self> {
        let mut image = Box::new(Self([0; _]));
        copy_reversed(memory.bytes(), &mut image.0[1..=MEMORY_SIZE]);
        image
    }

    pub(super) fn copy_to(&self, memory: &mut Memory) {
        copy_reversed(&self.0[1..=MEMORY_SIZE], memory.bytes_mut());
    }

    /// Copies to `memory` only the words that the instruction at `ic` may read.
    pub(super) fn lend(&self, ic: u16, memory: &mut Memory) {
        let mut copy = |address| {
            let word = self.read(Place::of(address));
            memory.set_word(address, word);
            word
        };
        let instruction = Instruction(copy(ic));
        match instruction.opcode() {
            Opcode::Get | Opcode::Put => {}
            Opcode::Supervisor => {
                // Its arguments, the stack pointer and the top of the stack.
                copy(ic.wrapping_sub(2));
                copy(ic.wrapping_sub(4));
                let top = copy(STACK_POINTER);
                copy(top);
            }
            _ => _ = copy(instruction.operand()),
        }
    }

    /// A place that holds `value`, the operand of an `LV`.
    pub(super) fn constant(&mut self, value: u16) -> Place {
        let place = Place(FIRST_CONSTANT + 2 * value);
        self.write(place, value);
        place
    }

    #[inline(always)]
    pub(super) fn read(&self, place: Place) -> u16 {
        let mut bytes = [0; 2];
        bytes.copy_from_slice(&self.0[usize::from(place.0)..][..2]);
        u16::from_le_bytes(bytes)
    }

    #[inline(always)]
    pub(super) fn write(&mut self, place: Place, word: u16) {
        self.0[usize::from(place.0)..][..2].copy_from_slice(&word.to_le_bytes());
    }
}

/// Eight bytes at a time, which is several times as fast as one by one.
fn copy_reversed(from: &[u8], to: &mut [u8]) {
    let (from, _) = from.as_chunks::<8>();
    let (to, _) = to.as_chunks_mut::<8>();
    for (from, to) in from.iter().rev().zip(to) {
        *to = u64::from_le_bytes(*from).to_be_bytes();
    }
}
