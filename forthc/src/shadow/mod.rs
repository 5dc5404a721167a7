//! The machine that runs words while compiling.
//!
//! Defining words need values from the stack and from memory, so the top level is also run here,
//! when one of them asks. A cell is `None` if only the real run will know it.

mod arithmetic;
mod memory;

use crate::cells::Cells;
use crate::code::{Defining, Definition, EXECUTE, Op, Primitive, Step, WordId};
use memory::Memory;
pub(crate) use memory::{DATA_END, SCRATCH_BYTES, Scratch, Size};

pub(crate) type Cell = Option<i64>;

const DEEPEST: usize = 1 << 14;
const MOST_PRINTED: usize = 1 << 20;

/// Why the machine could not go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stuck {
    /// It needed a cell that only the real run will know.
    Unknown,
    /// It took from an empty stack.
    Underflow,
    /// It ran out of fuel, or a stack grew too deep.
    Endless,
    /// The program would stop here, or fail.
    Failed,
}

#[derive(Default)]
pub(crate) struct Shadow {
    cells: Cells,
    pub stack: Vec<Cell>,
    /// There may be cells under those in `stack`.
    pub is_bottomless: bool,
    /// The lowest that the stack has been since this was reset; negative past its bottom.
    pub lowest: isize,
    returns: Vec<Cell>,
    pub memory: Memory,
    /// `None` once something unknown was printed.
    pub output: Option<Vec<u8>>,
    pub fuel: u64,
    frames: Vec<Frame>,
}

/// The calls under way in a run.
pub(crate) struct Calls(Vec<Frame>);

struct Frame {
    /// `None` for the steps that were asked for.
    word: Option<WordId>,
    at: usize,
    locals: Vec<Cell>,
}

impl Shadow {
    pub(crate) fn new(cells: Cells, annex_start: usize) -> Self {
        Self { cells, memory: Memory::new(cells, annex_start), ..Self::default() }
    }

    /// Starts a run at the step `at`, and gives the run that this interrupts.
    pub(crate) fn start(&mut self, at: usize) -> Calls {
        Calls(std::mem::replace(
            &mut self.frames,
            vec![Frame { word: None, at, locals: Vec::new() }],
        ))
    }

    pub(crate) fn go_back_to(&mut self, calls: Calls) {
        self.frames = calls.0;
    }

    /// Runs to the end of `steps`, or to an operation that the reader must carry out.
    pub(crate) fn resume(
        &mut self,
        steps: &[Step],
        words: &[Definition],
        tokens: &[WordId],
    ) -> Result<Option<Defining>, Stuck> {
        while let Some(frame) = self.frames.last_mut() {
            let Some((op, _)) = frame.word.map_or(steps, |id| &words[id].steps).get(frame.at)
            else {
                break;
            };
            frame.at += 1;
            let deepest = self.stack.len().max(self.frames.len()).max(self.returns.len());
            if self.fuel == 0 || deepest >= DEEPEST {
                return Err(Stuck::Endless);
            }
            self.fuel -= 1;
            match *op {
                Op::Define(ref defining) => return Ok(Some(defining.clone())),
                Op::Call(word) => {
                    let word = if word == EXECUTE {
                        let token = self.known()? as usize;
                        *tokens.get(token.wrapping_sub(1)).ok_or(Stuck::Failed)?
                    } else {
                        word
                    };
                    self.frames.push(Frame { word: Some(word), at: 0, locals: Vec::new() });
                }
                _ => self.perform(op)?,
            }
        }
        Ok(None)
    }

    /// After getting stuck, nothing is known.
    pub(crate) fn give_up(&mut self) {
        self.stack.clear();
        self.returns.clear();
        self.is_bottomless = true;
        self.memory.forget();
    }

    pub(crate) fn push(&mut self, number: i64) {
        self.stack.push(Some(self.cells.wrap(number)));
    }

    pub(crate) fn pop(&mut self) -> Result<Cell, Stuck> {
        let cell = self.stack.pop();
        self.lowest = if cell.is_some() {
            self.lowest.min(self.stack.len() as isize)
        } else {
            self.lowest.min(0) - 1
        };
        match cell {
            Some(cell) => Ok(cell),
            None if self.is_bottomless => Ok(None),
            None => Err(Stuck::Underflow),
        }
    }

    pub(crate) fn known(&mut self) -> Result<i64, Stuck> {
        self.pop()?.ok_or(Stuck::Unknown)
    }

    fn perform(&mut self, op: &Op) -> Result<(), Stuck> {
        let mut jumps = false;
        match *op {
            Op::Literal(number) => self.stack.push(Some(number)),
            Op::Buffer(name, size) => {
                let address = self.memory.buffer(name, size).ok_or(Stuck::Failed)?;
                self.push(address.into());
            }
            Op::Primitive(primitive) => self.primitive(primitive)?,
            Op::Pick(depth) | Op::Roll(depth) if depth < self.stack.len() => {
                let at = self.stack.len() - 1 - depth;
                self.lowest = self.lowest.min(at as isize);
                let cell =
                    if matches!(op, Op::Pick(_)) { self.stack[at] } else { self.stack.remove(at) };
                self.stack.push(cell);
            }
            // It reaches below the cells that are known.
            Op::Pick(depth) | Op::Roll(depth) => {
                let mut cells = (0..=depth).map(|_| self.pop()).collect::<Result<Vec<_>, _>>()?;
                let cell =
                    if matches!(op, Op::Pick(_)) { cells[depth] } else { cells.remove(depth) };
                self.stack.extend(cells.into_iter().rev().chain([cell]));
            }
            Op::Print(ref bytes) => self.print(Some(bytes)),
            Op::Jump(_) => jumps = true,
            Op::JumpIfZero(_) | Op::JumpIfZeroElseKeep(_) => {
                let flag = self.known()?;
                jumps = flag == 0;
                if !jumps && matches!(op, Op::JumpIfZeroElseKeep(_)) {
                    self.stack.push(Some(flag));
                }
            }
            Op::Do => {
                let index = self.pop()?;
                let limit = self.pop()?;
                self.returns.extend([limit, index]);
            }
            Op::Loop { has_step, .. } => {
                let step = if has_step { self.known()? } else { 1 };
                let (Some(index), Some(limit)) =
                    (self.returns.pop().flatten(), self.returns.pop().flatten())
                else {
                    return Err(Stuck::Unknown);
                };
                // It ends when the index changes sides of the limit.
                let distance = self.cells.wrap(index - limit);
                jumps = (distance < 0) == (distance + step < 0);
                if jumps {
                    self.returns.extend([Some(limit), self.cells.exactly((index + step).into())]);
                }
            }
            Op::ToReturn => {
                let cell = self.pop()?;
                self.returns.push(cell);
            }
            Op::FromReturn => self.stack.push(self.returns.pop().flatten()),
            Op::PickReturn(depth) => {
                self.stack.push(self.returns.iter().rev().nth(depth).copied().flatten())
            }
            Op::Local(index) => {
                self.stack.push(self.frames.last().and_then(|frame| *frame.locals.get(index)?))
            }
            Op::SetLocal(index) => {
                let cell = self.pop()?;
                let frame = self.frames.last_mut().ok_or(Stuck::Failed)?;
                frame.locals.resize(frame.locals.len().max(index + 1), None);
                frame.locals[index] = cell;
            }
            Op::Exit => _ = self.frames.pop(),
            _ => return Err(Stuck::Failed),
        }
        if jumps
            && let Some(target) = op.target()
            && let Some(frame) = self.frames.last_mut()
        {
            frame.at = target;
        }
        Ok(())
    }

    fn primitive(&mut self, primitive: Primitive) -> Result<(), Stuck> {
        let mut cells = [None; 4];
        for at in (0..primitive.effect().0).rev() {
            cells[at] = self.pop()?;
        }
        let [a, b, ..] = cells;
        let result = match primitive {
            Primitive::Drop => return Ok(()),
            Primitive::Binary(binary) => arithmetic::single(self.cells, binary, a, b)?,
            Primitive::Double(binary) => {
                let [low, high] = arithmetic::double(binary, cells)?;
                self.stack.push(low);
                high
            }
            Primitive::Compare(relation) => arithmetic::compare(self.cells, relation, a, b),
            Primitive::Fetch => a.and_then(|at| self.memory.fetch(at as u16, Size::Cell)),
            Primitive::FetchByte => a.and_then(|at| self.memory.fetch(at as u16, Size::Byte)),
            Primitive::Store | Primitive::StoreByte => {
                let size = if primitive == Primitive::Store { Size::Cell } else { Size::Byte };
                return self.memory.store(b.ok_or(Stuck::Unknown)? as u16, size, a);
            }
            Primitive::Emit => {
                self.print(a.map(|code| [code as u8]).as_ref().map(|byte| &byte[..]));
                return Ok(());
            }
            Primitive::PrintNumber { .. } if self.output.is_none() => return Ok(()),
            Primitive::PrintNumber { signed } => {
                let text = a.zip(b).map(|(number, width)| {
                    let number = if signed { number } else { self.cells.unsigned(number) };
                    format!("{number:>0$}", width.clamp(0, i16::MAX.into()) as usize)
                });
                self.print(text.as_ref().map(String::as_bytes));
                return Ok(());
            }
            Primitive::Key => {
                self.output = None;
                None
            }
            Primitive::Depth => (!self.is_bottomless).then_some(self.stack.len() as i64),
            // With an unknown bottom, a place counted from there is unknown too.
            Primitive::FetchCell if self.is_bottomless => None,
            Primitive::StoreCell if self.is_bottomless => return Err(Stuck::Unknown),
            Primitive::FetchCell => a.and_then(|index| *self.stack.get(index as usize)?),
            Primitive::StoreCell => {
                let index = b.ok_or(Stuck::Unknown)?;
                *self.stack.get_mut(index as usize).ok_or(Stuck::Underflow)? = a;
                self.lowest = self.lowest.min(index as isize);
                return Ok(());
            }
        };
        self.stack.push(result);
        Ok(())
    }

    pub(crate) fn radix(&self) -> Option<u32> {
        let base = self.memory.fetch(self.cells.base_address(), Size::Cell)?;
        (2..=36).contains(&base).then_some(base as u32)
    }

    /// An operation that handles many bytes counts as one for each.
    pub(crate) fn burn(&mut self, bytes: usize) {
        self.fuel = self.fuel.saturating_sub(bytes as u64);
    }

    /// Adds to the output. Bytes that are unknown, or too many, make all of it unknown.
    fn print(&mut self, bytes: Option<&[u8]>) {
        let Some(mut output) = self.output.take() else { return };
        let Some(bytes) = bytes else { return };
        self.burn(bytes.len());
        if output.len() < MOST_PRINTED {
            output.extend(bytes);
            self.output = Some(output);
        }
    }
}
