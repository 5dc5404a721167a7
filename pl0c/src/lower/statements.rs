//! Statements, conditions and expressions.

use mvn_ir::{Binary, BlockId, Builder, FunctionId, Probe, Program, Relation, Type, Value};
use mvn_source::{Diagnostic, Span, text};

use super::{Lowering, Meaning};
use crate::ast::{Action, Condition, Expression, Name, Statement};

impl<'a> Lowering<'a, '_> {
    fn assign(&mut self, name: Name<'a>, value: Value, code: &mut Builder) {
        match self.meaning(name) {
            Meaning::Variable(var) => code.assign(var, value),
            other => self.misuse(name, other, text!("a variable", "uma variável")),
        }
    }

    pub(super) fn statement(&mut self, statement: &Statement<'a>, code: &mut Builder) {
        code.span = Some(statement.span);
        // The others are marked at their conditions, or at the statements inside them.
        if !matches!(statement.action, Action::Sequence(_) | Action::If(..) | Action::While(..)) {
            self.program.mark(code);
        }
        match &statement.action {
            Action::Assign(name, value) => {
                let value = self.expression(value, code);
                self.assign(*name, value, code);
            }
            Action::Call(name, arguments) => self.call(*name, arguments, code),
            Action::Read(names) => {
                for name in names {
                    let value = code.call(self.read_function(), &[], &[self.int])[0];
                    self.assign(*name, value, code);
                }
            }
            Action::Write(values) => {
                for value in values {
                    let value = self.expression(value, code);
                    code.put_decimal(value);
                    code.put_text(b"\n");
                }
            }
            Action::Sequence(statements) => {
                for statement in statements {
                    self.statement(statement, code);
                }
            }
            Action::If(arms, otherwise) => {
                let after = code.block();
                for (condition, body) in arms {
                    let no = self.enter_if(condition, code);
                    self.statement(body, code);
                    code.jump(after);
                    code.enter(no);
                }
                if let Some(body) = otherwise {
                    self.statement(body, code);
                }
                code.enter(after);
            }
            Action::While(condition, body) => {
                let head = code.block();
                code.span = Some(condition.span);
                code.enter(head);
                let after = self.enter_if(condition, code);
                self.statement(body, code);
                code.jump(head);
                code.enter(after);
            }
        }
    }

    fn call(&mut self, name: Name<'a>, arguments: &[Expression<'a>], code: &mut Builder) {
        let meaning = self.meaning(name);
        let values: Vec<_> = arguments.iter().map(|it| self.expression(it, code)).collect();
        match meaning {
            Meaning::Procedure(_, Some(wanted)) if wanted != values.len() => {
                self.diagnostics.push(wrong_count(name, wanted, values.len()));
            }
            Meaning::Procedure(id, _) => _ = code.call(id, &values, &[]),
            other => self.misuse(name, other, text!("a procedure", "um procedimento")),
        }
    }

    fn read_function(&mut self) -> FunctionId {
        let (int, tenth) =
            if self.int == Type::I16 { ("i16", "-3276") } else { ("i32", "-214748364L") };
        *self.read.get_or_insert_with(|| {
            let text = include_str!("read.ir").replace("INT", int).replace("TENTH", tenth);
            self.program.include(&text).map_or(Program::MAIN, |functions| functions["read"])
        })
    }

    /// Goes on where the condition holds, and gives the block for where it does not.
    fn enter_if(&mut self, condition: &Condition<'a>, code: &mut Builder) -> BlockId {
        code.span = Some(condition.span);
        self.program.mark(code);
        let left = self.expression(&condition.left, code);
        let yes = code.block();
        let no = code.block();
        if let Some((relation, right)) = &condition.comparison {
            let right = self.expression(right, code);
            // The IR has only `=`, `<` and `<=`: `a > b` is `b < a`, and `#` swaps the targets.
            match *relation {
                "=" => code.branch(Relation::Equal, left, right, [yes, no]),
                "#" => code.branch(Relation::Equal, left, right, [no, yes]),
                "<" => code.branch(Relation::Less, left, right, [yes, no]),
                ">" => code.branch(Relation::Less, right, left, [yes, no]),
                "<=" => code.branch(Relation::AtMost, left, right, [yes, no]),
                _ => code.branch(Relation::AtMost, right, left, [yes, no]),
            }
        } else {
            // `ODD` tests the lowest bit.
            let low_word = code.convert(left, true, Type::I16);
            let bit = code.binary(Binary::And, low_word, Value::i16(1));
            code.branch(Relation::Equal, bit, Value::i16(0), [no, yes]);
        }
        code.enter(yes);
        no
    }

    fn expression(&mut self, expression: &Expression<'a>, code: &mut Builder) -> Value {
        let zero = Value::number(self.int, 0);
        match expression {
            Expression::Number(value, span) => self.literal(*value, *span),
            Expression::Name(name) => match self.meaning(*name) {
                Meaning::Constant(value) => value,
                Meaning::Variable(var) => var.into(),
                other => {
                    self.misuse(*name, other, text!("a value", "um valor"));
                    zero
                }
            },
            Expression::Negated(operand) => {
                let operand = self.expression(operand, code);
                self.arithmetic(Binary::Subtract, zero, operand, code)
            }
            Expression::Chain(first, rest) => {
                let mut left = self.expression(first, code);
                for (operator, right) in rest {
                    let binary = match *operator {
                        "+" => Binary::Add,
                        "-" => Binary::Subtract,
                        "*" => Binary::Multiply,
                        _ => Binary::Divide,
                    };
                    let right = self.expression(right, code);
                    left = self.arithmetic(binary, left, right, code);
                }
                left
            }
        }
    }

    fn arithmetic(
        &mut self,
        binary: Binary,
        left: Value,
        right: Value,
        code: &mut Builder,
    ) -> Value {
        if let Some(statement) = code.span {
            self.program.probe(code, Probe::Signed(binary), statement, left, Some(right));
        }
        code.binary(binary, left, right)
    }

    pub(super) fn literal(&mut self, number: i64, span: Span) -> Value {
        let value = Value::number(self.int, number);
        let bits = 8 * self.int.bytes();
        if value.int().map(i64::from) != Some(number) {
            self.diagnostics.push(does_not_fit(number, bits, span));
        }
        value
    }
}

fn wrong_count(Name { text, span }: Name, wanted: usize, given: usize) -> Diagnostic {
    let s = if wanted == 1 { "" } else { "s" };
    let cause = text!(
        "`{text}` takes {wanted} argument{s}, and this call gives {given}",
        "`{text}` recebe {wanted} argumento{s}, mas esta chamada passa {given}"
    );
    Diagnostic::error(cause).at(span).help(text!(
        "give one value for each parameter of `PROCEDURE {text}`",
        "passe um valor para cada parâmetro de `PROCEDURE {text}`"
    ))
}

fn does_not_fit(number: i64, bits: u32, span: Span) -> Diagnostic {
    let cause =
        text!("this number does not fit in {bits} bits", "este número não cabe em {bits} bits");
    let error = Diagnostic::error(cause).at(span);
    if i32::try_from(number).is_err() {
        return error;
    }
    error.help(text!("build with `--int-bits 32`", "compile com `--int-bits 32`"))
}
