//! What a whole program asks of the runtime.
//!
//! Some jobs have a small routine for the usual case and a general one. A program that needs the
//! general one anywhere uses it everywhere, and so never has both. This is found out first, by
//! looking at every operation once.
//!
//! Invariant: it covers every function that is translated.

use std::collections::BTreeSet;

use mvn_ir::{CallGraph, Exit, Format, Instruction, Op, Program, Type};

#[derive(Default)]
pub(in crate::mvn) struct Needs {
    /// The float formats that it computes in.
    pub floats: BTreeSet<Type>,
    /// It prints an integer that is more than 16-bit decimal with blanks before it.
    pub formatted_integers: bool,
    /// It makes a float of an integer that is not a signed word.
    pub long_to_float: bool,
}

impl Needs {
    pub(super) fn of(program: &Program, calls: &CallGraph) -> Self {
        let mut needs = Self::default();
        for block in calls.callees_first().flat_map(|id| &program.functions[id].blocks) {
            for instruction in &block.instructions {
                needs.add(instruction);
            }
            if let Exit::Branch(_, [left, _], _) = block.exit {
                needs.floats.insert(left.ty());
            }
        }
        needs.floats.retain(|ty| ty.is_float());
        needs
    }

    fn add(&mut self, Instruction { op, operands, results, .. }: &Instruction) {
        match *op {
            // These only move bits about.
            Op::Copy | Op::Load(_) | Op::Store(_) | Op::Call(_) | Op::Negate => return,
            Op::PutNumber(format) if !operands[0].ty().is_float() => {
                self.formatted_integers |=
                    format != Format::default() || operands[0].ty() != Type::I16;
            }
            Op::Convert { signed } if results[0].ty.is_float() && !operands[0].ty().is_float() => {
                self.long_to_float |= !signed || operands[0].ty() != Type::I16;
            }
            _ => {}
        }
        self.floats.extend(operands.iter().map(|operand| operand.ty()));
        self.floats.extend(results.iter().map(|result| result.ty));
    }

    /// The feature that chooses the runtime's float routines.
    pub(in crate::mvn) fn features(&self) -> &'static [&'static str] {
        match (self.floats.contains(&Type::F32), self.floats.contains(&Type::F64)) {
            (true, true) => &["both_floats"],
            (true, false) => &["single"],
            (false, true) => &["double"],
            (false, false) => &[],
        }
    }
}
