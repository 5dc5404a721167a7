//! Makes a path: the groups that run from an address while each `JZ` and `JN` goes its likely way.
//!
//! A path goes through `JP`, into a subroutine at its `SC`, and back out at its `RS`, so of those
//! only the store of the return address is left to do. For example:
//!
//! ```text
//! LOOP  LD N         TWICE  K  /0        the path from LOOP:
//!       JZ END              ML TWO         LD N, JZ END
//!       SC TWICE            RS TWICE       store the return address in TWICE
//!       MM N                               ML TWO, MM N
//!       JP LOOP                            LD N, JZ END, and so on
//! ```

use super::group::{Ending, Group, PARTS, Shape};
use super::image::{Image, Place};
use super::links::Links;
use super::marks::{Mark, Marks};
use crate::{Instruction, LAST_WORD, Opcode};

/// The most steps in a path.
pub(super) const LONGEST: u16 = 128;
/// A path with fewer steps goes on even through a jump backward. That unrolls small loops.
const SHORT: u16 = 24;
/// From a higher address, the next instruction would be outside memory.
const LAST_WITH_A_NEXT: u16 = LAST_WORD - 2;

/// A path stores into an instruction that it, or another, was made from.
pub(super) struct StoresIntoCode;

/// Adds to `groups` the path from `start`.
pub(super) fn translate(
    start: u16,
    image: &mut Image,
    marks: &mut Marks,
    groups: &mut Vec<Group>,
) -> Result<(), StoresIntoCode> {
    let mut path = Path {
        image,
        marks,
        groups,
        parts: 0,
        places: [Place::default(); _],
        steps: 0,
        cycles: 0,
        calls: Vec::new(),
        stores_into_code: false,
    };
    let mut address = start;
    while let Some(next) = path.add(address) {
        address = next;
    }
    if path.stores_into_code { Err(StoresIntoCode) } else { Ok(()) }
}

struct Path<'a> {
    image: &'a mut Image,
    marks: &'a mut Marks,
    groups: &'a mut Vec<Group>,
    /// A bit for each part that the unfinished group has.
    parts: usize,
    /// The operands of those parts.
    places: [Place; PARTS.len()],
    steps: u16,
    cycles: u16,
    /// The calls of this path whose return address has not been overwritten since.
    calls: Vec<Call>,
    stores_into_code: bool,
}

struct Call {
    routine: u16,
    return_address: u16,
}

impl Path<'_> {
    /// Adds the instruction at `address`, and gives the address of the next, unless the path ends.
    fn add(&mut self, address: u16) -> Option<u16> {
        if self.steps == LONGEST {
            return self.finish(Ending::Jump, address);
        }
        if address > LAST_WITH_A_NEXT {
            return self.finish(Ending::Stop, address);
        }
        if self.marks.has(address, Mark::Written) {
            self.end_group(Ending::Rewritten, address, address);
            // Nearly every instruction that goes on to the next word takes as long as `LD`.
            self.count(Opcode::Load);
            return Some(address + 2);
        }
        self.marks.set(address, Mark::Translated);
        let instruction = Instruction(self.image.read(Place::of(address)));
        if stays_inside_memory(instruction) {
            self.add_instruction(instruction, address)
        } else {
            self.finish(Ending::Stop, address)
        }
    }

    /// An ending that may leave its instruction undone comes before the instruction is counted.
    fn add_instruction(&mut self, instruction: Instruction, address: u16) -> Option<u16> {
        let opcode = instruction.opcode();
        let operand = instruction.operand();
        match opcode {
            Opcode::Load | Opcode::Multiply | Opcode::Add | Opcode::Subtract => {
                self.add_part(opcode, Place::of(operand));
                self.count(opcode);
            }
            Opcode::LoadValue => {
                let constant = self.image.constant(operand);
                self.add_part(Opcode::Load, constant);
                self.count(opcode);
            }
            Opcode::Store => {
                self.note_store(operand);
                self.add_part(opcode, Place::of(operand));
                self.count(opcode);
            }
            Opcode::Divide => {
                self.end_group(Ending::Divide, operand, address);
                self.count(opcode);
            }
            Opcode::JumpIfZero | Opcode::JumpIfNegative => {
                return Some(self.add_branch(opcode, operand, address));
            }
            Opcode::Jump => return self.add_jump(operand, address),
            Opcode::Call => return self.add_call(operand, address),
            Opcode::Return => return self.add_return(operand, address),
            Opcode::Halt | Opcode::Get | Opcode::Put | Opcode::Supervisor => {
                return self.finish(Ending::Stop, address);
            }
        }
        Some(address + 2)
    }

    fn add_jump(&mut self, target: u16, address: u16) -> Option<u16> {
        self.count(Opcode::Jump);
        if target <= address && self.steps >= SHORT {
            return self.finish(Ending::Jump, target);
        }
        Some(target)
    }

    /// A jump backward is likely to be taken, and one forward is not. Gives the likely address.
    fn add_branch(&mut self, opcode: Opcode, target: u16, address: u16) -> u16 {
        self.count(opcode);
        let (if_taken, unless_taken) = match opcode {
            Opcode::JumpIfZero => (Ending::JumpIfZero, Ending::JumpUnlessZero),
            _ => (Ending::JumpIfNegative, Ending::JumpUnlessNegative),
        };
        if target <= address && self.steps < SHORT {
            self.end_group(unless_taken, 0, address + 2);
            target
        } else {
            self.end_group(if_taken, 0, target);
            address + 2
        }
    }

    fn add_call(&mut self, routine: u16, address: u16) -> Option<u16> {
        let return_address = address + 2;
        self.note_store(routine);
        self.calls.push(Call { routine, return_address });
        self.count(Opcode::Call);
        self.end_group(Ending::Call, routine, return_address);
        Some(routine + 2)
    }

    fn add_return(&mut self, routine: u16, address: u16) -> Option<u16> {
        let Some(call) = self.calls.iter().find(|call| call.routine == routine) else {
            self.end_group(Ending::Return, routine, address);
            return None;
        };
        let return_address = call.return_address;
        self.marks.set(routine, Mark::ReturnAddress);
        self.count(Opcode::Return);
        Some(return_address)
    }

    fn note_store(&mut self, address: u16) {
        self.stores_into_code |= self.marks.has(address, Mark::Translated);
        self.marks.set(address, Mark::Written);
        // Words one byte apart overlap.
        self.calls.retain(|call| call.routine.abs_diff(address) > 1);
    }

    fn count(&mut self, opcode: Opcode) {
        self.steps += 1;
        self.cycles += u16::from(opcode.cycles());
    }

    /// Gives the instruction the first part that suits it and comes after those in use. If there is
    /// none, it starts the next group.
    fn add_part(&mut self, opcode: Opcode, place: Place) {
        for (part, suits) in PARTS.into_iter().enumerate() {
            if suits == opcode && self.parts < 1 << part {
                self.parts |= 1 << part;
                self.places[part] = place;
                return;
            }
        }
        self.end_group(Ending::None, 0, 0);
        self.add_part(opcode, place);
    }

    /// Ends the path, which leaves IC at `address`. There is no next instruction to give.
    fn finish(&mut self, ending: Ending, address: u16) -> Option<u16> {
        self.end_group(ending, 0, address);
        None
    }

    /// `operand` and `address` are those of [`Group`].
    fn end_group(&mut self, ending: Ending, operand: u16, address: u16) {
        self.groups.push(Group {
            shape: Shape::new(self.parts, ending),
            places: self.places,
            operand: Place::of(operand),
            address,
            steps: self.steps,
            cycles: self.cycles,
            links: Links::NONE,
        });
        self.parts = 0;
    }
}

/// Whether the word that it names, and for a call the word after that, is inside memory.
fn stays_inside_memory(instruction: Instruction) -> bool {
    match instruction.opcode() {
        Opcode::LoadValue => true,
        Opcode::Call => instruction.operand() <= LAST_WITH_A_NEXT,
        _ => instruction.operand() <= LAST_WORD,
    }
}
