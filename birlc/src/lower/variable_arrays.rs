//! Arrays whose length is known only when the program runs.
//!
//! They are taken from the top of the heap downward, and `__top` says how far they reach. Scopes
//! nest, so a new array goes just below the latest one that is still in scope, or else below where
//! `__top` was when its function was called. Leaving a scope thus needs no code, and a function
//! only puts `__top` back when it returns.

use std::rc::Rc;

use mvn_ir::{Binary, Exit, Home, Instruction, Op, Probe, Value, Var};
use mvn_source::{Lifetime, Span, text};

use super::scopes::{Meaning, Variable};
use super::{Fault, Location, Lowered, Lowering, fault};
use crate::ast::{Declarator, Expression, Storage};
use crate::types::{Qualified, Ty};

impl Lowering<'_> {
    pub(super) fn variable_array_of(&mut self, element: Ty, written: &Expression) -> Lowered<Ty> {
        if self.scopes.is_in_a_prototype() || self.current.is_in_scratch {
            return Ok(Ty::VariableArray(Rc::new(element), None));
        }
        if !self.scopes.is_in_a_function() {
            return Err(needs_constant_length(written.span));
        }
        let length = self.value(written)?;
        self.require_integer(&length)?;
        let address = self.types.widths.address;
        let length = if self.types.size(&length.ty) > address.bytes() {
            let long = self.cast(&length, &Ty::LONG);
            self.call_library("__length", &[long])
        } else {
            self.narrowed(&length, address)
        };
        // The variables that it came from may change.
        let kept = self.code().temporary(address);
        self.code().assign(kept, length);
        Ok(Ty::VariableArray(Rc::new(element), Some(kept)))
    }

    /// The size of any complete type, in the type of addresses.
    pub(super) fn bytes_of(&mut self, ty: &Ty, span: Span) -> Lowered<Value> {
        match ty {
            Ty::VariableArray(element, Some(length)) => {
                let each = self.bytes_of(element, span)?;
                Ok(self.code().binary(Binary::Multiply, (*length).into(), each))
            }
            Ty::VariableArray(_, None) if self.current.is_in_scratch => {
                Ok(self.current.builder.temporary(self.types.widths.address).into())
            }
            _ => Ok(Value::number(self.types.widths.address, self.complete_size(ty, span)?.into())),
        }
    }

    pub(super) fn declare_variable_array(
        &mut self,
        storage: Storage,
        ty: Qualified,
        declarator: &Declarator,
    ) -> Lowered<()> {
        let name = declarator.name;
        let (Ty::VariableArray(element, Some(length)), Storage::Plain) = (&ty.ty, storage) else {
            return Err(needs_constant_length(name.span));
        };
        if let Some(initializer) = &declarator.initializer {
            return Err(cannot_have_values(initializer.span));
        }
        let address_type = self.types.widths.address;
        let each = self.bytes_of(element, name.span)?;
        let current = &mut self.current;
        let top_at_entry =
            *current.top_at_entry.get_or_insert_with(|| current.builder.temporary(address_type));
        let above = self.scopes.latest_array().unwrap_or(top_at_entry);
        let mut start = self.call_library("__array", &[above.into(), (*length).into(), each]);
        if self.is_probed() {
            let bytes = self.bytes_of(&ty.ty, name.span)?;
            start = self.probe(
                Probe::Allocated(Some(name.text.to_owned())),
                name.span,
                start,
                Some(bytes),
            );
        }

        // To a debugger it is a pointer to its first element.
        let address = self.code().function.add_local(name.text, address_type, true);
        self.code().assign(address, start);
        self.describe_variable(
            name,
            &element.pointer().into(),
            Home::Local(self.current.id, address),
            Lifetime::Local,
        );
        self.scopes.innermost().latest_array = Some(address);
        self.current.jumps.add_array(address, above);
        self.declare(name, Meaning::Variable(Variable::new(Location::Memory(address.into()), ty)))
    }

    /// At the end of a function: if it has such arrays, it notes `__top` and puts it back.
    pub(super) fn give_arrays_back(&mut self) {
        let Some(at_entry) = self.current.top_at_entry else { return };
        let Some(Meaning::Variable(Variable { location: Location::Var(top), .. })) =
            self.library_variable("__top")
        else {
            return;
        };
        let blocks = &mut self.code().function.blocks;
        blocks[0].instructions.insert(0, copy(at_entry, top));
        for block in blocks.iter_mut().filter(|block| matches!(block.exit, Exit::Return(_))) {
            block.instructions.push(Instruction { span: block.exit_span, ..copy(top, at_entry) });
        }
    }
}

fn copy(to: Var, from: Var) -> Instruction {
    Instruction { op: Op::Copy, operands: vec![from.into()], results: vec![to], span: None }
}

pub(super) fn needs_constant_length(span: Span) -> Fault {
    let cause = text!(
        "the length of this array must be a constant",
        "o tamanho deste vetor precisa ser uma constante"
    );
    let fix = text!(
        "only a function's own array, not `static` and in no struct, may have a variable length",
        "só um vetor local de uma função, que não seja `static` nem campo de struct, pode ter tamanho variável"
    );
    fault(cause, span, fix)
}

fn cannot_have_values(span: Span) -> Fault {
    let cause = text!(
        "an array of variable length cannot have initial values",
        "um vetor de tamanho variável não pode ter valores iniciais"
    );
    let fix = text!(
        "fill it with a loop, or with `memset`",
        "preencha o vetor com um laço ou com `memset`"
    );
    fault(cause, span, fix)
}
