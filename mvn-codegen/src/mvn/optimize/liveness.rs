//! Whether AC, and which of a routine's 16-bit temporaries, may yet be read.

use std::collections::BTreeSet;

use mvn_ir::{Function, Type, Var};

use crate::mvn::code::{Action, Place, Routine};

/// The variable, if the place is one that only this routine's code can see.
pub(in crate::mvn) fn temporary(
    place: Place,
    routine: &Routine,
    function: &Function,
) -> Option<Var> {
    match place {
        Place::Var(owner, var) if owner == routine.id && function.is_temporary(var) => Some(var),
        _ => None,
    }
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(in crate::mvn) struct Live {
    pub ac: bool,
    pub vars: BTreeSet<Var>,
}

impl Live {
    pub(in crate::mvn) fn step_back(
        &mut self,
        action: Action,
        routine: &Routine,
        function: &Function,
    ) {
        self.ac = action.reads_ac() || (self.ac && !action.writes_ac());
        match action {
            Action::Store(place) => {
                temporary(place, routine, function).iter().for_each(|var| _ = self.vars.remove(var))
            }
            Action::Call { function: callee, .. } if callee == routine.id => {
                let [in_ac, _] =
                    crate::mvn::prepare::in_registers(function.parameters.iter().map(|var| var.ty));
                let stored = function
                    .parameters
                    .iter()
                    .enumerate()
                    .filter(|&(at, var)| Some(at) != in_ac && var.ty == Type::I16);
                self.vars
                    .extend(stored.map(|(_, var)| *var).filter(|var| function.is_temporary(*var)));
            }
            _ => self
                .vars
                .extend(action.source().and_then(|place| temporary(place, routine, function))),
        }
    }
}

/// For each block, what is live once its end has chosen where to go.
pub(in crate::mvn) fn after_ends(routine: &Routine, function: &Function) -> Vec<Live> {
    let predecessors = routine.predecessors();
    let mut after = vec![Live::default(); routine.blocks.len()];
    let mut pending = routine.reachable();
    while let Some(id) = pending.pop() {
        let (block, mut live) = (&routine.blocks[id], after[id].clone());
        live.ac |= block.end.reads_ac();
        block.steps.iter().rev().for_each(|step| live.step_back(step.action, routine, function));
        for &from in &predecessors[id] {
            if (live.ac && !after[from].ac) || !live.vars.is_subset(&after[from].vars) {
                after[from].ac |= live.ac;
                after[from].vars.extend(&live.vars);
                pending.push(from);
            }
        }
    }
    after
}
