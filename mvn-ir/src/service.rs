//! Library routines that a back end may replace with code of its own.

/// What a library function does. Its body does it on every target, so a back end is free to know
/// nothing of this. The optimiser keeps such a function whole, with its results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Service {
    /// `→`: takes blanks, and the bytes from tab to CR, from the input.
    SkipBlanks,
    /// `→ I16`: skips blanks and reads `[sign] digits`. Gives 0 if there is no digit, and else
    /// any other number.
    ReadDecimal,
    /// `→ I16`: the low 16 bits of the number that was read. Only a branch may come between the
    /// reading and this.
    DecimalRead,
}
