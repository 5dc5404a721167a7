//! Finds the names whose address is taken. An argument of `scanf` does not count: it is assigned.

use std::collections::HashSet;

use crate::ast::{Block, Expression, Form};
use crate::operators::Prefix;

/// `has_own_scanf` says that the program defines a `scanf`, which takes addresses as any function does.
pub(super) fn collect(block: &Block, has_own_scanf: bool, names: &mut HashSet<String>) {
    for statement in block.all_statements() {
        collect_in(statement.expressions(), has_own_scanf, names);
    }
}

pub(super) fn collect_in(
    mut pending: Vec<&Expression>,
    has_own_scanf: bool,
    names: &mut HashSet<String>,
) {
    while let Some(expression) = pending.pop() {
        names.extend(addressed(expression).map(str::to_owned));
        let mut operands = expression.operands();
        if !has_own_scanf && matches!(&expression.form, Form::Call(name, _) if name.text == "scanf")
        {
            operands.retain(|operand| addressed(operand).is_none());
        }
        pending.append(&mut operands);
    }
}

fn addressed<'a>(expression: &Expression<'a>) -> Option<&'a str> {
    let Form::Prefix(Prefix::Address, operand) = &expression.form else { return None };
    if let Form::Name(name) = operand.form { Some(name) } else { None }
}
