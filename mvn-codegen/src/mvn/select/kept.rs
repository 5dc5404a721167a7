//! Bringing back the [kept parameters](crate::mvn::recursion::Kept) after a call to itself.
//!
//! A step is taken back only when an operation needs the parameter. So `f(n - 1) + f(n - 2)` takes 1
//! off the word for each call, and adds 2 at the end.
//!
//! Invariant: each kept parameter's word holds its value, plus its step if `Selector::stepped` lists
//! one. That list is empty at the end of every block.

use mvn_ir::{Binary, Instruction, Op, Value, Var};

use super::Selector;
use crate::mvn::code::{Action, Place, Role};
use crate::mvn::recursion::Change;

impl Selector<'_, '_> {
    pub(super) fn is_kept(&self, var: Var) -> bool {
        let positions = self.context.prepared.kept[self.id].positions();
        positions.iter().any(|&position| self.function.parameters[position] == var)
    }

    /// Comes after each instruction, and deals with what it did to the kept parameters.
    pub(super) fn undo_call(&mut self, block: usize, index: usize) {
        let mut unchanged = 0;
        for (position, change) in self.context.prepared.kept[self.id].changes(block, index) {
            let parameter = self.function.parameters[position];
            self.stepped.retain(|&(var, _)| var != parameter);
            match change {
                Change::None => unchanged |= 1 << position,
                Change::Step(step) => self.stepped.push((parameter, step)),
                Change::UndoneBy(actions) => {
                    self.emit(actions);
                    self.store(parameter);
                }
            }
        }
        let mut steps = self.blocks[self.current].steps.iter_mut();
        if unchanged != 0
            && let Some(call) = steps.rfind(|step| matches!(step.action, Action::Call { .. }))
        {
            call.role = Role::Keeps(unchanged);
        }
    }

    /// Translates `x = p + 5` from the word of a parameter that has stepped. Says if it was such.
    pub(super) fn add_to_stepped(&mut self, instruction: &Instruction) -> bool {
        let (&Op::Binary(binary), &[Value::Var(left), Value::Int(_, right)]) =
            (&instruction.op, &instruction.operands[..])
        else {
            return false;
        };
        let Some(&(_, step)) = self.stepped.iter().find(|(var, _)| *var == left) else {
            return false;
        };
        let addend = match binary {
            Binary::Add => right,
            Binary::Subtract => -right,
            _ => return false,
        };
        self.load(left.into());
        self.emit([Action::Add(Place::number(addend - i32::from(step)))]);
        self.store(instruction.results[0]);
        true
    }

    /// Takes back the steps of the parameters that are needed.
    pub(super) fn step_back(&mut self, is_needed: impl Fn(Var) -> bool) {
        for (parameter, step) in std::mem::take(&mut self.stepped) {
            if is_needed(parameter) {
                self.load(parameter.into());
                self.emit([Action::Subtract(Place::number(step))]);
                self.store(parameter);
            } else {
                self.stepped.push((parameter, step));
            }
        }
    }
}
