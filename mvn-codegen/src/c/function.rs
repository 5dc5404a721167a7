//! One function as C. Integers are computed as unsigned, where C lets them wrap.
//!
//! Each local is a C variable, each block a label, and each instruction one statement.

use std::collections::BTreeSet;

use mvn_ir::{
    Binary, BlockId, Exit, Format, Function, FunctionId, Instruction, Op, Relation, Type, Value,
    Var, Width,
};

use super::{LONGEST_TEXT, constant, type_name};
use crate::hosted::{Hosted, Origin, quoted};

/// Follows each statement that prints, so that a loop ends when its output is lost.
const CHECK_OUTPUT: &str = ";\n    check_output()";

struct Writer<'a> {
    hosted: &'a Hosted,
    function: &'a Function,
    origin: Origin<'a>,
    /// Compilers warn of variables that are never read, and of labels never gone to.
    read: BTreeSet<Var>,
    targets: BTreeSet<BlockId>,
}

/// The first result is returned, and the others go through pointers.
pub(super) fn head(hosted: &Hosted, id: FunctionId) -> String {
    let function = &hosted.flat.program.functions[id];
    let parameters = function
        .parameters
        .iter()
        .map(|&var| format!("{} {}", type_name(var.ty), hosted.variable_name(function, var)));
    let results = function
        .results
        .iter()
        .enumerate()
        .skip(1)
        .map(|(at, &ty)| format!("{} *result{at}", type_name(ty)));
    let list = parameters.chain(results).collect::<Vec<_>>().join(", ");
    let result = function.results.first().map_or("void", |&ty| type_name(ty));
    format!(
        "static {result} {}({})",
        hosted.function_name(id),
        if list.is_empty() { "void" } else { &list }
    )
}

pub(super) fn define(hosted: &Hosted, id: FunctionId, origin: Origin) -> String {
    let function = &hosted.flat.program.functions[id];
    let mut writer =
        Writer { hosted, function, origin, read: BTreeSet::new(), targets: BTreeSet::new() };
    let mut last_line = 0;
    let mut comment = |span| origin.quote(span, &mut last_line).map(|it| format!("/* {it} */"));
    let mut blocks = Vec::new();
    for (at, block) in function.blocks.iter().enumerate() {
        let mut lines = Vec::new();
        for instruction in &block.instructions {
            lines.extend(comment(instruction.span));
            lines.push(writer.instruction(instruction));
        }
        lines.extend(comment(block.exit_span));
        lines.extend(writer.exit(&block.exit, at + 1, origin.line(block.exit_span)));
        blocks.push(lines);
    }
    let mut text = format!("{} {{\n", head(hosted, id));
    let locals = function.locals_in_use();
    for &var in locals.iter().filter(|var| !function.parameters.contains(var)) {
        text += &format!("    {} {} = 0;\n", type_name(var.ty), writer.name(var));
    }
    let assigned = function.blocks.iter().flat_map(|block| block.results());
    let touched: BTreeSet<_> = locals.into_iter().chain(assigned).collect();
    for &var in touched.difference(&writer.read) {
        text += &format!("    (void){};\n", writer.name(var));
    }
    if !function.blocks.iter().any(|block| matches!(block.exit, Exit::Return(_))) {
        text.extend((1..function.results.len()).map(|at| format!("    (void)result{at};\n")));
    }
    for (at, lines) in blocks.iter().enumerate() {
        text.extend(writer.targets.contains(&at).then(|| format!("b{at}:\n")));
        text.extend(lines.iter().map(|line| format!("    {line}\n")));
    }
    let last_returns = function.blocks.last().is_some_and(|it| matches!(it.exit, Exit::Return(_)));
    text + if last_returns || function.results.is_empty() { "}\n" } else { "    return 0;\n}\n" }
}

fn wrapped(ty: Type, bits: &str) -> String {
    format!("i{}({bits})", ty.bytes() * 8)
}

impl Writer<'_> {
    fn name(&self, var: Var) -> String {
        self.hosted.variable_name(self.function, var)
    }

    fn value(&mut self, value: Value) -> String {
        self.read.extend(value.var());
        value.var().map_or_else(|| constant(value), |var| self.name(var))
    }

    fn unsigned(&mut self, value: Value) -> String {
        format!("(u{}){}", type_name(value.ty()), self.value(value))
    }

    fn instruction(&mut self, instruction: &Instruction) -> String {
        let Instruction { op, operands, results, span } = instruction;
        let line = self.origin.line(*span);
        let ty = results.first().map_or(Type::I16, |var| var.ty);
        let first = operands.first().map(|&it| self.value(it)).unwrap_or_default();
        let expression = match *op {
            Op::Copy => first,
            Op::Binary(binary) => self.binary(binary, operands[0], operands[1], line),
            Op::Negate => format!("-{first}"),
            Op::Convert { signed } => {
                let is_float = operands[0].ty().is_float();
                let number = if signed || is_float { first } else { self.unsigned(operands[0]) };
                match (is_float, ty.is_float()) {
                    (_, true) => format!("({}){number}", type_name(ty)),
                    (true, false) => wrapped(ty, &format!("whole_part({number})")),
                    (false, false) => wrapped(ty, &format!("(uint32_t){number}")),
                }
            }
            Op::LowByte { signed } => low_byte(&first, signed),
            Op::Load(width) => {
                let count = if width == Width::Whole { ty.bytes() } else { 1 };
                let bits = format!("load({}, {count}, {line})", self.unsigned(operands[0]));
                match width {
                    Width::Whole if ty.is_float() => format!("{}_of({bits})", type_name(ty)),
                    Width::Whole => wrapped(ty, &format!("(uint32_t){bits}")),
                    _ => low_byte(&bits, width == Width::SignedByte),
                }
            }
            Op::Store(width) => {
                let value = operands[1];
                let ty = operands[1].ty();
                let count = if width == Width::Whole { ty.bytes() } else { 1 };
                let bits = if ty.is_float() {
                    format!("{}_bits({})", type_name(ty), self.value(value))
                } else {
                    self.unsigned(value)
                };
                format!("store({}, {count}, {bits}, {line})", self.unsigned(operands[0]))
            }
            Op::Call(callee) => {
                let mut arguments: Vec<_> = operands.iter().map(|&it| self.value(it)).collect();
                arguments.extend(
                    results.iter().skip(1).map(|&var| format!("&{}", self.value(var.into()))),
                );
                format!("{}({})", self.hosted.function_name(callee), arguments.join(", "))
            }
            Op::PutChar => format!("put_char({first}){CHECK_OUTPUT}"),
            Op::PutText(ref bytes) => {
                let calls =
                    bytes.chunks(LONGEST_TEXT).map(|it| format!("fputs({}, stdout)", quoted(it)));
                calls.collect::<Vec<_>>().join(";\n    ") + CHECK_OUTPUT
            }
            Op::PutNumber(format) => {
                self.put_number(format, operands[0], operands[1]) + CHECK_OUTPUT
            }
            Op::GetChar => "get_char()".to_owned(),
            Op::PeekChar => "peek_char()".to_owned(),
            Op::GetFloat => format!(
                "({})get_float({}, &{})",
                type_name(ty),
                u8::from(ty == Type::F32),
                self.value(results[1].into())
            ),
        };
        match results.first() {
            Some(&var) if self.name(var) == expression => format!("(void){expression};"),
            Some(&var) => format!("{} = {expression};", self.name(var)),
            None => format!("{expression};"),
        }
    }

    fn binary(&mut self, binary: Binary, left: Value, right: Value, line: usize) -> String {
        let ty = left.ty();
        let symbol = match binary {
            Binary::Add => '+',
            Binary::Subtract => '-',
            Binary::Multiply => '*',
            Binary::Divide | Binary::DivideUnsigned => '/',
            Binary::And => '&',
            Binary::Or => '|',
            Binary::Xor => '^',
            _ => '%',
        };
        let is_unsigned = matches!(
            binary,
            Binary::DivideUnsigned | Binary::RemainderUnsigned | Binary::ShiftRightUnsigned
        );
        let left = if is_unsigned { self.unsigned(left) } else { self.value(left) };
        let right =
            if is_unsigned || binary.is_shift() { self.unsigned(right) } else { self.value(right) };
        let bits = match binary {
            _ if ty.is_float() => return format!("{left} {symbol} {right}"),
            _ if binary.divides() => {
                format!("(uint32_t)({left} {symbol} divisor({right}, {line}))")
            }
            Binary::ShiftLeft => format!("shift_left((uint32_t){left}, {right})"),
            _ if binary.is_shift() => format!("shift_right({left}, {right})"),
            _ => format!("(uint32_t){left} {symbol} (uint32_t){right}"),
        };
        wrapped(ty, &bits)
    }

    fn put_number(&mut self, format: Format, number: Value, width: Value) -> String {
        let (size, number) = match format.conversion {
            'f' => ("", format!("unsigned_nan({})", self.value(number))),
            'd' => ("l", format!("(long){}", self.value(number))),
            _ => ("l", format!("(unsigned long){}", self.unsigned(number))),
        };
        let (star, width) = match width.int() {
            Some(0) if format.flags().is_empty() => ("", String::new()),
            _ => ("*", format!("field({}), ", self.value(width))),
        };
        let precision = format.precision.map(|digits| format!(".{digits}")).unwrap_or_default();
        format!(
            "printf(\"%{}{star}{precision}{size}{}\", {width}{number})",
            format.flags(),
            format.conversion
        )
    }

    fn goto(&mut self, target: BlockId) -> String {
        self.targets.insert(target);
        format!("goto b{target};")
    }

    fn exit(&mut self, exit: &Exit, next: BlockId, line: usize) -> Vec<String> {
        match *exit {
            Exit::Jump(target) => Vec::from_iter((target != next).then(|| self.goto(target))),
            Exit::Branch(relation, [left, right], [yes, no]) => {
                let is_constant = !left.ty().is_float()
                    && (left == right
                        || [left, right].iter().any(|it| {
                            it.int().is_some_and(|n| {
                                n == i16::MAX.into()
                                    || n == i16::MIN.into()
                                    || n == i32::MAX
                                    || n == i32::MIN
                            })
                        }));
                // The call hides from the compiler a comparison that it would call pointless.
                let left = if is_constant {
                    format!("i32((uint32_t){})", self.value(left))
                } else {
                    self.value(left)
                };
                let right = self.value(right);
                let test = match relation {
                    Relation::Equal => format!("{left} == {right}"),
                    Relation::Less => format!("{left} < {right}"),
                    Relation::AtMost => format!("{left} <= {right}"),
                    Relation::Below => format!("below({left}, {right})"),
                };
                if yes == next {
                    return vec![format!("if (!({test})) {}", self.goto(no))];
                }
                [
                    vec![format!("if ({test}) {}", self.goto(yes))],
                    self.exit(&Exit::Jump(no), next, line),
                ]
                .concat()
            }
            Exit::Return(ref values) => {
                let mut lines: Vec<_> = values
                    .iter()
                    .enumerate()
                    .skip(1)
                    .map(|(at, &it)| format!("*result{at} = {};", self.value(it)))
                    .collect();
                lines.push(
                    values
                        .first()
                        .map_or("return;".to_owned(), |&it| format!("return {};", self.value(it))),
                );
                lines
            }
            Exit::Halt(result) => {
                let unused = result.var().map(|_| format!("(void){};", self.value(result)));
                unused.into_iter().chain(["halt();".to_owned()]).collect()
            }
            Exit::Fail(error) => {
                vec![format!("fail({line}, {});", quoted(self.origin.message(error).as_bytes()))]
            }
        }
    }
}

fn low_byte(number: &str, signed: bool) -> String {
    if signed {
        format!("(int16_t)(((unsigned char){number} ^ 0x80) - 0x80)")
    } else {
        format!("(unsigned char){number}")
    }
}
