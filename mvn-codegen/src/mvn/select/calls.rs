//! Calls and returns.
//!
//! Every function has a static frame, and values [travel](crate::mvn::convention) through that and
//! the accumulators. Around a call that may re-enter it, a function pushes its return slot and the
//! locals that it still needs, except the parameters that it [keeps](super::kept). It pops each only
//! when an operation touches it, so a value that outlives two calls is pushed once.
//!
//! Invariant: `Selector::saved` lists exactly what this call has on the stack, the top last, and is
//! empty at the end of every block.

use std::collections::{BTreeMap, BTreeSet};

use mvn_ir::{FunctionId, Instruction, Op, Type, Value, Var};

use super::Selector;
use crate::mvn::code::Action::{Add, Call, Load, Store};
use crate::mvn::code::{End, Place, Role, Symbol};
use crate::mvn::convention::{InRegisters, result_words};

impl Selector<'_, '_> {
    pub(super) fn prologue(&mut self) {
        self.span = None;
        let parameters = &self.function.parameters;
        let InRegisters { ac, wide } = InRegisters::of_parameters(self.function);
        if let Some(at) = ac {
            self.store(parameters[at]);
        }
        if let Some(at) = wide {
            self.define_wide(parameters[at]);
        }
        if let Some(frame) = self.context.prepared.frames.get(&self.id) {
            self.emit([Load(Place::number(frame.size.min(0xFFF)))]);
            self.runtime("_ALLOCATE");
            self.store(frame.pointer);
        }
    }

    pub(super) fn call(&mut self, callee: FunctionId, arguments: &[Value], results: &[Var]) {
        let function = &self.context.program.functions[callee];
        let InRegisters { ac, wide } = InRegisters::of_parameters(function);
        // Before any argument is stored: in a call to itself, one may land on this variable.
        let is_passed_last = |var: Var| wide.is_some_and(|at| arguments[at] == var.into());
        let others_are_wide = arguments.iter().filter(|it| it.ty() != Type::I16).count() > 1;
        self.save_wide_if(|selector, var| {
            selector.live_after.contains(&var)
                || selector.live_before.contains(&var) && (others_are_wide || !is_passed_last(var))
        });
        for (at, (&argument, &parameter)) in arguments.iter().zip(&function.parameters).enumerate()
        {
            let is_there = callee != self.id && self.context.prepared.is_preset(callee, parameter);
            if !is_there && ![ac, wide].contains(&Some(at)) {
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
        if let Some(at) = ac {
            self.load(arguments[at]);
        }
        let calls = self.context.calls;
        self.emit([Call {
            function: callee,
            takes_ac: ac.is_some(),
            may_change_locals: calls.reenters(self.id, callee) || calls.may_stop(callee),
        }]);
        self.forget_wide();

        let InRegisters { ac, wide } = InRegisters::of(function.results.iter().copied());
        if let Some(at) = ac {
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
        if let Some(frame) = self.context.prepared.frames.get(&self.id) {
            let pointer = Place::runtime("_PUSH_AT");
            self.emit([Load(Place::number(frame.size.min(0xFFF))), Add(pointer), Store(pointer)]);
        }
        let InRegisters { ac, wide } = InRegisters::of(values.iter().map(|it| it.ty()));
        if let Some(at) = wide {
            self.load_wide(values[at]);
        }
        if let Some(at) = ac {
            self.load(values[at]);
        }
        self.end(End::Return { gives_ac: ac.is_some() });
    }

    /// For each call that may re-enter, where to start saving: before its arguments are worked
    /// out, so that they can be stored straight over the saved parameters.
    pub(super) fn plan_saves(
        &self,
        instructions: &[Instruction],
        live: &[BTreeSet<Var>],
    ) -> BTreeMap<usize, usize> {
        let mut starts = BTreeMap::new();
        for (call, instruction) in instructions.iter().enumerate() {
            let Op::Call(callee) = instruction.op else { continue };
            if !self.context.calls.reenters(self.id, callee) {
                continue;
            }
            let is_scratch =
                |var: &Var| self.function.is_temporary(*var) && !live[call + 1].contains(var);
            let only_makes_arguments =
                |earlier: &Instruction| earlier.is_pure() && earlier.results.iter().all(is_scratch);
            let mut start = call;
            while start > 0 && only_makes_arguments(&instructions[start - 1]) {
                start -= 1;
            }
            starts.insert(start, call);
        }
        starts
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
        needed.retain(|&var| !self.is_kept(var));
        let mut needed: Vec<_> =
            needed.into_iter().filter(|var| !rest[call].results.contains(var)).map(Some).collect();
        let next_use =
            |var: Var| rest[call + 1..].iter().position(|it| it.operands.contains(&var.into()));
        // What is used first goes on top, and the return slot at the bottom.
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
                let is_first = item.is_none() && self.context.checks_stack_once;
                self.runtime(if is_first { "_PUSH_FIRST" } else { "_PUSH" });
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
