//! The functions that the compiler itself translates.

use mvn_ir::{Base, Exit, Op, Type, Value};
use mvn_source::{RunTimeError, Span};

use super::{Lowered, Lowering, Typed};
use crate::ast::{Expression, Name};
use crate::types::{Rank, Ty};

pub(super) const NAMES: [&str; 5] = ["printf", "scanf", "getchar", "putchar", "exit"];

const SHORT: Ty = Ty::Integer(Rank::Short, true);
const MISSING_FROM_C: &str = "pow exp log log10 sin cos tan atan round fmod rand srand time malloc calloc realloc free \
                              system gets fgets sprintf snprintf sscanf fprintf fscanf fflush fopen fclose qsort strncpy strncmp strchr strstr";

pub(super) fn is_missing_from_c(name: &str) -> bool {
    MISSING_FROM_C.split(' ').any(|it| it == name)
}

impl Lowering<'_> {
    /// `None` if no built-in function has this name.
    pub(super) fn built_in(
        &mut self,
        name: Name,
        arguments: &[Expression],
        span: Span,
    ) -> Lowered<Option<Typed>> {
        let value = match name.text {
            "printf" => {
                return self
                    .printf(arguments, span)
                    .map(|()| Some(self.number(&Ty::Void, 0, span)));
            }
            "scanf" => return self.scanf_with_result(arguments, span).map(Some),
            "getchar" | "__get" | "__peek" => {
                self.arguments(name, arguments, &[])?;
                let op = if name.text == "__peek" { Op::PeekChar } else { Op::GetChar };
                self.code().compute(op, &[], Type::I16)
            }
            "putchar" | "__put" => {
                let value = self.arguments(name, arguments, &[SHORT.into()])?[0];
                self.code().push(Op::PutChar, &[value], &[]);
                value
            }
            "exit" => {
                let value = self.arguments(name, arguments, &[SHORT.into()])?[0];
                self.code().exit(Exit::Halt(value));
                value
            }
            "__heap_start" | "__heap_end" if self.current.is_library => {
                let base =
                    if name.text == "__heap_start" { Base::HeapStart } else { Base::HeapEnd };
                let value = Value::Address(self.types.widths.address, base, 0);
                return Ok(Some(Typed { value, ty: Ty::CHAR.pointer(), span }));
            }
            "__out_of_memory" | "__divide_by_zero" if self.current.is_library => {
                let is_memory = name.text == "__out_of_memory";
                self.code().exit(Exit::Fail(if is_memory {
                    RunTimeError::OutOfMemory
                } else {
                    RunTimeError::DivisionByZero
                }));
                Value::i16(0)
            }
            _ => return Ok(None),
        };
        Ok(Some(Typed { value, ty: SHORT, span }))
    }
}
