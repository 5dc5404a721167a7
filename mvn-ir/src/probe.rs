//! What a front end tells a [checked run](crate::Checked) that the IR alone does not say.
//!
//! A probe is a call of a routine that gives back its first operand, so a program that has them
//! still runs anywhere.

use mvn_source::Span;

use crate::{Binary, Builder, Exit, Program, Value};

/// Each says its operands.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Probe {
    /// `left, right`: they are about to be combined as signed numbers.
    Signed(Binary),
    /// `number, result`: a signed number or a float was just converted to a signed integer.
    Converted,
    /// `value`: it was just read from the keyboard, as a signed decimal number.
    Typed,
    /// `index, length`: an element of the array with this name is about to be used.
    Index(String),
    /// `address`: it is about to be followed.
    Pointer,
    /// `value`: it was just read from the place with this name.
    Read(String),
    /// `variable`, or `address, size`: it was just declared, with no value.
    Unset,
    /// `address, size`: these bytes of the heap are now the array with this name, or else a block.
    Allocated(Option<String>),
    /// `address`: its block is given back. The result may reach outside the block.
    Freed,
    /// `address`: the result may reach outside its block.
    Unbounded,
}

impl Program {
    /// Whether the [widths](crate::Widths::has_probes) asked for probes.
    pub fn has_probes(&self) -> bool {
        self.probes.is_some()
    }

    /// Adds a probe about the text at `span`, and gives what to use in place of `first`. Without
    /// probes it does nothing.
    pub fn probe(
        &mut self,
        code: &mut Builder,
        probe: Probe,
        span: Span,
        first: Value,
        second: Option<Value>,
    ) -> Value {
        if !self.has_probes() {
            return first;
        }
        let operands: Vec<_> = [first].into_iter().chain(second).collect();
        let mut routine = Builder::new("probe", &[first.ty()]);
        routine.function.is_library = true;
        routine.function.parameters =
            operands.iter().map(|it| routine.temporary(it.ty())).collect();
        routine.exit(Exit::Return(vec![routine.function.parameters[0].into()]));
        let id = self.declare();
        self.define(id, routine.finish());
        self.probes.get_or_insert_default().insert(id, (probe, span));
        code.call(id, &operands, &[first.ty()])[0]
    }
}
