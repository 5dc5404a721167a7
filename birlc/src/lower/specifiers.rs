//! From a type as it is written to a [`Ty`].

use std::rc::Rc;

use mvn_ir::Value;
use mvn_source::{MAX_NESTING, Span, text};

use super::scopes::{Meaning, Variable};
use super::variable_arrays::needs_constant_length;
use super::{Fault, Location, Lowered, Lowering, Typed, fault};
use crate::ast::{BaseType, Declaration, Declarator, Expression, Name, Step};
use crate::types::{FunctionType, Qualified, Rank, Ty};

/// The largest object, in bytes, on any target.
pub(super) const LARGEST: u32 = 16 << 20;

impl Lowering<'_> {
    pub(super) fn base_type(&mut self, declaration: &Declaration) -> Lowered<Qualified> {
        let mut base: Qualified = match &declaration.base {
            BaseType::Words(words) => simple_type(words, declaration.base_span)?.into(),
            BaseType::Named(name) => match self.look_up(name.text) {
                Some(Meaning::Type(ty)) => ty.clone(),
                _ => return Err(self.undeclared(name.text, name.span)),
            },
            BaseType::Record { kind, tag, fields } => {
                self.record_type(declaration, *kind, *tag, fields.as_deref())?.into()
            }
            BaseType::Enum(members) => self.enumeration(members)?.into(),
        };
        base.is_const |= declaration.is_const;
        Ok(base)
    }

    fn enumeration(&mut self, members: &[(Name, Option<Expression>)]) -> Lowered<Ty> {
        let mut next = 0;
        for (name, written) in members {
            if let Some(written) = written {
                next = self.integer_constant(written)?;
            }
            self.warn_if_cut(next, &Ty::INT, written.as_ref().map_or(name.span, |it| it.span));
            let value = Value::number(self.types.widths.int, next as i64);
            self.declare(*name, Meaning::Constant(value, Ty::INT))?;
            self.describe_constant(*name, value);
            next = i128::from(value.int().unwrap_or_default()) + 1;
        }
        Ok(Ty::INT)
    }

    /// An array with no size gets length 0, until its initialiser gives one.
    pub(super) fn declared_type(
        &mut self,
        base: &Qualified,
        declarator: &Declarator,
    ) -> Lowered<Qualified> {
        let span = declarator.name.span;
        let mut declared = base.clone();
        for step in &declarator.steps {
            declared = match step {
                Step::Pointer { is_const } => {
                    Qualified { ty: declared.pointer(), is_const: *is_const }
                }
                Step::Array(length) => {
                    let ty = self.array_of(declared.ty, length.as_ref(), span)?;
                    Qualified { ty, is_const: declared.is_const }
                }
                Step::Function(parameters) => {
                    self.function_returning(declared.ty, parameters.as_deref(), span)?.into()
                }
            };
            if self.types.depth(&declared.ty) > MAX_NESTING {
                return Err(too_deep(span));
            }
        }
        Ok(declared)
    }

    fn array_of(&mut self, element: Ty, length: Option<&Expression>, span: Span) -> Lowered<Ty> {
        let is_variable = matches!(element, Ty::VariableArray(..));
        if !is_variable {
            self.complete_size(&element, span)?;
        }
        let Some(written) = length else { return Ok(Ty::Array(Rc::new(element), 0)) };
        match self.constant(written)? {
            Some(length) if !is_variable => {
                Ok(Ty::Array(Rc::new(element), self.array_length(&length)?))
            }
            _ => self.variable_array_of(element, written),
        }
    }

    fn function_returning(
        &mut self,
        result: Ty,
        written: Option<&[Declaration]>,
        span: Span,
    ) -> Lowered<Ty> {
        if result.is_array() || matches!(result, Ty::Function(_)) {
            let cause = text!(
                "a function cannot return an array or a function",
                "uma função não pode devolver um vetor nem uma função"
            );
            return Err(fault(cause, span, text!("return a pointer to it", "devolva um ponteiro")));
        }
        self.scopes.open_prototype();
        let parameters: Lowered<Vec<_>> =
            written.into_iter().flatten().map(|it| self.prototype_parameter(it)).collect();
        self.scopes.close();
        let parameters = parameters?;
        // A record is known by its number, however deep it is.
        let weight_of = |ty: &Ty| {
            let chain = std::iter::successors(Some(ty), |ty| ty.element());
            chain
                .map(|ty| if let Ty::Function(inner) = ty { inner.weight } else { 0 })
                .sum::<usize>()
        };
        let weight =
            1 + weight_of(&result) + parameters.iter().map(|it| weight_of(&it.ty)).sum::<usize>();
        Ok(Ty::Function(Rc::new(FunctionType {
            result,
            parameters,
            is_open: written.is_none(),
            weight,
        })))
    }

    /// It is declared only so that no other has its name, and a later one's size may use it.
    fn prototype_parameter(&mut self, parameter: &Declaration) -> Lowered<Qualified> {
        let name = parameter.declarators[0].name;
        let ty = self.parameter_type(parameter)?;
        if ty.ty == Ty::Void {
            self.complete_size(&ty.ty, name.span)?;
        }
        if !name.text.is_empty() {
            let nowhere = Location::Memory(Value::number(self.types.widths.address, 0));
            self.declare_unseen(name, Meaning::Variable(Variable::new(nowhere, ty.clone())))?;
        }
        Ok(ty)
    }

    /// An array or a function is passed as a pointer.
    pub(super) fn parameter_type(&mut self, parameter: &Declaration) -> Lowered<Qualified> {
        let written = self.type_name(parameter)?;
        Ok(match written.ty.element() {
            Some(element) if written.ty.is_array() => {
                Qualified { ty: element.clone(), ..written }.pointer().into()
            }
            _ if matches!(written.ty, Ty::Function(_)) => written.pointer().into(),
            _ => written,
        })
    }

    fn array_length(&self, length: &Typed) -> Lowered<u32> {
        self.require_integer(length)?;
        match self.exact(length) {
            // One that is too long is refused by its size.
            Some(number @ 1..) => Ok(u32::try_from(number).unwrap_or(u32::MAX)),
            _ => {
                let cause = text!(
                    "an array needs at least one element",
                    "um vetor precisa de pelo menos um elemento"
                );
                Err(fault(cause, length.span, None))
            }
        }
    }

    pub(super) fn complete_size(&self, ty: &Ty, span: Span) -> Lowered<u32> {
        let size = self.types.size(ty);
        if (1..=LARGEST).contains(&size) {
            return Ok(size);
        }
        let name = self.types.name(ty);
        match size {
            _ if ty.is_variable() => Err(needs_constant_length(span)),
            0 => Err(fault(
                text!("the size of `{name}` is not known", "o tamanho de `{name}` não é conhecido"),
                span,
                text!(
                    "nothing is `void`, a struct needs its fields, and an array its size",
                    "nenhum valor pode ser `void`; uma struct precisa ter os campos definidos, e um vetor precisa ter tamanho"
                ),
            )),
            _ => Err(fault(
                text!(
                    "`{name}` does not fit in memory: it is past the limit of 16 MiB",
                    "`{name}` não cabe na memória: passa do limite de 16 MiB"
                ),
                span,
                text!("the MVN has 4096 bytes in all", "a MVN tem 4096 bytes ao todo"),
            )),
        }
    }

    /// The type of a cast or a parameter.
    pub(super) fn type_name(&mut self, declaration: &Declaration) -> Lowered<Qualified> {
        let base = self.base_type(declaration)?;
        self.declared_type(&base, &declaration.declarators[0])
    }
}

fn too_deep(span: Span) -> Fault {
    let cause = text!(
        "this type is past the nesting limit of {MAX_NESTING} levels",
        "este tipo passa do limite de aninhamento de {MAX_NESTING} níveis"
    );
    fault(cause, span, None)
}

fn simple_type(words: &[&str], span: Span) -> Lowered<Ty> {
    let signed = !words.contains(&"unsigned");
    let mut rest: Vec<_> = words.iter().copied().filter(|word| !word.ends_with("signed")).collect();
    rest.sort_unstable();
    let has_sign = rest.len() < words.len();
    Ok(match rest[..] {
        _ if words.len() - rest.len() > 1 => return Err(no_type(span)),
        [] | ["int"] => Ty::Integer(Rank::Int, signed),
        ["char"] if has_sign && signed => Ty::Integer(Rank::SignedChar, true),
        ["char"] => Ty::Integer(Rank::Char, signed),
        ["short"] | ["int", "short"] => Ty::Integer(Rank::Short, signed),
        ["long"] | ["int", "long"] => Ty::Integer(Rank::Long, signed),
        ["_Bool"] if !has_sign => Ty::Integer(Rank::Bool, false),
        ["void"] if !has_sign => Ty::Void,
        ["float"] if !has_sign => Ty::Float,
        ["double"] if !has_sign => Ty::Double,
        ["long", "long"] | ["int", "long", "long"] => Ty::Integer(Rank::LongLong, signed),
        // C lets it be the same as `double`, as it is on Windows.
        ["double", "long"] if !has_sign => Ty::Double,
        _ => return Err(no_type(span)),
    })
}

fn no_type(span: Span) -> Fault {
    let fix = text!(
        "`BICEPS` goes only with an integer type, and there is one type in a declaration",
        "`BICEPS` só vale para tipos inteiros, e cada declaração tem um único tipo"
    );
    fault(text!("these words do not make a type", "estas palavras não formam um tipo"), span, fix)
}
