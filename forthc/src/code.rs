//! A program after reading: definitions made of a few operations, and the data space.

use std::collections::{BTreeMap, BTreeSet};

use mvn_ir::{Binary, Relation};
use mvn_source::{Constant, RunTimeError, Span, Tree};

use crate::cells::Cells;

pub(crate) type WordId = usize;
/// The top level.
pub(crate) const MAIN: WordId = 0;
/// `EXECUTE`, which chooses among the words whose tokens were taken.
pub(crate) const EXECUTE: WordId = 1;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Op {
    Literal(i64),
    /// The address of a buffer of the library's, with its size.
    Buffer(&'static str, u16),
    Primitive(Primitive),
    Pick(usize),
    Roll(usize),
    Print(Vec<u8>),
    Call(WordId),
    Jump(usize),
    JumpIfZero(usize),
    /// `?DUP IF`: a zero is dropped, and anything else stays.
    JumpIfZeroElseKeep(usize),
    /// Moves a loop's limit and index to the return stack.
    Do,
    /// Steps the index, by 1 or by the top cell, and jumps back unless that ends the loop.
    Loop {
        start: usize,
        has_step: bool,
    },
    ToReturn,
    FromReturn,
    PickReturn(usize),
    Local(usize),
    SetLocal(usize),
    Exit,
    Halt,
    Fail(RunTimeError),
    /// It can only happen while compiling.
    Define(Defining),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    Drop,
    Binary(Binary),
    /// On two double cells.
    Double(Binary),
    Compare(Relation),
    Fetch,
    Store,
    FetchByte,
    StoreByte,
    Emit,
    Key,
    /// `( n width -- )`, in decimal.
    PrintNumber {
        signed: bool,
    },
    Depth,
    /// `( index -- x )` and `( x index -- )`, counted from the bottom of the stack.
    FetchCell,
    StoreCell,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Defining {
    Create,
    Constant,
    /// Makes the latest word one that `TO` can set, with this many cells.
    Value(usize),
    Does(WordId),
    Here,
    Allot,
    Tick,
    Body,
    Char,
    Allocate,
    Marker,
    /// Goes back to when this many names had been defined, and `HERE` was there.
    Forget {
        names: usize,
        here: u16,
    },
    Immediate,
    /// Adds these operations to the definition under way.
    Compile(Vec<Op>),
    /// `COMPILE,`
    CompileToken,
    /// Does what this word of the reader's own does where the source has it.
    BuiltIn(&'static str),
    State,
    Find,
    Input(InputWord),
}

/// The words with which a program reads its own source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum InputWord {
    Evaluate,
    Source,
    SourceId,
    /// `>IN`
    Position,
    Parse,
    ParseName,
    Word,
    Refill,
    Save,
    Restore,
}

impl Primitive {
    /// The cells that it takes and gives.
    pub(crate) fn effect(self) -> (usize, usize) {
        match self {
            Self::Drop | Self::Emit => (1, 0),
            Self::Binary(_) | Self::Compare(_) => (2, 1),
            Self::Double(_) => (4, 2),
            Self::Fetch | Self::FetchByte | Self::FetchCell => (1, 1),
            Self::Store | Self::StoreByte | Self::PrintNumber { .. } | Self::StoreCell => (2, 0),
            Self::Key | Self::Depth => (0, 1),
        }
    }

    /// Whether it needs the whole stack to be in memory.
    pub(crate) fn sees_the_stack(self) -> bool {
        matches!(self, Self::Depth | Self::FetchCell | Self::StoreCell)
    }
}

impl Op {
    /// The cells that it takes and gives, unless it is a call.
    pub(crate) fn effect(&self) -> (usize, usize) {
        match *self {
            Self::Literal(_)
            | Self::Buffer(..)
            | Self::FromReturn
            | Self::PickReturn(_)
            | Self::Local(_) => (0, 1),
            Self::Primitive(primitive) => primitive.effect(),
            Self::Pick(depth) => (depth + 1, depth + 2),
            Self::Roll(depth) => (depth + 1, depth + 1),
            Self::JumpIfZero(_) | Self::ToReturn | Self::SetLocal(_) => (1, 0),
            Self::JumpIfZeroElseKeep(_) => (1, 1),
            Self::Do => (2, 0),
            Self::Loop { has_step, .. } => (has_step.into(), 0),
            _ => (0, 0),
        }
    }

    pub(crate) fn target(&self) -> Option<usize> {
        match *self {
            Self::Jump(target)
            | Self::JumpIfZero(target)
            | Self::JumpIfZeroElseKeep(target)
            | Self::Loop { start: target, .. } => Some(target),
            _ => None,
        }
    }

    pub(crate) fn target_mut(&mut self) -> Option<&mut usize> {
        match self {
            Self::Jump(target)
            | Self::JumpIfZero(target)
            | Self::JumpIfZeroElseKeep(target)
            | Self::Loop { start: target, .. } => Some(target),
            _ => None,
        }
    }

    /// Whether the next operation can follow it.
    pub(crate) fn continues(&self) -> bool {
        !matches!(self, Self::Jump(_) | Self::Exit | Self::Halt | Self::Fail(_))
    }
}

/// An operation, and the word of the source that it is for; `None` in the library.
pub(crate) type Step = (Op, Option<Span>);

#[derive(Clone, Default)]
pub(crate) struct Definition {
    pub name: String,
    pub steps: Vec<Step>,
    pub locals: Vec<String>,
    /// All its text; `None` in the library.
    pub span: Option<Span>,
    /// Where its name is written, if `:` began it.
    pub name_place: Option<Span>,
    /// It, or something that it calls, defines words or reserves space.
    pub defines: bool,
    /// It, or something that it calls, has no EWVM code.
    pub is_beyond_ewvm: bool,
}

impl Definition {
    /// The operations that something jumps to.
    pub(crate) fn labels(&self) -> BTreeSet<usize> {
        self.steps.iter().filter_map(|(op, _)| op.target()).collect()
    }
}

#[derive(Default)]
pub(crate) struct Code {
    pub cells: Cells,
    pub words: Vec<Definition>,
    /// Each comes after those that it calls, itself and `EXECUTE` aside.
    pub order: Vec<WordId>,
    /// The first contents of memory, from address 0 to the end of the annex: bytes, but on
    /// the EWVM whole numbers.
    pub data: Vec<i64>,
    /// The addresses in it that were written as whole cells.
    pub whole_cells: BTreeSet<u16>,
    /// Where the data space ends. The annex, of strings and buffers, follows it.
    pub data_end: usize,
    /// The buffers that lie in the annex. Any other gets its place from the target.
    pub buffers: BTreeMap<&'static str, u16>,
    pub uses_base: bool,
    /// The words that name a place in the data space.
    pub variables: Vec<(String, u16)>,
    /// The words that `CONSTANT` made, for debuggers.
    pub constants: Vec<Constant>,
}

impl Code {
    pub(crate) fn tree(&self) -> Tree {
        let step = |(at, (op, _)): (usize, &Step)| match op {
            Op::Call(word) => Tree::leaf(format!("{at}: {}", self.words[*word].name)),
            Op::Print(bytes) => Tree::leaf(format!("{at}: Print \"{}\"", bytes.escape_ascii())),
            Op::Primitive(primitive) => Tree::leaf(format!("{at}: {primitive:?}")),
            _ => Tree::leaf(format!("{at}: {op:?}")),
        };
        let own = self.order.iter().map(|&id| &self.words[id]).filter(|word| word.span.is_some());
        let variables = self
            .variables
            .iter()
            .map(|(name, address)| Tree::leaf(format!("data {name} at {address}")));
        Tree::new(
            "program",
            variables.chain(own.map(|word| {
                Tree::new(format!(": {}", word.name), word.steps.iter().enumerate().map(step))
            })),
        )
    }
}
