//! Declaring and defining functions, the library's among them.

use mvn_ir::{Builder, FunctionId, Program, Type};
use mvn_source::{Diagnostics, Lifetime, Sources, Span, text};

use super::declarations::declared_twice;
use super::scopes::{Meaning, Scopes};
use super::{Current, Location, Lowered, Lowering, Typed, addresses, fault};
use crate::ast::{Block, Declaration, Declarator, Item};
use crate::types::Ty;

const LIBRARY: &str = include_str!("library.birl");

/// A record is passed as its address, and copied by the callee; one is returned through a first,
/// hidden parameter.
#[derive(Clone)]
pub(super) struct Signature {
    pub id: FunctionId,
    pub result: Ty,
    pub parameters: Vec<Ty>,
    pub span: Span,
    pub has_body: bool,
}

impl Lowering<'_> {
    /// Gives the signature if the item defines a function.
    pub(super) fn declare_item(&mut self, item: &Item) -> Lowered<Option<Signature>> {
        let declarators = &item.declaration.declarators;
        if declarators.is_empty() || declarators.iter().any(|it| it.parameters.is_none()) {
            self.declaration(&item.declaration);
        }
        let mut defined = None;
        for declarator in declarators.iter().filter(|it| it.parameters.is_some()) {
            let name = declarator.name;
            let mut signature = self
                .signature(&item.declaration, declarator, item.body.is_some())
                .inspect_err(|_| self.scopes.mark_unknown(name.text))?;
            match self.functions.get(name.text) {
                Some(earlier) if earlier.has_body && signature.has_body => {
                    return Err(declared_twice(name, earlier.span).into());
                }
                Some(earlier)
                    if earlier.result != signature.result
                        || (earlier.parameters != signature.parameters
                            && !earlier.parameters.is_empty()) =>
                {
                    let error = mvn_source::Diagnostic::error(text!(
                        "this disagrees with the earlier declaration",
                        "isto diverge da declaração anterior"
                    ));
                    return Err(error
                        .at(name.span)
                        .related(earlier.span, text!("here", "aqui"))
                        .into());
                }
                Some(earlier) if earlier.has_body => continue,
                Some(earlier) => signature.id = earlier.id,
                None if name.text == "main" => {}
                None => signature.id = self.program.declare(),
            }
            self.functions.insert(name.text.to_owned(), signature.clone());
            defined = Some(signature);
        }
        Ok(defined)
    }

    fn signature(
        &mut self,
        declaration: &Declaration,
        declarator: &Declarator,
        has_body: bool,
    ) -> Lowered<Signature> {
        let (base, span) = (self.base_type(declaration)?, declarator.name.span);
        let result = self.declared_type(&base, declarator)?;
        let mut parameters = Vec::new();
        for parameter in declarator.parameters.iter().flatten() {
            let ty = self.type_name(parameter)?;
            let ty = if let Ty::Array(element, _) = &ty { element.pointer() } else { ty };
            self.complete_size(&ty, parameter.declarators[0].name.span)?;
            parameters.push(ty);
        }
        if declarator.name.text == "main"
            && (!parameters.is_empty() || !(result.is_integer() || result == Ty::Void))
        {
            return Err(fault(
                text!(
                    "`main` takes nothing, and returns an integer",
                    "`main` não recebe nada, e devolve um inteiro"
                ),
                span,
                None,
            ));
        }
        Ok(Signature { id: Program::MAIN, result, parameters, span, has_body })
    }

    pub(super) fn result_types(&self, signature: &Signature) -> Vec<Type> {
        Vec::from_iter(
            (signature.result.is_scalar() && signature.id != Program::MAIN)
                .then(|| self.types.ir(&signature.result)),
        )
    }

    pub(super) fn define_function(
        &mut self,
        header: &Declaration,
        body: &Block,
        signature: &Signature,
    ) {
        self.define(header, body, signature, false);
    }

    fn define(
        &mut self,
        header: &Declaration,
        body: &Block,
        signature: &Signature,
        is_library: bool,
    ) {
        let mut builder =
            Builder::new(header.declarators[0].name.text, &self.result_types(signature));
        builder.function.is_library = is_library;
        let outer = std::mem::replace(
            &mut self.current,
            Current::new(signature.id, builder, signature.result.clone()),
        );
        addresses::collect(body, &mut self.current.addressed);
        self.scopes.open(body.end);
        // Receiving the arguments is no statement's work, so its code has no span.
        if let Ty::Record(_) = signature.result {
            let (ty, is_shown) = (self.types.widths.address, self.program.marker().is_some());
            let function = &mut self.current.builder.function;
            let address = function.add_local("result", ty, is_shown && !is_library);
            function.result_address = Some(address);
            function.parameters.push(address);
        }
        self.describe_result(&signature.result);
        for (parameter, ty) in
            header.declarators[0].parameters.iter().flatten().zip(&signature.parameters)
        {
            self.attempt(|it| it.parameter(parameter, ty));
        }
        self.statements(&body.statements);
        self.start(body.end);
        self.attempt(|it| it.leave(None));
        self.scopes.close();
        let function = std::mem::replace(&mut self.current, outer).builder.finish();
        let falls_off = function
            .blocks
            .iter()
            .any(|block| block.exit_span == Some(body.end) && !block.exit.operands().is_empty());
        let is_judged = signature.id != Program::MAIN && !is_library && !self.has_syntax_errors;
        if falls_off && is_judged && !has_endless_loop(&function) {
            let cause = text!(
                "this function can end without returning a value",
                "esta função pode terminar sem devolver um valor"
            );
            self.warn(
                "missing-return",
                cause,
                body.end,
                text!(
                    "it then gives 0; add a `BORA CUMPADE`",
                    "ela então devolve 0; acrescente um `BORA CUMPADE`"
                ),
            );
        }
        self.program.define(signature.id, function);
    }

    fn parameter(&mut self, parameter: &Declaration, ty: &Ty) -> Lowered<()> {
        let name = parameter.declarators[0].name;
        let place = self.variable(name, ty, Lifetime::Parameter, false)?;
        let passed = match place.location {
            Location::Var(var) => var,
            Location::Memory(_) => {
                let passed = self.current.builder.temporary(self.types.ir(ty));
                self.assign(
                    &place,
                    &Typed { value: passed.into(), ty: ty.clone(), span: name.span },
                )?;
                passed
            }
        };
        self.code().function.parameters.push(passed);
        let meaning = Meaning::Variable {
            location: place.location,
            ty: ty.clone(),
            is_const: false,
            known: None,
        };
        if name.text.is_empty() { Ok(()) } else { self.declare(name, meaning) }
    }

    /// Compiles a function of the library the first time that it is wanted.
    pub(super) fn library_function(&mut self, name: &str) -> Option<Signature> {
        if let Some(known) = self.library.get(name) {
            return Some(known.clone());
        }
        let (_, text) = library_functions().find(|(defined, _)| *defined == name)?;
        let file = Sources::new().add("library", text);
        crate::source::read(&file, &mut Diagnostics::new(), |source, _| {
            self.define_library_item(name, source.unit.items.first()?)
        })
    }

    fn define_library_item(&mut self, name: &str, item: &Item) -> Option<Signature> {
        let Item { declaration, body } = item;
        let scopes = std::mem::replace(&mut self.scopes, Scopes::new(self.types.widths));
        let signature =
            self.attempt(|it| it.signature(declaration, &declaration.declarators[0], true));
        let signature = Signature { id: self.program.declare(), ..signature? };
        self.define(declaration, body.as_ref()?, &signature, true);
        self.scopes = scopes;
        self.library.insert(name.to_owned(), signature.clone());
        Some(signature)
    }
}

/// `while (1)` still has its way out until the optimiser has run.
fn has_endless_loop(function: &mvn_ir::Function) -> bool {
    function.blocks.iter().any(|block| matches!(block.exit, mvn_ir::Exit::Branch(_, [left, right], _) if left.var().or(right.var()).is_none()))
}

/// The name and the text of each.
pub(super) fn library_functions() -> impl Iterator<Item = (&'static str, &'static str)> {
    LIBRARY.split("\n\n").filter_map(|text| {
        let header = text.lines().find(|line| !line.starts_with("//"))?;
        Some((header.split_once('(')?.0.rsplit([' ', '*']).next()?, text))
    })
}
