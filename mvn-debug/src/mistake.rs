//! The mistakes that the checks of a run find, and how each is told.

use mvn_source::{Diagnostic, Text, text};

use crate::upcoming::Upcoming;
use crate::{Build, Checking};

#[derive(Clone, Copy)]
pub(crate) enum Mistake {
    UnloadedCode,
    UnsetMemory,
    Overflow,
    Reentered,
    ReturnWithoutCall,
}

impl Mistake {
    /// In the order that they are told.
    pub(crate) const ALL: [Self; 5] = [
        Self::UnloadedCode,
        Self::UnsetMemory,
        Self::Overflow,
        Self::Reentered,
        Self::ReturnWithoutCall,
    ];

    /// The warning for an instruction that makes it, with no place yet.
    pub(crate) fn warning(self, next: Upcoming, checking: Checking, build: &Build) -> Diagnostic {
        let operand = next.instruction.operand();
        match self {
            Self::UnloadedCode => unloaded_code(next.ic),
            Self::UnsetMemory => unset_memory(operand),
            Self::Overflow => overflow(next, checking),
            Self::Reentered => reentered(&build.describe(operand)),
            Self::ReturnWithoutCall => return_without_call(&build.describe(operand)),
        }
    }
}

fn unloaded_code(ic: u16) -> Diagnostic {
    let cause = text!(
        "from here execution reaches {ic:03X}, which nothing loaded or wrote",
        "daqui a execução chega a {ic:03X}, onde nada foi carregado nem escrito"
    );
    Diagnostic::warning("unloaded-code", cause).help(text!(
        "look for a missing `HM` or a wrong jump",
        "veja se falta um `HM` ou se há um desvio errado"
    ))
}

fn unset_memory(operand: u16) -> Diagnostic {
    let cause = text!(
        "this reads {operand:03X}, which nothing loaded or wrote",
        "esta instrução lê o endereço {operand:03X}, onde nada foi carregado nem escrito"
    );
    Diagnostic::warning("unset-memory", cause).help(text!(
        "give it a value with `K`, or store one first",
        "dê um valor a essa palavra com `K`, ou guarde algo nela antes"
    ))
}

fn overflow(next: Upcoming, checking: Checking) -> Diagnostic {
    let (left, right) = next.terms();
    let sign = next.instruction.opcode().classic_mnemonic();
    let result = next.true_result();
    let wrapped = result as i16;
    let cause = text!(
        "signed overflow: {left} {sign} {right} is {result}, and AC gets {wrapped}",
        "estouro: {left} {sign} {right} é {result}, e o AC recebe {wrapped}"
    );
    Diagnostic::warning("overflow", cause).help(how_to_avoid_overflow(checking))
}

fn reentered(name: &str) -> Diagnostic {
    let cause = text!(
        "the subroutine at {name} is entered again before it returned",
        "a sub-rotina em {name} é chamada de novo antes de retornar"
    );
    Diagnostic::warning("reentered", cause).help(text!(
        "the earlier return address is lost; leave by `RS`, or save that word first",
        "o endereço de retorno anterior se perde; saia por `RS`, ou guarde antes essa palavra"
    ))
}

fn return_without_call(name: &str) -> Diagnostic {
    let cause = text!(
        "`RS` without its call: no `SC` to {name} is waiting",
        "`RS` sem a chamada: nenhum `SC` para {name} está pendente"
    );
    Diagnostic::warning("return-without-call", cause).help(text!(
        "enter the subroutine with `SC`, and name its first word in `RS`",
        "entre na sub-rotina com `SC`, e use no `RS` o rótulo da primeira palavra dela"
    ))
}

fn how_to_avoid_overflow(checking: Checking) -> Text {
    match checking {
        Checking::Trusting => text!(
            "a word holds -32768 to 32767; if this is meant, write `; allow(overflow)` on the line",
            "uma palavra vai de -32768 a 32767; se o estouro for intencional, escreva `; allow(overflow)` na linha"
        ),
        Checking::Strict => {
            text!("a word holds -32768 to 32767", "uma palavra vai de -32768 a 32767")
        }
    }
}
