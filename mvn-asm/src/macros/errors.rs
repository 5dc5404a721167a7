//! What can go wrong in expanding.

use mvn_source::{Diagnostic, SourceFile, Span, text};

use super::token::Token;
use super::{MOST_FILES, MOST_PARAMETERS};

pub(super) fn defined_twice(name: &str, place: Span, earlier: Span) -> Diagnostic {
    Diagnostic::error(text!("`{name}` is defined twice", "`{name}` é definido duas vezes"))
        .at(place)
        .related(earlier, text!("the other definition", "a outra definição"))
        .help(text!("rename one of them", "renomeie uma delas"))
}

pub(super) fn bad_name(name: &str, place: Span) -> Diagnostic {
    let cause = text!("`{name}` cannot be the name", "o nome não pode ser `{name}`");
    Diagnostic::error(cause).at(place).help(text!(
        "use a letter or `_`, then letters, digits and `_`; and no mnemonic",
        "use uma letra ou `_`, seguida de letras, dígitos e `_`; o nome não pode ser um mnemônico"
    ))
}

pub(super) fn too_much(place: Span) -> Diagnostic {
    let cause = text!(
        "this expands past the limit of 4 MiB or {MOST_FILES} files",
        "a expansão desta linha passa do limite de 4 MiB ou {MOST_FILES} arquivos"
    );
    let fix = text!(
        "make a subroutine of what is repeated",
        "transforme o trecho repetido em uma sub-rotina"
    );
    Diagnostic::error(cause).at(place).help(fix)
}

pub(super) fn unfinished(header: Span) -> Diagnostic {
    let fix = text!(
        "end it with a line that has only `ENDM`",
        "termine a macro com uma linha que tenha só `ENDM`"
    );
    Diagnostic::error(text!("this macro never ends", "esta macro não termina")).at(header).help(fix)
}

pub(super) fn nested(file: &SourceFile, keyword: &str, header: Span) -> Diagnostic {
    Diagnostic::error(text!(
        "`{keyword}` cannot be inside a macro",
        "`{keyword}` não pode ficar dentro de uma macro"
    ))
    .at(file.span_of(keyword))
    .related(header, text!("the macro starts here", "a macro começa aqui"))
    .help(text!(
        "move it out, or put `ENDM` before it",
        "tire esta linha da macro, ou ponha `ENDM` antes dela"
    ))
}

pub(super) fn bad_parameters(place: Span) -> Diagnostic {
    let cause = text!(
        "parameters are up to {MOST_PARAMETERS} different names, none of them a mnemonic or `K`",
        "uma macro aceita até {MOST_PARAMETERS} parâmetros, com nomes diferentes, e nenhum pode ser um mnemônico nem `K`"
    );
    let fix = text!(
        "put commas between them, as in `COPY MACRO FROM, TO`",
        "separe os parâmetros com vírgulas, como em `COPIA MACRO DE, PARA`"
    );
    Diagnostic::error(cause).at(place).help(fix)
}

pub(super) fn bad_include(place: Span) -> Diagnostic {
    let cause =
        text!("`INCLUDE` takes the name of one file", "`INCLUDE` recebe o nome de um arquivo");
    let fix = text!("for example `INCLUDE \"lib.inc\"`", "por exemplo, `INCLUDE \"lib.inc\"`");
    Diagnostic::error(cause).at(place).help(fix)
}

pub(super) fn wrong_arguments(
    name: &Token,
    parameters: &[Token],
    definition: Span,
    code: Span,
) -> Diagnostic {
    let parameters: Vec<_> = parameters.iter().map(|it| it.text.as_str()).collect();
    let name = &name.text;
    let list = parameters.join(", ");
    let form = format!("{name} {list}");
    let form = form.trim_end();
    Diagnostic::error(text!(
        "these are not the arguments that `{name}` takes",
        "estes não são os argumentos que `{name}` recebe"
    ))
    .at(code)
    .related(definition, text!("it is defined here", "a macro é definida aqui"))
    .help(text!("it is used as `{form}`", "a forma de uso é `{form}`"))
}

pub(super) fn used_too_early(name: &Token, definition: Span) -> Diagnostic {
    let written = &name.text;
    let cause = text!(
        "the macro `{written}` is used before its definition",
        "a macro `{written}` é usada antes da sua definição"
    );
    let fix = text!(
        "move the definition, or its `INCLUDE`, above this line",
        "mova a definição, ou o `INCLUDE` dela, para antes desta linha"
    );
    let error = Diagnostic::error(cause).at(name.span).common();
    error.related(definition, text!("it is defined here", "a macro é definida aqui")).help(fix)
}
