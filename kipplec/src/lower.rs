//! From steps to calls of the routines in `stacks.ir`.
//!
//! The program first pushes all its input on `i`, then runs its steps, and at last pops `o` to the
//! screen. A table holds two addresses for each stack, its bottom and its top, and a routine is
//! given the address of that pair.

use std::collections::{BTreeSet, HashMap};

use mvn_ir::{
    Base, Binary, Builder, Exit, FunctionId, Home, Object, ObjectId, Op, Program, Relation, Symbol,
    Type, Value, Width, Widths,
};
use mvn_source::{Shape, SourceFile};

use crate::cancel;
use crate::parser::{Action, Operand, Stack, Step};

struct Lowering<'a> {
    file: &'a SourceFile,
    program: Program,
    code: Builder,
    /// Only the stacks that the program names exist.
    stacks: Vec<Stack>,
    table: ObjectId,
    routines: HashMap<String, FunctionId>,
    /// The values of [cancelled](cancel) pushes, each until the next use of its stack.
    held: HashMap<Stack, Value>,
}

pub(crate) fn lower(steps: &[Step], file: &SourceFile, widths: Widths) -> Option<Program> {
    let mut named = BTreeSet::new();
    collect_stacks(steps, &mut named);
    let mut lowering = Lowering::new(named.into_iter().collect(), file, widths)?;
    if lowering.stacks.contains(&'i') {
        lowering.push_input();
    }
    lowering.steps(steps);
    // A last mark, so that a debugger sees what the last step did before `o` is emptied.
    lowering.code.span = steps.last().map(|last| last.span);
    lowering.program.mark(&mut lowering.code);
    lowering.code.span = None;
    if lowering.stacks.contains(&'o') {
        lowering.while_not_empty('o', Lowering::print_top_of_output);
    }
    lowering.code.exit(Exit::Halt(Value::i16(0)));
    lowering.program.define(Program::MAIN, lowering.code.finish());
    Some(lowering.program)
}

fn collect_stacks(steps: &[Step], named: &mut BTreeSet<Stack>) {
    for step in steps {
        named.insert(step.stack);
        match &step.action {
            Action::Push(Operand::Stack(other))
            | Action::Add(Operand::Stack(other))
            | Action::Subtract(Operand::Stack(other)) => _ = named.insert(*other),
            Action::Loop(body) => collect_stacks(body, named),
            _ => {}
        }
    }
}

impl<'a> Lowering<'a> {
    fn new(stacks: Vec<Stack>, file: &'a SourceFile, widths: Widths) -> Option<Self> {
        let mut program = Program::with_widths(widths);
        program.names.has_wide_int = true;
        let address = widths.address;
        let word = address.bytes();
        let count = stacks.len() as u32;
        let mut table = Object::new("stacks", (2 * count + 1) * word);
        // Every stack starts empty, at the start of the heap. The last word is the heap's end.
        for at in 0..=2 * count {
            let base = if at < 2 * count { Base::HeapStart } else { Base::HeapEnd };
            table.addresses.push((at * word, Value::Address(address, base, 0)));
        }
        let table = program.add_object(table);
        program.pinned.push(Home::Object(table, 0));
        for (at, stack) in (0..).zip(&stacks) {
            let shape = Shape::Stack(Box::new(Shape::Integer { bytes: 4, signed: true }));
            program.symbols.push(Symbol {
                name: stack.to_string(),
                shape,
                scope: None,
                home: Home::Object(table, 2 * word * at),
            });
        }
        let sizes =
            [("TOP", word), ("ENTRY", 2 * word), ("COUNT", count), ("SHARES", 8 * count.max(1))];
        let mut text = include_str!("stacks.ir").to_owned();
        for (name, size) in sizes {
            text = text.replace(name, &format!("{size}A"));
        }
        let text = text.replace("TABLE", &(2 * word * count).to_string());
        let routines = program
            .include(&text)
            .ok()?
            .into_iter()
            .map(|(name, id)| (name.to_owned(), id))
            .collect();
        let code = Builder::new("main", &[]);
        Some(Self { file, program, code, stacks, table, routines, held: HashMap::new() })
    }

    fn push_input(&mut self) {
        let [next, more, done] = [(); 3].map(|()| self.code.block());
        self.code.enter(next);
        let byte = self.code.compute(Op::GetChar, &[], Type::I16);
        self.code.branch(Relation::Less, byte, Value::i16(0), [done, more]);
        self.code.enter(more);
        let value = self.code.convert(byte, false, Type::I32);
        self.push('i', value, &[]);
        self.code.jump(next);
        self.code.enter(done);
    }

    fn print_top_of_output(&mut self) {
        let value = self.value(&Operand::Stack('o'));
        let low_word = self.code.convert(value, true, Type::I16);
        self.code.push(Op::PutChar, &[low_word], &[]);
    }

    /// The address of the word for a stack's bottom (0) or top (1).
    fn entry(&self, stack: Stack, word: usize) -> Value {
        let index = self.stacks.iter().position(|&it| it == stack).unwrap_or_default();
        self.program.address(
            self.table,
            (2 * index + word) as i32 * self.program.address_type.bytes() as i32,
        )
    }

    fn call(&mut self, routine: &str, stack: Stack, argument: Option<Value>) -> Vec<Value> {
        let id = self.routines[routine];
        let mut arguments = vec![self.entry(stack, 0)];
        arguments.extend(argument);
        self.code.call(id, &arguments, &self.program.functions[id].results)
    }

    /// Pushes a value, unless the `later` steps take it back.
    fn push(&mut self, stack: Stack, value: Value, later: &[Step]) {
        let is_taken_back = cancel::is_popped(stack, later)
            || value.int() == Some(0) && cancel::is_tested(stack, later);
        // Code that is made to be debugged has the stacks right after every step.
        let is_debugged = self.program.marker().is_some();
        if stack == '@' {
            self.call("push_digits", stack, Some(value));
        } else if is_taken_back && !is_debugged {
            self.held.insert(stack, value);
        } else {
            self.call("push", stack, Some(value));
        }
    }

    fn pop(&mut self, stack: Stack) -> Value {
        match self.held.remove(&stack) {
            Some(value) => value,
            None => self.call("pop", stack, None)[0],
        }
    }

    fn peek(&mut self, stack: Stack) -> Value {
        match self.held.get(&stack) {
            Some(&value) => value,
            None => self.call("peek", stack, None)[0],
        }
    }

    fn clear_if_zero(&mut self, stack: Stack) {
        // Only a zero is held for a `?`.
        if self.held.remove(&stack).is_none() {
            self.call("clear_if_zero", stack, None);
            return;
        }
        let bottom = self.code.load(Width::Whole, self.entry(stack, 0), self.program.address_type);
        self.code.push(Op::Store(Width::Whole), &[self.entry(stack, 1), bottom], &[]);
    }

    fn value(&mut self, operand: &Operand) -> Value {
        match operand {
            Operand::Stack(stack) => self.pop(*stack),
            Operand::Number(number) => Value::Int(Type::I32, *number),
            Operand::Text(bytes) => {
                Value::Int(Type::I32, bytes.first().copied().unwrap_or(0).into())
            }
        }
    }

    fn steps(&mut self, steps: &[Step]) {
        for (at, step) in steps.iter().enumerate() {
            let line = self.file.line_of(step.span);
            let later = &steps[at + 1..];
            let on_the_line = later.partition_point(|it| self.file.line_of(it.span) == line);
            self.step(step, &later[..on_the_line]);
        }
    }

    /// `later` has the steps that follow it on its line.
    fn step(&mut self, step: &Step, later: &[Step]) {
        let stack = step.stack;
        self.code.span = Some(step.span);
        // A loop is marked at its test, which it comes back to.
        if !matches!(step.action, Action::Loop(_)) {
            self.program.mark(&mut self.code);
        }
        match &step.action {
            Action::Push(Operand::Text(bytes)) if bytes.len() != 1 => {
                let mut text = Object::new("text", 0);
                text.bytes = if stack == '@' {
                    bytes.iter().flat_map(|byte| byte.to_string().into_bytes()).collect()
                } else {
                    bytes.clone()
                };
                text.size = text.bytes.len() as u32 + 1;
                let text = self.program.add_object(text);
                self.call("push_text", stack, Some(self.program.address(text, 0)));
            }
            Action::Push(operand) => {
                let value = self.value(operand);
                self.push(stack, value, later);
            }
            Action::Add(operand) | Action::Subtract(operand) => {
                let top = self.peek(stack);
                let other = self.value(operand);
                let binary = if matches!(step.action, Action::Add(_)) {
                    Binary::Add
                } else {
                    Binary::Subtract
                };
                let result = self.code.binary(binary, top, other);
                self.push(stack, result, later);
            }
            Action::ClearIfZero => self.clear_if_zero(stack),
            Action::Loop(body) => self.while_not_empty(stack, |lowering| lowering.steps(body)),
        }
    }

    fn while_not_empty(&mut self, stack: Stack, body: impl FnOnce(&mut Self)) {
        let [head, inside, after] = [(); 3].map(|()| self.code.block());
        self.code.enter(head);
        self.program.mark(&mut self.code);
        let [bottom, top] = [0, 1]
            .map(|word| self.entry(stack, word))
            .map(|at| self.code.load(Width::Whole, at, at.ty()));
        self.code.branch(Relation::Equal, top, bottom, [after, inside]);
        self.code.enter(inside);
        body(self);
        self.code.jump(head);
        self.code.enter(after);
    }
}
