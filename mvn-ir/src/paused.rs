//! What the interpreter shows of a run that is paused at a mark.
//!
//! Calls are counted from the innermost, which is 0. The library's have no marks, and are left out.

use crate::flatten::Layout;
use crate::{Base, CallGraph, FunctionId, Home, Mark, Program, Value, Var};

/// An interpreted run at the start of a statement.
pub struct Paused<'a> {
    pub(crate) source: &'a Program,
    pub(crate) calls: &'a CallGraph,
    pub(crate) layout: &'a Layout,
    pub(crate) state: State<'a>,
    pub(crate) previous_mark: Option<usize>,
}

pub(crate) struct State<'a> {
    pub calls: Vec<Call>,
    pub memory: &'a mut [u8],
    pub globals: &'a mut [Value],
    pub locals: &'a mut [Value],
}

pub(crate) struct Call {
    pub function: FunctionId,
    pub mark: usize,
    pub first_local: usize,
    /// The address of its objects, if it is recursive.
    pub stack: Value,
}

impl Paused<'_> {
    /// The function of each call that has not returned, and the mark that it last came to.
    pub fn calls(&self) -> impl Iterator<Item = (FunctionId, &Mark)> {
        self.state.calls.iter().map(|call| (call.function, &self.source.marks[call.mark]))
    }

    /// The mark that the innermost call came to before this one; `None` if this is its first.
    pub fn previous_mark(&self) -> Option<&Mark> {
        self.source.marks.get(self.previous_mark?)
    }

    /// A global, or a local of this call.
    pub fn variable(&mut self, call: usize, var: Var) -> &mut Value {
        if var.is_global {
            return &mut self.state.globals[var.index as usize];
        }
        &mut self.state.locals[self.state.calls[call].first_local + var.index as usize]
    }

    /// The address that a home in an object has for this call; `None` for a variable's.
    pub fn address(&self, call: usize, home: Home) -> Option<usize> {
        let Home::Object(id, offset) = home else { return None };
        let owner = self.source.objects[id].owner;
        let is_on_stack = owner.is_some_and(|owner| self.calls.is_recursive(owner));
        let frame = if is_on_stack { self.state.calls.get(call)?.stack.int()? } else { 0 };
        let place = self.layout.number(self.source.address(id, offset as i32)).int()?;
        Some((frame + place) as usize)
    }

    /// The address at which the heap starts.
    pub fn heap_start(&self) -> usize {
        let start = Value::Address(self.source.address_type, Base::HeapStart, 0);
        self.layout.number(start).int().unwrap_or_default() as usize
    }

    /// All of memory.
    pub fn memory(&mut self) -> &mut [u8] {
        self.state.memory
    }
}
