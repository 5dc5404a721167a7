//! The machine that runs words while compiling.
//!
//! Defining words need values from the stack and from memory, so the top level is also run here,
//! when one of them asks. A cell is `None` if only the real run will know it.

use std::collections::BTreeMap;

use mvn_ir::{Binary, Format, Op as Operation, Type, Value};

use crate::code::{BASE, Defining, Definition, EXECUTE, Op, Primitive, Step, WordId};

pub(crate) type Cell = Option<i16>;

const DEEPEST: usize = 1 << 14;

/// Why the machine could not go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stuck {
    Unknown,
    Underflow,
    Endless,
    Failed,
}

#[derive(Default)]
pub(crate) struct Shadow {
    pub stack: Vec<Cell>,
    /// There may be cells under those in `stack`.
    pub is_bottomless: bool,
    /// The lowest that the stack has been since this was reset; negative past its bottom.
    pub lowest: isize,
    returns: Vec<Cell>,
    pub memory: Vec<Option<u8>>,
    /// The addresses written since this was cleared, and whether each began a whole cell.
    pub written: BTreeMap<u16, bool>,
    /// `None` once something unknown was printed.
    pub output: Option<Vec<u8>>,
    pub fuel: u64,
    frames: Vec<Frame>,
}

struct Frame {
    /// `None` for the steps that were asked for.
    word: Option<WordId>,
    at: usize,
    locals: Vec<Cell>,
}

impl Shadow {
    pub(crate) fn start(&mut self, at: usize) {
        self.frames = vec![Frame { word: None, at, locals: Vec::new() }];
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
            self.fuel = self
                .fuel
                .checked_sub(1)
                .filter(|_| {
                    self.stack.len().max(self.frames.len()).max(self.returns.len()) < DEEPEST
                })
                .ok_or(Stuck::Endless)?;
            match *op {
                Op::Define(defining) => return Ok(Some(defining)),
                Op::Call(word) => {
                    let word = if word == EXECUTE {
                        *tokens
                            .get((self.known()? as usize).wrapping_sub(1))
                            .ok_or(Stuck::Failed)?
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
        (self.stack, self.returns, self.is_bottomless) = (Vec::new(), Vec::new(), true);
        self.memory.fill(None);
    }

    pub(crate) fn push(&mut self, number: i16) {
        self.stack.push(Some(number));
    }

    pub(crate) fn pop(&mut self) -> Result<Cell, Stuck> {
        let cell = self.stack.pop();
        self.lowest = if cell.is_some() {
            self.lowest.min(self.stack.len() as isize)
        } else {
            self.lowest.min(0) - 1
        };
        cell.or(self.is_bottomless.then_some(None)).ok_or(Stuck::Underflow)
    }

    pub(crate) fn known(&mut self) -> Result<i16, Stuck> {
        self.pop()?.ok_or(Stuck::Unknown)
    }

    fn perform(&mut self, op: &Op) -> Result<(), Stuck> {
        let mut jumps = false;
        match *op {
            Op::Literal(number) => self.stack.push(Some(number)),
            Op::Buffer(..) => self.stack.push(None),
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
                self.stack.extend((!jumps && op.effect().1 > 0).then_some(Some(flag)));
            }
            Op::Do => {
                let (index, limit) = (self.pop()?, self.pop()?);
                self.returns.extend([limit, index]);
            }
            Op::Loop { has_step, .. } => {
                let step = if has_step { self.known()? } else { 1 };
                let (Some(index), Some(limit)) =
                    (self.returns.pop().flatten(), self.returns.pop().flatten())
                else {
                    return Err(Stuck::Unknown);
                };
                // Counted from the limit, with the sign flipped, crossing it is an overflow.
                jumps = (index.wrapping_sub(limit) ^ i16::MIN).checked_add(step).is_some();
                self.returns.extend(
                    [Some(limit), Some(index.wrapping_add(step))].into_iter().filter(|_| jumps),
                );
            }
            Op::ToReturn => self.pop().map(|cell| self.returns.push(cell))?,
            Op::FromReturn => self.stack.push(self.returns.pop().flatten()),
            Op::PickReturn(depth) => {
                self.stack.push(self.returns.iter().rev().nth(depth).copied().flatten())
            }
            Op::Local(index) => {
                self.stack.push(self.frames.last().and_then(|frame| *frame.locals.get(index)?))
            }
            Op::SetLocal(index) => {
                let (cell, frame) = (self.pop()?, self.frames.last_mut().ok_or(Stuck::Failed)?);
                frame.locals.resize(frame.locals.len().max(index + 1), None);
                frame.locals[index] = cell;
            }
            Op::Exit => _ = self.frames.pop(),
            _ => return Err(Stuck::Failed),
        }
        if let (Some(frame), Some(target)) =
            (self.frames.last_mut(), jumps.then(|| op.target()).flatten())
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
        let [a, b, c, d] = cells;
        let result = match primitive {
            Primitive::Drop => return Ok(()),
            Primitive::Binary(binary) => {
                compute(binary, a.map(Value::i16), b.map(Value::i16))?.map(|number| number as i16)
            }
            Primitive::Double(binary) => {
                let double = |low: Cell, high: Cell| {
                    Some(Value::Int(Type::I32, i32::from(high?) << 16 | i32::from(low? as u16)))
                };
                let result = compute(binary, double(a, b), double(c, d))?;
                self.stack.push(result.map(|number| number as i16));
                result.map(|number| (number >> 16) as i16)
            }
            Primitive::Compare(relation) => a
                .zip(b)
                .and_then(|(a, b)| relation.holds(Value::i16(a), Value::i16(b)))
                .map(|holds| -i16::from(holds)),
            Primitive::Fetch => a.and_then(|address| self.cell(address as u16)),
            Primitive::FetchByte => {
                a.and_then(|address| *self.memory.get(address as u16 as usize)?).map(i16::from)
            }
            Primitive::Store | Primitive::StoreByte => {
                return self.store(
                    b.ok_or(Stuck::Unknown)? as u16,
                    a,
                    primitive == Primitive::Store,
                );
            }
            Primitive::Emit => {
                self.print(a.map(|code| [code as u8]).as_ref().map(|byte| &byte[..]));
                return Ok(());
            }
            Primitive::PrintNumber { .. } if self.output.is_none() => return Ok(()),
            Primitive::PrintNumber { signed } => {
                let format = Format::new("", None, if signed { 'd' } else { 'u' });
                self.print(
                    a.zip(b)
                        .and_then(|(number, width)| format.render(Value::i16(number), width.into()))
                        .as_ref()
                        .map(String::as_bytes),
                );
                return Ok(());
            }
            Primitive::Key => {
                self.output = None;
                None
            }
            Primitive::Unsigned => a.filter(|&number| number >= 0),
            Primitive::Depth => (!self.is_bottomless).then_some(self.stack.len() as i16),
            Primitive::FetchCell => a.and_then(|index| {
                *self.stack.get(index as usize).filter(|_| !self.is_bottomless)?
            }),
            Primitive::StoreCell => {
                let index = b.filter(|_| !self.is_bottomless).ok_or(Stuck::Unknown)?;
                *self.stack.get_mut(index as usize).ok_or(Stuck::Underflow)? = a;
                self.lowest = self.lowest.min(index.into());
                return Ok(());
            }
        };
        self.stack.push(result);
        Ok(())
    }

    pub(crate) fn radix(&self) -> Option<u32> {
        self.cell(BASE).filter(|base| (2..=36).contains(base)).map(|base| base as u32)
    }

    fn cell(&self, address: u16) -> Cell {
        let byte = |offset| *self.memory.get(usize::from(address) + offset)?;
        Some(i16::from_be_bytes([byte(0)?, byte(1)?]))
    }

    fn store(&mut self, address: u16, value: Cell, is_cell: bool) -> Result<(), Stuck> {
        let bytes = value.map_or([None; 2], |value| value.to_be_bytes().map(Some));
        let bytes = &bytes[usize::from(!is_cell)..];
        self.memory
            .get_mut(usize::from(address)..usize::from(address) + bytes.len())
            .ok_or(Stuck::Failed)?
            .copy_from_slice(bytes);
        self.written.insert(address, is_cell);
        Ok(())
    }

    /// An operation that handles many bytes counts as one for each.
    pub(crate) fn burn(&mut self, bytes: usize) {
        self.fuel = self.fuel.saturating_sub(bytes as u64);
    }

    fn print(&mut self, bytes: Option<&[u8]>) {
        if self.output.is_some() {
            self.burn(bytes.map_or(0, <[u8]>::len));
        }
        self.output =
            self.output.take().zip(bytes).filter(|(output, _)| output.len() < 1 << 20).map(
                |(mut output, bytes)| {
                    output.extend(bytes);
                    output
                },
            );
    }
}

fn compute(
    binary: Binary,
    left: Option<Value>,
    right: Option<Value>,
) -> Result<Option<i32>, Stuck> {
    let result = left
        .zip(right)
        .and_then(|(left, right)| Operation::Binary(binary).evaluate(&[left, right], left.ty()));
    Ok(result.transpose().map_err(|_| Stuck::Failed)?.and_then(Value::int))
}
