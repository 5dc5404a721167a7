//! Tells debuggers how the program's words and memory stand for its source.
//!
//! It walks the finished lines, counting addresses. Each word of code becomes a spot, which has the
//! statement that starts there and the variables that are away from their places.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use mvn_core::Opcode;
use mvn_ir::{CallGraph, FunctionId, Home, Program, Type, Var};
use mvn_link::{MappedRoutine, MappedVariable, SourceMap, Spot, Storage};
use mvn_source::Lifetime;

use super::code::{Role, Routine, StepId};
use super::describe::Built;
use super::line::{Line, Sharing, words};
use super::whereabouts::{Whereabouts, follow};

struct Mapper<'a> {
    built: &'a Built<'a>,
    program: &'a Program,
    calls: &'a CallGraph,
    routines: &'a BTreeMap<FunctionId, Routine>,
    /// The addresses of the frames.
    shared: Range<u16>,
    /// The index in the map of each function that the user wrote.
    indices: BTreeMap<FunctionId, usize>,
    whereabouts: BTreeMap<StepId, Whereabouts>,
}

pub(super) fn source_map(
    built: &Built,
    calls: &CallGraph,
    routines: &BTreeMap<FunctionId, Routine>,
) -> SourceMap {
    let program = built.program;
    let end = 2 * words(&built.image.lines) as u16;
    let mut mapper = Mapper {
        built,
        program,
        calls,
        routines,
        shared: end - 2 * built.storage.frame_words() as u16..end,
        indices: BTreeMap::new(),
        whereabouts: BTreeMap::new(),
    };
    for (&id, routine) in routines.iter().filter(|&(&id, _)| !program.functions[id].is_library) {
        mapper.indices.insert(id, mapper.indices.len());
        let kept = &built.prepared.kept[id];
        mapper.whereabouts.extend(follow(routine, &program.functions[id], calls, kept));
    }
    let mut map = SourceMap::default();
    map.is_exact = program.marker().is_some();
    map.names = program.names.clone();
    map.spots = mapper.spots();
    map.variables = mapper.variables();
    map.routines = mapper.indices.keys().map(|&id| mapper.routine(id, &map.spots)).collect();
    map.stack_pointer = built.address_of("_PUSH_AT");
    let top = |var| address(built.locate(Home::Global(var)));
    map.data_stack = built.address_of("_FREE").zip(program.data_stack.map(top));
    map.shared = mapper.shared;
    map
}

fn address(storage: Storage) -> Option<u16> {
    if let Storage::At(address) = storage { Some(address) } else { None }
}

impl Mapper<'_> {
    fn address_of_local(&self, id: FunctionId, var: Var) -> Option<u16> {
        address(self.built.locate(Home::Local(id, var)))
    }

    fn spots(&self) -> BTreeMap<u16, Spot> {
        let mut spots = BTreeMap::new();
        let mut address = 0;
        let mut previous: Option<&Line> = None;
        for line in &self.built.image.lines {
            // The lines of a shared subroutine belong to no step.
            if !line.steps.is_empty() || line.sharing != Sharing::Never {
                spots.insert(address, self.spot(line, previous));
            }
            address += 2 * line.words() as u16;
            previous = Some(line);
        }
        spots
    }

    fn spot(&self, line: &Line, previous: Option<&Line>) -> Spot {
        let mut spot = Spot::default();
        (_, spot.operand) = line.content.spelled();
        let Some(&StepId { routine: id, block, index }) = line.steps.first() else { return spot };
        spot.routine = self.indices.get(&id).copied();
        let step = self.routines[&id].blocks[block].steps.get(index);
        spot.is_saving = step.is_some_and(|step| step.role == Role::Fetches);

        let during = line.steps.iter().filter_map(|step| self.whereabouts.get(step));
        if let Some(whereabouts) = during.cloned().reduce(|so_far, next| so_far.meet(&next)) {
            let by_address = |(var, away)| Some((self.address_of_local(id, var)?, away));
            spot.away = whereabouts.away().filter_map(by_address).collect();
        }

        if let Some(mark) = line.mark.map(|mark| &self.program.marks()[mark]) {
            spot.starts = Some(mark.span);
            spot.cells =
                mark.cells.iter().filter_map(|&it| self.address_of_local(id, it)).collect();
            spot.passed = mark.passed;
        } else if self.program.marker().is_none() && may_start_statement(line, previous) {
            spot.starts = line.span;
            spot.also_ends = line.also_ends;
        }
        spot
    }

    fn variables(&self) -> Vec<MappedVariable> {
        let mut variables = Vec::new();
        for (symbol, declared) in self.program.declarations() {
            let Some(&routine) = self.indices.get(&declared.owner) else { continue };
            let mut variable = MappedVariable::new(&symbol.name, declared.shape);
            variable.scope = symbol.scope;
            variable.routine = routine;
            variable.lifetime = declared.lifetime;
            variable.is_constant = declared.is_constant;
            variable.storage = self.built.locate(declared.home);
            variable.saved_in = declared
                .saved_in
                .map(|local| self.built.locate(Home::Local(declared.owner, local)));
            variable.lasting_address = address(self.built.locate(symbol.home))
                .filter(|&address| self.outlives_its_call(address, declared.owner, &variable));
            variables.push(variable);
        }
        variables
    }

    /// Whether a variable's place still has its last value once its routine has returned. A kept
    /// routine's is taken to, since a test reads it there.
    fn outlives_its_call(
        &self,
        address: u16,
        owner: FunctionId,
        variable: &MappedVariable,
    ) -> bool {
        if variable.lifetime == Lifetime::Static || self.program.functions[owner].is_kept() {
            return true;
        }
        if !self.shared.contains(&address) {
            return !self.calls.is_recursive(owner);
        }
        let first = usize::from(address - self.shared.start) / 2;
        let words = first..first + variable.shape.bytes().div_ceil(2) as usize;
        owner != Program::MAIN
            && !self.calls.is_recursive(owner)
            && self.built.storage.is_only_used_by(owner, words)
    }

    fn routine(&self, id: FunctionId, spots: &BTreeMap<u16, Spot>) -> MappedRoutine {
        let function = &self.program.functions[id];
        let mut routine = MappedRoutine::default();
        routine.name.clone_from(&function.name);
        routine.entries = self.entries(id, spots);
        routine.result =
            function.result_shape.clone().map(|shape| (shape, self.result_storage(id)));
        routine
    }

    fn result_storage(&self, id: FunctionId) -> Storage {
        let function = &self.program.functions[id];
        let storage = match function.results[..] {
            [] => function
                .result_address
                .and_then(|var| self.address_of_local(id, var))
                .map(|pointer| Storage::Behind { pointer, offset: 0 }),
            [Type::I16] => Some(Storage::Ac),
            [_] => self.built.address_of("_WIDE").map(Storage::At),
            _ => None,
        };
        storage.unwrap_or(Storage::Nowhere)
    }

    /// The first start of a statement on each path into a routine.
    fn entries(&self, id: FunctionId, spots: &BTreeMap<u16, Spot>) -> Vec<u16> {
        let label = &self.built.image.routine_labels[&id];
        let return_slot = if id == Program::MAIN { 0 } else { 2 };
        let mut pending = Vec::from_iter(self.built.address_of(label).map(|it| it + return_slot));
        let mut seen = BTreeSet::new();
        let mut entries = Vec::new();
        while let Some(address) = pending.pop() {
            let is_own = |spot: &&Spot| spot.routine == Some(self.indices[&id]);
            let Some(spot) = spots.get(&address).filter(is_own) else { continue };
            if !seen.insert(address) {
                continue;
            }
            if spot.starts.is_some() {
                entries.push(address);
                continue;
            }
            let opcode = self.built.opcode_at(address);
            if opcode.is_jump() {
                pending.extend(self.built.address_of(&spot.operand));
            }
            if opcode.continues() {
                pending.push(address + 2);
            }
        }
        entries.sort_unstable();
        entries
    }
}

/// In optimised code a statement can only start where the span changes, or where paths join. A
/// jump starts none: its span is that of whichever statement was written above it.
fn may_start_statement(line: &Line, previous: Option<&Line>) -> bool {
    let is_new = previous.is_none_or(|previous| previous.span != line.span);
    line.opcode() != Some(Opcode::Jump) && (is_new || !line.labels.is_empty())
}
