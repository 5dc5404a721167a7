//! A run of the IR that looks for the mistakes that C and PL/0 let pass.
//!
//! Every value carries whether it was ever set, and an address also the array, variable or block
//! that it was made from. Copying them is no mistake. Using an unset value is, and so is going
//! through an address to outside its own object. After either, the machine that is being followed
//! may do anything, so the run ends there. An overflow wraps in both alike, and the run goes on.

mod findings;
mod memory;
mod probes;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use mvn_source::{Diagnostic, Follower, Progress, Span};

use crate::input::Input;
use crate::{
    Base, Binary, BlockId, Exit, FunctionId, Home, Instruction, Op, Program, Type, Value, Var,
};
use memory::{Cell, Memory, Origin};

/// The machine has no room for a deeper recursion.
const MOST_CALLS: usize = 2048;
/// No operation of the IR takes the machine so many instructions on average. Where the optimiser has
/// removed statements, and they cannot be counted, this is how far behind the run stays.
const MACHINE_STEPS_PER_STEP: u64 = 200;
/// Nor does the optimiser save so many operations for each instruction that it leaves.
const STEPS_PER_MACHINE_STEP: u64 = 50;
const SPARE_STEPS: u64 = 100_000;

/// A run of a program that has [probes](Program::probe), beside the MVN's run of the same source.
pub struct Checked {
    program: Arc<Program>,
    memory: Memory,
    globals: Vec<Cell>,
    /// The innermost is the last; there are none once the run has ended.
    calls: Vec<Call>,
    /// What the user set before the run, which a declaration then does not make unset.
    preset: Vec<Home>,
    /// The latest statement of the user's, and how many times each has been come to.
    statement: Option<Span>,
    visits: HashMap<Span, u64>,
    steps: u64,
    bytes_read: usize,
    overflowed: HashSet<Span>,
    findings: Vec<Diagnostic>,
}

struct Call {
    function: FunctionId,
    block: BlockId,
    next: usize,
    locals: Vec<Cell>,
    /// Its own objects, and where the stack ended before them.
    objects: HashMap<usize, Origin>,
    stack_end: usize,
}

/// Why a step was not done.
enum Stop {
    /// The machine has not yet come so far.
    Ahead,
    /// The program ended, or can no longer be followed.
    Ended,
    Mistake(Box<Diagnostic>),
}

impl From<Diagnostic> for Stop {
    fn from(finding: Diagnostic) -> Self {
        Self::Mistake(Box::new(finding))
    }
}

impl Checked {
    /// The start of a run. `heap_bytes` is what the machine has, so that memory runs out in both alike.
    pub fn new(program: Arc<Program>, heap_bytes: u16) -> Self {
        let mut run = Self {
            memory: Memory::of(&program, heap_bytes),
            program,
            globals: Vec::new(),
            calls: Vec::new(),
            preset: Vec::new(),
            statement: None,
            visits: HashMap::new(),
            steps: 0,
            bytes_read: 0,
            overflowed: HashSet::new(),
            findings: Vec::new(),
        };
        let program = Arc::clone(&run.program);
        if run.enter(&program, Program::MAIN, &[]).is_ok() {
            run.globals = program.globals.iter().map(|it| run.cell(it.initial)).collect();
        }
        run
    }

    fn enter(&mut self, program: &Program, id: FunctionId, arguments: &[Cell]) -> Result<(), Stop> {
        let function = &program.functions[id];
        let stack_end = self.memory.end();
        let objects = self.memory.push_objects(program, id).ok_or(Stop::Ended)?;
        if self.calls.len() == MOST_CALLS {
            return Err(Stop::Ended);
        }
        let locals = function.locals.iter().map(|it| Cell::of(it.initial)).collect();
        self.calls.push(Call { function: id, block: 0, next: 0, locals, objects, stack_end });
        self.assign(&function.parameters, arguments);
        Ok(())
    }

    fn variable(&mut self, var: Var) -> &mut Cell {
        match self.calls.last_mut() {
            Some(call) if !var.is_global => &mut call.locals[var.index as usize],
            _ => &mut self.globals[var.index as usize],
        }
    }

    fn assign(&mut self, vars: &[Var], cells: &[Cell]) {
        for (&var, &cell) in vars.iter().zip(cells) {
            *self.variable(var) = cell;
        }
    }

    fn cell(&mut self, operand: Value) -> Cell {
        match operand {
            Value::Var(var) => *self.variable(var),
            Value::Address(_, base, offset) => {
                let own = |id| self.calls.last()?.objects.get(&id).copied();
                let own = if let Base::Object(id) = base { own(id) } else { None };
                own.map_or_else(
                    || self.memory.address(base, offset),
                    |origin| origin.address(offset),
                )
            }
            constant => Cell::of(constant),
        }
    }

    fn step(&mut self, program: &Program, progress: &Progress) -> Result<(), Stop> {
        let call = self.calls.last().ok_or(Stop::Ended)?;
        let block = &program.functions[call.function].blocks[call.block];
        let instruction = block.instructions.get(call.next);
        self.come_to(instruction.map_or(block.exit_span, |it| it.span), progress)?;
        let operands = instruction.map_or(block.exit.operands(), |it| &it.operands);
        let cells: Vec<_> = operands.iter().map(|&operand| self.cell(operand)).collect();
        let Some(instruction) = instruction else {
            return self.leave(program, &block.exit, &cells);
        };
        let probe = if let Op::Call(id) = instruction.op {
            program.probes.as_ref().and_then(|it| it.get(&id))
        } else {
            None
        };
        let results = match (&instruction.op, probe) {
            (_, Some((probe, span))) => {
                vec![self.probe(probe, *span, operands[0], &cells, &progress.input)?]
            }
            (&Op::Call(callee), None) => return self.enter(program, callee, &cells),
            _ => self.execute(instruction, &cells, progress)?,
        };
        self.finish(instruction, &results);
        Ok(())
    }

    /// Enters a statement, but no more often than the machine has.
    fn come_to(&mut self, span: Option<Span>, progress: &Progress) -> Result<(), Stop> {
        let Some(span) = span.filter(|&span| Some(span) != self.statement) else { return Ok(()) };
        let visits = self.visits.entry(span).or_default();
        let is_far_behind = self.steps < progress.steps / MACHINE_STEPS_PER_STEP;
        if !progress.has_ended
            && !is_far_behind
            && progress.visits.get(&span).is_none_or(|done| *done <= *visits)
        {
            return Err(Stop::Ahead);
        }
        *visits += 1;
        self.statement = Some(span);
        Ok(())
    }

    fn finish(&mut self, instruction: &Instruction, results: &[Cell]) {
        self.assign(&instruction.results, results);
        if let Some(call) = self.calls.last_mut() {
            call.next += 1;
        }
    }

    fn leave(&mut self, program: &Program, exit: &Exit, cells: &[Cell]) -> Result<(), Stop> {
        let target = match *exit {
            Exit::Jump(target) => target,
            Exit::Branch(relation, _, [yes, no]) => {
                require_set(cells)?;
                if relation.holds(cells[0].value, cells[1].value) == Some(true) { yes } else { no }
            }
            Exit::Return(_) => {
                let done = self.calls.pop().ok_or(Stop::Ended)?;
                self.memory.pop_objects(done.objects.values(), done.stack_end);
                let caller = self.calls.last().ok_or(Stop::Ended)?;
                self.finish(
                    &program.functions[caller.function].blocks[caller.block].instructions
                        [caller.next],
                    cells,
                );
                return Ok(());
            }
            Exit::Halt(_) | Exit::Fail(_) => return Err(Stop::Ended),
        };
        let call = self.calls.last_mut().ok_or(Stop::Ended)?;
        call.block = target;
        call.next = 0;
        Ok(())
    }

    fn execute(
        &mut self,
        instruction: &Instruction,
        cells: &[Cell],
        progress: &Progress,
    ) -> Result<Vec<Cell>, Stop> {
        let ty = instruction.results.first().map_or(Type::I16, |result| result.ty);
        Ok(match &instruction.op {
            &Op::Load(width) => vec![self.memory.load(cells[0], width, ty)?],
            &Op::Store(width) => {
                self.memory.store(cells[0], width, cells[1])?;
                Vec::new()
            }
            Op::PutChar | Op::PutText(_) | Op::PutNumber(_) => {
                require_set(cells)?;
                Vec::new()
            }
            op @ (Op::GetChar | Op::PeekChar | Op::GetFloat) => {
                self.read(op, ty, progress)?.into_iter().map(Cell::of).collect()
            }
            pure => {
                let values: Vec<_> = cells.iter().map(|cell| cell.value).collect();
                let Some(Ok(value)) = pure.evaluate(&values, ty) else { return Err(Stop::Ended) };
                vec![Cell {
                    value,
                    is_set: cells.iter().all(|it| it.is_set),
                    origin: origin_of(pure, cells),
                }]
            }
        })
    }

    /// Takes nothing unless the machine has read all that is needed.
    fn read(&mut self, op: &Op, ty: Type, progress: &Progress) -> Result<Vec<Value>, Stop> {
        let mut rest = &progress.input[self.bytes_read..];
        let mut input = Input { reader: &mut rest, has_ended: false };
        let character = |byte: Option<u8>| vec![Value::i16(byte.map_or(-1, i16::from))];
        let values = match op {
            Op::GetChar => input.take_if(|_| true).map(character),
            Op::PeekChar => input.peek().map(character),
            _ => input.float(ty).map(|it| {
                vec![it.unwrap_or(Value::number(ty, 0)), Value::i16(it.is_some().into())]
            }),
        };
        // At the true end of the input, its FF is left unread.
        if input.has_ended && rest.is_empty() {
            return Err(Stop::Ahead);
        }
        self.bytes_read = progress.input.len() - rest.len();
        values.map_err(|_| Stop::Ended)
    }
}

impl Follower for Checked {
    fn set(&mut self, name: &str, scope: Option<Span>, bytes: &[u8]) -> bool {
        let symbol = self.program.symbols.iter().find(|it| it.name == name && it.scope == scope);
        let Some(home) = symbol.map(|symbol| symbol.home) else { return false };
        if self.calls.is_empty() {
            return false;
        }
        self.preset.push(home);
        match home {
            Home::Global(var) => *self.variable(var) = Cell::of(Value::from_bytes(var.ty, bytes)),
            Home::Object(id, 0) => return self.memory.preset(id, bytes),
            _ => return false,
        }
        true
    }

    fn follow(&mut self, progress: &Progress) -> Vec<Diagnostic> {
        let program = Arc::clone(&self.program);
        let most =
            progress.steps.saturating_mul(STEPS_PER_MACHINE_STEP).saturating_add(SPARE_STEPS);
        while self.steps < most {
            match self.step(&program, progress) {
                Ok(()) => self.steps += 1,
                Err(Stop::Ahead) => break,
                Err(stop) => {
                    if let Stop::Mistake(finding) = stop {
                        let place = finding.span().or(self.statement);
                        self.findings.push(finding.at(place));
                    }
                    self.calls.clear();
                    break;
                }
            }
        }
        std::mem::take(&mut self.findings)
    }
}

fn require_set(cells: &[Cell]) -> Result<(), Stop> {
    if cells.iter().all(|cell| cell.is_set) { Ok(()) } else { Err(findings::unset_value().into()) }
}

/// An address plus or minus a number is still that of its object. A distance between two is not.
fn origin_of(op: &Op, cells: &[Cell]) -> Option<Origin> {
    match (op, cells) {
        (Op::Copy | Op::Convert { .. } | Op::LowByte { .. }, [only]) => only.origin,
        (Op::Binary(Binary::Add), [left, right]) => left.origin.xor(right.origin),
        (Op::Binary(Binary::Subtract), [left, right]) if right.origin.is_none() => left.origin,
        _ => None,
    }
}
