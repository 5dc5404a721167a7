//! Where arguments and results travel.
//!
//! The last 16-bit one goes in AC, and the last wide one in the runtime's wide accumulator. The
//! caller stores the other arguments in the callee's own variables. The other results come back
//! through an area that all functions share.

use mvn_ir::{Function, Type};

/// The positions, among some arguments or results, of those that travel in a register.
#[derive(Clone, Copy, Default)]
pub(super) struct InRegisters {
    pub ac: Option<usize>,
    pub wide: Option<usize>,
}

impl InRegisters {
    pub(super) fn of(types: impl Iterator<Item = Type>) -> Self {
        let mut registers = Self::default();
        for (at, ty) in types.enumerate() {
            if ty == Type::I16 {
                registers.ac = Some(at);
            } else {
                registers.wide = Some(at);
            }
        }
        registers
    }

    pub(super) fn of_parameters(function: &Function) -> Self {
        let mut registers = Self::of(function.parameters.iter().map(|var| var.ty));
        // A test that calls the function cannot reach the wide accumulator.
        if function.is_kept() {
            registers.wide = None;
        }
        registers
    }

    pub(super) fn has(self, at: usize) -> bool {
        self.ac == Some(at) || self.wide == Some(at)
    }
}

/// The word of the shared area at which each result lies, unless it travels in a register.
pub(super) fn result_words(types: &[Type]) -> Vec<Option<u16>> {
    let registers = InRegisters::of(types.iter().copied());
    let mut words = Vec::new();
    let mut next = 0;
    for (at, ty) in types.iter().enumerate() {
        if registers.has(at) {
            words.push(None);
        } else {
            words.push(Some(next));
            next += ty.bytes() as u16 / 2;
        }
    }
    words
}

/// The size of the shared area that a function with these results needs.
pub(super) fn shared_result_words(types: &[Type]) -> usize {
    let shared = types.iter().zip(result_words(types)).filter(|(_, word)| word.is_some());
    shared.map(|(ty, _)| ty.bytes() as usize / 2).sum()
}
