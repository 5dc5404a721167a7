//! Marks the start of each statement, for debuggers.
//!
//! A mark is a call of an empty routine, which the MVN's back end replaces by a note of the
//! address. The passes take it for a call that may read and assign anything, since a user who stops
//! there may. That is all that `-Og` is: within a statement the optimiser is free, and at a mark
//! every variable has its value and nothing is known of it.

use std::collections::{BTreeSet, HashMap};

use mvn_source::Span;

use crate::{
    Builder, CallGraph, Exit, FunctionId, Home, Instruction, Op, Program, Type, Value, Var, Widths,
};

/// A place where a debugger may stop.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// The statement that starts there.
    pub span: Span,
    /// The locals that hold the function's part of the [data stack](Program::data_stack), the
    /// deepest first.
    pub cells: Vec<Var>,
    /// How many of those the call that follows takes.
    pub passed: usize,
}

impl Program {
    /// Like [`new`](Self::new), for a front end that [marks](Self::mark) its statements.
    pub fn with_widths(widths: Widths) -> Self {
        let mut program = Self::new(widths.address);
        program.names.has_wide_int = widths.int == Type::I32;
        program.probes = widths.has_probes.then(HashMap::new);
        if widths.marks_statements {
            let mut marker = Builder::new("statement", &[]);
            marker.function.is_library = true;
            marker.function.parameters = vec![marker.temporary(Type::I32)];
            marker.exit(Exit::Return(Vec::new()));
            let id = program.declare();
            program.define(id, marker.finish());
            program.marker = Some(id);
        }
        program
    }

    /// The function that marks call; `None` if statements are not marked.
    pub fn marker(&self) -> Option<FunctionId> {
        self.marker
    }

    /// Says that the builder's statement starts here, and gives the mark. It does nothing in the
    /// library, or if the [widths](Widths::marks_statements) did not ask for marks.
    pub fn mark(&mut self, code: &mut Builder) -> Option<&mut Mark> {
        let (marker, span) = self.marker.zip(code.span)?;
        code.call(marker, &[Value::Int(Type::I32, self.marks.len() as i32)], &[]);
        Some(self.marks.push_mut(Mark { span, cells: Vec::new(), passed: 0 }))
    }

    /// The index in [`marks`](Self::marks) of the mark that an instruction is.
    pub fn mark_of(&self, instruction: &Instruction) -> Option<usize> {
        if instruction.op != Op::Call(self.marker?) {
            return None;
        }
        Some(instruction.operands.first()?.int()? as usize)
    }

    /// Every mark.
    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    /// Gives every variable a place and a value wherever it is in scope, even if the program never
    /// reads it. Call it after [`keep`](Self::keep), and before [`optimize`](Self::optimize).
    pub fn show_every_variable(&mut self) {
        let running: BTreeSet<_> = CallGraph::of(self).callees_first().collect();
        let declarations: Vec<_> = self.declarations().map(|(_, it)| it).collect();
        let mut locals = vec![BTreeSet::new(); self.functions.len()];
        for declaration in declarations.iter().filter(|it| running.contains(&it.owner)) {
            match declaration.home {
                Home::Local(owner, local) => _ = locals[owner].insert(local),
                home => self.kept.push(home),
            }
        }
        for (function, mut unset) in self.functions.iter_mut().zip(locals) {
            for has_value in function.parameters.iter().chain(&function.cleared) {
                unset.remove(has_value);
            }
            let clear = |local: Var| Instruction::copy(local, Value::number(local.ty, 0), None);
            if let Some(entry) = function.blocks.first_mut() {
                entry.instructions.splice(..0, unset.into_iter().map(clear));
            }
        }
    }
}
