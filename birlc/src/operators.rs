//! The operators, and how tightly each binds.

use Operator::*;

/// One that stands between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Comma,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// From the loosest to the tightest. The comma is looser even than assignment.
pub(crate) const LEVELS: [&[Operator]; 10] = [
    &[Or],
    &[And],
    &[BitOr],
    &[BitXor],
    &[BitAnd],
    &[Equal, NotEqual],
    &[Less, AtMost, Greater, AtLeast],
    &[ShiftLeft, ShiftRight],
    &[Add, Subtract],
    &[Multiply, Divide, Remainder],
];

/// `=`, and the assignments that first apply an operator.
pub(crate) const ASSIGNMENTS: [(&str, Option<Operator>); 11] = [
    ("=", None),
    ("+=", Some(Add)),
    ("-=", Some(Subtract)),
    ("*=", Some(Multiply)),
    ("/=", Some(Divide)),
    ("%=", Some(Remainder)),
    ("&=", Some(BitAnd)),
    ("|=", Some(BitOr)),
    ("^=", Some(BitXor)),
    ("<<=", Some(ShiftLeft)),
    (">>=", Some(ShiftRight)),
];

impl Operator {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Comma => ",",
            Or => "||",
            And => "&&",
            BitOr => "|",
            BitXor => "^",
            BitAnd => "&",
            Equal => "==",
            NotEqual => "!=",
            Less => "<",
            AtMost => "<=",
            Greater => ">",
            AtLeast => ">=",
            ShiftLeft => "<<",
            ShiftRight => ">>",
            Add => "+",
            Subtract => "-",
            Multiply => "*",
            Divide => "/",
            Remainder => "%",
        }
    }

    pub(crate) fn is_logical(self) -> bool {
        matches!(self, And | Or)
    }

    /// Whether it asks which operand is the greater.
    pub(crate) fn is_order(self) -> bool {
        matches!(self, Less | AtMost | Greater | AtLeast)
    }

    pub(crate) fn is_comparison(self) -> bool {
        self.is_order() || matches!(self, Equal | NotEqual)
    }

    pub(crate) fn is_shift(self) -> bool {
        matches!(self, ShiftLeft | ShiftRight)
    }
}

/// One that stands before its only operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefix {
    Minus,
    Plus,
    Not,
    Complement,
    Dereference,
    Address,
    SizeOf,
    /// `++` adds 1, and `--` subtracts it.
    Step(Operator),
}

impl Prefix {
    pub(crate) const ALL: [Self; 9] = [
        Self::Minus,
        Self::Plus,
        Self::Not,
        Self::Complement,
        Self::Dereference,
        Self::Address,
        Self::SizeOf,
        Self::Step(Add),
        Self::Step(Subtract),
    ];

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Minus => "-",
            Self::Plus => "+",
            Self::Not => "!",
            Self::Complement => "~",
            Self::Dereference => "*",
            Self::Address => "&",
            Self::SizeOf => "sizeof",
            Self::Step(Add) => "++",
            Self::Step(_) => "--",
        }
    }
}
