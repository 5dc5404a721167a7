//! Each operator is one step, and takes its operands from what stands on each side of it. An
//! operand between two operators serves both: `1>a+2` is `1>a` and then `a+2`.

use mvn_source::{Diagnostic, Diagnostics, SourceFile, Span, Token, Tokens, Tree, text};

use crate::lexer::{self, Kind};

/// A lower-case letter, or `@`.
pub(crate) type Stack = char;

#[derive(Clone)]
pub(crate) enum Operand {
    Stack(Stack),
    Number(i32),
    /// A string's bytes, in the order that they are pushed.
    Text(Vec<u8>),
}

/// Where an operand stands, beside its operator.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Left,
    Right,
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
        diagnostics.push(closes_no_loop(tokens.previous()));
        program.extend(steps(&mut tokens, diagnostics));
    }
    (diagnostics.error_count() == errors).then_some(program)
}

/// Reads steps up to a `)` or the end.
fn steps(tokens: &mut Tokens<Kind>, diagnostics: &mut Diagnostics) -> Vec<Step> {
    let mut steps = Vec::new();
    while tokens.peek().is_some_and(|next| *next != Kind::Operator(')')) {
        if let Some(Kind::Operator(operator)) = tokens.take() {
            match step(operator, tokens, diagnostics) {
                Ok(step) => steps.push(step),
                Err(error) => diagnostics.push(error),
            }
        }
    }
    steps
}

fn step(
    operator: char,
    tokens: &mut Tokens<Kind>,
    diagnostics: &mut Diagnostics,
) -> Result<Step, Diagnostic> {
    let at = tokens.at - 1;
    let mut span = tokens.previous();
    let mut take = |side: Side| {
        let (operand, place) = operand(tokens, at, side)?;
        span = span.to(place);
        Ok((operand, place))
    };
    let stack = |side: Result<(Operand, Span), Diagnostic>| match side? {
        (Operand::Stack(stack), _) => Ok(stack),
        (_, place) => Err(needs_a_stack(operator, place)),
    };
    let (stack, action) = match operator {
        '?' => (stack(take(Side::Left))?, Action::ClearIfZero),
        '<' => (stack(take(Side::Left))?, Action::Push(take(Side::Right)?.0)),
        '>' => match (take(Side::Left)?.0, stack(take(Side::Right))?) {
            (Operand::Text(bytes), stack) => {
                (stack, Action::Push(Operand::Text(bytes.into_iter().rev().collect())))
            }
            (operand, stack) => (stack, Action::Push(operand)),
        },
        '(' => {
            let stack = stack(take(Side::Right));
            let opening = tokens.previous();
            let depth = tokens.depth();
            tokens.descend()?;
            let errors = diagnostics.error_count();
            let body = steps(tokens, diagnostics);
            tokens.ascend_to(depth);
            // A comment that never ends may have taken the `)` with it.
            let is_explained = diagnostics.error_count() > errors || tokens.has_failed();
            if tokens.take().is_none() && !is_explained {
                return Err(never_closed(opening));
            }
            (stack?, Action::Loop(body))
        }
        _ => {
            let stack = stack(take(Side::Left))?;
            match take(Side::Right)? {
                (Operand::Text(_), place) => return Err(text_is_only_pushed(place)),
                (operand, _) if operator == '+' => (stack, Action::Add(operand)),
                (operand, _) => (stack, Action::Subtract(operand)),
            }
        }
    };
    Ok(Step { stack, action, span })
}

/// What touches the operator at `at` on one side; across blanks, only what stands alone.
pub(crate) fn operand(
    tokens: &Tokens<Kind>,
    at: usize,
    side: Side,
) -> Result<(Operand, Span), Diagnostic> {
    let file = tokens.file;
    let operator = tokens.list[at].span;
    let missing = || no_operand(file.slice(operator), side, operator);
    let neighbour = match side {
        Side::Left => at.wrapping_sub(1),
        Side::Right => at + 1,
    };
    let Token { kind, span } = tokens.list.get(neighbour).ok_or_else(missing)?;
    let (near, far) = match side {
        Side::Left => (*span, operator),
        Side::Right => (operator, *span),
    };
    let gap = &file.text()[near.range().end..far.range().start];
    let operand = match kind {
        _ if !gap.trim().is_empty() => return Err(missing()),
        Kind::Letters(word) if gap.is_empty() || word.len() == 1 => {
            // Only the letter next to the operator counts: `ab>cd` pushes `b` on `c`.
            let letter = match side {
                Side::Left => &word[word.len() - 1..],
                Side::Right => &word[..1],
            };
            return Ok((
                Operand::Stack(letter.as_bytes()[0].to_ascii_lowercase().into()),
                file.span_of(letter),
            ));
        }
        Kind::Digits(digits) => Operand::Number(digits.parse().map_err(|_| too_large(*span))?),
        Kind::Text(text) => Operand::Text(text.bytes().collect()),
        _ => return Err(missing()),
    };
    Ok((operand, *span))
}

fn closes_no_loop(span: Span) -> Diagnostic {
    let cause = text!("this `)` closes no loop", "este `)` não fecha nenhum laço");
    let fix = text!(
        "remove it; in prose, start a comment with `#`",
        "remova o `)`; se ele faz parte de um comentário, comece o comentário com `#`"
    );
    Diagnostic::error(cause).at(span).help(fix)
}

fn needs_a_stack(operator: char, span: Span) -> Diagnostic {
    let cause = text!("`{operator}` needs a stack here", "`{operator}` precisa de uma pilha aqui");
    let fix = text!("the stacks are the letters and `@`", "as pilhas são as letras e `@`");
    Diagnostic::error(cause).at(span).help(fix)
}

fn never_closed(opening: Span) -> Diagnostic {
    let cause = text!("this loop is never closed", "este laço não foi fechado");
    Diagnostic::error(cause).at(opening).help(text!("end it with `)`", "feche o laço com `)`"))
}

fn text_is_only_pushed(span: Span) -> Diagnostic {
    let cause = text!("a string can only be pushed", "um texto só pode ser empilhado");
    Diagnostic::error(cause).at(span)
}

fn no_operand(sign: &str, side: Side, span: Span) -> Diagnostic {
    let side = match side {
        Side::Left => text!("before", "antes"),
        Side::Right => text!("after", "depois"),
    };
    let cause =
        text!("`{sign}` has no operand {side} it", "falta um operando {side} de `{sign}`", side);
    let fix = text!(
        "put a stack's letter or a number there; in prose, start a comment with `#`",
        "coloque ali a letra de uma pilha ou um número; se o sinal faz parte de um comentário, comece o comentário com `#`"
    );
    Diagnostic::error(cause).at(span).help(fix)
}

fn too_large(span: Span) -> Diagnostic {
    let cause = text!("this number does not fit in a cell", "este número não cabe em uma célula");
    let fix = text!("the largest is 2147483647", "o maior valor possível é 2147483647");
    Diagnostic::error(cause).at(span).help(fix)
}
