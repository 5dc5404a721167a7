//! Running a program directly. This is the oracle that every other target is tested against.
//!
//! The program is first flattened, which makes every address a number. The calls are kept in a list
//! and not on the host's stack, so a deep recursion is the program's error and not ours.

use std::io::{self, BufRead, Write};

use mvn_source::{RunTimeError, Span};

use crate::input::Input;
use crate::paused::{Call, State};
use crate::{
    BlockId, CallGraph, Exit, Flat, Function, FunctionId, Instruction, Op, Paused, Program, Value,
    Var, Width,
};

/// How an interpreted run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// With this result.
    Halted(i16),
    /// With this error, in this statement.
    Failed(RunTimeError, Option<Span>),
    /// It was still running.
    StepLimit,
}

impl Program {
    /// Runs a program that passes the checker, for at most `limit` instructions.
    pub fn interpret(
        &self,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        limit: u64,
    ) -> io::Result<Ending> {
        self.interpret_pausing(input, output, limit, &mut |_| {})
    }

    /// Runs a program, and calls `pause` at each [mark](Self::mark). What a debugger shows on another
    /// target can be held to what it sees.
    pub fn interpret_pausing(
        &self,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        limit: u64,
        pause: &mut dyn FnMut(&mut Paused),
    ) -> io::Result<Ending> {
        let Ok(Flat { program, image: mut memory, size, layout }) = self.flatten() else {
            return Ok(Ending::Failed(RunTimeError::OutOfMemory, None));
        };
        memory.resize(size as usize, 0);
        let calls = CallGraph::of(self);
        let mut run = Run {
            program: &program,
            memory,
            globals: program.globals.iter().map(|global| global.initial).collect(),
            locals: Vec::new(),
            frame: Frame::entering(&program, Self::MAIN, 0),
            callers: Vec::new(),
            operands: Vec::new(),
            span: None,
            input: Input { reader: input, has_ended: false },
            output,
        };
        run.locals.extend(run.frame.function.locals.iter().map(|local| local.initial));
        for _ in 0..limit {
            if let Some(mark) = run.next_mark() {
                let stack = run.globals[self.globals.len()];
                let previous_mark = run.frame.paused_at.replace((mark, stack)).map(|(it, _)| it);
                let state = run.state();
                pause(&mut Paused {
                    source: self,
                    calls: &calls,
                    layout: &layout,
                    state,
                    previous_mark,
                });
            }
            match run.step() {
                Ok(()) => {}
                Err(Break::Halt(result)) => return Ok(Ending::Halted(result)),
                Err(Break::Fail(error)) => return Ok(Ending::Failed(error, run.span)),
                Err(Break::Io(error)) => return Err(error),
            }
        }
        Ok(Ending::StepLimit)
    }
}

enum Break {
    Halt(i16),
    Fail(RunTimeError),
    Io(io::Error),
}

impl From<io::Error> for Break {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

#[derive(Clone, Copy)]
struct Frame<'a> {
    id: FunctionId,
    function: &'a Function,
    block: BlockId,
    next: usize,
    /// Where its locals start.
    base: usize,
    /// Its latest mark, and the stack pointer there.
    paused_at: Option<(usize, Value)>,
}

impl<'a> Frame<'a> {
    fn entering(program: &'a Program, id: FunctionId, base: usize) -> Self {
        Self { id, function: &program.functions[id], block: 0, next: 0, base, paused_at: None }
    }
}

struct Run<'a, 'b> {
    program: &'a Program,
    memory: Vec<u8>,
    globals: Vec<Value>,
    locals: Vec<Value>,
    frame: Frame<'a>,
    callers: Vec<Frame<'a>>,
    /// The operands of the current instruction, as constants.
    operands: Vec<Value>,
    /// The latest statement of the user's.
    span: Option<Span>,
    input: Input<'b>,
    output: &'a mut dyn Write,
}

impl<'a> Run<'a, '_> {
    fn next_mark(&self) -> Option<usize> {
        self.program.marker?;
        let block = &self.frame.function.blocks[self.frame.block];
        self.program.mark_of(block.instructions.get(self.frame.next)?)
    }

    fn state(&mut self) -> State<'_> {
        let mut calls = Vec::new();
        for frame in self.callers.iter().chain([&self.frame]).rev() {
            if let Some((mark, stack)) = frame.paused_at {
                calls.push(Call { function: frame.id, mark, first_local: frame.base, stack });
            }
        }
        State {
            calls,
            memory: &mut self.memory,
            globals: &mut self.globals,
            locals: &mut self.locals,
        }
    }

    fn step(&mut self) -> Result<(), Break> {
        let block = &self.frame.function.blocks[self.frame.block];
        let instruction = block.instructions.get(self.frame.next);
        self.span = instruction.map_or(block.exit_span, |it| it.span).or(self.span);
        self.operands.clear();
        for &operand in instruction.map_or(block.exit.operands(), |it| &it.operands) {
            let value = operand.var().map_or(operand, |var| *self.variable(var));
            self.operands.push(value);
        }
        self.frame.next += 1;
        match instruction {
            Some(instruction) => self.execute(instruction),
            None => self.leave(&block.exit),
        }
    }

    fn variable(&mut self, var: Var) -> &mut Value {
        let index = var.index as usize;
        if var.is_global {
            &mut self.globals[index]
        } else {
            &mut self.locals[self.frame.base + index]
        }
    }

    fn assign_operands(&mut self, vars: &[Var]) {
        for (at, &var) in (0..).zip(vars) {
            *self.variable(var) = self.operands[at];
        }
    }

    fn leave(&mut self, exit: &Exit) -> Result<(), Break> {
        let target = match *exit {
            Exit::Jump(target) => target,
            Exit::Branch(relation, _, [yes, no]) => {
                if relation.holds(self.operands[0], self.operands[1]) == Some(true) {
                    yes
                } else {
                    no
                }
            }
            Exit::Return(_) => {
                self.locals.truncate(self.frame.base);
                self.frame = self.callers.pop().ok_or(Break::Halt(0))?;
                let call =
                    &self.frame.function.blocks[self.frame.block].instructions[self.frame.next - 1];
                self.assign_operands(&call.results);
                return Ok(());
            }
            Exit::Halt(_) => return Err(Break::Halt(self.integer(0) as i16)),
            Exit::Fail(error) => return Err(Break::Fail(error)),
        };
        self.frame.block = target;
        self.frame.next = 0;
        Ok(())
    }

    fn integer(&self, operand: usize) -> i32 {
        self.operands[operand].int().unwrap_or_default()
    }

    /// The bytes at the address in the first operand.
    fn bytes(&mut self, width: Width, whole: u32) -> Result<&mut [u8], Break> {
        let start = self.operands[0].ty().unsigned(self.integer(0)) as usize;
        let count = if width == Width::Whole { whole as usize } else { 1 };
        self.memory.get_mut(start..start + count).ok_or(Break::Fail(RunTimeError::BadAddress))
    }

    fn execute(&mut self, instruction: &'a Instruction) -> Result<(), Break> {
        let results = &instruction.results[..];
        let result = match instruction.op {
            Op::Load(width) => {
                let ty = results[0].ty;
                let bytes = self.bytes(width, ty.bytes())?;
                if width == Width::SignedByte {
                    Value::i16(bytes[0].cast_signed().into())
                } else {
                    Value::from_bytes(ty, bytes)
                }
            }
            Op::Store(width) => {
                let value = self.operands[1].to_bytes().unwrap_or_default();
                let bytes = self.bytes(width, value.len() as u32)?;
                bytes.copy_from_slice(&value[value.len() - bytes.len()..]);
                return Ok(());
            }
            Op::Call(callee) => {
                let function = &self.program.functions[callee];
                let entered = Frame::entering(self.program, callee, self.locals.len());
                self.callers.push(std::mem::replace(&mut self.frame, entered));
                self.locals.extend(function.locals.iter().map(|local| local.initial));
                self.assign_operands(&function.parameters);
                return Ok(());
            }
            Op::PutChar => {
                let byte = [self.integer(0) as u8];
                return Ok(self.output.write_all(byte.strip_prefix(&[0]).unwrap_or(&byte))?);
            }
            Op::PutText(ref bytes) => return Ok(self.output.write_all(bytes)?),
            Op::PutNumber(format) => {
                let text = format.render(self.operands[0], self.integer(1)).unwrap_or_default();
                return Ok(self.output.write_all(text.as_bytes())?);
            }
            Op::GetChar | Op::PeekChar => {
                self.output.flush()?;
                let byte = if instruction.op == Op::GetChar {
                    self.input.take_if(|_| true)?
                } else {
                    self.input.peek()?
                };
                Value::i16(byte.map_or(-1, i16::from))
            }
            Op::GetFloat => {
                self.output.flush()?;
                let number = self.input.float(results[0].ty)?;
                *self.variable(results[1]) = Value::i16(number.is_some().into());
                number.unwrap_or(Value::number(results[0].ty, 0))
            }
            ref pure => pure
                .evaluate(&self.operands, results[0].ty)
                .unwrap_or(Err(RunTimeError::Aborted))
                .map_err(Break::Fail)?,
        };
        *self.variable(results[0]) = result;
        Ok(())
    }
}
