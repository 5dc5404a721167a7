//! Calls: to the program's functions, to the library, and through pointers.

use mvn_ir::{FunctionId, Program, Value};
use mvn_source::{Diagnostic, Lifetime, Span, closest, text};

use super::built_in;
use super::functions::Signature;
use super::scopes::Meaning;
use super::{Fault, Lowered, Lowering, Typed, fault, library};
use crate::ast::{Expression, Form, Name};
use crate::parser::unsupported;
use crate::types::{FunctionType, Qualified, Ty};

/// The functions that a program may call without defining them.
pub(crate) fn library_names<'a>() -> impl Iterator<Item = &'a str> {
    built_in::NAMES.into_iter().chain(library::public_names()).map(|name| name as &'a str)
}

impl Lowering<'_> {
    pub(super) fn call(
        &mut self,
        name: Name,
        arguments: &[Expression],
        span: Span,
    ) -> Lowered<Typed> {
        if !self.names_a_function(name.text) {
            let callee = Expression { form: Form::Name(name.text), span: name.span };
            return self.call_through(&callee, arguments, span);
        }
        self.note_use(name.text);
        if self.own_function(name.text).is_none()
            && let Some(result) = self.built_in(name, arguments, span)?
        {
            return Ok(result);
        }
        let signature = self.function_named(name)?;
        let values = self.arguments(name, arguments, &signature.ty.parameters)?;
        Ok(self.invoke(signature.id, &signature.ty, None, values, span))
    }

    /// Whether no variable, constant or type has this name here.
    pub(super) fn names_a_function(&self, name: &str) -> bool {
        matches!(self.scopes.find(name), None | Some(Meaning::Function))
    }

    /// A function that the program defines. The library calls none of those.
    pub(super) fn own_function(&self, name: &str) -> Option<&Signature> {
        self.functions.get(name).filter(|it| it.has_body && !self.current.is_library)
    }

    pub(super) fn function_named(&mut self, name: Name) -> Lowered<Signature> {
        match self.own_function(name.text).cloned() {
            Some(signature) if signature.id == Program::MAIN => {
                let what = text!("a call to `main`", "chamar `main`");
                Err(unsupported(what, name.span, text!("use a loop", "use um laço")).into())
            }
            Some(signature) => Ok(signature),
            None => self.library_function(name.text).ok_or_else(|| self.no_such_function(name)),
        }
    }

    pub(super) fn call_through(
        &mut self,
        callee: &Expression,
        arguments: &[Expression],
        span: Span,
    ) -> Lowered<Typed> {
        let pointer = self.value(callee)?;
        let Some(Ty::Function(function)) = pointer.ty.element() else {
            return Err(not_a_function(callee, &pointer.ty));
        };
        let pointer = self.code().snapshot(pointer.value);
        let mut parameters = function.parameters.clone();
        if !function.is_open {
            let name = Name { text: self.file.slice(callee.span), span: callee.span };
            self.count_arguments(name, parameters.len(), arguments.len())?;
        }
        let values = self.evaluate_all(arguments.iter())?;
        // With no parameters to go by, each argument is passed as its own promoted type.
        for Typed { ty, .. } in &values[parameters.len()..] {
            parameters
                .push(if *ty == Ty::Float { Ty::Double } else { self.types.promoted(ty) }.into());
        }
        let values = self.pass(&values, &parameters)?;
        let function = FunctionType {
            result: function.result.clone(),
            parameters,
            is_open: false,
            weight: function.weight,
        };
        if function.result != Ty::Void {
            self.complete_size(&function.result, span)?;
        }
        let dispatcher = self.dispatcher(self.convention(&function));
        Ok(self.invoke(dispatcher, &function, Some(pointer), values, span))
    }

    fn no_such_function(&mut self, Name { text: name, span }: Name) -> Fault {
        let define_it =
            text!("define it with `OH O HOME AI PO`", "defina a função com `OH O HOME AI PO`");
        let error = if library::lacks(name) {
            let fix = text!(
                "the library does not have it; write your own, or do without",
                "a biblioteca não tem essa função; escreva a sua própria versão ou tire a chamada"
            );
            unsupported(text!("the C function `{name}`", "a função `{name}` de C"), span, fix)
        } else if built_in::NAMES.contains(&name) || library::math_function_behind(name).is_some() {
            let fix = text!(
                "write a function that calls it",
                "escreva uma função sua que faça a chamada"
            );
            unsupported(text!("`{name}` as a value", "usar `{name}` como valor"), span, fix)
        } else if let Some(prototype) = self.functions.get(name) {
            Diagnostic::error(text!(
                "the function `{name}` is declared, and never defined",
                "a função `{name}` foi declarada, mas não foi definida"
            ))
            .at(span)
            .related(prototype.span, text!("declared here", "declarada aqui"))
            .help(define_it)
        } else {
            let defined =
                self.functions.iter().filter(|(_, it)| it.has_body).map(|(name, _)| name.as_str());
            let near = closest(name, defined.chain(library_names()));
            let cause = text!("there is no function `{name}`", "a função `{name}` não existe");
            Diagnostic::error(cause)
                .at(span)
                .suggest(near)
                .help(near.is_none().then_some(define_it))
        };
        self.scopes.mark_unknown(name);
        error.into()
    }

    /// Evaluates arguments from right to left, as the original's C compiler does.
    pub(super) fn evaluate_all<'e, 'a: 'e>(
        &mut self,
        arguments: impl DoubleEndedIterator<Item = &'e Expression<'a>>,
    ) -> Lowered<Vec<Typed>> {
        let mut values = Vec::new();
        for argument in arguments.rev() {
            let value = self.value(argument)?;
            values.push(self.snapshot(value));
        }
        values.reverse();
        Ok(values)
    }

    pub(super) fn arguments(
        &mut self,
        name: Name,
        arguments: &[Expression],
        parameters: &[Qualified],
    ) -> Lowered<Vec<Value>> {
        self.count_arguments(name, parameters.len(), arguments.len())?;
        let values = self.evaluate_all(arguments.iter())?;
        self.pass(&values, parameters)
    }

    pub(super) fn count_arguments(&self, name: Name, wanted: usize, given: usize) -> Lowered<()> {
        if wanted == given {
            return Ok(());
        }
        let text = name.text;
        let error = Diagnostic::error(text!(
            "wrong number of arguments: `{text}` takes {wanted}, and gets {given}",
            "número errado de argumentos: `{text}` recebe {wanted}, mas esta chamada passa {given}"
        ));
        let definition = self.own_function(text).map(|it| it.span);
        Err(error.at(name.span).related(definition, text!("defined here", "definida aqui")).into())
    }

    /// The operands that give these values to these parameters.
    pub(super) fn pass(
        &mut self,
        values: &[Typed],
        parameters: &[Qualified],
    ) -> Lowered<Vec<Value>> {
        values.iter().zip(parameters).map(|(value, ty)| self.implicitly(value, &ty.ty)).collect()
    }

    /// Emits a call. `pointer` is the function's number, if `id` is a dispatcher.
    pub(super) fn invoke(
        &mut self,
        id: FunctionId,
        function: &FunctionType,
        pointer: Option<Value>,
        values: Vec<Value>,
        span: Span,
    ) -> Typed {
        let ty = function.result.clone();
        let mut room = None;
        if ty.is_copied() {
            let object = self.object("result", self.types.size(&ty), Lifetime::Local);
            room = Some(self.program.address(object, 0));
        }
        let operands: Vec<_> = pointer.into_iter().chain(room).chain(values).collect();
        let types = self.convention(function).results;
        let results = self.code().call(id, &operands, &types);
        Typed { value: room.or(results.first().copied()).unwrap_or(Value::i16(0)), ty, span }
    }

    /// Calls a helper with values that already have its parameters' types.
    pub(super) fn call_library(&mut self, name: &str, values: &[Value]) -> Value {
        // A test compiles every helper, so one is missing only after the limit of errors.
        let Some(signature) = self.library_function(name) else { return Value::i16(0) };
        self.invoke(signature.id, &signature.ty, None, values.to_vec(), signature.span).value
    }
}

fn not_a_function(callee: &Expression, ty: &Ty) -> Fault {
    let cause = match callee.form {
        Form::Name(text) => {
            text!("`{text}` is not a function", "`{text}` não é uma função")
        }
        _ => text!("this is not a function", "esta expressão não é uma função"),
    };
    let fix = if ty.is_number() {
        text!("to multiply, write `*` before the `(`", "para multiplicar, escreva `*` antes do `(`")
    } else {
        text!("an index goes in `[ ]`", "para indexar um vetor, use `[ ]`")
    };
    fault(cause, callee.span, fix)
}
