//! The ways in which a compiled program can fail, on any target.

use crate::{Diagnostic, Text, text};

/// Why a compiled program stopped itself. The codes are stored in executables, and never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum RunTimeError {
    /// Integer division by zero.
    DivisionByZero = 1,
    /// Calls or data went deeper than there is room for.
    StackOverflow = 2,
    /// More was taken from a stack than it held.
    StackUnderflow = 3,
    /// The program's data outgrew memory.
    OutOfMemory = 4,
    /// The input is not a number where one is needed.
    NotANumber = 5,
    /// A number in the input does not fit.
    NumberTooLarge = 6,
    /// An address is not that of any data or routine.
    BadAddress = 7,
    /// The program asked to be stopped.
    Aborted = 8,
    /// What the program asserted is false.
    AssertionFailed = 9,
}

impl RunTimeError {
    /// Every run-time error, in the order of their codes.
    pub const ALL: &'static [Self] = &[
        Self::DivisionByZero,
        Self::StackOverflow,
        Self::StackUnderflow,
        Self::OutOfMemory,
        Self::NotANumber,
        Self::NumberTooLarge,
        Self::BadAddress,
        Self::Aborted,
        Self::AssertionFailed,
    ];

    /// The error with this code.
    pub fn from_code(code: u16) -> Option<Self> {
        Self::ALL.iter().copied().find(|error| *error as u16 == code)
    }

    /// The error to show.
    pub fn diagnostic(self) -> Diagnostic {
        let cause = self.message();
        Diagnostic::error(text!("run-time error: {cause}", "erro de execução: {cause}", cause))
    }

    /// The cause, for the user.
    pub fn message(self) -> Text {
        match self {
            Self::DivisionByZero => text!("division by zero", "divisão por zero"),
            Self::StackOverflow => text!(
                "stack overflow: the recursion or the stack is too deep for memory",
                "estouro de pilha: a recursão ou a pilha cresceu mais do que cabe na memória"
            ),
            Self::StackUnderflow => text!(
                "stack underflow: more was taken from the stack than it held",
                "pilha vazia: o programa tentou retirar mais valores do que havia na pilha"
            ),
            Self::OutOfMemory => text!(
                "out of memory: the program's data no longer fit",
                "memória esgotada: os dados do programa não cabem mais"
            ),
            Self::NotANumber => text!(
                "the input is not a number, or has ended",
                "a entrada não é um número ou já acabou"
            ),
            Self::NumberTooLarge => {
                text!("the number in the input is too large", "o número na entrada é grande demais")
            }
            Self::BadAddress => text!(
                "bad address: it is not that of any data or routine",
                "endereço inválido: não corresponde a nenhum dado nem rotina"
            ),
            Self::AssertionFailed => text!("the assertion is false", "a asserção é falsa"),
            Self::Aborted => text!("the program aborted", "o programa foi abortado"),
        }
    }
}
