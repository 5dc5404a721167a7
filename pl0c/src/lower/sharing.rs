//! The variables that a procedure shares with those nested in it.
//!
//! A variable that a nested procedure uses is a global. Procedures cannot be passed around, so the
//! activation that encloses another is always its procedure's latest; a recursive procedure
//! therefore only has to save those globals when it is entered, and restore them when it returns.
//! A shared parameter arrives in a temporary, and is copied to its global once that is saved.

use std::collections::HashMap;
use std::ops::Range;

use mvn_ir::{Exit, FunctionId, Instruction, Op, Program, Var};

use crate::ast::{Action, Block, Declaration, Expression, Name};

/// For each name, the offsets in the source at which statements mention it, in order.
pub(super) type Mentions<'a> = HashMap<&'a str, Vec<usize>>;

pub(super) fn save_and_restore(program: &mut Program, id: FunctionId, globals: &[(Var, usize)]) {
    let copy = |to: Var, from: Var| Instruction {
        op: Op::Copy,
        operands: vec![from.into()],
        results: vec![to],
        span: None,
    };
    // A debugger finds the variables of the earlier calls in the copies.
    let is_debugged = program.marker().is_some();
    let mut saves = Vec::new();
    let mut restores = Vec::new();
    for &(global, symbol) in globals {
        let local = program.functions[id].add_local("saved", global.ty, is_debugged);
        saves.push(copy(local, global));
        restores.push(copy(global, local));
        if let Some(declaration) = program.declaration_mut(symbol) {
            declaration.saved_in = Some(local);
        }
    }
    let blocks = &mut program.functions[id].blocks;
    blocks[0].instructions.splice(..0, saves);
    for block in blocks.iter_mut().filter(|block| matches!(block.exit, Exit::Return(_))) {
        let first = block.instructions.len();
        block.instructions.extend_from_slice(&restores);
        // `END` must start while the variables are still this call's.
        if let Some(restore) = block.instructions.get_mut(first) {
            restore.span = block.exit_span.take();
        }
    }
}

/// The part of the source that a block's procedures take.
pub(super) fn nested_procedures(block: &Block) -> Range<usize> {
    let mut procedures = Vec::new();
    for (name, declaration) in &block.declarations {
        if let Declaration::Procedure(inner) = declaration {
            procedures.push(name.span.range().start..inner.span.range().end);
        }
    }
    match (procedures.first(), procedures.last()) {
        (Some(first), Some(last)) => first.start..last.end,
        _ => 0..0,
    }
}

pub(super) fn mentions<'a>(program: &Block<'a>) -> Mentions<'a> {
    let mut names = Vec::new();
    names_in_block(program, &mut names);
    names.sort_by_key(|name| name.span.range().start);
    let mut mentions = Mentions::new();
    for name in names {
        mentions.entry(name.text).or_default().push(name.span.range().start);
    }
    mentions
}

/// Every mention of a name in the statements of a block and of its procedures.
fn names_in_block<'a>(block: &Block<'a>, names: &mut Vec<Name<'a>>) {
    for (_, declaration) in &block.declarations {
        if let Declaration::Procedure(inner) = declaration {
            names_in_block(inner, names);
        }
    }
    let mut statements = vec![&block.body];
    let mut conditions = Vec::new();
    let mut expressions = Vec::new();
    while let Some(statement) = statements.pop() {
        match &statement.action {
            Action::Assign(name, value) => {
                names.push(*name);
                expressions.push(value);
            }
            Action::Read(read) => names.extend(read),
            Action::Call(_, values) | Action::Write(values) => expressions.extend(values),
            Action::Sequence(inner) => statements.extend(inner),
            Action::If(arms, otherwise) => {
                conditions.extend(arms.iter().map(|(condition, _)| condition));
                statements.extend(arms.iter().map(|(_, body)| body).chain(otherwise.as_deref()));
            }
            Action::While(condition, body) => {
                conditions.push(condition);
                statements.push(body);
            }
        }
    }
    for condition in conditions {
        expressions.push(&condition.left);
        if let Some((_, right)) = &condition.comparison {
            expressions.push(right);
        }
    }
    while let Some(expression) = expressions.pop() {
        match expression {
            Expression::Number(..) => {}
            Expression::Name(name) => names.push(*name),
            Expression::Negated(operand) => expressions.push(operand),
            Expression::Chain(first, rest) => {
                expressions.extend(rest.iter().map(|(_, operand)| operand).chain([&**first]))
            }
        }
    }
}
