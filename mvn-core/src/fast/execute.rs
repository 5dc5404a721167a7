//! Runs the groups. The compiler makes a copy of [`execute`] for each shape, and trims it to a few
//! instructions of the host's, so a group costs one choice and then straight code.
//!
//! Three loops nest, and each leaves what is rare to the one outside it: [`execute_path`] goes
//! through a path's groups, [`follow`] through linked paths, and [`run`] makes paths and links.

use std::hint::{black_box, cold_path};

use seq_macro::seq;

use super::group::{Ending, Group, PARTS, Shape};
use super::image::{Image, Place};
use super::links::NO_PATH;
use super::marks::{Mark, Marks};
use super::plain::{apply, is_plain};
use super::translation::Translation;
use crate::cycle::divide;
use crate::{Instruction, LAST_WORD, Opcode, Processor, Registers};

/// Where execution goes after a group.
#[derive(Clone, Copy, PartialEq)]
enum Flow {
    /// To the next group of the path.
    Next,
    /// To the path at the group's address.
    Jump,
    /// Through an `RS`, to the address that the group's operand holds.
    Return,
    /// Through a rewritten `JP`. Its opcode is 0, so again the group's operand holds the address.
    RewrittenJump,
    /// To the rewritten instruction at the group's address, which the group did not execute.
    Unusual,
    /// To the machine, for the instruction at the group's address.
    Stop,
}

/// Runs until the count of steps reaches `goal`, or the next instruction is the machine's.
pub(super) fn run(
    translation: &mut Translation,
    image: &mut Image,
    processor: &mut Processor,
    goal: u64,
) {
    while processor.steps < goal && processor.registers.ic <= LAST_WORD {
        let entry = translation.entry(processor.registers.ic, image);
        let (last_group, flow) = follow(translation, entry, image, processor, goal);
        match flow {
            Flow::Unusual if execute_unusual(image, &translation.marks, processor) => {}
            Flow::Unusual | Flow::Stop => return,
            _ => translation.link(last_group, processor.registers.ic),
        }
    }
}

/// Goes from path to path, starting with the group at index `entry`, until the goal or a way that
/// leads to no known path. Gives the index of the last group, and how it was left.
#[inline(never)]
fn follow(
    translation: &Translation,
    mut entry: u16,
    image: &mut Image,
    processor: &mut Processor,
    goal: u64,
) -> (usize, Flow) {
    let Translation { groups, entries, marks } = translation;
    // A local variable can stay in a register of the host's.
    let mut ac = processor.registers.ac;
    loop {
        let path = &groups[usize::from(entry)..];
        let (group, flow) = execute_path(path, &mut ac, &mut processor.cycles, image, marks);
        processor.steps += u64::from(group.steps);
        processor.cycles += u64::from(group.cycles);
        let mut ic = group.address;
        match flow {
            Flow::Jump => entry = group.links.only(),
            Flow::Return | Flow::RewrittenJump => {
                let opcode = if flow == Flow::Return { Opcode::Return } else { Opcode::Jump };
                processor.steps += 1;
                processor.cycles += u64::from(opcode.cycles());
                ic = image.read(group.operand);
                entry = group.links.find(ic, entries);
            }
            _ => entry = NO_PATH,
        }
        if usize::from(entry) >= groups.len() || processor.steps >= goal {
            processor.registers.ic = ic;
            processor.registers.ac = ac;
            return (groups.element_offset(group).unwrap_or(0), flow);
        }
    }
}

/// Executes groups until one leaves the path. Gives that group, and how.
#[inline(always)]
fn execute_path<'a>(
    path: &'a [Group],
    ac: &mut u16,
    cycles: &mut u64,
    image: &mut Image,
    marks: &Marks,
) -> (&'a Group, Flow) {
    for group in path {
        let flow = seq!(NUMBER in 0..704 {
            match group.shape {
                #(Shape::Number~NUMBER => match execute::<NUMBER>(group, ac, image, marks) {
                    // This stops the compiler from merging the arms' tails, which costs jumps.
                    Flow::Next => {
                        black_box(());
                        continue;
                    }
                    flow => flow,
                })*
            }
        });
        if flow != Flow::Unusual
            || !execute_on_ac(Instruction(image.read(group.operand)), ac, cycles, image)
        {
            return (group, flow);
        }
    }
    unreachable!("the last group of a path always leaves it")
}

/// Executes a group whose shape has this number.
#[inline(always)]
fn execute<const SHAPE: usize>(
    group: &Group,
    ac: &mut u16,
    image: &mut Image,
    marks: &Marks,
) -> Flow {
    seq!(PART in 0..6 {
        if const { Shape::has_part(SHAPE, PART) } {
            execute_part(const { PARTS[PART] }, group.places[PART], ac, image);
        }
    });
    match const { Shape::ending(SHAPE) } {
        Ending::Jump => return Flow::Jump,
        Ending::JumpIfZero if *ac == 0 => return Flow::Jump,
        Ending::JumpIfNegative if *ac >= 0x8000 => return Flow::Jump,
        Ending::JumpUnlessZero if *ac != 0 => return Flow::Jump,
        Ending::JumpUnlessNegative if *ac < 0x8000 => return Flow::Jump,
        Ending::None | Ending::JumpIfZero | Ending::JumpIfNegative => {}
        Ending::JumpUnlessZero | Ending::JumpUnlessNegative => {}
        Ending::Call => image.write(group.operand, group.address),
        Ending::Return if image.read(group.operand) > LAST_WORD => return Flow::Stop,
        Ending::Return => return Flow::Return,
        Ending::Divide => match divide(*ac, image.read(group.operand)) {
            Some(quotient) => *ac = quotient,
            None => return Flow::Stop,
        },
        Ending::Rewritten => {
            return execute_rewritten(Instruction(image.read(group.operand)), ac, image, marks);
        }
        Ending::Stop => return Flow::Stop,
    }
    Flow::Next
}

#[inline(always)]
fn execute_part(opcode: Opcode, place: Place, ac: &mut u16, image: &mut Image) {
    match opcode {
        Opcode::Load => *ac = image.read(place),
        Opcode::Multiply => *ac = ac.wrapping_mul(image.read(place)),
        Opcode::Add => *ac = ac.wrapping_add(image.read(place)),
        Opcode::Subtract => *ac = ac.wrapping_sub(image.read(place)),
        _ => image.write(place, *ac),
    }
}

/// Executes the usual rewritten instructions, which index a table. Only a jump leaves the path.
#[inline(always)]
fn execute_rewritten(
    instruction: Instruction,
    ac: &mut u16,
    image: &mut Image,
    marks: &Marks,
) -> Flow {
    // One comparison tells both the opcode and that the operand is inside memory.
    let is = |opcode| instruction.0.wrapping_sub(Instruction::new(opcode, 0).0) <= LAST_WORD;
    let place = Place::of(instruction.0);
    if is(Opcode::Load) {
        execute_part(Opcode::Load, place, ac, image);
    } else if is(Opcode::Store) && !marks.is_relied_on(instruction.operand()) {
        execute_part(Opcode::Store, place, ac, image);
    } else if is(Opcode::Add) {
        execute_part(Opcode::Add, place, ac, image);
    } else if is(Opcode::Subtract) {
        execute_part(Opcode::Subtract, place, ac, image);
    } else if is(Opcode::Jump) {
        return Flow::RewrittenJump;
    } else {
        cold_path();
        return Flow::Unusual;
    }
    Flow::Next
}

/// Executes a rewritten `ML`, `DV` or `LV`, and says whether it did. These are too rare for a copy
/// in each arm, but need not leave the path.
#[inline(always)]
fn execute_on_ac(instruction: Instruction, ac: &mut u16, cycles: &mut u64, image: &Image) -> bool {
    let opcode = instruction.opcode();
    let operand = instruction.operand();
    let word = image.read(Place::of(operand));
    if opcode == Opcode::LoadValue {
        *ac = operand;
        // The path counts it as an `LD`.
        *cycles -= u64::from(Opcode::Load.cycles() - opcode.cycles());
    } else if opcode == Opcode::Multiply && operand <= LAST_WORD {
        *ac = ac.wrapping_mul(word);
    } else if opcode == Opcode::Divide
        && operand <= LAST_WORD
        && let Some(quotient) = divide(*ac, word)
    {
        *ac = quotient;
    } else {
        return false;
    }
    true
}

/// Executes the instruction at IC, unless it is the machine's. Says whether it did.
fn execute_unusual(image: &mut Image, marks: &Marks, processor: &mut Processor) -> bool {
    let Registers { mut ic, mut ac, .. } = processor.registers;
    let instruction = Instruction(image.read(Place::of(ic)));
    let opcode = instruction.opcode();
    let operand = instruction.operand();
    let word = image.read(Place::of(operand));
    if !is_plain(opcode, operand, word) {
        return false;
    }
    let stored = apply(opcode, operand, word, &mut ic, &mut ac);
    if ic > LAST_WORD || stored.is_some() && marks.has(operand, Mark::Translated) {
        return false;
    }
    if let Some(stored) = stored {
        image.write(Place::of(operand), stored);
    }
    processor.registers.ic = ic;
    processor.registers.ac = ac;
    processor.steps += 1;
    processor.cycles += u64::from(opcode.cycles());
    true
}
