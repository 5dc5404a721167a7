//! Memory as the fast loop keeps it, with the shapes decoded so far.
//!
//! The bytes are in reverse order, which makes every word little-endian, at odd addresses too. A
//! word's place is the [`mirror`] of its address.

use super::shape::{self, LONGEST};
use crate::{Instruction, LAST_WORD, MEMORY_SIZE, Memory, Opcode};

/// Room below place 0, so that reading ahead in a group needs no bounds check.
const MARGIN: usize = 2 * LONGEST;
/// A store to a guarded place may change a decoded word. Beside the mark is that word's opcode.
const GUARDED: u8 = 0x10;
/// The place overlaps a decoded word by one byte.
const STRADDLES: u8 = 0x20;
/// A word that changes its opcode this often is decoded each time that it runs.
const RESTLESS: u8 = 3;
/// Any opcode may have an operand up to this: a call also goes on at the word after it.
const SAFE_OPERAND: u16 = LAST_WORD - 2;

pub(super) const UNDECODED: u16 = 0;

/// From an address to its place, and back; an instruction's opcode is ignored.
#[inline(always)]
pub(super) fn mirror(address: u16) -> usize {
    !usize::from(address) & 0xFFF
}

pub(super) struct Image {
    bytes: [u8; MARGIN + MEMORY_SIZE + 1],
    shapes: [u16; MEMORY_SIZE],
    guards: [u8; MEMORY_SIZE],
    changes: [u8; MEMORY_SIZE],
}

impl Image {
    pub(super) fn of(memory: &Memory) -> Self {
        let mut image =
            Self { bytes: [0; _], shapes: [UNDECODED; _], guards: [0; _], changes: [0; _] };
        image.bytes[MARGIN + 1..].copy_from_slice(memory.bytes());
        image.bytes[MARGIN + 1..].reverse();
        image
    }

    pub(super) fn copy_to(&self, memory: &mut Memory) {
        let pairs = memory
            .bytes_mut()
            .as_chunks_mut::<8>()
            .0
            .iter_mut()
            .zip(self.bytes.as_rchunks::<8>().1.iter().rev());
        pairs.for_each(|(to, from)| *to = u64::from_le_bytes(*from).to_be_bytes());
    }

    /// The word `count` words after the one at `place`.
    #[inline(always)]
    pub(super) fn ahead(&self, place: usize, count: usize) -> u16 {
        self.bytes[MARGIN + place - 2 * count..]
            .first_chunk()
            .copied()
            .map_or(0, u16::from_le_bytes)
    }

    #[inline(always)]
    pub(super) fn word(&self, place: usize) -> u16 {
        self.ahead(place, 0)
    }

    #[inline(always)]
    pub(super) fn shape(&self, place: usize) -> u16 {
        self.shapes[place]
    }

    /// Stores a word, and says whether every shape still holds.
    #[inline(always)]
    pub(super) fn store(&mut self, place: usize, word: u16) -> bool {
        self.bytes[MARGIN + place..][..2].copy_from_slice(&word.to_le_bytes());
        let guard = self.guards[place];
        let holds =
            guard == 0 || guard == GUARDED | (word >> 12) as u8 && word & 0xFFF <= SAFE_OPERAND;
        if !holds {
            self.forget(place);
        }
        holds
    }

    /// Drops the shapes of all the groups that hold a byte of the word at `place`.
    #[cold]
    #[inline(never)]
    fn forget(&mut self, place: usize) {
        let (first, last) = (place.saturating_sub(1), (place + 1).min(MEMORY_SIZE - 1));
        self.shapes[first..MEMORY_SIZE.min(place + 2 * LONGEST)].fill(UNDECODED);
        self.changes[first..=last].iter_mut().for_each(|count| *count = count.saturating_add(1));
        self.guards[place] = 0;
    }

    /// The shape of the group at `place`; the empty one if its first instruction is not plain.
    #[inline(never)]
    pub(super) fn decode(&mut self, place: usize) -> u16 {
        let is_restless = |place: usize| self.changes[place] >= RESTLESS;
        if is_restless(place) {
            return self
                .plain(place)
                .map_or(0, |opcode| const { shape::singles() }[opcode as usize]);
        }
        let places = (0..LONGEST).map_while(|count| place.checked_sub(2 * count));
        let (mut opcodes, mut count) = ([Opcode::Halt; LONGEST], 0);
        for opcode in places
            .clone()
            .take_while(|&place| !is_restless(place))
            .map_while(|place| self.plain(place))
        {
            (opcodes[count], count) = (opcode, count + 1);
        }
        let (shape, length) = shape::longest(&opcodes[..count]);
        for (at, opcode) in places.zip(opcodes).take(length) {
            self.guards[at] = self.guards[at] & STRADDLES | GUARDED | opcode as u8;
            self.guards[at - 1] |= STRADDLES;
            self.guards.get_mut(at + 1).into_iter().for_each(|guard| *guard |= STRADDLES);
        }
        self.shapes[place] = shape;
        shape
    }

    /// The opcode at `place`, if the instruction and what follows it lie inside memory.
    fn plain(&self, place: usize) -> Option<Opcode> {
        let instruction = Instruction(self.word(place));
        let highest = match instruction.opcode() {
            Opcode::Halt | Opcode::Get | Opcode::Put | Opcode::Supervisor => return None,
            Opcode::LoadValue => 0xFFF,
            Opcode::Call => SAFE_OPERAND,
            _ => LAST_WORD,
        };
        (instruction.operand() <= highest && place >= mirror(SAFE_OPERAND))
            .then(|| instruction.opcode())
    }
}
