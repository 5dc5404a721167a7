//! What the reader can find wrong, in words.

use mvn_source::{Diagnostic, Span, text};

use crate::cells::Cells;
use crate::shadow::Stuck;

/// Why a word of the source could not be read.
pub(super) enum Failure {
    Mistake(Diagnostic),
    /// It had to run while compiling, and could not. An earlier mistake may be the cause.
    Stuck(Stuck, Span),
}

impl From<Diagnostic> for Failure {
    fn from(mistake: Diagnostic) -> Self {
        Self::Mistake(mistake)
    }
}

impl Failure {
    pub(super) fn into_diagnostic(self) -> Diagnostic {
        match self {
            Self::Mistake(mistake) => mistake,
            Self::Stuck(why, span) => stuck(why, span),
        }
    }
}

fn stuck(why: Stuck, span: Span) -> Diagnostic {
    let (cause, fix) = match why {
        Stuck::Underflow => return crate::effects::underflow(Some(span), 1, 0),
        Stuck::Unknown => (
            text!(
                "it depends on input, or on too long a computation",
                "depende da entrada ou de um cálculo longo demais"
            ),
            text!(
                "reserve a fixed size, and store the values later with `!`",
                "reserve um tamanho fixo e guarde os valores depois, com `!`"
            ),
        ),
        Stuck::Endless => (
            text!(
                "it goes past the limit of 20 million operations, or too deep",
                "passa do limite de 20 milhões de operações ou enche a pilha"
            ),
            text!("look for a loop that never ends", "veja se há um laço infinito"),
        ),
        Stuck::Failed => (
            text!(
                "it stops, divides by zero or uses a bad address",
                "encerra o programa, divide por zero ou usa um endereço inválido"
            ),
            text!(
                "keep defining words apart from the program's other work",
                "separe as palavras definidoras do resto do programa"
            ),
        ),
    };
    Diagnostic::error(text!(
        "this defines words or reserves space, so it runs while compiling, but {cause}",
        "este trecho define palavras ou reserva espaço, e por isso é executado durante a compilação, mas {cause}",
        cause
    ))
    .at(span)
    .help(fix)
}

pub(super) fn nothing_created(span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "`DOES>` needs a word that `CREATE` made",
        "`DOES>` precisa de uma palavra criada com `CREATE`"
    ))
    .at(span)
}

pub(super) fn too_much_data(bytes: usize, limit: usize, span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "the data do not fit in memory: they need {bytes} bytes, and the limit on any target is {limit}",
        "os dados não cabem na memória: precisam de {bytes} bytes, e o limite em qualquer alvo é {limit}"
    ))
    .at(span)
}

pub(super) fn beyond_the_ewvm(word: &str, span: Span) -> Diagnostic {
    let cause =
        text!("not supported on the EWVM: `{word}`", "recurso não suportado na EWVM: `{word}`");
    Diagnostic::error(cause).at(span).help(text!(
        "its numbers are not 16-bit cells, so it has no double cells, pictured output or `BASE`",
        "os números da EWVM não são células de 16 bits, e por isso ela não tem células duplas, saída formatada nem `BASE`"
    ))
}

pub(super) fn does_not_fit(word: &str, cells: Cells, span: Span) -> Diagnostic {
    let bits = cells.bits();
    let cause = text!(
        "`{word}` does not fit: a cell has {bits} bits",
        "`{word}` não cabe: uma célula tem {bits} bits"
    );
    let fix = match cells {
        Cells::Bits16 => text!(
            "use `--int-bits 32`, or a double, which has a point, as in `100000. D.`",
            "use `--int-bits 32` ou um número duplo, que se escreve com ponto, como em `100000. D.`"
        ),
        Cells::Bits32 => text!(
            "a point makes a double of 64 bits, as in `5000000000. D.`",
            "escreva o número com ponto para ter um número duplo, de 64 bits, como em `5000000000. D.`"
        ),
        Cells::Ewvm => text!(
            "the EWVM would round it; use a smaller number",
            "a EWVM arredondaria esse valor; use um número menor"
        ),
    };
    Diagnostic::error(cause).at(span).help(fix)
}

pub(super) fn needs_a_name(span: Span) -> Diagnostic {
    Diagnostic::error(text!("this needs a name after it", "falta um nome depois desta palavra"))
        .at(span)
}

pub(super) fn too_many_steps(limit: usize, span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "the program is past the limit of {limit} operations",
        "o programa passa do limite de {limit} operações"
    ))
    .at(span)
}

pub(super) fn too_much_read(span: Span) -> Diagnostic {
    let cause = text!(
        "the text read is past the limit of 1.5 million words, or 48 MB",
        "o texto lido passa do limite de 1,5 milhão de palavras ou de 48 MB"
    );
    Diagnostic::error(cause).at(span).help(text!(
        "look for a text that is read again and again",
        "veja se algum texto está sendo lido repetidas vezes"
    ))
}

pub(super) fn too_deep(limit: usize, span: Span) -> Diagnostic {
    let cause = text!(
        "the nesting is past the limit of {limit} levels",
        "o aninhamento passa do limite de {limit} níveis"
    );
    Diagnostic::error(cause)
        .at(span)
        .help(text!("split it into smaller parts", "divida o código em partes menores"))
}

pub(super) fn endless_definition(span: Option<Span>) -> Diagnostic {
    Diagnostic::error(text!("this definition never ends", "esta definição não foi terminada"))
        .at(span)
        .help(text!("end it with `;`, after a blank", "termine a definição com um espaço e um `;`"))
}

pub(super) fn defines_too_late(span: Option<Span>) -> Diagnostic {
    let cause = text!(
        "not supported: this defines words or reserves space while the program runs",
        "recurso não suportado: este trecho define palavras ou reserva espaço durante a execução"
    );
    Diagnostic::error(cause).at(span).help(text!(
        "call the defining word by its name, and not through `EXECUTE` or `DEFER`",
        "chame a palavra definidora pelo nome, sem passar por `EXECUTE` nem `DEFER`"
    ))
}

pub(super) fn only_in_a_definition(word: &str, span: Span) -> Diagnostic {
    let cause = text!(
        "`{word}` only makes sense inside a definition",
        "`{word}` só faz sentido dentro de uma definição"
    );
    Diagnostic::error(cause)
        .at(span)
        .help(text!("use it between `:` and `;`", "use essa palavra entre `:` e `;`"))
}

pub(super) fn nothing_defined(span: Span) -> Diagnostic {
    let cause = text!(
        "`IMMEDIATE` needs a definition before it",
        "falta uma definição antes de `IMMEDIATE`"
    );
    Diagnostic::error(cause)
        .at(span)
        .help(text!("put it after the `;`", "coloque `IMMEDIATE` depois do `;`"))
}

pub(super) fn not_a_value(word: &str, name: &str, span: Span) -> Diagnostic {
    let cause = text!(
        "`{word}` sets a `VALUE` or a local, and `{name}` is neither",
        "`{word}` altera um `VALUE` ou uma variável local, e `{name}` não é nenhum dos dois"
    );
    let fix = text!(
        "a `VARIABLE` is set with `{name} !`",
        "para alterar uma `VARIABLE`, escreva `{name} !`"
    );
    Diagnostic::error(cause).at(span).help(fix)
}

pub(super) fn definition_too_soon(span: Span, unfinished: Span) -> Diagnostic {
    let cause = text!("a definition cannot start here", "uma definição não pode começar aqui");
    let remark = text!(
        "this has not ended; is a `;` missing?",
        "este trecho não terminou; será que falta um `;`?"
    );
    Diagnostic::error(cause).at(span).related(unfinished, remark)
}

pub(super) fn too_many_locals(limit: usize, span: Span) -> Diagnostic {
    let cause = text!(
        "a word has at most {limit} locals",
        "uma palavra pode ter no máximo {limit} variáveis locais"
    );
    Diagnostic::error(cause).at(span)
}

pub(super) fn never_opened(name: &str, opener: &str, span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "`{name}` has no `{opener}` before it",
        "falta um `{opener}` antes deste `{name}`"
    ))
    .at(span)
}

pub(super) fn leave_outside_a_loop(span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "`LEAVE` is not inside a `DO` loop",
        "este `LEAVE` está fora de um laço `DO`"
    ))
    .at(span)
}
