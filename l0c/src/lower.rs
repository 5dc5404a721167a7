//! From the tree to IR.

use mvn_ir::{Binary, Builder, Exit, Program, Type, Value, Widths};

use crate::parser::Node;

pub(crate) fn lower(tree: &Node, widths: Widths) -> Program {
    let mut code = Builder::new("main", &[]);
    let value = expression(tree, &mut code);
    code.span = Some(tree.span);
    code.put_decimal(value);
    code.put_text(b"\n");
    let low_word = code.convert(value, true, Type::I16);
    code.exit(Exit::Halt(low_word));

    let mut program = Program::new(widths.address);
    program.define(Program::MAIN, code.finish());
    program
}

fn expression(node: &Node, code: &mut Builder) -> Value {
    let Some((first, rest)) = node.operands.split_first() else {
        return Value::Int(Type::I32, node.value);
    };
    let binary = if node.operator == Some('+') { Binary::Add } else { Binary::Multiply };
    rest.iter().fold(expression(first, code), |left, operand| {
        let right = expression(operand, code);
        code.span = Some(operand.span);
        code.binary(binary, left, right)
    })
}
