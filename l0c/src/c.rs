//! The short C form that the course uses.

use mvn_source::{Diagnostics, SourceFile};

use crate::parser::{Node, parse};

/// A C program that prints the expression's value.
pub fn to_c(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<String> {
    let mut expression = String::new();
    write(&parse(file, diagnostics)?, 1, &mut expression);
    Some(format!(
        "#include <stdio.h>\n// code generated for expressions\nint main () {{\n   int val = {expression};\n   \
         printf(\"%d\", val);\n   putchar('\\n');\n   return 0;\n}}\n"
    ))
}

/// Writes a node with as few parentheses as it can. `before` is the product of the factors that
/// the node continues.
fn write(node: &Node, mut before: i32, out: &mut String) {
    let Some(operator) = node.operator else {
        *out += &node.value.to_string();
        return;
    };
    for (at, operand) in node.operands.iter().enumerate() {
        if at > 0 {
            *out += &format!(" {operator} ");
        }
        if operator == '+' {
            write(operand, 1, out);
        } else if operand.operator == Some('+') || continued(operand, before).is_none() {
            // In `a * (b * 0)` the parentheses stay if `a * b` would overflow.
            out.push('(');
            write(operand, 1, out);
            out.push(')');
        } else {
            write(operand, before, out);
        }
        before = before.saturating_mul(operand.value);
    }
}

/// The product after these factors, unless it overflows on the way.
fn continued(node: &Node, before: i32) -> Option<i32> {
    match node.operator {
        Some('*') => {
            node.operands.iter().try_fold(before, |product, operand| continued(operand, product))
        }
        _ => before.checked_mul(node.value),
    }
}
