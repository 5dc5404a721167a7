//! Calls: to the program's functions, to the library, and to what is built in.

use mvn_ir::{Exit, Op, Program, Type, Value};
use mvn_source::{Diagnostic, Span, closest, text};

use super::functions::{Signature, library_functions};
use super::scopes::Meaning;
use super::{Fault, Lowered, Lowering, Typed, fault};
use crate::ast::{Expression, Name};
use crate::parser::unsupported;
use crate::types::{Rank, Ty};

const SHORT: Ty = Ty::Integer(Rank::Short, true);
const MISSING_FROM_C: &str = "pow exp log log10 sin cos tan atan round fmod rand srand time malloc calloc realloc free \
                              system gets fgets sprintf snprintf sscanf fprintf fscanf fflush fopen fclose qsort strncpy strncmp strchr strstr";

/// The functions that a program may call without defining them.
pub(crate) fn library_names<'a>() -> impl Iterator<Item = &'a str> {
    let written = library_functions().map(|(name, _)| name).filter(|name| !name.starts_with("__"));
    ["printf", "scanf", "getchar", "putchar", "exit"]
        .into_iter()
        .chain(written)
        .map(|name| name as &'a str)
}

impl Lowering<'_> {
    pub(super) fn call(
        &mut self,
        name: Name,
        arguments: &[Expression],
        span: Span,
    ) -> Lowered<Typed> {
        let text = name.text;
        self.note_use(text);
        match self.scopes.find(text) {
            Some(Meaning::Unknown) => return Err(Fault(None)),
            Some(_) => {
                return Err(fault(
                    text!("`{text}` is not a function", "`{text}` não é uma função"),
                    name.span,
                    text!("an index goes in `[ ]`", "um índice vai entre `[ ]`"),
                ));
            }
            None => {}
        }
        let own =
            self.functions.get(text).filter(|it| it.has_body && !text.starts_with("__")).cloned();
        if own.as_ref().is_some_and(|it| it.id == Program::MAIN) {
            return Err(unsupported(
                text!("a call to `main`", "uma chamada a `main`"),
                name.span,
                text!("use a loop", "use um laço"),
            )
            .into());
        }
        if let Some(signature) = own.or_else(|| self.library_function(text)) {
            let values = self.arguments(name, arguments, &signature.parameters)?;
            return Ok(self.invoke(&signature, values, span));
        }
        let value = match text {
            "printf" => {
                return self.printf(arguments, span).map(|()| self.number(&Ty::Void, 0, span));
            }
            "scanf" => return self.scanf_with_result(arguments, span),
            "getchar" | "__get" | "__peek" => {
                self.arguments(name, arguments, &[])?;
                self.code().compute(
                    if text == "__peek" { Op::PeekChar } else { Op::GetChar },
                    &[],
                    Type::I16,
                )
            }
            "putchar" | "__put" | "exit" => {
                let value = self.arguments(name, arguments, &[SHORT])?[0];
                if text == "exit" {
                    self.code().exit(Exit::Halt(value))
                } else {
                    self.code().push(Op::PutChar, &[value], &[])
                }
                value
            }
            _ => return Err(self.no_such_function(name)),
        };
        Ok(Typed { value, ty: SHORT, span })
    }

    fn no_such_function(&mut self, Name { text: name, span }: Name) -> Fault {
        let known: Vec<_> = library_names().collect();
        let error = if MISSING_FROM_C.split(' ').any(|it| it == name) {
            let known = known.join(", ");
            unsupported(
                text!("the C function `{name}`", "a função de C `{name}`"),
                span,
                text!(
                    "write your own; the library has {known}",
                    "escreva a sua; a biblioteca tem {known}"
                ),
            )
            .into()
        } else {
            let defined =
                self.functions.iter().filter(|(_, it)| it.has_body).map(|(name, _)| name.as_str());
            let near = closest(name, defined.chain(known));
            let define_it = near.is_none().then(|| {
                text!("define it with `OH O HOME AI PO`", "defina-a com `OH O HOME AI PO`")
            });
            let cause = text!("there is no function `{name}`", "não existe a função `{name}`");
            Diagnostic::error(cause).at(span).suggest(near).help(define_it).into()
        };
        self.scopes.mark_unknown(name);
        error
    }

    /// From right to left, as the original's C compiler evaluates them.
    pub(super) fn evaluate_all<'e, 'a: 'e>(
        &mut self,
        arguments: impl DoubleEndedIterator<Item = &'e Expression<'a>>,
    ) -> Lowered<Vec<Typed>> {
        let mut values = Vec::new();
        for argument in arguments.rev() {
            let value = self.value(argument)?;
            values.push(Typed { value: self.code().snapshot(value.value), ..value });
        }
        values.reverse();
        Ok(values)
    }

    fn arguments(
        &mut self,
        name: Name,
        arguments: &[Expression],
        parameters: &[Ty],
    ) -> Lowered<Vec<Value>> {
        let (text, wanted, given) = (name.text, parameters.len(), arguments.len());
        if wanted != given {
            let error = Diagnostic::error(text!(
                "wrong number of arguments: `{text}` takes {wanted}, and gets {given}",
                "número errado de argumentos: `{text}` recebe {wanted}, e aqui há {given}"
            ));
            return Err(error
                .at(name.span)
                .related(
                    self.functions.get(text).map(|it| it.span),
                    text!("defined here", "definida aqui"),
                )
                .into());
        }
        let values = self.evaluate_all(arguments.iter())?;
        values.iter().zip(parameters).map(|(value, ty)| self.implicitly(value, ty)).collect()
    }

    fn invoke(&mut self, signature: &Signature, mut values: Vec<Value>, span: Span) -> Typed {
        let ty = signature.result.clone();
        let room = matches!(ty, Ty::Record(_))
            .then(|| self.object("result", self.types.size(&ty), true))
            .map(|id| self.program.address(id, 0));
        values.splice(..0, room);
        let types = self.result_types(signature);
        let results = self.code().call(signature.id, &values, &types);
        Typed { value: room.or(results.first().copied()).unwrap_or(Value::i16(0)), ty, span }
    }

    /// Calls a helper with values that already have its parameters' types.
    pub(super) fn call_library(&mut self, name: &str, values: &[Value]) -> Lowered<Value> {
        let signature = self.library_function(name).ok_or(Fault(None))?;
        Ok(self.invoke(&signature, values.to_vec(), signature.span).value)
    }
}
