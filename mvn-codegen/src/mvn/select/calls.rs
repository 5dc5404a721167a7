//! Calls and returns.
//!
//! Every function has a static frame. The caller stores the arguments there, but for the last
//! 16-bit one, which goes in AC, and the last wide one, which goes in the wide accumulator.
//! Results come back the same way, the others through a shared area. Around a call that may
//! re-enter it, a function pushes its return slot and the locals that it still needs. It pops each
//! only when an operation touches it, so a value that outlives two calls is pushed once.
//!
//! Invariant: `Selector::saved` lists exactly what this call has on the stack, the top last, and is
//! empty at the end of every block.

use std::collections::{BTreeMap, BTreeSet};

use mvn_ir::{FunctionId, Instruction, Op, Type, Value, Var};

use super::Selector;
use crate::mvn::code::Action::{Add, Call, Load, Store};
use crate::mvn::code::{End, Place, Role, Symbol};
use crate::mvn::prepare::{in_registers, parameters_in_registers};

/// The word of the shared area at which each result lies, unless it travels in a register.
fn result_words(types: &[Type]) -> Vec<Option<u16>> {
    let registers = in_registers(types.iter().copied());
    let mut next = 0;
    let word = |(at, ty): (usize, &Type)| {
        (!registers.contains(&Some(at))).then(|| {
            next += ty.bytes() as u16 / 2;
            next - ty.bytes() as u16 / 2
        })
    };
    types.iter().enumerate().map(word).collect()
}

impl Selector<'_, '_> {
    pub(super) fn prologue(&mut self) {
        self.span = None;
        let parameters = &self.function.parameters;
        let [narrow, wide] = parameters_in_registers(self.function);
        if let Some(at) = narrow {
            self.store(parameters[at]);
        }
        if let Some(at) = wide {
            self.define_wide(parameters[at]);
        }
        if let Some(frame) = self.context.frames.get(&self.id) {
            self.emit([Load(Place::number(frame.size.min(0xFFF)))]);
            self.runtime("_ALLOCATE");
            self.store(frame.pointer);
        }
    }

    pub(super) fn call(&mut self, callee: FunctionId, arguments: &[Value], results: &[Var]) {
        let function = &self.context.program.functions[callee];
        let [narrow, wide] = parameters_in_registers(function);
        // Before any argument is stored: in a call to itself, one may land on this variable.
        let is_passed_last = |var: Var| wide.is_some_and(|at| arguments[at] == var.into());
        let others_are_wide = arguments.iter().filter(|it| it.ty() != Type::I16).count() > 1;
        self.save_wide_if(|it, var| {
            it.live_after.contains(&var)
                || it.live_before.contains(&var) && (others_are_wide || !is_passed_last(var))
        });
        for (at, (&argument, &parameter)) in arguments.iter().zip(&function.parameters).enumerate()
        {
            if ![narrow, wide].contains(&Some(at)) {
                self.copy_to(
                    argument,
                    Place::Var(callee, parameter),
                    Symbol::Var(callee, parameter),
                );
                if callee == self.id {
                    self.give_role(Role::Overwrites, parameter);
                }
            }
        }
        if let Some(at) = wide {
            self.load_wide(arguments[at]);
        }
        if let Some(at) = narrow {
            self.load(arguments[at]);
        }
        let calls = self.context.calls;
        self.emit([Call {
            function: callee,
            takes_ac: narrow.is_some(),
            may_change_locals: calls.reenters(self.id, callee) || calls.may_stop(callee),
        }]);
        self.forget_wide();

        let [narrow, wide] = in_registers(function.results.iter().copied());
        if let Some(at) = narrow {
            self.store(results[at]);
        }
        if let Some(at) = wide {
            self.define_wide(results[at]);
        }
        for (&result, word) in results.iter().zip(result_words(&function.results)) {
            match word.map(Symbol::Result) {
                Some(shared) if result.ty == Type::I16 => {
                    self.emit([Load(Place::word_of(shared, 0))]);
                    self.store(result);
                }
                Some(shared) => {
                    self.free_wide();
                    self.load_wide_from(Place::address_of(shared), result.ty);
                    self.define_wide(result);
                }
                None => {}
            }
        }
    }

    fn copy_to(&mut self, value: Value, narrow: Place, wide: Symbol) {
        if value.ty() == Type::I16 {
            return self.emit([Load(self.place(value)), Store(narrow)]);
        }
        self.load_wide(value);
        self.store_wide(Place::address_of(wide), value.ty());
    }

    pub(super) fn give_results(&mut self, values: &[Value]) {
        for (&value, word) in values.iter().zip(result_words(&self.function.results)) {
            if let Some(shared) = word.map(Symbol::Result) {
                self.copy_to(value, Place::word_of(shared, 0), shared);
            }
        }
        if let Some(frame) = self.context.frames.get(&self.id) {
            let pointer = Place::runtime("_PUSH_AT");
            self.emit([Load(Place::number(frame.size.min(0xFFF))), Add(pointer), Store(pointer)]);
        }
        let [narrow, wide] = in_registers(values.iter().map(|it| it.ty()));
        if let Some(at) = wide {
            self.load_wide(values[at]);
        }
        if let Some(at) = narrow {
            self.load(values[at]);
        }
        self.end(End::Return { gives_ac: narrow.is_some() });
    }

    /// For each call that may re-enter, where to start saving: before its arguments are worked
    /// out, so that they can be stored straight over the saved parameters.
    pub(super) fn plan_saves(
        &self,
        instructions: &[Instruction],
        live: &[BTreeSet<Var>],
    ) -> BTreeMap<usize, usize> {
        let reenters = |it: &Instruction| matches!(it.op, Op::Call(callee) if self.context.calls.reenters(self.id, callee));
        let start = |call: usize| {
            let is_scratch =
                |var: &Var| self.function.is_temporary(*var) && !live[call + 1].contains(var);
            call - instructions[..call]
                .iter()
                .rev()
                .take_while(|it| it.is_pure() && it.results.iter().all(is_scratch))
                .count()
        };
        (0..instructions.len())
            .filter(|&at| reenters(&instructions[at]))
            .map(|call| (start(call), call))
            .collect()
    }

    /// `rest` is what is left of the block, in which the call is at `call`.
    pub(super) fn save_for_call(
        &mut self,
        rest: &[Instruction],
        call: usize,
        live_after: &BTreeSet<Var>,
    ) {
        self.restore(&rest[..=call]);
        self.save_wide_if(|_, var| live_after.contains(&var));
        let mut needed = live_after.clone();
        if self.context.ranges.is_none() || self.context.program.marker().is_some() {
            // A debugger then finds every variable, during the call and after it.
            needed.extend(&self.visible);
        }
        for var in self.saved.iter().flatten() {
            needed.remove(var);
        }
        let mut needed: Vec<_> =
            needed.into_iter().filter(|var| !rest[call].results.contains(var)).map(Some).collect();
        let next_use =
            |var: Var| rest[call + 1..].iter().position(|it| it.operands.contains(&var.into()));
        needed.sort_by_cached_key(|var| {
            std::cmp::Reverse(var.and_then(next_use).unwrap_or(usize::MAX))
        });
        if !self.saved.contains(&None) {
            needed.insert(0, None);
        }
        for item in needed {
            self.saved.push(item);
            // The stack grows down, so this leaves a wide value's words there in their order.
            for word in self.words_of(item).into_iter().rev() {
                self.emit([Load(word)]);
                self.set_role(Role::Fetches);
                self.runtime("_PUSH");
            }
            if let Some(var) = item {
                self.give_role(Role::Saves, var);
            }
        }
    }

    /// Pops until none of the variables that these instructions touch is on the stack.
    pub(super) fn restore(&mut self, instructions: &[Instruction]) {
        let is_touched = |var: Var| {
            instructions
                .iter()
                .any(|it| it.operands.contains(&var.into()) || it.results.contains(&var))
        };
        let kept = self.saved.iter().position(|item| item.is_some_and(is_touched));
        self.pop_down_to(kept.unwrap_or(self.saved.len()));
    }

    pub(super) fn restore_all(&mut self) {
        self.pop_down_to(0);
    }

    fn pop_down_to(&mut self, kept: usize) {
        for item in self.saved.split_off(kept).into_iter().rev() {
            for word in self.words_of(item) {
                self.runtime_alone("_POP");
                self.emit([Store(word)]);
            }
            if let Some(var) = item {
                self.give_role(Role::Assigns, var);
            }
        }
    }

    fn words_of(&self, item: Option<Var>) -> Vec<Place> {
        match item {
            None => vec![Place::ReturnSlot(self.id)],
            Some(var) if var.ty == Type::I16 => vec![self.place(var.into())],
            Some(var) => (0..var.ty.bytes() as u16)
                .step_by(2)
                .map(|offset| Place::word_of(Symbol::Var(self.id, var), offset))
                .collect(),
        }
    }
}

/// The size of the shared area that a function with these results needs.
pub(in crate::mvn) fn shared_result_words(types: &[Type]) -> usize {
    let ends = types
        .iter()
        .zip(result_words(types))
        .filter_map(|(ty, word)| Some(usize::from(word?) + ty.bytes() as usize / 2));
    ends.max().unwrap_or(0)
}
