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

/// `before` is the product of the factors that this node continues.
fn write(node: &Node, mut before: i32, out: &mut String) {
    let Some(operator) = node.operator else { return *out += &node.value.to_string() };
    for (at, operand) in node.operands.iter().enumerate() {
        *out += &if at > 0 { format!(" {operator} ") } else { String::new() };
        // In `a * (b * 0)` the parentheses stay if `a * b` would overflow.
        let is_enclosed = operator == '*'
            && (operand.operator == Some('+') || continued(operand, before).is_none());
        *out += if is_enclosed { "(" } else { "" };
        write(operand, if is_enclosed || operator == '+' { 1 } else { before }, out);
        *out += if is_enclosed { ")" } else { "" };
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
