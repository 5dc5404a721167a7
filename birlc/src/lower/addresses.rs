//! Finds the names whose address is taken. An argument of `scanf` does not count: it is assigned.

use std::collections::HashSet;

use crate::ast::{Action, Block, Declaration, Expression, Form, Statement};
use crate::operators::Prefix;

pub(super) fn collect(block: &Block, names: &mut HashSet<String>) {
    block.statements.iter().for_each(|statement| collect_statement(statement, names));
}

pub(super) fn collect_declaration(declaration: &Declaration, names: &mut HashSet<String>) {
    each(declaration.declarators.iter().flat_map(|it| &it.initializer), names);
}

fn collect_statement(statement: &Statement, names: &mut HashSet<String>) {
    match &statement.action {
        Action::Declare(declaration) => collect_declaration(declaration, names),
        Action::Evaluate(value) | Action::Return(Some(value)) => each([value], names),
        Action::Block(block) => collect(block, names),
        Action::If(arms, otherwise) => {
            each(arms.iter().map(|(condition, _)| condition), names);
            arms.iter()
                .map(|(_, body)| body)
                .chain(otherwise)
                .for_each(|body| collect(body, names));
        }
        Action::For { start, condition, step, body } => {
            start.iter().for_each(|start| collect_statement(start, names));
            each(condition.iter().chain(step), names);
            collect(body, names);
        }
        Action::DoWhile(body, value) | Action::Switch(value, body) => {
            each([value], names);
            collect(body, names);
        }
        Action::Broken(broken) => {
            if let Some(body) = &broken.body {
                collect(body, names);
            }
        }
        Action::Case(_) | Action::Break | Action::Continue | Action::Return(None) => {}
    }
}

fn addressed<'a>(expression: &Expression<'a>) -> Option<&'a str> {
    let Form::Prefix(Prefix::Address, operand) = &expression.form else { return None };
    if let Form::Name(name) = operand.form { Some(name) } else { None }
}

fn each<'e, 'a: 'e>(
    expressions: impl IntoIterator<Item = &'e Expression<'a>>,
    names: &mut HashSet<String>,
) {
    let mut pending: Vec<_> = expressions.into_iter().collect();
    while let Some(expression) = pending.pop() {
        names.extend(addressed(expression).map(str::to_owned));
        let is_scanf = matches!(&expression.form, Form::Call(name, _) if name.text == "scanf");
        let operands = expression.operands().into_iter();
        pending.extend(operands.filter(|operand| !is_scanf || addressed(operand).is_none()));
    }
}
