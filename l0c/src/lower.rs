//! From the tree to IR.

use mvn_ir::{Binary, Builder, Exit, Program, Type, Value, Widths};

use crate::parser::Node;

pub(crate) fn lower(tree: &Node, widths: Widths) -> Program {
    let mut program = Program::with_widths(widths);
    let mut code = Builder::new("main", &[]);
    let value = expression(tree, &mut code, &mut program);
    code.span = Some(tree.span);
    program.mark(&mut code);
    code.put_decimal(value);
    code.put_text(b"\n");
    let low_word = code.convert(value, true, Type::I16);
    code.exit(Exit::Halt(low_word));
    program.define(Program::MAIN, code.finish());
    program
}

fn expression(node: &Node, code: &mut Builder, program: &mut Program) -> Value {
    let Some((first, rest)) = node.operands.split_first() else {
        return Value::Int(Type::I32, node.value);
    };
    let binary = if node.operator == Some('+') { Binary::Add } else { Binary::Multiply };
    let mut left = expression(first, code, program);
    for operand in rest {
        let right = expression(operand, code, program);
        code.span = Some(operand.span);
        program.mark(code);
        left = code.binary(binary, left, right);
    }
    left
}
