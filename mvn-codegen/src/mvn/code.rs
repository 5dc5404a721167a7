//! MVN code before anything has an address.

use std::collections::BTreeMap;

use mvn_ir::{Base, CallGraph, FunctionId, Program, Value, Var};
use mvn_source::{RunTimeError, Span};

use super::recursion::StackUse;

/// Something whose address the assembler will know.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symbol {
    Base(Base),
    /// A global belongs to the main function.
    Var(FunctionId, Var),
    /// A word of the area through which further results are returned.
    Result(u16),
    /// Constant words: text, or a wide number.
    Data(usize),
    Runtime(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Constant {
    pub symbol: Option<Symbol>,
    pub offset: u16,
}

impl Constant {
    /// A 16-bit value that is no variable.
    pub(super) fn of(value: Value) -> Self {
        match value {
            Value::Address(_, base, offset) => {
                Self { symbol: Some(Symbol::Base(base)), offset: offset as u16 }
            }
            _ => Self { symbol: None, offset: value.int().unwrap_or_default() as u16 },
        }
    }

    pub(super) fn number(self) -> Option<u16> {
        self.symbol.is_none().then_some(self.offset)
    }

    pub(super) fn plus(self, offset: u16) -> Self {
        Self { offset: self.offset.wrapping_add(offset), ..self }
    }

    /// Two symbols cannot be added.
    pub(super) fn sum(self, other: Self) -> Option<Self> {
        other.number().map(|it| self.plus(it)).or(self.number().map(|it| other.plus(it)))
    }
}

/// A word that an instruction can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Constant(Constant),
    /// A 16-bit variable, which nothing else can reach.
    Var(FunctionId, Var),
    /// Any other word, which may overlap others.
    At(Constant),
    ReturnSlot(FunctionId),
    /// An instruction that the program writes before it runs.
    Patch(usize),
}

impl Place {
    pub(super) fn number(number: impl Into<i64>) -> Self {
        Self::Constant(Constant { symbol: None, offset: number.into() as u16 })
    }

    pub(super) fn address_of(symbol: Symbol) -> Self {
        Self::Constant(Constant { symbol: Some(symbol), offset: 0 })
    }

    pub(super) fn word_of(symbol: Symbol, offset: u16) -> Self {
        Self::At(Constant { symbol: Some(symbol), offset })
    }

    pub(super) fn runtime(name: &'static str) -> Self {
        Self::word_of(Symbol::Runtime(name), 0)
    }

    pub(super) fn as_number(self) -> Option<u16> {
        if let Self::Constant(constant) = self { constant.number() } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Load(Place),
    Add(Place),
    Subtract(Place),
    Multiply(Place),
    Divide(Place),
    Store(Place),
    /// A patched `LD`.
    Fetch(usize),
    /// A patched `MM`.
    Deposit(usize),
    Put,
    Runtime {
        name: &'static str,
        takes_ac: bool,
    },
    Call {
        function: FunctionId,
        takes_ac: bool,
        /// It may come back to the caller's routine, or stop in a debugger.
        may_change_locals: bool,
    },
    /// The start of a statement, by its index in the program's marks. It takes no word, but a
    /// debugger that stops there may read and write any.
    Mark(usize),
}

impl Action {
    /// The word that it reads by name.
    pub(super) fn source(mut self) -> Option<Place> {
        self.source_mut().copied()
    }

    pub(super) fn source_mut(&mut self) -> Option<&mut Place> {
        match self {
            Self::Load(place)
            | Self::Add(place)
            | Self::Subtract(place)
            | Self::Multiply(place)
            | Self::Divide(place) => Some(place),
            _ => None,
        }
    }

    pub(super) fn reads_ac(self) -> bool {
        match self {
            Self::Load(_) | Self::Fetch(_) | Self::Mark(_) => false,
            Self::Runtime { takes_ac, .. } | Self::Call { takes_ac, .. } => takes_ac,
            _ => true,
        }
    }

    pub(super) fn writes_ac(self) -> bool {
        !matches!(self, Self::Store(_) | Self::Deposit(_) | Self::Put)
    }

    /// Whether it may change the word at `place`.
    pub(super) fn clobbers(self, place: Place) -> bool {
        match (self, place) {
            (_, Place::Constant(_)) => false,
            (Self::Store(Place::At(_)) | Self::Deposit(_) | Self::Runtime { .. }, Place::At(_)) => {
                true
            }
            (Self::Store(stored), _) => stored == place,
            (Self::Call { .. } | Self::Mark(_), _) => true,
            _ => false,
        }
    }

    /// Whether it may read the word at `place`.
    pub(super) fn observes(self, place: Place) -> bool {
        match (self, place) {
            (Self::Call { .. } | Self::Mark(_), _)
            | (Self::Fetch(_) | Self::Runtime { .. }, Place::At(_)) => true,
            (Self::Fetch(id) | Self::Deposit(id), Place::Patch(other)) => id == other,
            (_, Place::At(_)) => matches!(self.source(), Some(Place::At(_))),
            _ => self.source() == Some(place),
        }
    }

    /// The constant that it adds to AC.
    pub(super) fn addend(self) -> Option<Constant> {
        match self {
            Self::Add(Place::Constant(constant)) => Some(constant),
            Self::Subtract(place) => {
                Some(Constant { symbol: None, offset: place.as_number()?.wrapping_neg() })
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Step {
    pub action: Action,
    pub span: Option<Span>,
    pub role: Role,
}

/// What a step does to one of its routine's own variables, which debuggers must know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// It completes an assignment to the variable, or its return from the stack.
    Assigns(Var),
    /// It stores the argument of a call to itself over the variable.
    Overwrites(Var),
    /// It reads a word in order to push it.
    Fetches,
    /// It pushes the variable's last word.
    Saves(Var),
    /// It is the call to itself that has this number among those of its [`Kept`](super::recursion::Kept).
    Keeps(usize),
}

impl Step {
    pub(super) fn new(action: Action, span: Option<Span>) -> Self {
        Self { action, span, role: Role::Plain }
    }
}

/// Names a step, or with the index past the last, a block's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StepId {
    pub routine: FunctionId,
    pub block: usize,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Jump(usize),
    /// To the first block if AC is zero, else to the second.
    IfZero([usize; 2]),
    IfNegative([usize; 2]),
    Return {
        gives_ac: bool,
    },
    Halt,
    Fail(RunTimeError),
}

impl End {
    pub(super) fn targets(&self) -> &[usize] {
        match self {
            Self::Jump(target) => std::slice::from_ref(target),
            Self::IfZero(targets) | Self::IfNegative(targets) => targets,
            _ => &[],
        }
    }

    pub(super) fn targets_mut(&mut self) -> &mut [usize] {
        match self {
            Self::Jump(target) => std::slice::from_mut(target),
            Self::IfZero(targets) | Self::IfNegative(targets) => targets,
            _ => &mut [],
        }
    }

    pub(super) fn reads_ac(self) -> bool {
        !matches!(self, Self::Jump(_) | Self::Fail(_) | Self::Return { gives_ac: false })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Block {
    pub steps: Vec<Step>,
    pub end: End,
    pub end_span: Option<Span>,
    /// How many loops it is in.
    pub depth: u32,
    /// The IR block that it comes from, which gives the order of the source.
    pub origin: usize,
}

/// The code of a whole program.
pub(super) struct Routines<'a> {
    pub program: &'a Program,
    pub calls: &'a CallGraph,
    pub code: BTreeMap<FunctionId, Routine>,
    /// What [`Symbol::Data`] counts.
    pub data: Vec<Vec<u16>>,
    /// What chooses among the runtime's lines, besides the labels that the code names.
    pub features: &'static [&'static str],
    pub stack: StackUse,
    pub are_optimized: bool,
}

/// One function's code. Block 0 is its entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Routine {
    pub id: FunctionId,
    pub blocks: Vec<Block>,
}

impl Routine {
    /// The blocks that can run, in the order of the source.
    pub(super) fn reachable(&self) -> Vec<usize> {
        let mut reached = vec![false; self.blocks.len()];
        let mut pending = vec![0];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id], true) {
                pending.extend(self.blocks[id].end.targets());
            }
        }
        let mut order: Vec<_> = (0..self.blocks.len()).filter(|&id| reached[id]).collect();
        order.sort_by_key(|&id| self.blocks[id].origin);
        order
    }

    pub(super) fn predecessors(&self) -> Vec<Vec<usize>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for id in self.reachable() {
            for &target in self.blocks[id].end.targets() {
                predecessors[target].push(id);
            }
        }
        predecessors
    }

    pub(super) fn actions(&self) -> impl Iterator<Item = Action> {
        self.reachable()
            .into_iter()
            .flat_map(|id| self.blocks[id].steps.iter().map(|step| step.action))
    }
}
