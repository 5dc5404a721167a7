//! The warnings of a checked run.

use mvn_source::{Diagnostic, Text, text};

use crate::{Type, Value};

/// `result` is what the operation gives in place of `exact`.
pub(super) fn overflow(operation: &str, exact: i128, result: Value) -> Diagnostic {
    let (bits, wrapped) = bits_and_number(result);
    let cause = text!(
        "signed overflow: {operation} is {exact}, which does not fit in {bits} bits and becomes {wrapped}",
        "estouro: {operation} é {exact}, que não cabe em {bits} bits e vira {wrapped}"
    );
    with_range(cause, result.ty())
}

pub(super) fn does_not_fit(number: &str, result: Value) -> Diagnostic {
    let (bits, wrapped) = bits_and_number(result);
    let cause = text!(
        "signed overflow: {number} does not fit in {bits} bits and becomes {wrapped}",
        "estouro: {number} não cabe em {bits} bits e vira {wrapped}"
    );
    with_range(cause, result.ty())
}

fn bits_and_number(integer: Value) -> (u32, i32) {
    (8 * integer.ty().bytes(), integer.int().unwrap_or_default())
}

fn with_range(cause: Text, ty: Type) -> Diagnostic {
    Diagnostic::warning("overflow", cause).help(if ty == Type::I16 {
        text!(
            "an integer goes from -32768 to 32767 here; build with `--int-bits 32`",
            "aqui um inteiro vai de -32768 a 32767; compile com `--int-bits 32`"
        )
    } else {
        text!(
            "32 bits go from -2147483648 to 2147483647",
            "32 bits vão de -2147483648 a 2147483647"
        )
    })
}

pub(super) fn bad_index(name: &str, index: i32, length: i32) -> Diagnostic {
    let cause = text!(
        "the index {index} is outside `{name}`, whose length is {length}",
        "o índice {index} está fora de `{name}`, cujo tamanho é {length}"
    );
    Diagnostic::warning("out-of-bounds", cause).help(text!(
        "indices go from 0 to one less than the length; look for a `<=` that should be `<`",
        "os índices vão de 0 até o tamanho menos 1; procure um `<=` que deveria ser `<`"
    ))
}

/// `name` is `None` for a block of `malloc`.
pub(super) fn outside(name: Option<&str>, offset: i32, size: u16) -> Diagnostic {
    let object = match name {
        Some(name) => text!("`{name}`", "`{name}`"),
        None => text!("a block of `malloc`", "um bloco de `malloc`"),
    };
    let cause = text!(
        "this goes outside {object}: it has {size} bytes, and what is used starts at byte {offset}",
        "este comando acessa memória fora de {object}: o tamanho é de {size} bytes, e o acesso começa no byte {offset}",
        object
    );
    Diagnostic::warning("out-of-bounds", cause).help(text!(
        "look at the index or the size; a text needs one byte more, for its final zero",
        "confira o índice ou o tamanho; um texto precisa de um byte a mais, para o zero final"
    ))
}

pub(super) fn null() -> Diagnostic {
    Diagnostic::warning(
        "bad-pointer",
        text!("a null pointer is followed here", "este comando usa um ponteiro nulo"),
    )
    .help(text!(
        "make it point to something first, or compare it with `NULL`",
        "faça o ponteiro apontar para algo antes, ou teste se ele é `NULL`"
    ))
}

pub(super) fn stale(name: Option<&str>) -> Diagnostic {
    let Some(name) = name else {
        let cause = text!(
            "a block is used here after it was freed",
            "aqui um bloco é usado depois de liberado"
        );
        let fix = text!(
            "read what you need from it before the `free`",
            "leia o que você precisa do bloco antes do `free`"
        );
        return Diagnostic::warning("bad-pointer", cause).help(fix);
    };
    let cause = text!(
        "`{name}` is used here after its function returned",
        "a variável `{name}` é usada aqui depois que a função dela já retornou"
    );
    let fix = text!(
        "make it `static`, or get its memory from `malloc`",
        "declare a variável como `static`, ou obtenha a memória com `malloc`"
    );
    Diagnostic::warning("bad-pointer", cause).help(fix)
}

pub(super) fn frees_twice() -> Diagnostic {
    Diagnostic::warning(
        "bad-pointer",
        text!("this block was already freed", "este bloco já foi liberado"),
    )
    .help(text!(
        "set the pointer to `NULL` after a `free`",
        "atribua `NULL` ao ponteiro depois do `free`"
    ))
}

pub(super) fn frees_no_block() -> Diagnostic {
    let cause = text!(
        "what is freed here is not the start of a block",
        "o endereço liberado aqui não é o início de um bloco"
    );
    Diagnostic::warning("bad-pointer", cause).help(text!(
        "`free` takes only what `malloc` gave",
        "`free` só recebe o que `malloc` devolveu"
    ))
}

pub(super) fn unset_read(name: &str) -> Diagnostic {
    let cause = text!(
        "`{name}` is read before it is given a value",
        "a variável `{name}` é lida antes de receber um valor"
    );
    Diagnostic::warning("unset-memory", cause).help(text!(
        "give it one first; a sum starts at 0",
        "dê um valor inicial a ela; uma soma começa em 0"
    ))
}

pub(super) fn unset_value() -> Diagnostic {
    let cause = text!(
        "this uses memory that was never given a value",
        "este comando usa memória que nunca recebeu um valor"
    );
    Diagnostic::warning("unset-memory", cause).help(text!(
        "give it one first; a text must end in a zero",
        "guarde um valor nela antes; um texto precisa terminar em zero"
    ))
}
