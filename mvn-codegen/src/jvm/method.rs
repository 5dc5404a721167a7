//! One function as a Jasmin method. An `I16` is an `int` that is kept sign-extended.
//!
//! Each local has a slot, and each block a label. An instruction pushes its operands, works on them
//! and stores its result, so the operand stack is empty between two.

use std::collections::BTreeMap;
use std::fmt::Display;

use mvn_ir::{
    Binary, BlockId, Exit, Format, Function, FunctionId, Instruction, Op, Relation, Type, Value,
    Var, Width,
};
use mvn_source::{RunTimeError, Span};

use super::{LONGEST_TEXT, descriptor, result_field};
use crate::hosted::{Hosted, Origin, quoted};

/// The operand stack that any instruction but a call needs.
const STACK: usize = 10;

pub(super) struct Writer<'a> {
    hosted: &'a Hosted,
    id: FunctionId,
    function: &'a Function,
    class: &'a str,
    origin: Origin<'a>,
    slots: BTreeMap<Var, usize>,
    stack: usize,
    text: String,
}

/// The letter that starts the mnemonics for a type.
fn letter(ty: Type) -> char {
    descriptor(ty).to_ascii_lowercase()
}

impl<'a> Writer<'a> {
    pub(super) fn new(
        hosted: &'a Hosted,
        id: FunctionId,
        class: &'a str,
        origin: Origin<'a>,
    ) -> Self {
        let function = &hosted.flat.program.functions[id];
        Self {
            hosted,
            id,
            function,
            class,
            origin,
            slots: BTreeMap::new(),
            stack: STACK,
            text: String::new(),
        }
    }

    pub(super) fn define(mut self) -> String {
        let function = self.function;
        let mut slots = 0;
        let mut last_line = 0;
        let others =
            function.locals_in_use().into_iter().filter(|var| !function.parameters.contains(var));
        for (at, var) in function.parameters.iter().copied().chain(others).enumerate() {
            self.slots.insert(var, slots);
            slots += if var.ty == Type::F64 { 2 } else { 1 };
            if at >= function.parameters.len() {
                self.push(Value::number(var.ty, 0));
                self.assign(var);
            }
        }
        let mut comment = |it: &mut Self, span| {
            if let Some(line) = it.origin.quote(span, &mut last_line) {
                it.line(format!("; {line}"));
            }
        };
        for (id, block) in function.blocks.iter().enumerate() {
            self.text += &format!("b{id}:\n");
            for instruction in &block.instructions {
                comment(&mut self, instruction.span);
                self.instruction(instruction);
            }
            comment(&mut self, block.exit_span);
            self.exit(&block.exit, id + 1, block.exit_span);
        }
        let head = format!("static {}", self.signature(self.id));
        self.finish(&head, slots)
    }

    pub(super) fn finish(self, head: &str, locals: usize) -> String {
        format!(
            ".method {head}\n    .limit stack {}\n    .limit locals {locals}\n{}.end method\n",
            self.stack, self.text
        )
    }

    fn signature(&self, id: FunctionId) -> String {
        let function = &self.hosted.flat.program.functions[id];
        let parameters: String = function.parameters.iter().map(|var| descriptor(var.ty)).collect();
        format!(
            "{}({parameters}){}",
            self.hosted.function_name(id),
            function.results.first().map_or('V', |&ty| descriptor(ty))
        )
    }

    pub(super) fn line(&mut self, line: impl Display) {
        self.text += &format!("    {line}\n");
    }

    pub(super) fn call(&mut self, method: &str) {
        self.line(format!("invokestatic {}/{method}", self.class));
    }

    pub(super) fn integer(&mut self, number: i32) {
        self.line(match number {
            0..=5 => format!("iconst_{number}"),
            -128..=127 => format!("bipush {number}"),
            -32768..=32767 => format!("sipush {number}"),
            _ => format!("ldc {number}"),
        });
    }

    pub(super) fn push(&mut self, value: Value) {
        match value {
            Value::Var(var) => self.access(var, "get", "load"),
            Value::Float(ty, bits) => match f64::from_bits(bits) {
                number if !number.is_finite() => {
                    self.push(Value::float(
                        ty,
                        if number.is_nan() { 0.0 } else { number.signum() },
                    ));
                    self.push(Value::float(ty, 0.0));
                    self.line(format!("{}div", letter(ty)));
                }
                number => {
                    let text = if ty == Type::F32 {
                        format!("ldc {:?}", number as f32)
                    } else {
                        format!("ldc2_w {number:?}")
                    };
                    // Jasmin knows a float by its point.
                    self.line(if text.contains('.') { text } else { text.replacen('e', ".0e", 1) });
                }
            },
            _ => self.integer(value.int().unwrap_or_default()),
        }
    }

    fn push_unsigned(&mut self, value: Value) {
        self.push(value);
        if value.ty() == Type::I16 {
            self.line("i2c");
        }
    }

    fn push_long(&mut self, value: Value, signed: bool) {
        if signed {
            self.push(value)
        } else {
            self.push_unsigned(value)
        }
        self.line(if signed { "i2l" } else { "invokestatic java/lang/Integer/toUnsignedLong(I)J" });
    }

    fn push_error(&mut self, error: RunTimeError, span: Option<Span>) {
        let line = match self.origin.line(span) {
            0 => String::new(),
            number => format!(":{number}"),
        };
        let message =
            format!("{}{line}: {}\n", self.origin.file.name(), self.origin.message(error));
        self.line(format!("ldc {}", quoted(message.as_bytes())));
    }

    pub(super) fn assign(&mut self, var: Var) {
        self.access(var, "put", "store");
    }

    fn access(&mut self, var: Var, of_field: &str, of_slot: &str) {
        self.line(match self.slots.get(&var) {
            Some(slot) => format!("{}{of_slot} {slot}", letter(var.ty)),
            None => format!(
                "{of_field}static {}/{} {}",
                self.class,
                self.hosted.global_name(var),
                descriptor(var.ty)
            ),
        });
    }

    fn instruction(&mut self, instruction: &Instruction) {
        let &Instruction { ref op, ref operands, ref results, span } = instruction;
        let ty = results.first().map_or(Type::I32, |var| var.ty);
        match *op {
            Op::Copy => self.push(operands[0]),
            Op::Binary(binary) => self.binary(binary, operands[0], operands[1], span),
            Op::Negate => {
                self.push(operands[0]);
                self.line(format!("{}neg", letter(ty)));
            }
            Op::Convert { signed } => self.convert(operands[0], signed, ty),
            Op::LowByte { signed } => {
                self.push(operands[0]);
                self.extend_byte(signed);
            }
            Op::Load(width) => {
                let (name, kind) = self.address(operands[0], width, ty, span);
                self.line(format!("invokevirtual java/nio/ByteBuffer/get{name}(I){kind}"));
                if width == Width::Byte {
                    self.extend_byte(false);
                }
            }
            Op::Store(width) => {
                let (name, kind) = self.address(operands[0], width, operands[1].ty(), span);
                self.push(operands[1]);
                self.line(format!(
                    "invokevirtual java/nio/ByteBuffer/put{name}(I{kind})Ljava/nio/ByteBuffer;"
                ));
                self.line("pop");
            }
            Op::Call(callee) => {
                self.stack = self.stack.max(2 * operands.len() + STACK);
                for &it in operands {
                    self.push(it);
                }
                self.call(&self.signature(callee));
                if let Some(&var) = results.first() {
                    self.assign(var);
                }
                for (at, &var) in results.iter().enumerate().skip(1) {
                    self.line(format!("getstatic {}/{}", self.class, result_field(at, var.ty)));
                    self.assign(var);
                }
                return;
            }
            Op::PutChar => {
                self.push(operands[0]);
                self.call("putChar(I)V");
            }
            Op::PutText(ref bytes) => {
                for bytes in bytes.chunks(LONGEST_TEXT) {
                    self.line(format!("ldc {}", quoted(bytes)));
                    self.call("putText(Ljava/lang/String;)V");
                }
            }
            Op::PutNumber(format) => self.put_number(format, operands[0], operands[1]),
            Op::GetChar => self.call("getChar()I"),
            Op::PeekChar => self.call("peekChar()I"),
            Op::GetFloat => self.get_float(ty, results[1]),
        }
        if ty == Type::I16 && matches!(op, Op::Binary(_) | Op::Convert { .. }) {
            self.line("i2s");
        }
        if let Some(&var) = results.first() {
            self.assign(var);
        }
    }

    fn extend_byte(&mut self, signed: bool) {
        if !signed {
            self.integer(255);
        }
        self.line(if signed { "i2b" } else { "iand" });
    }

    fn binary(&mut self, binary: Binary, left: Value, right: Value, span: Option<Span>) {
        let (name, signed) = match binary {
            Binary::Add => ("add", true),
            Binary::Subtract => ("sub", true),
            Binary::Multiply => ("mul", true),
            Binary::Divide | Binary::DivideUnsigned => ("div", binary == Binary::Divide),
            Binary::Remainder | Binary::RemainderUnsigned => ("rem", binary == Binary::Remainder),
            Binary::And => ("and", true),
            Binary::Or => ("or", true),
            Binary::Xor => ("xor", true),
            Binary::ShiftLeft => ("shl", true),
            Binary::ShiftRight | Binary::ShiftRightUnsigned => {
                ("shr", binary == Binary::ShiftRight)
            }
        };
        if binary.is_shift() {
            // The JVM takes a count modulo the width, so this is done in 64 bits.
            self.push_long(left, signed);
            self.push_unsigned(right);
            self.integer(32);
            self.line("invokestatic java/lang/Math/min(II)I");
            self.line(format!("l{name}"));
            return self.line("l2i");
        }
        for operand in [left, right] {
            if signed { self.push(operand) } else { self.push_unsigned(operand) }
        }
        if binary.divides() && !right.ty().is_float() && right.int().is_none_or(|it| it == 0) {
            self.push_error(RunTimeError::DivisionByZero, span);
            self.call("divisor(ILjava/lang/String;)I");
        }
        self.line(match binary {
            Binary::DivideUnsigned => {
                "invokestatic java/lang/Integer/divideUnsigned(II)I".to_owned()
            }
            Binary::RemainderUnsigned => {
                "invokestatic java/lang/Integer/remainderUnsigned(II)I".to_owned()
            }
            _ => format!("{}{name}", letter(left.ty())),
        });
    }

    fn convert(&mut self, value: Value, signed: bool, to: Type) {
        match (value.ty().is_float(), to.is_float()) {
            (false, false) if signed => self.push(value),
            (false, false) => self.push_unsigned(value),
            (false, true) => {
                self.push_long(value, signed);
                self.line(format!("l2{}", letter(to)));
            }
            (true, true) => {
                self.push(value);
                if value.ty() != to {
                    self.line(format!("{}2{}", letter(value.ty()), letter(to)));
                }
            }
            (true, false) => {
                self.convert(value, signed, Type::F64);
                self.call("wholePart(D)I");
            }
        }
    }

    /// Pushes the memory and a checked address; gives the name and the type of the accessor.
    fn address(
        &mut self,
        address: Value,
        width: Width,
        ty: Type,
        span: Option<Span>,
    ) -> (&'static str, char) {
        self.line(format!("getstatic {}/memory Ljava/nio/ByteBuffer;", self.class));
        self.push_unsigned(address);
        self.integer(if width == Width::Whole { ty.bytes() as i32 } else { 1 });
        self.push_error(RunTimeError::BadAddress, span);
        self.call("checked(IILjava/lang/String;)I");
        match ty {
            _ if width != Width::Whole => ("", 'B'),
            Type::I16 => ("Short", 'S'),
            Type::I32 => ("Int", 'I'),
            Type::F32 => ("Float", 'F'),
            Type::F64 => ("Double", 'D'),
        }
    }

    fn put_number(&mut self, format: Format, number: Value, width: Value) {
        let is_float = format.conversion == 'f';
        if is_float {
            self.convert(number, true, Type::F64)
        } else {
            self.push_long(number, format.conversion == 'd')
        }
        self.push(width);
        self.line(format!("ldc \"{}\"", String::from_iter(format.plus)));
        self.integer(if format.left { -1 } else { format.zeros.into() });
        self.integer(format.digits().into());
        if is_float {
            return self.call("putFloat(DILjava/lang/String;II)V");
        }
        self.integer(if format.conversion == 'X' { -16 } else { format.radix().into() });
        self.call("putInteger(JILjava/lang/String;III)V");
    }

    fn get_float(&mut self, ty: Type, was_read: Var) {
        self.call("getNumber()Ljava/lang/String;");
        self.line("dup");
        self.line("invokevirtual java/lang/String/length()I");
        self.line("invokestatic java/lang/Integer/signum(I)I");
        self.assign(was_read);
        self.line("ldc \"0\"");
        self.integer(1);
        self.call("widen(Ljava/lang/String;Ljava/lang/String;I)Ljava/lang/String;");
        let class = if ty == Type::F32 { "Float" } else { "Double" };
        self.line(format!(
            "invokestatic java/lang/{class}/parse{class}(Ljava/lang/String;){}",
            descriptor(ty)
        ));
    }

    fn exit(&mut self, exit: &Exit, next: BlockId, span: Option<Span>) {
        match *exit {
            Exit::Jump(target) if target == next => {}
            Exit::Jump(target) => self.line(format!("goto b{target}")),
            Exit::Branch(relation, [left, right], [yes, no]) => {
                self.push(left);
                self.push(right);
                let (holds, fails) = match relation {
                    Relation::Equal => ("eq", "ne"),
                    Relation::Less | Relation::Below => ("lt", "ge"),
                    Relation::AtMost => ("le", "gt"),
                };
                let mut jump = "if";
                match relation {
                    _ if left.ty().is_float() => self.line(format!("{}cmpg", letter(left.ty()))),
                    Relation::Below => {
                        self.line("invokestatic java/lang/Integer/compareUnsigned(II)I")
                    }
                    _ => jump = "if_icmp",
                }
                let (test, target, other) =
                    if yes == next { (fails, no, yes) } else { (holds, yes, no) };
                self.line(format!("{jump}{test} b{target}"));
                self.exit(&Exit::Jump(other), next, span);
            }
            Exit::Return(ref values) => {
                for (at, &value) in values.iter().enumerate().skip(1) {
                    self.push(value);
                    self.line(format!("putstatic {}/{}", self.class, result_field(at, value.ty())));
                }
                if let Some(&value) = values.first() {
                    self.push(value);
                }
                self.line(format!(
                    "{}return",
                    String::from_iter(values.first().map(|it| letter(it.ty())))
                ));
            }
            Exit::Halt(_) => self.stop("halt()V"),
            Exit::Fail(error) => {
                self.push_error(error, span);
                self.stop("fail(Ljava/lang/String;)V");
            }
        }
    }

    /// The verifier does not know that the call never returns.
    fn stop(&mut self, method: &str) {
        self.call(method);
        self.line("aconst_null");
        self.line("athrow");
    }
}
