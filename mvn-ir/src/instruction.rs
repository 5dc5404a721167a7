//! Instructions and blocks.

use mvn_source::{RunTimeError, Span};

use crate::{Format, FunctionId, Value, Var};

/// An operation on two values of one type. Integers wrap; floats round to nearest even.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    /// Sum.
    Add,
    /// Difference.
    Subtract,
    /// Product.
    Multiply,
    /// Quotient. That of integers rounds toward zero, and fails if the divisor is zero.
    Divide,
    /// The quotient of unsigned integers.
    DivideUnsigned,
    /// The remainder, with the sign of the dividend.
    Remainder,
    /// The remainder of unsigned integers.
    RemainderUnsigned,
    /// Bitwise and.
    And,
    /// Bitwise or.
    Or,
    /// Bitwise exclusive or.
    Xor,
    /// A shift's count is an unsigned `I16`, and may be past the width.
    ShiftLeft,
    /// Copies the sign bit in.
    ShiftRight,
    /// Brings zeros in.
    ShiftRightUnsigned,
}

impl Binary {
    /// Whether the operands may be swapped.
    pub fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Multiply | Self::And | Self::Or | Self::Xor)
    }

    /// Whether it is a shift.
    pub fn is_shift(self) -> bool {
        matches!(self, Self::ShiftLeft | Self::ShiftRight | Self::ShiftRightUnsigned)
    }

    /// Whether it is a division or a remainder.
    pub fn divides(self) -> bool {
        matches!(
            self,
            Self::Divide | Self::DivideUnsigned | Self::Remainder | Self::RemainderUnsigned
        )
    }
}

/// How much of memory an access touches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    /// As many bytes as the value's type has.
    Whole,
    /// One byte, as an `I16` from 0 to 255.
    Byte,
    /// One byte, as an `I16` from -128 to 127.
    SignedByte,
}

/// What an instruction does. Each says `operands → results`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// `value → copy`.
    Copy,
    /// `left, right → result`.
    Binary(Binary),
    /// `float → float`.
    Negate,
    /// `value → value of another type`. A float becomes an integer by dropping its fraction and
    /// then its high bits; one of 2³² or more in size, or a NaN, becomes 0.
    Convert {
        /// An integer operand is in two's complement.
        signed: bool,
    },
    /// `I16 → I16`: the low byte, extended.
    LowByte {
        /// By its sign, rather than with zeros.
        signed: bool,
    },
    /// `address → value`.
    Load(Width),
    /// `address, value →`.
    Store(Width),
    /// `arguments → results`.
    Call(FunctionId),
    /// `I16 →`: prints the low byte, unless it is zero.
    PutChar,
    /// `→`: prints these bytes, of which none is zero.
    PutText(Vec<u8>),
    /// `number, width →`: prints it, padded to the `I16` width.
    PutNumber(Format),
    /// `→ I16`: takes a byte of input, or gives -1 at its end. Zeros and CRs are skipped, and FF
    /// is the end.
    GetChar,
    /// `→ I16`: gives the byte that `GetChar` would, and leaves it to be read again.
    PeekChar,
    /// `→ float, I16`: reads `[sign] digits [. digits] [e [sign] digits]`, and gives 1 if there
    /// was a digit before the `e`, else zero and 0.
    GetFloat,
}

/// One step of a function.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// What it does.
    pub op: Op,
    /// What it reads.
    pub operands: Vec<Value>,
    /// What it then assigns.
    pub results: Vec<Var>,
    /// The statement it is part of; `None` in library code.
    pub span: Option<Span>,
}

impl Instruction {
    pub(crate) fn copy(to: Var, from: Value, span: Option<Span>) -> Self {
        Self { op: Op::Copy, operands: vec![from], results: vec![to], span }
    }

    /// Whether assigning its results is all that it can do.
    pub fn is_pure(&self) -> bool {
        match self.op {
            Op::Binary(binary) if binary.divides() => {
                self.operands[1].ty().is_float() || self.operands[1].int().is_some_and(|it| it != 0)
            }
            Op::Copy
            | Op::Binary(_)
            | Op::Negate
            | Op::Convert { .. }
            | Op::LowByte { .. }
            | Op::Load(_) => true,
            _ => false,
        }
    }
}

/// A test of two values of one type. None holds of a NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `=`
    Equal,
    /// `<`, signed.
    Less,
    /// `<`, unsigned.
    Below,
    /// `≤`, of floats. For integers it is `Less` the other way round.
    AtMost,
}

/// The index of a block in its function.
pub type BlockId = usize;

/// How a block ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exit {
    /// Goes on at another block.
    Jump(BlockId),
    /// Goes to the first target if the relation holds, else to the second.
    Branch(Relation, [Value; 2], [BlockId; 2]),
    /// Gives the function's results.
    Return(Vec<Value>),
    /// Ends the program, with an `I16` result.
    Halt(Value),
    /// Ends the program with an error.
    Fail(RunTimeError),
}

impl Exit {
    /// What it reads.
    pub fn operands(&self) -> &[Value] {
        match self {
            Self::Branch(_, operands, _) => operands,
            Self::Return(values) => values,
            Self::Halt(value) => std::slice::from_ref(value),
            Self::Jump(_) | Self::Fail(_) => &[],
        }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [Value] {
        match self {
            Self::Branch(_, operands, _) => operands,
            Self::Return(values) => values,
            Self::Halt(value) => std::slice::from_mut(value),
            Self::Jump(_) | Self::Fail(_) => &mut [],
        }
    }

    /// The blocks that it may go to.
    pub fn targets(&self) -> &[BlockId] {
        match self {
            Self::Jump(target) => std::slice::from_ref(target),
            Self::Branch(_, _, targets) => targets,
            _ => &[],
        }
    }

    pub(crate) fn targets_mut(&mut self) -> &mut [BlockId] {
        match self {
            Self::Jump(target) => std::slice::from_mut(target),
            Self::Branch(_, _, targets) => targets,
            _ => &mut [],
        }
    }
}

/// Instructions that run one after the other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// The instructions.
    pub instructions: Vec<Instruction>,
    /// What follows them.
    pub exit: Exit,
    /// The statement that the exit is part of.
    pub exit_span: Option<Span>,
}

impl Block {
    pub(crate) fn new(exit: Exit) -> Self {
        Self { instructions: Vec::new(), exit, exit_span: None }
    }

    /// Every operand, the exit's included.
    pub fn operands(&self) -> impl Iterator<Item = &Value> {
        self.instructions.iter().flat_map(|it| &it.operands).chain(self.exit.operands())
    }

    pub(crate) fn operands_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        self.instructions.iter_mut().flat_map(|it| &mut it.operands).chain(self.exit.operands_mut())
    }

    /// Every variable that it assigns.
    pub fn results(&self) -> impl Iterator<Item = Var> {
        self.instructions.iter().flat_map(|it| it.results.iter().copied())
    }

    pub(crate) fn rename(&mut self, mut new_name: impl FnMut(Var) -> Var) {
        for operand in self.operands_mut() {
            *operand = operand.var().map_or(*operand, |var| new_name(var).into());
        }
        for var in self.instructions.iter_mut().flat_map(|it| &mut it.results) {
            *var = new_name(*var);
        }
    }
}
