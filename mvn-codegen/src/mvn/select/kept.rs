//! Bringing back the [kept parameters](crate::mvn::recursion::Kept) after a call to itself.
//!
//! A step is taken back only when an operation needs the parameter. So `f(n - 1) + f(n - 2)` takes 1
//! off the word for each call, and adds 2 at the end.
//!
//! Invariant: each kept parameter's word holds its value, plus its step if `Selector::stepped` lists
//! one. That list is empty at the end of every block.

use mvn_ir::{Instruction, Var};

use super::Selector;
use crate::mvn::code::{Action, Place, Role};
use crate::mvn::recursion::{Change, step_of};

impl Selector<'_, '_> {
    pub(super) fn is_kept(&self, var: Var) -> bool {
        let positions = self.context.prepared.kept[self.id].positions();
        positions.iter().any(|&position| self.function.parameters[position] == var)
    }

    /// Comes after each instruction, and deals with what it did to the kept parameters.
    pub(super) fn undo_call(&mut self, block: usize, index: usize) {
        let kept = &self.context.prepared.kept[self.id];
        let Some(call) = kept.call_at(block, index) else { return };
        let mut steps = self.blocks[self.current].steps.iter_mut();
        if let Some(step) = steps.rfind(|step| matches!(step.action, Action::Call { .. })) {
            step.role = Role::Keeps(call);
        }
        self.stepped.clear();
        for (position, change) in kept.changes(call) {
            let parameter = self.function.parameters[position];
            match change {
                Change::Step(0) => {}
                Change::Step(step) => self.stepped.push((parameter, step)),
                Change::UndoneBy(actions) => {
                    self.emit(actions);
                    self.store(parameter);
                }
            }
        }
    }

    /// Translates `x = p + 5` from the word of a parameter that has stepped. Says if it was such.
    pub(super) fn add_to_stepped(&mut self, instruction: &Instruction) -> bool {
        let Some((parameter, addend)) = step_of(instruction) else { return false };
        let Some(&(_, step)) = self.stepped.iter().find(|(var, _)| *var == parameter) else {
            return false;
        };
        self.load(parameter.into());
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
