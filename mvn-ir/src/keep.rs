//! Keeps routines and variables that are used from outside the program, as a test uses them.
//!
//! Most of the work is a mark that the passes and the back end respect. Two things need new code:
//! a parameter must arrive in the variable that has its name, and a routine's variable must have a
//! word of its own, from which the routine's first call takes its value.

use mvn_source::{Lifetime, Shape};

use crate::{
    Base, Block, BlockId, CallGraph, Exit, Function, FunctionId, Home, Instruction, Op, Program,
    Relation, Value, Var,
};

/// What a name can stand for.
#[derive(Clone, Copy)]
enum Named {
    Routine(FunctionId),
    /// An index in [`Program::symbols`].
    Variable(usize),
}

impl Program {
    /// Keeps a routine or a variable usable from outside. Call it before [`Self::optimize`].
    ///
    /// `name` is a routine's, a global's, one of main's variables' or `routine.variable`: with that
    /// exact spelling, or else in any letter case. The result says whether the code may now differ,
    /// so it is `false` for an unknown name and for what is kept already.
    ///
    /// A kept routine can be called with any arguments, without main having run. A kept variable
    /// exists even if unused, and holds what was stored there before the run until the source
    /// assigns it. Keeping a routine's variable keeps the routine too.
    pub fn keep(&mut self, name: &str) -> bool {
        let mut found = self.named(|candidate| candidate == name);
        if found.is_empty() {
            let upper_case = name.to_uppercase();
            found = self.named(|candidate| candidate.to_uppercase() == upper_case);
        }
        let mut changed = false;
        for named in found {
            changed |= match named {
                Named::Routine(id) => self.keep_routine(id),
                Named::Variable(symbol) => self.keep_variable(symbol),
            };
        }
        changed
    }

    fn named(&self, matches: impl Fn(&str) -> bool) -> Vec<Named> {
        let can_be_named = |id: FunctionId| {
            let function = &self.functions[id];
            !function.is_library && !function.is_shadowed && !function.blocks.is_empty()
        };
        let mut found = Vec::new();
        for (id, function) in self.functions.iter().enumerate() {
            if id != Self::MAIN && can_be_named(id) && matches(&function.name) {
                found.push(Named::Routine(id));
            }
        }
        for (index, symbol) in self.symbols.iter().enumerate() {
            let owner = self.owner_of(index);
            let full_name = format!("{}.{}", self.functions[owner].name, symbol.name);
            let is_match = matches(&full_name) || (owner == Self::MAIN && matches(&symbol.name));
            if is_match && can_be_named(owner) {
                found.push(Named::Variable(index));
            }
        }
        found
    }

    fn keep_routine(&mut self, id: FunctionId) -> bool {
        if self.functions[id].is_kept {
            return false;
        }
        self.functions[id].is_kept = true;
        for position in 0..self.functions[id].parameters.len() {
            let passed = self.functions[id].parameters[position];
            if self.functions[id].is_temporary(passed)
                && let Some(named) = self.variable_for(id, passed)
            {
                let function = &mut self.functions[id];
                function.parameters[position] = named;
                let copy = Instruction::copy(passed, named.into(), None);
                function.blocks[0].instructions.insert(0, copy);
            }
        }
        true
    }

    /// The variable that can receive a nameless parameter: the one that it is first moved to.
    fn variable_for(&mut self, id: FunctionId, passed: Var) -> Option<Var> {
        let function = &self.functions[id];
        let entry = &function.blocks[0].instructions;
        let at = entry.iter().position(|step| step.operands.contains(&passed.into()))?;
        match (&entry[at].op, &entry[at].operands[..], &entry[at].results[..]) {
            // A parameter of PL/0's that a nested procedure uses. Its name now means the value passed.
            (Op::Copy, _, &[global]) if global.is_global => {
                let index = self.declarations().position(|(symbol, declared)| {
                    symbol.home == Home::Global(global) && declared.lifetime == Lifetime::Parameter
                })?;
                let symbol = &mut self.symbols[index];
                let local = self.functions[id].add_local(&symbol.name, passed.ty, true);
                symbol.home = Home::Local(id, local);
                Some(local)
            }
            // A local of Forth's, which takes a cell from the stack.
            (Op::Copy, _, &[local]) => {
                let is_used_earlier = entry[..at].iter().any(|step| {
                    step.operands.contains(&local.into()) || step.results.contains(&local)
                });
                let is_named = !local.is_global && !function.is_temporary(local);
                let is_free = !is_used_earlier && !function.parameters.contains(&local);
                (is_named && is_free).then_some(local)
            }
            // A parameter of BIRL's whose address is taken. Its name now means the value passed.
            (Op::Store(_), &[Value::Address(_, Base::Object(object), 0), _], _) => {
                if self.objects[object].owner != Some(id) {
                    return None;
                }
                let home = Home::Object(object, 0);
                let symbol = self.symbols.iter_mut().find(|symbol| symbol.home == home)?;
                let local = self.functions[id].add_local(&symbol.name, passed.ty, true);
                symbol.home = Home::Local(id, local);
                if let Shape::Integer { bytes, .. } | Shape::Character { bytes, .. } =
                    &mut symbol.shape
                {
                    *bytes = passed.ty.bytes();
                }
                Some(local)
            }
            _ => None,
        }
    }

    fn keep_variable(&mut self, symbol: usize) -> bool {
        let owner = self.owner_of(symbol);
        let routine_changed = owner != Self::MAIN && self.keep_routine(owner);
        let home = self.symbols[symbol].home;
        if self.is_always_there(home) {
            return routine_changed;
        }
        match home {
            Home::Global(global) => self.skip_first_clearing(owner, global, global),
            Home::Local(_, local) => {
                let global = self.mirror(owner, local);
                self.skip_first_clearing(owner, local, global);
                self.symbols[symbol].home = Home::Global(global);
            }
            // Each activation of a recursive routine needs its own, on the stack.
            Home::Object(object, _) => {
                if self.objects[object].owner.is_some() && !CallGraph::of(self).is_recursive(owner)
                {
                    self.objects[object].owner = None;
                }
            }
        }
        self.kept.push(self.symbols[symbol].home);
        true
    }

    fn is_always_there(&self, home: Home) -> bool {
        let is_listed = |home| self.pinned.contains(&home) || self.kept.contains(&home);
        match home {
            Home::Global(_) => is_listed(home),
            Home::Local(owner, local) => self.functions[owner].parameters.contains(&local),
            Home::Object(object, _) => {
                self.objects[object].fixed_at.is_some() || is_listed(Home::Object(object, 0))
            }
        }
    }

    /// Adds a global that gets every value of a local, whose own word other routines may share.
    fn mirror(&mut self, id: FunctionId, local: Var) -> Var {
        let function = &self.functions[id];
        let name = format!("{}_{}", function.name, function.locals[local.index as usize].name);
        let global = self.add_global(&name, Value::number(local.ty, 0), true);
        let function = &mut self.functions[id];
        let clearing = clearing_of(function, local);
        for (block_id, block) in function.blocks.iter_mut().enumerate() {
            for (at, step) in std::mem::take(&mut block.instructions).into_iter().enumerate() {
                let assigns = step.results.contains(&local) && clearing != Some((block_id, at));
                let span = step.span;
                block.instructions.push(step);
                if assigns {
                    block.instructions.push(Instruction::copy(global, local.into(), span));
                }
            }
        }
        global
    }

    /// A routine clears `variable` when it starts. Its first call now takes what `global` holds.
    fn skip_first_clearing(&mut self, id: FunctionId, variable: Var, global: Var) {
        let Some((head, at)) = clearing_of(&self.functions[id], variable) else { return };
        let has_run = self.add_global("has_run", Value::i16(0), false);
        let blocks = &mut self.functions[id].blocks;
        // Two blocks go in after the head: one that clears, and the rest of the head.
        for target in blocks.iter_mut().flat_map(|block| block.exit.targets_mut()) {
            if *target > head {
                *target += 2;
            }
        }
        let span = blocks[head].instructions[at].span;
        let mut clear = Block::new(Exit::Jump(head + 2));
        clear.instructions.push(Instruction::copy(global, Value::number(global.ty, 0), span));
        let mut rest = blocks[head].clone();
        rest.instructions.splice(
            ..=at,
            [
                Instruction::copy(has_run, Value::i16(1), span),
                Instruction::copy(variable, global.into(), span),
            ],
        );
        blocks[head].instructions.truncate(at);
        blocks[head].exit =
            Exit::Branch(Relation::Equal, [has_run.into(), Value::i16(0)], [head + 2, head + 1]);
        blocks[head].exit_span = span;
        blocks.splice(head + 1..head + 1, [clear, rest]);
    }
}

/// Where the compiler, and not the source, sets a variable to zero: at its first assignment.
fn clearing_of(function: &Function, variable: Var) -> Option<(BlockId, usize)> {
    if !function.cleared.contains(&variable) {
        return None;
    }
    function.blocks.iter().enumerate().find_map(|(id, block)| {
        let at = block.instructions.iter().position(|step| step.results == [variable])?;
        Some((id, at))
    })
}
