//! Building a function, one instruction after another.

use std::collections::BTreeSet;

use mvn_source::{RunTimeError, Span};

use crate::{
    Binary, Block, BlockId, Exit, Format, Function, FunctionId, Instruction, Liveness, Op,
    Relation, Type, Value, Var, Width,
};

/// A function under construction. Code that follows an exit, before the next block is entered,
/// is unreachable and is dropped.
#[derive(Debug)]
pub struct Builder {
    /// The function so far, to add locals and parameters to.
    pub function: Function,
    /// The statement that new instructions are part of.
    pub span: Option<Span>,
    /// Operations on constants give constants and no instruction, as a constant expression needs.
    pub folds: bool,
    current: BlockId,
    entered: Vec<BlockId>,
}

impl Builder {
    /// Starts a function that returns values of these types.
    pub fn new(name: &str, results: &[Type]) -> Self {
        let function =
            Function { name: name.to_owned(), results: results.to_vec(), ..Function::default() };
        let mut builder =
            Self { function, span: None, folds: false, current: 0, entered: Vec::new() };
        builder.start_unreachable();
        builder
    }

    /// A new local that no user sees.
    pub fn temporary(&mut self, ty: Type) -> Var {
        self.function.add_local("", ty, false)
    }

    /// Adds any instruction.
    pub fn push(&mut self, op: Op, operands: &[Value], results: &[Var]) {
        let instruction = Instruction {
            op,
            operands: operands.to_vec(),
            results: results.to_vec(),
            span: self.span,
        };
        self.function.blocks[self.current].instructions.push(instruction);
    }

    /// Adds an instruction with one result, in a new temporary.
    pub fn compute(&mut self, op: Op, operands: &[Value], ty: Type) -> Value {
        if self.folds
            && let Some(Ok(constant)) = op.evaluate(operands, ty)
        {
            return constant;
        }
        let result = self.temporary(ty);
        self.push(op, operands, &[result]);
        result.into()
    }

    /// `to = value`.
    pub fn assign(&mut self, to: Var, value: Value) {
        self.push(Op::Copy, &[value], &[to]);
    }

    /// Gives a variable the zero that it starts with when the source gives it nothing. This must
    /// be the function's first assignment to it.
    pub fn clear(&mut self, variable: Var) {
        self.assign(variable, Value::number(variable.ty, 0));
        self.function.cleared.push(variable);
    }

    /// The value as it is now, whatever is assigned later.
    pub fn snapshot(&mut self, value: Value) -> Value {
        if value.var().is_some() { self.compute(Op::Copy, &[value], value.ty()) } else { value }
    }

    /// An operation on two values.
    pub fn binary(&mut self, binary: Binary, left: Value, right: Value) -> Value {
        self.compute(Op::Binary(binary), &[left, right], left.ty())
    }

    /// The value in another type, or in its own.
    pub fn convert(&mut self, value: Value, signed: bool, ty: Type) -> Value {
        let op = Op::Convert { signed };
        match op.evaluate(&[value], ty) {
            _ if value.ty() == ty => value,
            Some(Ok(constant)) => constant,
            _ => self.compute(op, &[value], ty),
        }
    }

    /// Reads memory.
    pub fn load(&mut self, width: Width, address: Value, ty: Type) -> Value {
        self.compute(Op::Load(width), &[address], ty)
    }

    /// Writes memory.
    pub fn store(&mut self, width: Width, address: Value, value: Value) {
        self.push(Op::Store(width), &[address, value], &[]);
    }

    /// Calls a function that returns values of the types in `results`.
    pub fn call(
        &mut self,
        function: FunctionId,
        arguments: &[Value],
        results: &[Type],
    ) -> Vec<Value> {
        let results: Vec<_> = results.iter().map(|&ty| self.temporary(ty)).collect();
        self.push(Op::Call(function), arguments, &results);
        results.into_iter().map(Value::Var).collect()
    }

    /// Prints constant text, but for its zero bytes.
    pub fn put_text(&mut self, bytes: &[u8]) {
        let printed: Vec<_> = bytes.iter().copied().filter(|&byte| byte != 0).collect();
        if !printed.is_empty() {
            self.push(Op::PutText(printed), &[], &[]);
        }
    }

    /// Prints a signed integer.
    pub fn put_decimal(&mut self, value: Value) {
        self.push(Op::PutNumber(Format::default()), &[value, Value::i16(0)], &[]);
    }

    /// A new block, to be [entered](Self::enter) later.
    pub fn block(&mut self) -> BlockId {
        self.function.blocks.push(Block::new(Exit::Fail(RunTimeError::Aborted)));
        self.function.blocks.len() - 1
    }

    /// Goes on in `block`, into which the code so far falls.
    pub fn enter(&mut self, block: BlockId) {
        self.end_block(Exit::Jump(block));
        self.current = block;
        self.entered.push(block);
    }

    /// Ends the current block.
    pub fn exit(&mut self, exit: Exit) {
        self.end_block(exit);
        self.start_unreachable();
    }

    /// Goes to `target`.
    pub fn jump(&mut self, target: BlockId) {
        self.exit(Exit::Jump(target));
    }

    /// Goes to `yes` if the relation holds, else to `no`.
    pub fn branch(
        &mut self,
        relation: Relation,
        left: Value,
        right: Value,
        [yes, no]: [BlockId; 2],
    ) {
        self.exit(match relation {
            Relation::AtMost if !left.ty().is_float() => {
                Exit::Branch(Relation::Less, [right, left], [no, yes])
            }
            _ => Exit::Branch(relation, [left, right], [yes, no]),
        });
    }

    /// Runs `test`, which branches to one of two blocks, and gives the matching one of `values`.
    pub fn select(
        &mut self,
        values: [Value; 2],
        test: impl FnOnce(&mut Self, [BlockId; 2]),
    ) -> Value {
        let targets = [self.block(), self.block()];
        test(self, targets);
        self.join(targets, values)
    }

    /// Enters each of two blocks to give its value, and goes on after both.
    pub fn join(&mut self, blocks: [BlockId; 2], values: [Value; 2]) -> Value {
        let result = self.temporary(values[0].ty());
        let after = self.block();
        for (block, value) in blocks.into_iter().zip(values) {
            self.enter(block);
            self.assign(result, value);
            self.jump(after);
        }
        self.enter(after);
        result.into()
    }

    /// The function. Each local that could be read before it is assigned is first set to zero.
    pub fn finish(self) -> Function {
        let mut function = self.function;
        let never_entered = 0..function.blocks.len();
        function.keep_reachable(self.entered.into_iter().chain(never_entered));
        let unset: Vec<_> = match Liveness::at_start(&function) {
            Some(live) => live,
            None => function.locals_in_use().into_iter().collect(),
        };
        let entry = &function.blocks[0];
        let span = entry.instructions.first().map_or(entry.exit_span, |first| first.span);
        let parameters: BTreeSet<_> = function.parameters.iter().collect();
        let unset = unset.into_iter().filter(|var| !parameters.contains(var));
        let zeros: Vec<_> =
            unset.map(|var| Instruction::copy(var, Value::number(var.ty, 0), span)).collect();
        function.cleared.extend(zeros.iter().map(|zero| zero.results[0]));
        function.blocks[0].instructions.splice(..0, zeros);
        function
    }

    fn end_block(&mut self, exit: Exit) {
        let block = &mut self.function.blocks[self.current];
        block.exit = exit;
        block.exit_span = self.span;
    }

    fn start_unreachable(&mut self) {
        self.current = self.block();
        self.entered.push(self.current);
    }
}
