//! What an editor is told of a source. Stacks are not declared, so each is defined where it is
//! first named. Letters that touch no operator are free text.

use std::collections::{BTreeMap, HashMap};

use mvn_source::{Class, Diagnostics, Named, Role, SourceFile, Span, Survey, text};

use crate::lexer::{self, Kind};
use crate::parser::{self, Operand, Side};

const OPERATORS: &str = "\
> | x>s | Pushes `x` on the stack `s`. If `x` is a stack, it is popped. | Empilha `x` na pilha `s`. Se `x` é uma pilha, o topo dela é retirado.
< | s<x | Pushes `x` on the stack `s`. If `x` is a stack, it is popped. | Empilha `x` na pilha `s`. Se `x` é uma pilha, o topo dela é retirado.
+ | s+x | Pushes on `s` its top plus `x`. The old top stays below. | Empilha em `s` o topo mais `x`. O topo antigo fica embaixo.
- | s-x | Pushes on `s` its top minus `x`. The old top stays below. | Empilha em `s` o topo menos `x`. O topo antigo fica embaixo.
? | s? | Empties `s` if its top is 0. | Esvazia `s` se o topo é 0.
( | (s ...) | Repeats while the stack `s` is not empty. | Repete enquanto a pilha `s` não está vazia.";

const SPECIAL_STACKS: &str = "\
i | i | The input: all of it is pushed here before the program starts. | A entrada, que é toda empilhada aqui antes de o programa começar.
o | o | The output: it is popped to the screen when the program ends. | A saída, que é desempilhada e impressa na tela quando o programa termina.
@ | @ | A number that is pushed here becomes its decimal digits. | Um número empilhado aqui é convertido em dígitos decimais.";

/// The stacks and operators of a source.
pub fn survey(file: &SourceFile) -> Survey {
    let tokens = lexer::scan(file, &mut Diagnostics::new());
    let mut survey = Survey::default();
    survey.ignores_case = true;
    survey.define_all(Role::Keyword, OPERATORS);
    survey.define_all(Role::Variable, SPECIAL_STACKS);

    let mut pieces = BTreeMap::new();
    for (at, token) in tokens.list.iter().enumerate() {
        let Kind::Operator(sign) = token.kind else { continue };
        pieces.insert(token.span, Class::Operator);
        survey.mention_built_in(token.span, file.slice(token.span));
        // `(` has no left operand, `?` no right one, and `)` neither.
        for (side, is_taken) in
            [(Side::Left, !"()".contains(sign)), (Side::Right, !"?)".contains(sign))]
        {
            if is_taken && let Ok((operand, span)) = parser::operand(&tokens, at, side) {
                pieces.insert(span, class_of(&operand));
            }
        }
    }
    let pieces: Vec<_> =
        pieces.into_iter().map(|(span, kind)| mvn_source::Token { kind, span }).collect();
    survey.add_tokens(file, &pieces, |piece| piece.kind);

    let mut first_places = HashMap::new();
    for piece in pieces.iter().filter(|piece| piece.kind == Class::Name) {
        let letter = file.slice(piece.span).to_lowercase();
        if "io@".contains(&letter) {
            survey.mention_built_in(piece.span, &letter);
        } else if let Some(&first) = first_places.get(&letter) {
            survey.mention(piece.span, first);
        } else {
            survey.define(stack(&letter, piece.span));
            first_places.insert(letter, piece.span);
        }
    }
    survey
}

fn class_of(operand: &Operand) -> Class {
    match operand {
        Operand::Stack(_) => Class::Name,
        Operand::Number(value) => Class::Integer((*value).into()),
        Operand::Text(_) => Class::Text,
    }
}

fn stack(letter: &str, place: Span) -> Named {
    let mut named = Named::new(letter, Role::Variable, place, letter.to_owned());
    named.meaning = Some(text!(
        "A stack of 32-bit integers. It gives 0 when it is empty.",
        "Uma pilha de inteiros de 32 bits. Quando está vazia, devolve 0."
    ));
    named
}
