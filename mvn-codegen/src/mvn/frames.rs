//! Gives locals their words. Temporaries that are never live together share one, and functions
//! that are never active together share their frames.
//!
//! Functions are placed callees first, each just above the highest of those that it calls. Within one,
//! the user's variables come first, and each temporary takes the lowest word that none of those live
//! at the same time has. The preset parameters come above all the frames, where nothing overlays them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use mvn_ir::{CallGraph, Function, FunctionId, Liveness, ObjectId, Program, Type, Var};

use super::code::{Action, Constant, Place, Routine, Symbol};
use super::optimize::liveness::{after_ends, temporary};
use super::presets::Preset;

/// Offsets, in words, within the one area that holds all frames.
#[derive(Default)]
pub(super) struct Frames {
    pub vars: BTreeMap<(FunctionId, Var), usize>,
    pub objects: BTreeMap<ObjectId, usize>,
    pub words: usize,
    /// The words of each function's frame.
    pub extents: BTreeMap<FunctionId, Range<usize>>,
}

type Conflicts = BTreeMap<Var, BTreeSet<Var>>;

impl Frames {
    /// `objects` are those that lie in their owners' static frames.
    pub(super) fn allocate(
        program: &Program,
        calls: &CallGraph,
        routines: &BTreeMap<FunctionId, Routine>,
        objects: &[ObjectId],
        presets: &[Preset],
    ) -> Self {
        let mut named: BTreeMap<FunctionId, BTreeSet<Var>> = BTreeMap::new();
        for action in routines.values().flat_map(Routine::actions) {
            if let Some((owner, var)) = variable(action).filter(|(_, var)| !var.is_global) {
                named.entry(owner).or_default().insert(var);
            }
        }
        for (id, parameter) in kept_parameters(program) {
            named.entry(id).or_default().insert(parameter);
        }
        for preset in presets {
            named.entry(preset.function).or_default().remove(&preset.parameter);
        }
        let mut frames = Self::default();
        let mut ends = vec![0; program.functions.len()];
        for group in calls.groups() {
            let callees = group.iter().flat_map(|&id| calls.callees(id));
            let mut end = callees.map(|&callee| ends[callee]).max().unwrap_or(0);
            for &id in group.iter().filter(|&id| routines.contains_key(id)) {
                let start = end;
                end = frames.place_locals(
                    &routines[&id],
                    &program.functions[id],
                    &named.remove(&id).unwrap_or_default(),
                    end,
                );
                for &object in
                    objects.iter().filter(|&&object| program.objects[object].owner == Some(id))
                {
                    frames.objects.insert(object, end);
                    end += program.objects[object].size.div_ceil(2) as usize;
                }
                frames.extents.insert(id, start..end);
            }
            for &id in group {
                ends[id] = end;
            }
            frames.words = frames.words.max(end);
        }
        for preset in presets {
            frames.vars.insert((preset.function, preset.parameter), frames.words);
            frames.words += 1;
        }
        frames
    }

    fn place_locals(
        &mut self,
        routine: &Routine,
        function: &Function,
        vars: &BTreeSet<Var>,
        start: usize,
    ) -> usize {
        let mut conflicts = Conflicts::new();
        let (temporaries, visible): (Vec<_>, Vec<_>) =
            vars.iter().copied().partition(|&var| function.is_temporary(var));
        // Only temporaries share words, so only their conflicts matter.
        let nameless: Vec<_> =
            function.parameters.iter().copied().filter(|&var| function.is_temporary(var)).collect();
        for &var in &nameless {
            add_conflicts(&mut conflicts, var, &nameless);
        }
        narrow_conflicts(routine, function, &mut conflicts);
        wide_conflicts(function, &mut conflicts);
        let words = |var: Var| var.ty.bytes() as usize / 2;
        let mut end = start;
        for var in visible {
            self.vars.insert((routine.id, var), end);
            end += words(var);
        }
        // The two kinds are analysed apart, so they share nothing.
        for is_narrow in [true, false] {
            let base = end;
            for &var in temporaries.iter().filter(|var| (var.ty == Type::I16) == is_narrow) {
                let others = conflicts.get(&var).into_iter().flatten();
                let mut taken: Vec<_> = others
                    .filter_map(|&other| {
                        self.vars.get(&(routine.id, other)).map(|&at| at..at + words(other))
                    })
                    .collect();
                taken.sort_unstable_by_key(|range| range.start);
                // The first gap that is wide enough.
                let mut at = base;
                for range in taken {
                    if at + words(var) > range.start {
                        at = at.max(range.end);
                    }
                }
                self.vars.insert((routine.id, var), at);
                end = end.max(at + words(var));
            }
        }
        end
    }
}

/// The parameters that a test may set, which need their words even if no code reads them.
pub(super) fn kept_parameters(program: &Program) -> Vec<(FunctionId, Var)> {
    let mut parameters = Vec::new();
    for (id, function) in program.functions.iter().enumerate() {
        for &parameter in &function.parameters {
            if function.is_kept() && !function.is_temporary(parameter) {
                parameters.push((id, parameter));
            }
        }
    }
    parameters
}

fn variable(action: Action) -> Option<(FunctionId, Var)> {
    match if let Action::Store(place) = action { place } else { action.source()? } {
        Place::Var(owner, var) => Some((owner, var)),
        Place::At(Constant { symbol: Some(Symbol::Var(owner, var)), .. })
        | Place::Constant(Constant { symbol: Some(Symbol::Var(owner, var)), .. }) => {
            Some((owner, var))
        }
        _ => None,
    }
}

fn add_conflicts<'a>(conflicts: &mut Conflicts, var: Var, live: impl IntoIterator<Item = &'a Var>) {
    for &other in live.into_iter().filter(|&&other| other != var) {
        conflicts.entry(var).or_default().insert(other);
        conflicts.entry(other).or_default().insert(var);
    }
}

fn narrow_conflicts(routine: &Routine, function: &Function, conflicts: &mut Conflicts) {
    let after = after_ends(routine, function);
    for id in routine.reachable() {
        let mut live = after[id].clone();
        for step in routine.blocks[id].steps.iter().rev() {
            if let Action::Store(place) = step.action
                && let Some(var) = temporary(place, routine, function)
            {
                add_conflicts(conflicts, var, &live.vars);
            }
            live.step_back(step.action, routine, function);
        }
    }
}

/// Wide variables are reached by address, so only the IR knows when they are live.
fn wide_conflicts(function: &Function, conflicts: &mut Conflicts) {
    let Some(liveness) = Liveness::of(function) else { return };
    let is_wide = |var: &&Var| var.ty != Type::I16 && function.is_temporary(**var);
    for (id, block) in function.blocks.iter().enumerate() {
        let mut live = liveness.before_exit(function, id);
        for instruction in block.instructions.iter().rev() {
            for &var in instruction.results.iter().filter(is_wide) {
                // A call to itself stores over the parameters at any time.
                add_conflicts(
                    conflicts,
                    var,
                    live.iter()
                        .chain(&instruction.results)
                        .chain(&function.parameters)
                        .filter(is_wide),
                );
            }
            Liveness::step_back(&mut live, instruction);
        }
    }
}
