//! A line of assembly: one instruction or directive, with its labels and what debuggers need.

use std::fmt;

use mvn_core::Opcode;
use mvn_source::Span;

use super::code::StepId;

/// What stands after an operation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operand {
    Decimal(u16),
    Hex(u16),
    /// The address of the [pooled](super::constants) word that holds this number.
    Constant(u16),
    /// The address of a label, plus so many bytes.
    Label(String, i16),
}

impl Operand {
    pub(super) fn label(name: impl Into<String>) -> Self {
        Self::Label(name.into(), 0)
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Decimal(number) => write!(out, "={number}"),
            Self::Hex(number) => write!(out, "/{number:03X}"),
            Self::Constant(number) => match number.cast_signed() {
                0..4094 => write!(out, "_{number}"),
                negative @ -4095..0 => write!(out, "_N{}", -negative),
                _ => write!(out, "_H{number:04X}"),
            },
            Self::Label(name, 0) => write!(out, "{name}"),
            Self::Label(name, offset) => write!(out, "{name}{offset:+}"),
        }
    }
}

/// What a line tells the assembler.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Content {
    Instruction(Opcode, Operand),
    /// `K`: one word of data.
    Word(Operand),
    /// `$`: so many words of zeros.
    Reserve(usize),
    /// `@`: the address of the next line.
    Origin(u16),
}

/// When a line may be moved into a subroutine that it shares with others like it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sharing {
    Never,
    /// A call would slow it, and so is only for a program that is short of room.
    ForRoom,
    /// It is in no loop, or runs beside work that takes far longer than a call.
    Freely,
}

#[derive(Clone, Debug)]
pub(super) struct Line {
    pub labels: Vec<String>,
    pub content: Content,
    pub span: Option<Span>,
    /// A comment on lines of its own, after an empty one.
    pub heading: Option<String>,
    pub comment: Option<String>,
    pub sharing: Sharing,
    /// The steps that it does: one, the ends that share it, or all of the shared code that it calls.
    pub steps: Vec<StepId>,
    /// The index of the mark that it comes right after.
    pub mark: Option<usize>,
    /// The statement that falls into this `RS`, for lack of one of its own.
    pub also_ends: Option<Span>,
}

impl Line {
    pub(super) fn new(content: Content) -> Self {
        Self {
            labels: Vec::new(),
            content,
            span: None,
            heading: None,
            comment: None,
            sharing: Sharing::Never,
            steps: Vec::new(),
            mark: None,
            also_ends: None,
        }
    }

    /// An instruction whose operand is a label.
    pub(super) fn naming(opcode: Opcode, label: &str) -> Self {
        Self::new(Content::Instruction(opcode, Operand::label(label)))
    }

    pub(super) fn word(value: u16) -> Self {
        let operand = if value < 0x1000 { Operand::Decimal(value) } else { Operand::Hex(value) };
        Self::new(Content::Word(operand))
    }

    pub(super) fn reserve(words: usize) -> Self {
        if words == 1 { Self::word(0) } else { Self::new(Content::Reserve(words)) }
    }

    pub(super) fn labelled(mut self, label: impl Into<String>) -> Self {
        self.labels.push(label.into());
        self
    }

    /// `None` for a directive.
    pub(super) fn opcode(&self) -> Option<Opcode> {
        match self.content {
            Content::Instruction(opcode, _) => Some(opcode),
            _ => None,
        }
    }

    /// The label in its operand.
    pub(super) fn named(&self) -> Option<&str> {
        match &self.content {
            Content::Instruction(_, Operand::Label(name, _))
            | Content::Word(Operand::Label(name, _)) => Some(name),
            _ => None,
        }
    }

    /// Whether it is an instruction after which the next line does not run.
    pub(super) fn leaves(&self) -> bool {
        matches!(self.opcode(), Some(Opcode::Jump | Opcode::Return | Opcode::Halt))
    }

    /// Whether it is a jump or a call.
    pub(super) fn goes_somewhere(&self) -> bool {
        self.opcode().is_some_and(|opcode| opcode.is_jump() || opcode == Opcode::Call)
    }

    pub(super) fn words(&self) -> usize {
        match self.content {
            Content::Instruction(..) | Content::Word(_) => 1,
            Content::Reserve(words) => words,
            Content::Origin(_) => 0,
        }
    }
}

impl Content {
    /// The operation and the operand, as the assembler reads them.
    pub(super) fn spelled(&self) -> (&'static str, String) {
        match self {
            Self::Instruction(opcode, operand) => (opcode.mnemonic(), operand.to_string()),
            Self::Word(operand) => ("K", operand.to_string()),
            Self::Reserve(words) => ("$", format!("={words}")),
            Self::Origin(address) => ("@", Operand::Hex(*address).to_string()),
        }
    }
}

/// How many words the lines take.
pub(super) fn words(lines: &[Line]) -> usize {
    lines.iter().map(Line::words).sum()
}
