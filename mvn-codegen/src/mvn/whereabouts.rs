//! Follows where a routine's own variables are, before each step of its final code.
//!
//! A variable has a fixed place, which other routines and its own routine's other calls use too.
//! So its value is there only from an assignment until a call that may re-enter. Across that call
//! it is on the stack, or is lost if the program has no more use for it. A [kept](Kept) parameter
//! is in its place plus a step. Where paths join, a variable that is lost on any of them is lost.

use std::collections::{BTreeMap, BTreeSet};

use mvn_ir::{CallGraph, Function, Var};
use mvn_link::Away;

use super::code::{Action, Role, Routine, Step, StepId};
use super::convention::InRegisters;
use super::recursion::{Change, Kept};

/// Where the variables are that are not in their places.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Whereabouts {
    /// How many words this call has pushed.
    depth: i16,
    /// For each variable on the stack, the depth once it was pushed.
    stacked: BTreeMap<Var, i16>,
    /// What a call has added to each kept parameter.
    stepped: BTreeMap<Var, i16>,
    /// That call has not returned.
    is_in_call: bool,
    lost: BTreeSet<Var>,
}

/// For each step, what holds just before it and while it lasts.
pub(super) fn follow(
    routine: &Routine,
    function: &Function,
    calls: &CallGraph,
    kept: &Kept,
) -> BTreeMap<StepId, Whereabouts> {
    let mut variables = function.locals_in_use();
    variables.retain(|&var| !function.is_temporary(var));
    let mut start = Whereabouts { lost: variables.clone(), ..Whereabouts::default() };
    let in_registers = InRegisters::of_parameters(function);
    for (at, parameter) in function.parameters.iter().enumerate() {
        if !in_registers.has(at) {
            start.lost.remove(parameter);
        }
    }
    let mut found = BTreeMap::new();
    let mut at_entry = BTreeMap::from([(0, start)]);
    let mut pending = BTreeSet::from([0]);
    while let Some(block) = pending.pop_first() {
        let id = |index| StepId { routine: routine.id, block, index };
        let mut now = at_entry[&block].clone();
        let steps = &routine.blocks[block].steps;
        for (index, step) in steps.iter().enumerate() {
            match (step.role, step.action) {
                (Role::Overwrites(parameter), _) => now.lose(parameter),
                (Role::Keeps(call), _) => {
                    now.lost.clone_from(&variables);
                    now.stepped.clear();
                    now.is_in_call = true;
                    for (position, change) in kept.changes(call) {
                        if let Change::Step(step) = change {
                            now.lost.remove(&function.parameters[position]);
                            now.stepped.insert(function.parameters[position], step);
                        }
                    }
                }
                (_, Action::Call { function, .. }) if calls.reenters(routine.id, function) => {
                    now.lost.clone_from(&variables);
                }
                _ => {}
            }
            found.insert(id(index), now.clone());
            now.complete(step);
        }
        for &target in routine.blocks[block].end.targets() {
            let joined = at_entry.get(&target).map_or_else(|| now.clone(), |it| it.meet(&now));
            if at_entry.insert(target, joined.clone()) != Some(joined) {
                pending.insert(target);
            }
        }
        found.insert(id(steps.len()), now);
    }
    found
}

impl Whereabouts {
    fn lose(&mut self, var: Var) {
        self.stepped.remove(&var);
        self.lost.insert(var);
    }

    fn complete(&mut self, step: &Step) {
        self.is_in_call = false;
        self.stepped.retain(|_, step| *step != 0);
        match step.action {
            Action::Runtime { name: "_PUSH" | "_PUSH_FIRST", .. } => self.depth += 1,
            Action::Runtime { name: "_POP", .. } => self.depth -= 1,
            _ => {}
        }
        match step.role {
            Role::Saves(var) => _ = self.stacked.insert(var, self.depth),
            Role::Assigns(var) => {
                self.stacked.remove(&var);
                self.stepped.remove(&var);
                self.lost.remove(&var);
            }
            _ => {}
        }
    }

    /// What holds in both, seen from this one's depth.
    pub(super) fn meet(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.lost.extend(&other.lost);
        for var in self.stacked.keys().chain(other.stacked.keys()) {
            if self.stacked.get(var) != other.stacked.get(var) {
                both.stacked.remove(var);
                both.lost.insert(*var);
            }
        }
        for var in self.stepped.keys().chain(other.stepped.keys()) {
            if self.stepped.get(var) != other.stepped.get(var) {
                both.lose(*var);
            }
        }
        both
    }

    pub(super) fn away(&self) -> impl Iterator<Item = (Var, Away)> {
        // The word pushed last is 2 bytes above the first free one.
        let offset = |pushed_at: i16| Away::Stacked(2 * (self.depth - pushed_at + 1));
        let stacked = self.stacked.iter().map(move |(&var, &pushed_at)| (var, offset(pushed_at)));
        let lost = self.lost.iter().filter(|var| !self.stacked.contains_key(var));
        let off_by = if self.is_in_call { Away::Passed } else { Away::Stepped };
        let stepped = self.stepped.iter().map(move |(&var, &step)| (var, off_by(step)));
        stacked.chain(lost.map(|&var| (var, Away::Lost))).chain(stepped)
    }
}
