//! Whether AC, and which of a routine's 16-bit temporaries, may yet be read.
//!
//! Each block is first summed up by what it reads before writing, and what it writes. Then each
//! read is followed backward through the blocks, as far as those that write the same thing.
//!
//! Invariant: it errs only toward "live". The user's variables are not followed, and are always live.

use std::collections::{BTreeMap, BTreeSet};

use mvn_ir::{Function, Type, Var};

use crate::mvn::code::{Action, Place, Routine};
use crate::mvn::convention::InRegisters;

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
                if let Some(var) = temporary(place, routine, function) {
                    self.vars.remove(&var);
                }
            }
            // A call to itself reads the arguments that were stored in its parameters.
            Action::Call { function: callee, .. } if callee == routine.id => {
                let registers = InRegisters::of_parameters(function);
                for (at, &var) in function.parameters.iter().enumerate() {
                    if !registers.has(at) && var.ty == Type::I16 && function.is_temporary(var) {
                        self.vars.insert(var);
                    }
                }
            }
            _ => self
                .vars
                .extend(action.source().and_then(|place| temporary(place, routine, function))),
        }
    }
}

/// The blocks that read something before they write it, and those that write it.
#[derive(Default)]
struct Uses {
    reading: Vec<usize>,
    writing: BTreeSet<usize>,
}

impl Uses {
    /// Goes backward from the reads, and calls `mark` for each block after which one may come.
    /// `mark` says whether that is news, so the work is the size of the answer.
    fn follow(mut self, predecessors: &[Vec<usize>], mut mark: impl FnMut(usize) -> bool) {
        while let Some(id) = self.reading.pop() {
            for &from in &predecessors[id] {
                if mark(from) && !self.writing.contains(&from) {
                    self.reading.push(from);
                }
            }
        }
    }
}

/// For each block, what is live once its end has chosen where to go.
pub(in crate::mvn) fn after_ends(routine: &Routine, function: &Function) -> Vec<Live> {
    let mut ac = Uses::default();
    let mut vars = BTreeMap::<Var, Uses>::new();
    for id in routine.reachable() {
        let block = &routine.blocks[id];
        let mut read = Live { ac: block.end.reads_ac(), vars: BTreeSet::new() };
        for step in block.steps.iter().rev() {
            read.step_back(step.action, routine, function);
            if step.action.writes_ac() {
                ac.writing.insert(id);
            }
            if let Action::Store(place) = step.action
                && let Some(var) = temporary(place, routine, function)
            {
                vars.entry(var).or_default().writing.insert(id);
            }
        }
        if read.ac {
            ac.reading.push(id);
        }
        for var in read.vars {
            vars.entry(var).or_default().reading.push(id);
        }
    }
    let predecessors = routine.predecessors();
    let mut after = vec![Live::default(); routine.blocks.len()];
    ac.follow(&predecessors, |id| !std::mem::replace(&mut after[id].ac, true));
    for (var, uses) in vars {
        uses.follow(&predecessors, |id| after[id].vars.insert(var));
    }
    after
}
