//! A group is the few instructions that are executed for one choice:
//!
//! ```text
//! [LD] [ML] [AD] [SB] [MM] [SB] [ending]
//! ```
//!
//! Any of them may be missing. The last `SB` is for the test of a counter that was just stored.
//! Those before the ending are the group's *parts*, which cannot fail or jump. Which parts it has,
//! and which ending, is its *shape*.

use seq_macro::seq;

use super::image::Place;
use super::links::Links;
use crate::Opcode::{self, Add, Load, Multiply, Store, Subtract};

/// The parts that a group may have, in order. `LV` is the `LD` of a constant.
pub(super) const PARTS: [Opcode; 6] = [Load, Multiply, Add, Subtract, Store, Subtract];

pub(super) struct Group {
    pub shape: Shape,
    /// The operand of each part that it has.
    pub places: [Place; PARTS.len()],
    /// The operand of its ending.
    pub operand: Place,
    /// The value of IC if the path is left here. For a call, the return address.
    pub address: u16,
    /// The steps from the start of the path to that point.
    pub steps: u16,
    /// Their cycles.
    pub cycles: u16,
    pub links: Links,
}

/// What a group does after its parts.
#[derive(Clone, Copy)]
pub(super) enum Ending {
    /// Goes on to the next group.
    None,
    /// Leaves for another path.
    Jump,
    JumpIfZero,
    JumpIfNegative,
    /// For a `JZ` that the path takes: leaves if it is not taken.
    JumpUnlessZero,
    /// For a `JN` that the path takes: leaves if it is not taken.
    JumpUnlessNegative,
    /// Only stores the return address: the subroutine's groups come next in the path.
    Call,
    /// Returns to an address that was not known when the path was made.
    Return,
    Divide,
    /// Executes the instruction at its operand, a word that the program changes.
    Rewritten,
    /// Leaves the instruction at its address to the machine.
    Stop,
}

impl Ending {
    const ALL: [Self; 11] = [
        Self::None,
        Self::Jump,
        Self::JumpIfZero,
        Self::JumpIfNegative,
        Self::JumpUnlessZero,
        Self::JumpUnlessNegative,
        Self::Call,
        Self::Return,
        Self::Divide,
        Self::Rewritten,
        Self::Stop,
    ];
}

// `seq!` takes only a literal, here and in `execute.rs`.
const _: () = assert!(Ending::ALL.len() << PARTS.len() == 704);

seq!(NUMBER in 0..704 {
    /// The low bits of its number say which parts there are, and the rest is the ending. It is an
    /// enum so that a `match` on it needs no check of range.
    #[derive(Clone, Copy)]
    pub(super) enum Shape { #(Number~NUMBER,)* }

    static SHAPES: [Shape; 704] = [#(Shape::Number~NUMBER,)*];
});

impl Shape {
    /// `parts` has a bit for each of [`PARTS`], the first lowest.
    pub(super) fn new(parts: usize, ending: Ending) -> Self {
        SHAPES[(ending as usize) << PARTS.len() | parts]
    }

    pub(super) const fn has_part(number: usize, part: usize) -> bool {
        number >> part & 1 == 1
    }

    pub(super) const fn ending(number: usize) -> Ending {
        Ending::ALL[number >> PARTS.len()]
    }
}
