//! Each operator is one step, and takes its operands from what stands on each side of it. An
//! operand between two operators serves both.

use mvn_source::{Diagnostic, Diagnostics, SourceFile, Span, Token, Tokens, Tree, text};

use crate::lexer::{self, Kind};

/// A lower-case letter, or `@`.
pub(crate) type Stack = char;

#[derive(Clone)]
pub(crate) enum Operand {
    Stack(Stack),
    Number(i32),
    /// In the order that the bytes are pushed.
    Text(Vec<u8>),
}

pub(crate) struct Step {
    pub stack: Stack,
    pub action: Action,
    pub span: Span,
}

pub(crate) enum Action {
    Push(Operand),
    Add(Operand),
    Subtract(Operand),
    ClearIfZero,
    Loop(Vec<Step>),
}

impl Step {
    pub(crate) fn tree(&self) -> Tree {
        let stack = self.stack;
        let shown = |operand: &Operand| match operand {
            Operand::Stack(stack) => stack.to_string(),
            Operand::Number(number) => number.to_string(),
            Operand::Text(bytes) => format!("\"{}\"", bytes.escape_ascii()),
        };
        match &self.action {
            Action::Push(operand) => Tree::leaf(format!("{stack} < {}", shown(operand))),
            Action::Add(operand) => Tree::leaf(format!("{stack} + {}", shown(operand))),
            Action::Subtract(operand) => Tree::leaf(format!("{stack} - {}", shown(operand))),
            Action::ClearIfZero => Tree::leaf(format!("{stack} ?")),
            Action::Loop(body) => Tree::new(format!("while {stack}"), body.iter().map(Self::tree)),
        }
    }
}

pub(crate) fn parse(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Vec<Step>> {
    let errors = diagnostics.error_count();
    let mut tokens = lexer::scan(file, diagnostics);
    let mut program = steps(&mut tokens, diagnostics);
    while tokens.take().is_some() {
        let fix = text!(
            "remove it; in prose, start a comment with `#`",
            "remova o `)`; se ele faz parte de um comentário, comece o comentário com `#`"
        );
        diagnostics.push(
            Diagnostic::error(text!("this `)` closes no loop", "este `)` não fecha nenhum laço"))
                .at(tokens.previous())
                .help(fix),
        );
        program.extend(steps(&mut tokens, diagnostics));
    }
    (diagnostics.error_count() == errors).then_some(program)
}

/// Up to a `)` or the end.
fn steps(tokens: &mut Tokens<Kind>, diagnostics: &mut Diagnostics) -> Vec<Step> {
    let mut steps = Vec::new();
    while tokens.peek().is_some_and(|next| *next != Kind::Operator(')')) {
        if let Some(Kind::Operator(operator)) = tokens.take() {
            steps.extend(
                step(operator, tokens, diagnostics).map_err(|error| diagnostics.push(error)),
            );
        }
    }
    steps
}

fn step(
    operator: char,
    tokens: &mut Tokens<Kind>,
    diagnostics: &mut Diagnostics,
) -> Result<Step, Diagnostic> {
    let (at, mut span) = (tokens.at - 1, tokens.previous());
    let mut side = |is_right: bool| {
        let (operand, place) = operand(tokens, at, is_right)?;
        span = span.to(place);
        Ok((operand, place))
    };
    let stack = |side: Result<(Operand, Span), Diagnostic>| match side? {
        (Operand::Stack(stack), _) => Ok(stack),
        (_, place) => Err(Diagnostic::error(text!(
            "`{operator}` needs a stack here",
            "`{operator}` precisa de uma pilha aqui"
        ))
        .at(place)
        .help(text!("the stacks are the letters and `@`", "as pilhas são as letras e `@`"))),
    };
    let (stack, action) = match operator {
        '?' => (stack(side(false))?, Action::ClearIfZero),
        '<' => (stack(side(false))?, Action::Push(side(true)?.0)),
        '>' => match (side(false)?.0, stack(side(true))?) {
            (Operand::Text(bytes), stack) => {
                (stack, Action::Push(Operand::Text(bytes.into_iter().rev().collect())))
            }
            (operand, stack) => (stack, Action::Push(operand)),
        },
        '(' => {
            let (stack, opening, depth) = (stack(side(true)), tokens.previous(), tokens.depth());
            tokens.descend()?;
            let (errors, body) = (diagnostics.error_count(), steps(tokens, diagnostics));
            tokens.ascend_to(depth);
            // A comment that never ends may have taken the `)` with it.
            let is_explained = diagnostics.error_count() > errors || tokens.has_failed();
            if tokens.take().is_none() && !is_explained {
                let error = Diagnostic::error(text!(
                    "this loop is never closed",
                    "este laço não foi fechado"
                ))
                .at(opening);
                return Err(error.help(text!("end it with `)`", "feche o laço com `)`")));
            }
            (stack?, Action::Loop(body))
        }
        _ => match (stack(side(false))?, side(true)?) {
            (_, (Operand::Text(_), place)) => {
                return Err(Diagnostic::error(text!(
                    "a string can only be pushed",
                    "um texto só pode ser empilhado"
                ))
                .at(place));
            }
            (stack, (operand, _)) => (
                stack,
                if operator == '+' { Action::Add(operand) } else { Action::Subtract(operand) },
            ),
        },
    };
    Ok(Step { stack, action, span })
}

/// What touches the operator at `at` on one side; across blanks, only what stands alone.
pub(crate) fn operand(
    tokens: &Tokens<Kind>,
    at: usize,
    is_right: bool,
) -> Result<(Operand, Span), Diagnostic> {
    let (file, operator) = (tokens.file, tokens.list[at].span);
    let missing = || {
        let (sign, side) = (
            file.slice(operator),
            if is_right { text!("after", "depois") } else { text!("before", "antes") },
        );
        Diagnostic::error(text!("`{sign}` has no operand {side} it", "falta um operando {side} de `{sign}`", side)).at(operator).help(text!(
            "put a stack's letter or a number there; in prose, start a comment with `#`",
            "coloque ali a letra de uma pilha ou um número; se o sinal faz parte de um comentário, comece o comentário com `#`"
        ))
    };
    let Token { kind, span } =
        tokens.list.get(if is_right { at + 1 } else { at.wrapping_sub(1) }).ok_or_else(missing)?;
    let (near, far) = if is_right { (operator, *span) } else { (*span, operator) };
    let gap = &file.text()[near.range().end..far.range().start];
    let operand = match kind {
        _ if !gap.trim().is_empty() => return Err(missing()),
        Kind::Letters(word) if gap.is_empty() || word.len() == 1 => {
            let letter = if is_right { &word[..1] } else { &word[word.len() - 1..] };
            return Ok((
                Operand::Stack(letter.as_bytes()[0].to_ascii_lowercase().into()),
                file.span_of(letter),
            ));
        }
        Kind::Digits(digits) => Operand::Number(digits.parse().map_err(|_| {
            let error = Diagnostic::error(text!(
                "this number does not fit in a cell",
                "este número não cabe em uma célula"
            ))
            .at(*span);
            error.help(text!("the largest is 2147483647", "o maior valor possível é 2147483647"))
        })?),
        Kind::Text(text) => Operand::Text(text.bytes().collect()),
        _ => return Err(missing()),
    };
    Ok((operand, *span))
}
