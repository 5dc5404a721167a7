//! Messages for lines that are not statements: what the student meant, and how to write it.

use mvn_core::Opcode;
use mvn_source::{Diagnostic, SourceFile, Text, closest, text};

use crate::advice::subroutine_around;
use crate::fields::Fields;
use crate::likely_names::LikelyNames;
use crate::statement::{Action, Misread, Operation, PREFIXES};

/// Our operations, each with the names it has on other machines.
const FOREIGN_NAMES: [(&str, &str); 21] = [
    ("JP", "JMP JUMP GOTO BR BRA J"),
    ("JZ", "JE JEQ BEQ BEQZ BRZ BZ JMPZ JPZ"),
    ("JN", "JL JLT JS BLT BLTZ BMI BRN JNEG JMPN JPN"),
    ("LV", "LI LDI LDV MOVI LOADV"),
    ("AD", "ADD SUM SOMA"),
    ("SB", "SUB SUBT"),
    ("ML", "MUL MULT IMUL MT"),
    ("DV", "DIV IDIV"),
    ("LD", "LOAD LDA LDR LW"),
    ("MM", "ST STA STO STR STORE SW SV SAVE MOV MOVE MV"),
    ("SC", "CALL JSR JAL BL"),
    ("RS", "RET RETURN RTS RT"),
    ("HM", "HALT HLT STOP HT"),
    ("GD", "IN INP INPUT GET READ"),
    ("PD", "OUT OUTPUT PUT PRINT WRITE"),
    ("K", "DW DB DC DAT DATA WORD CONST"),
    ("@", "ORG ORIG ORIGIN"),
    ("$", "DS RESW SPACE BLKW"),
    ("#", "END"),
    ("<", "EXTERN IMPORT"),
    (">", "GLOBAL EXPORT PUBLIC"),
];

/// Whether `word` names an operation on other machines.
pub(crate) fn is_foreign(word: &str) -> bool {
    our_name_for(word).is_some() || way_round(word).is_some()
}

fn our_name_for(foreign: &str) -> Option<&'static str> {
    let foreign = foreign.trim_start_matches('.');
    let has_it = |names: &str| names.split(' ').any(|name| name.eq_ignore_ascii_case(foreign));
    FOREIGN_NAMES.iter().find(|(_, names)| has_it(names)).map(|(ours, _)| *ours)
}

/// How to do without an operation that the MVN lacks.
fn way_round(foreign: &str) -> Option<Text> {
    Some(match foreign.trim_start_matches('.').to_uppercase().as_str() {
        "JNZ" | "JNE" | "BNE" | "JG" | "JGT" | "JGE" | "JLE" | "BGT" | "BGE" | "CMP" => text!(
            "the only tests are `JZ` and `JN`: subtract with `SB`, test, and use `JP` for the other case",
            "os únicos testes são `JZ` e `JN`: subtraia com `SB`, teste o resultado e use `JP` para o outro caso"
        ),
        "INC" | "DEC" | "ADDI" | "SUBI" => text!(
            "add or subtract a constant: `AD ONE`, with `ONE K =1`",
            "some ou subtraia uma constante: `AD UM`, com `UM K =1`"
        ),
        "NOP" => text!(
            "the MVN has no such instruction; remove it",
            "a MVN não tem essa instrução; apague a linha"
        ),
        _ => return None,
    })
}

pub(crate) fn comments_start_with_semicolon() -> Text {
    text!("comments start with `;`", "comentários começam com `;`")
}

/// A whole line that is something other than assembly.
pub(crate) fn foreign_line(file: &SourceFile, fields: Fields) -> Option<Diagnostic> {
    let code = fields.code;
    let machine_word = |field: &&str| {
        field.len() == 4
            && field.chars().all(|c| c.is_ascii_hexdigit())
            && field.contains(char::is_numeric)
    };
    let (cause, fix) = if ["<<<<<<<", "=======", ">>>>>>>"]
        .iter()
        .any(|mark| code.starts_with(mark))
    {
        (
            text!(
                "this is a mark left by a merge conflict",
                "esta é uma marca deixada por um conflito de merge"
            ),
            text!(
                "keep one version of the lines between the marks, and delete the marks",
                "mantenha uma das versões das linhas entre as marcas, e apague as marcas"
            ),
        )
    } else if matches!(fields.list().last(), Some(&"..." | &"…")) {
        (
            text!(
                "`...` stands for code that is still to be written",
                "`...` marca código que ainda falta escrever"
            ),
            text!(
                "replace it with your code, or delete it",
                "escreva o seu código no lugar das reticências, ou apague a linha"
            ),
        )
    } else if fields.list().len() == 2 && fields.list().iter().all(machine_word) {
        (
            text!(
                "this is machine code, not assembly",
                "esta linha é código de máquina, e não assembly"
            ),
            text!(
                "a file of addresses and words needs no assembling: name it `.mvn` and use `mvn run`",
                "um arquivo de endereços e palavras não precisa ser montado: troque a extensão por `.mvn` e use `mvn run`"
            ),
        )
    } else if ["//", "/*", "--", "##"].iter().any(|mark| code.starts_with(mark))
        || (code.starts_with('#') && fields.list().len() > 1)
    {
        return Some(foreign_comment(file, code));
    } else {
        return None;
    };
    Some(Diagnostic::error(cause).at(file.span_of(code)).help(fix).common())
}

/// `code` starts with another language's mark for a comment.
pub(crate) fn foreign_comment(file: &SourceFile, code: &str) -> Diagnostic {
    let mark = &code[..if code.starts_with('#') { 1 } else { 2 }];
    let cause = text!("`{mark}` does not start a comment", "`{mark}` não inicia um comentário");
    let error = Diagnostic::error(cause).at(file.span_of(code)).common();
    error.help(comments_start_with_semicolon()).edit(file.span_of(mark), ";")
}

/// `@100`: as data it would be octal, which nobody who writes it means.
fn origin_without_prefix(
    file: &SourceFile,
    written: &str,
    is_labelled: bool,
) -> Option<Diagnostic> {
    let digits = written.strip_prefix('@')?;
    u16::from_str_radix(digits, 16).ok().filter(|&address| address <= 0xFFF)?;
    let cause = text!(
        "the address in `{written}` needs a prefix",
        "o endereço em `{written}` precisa de um prefixo"
    );
    let error = Diagnostic::error(cause).at(file.span_of(written));
    Some(if is_labelled {
        error.help(text!(
            "write `@ /{digits}` on a line of its own, and put the label on the statement after it",
            "escreva `@ /{digits}` em uma linha própria, e ponha o rótulo no comando seguinte"
        ))
    } else {
        let fix = text!(
            "to go on at that address, write `@ /{digits}`",
            "para continuar nesse endereço, escreva `@ /{digits}`"
        );
        error.help(fix).instead(Some(format!("@ /{digits}")))
    })
}

/// A line that starts with `first`, goes on with `rest`, and has no operation where one belongs.
pub(crate) fn no_operation<'a>(
    names: &LikelyNames<'a>,
    first: &'a str,
    rest: &'a str,
) -> Misread<'a> {
    let file = names.file;
    let is_value = |text: &str| {
        text.starts_with(PREFIXES)
            || text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
    };
    let mut words = rest.split_whitespace();
    let (second, third) = (words.next(), words.next());
    let surely_label = first.ends_with(':') || names.seems_used(first);
    let value = match second {
        _ if is_value(first) && (second.is_none() || first.starts_with(PREFIXES)) => {
            Some((None, first))
        }
        _ if is_foreign(first) && !surely_label => None,
        Some(_) if is_value(rest) => Some((Some(first), rest)),
        Some(name) if third.is_none() && surely_label && names.seems_defined(name) => {
            Some((Some(first), rest))
        }
        _ => None,
    };
    if let Some((label, value)) = value {
        if let Some(error) = origin_without_prefix(file, value, label.is_some()) {
            return Misread { error: error.into(), label };
        }
        let prefix = if is_value(value) && !value.starts_with(PREFIXES) && !value.starts_with("0x")
        {
            "="
        } else {
            ""
        };
        let fixed = format!("{} K {prefix}{value}", label.unwrap_or_default());
        let fixed = fixed.trim_start();
        let error = Diagnostic::error(text!(
            "`{value}` has no operation before it",
            "falta a operação antes de `{value}`"
        ))
        .at(file.span_of(value))
        .help(text!(
            "a word of data is written with `K`: `{fixed}`",
            "uma palavra de dados se escreve com `K`: `{fixed}`"
        ));
        let mut error = error.instead(Some(format!("K {prefix}{value}")));
        if let Some(label) = label.filter(|_| !is_value(value)) {
            error = error.help(text!(
                "that holds the address of `{value}`; to copy its value, run `LD {value}` and `MM {label}`",
                "assim a palavra guarda o endereço de `{value}`; para copiar o valor, execute `LD {value}` e `MM {label}`"
            ));
        }
        if let Some(word) = label
            && !surely_label
            && let Some(meant) = closest(word, Opcode::ALL.map(Opcode::mnemonic))
        {
            let question = text!("did you mean `{meant}`?", "você quis dizer `{meant}`?");
            error = error.help(question).edit(file.span_of(word), meant);
        }
        return Misread { error: error.into(), label };
    }
    let first_is_operation = !surely_label
        && match (second, third) {
            (Some(second), Some(_)) => is_foreign(first) && !is_foreign(second),
            (Some(second), None) => !is_foreign(second) || names.seems_defined(second),
            (None, _) => true,
        };
    match second.filter(|_| !first_is_operation) {
        Some(second) => {
            Misread { error: unknown_operation(names, second).into(), label: Some(first) }
        }
        None => Misread {
            error: unknown_operation(names, first).into(),
            label: surely_label.then_some(first),
        },
    }
}

pub(crate) fn unknown_operation(names: &LikelyNames, word: &str) -> Diagnostic {
    let cause = text!("unknown operation `{word}`", "operação desconhecida `{word}`");
    let error = Diagnostic::error(cause).at(names.file.span_of(word)).common();
    if is_foreign(word) {
        return error.suggest(our_name_for(word)).help(way_round(word));
    }
    let glued =
        [2, 1].into_iter().filter_map(|at| word.split_at_checked(at)).find(|(head, tail)| {
            Operation::named(head).is_some()
                && (tail.starts_with(char::is_numeric) || names.seems_defined(tail))
        });
    if let Some((head, tail)) = glued {
        let advice = text!(
            "put a blank after the operation: `{head} {tail}`",
            "ponha um espaço depois da operação: `{head} {tail}`"
        );
        return error.help(advice).instead(Some(format!("{head} {tail}")));
    }
    let mnemonics = Opcode::ALL.map(Opcode::mnemonic);
    let all = mnemonics.join(" ");
    error.suggest(closest(word, mnemonics)).help(text!(
        "the instructions are {all}; the directives, K @ & $ # < > EQU MACRO INCLUDE; comments start with `;`",
        "as instruções são {all}; as diretivas, K @ & $ # < > EQU MACRO INCLUDE; comentários começam com `;`"
    ))
}

pub(crate) fn missing_operand(file: &SourceFile, action: Action) -> Diagnostic {
    let mnemonic = action.mnemonic;
    let cause = text!("`{mnemonic}` needs an operand", "`{mnemonic}` precisa de um operando");
    let error = Diagnostic::error(cause).at(file.span_of(mnemonic));
    let example = match action.operation {
        Operation::Instruction(Opcode::Get) => "/000",
        Operation::Instruction(Opcode::Put) | Operation::Origin { .. } => "/100",
        Operation::Instruction(Opcode::Supervisor) => "/0EE",
        Operation::Instruction(Opcode::LoadValue) | Operation::Constant | Operation::Reserve => {
            "=1"
        }
        Operation::Instruction(Opcode::Return) => {
            let routine = subroutine_around(file, mnemonic);
            let name = routine.map_or(text!("NAME", "NOME"), Text::verbatim);
            let fix = text!(
                "name the subroutine, as its `SC` does: `{mnemonic} {name}`",
                "informe o nome da sub-rotina, como no `SC`: `{mnemonic} {name}`",
                name
            );
            return error.help(fix).instead(routine.map(|name| format!("{mnemonic} {name}")));
        }
        Operation::Instruction(_) if !mnemonic.starts_with(char::is_alphabetic) => {
            return error.help(text!(
                "`{mnemonic}` is an instruction, as in `{mnemonic} X`; if it is a stray sign, delete it",
                "`{mnemonic}` é uma instrução, como em `{mnemonic} X`; se foi digitado por engano, apague o sinal"
            ));
        }
        _ => "X",
    };
    error.help(text!("for example `{mnemonic} {example}`", "por exemplo, `{mnemonic} {example}`"))
}
