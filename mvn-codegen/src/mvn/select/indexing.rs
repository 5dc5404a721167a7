//! Reaching memory at a computed address.
//!
//! The machine's only way is to add the address to an opcode, store that as an instruction, and
//! run it. A patched instruction then also remembers its address. So `v[i + 1]` after `v[i]` is
//! that instruction plus 2, and a store to `v[i]` is the load plus /1000. To see that, addresses
//! are followed as a variable times a number, plus a constant.
//!
//! Invariant: all that `Known` lists is true now. It forgets what involves a variable when that
//! is assigned, and everything at a call, which may run the same instructions again.

use mvn_core::Opcode;
use mvn_ir::{Binary, Instruction, Op, Type, Value, Var};

use super::Selector;
use crate::mvn::code::Action::{Add, Load, Store};
use crate::mvn::code::{Constant, Place};

/// Only the latest are remembered, which keeps the work linear.
const MOST_KNOWN: usize = 16;

/// `var * factor + constant`.
#[derive(Clone, Copy)]
struct Linear {
    var: Var,
    factor: u16,
    constant: Constant,
}

#[derive(Clone, Default)]
pub(super) struct Known {
    /// What some variables are in terms of others.
    forms: Vec<(Var, Linear)>,
    /// What the patched instructions with these numbers hold, the latest last.
    patches: Vec<(usize, Linear)>,
}

impl Known {
    fn form_of(&self, var: Var) -> Linear {
        match self.forms.iter().find(|(known, _)| *known == var) {
            Some(&(_, form)) => form,
            None => Linear { var, factor: 1, constant: Constant { symbol: None, offset: 0 } },
        }
    }

    /// The latest patched instruction that differs from `wanted` by a number, and that number.
    fn near(&self, wanted: Linear) -> Option<(usize, u16)> {
        let base = |form: &Linear| (form.var, form.factor, form.constant.symbol);
        let (id, held) = self.patches.iter().rfind(|(_, held)| base(held) == base(&wanted))?;
        Some((*id, wanted.constant.offset.wrapping_sub(held.constant.offset)))
    }
}

impl Selector<'_, '_> {
    /// Writes an instruction for the word `offset` bytes past `address`, and gives its number.
    pub(super) fn patch(&mut self, opcode: Opcode, address: Value, offset: i32) -> usize {
        self.context.patches += 1;
        let id = self.context.patches;
        let bias = mvn_core::Instruction::new(opcode, 0).0.wrapping_add(offset as u16);
        let mut near = None;
        if let Some(var) = address.var() {
            let mut form = self.indexing.form_of(var);
            form.constant = form.constant.plus(bias);
            // An address that needs no working out is as quick to read as another instruction.
            if form.var != var {
                near = self.indexing.near(form);
            }
            self.indexing.patches.push((id, form));
        }
        match near {
            Some((other, gap)) => self.emit([Load(Place::Patch(other)), Add(Place::number(gap))]),
            None => self.emit([Load(self.place(address)), Add(Place::number(bias))]),
        }
        self.emit([Store(Place::Patch(id))]);
        id
    }

    /// Moves what is known past an instruction.
    pub(super) fn follow_addresses(&mut self, instruction: &Instruction) {
        if matches!(instruction.op, Op::Call(_)) || self.context.ranges.is_none() {
            self.indexing = Known::default();
            return;
        }
        let new = self.form_of_result(instruction);
        let assigns = |var: &Var| instruction.results.contains(var);
        let Known { forms, patches } = &mut self.indexing;
        forms.retain(|(var, _)| !assigns(var));
        if let Some(form) = new {
            forms.push((instruction.results[0], form));
        }
        forms.retain(|(_, form)| !assigns(&form.var));
        patches.retain(|(_, form)| !assigns(&form.var));
        forms.drain(..forms.len().saturating_sub(MOST_KNOWN));
        patches.drain(..patches.len().saturating_sub(MOST_KNOWN));
    }

    fn form_of_result(&self, instruction: &Instruction) -> Option<Linear> {
        let (&Op::Binary(binary), &[Value::Var(left), right]) =
            (&instruction.op, &instruction.operands[..])
        else {
            return None;
        };
        let (Type::I16, Place::Constant(right)) = (left.ty, self.place(right)) else { return None };
        let mut form = self.indexing.form_of(left);
        match binary {
            Binary::Add => form.constant = form.constant.sum(right)?,
            Binary::Subtract => form.constant = form.constant.plus(right.number()?.wrapping_neg()),
            Binary::Multiply => {
                form.constant.offset = form.constant.number()?.wrapping_mul(right.number()?);
                form.factor = form.factor.wrapping_mul(right.number()?);
            }
            _ => return None,
        }
        Some(form)
    }
}
