//! Tells debuggers and tests where the source's variables and routines ended up.

use std::collections::BTreeMap;

use mvn_ir::{FunctionId, Home, Program};
use mvn_link::{Module, Routine};
use mvn_source::Variable;

use super::image::Image;
use super::prepare::{StackFrame, parameters_in_registers};
use super::storage::Storage;

/// Fills in the `variables` and `routines` of the linked `module`.
pub(super) fn describe(
    module: &mut Module,
    program: &Program,
    image: &Image,
    storage: &Storage,
    stack_frames: &BTreeMap<FunctionId, StackFrame>,
) {
    let addresses: BTreeMap<_, _> =
        module.labels.iter().map(|label| (label.name.as_str(), label.address.value)).collect();
    let mut routines = BTreeMap::new();
    for (&id, label) in &image.routine_labels {
        let function = &program.functions[id];
        let is_users = id != Program::MAIN && !function.is_library;
        if is_users && let Some(&address) = addresses.get(label.as_str()) {
            routines.insert(id, Routine::new(&function.name, address));
        }
    }
    for (index, symbol) in program.symbols.iter().enumerate() {
        let Some((label, is_on_stack, offset)) = storage.whereabouts(symbol.home, stack_frames)
        else {
            continue;
        };
        let Some(&address) = addresses.get(label) else { continue };
        let owner = program.owner_of(index);
        if let Some(routine) = routines.get_mut(&owner) {
            routine.variables.push(module.variables.len());
            if home_of_ac(program, owner) == Some(symbol.home) {
                routine.parameter_in_ac = Some(module.variables.len());
            }
        }
        module.variables.push(Variable {
            name: symbol.name.clone(),
            shape: symbol.shape.clone(),
            address: if is_on_stack { offset as u16 } else { address + offset as u16 },
            frame: is_on_stack.then_some(address),
            scope: symbol.scope,
        });
    }
    // Whoever looks a name up takes the first routine that has it.
    let mut routines: Vec<_> = routines.into_iter().collect();
    routines.sort_by_key(|&(id, _)| program.functions[id].is_shadowed);
    module.routines = routines.into_iter().map(|(_, routine)| routine).collect();
}

/// The parameter that a function takes in AC.
fn home_of_ac(program: &Program, id: FunctionId) -> Option<Home> {
    let function = &program.functions[id];
    let [in_ac, _] = parameters_in_registers(function);
    Some(Home::Local(id, function.parameters[in_ac?]))
}
