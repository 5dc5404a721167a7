//! Defining functions.

use std::rc::Rc;

use mvn_ir::{Builder, FunctionId, Program, Type};
use mvn_source::{Lifetime, Span, text};

use super::declarations::declared_twice;
use super::scopes::{Meaning, Variable};
use super::{Current, Fault, Location, Lowered, Lowering, Typed, addresses, fault};
use crate::ast::{Action, Block, Declaration, Name};
use crate::types::{FunctionType, Qualified, Ty};

#[derive(Clone)]
pub(super) struct Signature {
    pub id: FunctionId,
    pub ty: Rc<FunctionType>,
    pub span: Span,
    pub has_body: bool,
}

/// What a call gives and gets in the IR. A record is passed as its address, and copied by the
/// callee; one is returned through a first, hidden parameter.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Convention {
    pub parameters: Vec<Type>,
    pub results: Vec<Type>,
}

impl Lowering<'_> {
    /// Declares the function that `header` starts the definition of.
    pub(super) fn declare_definition(&mut self, header: &Declaration) -> Lowered<Signature> {
        let name = header.declarators[0].name;
        let ty =
            self.type_of_definition(header).inspect_err(|_| self.scopes.mark_unknown(name.text))?;
        let signature = self.declare_function(name, &ty, header.storage)?;
        if signature.has_body {
            return Err(declared_twice(name, signature.span).into());
        }
        *signature = Signature { id: signature.id, ty, span: name.span, has_body: true };
        Ok(signature.clone())
    }

    pub(super) fn type_of_definition(&mut self, header: &Declaration) -> Lowered<Rc<FunctionType>> {
        let name = header.declarators[0].name;
        let Ty::Function(ty) = self.type_name(header)?.ty else { return Err(Fault(None)) };
        if ty.result != Ty::Void {
            self.complete_size(&ty.result, name.span)?;
        }
        for (parameter, ty) in
            header.declarators[0].parameters().into_iter().flatten().zip(&ty.parameters)
        {
            self.complete_size(&ty.ty, parameter.declarators[0].name.span)?;
        }
        if name.text == "main" && !is_fit_for_main(&ty) {
            return Err(unfit_main(name.span));
        }
        // In a definition, `()` means that there are none.
        Ok(Rc::new(FunctionType {
            result: ty.result.clone(),
            parameters: ty.parameters.clone(),
            is_open: false,
            weight: ty.weight,
        }))
    }

    pub(super) fn convention(&self, function: &FunctionType) -> Convention {
        let mut convention = Convention { parameters: Vec::new(), results: Vec::new() };
        match &function.result {
            Ty::Void => {}
            copied if copied.is_copied() => convention.parameters.push(self.types.widths.address),
            scalar => convention.results.push(self.types.ir(scalar)),
        }
        convention.parameters.extend(function.parameters.iter().map(|it| self.types.ir(&it.ty)));
        convention
    }

    /// A function is the library's if the code around it is.
    pub(super) fn define_function(
        &mut self,
        header: &Declaration,
        body: &Block,
        signature: &Signature,
    ) {
        let is_library = self.current.is_library;
        let is_main = signature.id == Program::MAIN;
        let results = if is_main { Vec::new() } else { self.convention(&signature.ty).results };
        let mut builder = Builder::new(header.declarators[0].name.text, &results);
        builder.function.is_library = is_library;
        let inner = Current {
            is_library,
            ..Current::new(signature.id, builder, signature.ty.result.clone())
        };
        let outer = std::mem::replace(&mut self.current, inner);
        addresses::collect(body, self.has_own_scanf, &mut self.current.addressed);
        self.current.jumps.has_labels =
            body.all_statements().iter().any(|it| matches!(it.action, Action::Label(_)));
        self.scopes.open(body.end);
        self.receive_arguments(header, signature);
        self.statements(&body.statements);
        self.start(body.end);
        self.attempt(|it| it.leave(None));
        self.scopes.close();
        self.check_gotos();
        self.give_arrays_back();
        let function = std::mem::replace(&mut self.current, outer).builder.finish();
        let falls_off = function
            .blocks
            .iter()
            .any(|block| block.exit_span == Some(body.end) && !block.exit.operands().is_empty());
        if falls_off && !is_main && !self.has_syntax_errors && !has_endless_loop(&function) {
            self.warn_of_missing_return(body.end);
        }
        self.program.define(signature.id, function);
    }

    fn warn_of_missing_return(&mut self, end: Span) {
        let cause = text!(
            "this function can end without returning a value",
            "esta função pode terminar sem devolver um valor"
        );
        let fix = text!(
            "it then gives 0; add a `BORA CUMPADE`",
            "nesse caso ela devolve 0; acrescente um `BORA CUMPADE`"
        );
        self.warn("missing-return", cause, end, fix);
    }

    /// Declares the parameters. This is no statement's work, so its code has no span.
    fn receive_arguments(&mut self, header: &Declaration, signature: &Signature) {
        if signature.ty.result.is_copied() && signature.id != Program::MAIN {
            let is_shown = self.program.marker().is_some() && !self.current.is_library;
            let function = &mut self.current.builder.function;
            let address = function.add_local("result", self.types.widths.address, is_shown);
            function.result_address = Some(address);
            function.parameters.push(address);
        }
        self.describe_result(&signature.ty.result);
        let written = header.declarators[0].parameters().unwrap_or_default();
        for (parameter, ty) in written.iter().zip(&signature.ty.parameters) {
            self.attempt(|lowering| {
                // In `f(int n, int m[n][n])`, only now is there an `n` to measure the rows by.
                let ty = if ty.ty.is_variable() {
                    lowering.parameter_type(parameter)?
                } else {
                    ty.clone()
                };
                lowering.parameter(parameter.declarators[0].name, ty)
            });
        }
    }

    fn parameter(&mut self, name: Name, ty: Qualified) -> Lowered<()> {
        let place = self.variable(name, &ty, Lifetime::Parameter)?;
        match place.location {
            _ if self.current.id == Program::MAIN => {
                let given = self.argument_of_main(&ty.ty, name.span);
                self.assign(&place, &given)?;
            }
            Location::Var(var) => self.code().function.parameters.push(var),
            Location::Memory(_) => {
                let passed = self.current.builder.temporary(self.types.ir(&ty.ty));
                self.code().function.parameters.push(passed);
                self.assign(
                    &place,
                    &Typed { value: passed.into(), ty: ty.ty.clone(), span: name.span },
                )?;
            }
        }
        if name.text.is_empty() {
            return Ok(());
        }
        self.declare(name, Meaning::Variable(Variable::new(place.location, ty)))
    }

    /// A program has no arguments, and its name is not known: `argc` is 1, and `argv` is `{"", NULL}`.
    fn argument_of_main(&mut self, ty: &Ty, span: Span) -> Typed {
        if ty.is_integer() {
            return self.number(ty, 1, span);
        }
        let list =
            self.object("arguments", 2 * self.types.widths.address.bytes(), Lifetime::Static);
        let name = self.text(b"");
        self.program.objects[list].addresses.push((0, name));
        Typed { value: self.program.address(list, 0), ty: ty.clone(), span }
    }
}

fn is_fit_for_main(ty: &FunctionType) -> bool {
    let takes_the_usual = match &ty.parameters[..] {
        [] => true,
        [count, list] => count.ty == Ty::INT && list.ty.agrees_with(&Ty::CHAR.pointer().pointer()),
        _ => false,
    };
    takes_the_usual && (ty.result.is_integer() || ty.result == Ty::Void)
}

/// Whether some branch tests only constants. `while (1)` still has its way out until the optimiser
/// has run.
fn has_endless_loop(function: &mvn_ir::Function) -> bool {
    function.blocks.iter().any(|block| match block.exit {
        mvn_ir::Exit::Branch(_, [left, right], _) => left.var().is_none() && right.var().is_none(),
        _ => false,
    })
}

fn unfit_main(span: Span) -> Fault {
    let cause = text!(
        "`main` takes nothing, and returns an integer",
        "`main` não recebe argumentos e devolve um inteiro"
    );
    let fix = text!(
        "write `int main(void)`, or `int main(int argc, char **argv)`",
        "escreva `int main(void)` ou `int main(int argc, char **argv)`"
    );
    fault(cause, span, fix)
}
