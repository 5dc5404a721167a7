//! Tells tests and `--set` where the source's variables and routines ended up.

use std::collections::BTreeMap;

use mvn_core::{Instruction, Opcode};
use mvn_ir::{FunctionId, Home, Program};
use mvn_link::Storage::{At, Behind, Nowhere};
use mvn_link::{Module, Routine};
use mvn_source::Variable;

use super::convention::InRegisters;
use super::image::Image;
use super::prepare::Prepared;
use super::storage::{Location, Storage};

/// A program that has been laid out and linked.
pub(super) struct Built<'a> {
    pub program: &'a Program,
    pub image: &'a Image,
    pub storage: &'a Storage<'a>,
    pub prepared: &'a Prepared,
    addresses: BTreeMap<String, u16>,
    words: BTreeMap<u16, u16>,
}

impl<'a> Built<'a> {
    pub(super) fn new(
        linked: &Module,
        program: &'a Program,
        image: &'a Image,
        storage: &'a Storage<'a>,
        prepared: &'a Prepared,
    ) -> Self {
        let labels = linked.labels.iter();
        let addresses = labels.map(|label| (label.name.clone(), label.address.value)).collect();
        let words = linked.words().map(|word| (word.address.value, word.value)).collect();
        Self { program, image, storage, prepared, addresses, words }
    }

    pub(super) fn opcode_at(&self, address: u16) -> Opcode {
        Instruction(self.words.get(&address).copied().unwrap_or(0)).opcode()
    }

    pub(super) fn address_of(&self, label: &str) -> Option<u16> {
        self.addresses.get(label).copied()
    }

    /// A temporary is nowhere: its word is shared, so no test or debugger may read it.
    pub(super) fn locate(&self, home: Home) -> mvn_link::Storage {
        if is_temporary(self.program, home) {
            return Nowhere;
        }
        let found = match self.storage.location(home, &self.prepared.frames) {
            Some(Location::At(label, offset)) => {
                self.address_of(label).map(|address| At(address + offset as u16))
            }
            Some(Location::Behind(label, offset)) => {
                self.address_of(label).map(|pointer| Behind { pointer, offset: offset as u16 })
            }
            None => None,
        };
        found.unwrap_or(Nowhere)
    }
}

/// The `variables` and `routines` of the linked module.
pub(super) fn describe(built: &Built) -> (Vec<Variable>, Vec<Routine>) {
    let program = built.program;
    let mut routines = BTreeMap::new();
    for (&id, label) in &built.image.routine_labels {
        let function = &program.functions[id];
        let is_users = id != Program::MAIN && !function.is_library;
        if is_users && let Some(address) = built.address_of(label) {
            routines.insert(id, Routine::new(&function.name, address));
        }
    }
    let mut variables = Vec::new();
    for (index, symbol) in program.symbols.iter().enumerate() {
        let (address, frame) = match built.locate(symbol.home) {
            At(address) => (address, None),
            Behind { pointer, offset } => (offset, Some(pointer)),
            _ => continue,
        };
        let owner = program.owner_of(index);
        if let Some(routine) = routines.get_mut(&owner) {
            routine.variables.push(variables.len());
            if home_of_ac(program, owner) == Some(symbol.home) {
                routine.parameter_in_ac = Some(variables.len());
            }
        }
        let name = symbol.name.clone();
        let shape = symbol.shape.clone();
        variables.push(Variable { name, shape, address, frame, scope: symbol.scope });
    }
    // Whoever looks a name up takes the first routine that has it.
    let mut routines: Vec<_> = routines.into_iter().collect();
    routines.sort_by_key(|&(id, _)| program.functions[id].is_shadowed);
    (variables, routines.into_iter().map(|(_, routine)| routine).collect())
}

/// Whether a home is a local that shares its word, or one of a function that was dropped.
fn is_temporary(program: &Program, home: Home) -> bool {
    let Home::Local(owner, var) = home else { return false };
    program.functions[owner].locals.get(var.index as usize).is_none_or(|local| !local.visible)
}

/// The parameter that a function takes in AC.
fn home_of_ac(program: &Program, id: FunctionId) -> Option<Home> {
    let function = &program.functions[id];
    let in_ac = InRegisters::of_parameters(function).ac;
    Some(Home::Local(id, function.parameters[in_ac?]))
}
