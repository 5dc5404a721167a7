//! The functions that the compiler itself translates.

use mvn_ir::{Base, Exit, Op, Probe, Type, Value};
use mvn_source::{RunTimeError, Span};

use super::format::not_a_format;
use super::printf::Output;
use super::{Lowered, Lowering, Typed, library};
use crate::ast::{Expression, Form, Name};
use crate::types::{Qualified, Rank, Ty};

/// The built-in functions that are not in the library too, and so have no address.
pub(super) const NAMES: [&str; 8] =
    ["printf", "fprintf", "sprintf", "snprintf", "scanf", "fscanf", "sscanf", "assert"];

impl Lowering<'_> {
    /// Translates a call; `None` if no built-in function has this name.
    pub(super) fn built_in(
        &mut self,
        name: Name,
        arguments: &[Expression],
        span: Span,
    ) -> Lowered<Option<Typed>> {
        let short = |value| Typed { value, ty: Ty::SHORT, span };
        Ok(Some(match name.text {
            "printf" | "fprintf" | "sprintf" | "snprintf" => {
                let (output, arguments) = self.output_of(name.text, arguments, span)?;
                self.printf(arguments, output.unwrap_or(Output::CountedScreen), span)?
            }
            "scanf" | "fscanf" | "sscanf" => {
                let (text, arguments) = self.input_of(name.text, arguments, span)?;
                self.scanf_with_result(arguments, text, span)?
            }
            "getchar" => {
                self.arguments(name, arguments, &[])?;
                short(self.code().compute(Op::GetChar, &[], Type::I16))
            }
            "putchar" => {
                let value = self.arguments(name, arguments, &[Ty::SHORT.into()])?[0];
                self.code().push(Op::PutChar, &[value], &[]);
                self.cast_typed(&short(value), &Ty::Integer(Rank::Char, false))
            }
            "exit" => {
                let value = self.arguments(name, arguments, &[Ty::SHORT.into()])?[0];
                self.code().exit(Exit::Halt(value));
                short(value)
            }
            "assert" => self.assert(name, arguments, span)?,
            "pow" => self.power(name, arguments, span)?,
            "__allocated" | "__freed" | "__unbounded" if self.current.is_library => {
                self.heap_probe(name, arguments, span)?
            }
            _ if self.current.is_library => return Ok(self.intrinsic(name, span)),
            _ => return self.in_single_precision(name, arguments, span),
        }))
    }

    /// Translates a call whose result is not wanted, if that makes it simpler; says whether it did.
    pub(super) fn built_in_for_effect(&mut self, call: &Expression) -> Lowered<bool> {
        let Form::Call(name, arguments) = &call.form else { return Ok(false) };
        if self.is_printing(call) {
            let (output, arguments) = self.output_of(name.text, arguments, call.span)?;
            self.printf(arguments, output.unwrap_or(Output::Screen), call.span)?;
        } else if self.calls_one_of(call, &["scanf", "fscanf", "sscanf"]) {
            let (text, arguments) = self.input_of(name.text, arguments, call.span)?;
            self.scanf(arguments, text, call.span)?;
        } else {
            return Ok(false);
        }
        self.note_use(name.text);
        Ok(true)
    }

    /// Whether it is a `printf`, or a choice between such. Their results are seldom wanted.
    pub(super) fn is_printing(&self, expression: &Expression) -> bool {
        match &expression.form {
            Form::Conditional(parts) => self.is_printing(&parts[1]) && self.is_printing(&parts[2]),
            _ => self.calls_one_of(expression, &["printf", "fprintf"]),
        }
    }

    fn calls_one_of(&self, call: &Expression, built_in: &[&str]) -> bool {
        let Form::Call(Name { text, .. }, _) = call.form else { return false };
        built_in.contains(&text) && self.names_a_function(text) && self.own_function(text).is_none()
    }

    /// Evaluates the arguments that come before a format, and gives those from there on.
    fn before_format<'e, 'a>(
        &mut self,
        arguments: &'e [Expression<'a>],
        types: &[Qualified],
        span: Span,
    ) -> Lowered<(Vec<Value>, &'e [Expression<'a>])> {
        let (first, rest) =
            arguments.split_at_checked(types.len()).ok_or_else(|| not_a_format(span))?;
        let values = self.evaluate_all(first.iter())?;
        Ok((self.pass(&values, types)?, rest))
    }

    /// The text that a function of `printf`'s family writes to, if any. Every stream is the screen.
    fn output_of<'e, 'a>(
        &mut self,
        name: &str,
        arguments: &'e [Expression<'a>],
        span: Span,
    ) -> Lowered<(Option<Output>, &'e [Expression<'a>])> {
        let types = match name {
            "printf" => vec![],
            "fprintf" => vec![Ty::Void.pointer().into()],
            "sprintf" => vec![Ty::CHAR.pointer().into()],
            _ => vec![Ty::CHAR.pointer().into(), Ty::SIZE.into()],
        };
        let (values, rest) = self.before_format(arguments, &types, span)?;
        let room = values.get(1).copied().unwrap_or(Value::number(self.types.widths.int, -1));
        Ok((name.starts_with('s').then(|| Output::Text { address: values[0], room }), rest))
    }

    /// The text that a function of `scanf`'s family reads, if any. Every stream is the keyboard.
    fn input_of<'e, 'a>(
        &mut self,
        name: &str,
        arguments: &'e [Expression<'a>],
        span: Span,
    ) -> Lowered<(Option<Value>, &'e [Expression<'a>])> {
        let types = match name {
            "scanf" => vec![],
            "fscanf" => vec![Ty::Void.pointer().into()],
            _ => vec![Qualified { ty: Ty::CHAR, is_const: true }.pointer().into()],
        };
        let (values, rest) = self.before_format(arguments, &types, span)?;
        Ok(((name == "sscanf").then(|| values[0]), rest))
    }

    fn assert(&mut self, name: Name, arguments: &[Expression], span: Span) -> Lowered<Typed> {
        self.count_arguments(name, 1, arguments.len())?;
        if self.has_assertions {
            let [holds, fails] = [self.code().block(), self.code().block()];
            self.condition(&arguments[0], [holds, fails])?;
            self.code().enter(fails);
            self.code().exit(Exit::Fail(RunTimeError::AssertionFailed));
            self.code().enter(holds);
        }
        Ok(self.number(&Ty::Void, 0, span))
    }

    /// A whole exponent, or a half, needs no logarithm, and so takes far less memory.
    fn power(&mut self, name: Name, arguments: &[Expression], span: Span) -> Lowered<Typed> {
        self.count_arguments(name, 2, arguments.len())?;
        let values = self.evaluate_all(arguments.iter())?;
        let base = self.implicitly(&values[0], &Ty::Double)?;
        let exponent = &values[1];
        self.require_number(exponent)?;
        let constant = match exponent.value {
            Value::Float(_, bits) => Some(f64::from_bits(bits)),
            _ => self.exact(exponent).map(|number| number as f64),
        };
        let is_small_and_whole = constant.is_some_and(|it| it.fract() == 0.0 && it.abs() <= 1024.0);
        let value = if constant == Some(2.0) {
            self.code().binary(mvn_ir::Binary::Multiply, base, base)
        } else if constant == Some(0.5) {
            self.call_library("sqrt", &[base])
        } else if is_small_and_whole || self.types.promoted(&exponent.ty) == Ty::INT {
            let exponent = self.cast(exponent, &Ty::INT);
            self.call_library("__power", &[base, exponent])
        } else {
            let exponent = self.cast(exponent, &Ty::Double);
            self.call_library("pow", &[base, exponent])
        };
        Ok(Typed { value, ty: Ty::Double, span })
    }

    /// `sqrtf` is `sqrt` between two roundings to `float`, and `sqrtl` is `sqrt`.
    fn in_single_precision(
        &mut self,
        name: Name,
        arguments: &[Expression],
        span: Span,
    ) -> Lowered<Option<Typed>> {
        let Some(plain) = library::math_function_behind(name.text) else { return Ok(None) };
        let Some(signature) = self.library_function(plain) else { return Ok(None) };
        let precision = if name.text.ends_with('f') { Ty::Float } else { Ty::Double };
        self.count_arguments(name, signature.ty.parameters.len(), arguments.len())?;
        let mut values = self.evaluate_all(arguments.iter())?;
        for (value, parameter) in values.iter_mut().zip(&signature.ty.parameters) {
            if parameter.ty == Ty::Double && value.ty.is_number() {
                *value = self.cast_typed(value, &precision);
            }
        }
        let values = self.pass(&values, &signature.ty.parameters)?;
        let result = self.invoke(signature.id, &signature.ty, None, values, span);
        Ok(Some(if result.ty == Ty::Double {
            self.cast_typed(&result, &precision)
        } else {
            result
        }))
    }

    /// These give back their first argument, and tell a checked run what `malloc` and `free` do.
    fn heap_probe(&mut self, name: Name, arguments: &[Expression], span: Span) -> Lowered<Typed> {
        let probe = match name.text {
            "__allocated" => Probe::Allocated(None),
            "__freed" => Probe::Freed,
            _ => Probe::Unbounded,
        };
        let values = self.evaluate_all(arguments.iter())?;
        let size = values.get(1).map(|size| size.value);
        let value =
            self.program.probe(&mut self.current.builder, probe, span, values[0].value, size);
        Ok(Typed { value, ty: Ty::Void.pointer(), span })
    }

    /// What the library cannot say in the language.
    fn intrinsic(&mut self, name: Name, span: Span) -> Option<Typed> {
        let heap = |base| Typed {
            value: Value::Address(self.types.widths.address, base, 0),
            ty: Ty::CHAR.pointer(),
            span,
        };
        let error = match name.text {
            "__heap_start" => return Some(heap(Base::HeapStart)),
            "__heap_end" => return Some(heap(Base::HeapEnd)),
            "__get" | "__peek" => {
                let op = if name.text == "__get" { Op::GetChar } else { Op::PeekChar };
                return Some(Typed { value: self.next_character(op), ty: Ty::SHORT, span });
            }
            "__peek_keyboard" => {
                return Some(Typed {
                    value: self.code().compute(Op::PeekChar, &[], Type::I16),
                    ty: Ty::SHORT,
                    span,
                });
            }
            "__out_of_memory" => RunTimeError::OutOfMemory,
            "__divide_by_zero" => RunTimeError::DivisionByZero,
            "__abort" => RunTimeError::Aborted,
            _ => return None,
        };
        self.code().exit(Exit::Fail(error));
        Some(self.number(&Ty::Void, 0, span))
    }
}
