//! V0, the course's stack machine: its listing, and an interpreter of it.
//!
//! The listing is the tree in postfix order: `1 + 2 * 3` pushes 1, 2 and 3, multiplies, and adds.

use mvn_source::{Diagnostics, SourceFile};

use crate::parser::{Node, parse};

/// The V0 listing, an instruction a line.
pub fn to_v0(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<String> {
    let mut listing = String::new();
    write(&parse(file, diagnostics)?, &mut listing);
    Some(listing + "print;\nhalt;\n")
}

fn write(node: &Node, listing: &mut String) {
    let Some((first, rest)) = node.operands.split_first() else {
        *listing += &format!("push {} ;\n", node.value);
        return;
    };
    write(first, listing);
    for operand in rest {
        write(operand, listing);
        *listing += if node.operator == Some('+') { "add;\n" } else { "mul;\n" };
    }
}

/// What a listing prints; `None` if it is not one that can run.
pub fn run_v0(listing: &str) -> Option<String> {
    let mut stack = Vec::<i32>::new();
    let mut output = String::new();
    for instruction in listing.split(';') {
        let result = match instruction.split_whitespace().collect::<Vec<_>>()[..] {
            ["push", number] => number.parse().ok()?,
            ["add"] => stack.pop()?.checked_add(stack.pop()?)?,
            ["mul"] => stack.pop()?.checked_mul(stack.pop()?)?,
            ["print"] => {
                output += &format!("{}\n", stack.pop()?);
                continue;
            }
            ["halt"] => return Some(output),
            _ => return None,
        };
        stack.push(result);
    }
    None
}
