//! One word: its blocks, its calls, and where its cells are.
//!
//! The operations are followed with a stack of IR values in place of numbers: `2 3 +` pushes two
//! constants and then the result of an addition, and `SWAP` makes no code at all. Before a jump the
//! stack is settled: its values go to slots, or to memory, where the next block expects them.

use std::collections::{BTreeMap, BTreeSet};

use mvn_ir::{Binary, BlockId, Builder, Exit, FunctionId, Relation, Type, Value, Var};
use mvn_source::{Diagnostic, Span, text};

use super::{Lowering, MOST_VALUES, Stack};
use crate::code::{Op, WordId};
use crate::effects::{Effect, return_depths};

pub(super) struct Word<'a, 'b> {
    pub shared: &'b mut Lowering<'a>,
    pub function: FunctionId,
    pub code: Builder,
    /// The type of a cell.
    pub ty: Type,
    /// `None` if the stack is in memory.
    pub effect: Option<Effect>,
    /// The cells that are values: all of them, or those above the ones in memory.
    pub stack: Vec<Value>,
    /// Where cells are between blocks, and where those of the return stack always are.
    slots: Vec<Var>,
    returns: Vec<Var>,
    pub locals: Vec<Var>,
    blocks: BTreeMap<usize, BlockId>,
    /// The starts of the loops whose index is known to begin below their limit.
    rising: BTreeSet<usize>,
}

pub(super) fn lower(shared: &mut Lowering, id: WordId, stack: Stack) -> Result<(), Diagnostic> {
    let definition = &shared.code.words[id];
    let function = shared.functions[&(id, stack)];
    let ty = shared.code.cells.ty();
    let return_depths = return_depths(definition)?;
    let effect = match stack {
        Stack::InValues => shared.effects.words[id].clone(),
        Stack::InMemory => None,
    };
    let mut code = Builder::new(
        &definition.name,
        &vec![ty; effect.as_ref().and_then(|it| it.gives).unwrap_or(0)],
    );
    code.function.is_library = definition.span.is_none();
    let locals: Vec<_> = definition
        .locals
        .iter()
        .map(|name| code.function.add_local(name, ty, definition.span.is_some()))
        .collect();
    let blocks = definition.labels().into_iter().map(|label| (label, code.block())).collect();
    code.function.parameters =
        (0..effect.as_ref().map_or(0, |it| it.takes)).map(|_| code.temporary(ty)).collect();
    let stack = code.function.parameters.iter().map(|&var| var.into()).collect();
    let mut word = Word {
        shared,
        function,
        code,
        ty,
        effect,
        stack,
        slots: Vec::new(),
        returns: Vec::new(),
        locals,
        blocks,
        rising: BTreeSet::new(),
    };
    word.describe_locals(definition);
    for (at, (op, span)) in definition.steps.iter().enumerate() {
        let depth = word.effect.as_ref().map_or(Some(0), |effect| effect.depths[at]);
        let Some((depth, return_depth)) = depth.zip(return_depths[at]) else { continue };
        if let Some(&block) = word.blocks.get(&at) {
            word.settle();
            word.code.enter(block);
            word.stack = (0..depth).map(|index| word.slot(index).into()).collect();
        }
        word.code.span = *span;
        if let Op::Define(_) = op {
            return Err(defines_while_running(&definition.name, *span));
        }
        word.mark(definition, at, word.blocks.contains_key(&at));
        word.step(op, at, return_depth);
        let values = word.shared.values + word.code.function.locals.len();
        if values > MOST_VALUES {
            word.shared.values = values;
            return Err(too_many_values(*span));
        }
    }
    word.describe_indices(definition, &return_depths);
    word.shared.values += word.code.function.locals.len();
    let finished = word.code.finish();
    shared.program.define(function, finished);
    Ok(())
}

fn too_many_values(span: Option<Span>) -> Diagnostic {
    Diagnostic::error(text!(
        "the program is past the limit of {MOST_VALUES} values moved on the stack",
        "o programa passa do limite de {MOST_VALUES} valores movidos na pilha"
    ))
    .at(span)
    .help(text!(
        "keep fewer cells on the stack across branches, or repeat with a loop",
        "deixe menos células na pilha durante os desvios ou use um laço para repetir"
    ))
}

impl Word<'_, '_> {
    fn step(&mut self, op: &Op, at: usize, return_depth: usize) {
        match *op {
            Op::Literal(number) => self.stack.push(self.cell(number)),
            Op::Buffer(name, _) if self.shared.code.buffers.contains_key(name) => {
                self.stack.push(self.cell(self.shared.code.buffers[name].into()));
            }
            Op::Buffer(name, size) => {
                let buffer = self.shared.buffer(name, size);
                let address = self.shared.program.address(buffer, 0);
                self.stack.push(self.code.convert(address, false, self.ty));
            }
            Op::Primitive(primitive) => self.primitive(primitive),
            Op::Pick(depth) | Op::Roll(depth) => {
                let mut cells = self.take(depth + 1);
                let cell = if matches!(op, Op::Pick(_)) { cells[0] } else { cells.remove(0) };
                self.stack.extend(cells.into_iter().chain([cell]));
            }
            Op::Print(ref bytes) => self.code.put_text(bytes),
            Op::Call(callee) => self.call(callee),
            Op::Jump(target) => self.leave(Exit::Jump(self.blocks[&target])),
            Op::JumpIfZero(target) | Op::JumpIfZeroElseKeep(target) => {
                let flag = self.take_settled();
                self.leave_if(Relation::Equal, flag, self.cell(0), self.blocks[&target]);
                if matches!(op, Op::JumpIfZeroElseKeep(_)) {
                    self.stack.push(flag);
                }
            }
            Op::Do | Op::ToReturn => {
                let cells = self.take(op.effect().0);
                // A debugger may set the index to anything.
                if let [limit, index] = cells[..]
                    && !self.is_debugged()
                    && Relation::Less.holds(index, limit) == Some(true)
                {
                    self.rising.insert(at + 1);
                }
                for (index, cell) in (return_depth..).zip(cells) {
                    let slot = self.return_slot(index);
                    self.code.assign(slot, cell);
                }
            }
            Op::Loop { start, has_step } => self.next_turn(start, has_step, return_depth),
            Op::FromReturn | Op::PickReturn(_) | Op::Local(_) => {
                let var = match *op {
                    Op::Local(index) => self.locals[index],
                    Op::PickReturn(below) => self.return_slot(return_depth - 1 - below),
                    _ => self.return_slot(return_depth - 1),
                };
                self.stack.push(self.code.snapshot(var.into()));
            }
            Op::SetLocal(index) => {
                let cell = self.take(1)[0];
                self.code.assign(self.locals[index], cell);
            }
            Op::Exit if self.effect.is_some() => {
                self.code.exit(Exit::Return(std::mem::take(&mut self.stack)))
            }
            Op::Exit => self.leave(Exit::Return(Vec::new())),
            Op::Halt | Op::Define(_) => self.stop(Exit::Halt(Value::i16(0))),
            Op::Fail(error) => self.stop(Exit::Fail(error)),
        }
    }

    pub(super) fn cell(&self, number: i64) -> Value {
        Value::number(self.ty, number)
    }

    fn call(&mut self, callee: WordId) {
        let effects = &self.shared.effects;
        // Cells that only some of its paths take may not be there, and must not be popped for it.
        let at_hand = self.stack.len().max(effects.least_takes[callee]);
        let effect = effects.words[callee].as_ref().filter(|effect| effect.takes <= at_hand);
        let Some(Effect { takes, gives, .. }) = effect else {
            self.settle();
            self.code.call(self.shared.function(callee, Stack::InMemory), &[], &[]);
            return;
        };
        let (takes, gives) = (*takes, *gives);
        let arguments = self.take(takes);
        let results = self.code.call(
            self.shared.function(callee, Stack::InValues),
            &arguments,
            &vec![self.ty; gives.unwrap_or(0)],
        );
        self.stack.extend(results);
        if gives.is_none() {
            self.stop(Exit::Halt(Value::i16(0)));
        }
    }

    /// A loop ends when its index crosses from the limit minus one to the limit, either way.
    fn next_turn(&mut self, start: usize, has_step: bool, return_depth: usize) {
        let step = if has_step { self.take_settled() } else { self.cell(1) };
        let [limit, index] = [2, 1].map(|below| self.return_slot(return_depth - below));
        let again = self.blocks[&start];
        let zero = self.cell(0);
        self.settle();
        let before =
            has_step.then(|| self.code.binary(Binary::Subtract, index.into(), limit.into()));
        self.code.push(mvn_ir::Op::Binary(Binary::Add), &[index.into(), step], &[index]);
        let Some(before) = before else {
            if self.rising.contains(&start) {
                return self.leave_if(Relation::Less, index.into(), limit.into(), again);
            }
            return self.leave_unless(Relation::Equal, index.into(), limit.into(), again);
        };
        let after = self.code.binary(Binary::Add, before, step);
        let [up, down, done] = [(); 3].map(|()| self.code.block());
        self.code.branch(Relation::Less, step, zero, [down, up]);
        for (block, below, above) in [(up, before, after), (down, after, before)] {
            self.code.enter(block);
            self.leave_unless(Relation::Less, below, zero, again);
            self.code.branch(Relation::Less, above, zero, [again, done]);
        }
        self.code.enter(done);
    }

    /// Goes to `target` if the relation holds, else on to a new block.
    fn leave_if(&mut self, relation: Relation, left: Value, right: Value, target: BlockId) {
        let next = self.code.block();
        self.code.branch(relation, left, right, [target, next]);
        self.code.enter(next);
    }

    /// Goes to `target` if the relation does not hold, else on to a new block.
    fn leave_unless(&mut self, relation: Relation, left: Value, right: Value, target: BlockId) {
        let next = self.code.block();
        self.code.branch(relation, left, right, [next, target]);
        self.code.enter(next);
    }

    fn leave(&mut self, exit: Exit) {
        self.settle();
        self.stop(exit);
    }

    fn stop(&mut self, exit: Exit) {
        self.code.exit(exit);
        self.stack.clear();
    }

    /// The top cells, the deepest first.
    pub(super) fn take(&mut self, count: usize) -> Vec<Value> {
        while self.stack.len() < count {
            let cell = self.stack_routine("pop", &[])[0];
            self.stack.insert(0, cell);
        }
        self.stack.split_off(self.stack.len() - count)
    }

    /// The top cell, with the others put where the next block expects them.
    fn take_settled(&mut self) -> Value {
        let cell = self.take(1)[0];
        let cell = self.code.snapshot(cell);
        self.settle();
        cell
    }

    /// Puts the cells where the next block expects them: in their slots, or in memory.
    pub(super) fn settle(&mut self) {
        let cells = std::mem::take(&mut self.stack);
        if self.effect.is_none() {
            for cell in cells {
                self.stack_routine("push", &[cell]);
            }
            return;
        }
        let slots: Vec<_> = (0..cells.len()).map(|index| self.slot(index)).collect();
        // A cell may be in a slot that another is about to take.
        let mut moved = Vec::new();
        for (&slot, cell) in slots.iter().zip(cells) {
            if cell != slot.into() {
                moved.push((slot, self.code.snapshot(cell)));
            }
        }
        for (slot, cell) in moved {
            self.code.assign(slot, cell);
        }
        self.stack = slots.into_iter().map(Value::Var).collect();
    }

    pub(super) fn stack_routine(&mut self, name: &str, arguments: &[Value]) -> Vec<Value> {
        let id = self.shared.stack_routines[name];
        self.code.call(id, arguments, &self.shared.program.functions[id].results)
    }

    fn slot(&mut self, index: usize) -> Var {
        let is_visible = self.is_debugged();
        nth(&mut self.slots, index, || self.code.function.add_local("cell", self.ty, is_visible))
    }

    pub(super) fn return_slot(&mut self, index: usize) -> Var {
        let is_visible = self.is_debugged();
        nth(&mut self.returns, index, || self.code.function.add_local("held", self.ty, is_visible))
    }
}

fn nth(vars: &mut Vec<Var>, index: usize, new: impl FnMut() -> Var) -> Var {
    vars.resize_with(vars.len().max(index + 1), new);
    vars[index]
}

fn defines_while_running(name: &str, span: Option<Span>) -> Diagnostic {
    let cause = text!(
        "not supported: `{name}` defines words or reserves space while the program runs",
        "recurso não suportado: `{name}` define palavras ou reserva espaço durante a execução"
    );
    Diagnostic::error(cause).at(span).help(text!(
        "use it at the top level, and not through `EXECUTE`",
        "use essa palavra fora das definições, sem passar por `EXECUTE`"
    ))
}
