//! Turns the printing of constants into text, and joins texts of one statement.

use crate::{Function, Instruction, Op};

/// A padded constant longer than this is cheaper to format at run time.
const LONGEST_FOLDED: usize = 64;

pub(super) fn run(function: &mut Function) {
    for block in &mut function.blocks {
        for instruction in &mut block.instructions {
            if let Some(text) = constant_text(instruction) {
                instruction.op = Op::PutText(text);
                instruction.operands = Vec::new();
            }
        }
        block.instructions.dedup_by(|later, earlier| match (&mut earlier.op, &later.op) {
            (Op::PutText(text), Op::PutText(more)) if earlier.span == later.span => {
                text.extend(more);
                true
            }
            _ => false,
        });
        block.instructions.retain(|instruction| instruction.op != Op::PutText(Vec::new()));
    }
}

fn constant_text(instruction: &Instruction) -> Option<Vec<u8>> {
    match (&instruction.op, &instruction.operands[..]) {
        (Op::PutChar, [character]) => {
            Some(Vec::from_iter(Some(character.int()? as u8).filter(|&byte| byte != 0)))
        }
        (Op::PutNumber(format), [number, width]) => format
            .render(*number, width.int()?)
            .map(String::into_bytes)
            .filter(|text| text.len() <= LONGEST_FOLDED),
        _ => None,
    }
}
