//! The 4096 bytes.

use std::fmt;

/// The number of bytes of memory.
pub const MEMORY_SIZE: usize = 4096;
/// The highest address of a word.
pub const LAST_WORD: u16 = 0xFFE;

/// Memory. A word is two bytes, high byte first, at any address up to [`LAST_WORD`].
#[derive(PartialEq, Eq)]
pub struct Memory(Box<[u8; MEMORY_SIZE]>);

impl Memory {
    /// The word at `address`, unless that is past the last word.
    #[inline]
    pub fn word(&self, address: u16) -> Option<u16> {
        let pair = self.0.get(usize::from(address)..)?.first_chunk()?;
        Some(u16::from_be_bytes(*pair))
    }

    /// Stores a word and returns the one it replaces. Past the last word, nothing is stored.
    #[inline]
    pub fn set_word(&mut self, address: u16, word: u16) -> Option<u16> {
        let pair = self.0.get_mut(usize::from(address)..)?.first_chunk_mut()?;
        Some(u16::from_be_bytes(std::mem::replace(pair, word.to_be_bytes())))
    }

    /// All the bytes.
    pub fn bytes(&self) -> &[u8; MEMORY_SIZE] {
        &self.0
    }

    /// All the bytes, to change.
    pub fn bytes_mut(&mut self) -> &mut [u8; MEMORY_SIZE] {
        &mut self.0
    }

    /// Fills memory with noise that depends only on `seed`, in every release.
    pub(crate) fn randomize(&mut self, seed: u64) {
        // SplitMix64, written out because a graded run must repeat after any upgrade.
        let mut state = seed;
        for chunk in self.0.chunks_exact_mut(8) {
            state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
            let mixed = (state ^ state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
            chunk.copy_from_slice(&(mixed ^ mixed >> 31).to_be_bytes());
        }
    }
}

impl Clone for Memory {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }

    /// Unlike a derived one, this allocates nothing.
    fn clone_from(&mut self, source: &Self) {
        *self.0 = *source.0;
    }
}

impl Default for Memory {
    fn default() -> Self {
        Self(Box::new([0; MEMORY_SIZE]))
    }
}

impl fmt::Debug for Memory {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = (0..=LAST_WORD).step_by(2).filter_map(|at| Some((at, self.word(at)?)));
        let used = words.filter(|&(_, word)| word != 0);
        formatter
            .debug_list()
            .entries(used.map(|(at, word)| format!("{at:03X}:{word:04X}")))
            .finish()
    }
}
