//! The groups of instructions that are executed as one: `[load] [operate [adjust]] [MM] [leave]`.
//!
//! A shape is only the opcodes. Operands are read from memory as the group runs, so rewriting one,
//! which is how this machine indexes, costs nothing.

use crate::Opcode::{self, *};

const LOADS: [&[Opcode]; 3] = [&[], &[Load], &[LoadValue]];
const SUMS: [&[Opcode]; 13] = [
    &[],
    &[Add],
    &[Subtract],
    &[Multiply],
    &[Divide],
    &[Add, Add],
    &[Add, Subtract],
    &[Subtract, Add],
    &[Subtract, Subtract],
    &[Multiply, Add],
    &[Multiply, Subtract],
    &[Divide, Add],
    &[Divide, Multiply],
];
const STORES: [&[Opcode]; 2] = [&[], &[Store]];
const LEAVES: [&[Opcode]; 8] = [
    &[],
    &[Jump],
    &[JumpIfZero],
    &[JumpIfNegative],
    &[Call],
    &[Return],
    &[JumpIfZero, Jump],
    &[JumpIfNegative, Jump],
];
/// In each part, a longer choice comes after its prefix.
const PARTS: [&[&[Opcode]]; 4] = [&LOADS, &SUMS, &STORES, &LEAVES];

/// The most instructions in a group.
pub(super) const LONGEST: usize = 6;
/// The shapes are the numbers below this, with a digit for each part. 0 is the empty one.
pub(super) const COUNT: u16 = (LOADS.len() * SUMS.len() * STORES.len() * LEAVES.len()) as u16;

pub(super) const fn opcodes(shape: u16) -> [Option<Opcode>; LONGEST] {
    let (mut opcodes, mut length) = ([None; LONGEST], 0);
    let (mut part, mut rest) = (0, shape as usize);
    while part < PARTS.len() {
        let mut chosen = PARTS[part][rest % PARTS[part].len()];
        while let [first, others @ ..] = chosen {
            (opcodes[length], length, chosen) = (Some(*first), length + 1, others);
        }
        (part, rest) = (part + 1, rest / PARTS[part].len());
    }
    opcodes
}

/// The shape of the longest group that these opcodes start with, and its length.
pub(super) fn longest(opcodes: &[Opcode]) -> (u16, usize) {
    let (mut shape, mut length, mut weight) = (0, 0, 1);
    for choices in PARTS {
        let chosen =
            choices.iter().rposition(|choice| opcodes[length..].starts_with(choice)).unwrap_or(0);
        (shape, length, weight) =
            (shape + weight * chosen, length + choices[chosen].len(), weight * choices.len());
    }
    (shape as u16, length)
}

/// By opcode, the shape of that instruction alone.
pub(super) const fn singles() -> [u16; 16] {
    let (mut singles, mut shape) = ([0; 16], 0);
    while shape < COUNT {
        if let [Some(opcode), None, ..] = opcodes(shape) {
            singles[opcode as usize] = shape;
        }
        shape += 1;
    }
    singles
}
