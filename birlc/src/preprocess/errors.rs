//! The preprocessor's messages.

use mvn_source::{Diagnostic, MAX_NESTING, Span, Text, closest, printable, text};

use crate::lexer::Written;

const DIRECTIVES: [&str; 12] = [
    "define", "undef", "include", "if", "ifdef", "ifndef", "elif", "else", "endif", "error",
    "warning", "pragma",
];

pub(super) fn unknown_directive(word: &Written) -> Diagnostic {
    let name = word.text;
    let near = closest(name, DIRECTIVES);
    let comments = text!("a comment starts with `//`", "um comentário começa com `//`");
    Diagnostic::error(text!("there is no directive `#{name}`", "a diretiva `#{name}` não existe"))
        .at(word.span)
        .suggest(near)
        .help(near.is_none().then_some(comments))
}

pub(super) fn needs_a_name(word: &str, line: Span) -> Diagnostic {
    Diagnostic::error(text!("`#{word}` needs a name", "`#{word}` precisa de um nome"))
        .at(line)
        .help(text!("for example `#{word} SIZE`", "por exemplo, `#{word} TAMANHO`"))
}

/// `#error` or `#warning`, which show their own line.
pub(super) fn asked_for(word: &str, line: &str, span: Span) -> Diagnostic {
    let message = Text::verbatim(printable(line).replace('\n', " "));
    if word == "error" {
        Diagnostic::error(message).at(span)
    } else {
        Diagnostic::warning("directive", message).at(span)
    }
}

pub(super) fn no_endif(opening: Span) -> Diagnostic {
    Diagnostic::error(text!("this has no `#endif`", "falta o `#endif` desta diretiva"))
        .at(opening)
        .help(text!("add it, in the same file", "acrescente o `#endif` no mesmo arquivo"))
}

pub(super) fn no_if(word: &str, line: Span) -> Diagnostic {
    Diagnostic::error(text!("this `#{word}` has no `#if`", "falta um `#if` antes deste `#{word}`"))
        .at(line)
        .help(text!("remove it, or add the `#if`", "remova esta diretiva ou acrescente o `#if`"))
}

pub(super) fn after_else(word: &str, line: Span, opening: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "this `#{word}` comes after the `#else`",
        "este `#{word}` vem depois do `#else`"
    ))
    .at(line)
    .related(opening, text!("of this conditional", "o condicional começa aqui"))
    .help(text!("the `#else` is the last branch", "o `#else` é a última alternativa"))
}

pub(super) fn bad_condition(span: Span) -> Diagnostic {
    let cause = text!(
        "the preprocessor cannot work out this condition",
        "o pré-processador não consegue calcular esta condição"
    );
    Diagnostic::error(cause).at(span).help(text!(
        "it takes integers, macros, `defined NAME` and C's operators; no variables, casts or `sizeof`",
        "ele aceita inteiros, macros, `defined NOME` e os operadores de C; não aceita variáveis, conversões nem `sizeof`"
    ))
}

pub(super) fn condition_divides_by_zero(line: Span) -> Diagnostic {
    Diagnostic::error(text!("this condition divides by zero", "esta condição divide por zero"))
        .at(line)
        .help(text!("a name that is no macro counts as 0", "um nome que não é macro vale 0"))
}

pub(super) fn bad_include(line: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "`#include` takes the name of a file",
        "`#include` recebe o nome de um arquivo"
    ))
    .at(line)
    .help(text!(
        "write `#include \"list.h\"` for your own, or `#include <stdio.h>`",
        "escreva `#include \"lista.h\"`, para um arquivo seu, ou `#include <stdio.h>`"
    ))
}

pub(super) fn where_includes_are() -> Text {
    text!(
        "a name in quotes is looked for beside the file that includes it",
        "um arquivo com o nome entre aspas é procurado na pasta do arquivo que tem o `#include`"
    )
}

pub(super) fn includes_itself(line: Span) -> Diagnostic {
    let most = super::MOST_NESTED_INCLUDES;
    let cause = text!(
        "includes are nested past the limit of {most}",
        "as inclusões aninhadas passam do limite de {most}"
    );
    Diagnostic::error(cause).at(line).help(text!(
        "if files include each other, start each with `#pragma once`",
        "se os arquivos incluem um ao outro, comece cada um com `#pragma once`"
    ))
}

pub(super) fn bad_parameters(line: Span) -> Diagnostic {
    let cause = text!(
        "a macro's parameters are different names, with commas between them",
        "os parâmetros de uma macro precisam ser nomes diferentes, separados por vírgulas"
    );
    Diagnostic::error(cause).at(line).help(text!(
        "they have no types; if the `(` starts the value, put a blank before it",
        "os parâmetros não têm tipo; se o `(` faz parte do valor, coloque um espaço antes dele"
    ))
}

pub(super) fn lone_paste(span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "`##` needs something on each side",
        "`##` precisa de um token de cada lado"
    ))
    .at(span)
    .help(text!("`a ## b` makes one token of two", "`a ## b` junta dois tokens em um só"))
}

pub(super) fn not_one_token(text: &str) -> (Text, Text) {
    (
        text!(
            "`##` makes `{text}`, which is not one token",
            "`##` forma `{text}`, que não é um único token"
        ),
        text!("remove the `##`", "remova o `##`"),
    )
}

pub(super) fn unclosed_use(name: &str) -> (Text, Text) {
    (
        text!(
            "the arguments of the macro `{name}` never end",
            "a lista de argumentos da macro `{name}` não foi fechada"
        ),
        text!("a `)` is missing", "falta um `)`"),
    )
}

pub(super) fn wrong_arguments(name: &str, parameters: &[&str], given: usize) -> (Text, Text) {
    let wanted = parameters.len();
    let list = parameters.join(", ");
    (
        text!(
            "wrong number of arguments: the macro `{name}` takes {wanted}, and gets {given}",
            "número errado de argumentos: a macro `{name}` recebe {wanted}, mas esta chamada passa {given}"
        ),
        text!("it is `{name}({list})`", "a macro foi definida como `{name}({list})`"),
    )
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "the nesting of macros is past the limit of {MAX_NESTING} levels",
        "o aninhamento de macros passa do limite de {MAX_NESTING} níveis"
    ))
    .at(span)
}

pub(super) fn too_many_tokens(most: usize, span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "the macros expand past the limit of {most} tokens",
        "a expansão das macros passa do limite de {most} tokens"
    ))
    .at(span)
}

pub(super) fn too_many_bytes(span: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "the macros expand past the limit of 4 MiB",
        "a expansão das macros passa do limite de 4 MiB"
    ))
    .at(span)
    .help(text!(
        "each use of a macro copies it; put a long text in a variable, and repeat with a loop",
        "cada uso de uma macro gera uma cópia dela; guarde os textos longos em variáveis e use laços para repetir"
    ))
}
