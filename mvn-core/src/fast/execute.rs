//! One arm of straight code for each shape.

use std::hint::{black_box, cold_path};

use seq_macro::seq;

use super::image::{Image, UNDECODED, mirror};
use super::shape;
use crate::cycle::divide;
use crate::{LAST_WORD, Opcode, Processor};

/// So many instructions' cycles still fit the low half of the fuel.
const LONGEST_RUN: u64 = 1 << 28;

/// The state that a run keeps in the host's registers.
struct Cursor {
    /// The place of the next instruction.
    place: usize,
    ac: u16,
    /// The steps left in the high half, and the cycles done in the low: one sum counts both.
    fuel: i64,
}

/// Runs for `steps` or a few more, or until the next instruction is not plain.
#[inline(never)]
pub(super) fn run(image: &mut Image, processor: &mut Processor, steps: u64) {
    const { assert!(shape::COUNT == 624 && shape::LONGEST == 6, "`seq!` needs these as literals") };
    let fuel = ((steps.min(LONGEST_RUN) - 1) << 32).cast_signed();
    let mut cursor =
        Cursor { place: mirror(processor.registers.ic), ac: processor.registers.ac, fuel };
    'run: while cursor.fuel >= 0 {
        let start = cursor.place & 0xFFF;
        let mut shape = image.shape(start);
        let goes_on = loop {
            break seq!(SHAPE in 1..624 {
                match shape {
                    #(SHAPE => cursor.group::<SHAPE>(start, image),)*
                    _ => {
                        cold_path();
                        shape = image.decode(start);
                        if shape == UNDECODED {
                            break 'run;
                        }
                        continue;
                    }
                }
            });
        };
        if !goes_on {
            break;
        }
    }
    (processor.registers.ic, processor.registers.ac) =
        (mirror(cursor.place as u16) as u16, cursor.ac);
    processor.steps += ((fuel >> 32) - (cursor.fuel >> 32)).cast_unsigned();
    processor.cycles += u64::from(cursor.fuel as u32);
}

impl Cursor {
    /// Says whether the run can go on: not if the next instruction would fault.
    #[inline(always)]
    fn group<const SHAPE: u16>(&mut self, start: usize, image: &mut Image) -> bool {
        seq!(AT in 0..6 {
            if const { shape::opcodes(SHAPE)[AT].is_some() }
                && let Some(goes_on) = self.instruction(const { shape::opcodes(SHAPE)[AT] }, start, AT, image)
            {
                return goes_on;
            }
        });
        true
    }

    /// Gives the group's answer if it ends here.
    #[inline(always)]
    fn instruction(
        &mut self,
        opcode: Option<Opcode>,
        start: usize,
        at: usize,
        image: &mut Image,
    ) -> Option<bool> {
        let (opcode, word) = (opcode?, image.ahead(start, at));
        let (operand, mut next, mut ending) = (mirror(word), start.wrapping_sub(2 * at + 2), None);
        match opcode {
            Opcode::Jump => next = operand,
            Opcode::JumpIfZero if self.ac != 0 => {}
            Opcode::JumpIfNegative if self.ac < 0x8000 => {}
            Opcode::JumpIfZero | Opcode::JumpIfNegative => {
                // This keeps it a branch, which the host predicts; a conditional move would make
                // the next fetch wait for AC.
                black_box(());
                (next, ending) = (operand, Some(true));
            }
            Opcode::LoadValue => self.ac = word & 0xFFF,
            Opcode::Add => self.ac = self.ac.wrapping_add(image.word(operand)),
            Opcode::Subtract => self.ac = self.ac.wrapping_sub(image.word(operand)),
            Opcode::Multiply => self.ac = self.ac.wrapping_mul(image.word(operand)),
            Opcode::Divide => match divide(self.ac, image.word(operand)) {
                Some(quotient) => self.ac = quotient,
                None => return Some(false),
            },
            Opcode::Load => self.ac = image.word(operand),
            Opcode::Store if !image.store(operand, self.ac) => ending = Some(true),
            Opcode::Call => {
                image.store(operand, 0xFFF_usize.wrapping_sub(next) as u16);
                next = operand.wrapping_sub(2);
            }
            Opcode::Return if image.word(operand) > LAST_WORD => return Some(false),
            Opcode::Return => next = mirror(image.word(operand)),
            _ => {}
        }
        self.place = next;
        self.fuel += i64::from(opcode.cycles()) - (1 << 32);
        ending
    }
}
