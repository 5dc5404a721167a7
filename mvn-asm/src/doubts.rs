//! Lines that assemble, and whose text shows that they were meant otherwise.

use std::collections::HashSet;

use mvn_core::Opcode;
use mvn_link::Module;
use mvn_source::{Diagnostic, Diagnostics, SourceFile, text};

use crate::advice::value_in_a_word;
use crate::layout::{Layout, Placed};
use crate::mistakes;
use crate::parser::Parser;
use crate::statement::Operation;
use crate::symbols::Meaning;

/// A lone word that nothing refers to was more likely meant as an operation.
pub(crate) fn question_lone_words(parser: &Parser, layout: &Layout, diagnostics: &mut Diagnostics) {
    let unused = |word: &&&str| layout.symbols.find(word).is_some_and(|symbol| !symbol.used.get());
    for word in layout.lone_words.iter().filter(unused) {
        if mistakes::is_foreign(word) && !parser.names.seems_used(word) {
            diagnostics.push(mistakes::unknown_operation(&parser.names, word));
        } else if !parser.names.seems_used(word) {
            let cause = text!(
                "`{word}` is read as a label, which nothing uses",
                "`{word}` é lido como um rótulo, mas nunca é usado"
            );
            let warning = Diagnostic::warning("lone-word", cause).at(parser.file.span_of(word));
            let warning = warning.instead(Some(format!("{word}:")));
            diagnostics.push(warning.help(text!(
                "if it is a label, write `{word}:`; an operation needs a blank before its operand, and a comment a `;`",
                "se for um rótulo, escreva `{word}:`; se for uma operação, ponha um espaço antes do operando; se for um comentário, comece com `;`"
            )));
        }
    }
}

/// Warns of the doubtful lines of a source that has no errors.
pub(crate) fn question(
    file: &SourceFile,
    layout: &Layout,
    module: &Module,
    diagnostics: &mut Diagnostics,
) {
    let has_no_use_for_addresses = module.compiled.is_none() && !module.may_follow_pointers();
    let is_constant = |it: &&Placed| it.action.operation == Operation::Constant;
    let constants: HashSet<_> = layout
        .placed
        .iter()
        .filter(is_constant)
        .map(|it| (it.address.relocatable, it.address.value))
        .collect();
    for (at, placed) in layout.placed.iter().enumerate() {
        let mut doubt =
            cut_string(file, placed).or_else(|| mnemonic_as_label(file, layout, placed));
        if doubt.is_none()
            && has_no_use_for_addresses
            && let Some(next) = layout.placed.get(at + 1)
        {
            doubt = address_for_value(file, layout, &constants, placed, next);
        }
        if let Some(warning) = doubt {
            diagnostics.push(warning);
        }
    }
}

/// `K "Oi; tudo bem?"` is two characters and a comment for the modern assembler, and so for us.
fn cut_string(file: &SourceFile, placed: &Placed) -> Option<Diagnostic> {
    let operand = placed.action.operand;
    if operand.len() != 3 || operand.matches('"').count() != 1 || !operand.starts_with('"') {
        return None;
    }
    let span = file.span_of(operand);
    let rest = file.text()[span.range().end..].lines().next()?.trim_end();
    (rest.ends_with('"') && rest.matches('"').count() == 1).then(|| {
        let cause = text!(
            "only `{operand}` is assembled: as in the modern assembler, the `;` after two characters starts a comment",
            "só `{operand}` é montado: como no montador moderno, o `;` depois de dois caracteres inicia um comentário"
        );
        let fix = text!(
            "put the rest on the next line, as `K \"{rest}`",
            "ponha o resto na linha seguinte, como `K \"{rest}`"
        );
        Diagnostic::warning("two-characters", cause).at(span).help(fix)
    })
}

/// `SB K =1` defines a label called `SB`.
fn mnemonic_as_label(file: &SourceFile, layout: &Layout, placed: &Placed) -> Option<Diagnostic> {
    let label = placed.label?;
    let opcode = Opcode::from_mnemonic(label)?;
    let is_two_letters = label.len() == 2 && label.starts_with(char::is_alphabetic);
    if !is_two_letters || layout.symbols.find(label)?.used.get() {
        return None;
    }
    let cause = text!(
        "`{label}` is read as a label here, and no `{label}` is assembled",
        "aqui `{label}` é lido como um rótulo, e nenhum `{label}` é montado"
    );
    let value = placed.action.operand;
    let fix = if placed.action.operation == Operation::Constant && opcode.reads_memory() {
        let opening =
            text!("keep the value among the data, as", "guarde o valor entre os dados, como");
        value_in_a_word(opening, value, label)
    } else {
        text!(
            "a line has one operation; if it is a label, give it another name",
            "uma linha tem uma só operação; se for um rótulo, escolha outro nome"
        )
    };
    Some(Diagnostic::warning("mnemonic-label", cause).at(file.span_of(label)).help(fix))
}

/// `LV ONE`, in a program that does nothing with an address.
fn address_for_value(
    file: &SourceFile,
    layout: &Layout,
    constants: &HashSet<(bool, u16)>,
    placed: &Placed,
    next: &Placed,
) -> Option<Diagnostic> {
    if placed.action.operation != Operation::Instruction(Opcode::LoadValue) {
        return None;
    }
    let name = placed.action.operand;
    let Meaning::Address(address) = layout.symbols.find(name)?.meaning else { return None };
    // An address that is only halted with or shown is the program's result.
    let Operation::Instruction(next) = next.action.operation else { return None };
    let is_result = matches!(next, Opcode::Halt | Opcode::Put);
    if is_result || !constants.contains(&(address.relocatable, address.value)) {
        return None;
    }
    let value = address.value;
    let cause = text!(
        "`LV` loads the address of `{name}`, {value:03X}, and not the value that it holds",
        "`LV` carrega o endereço de `{name}`, {value:03X}, e não o valor que ele guarda"
    );
    let fix = text!("for the value, write `LD {name}`", "para o valor, escreva `LD {name}`");
    let mnemonic = file.span_of(placed.action.mnemonic);
    let warning = Diagnostic::warning("value-or-address", cause).at(file.span_of(placed.code));
    Some(warning.help(fix).edit(mnemonic, "LD"))
}
