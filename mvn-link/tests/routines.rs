//! A compiled program's routines stay with their variables through links and overlays.

use mvn_core::Model;
use mvn_link::{Compiled, Layout, Module, Program, Routine, link};
use mvn_source::{Diagnostics, Shape, Variable};

/// A module with one routine, whose one variable has the same name.
fn compiled(name: &str) -> Module {
    let mut module = Module::new(name);
    let shape = Shape::Integer { bytes: 2, signed: true };
    module.variables.push(Variable {
        name: name.into(),
        shape,
        address: 10,
        frame: None,
        scope: None,
    });
    let mut routine = Routine::new(name, 20);
    routine.variables.push(0);
    routine.parameter_in_ac = Some(0);
    module.routines.push(routine);
    module.compiled = Some(Compiled { error_word: 2 });
    module
}

fn program(modules: &[Module]) -> Program {
    Program::new(&link(modules, Layout::Fit, &mut Diagnostics::new()).unwrap(), Model::Standard)
}

#[test]
fn linking_adjusts_the_indices() {
    let program = program(&[compiled("first"), compiled("second")]);
    assert_eq!(program.routines()[1].variables, [1]);
    assert_eq!(program.routines()[1].parameter_in_ac, Some(1));
    assert_eq!(program.variables()[1].name, "second");
}

#[test]
fn only_another_program_replaces_the_routines() {
    let mut loaded = program(&[compiled("first")]);
    loaded.overlay(&program(&[Module::new("data")]));
    assert_eq!(loaded.routines()[0].name, "first");
    loaded.overlay(&program(&[compiled("second")]));
    assert_eq!(loaded.routines(), compiled("second").routines);
}
