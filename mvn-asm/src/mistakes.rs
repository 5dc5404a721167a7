//! Messages for lines that are not statements: what the student meant, and how to write it.
//!
//! The meaning is guessed from the line's shape, and from the names that other lines seem to define
//! and use. Each guess below shows a line that draws it. It also says which word is the label, so
//! that the label is still defined and its uses draw no more errors.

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
    let list = fields.list();
    let starts_with_any = |marks: &[&str]| marks.iter().any(|mark| code.starts_with(mark));
    let error = if starts_with_any(&["<<<<<<<", "=======", ">>>>>>>"]) {
        merge_conflict()
    } else if matches!(list.last(), Some(&"..." | &"…")) {
        // `LOOP ...`, copied from a handout.
        placeholder()
    } else if list.len() == 2 && list.iter().all(|field| is_machine_word(field)) {
        // `0010 8020`
        machine_code()
    } else if starts_with_any(&["//", "/*", "--", "##"]) || code.starts_with('#') && list.len() > 1
    {
        // `// the sum` or `# the sum`
        return Some(foreign_comment(file, code));
    } else {
        return None;
    };
    Some(error.at(file.span_of(code)).common())
}

/// `80A0` is one, but `FACE` is more likely a label.
fn is_machine_word(field: &str) -> bool {
    field.len() == 4
        && field.chars().all(|c| c.is_ascii_hexdigit())
        && field.contains(char::is_numeric)
}

fn merge_conflict() -> Diagnostic {
    let cause = text!(
        "this is a mark left by a merge conflict",
        "esta é uma marca deixada por um conflito de merge"
    );
    Diagnostic::error(cause).help(text!(
        "keep one version of the lines between the marks, and delete the marks",
        "mantenha uma das versões das linhas entre as marcas, e apague as marcas"
    ))
}

fn placeholder() -> Diagnostic {
    let cause = text!(
        "`...` stands for code that is still to be written",
        "`...` marca código que ainda falta escrever"
    );
    Diagnostic::error(cause).help(text!(
        "replace it with your code, or delete it",
        "escreva o seu código no lugar das reticências, ou apague a linha"
    ))
}

fn machine_code() -> Diagnostic {
    let cause = text!(
        "this is machine code, not assembly",
        "esta linha é código de máquina, e não assembly"
    );
    Diagnostic::error(cause).help(text!(
        "a file of addresses and words needs no assembling: name it `.mvn` and use `mvn run`",
        "um arquivo de endereços e palavras não precisa ser montado: troque a extensão por `.mvn` e use `mvn run`"
    ))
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
    label: Option<&str>,
) -> Option<Diagnostic> {
    let digits = written.strip_prefix('@')?;
    u16::from_str_radix(digits, 16).ok().filter(|&address| address <= 0xFFF)?;
    let cause = text!(
        "the address in `{written}` needs a prefix",
        "o endereço em `{written}` precisa de um prefixo"
    );
    let error = Diagnostic::error(cause).at(file.span_of(written));
    Some(if label.is_some() {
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
    let mut words = rest.split_whitespace();
    let (second, third) = (words.next(), words.next());
    let is_surely_label = is_surely_label(names, first);

    // `=5` or `42`: a constant with no `K`.
    if is_value(first) && (second.is_none() || first.starts_with(PREFIXES)) {
        return Misread { error: lone_value(names, None, first).into(), label: None };
    }
    // `N =5` and `PTR: TABLE` lack their `K` too, but `ADD =5` is another machine's instruction.
    let is_label_and_number = is_value(rest) && (is_surely_label || !is_foreign(first));
    let is_label_and_name =
        is_surely_label && third.is_none() && second.is_some_and(|name| names.seems_defined(name));
    if is_label_and_number || is_label_and_name {
        return Misread { error: lone_value(names, Some(first), rest).into(), label: Some(first) };
    }

    // What is left has an unknown operation, which is its first word or else its second.
    let operation_after_label = match (second, third) {
        _ if is_surely_label => second,
        // `ADD X, Y`
        (Some(second), Some(_)) if is_foreign(first) && !is_foreign(second) => None,
        // `LOOP ADD X`
        (Some(_), Some(_)) => second,
        // `DONE HALT`, unless a line defines `HALT`.
        (Some(name), None) if is_foreign(name) && !names.seems_defined(name) => second,
        // `LDD X`
        _ => None,
    };
    let has_label = is_surely_label || operation_after_label.is_some();
    let error = unknown_operation(names, operation_after_label.unwrap_or(first));
    Misread { error: error.into(), label: has_label.then_some(first) }
}

fn is_surely_label(names: &LikelyNames, word: &str) -> bool {
    word.ends_with(':') || names.seems_used(word)
}

/// Whether `text` starts as a number or a character does: `/1F`, `'A`, `42`, `-1`.
fn is_value(text: &str) -> bool {
    text.starts_with(PREFIXES)
        || text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
}

/// The error for a `value` that stands alone, or right after a label.
fn lone_value(names: &LikelyNames, label: Option<&str>, value: &str) -> Diagnostic {
    let file = names.file;
    if let Some(error) = origin_without_prefix(file, value, label) {
        return error;
    }
    let is_bare_decimal =
        is_value(value) && !value.starts_with(PREFIXES) && !value.starts_with("0x");
    let prefix = if is_bare_decimal { "=" } else { "" };
    let constant = format!("K {prefix}{value}");
    let line = format!("{} {constant}", label.unwrap_or_default());
    let line = line.trim_start();
    let cause =
        text!("`{value}` has no operation before it", "falta a operação antes de `{value}`");
    let fix = text!(
        "a word of data is written with `K`: `{line}`",
        "uma palavra de dados se escreve com `K`: `{line}`"
    );
    let mut error =
        Diagnostic::error(cause).at(file.span_of(value)).help(fix).instead(Some(constant));
    let Some(label) = label else { return error };
    // `COPY: N` may be meant as an assignment.
    if !is_value(value) {
        error = error.help(text!(
            "that holds the address of `{value}`; to copy its value, run `LD {value}` and `MM {label}`",
            "assim a palavra guarda o endereço de `{value}`; para copiar o valor, execute `LD {value}` e `MM {label}`"
        ));
    }
    // In `LVV =5` the label may be a misspelt instruction.
    if !is_surely_label(names, label)
        && let Some(meant) = closest(label, Opcode::ALL.map(Opcode::mnemonic))
    {
        let question = text!("did you mean `{meant}`?", "você quis dizer `{meant}`?");
        error = error.help(question).edit(file.span_of(label), meant);
    }
    error
}

pub(crate) fn unknown_operation(names: &LikelyNames, word: &str) -> Diagnostic {
    let cause = text!("unknown operation `{word}`", "operação desconhecida `{word}`");
    let error = Diagnostic::error(cause).at(names.file.span_of(word)).common();
    // `JMP` or `INC`
    if is_foreign(word) {
        return error.suggest(our_name_for(word)).help(way_round(word));
    }
    // `LV10` or `LDTOTAL`; a mnemonic has two characters or one.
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
        // A lone `+` is the classic spelling of `AD`.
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
