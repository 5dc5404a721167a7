//! From a type as it is written to a [`Ty`].

use std::rc::Rc;

use mvn_ir::Value;
use mvn_source::{MAX_NESTING, Span, text};

use super::scopes::Meaning;
use super::{Fault, Lowered, Lowering, fault};
use crate::ast::{BaseType, Declaration, Declarator, Expression, Name};
use crate::parser::unsupported;
use crate::types::{Field, Rank, Record, Ty};

/// The largest object, in bytes, on any target.
const LARGEST: u32 = 16 << 20;

impl Lowering<'_> {
    pub(super) fn base_type(&mut self, declaration: &Declaration) -> Lowered<Ty> {
        match &declaration.base {
            BaseType::Words(words) => simple_type(words, declaration.base_span),
            BaseType::Named(name) => match self.look_up(name.text) {
                Some(Meaning::Type(ty)) => Ok(ty.clone()),
                _ => Err(self.undeclared(name.text, name.span)),
            },
            BaseType::Struct(tag, fields) => {
                self.record_type(*tag, fields.as_deref(), declaration.base_span)
            }
            BaseType::Enum(members) => {
                let mut next = 0;
                for (name, value) in members {
                    next = value.as_ref().map_or(Ok(next), |value| self.integer_constant(value))?;
                    let value = Value::number(self.types.widths.int, next);
                    self.declare(*name, Meaning::Constant(value, Ty::INT))?;
                    self.describe_constant(*name, value);
                    next += 1;
                }
                Ok(Ty::INT)
            }
        }
    }

    fn record_type(
        &mut self,
        tag: Option<Name>,
        fields: Option<&[Declaration]>,
        span: Span,
    ) -> Lowered<Ty> {
        let name = tag.map_or("", |tag| tag.text);
        let key = format!("struct {name}");
        let index = match self.scopes.find(&key) {
            Some(&Meaning::Type(Ty::Record(index)))
                if tag.is_some() && (fields.is_none() || self.types.records[index].size == 0) =>
            {
                index
            }
            None if fields.is_none()
                && matches!(self.scopes.find(name), Some(Meaning::Unknown)) =>
            {
                return Err(Fault(None));
            }
            _ => {
                self.types.records.push(Record { name: name.to_owned(), ..Record::default() });
                let meaning = Meaning::Type(Ty::Record(self.types.records.len() - 1));
                tag.map(|tag| self.declare(Name { text: &key, ..tag }, meaning)).transpose()?;
                self.types.records.len() - 1
            }
        };
        if let Some(tag) = tag {
            self.note_tag(tag, &key, index, fields.map(|_| span));
        }
        let Some(declarations) = fields else { return Ok(Ty::Record(index)) };
        let mut record = Record { name: name.to_owned(), ..Record::default() };
        for declaration in declarations {
            let base = self.base_type(declaration)?;
            for declarator in &declaration.declarators {
                let Name { text: name, span } = declarator.name;
                let ty = self.declared_type(&base, declarator)?;
                let size = self.complete_size(&ty, span)?;
                if record.indices.insert(name.to_owned(), record.fields.len()).is_some()
                    || declarator.initializer.is_some()
                    || declarator.parameters.is_some()
                {
                    let fix = text!(
                        "each field has its own name, and no value or parameters",
                        "cada campo tem um nome próprio, sem valor nem parâmetros"
                    );
                    return Err(fault(
                        text!(
                            "`{name}` cannot be a field here",
                            "`{name}` não pode ser um campo aqui"
                        ),
                        span,
                        fix,
                    ));
                }
                // Words start at even addresses, where the MVN's assembler can lay them out.
                let offset = if size == 1 { record.size } else { record.size.next_multiple_of(2) };
                (record.size, record.depth) =
                    ((offset + size).min(LARGEST + 2), record.depth.max(self.types.depth(&ty) + 1));
                let described = name.len().saturating_add(self.types.shape_bytes(&ty));
                record.shape_bytes = record.shape_bytes.saturating_add(described);
                self.note_field(declarator.name, &ty, index);
                record.fields.push(Field { name: name.to_owned(), ty, offset, place: span });
            }
        }
        record.size = record.size.next_multiple_of(2);
        self.types.records[index] = record;
        self.complete_size(&Ty::Record(index), span).map(|_| Ty::Record(index))
    }

    /// An array with no size gets length 0, until its initialiser gives one.
    pub(super) fn declared_type(&mut self, base: &Ty, declarator: &Declarator) -> Lowered<Ty> {
        let span = declarator.name.span;
        if self.types.depth(base) + declarator.pointers + declarator.dimensions.len() > MAX_NESTING
        {
            return Err(fault(
                text!(
                    "this type is past the nesting limit of {MAX_NESTING} levels",
                    "este tipo passa do limite de aninhamento de {MAX_NESTING} níveis"
                ),
                span,
                None,
            ));
        }
        let mut ty = (0..declarator.pointers).fold(base.clone(), |ty, _| ty.pointer());
        for dimension in declarator.dimensions.iter().rev() {
            self.complete_size(&ty, span)?;
            ty = Ty::Array(
                Rc::new(ty),
                dimension.as_ref().map_or(Ok(0), |size| self.array_length(size))?,
            );
        }
        Ok(ty)
    }

    fn array_length(&mut self, size: &Expression) -> Lowered<u32> {
        let length = self.constant(size)?.filter(|it| it.ty.is_integer()).ok_or_else(|| {
            let fix = text!(
                "give it a constant size, large enough for every case",
                "dê a ele um tamanho constante, suficiente para todos os casos"
            );
            unsupported(
                text!("a variable-length array", "um vetor de tamanho variável"),
                size.span,
                fix,
            )
        })?;
        u32::try_from(self.exact(&length).unwrap_or(0))
            .ok()
            .filter(|&length| length > 0)
            .ok_or_else(|| {
                fault(
                    text!(
                        "an array needs at least one element",
                        "um vetor precisa de pelo menos um elemento"
                    ),
                    size.span,
                    None,
                )
            })
    }

    pub(super) fn complete_size(&self, ty: &Ty, span: Span) -> Lowered<u32> {
        let size = self.types.size(ty);
        if (1..=LARGEST).contains(&size) {
            return Ok(size);
        }
        let name = self.types.name(ty);
        match size {
            0 => Err(fault(
                text!("the size of `{name}` is not known", "o tamanho de `{name}` não é conhecido"),
                span,
                text!(
                    "nothing is `void`, a struct needs its fields, and an array its size",
                    "nada é `void`, um struct precisa dos campos, e um vetor do tamanho"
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
    pub(super) fn type_name(&mut self, declaration: &Declaration) -> Lowered<Ty> {
        let base = self.base_type(declaration)?;
        self.declared_type(&base, &declaration.declarators[0])
    }
}

fn simple_type(words: &[&str], span: Span) -> Lowered<Ty> {
    let signed = !words.contains(&"unsigned");
    let mut rest: Vec<_> = words.iter().copied().filter(|word| !word.ends_with("signed")).collect();
    rest.sort_unstable();
    let has_sign = rest.len() < words.len();
    Ok(match rest[..] {
        [] | ["int"] => Ty::Integer(Rank::Int, signed),
        ["char"] => Ty::Integer(Rank::Char, signed),
        ["short"] | ["int", "short"] => Ty::Integer(Rank::Short, signed),
        ["long"] | ["int", "long"] => Ty::Integer(Rank::Long, signed),
        ["bool"] if !has_sign => Ty::Integer(Rank::Bool, false),
        ["void"] if !has_sign => Ty::Void,
        ["float"] if !has_sign => Ty::Float,
        ["double"] if !has_sign => Ty::Double,
        [.., "long", "long"] | ["double", "long"] => {
            let fix = text!(
                "the widest types are `MONSTRAO`, of 32 bits, and `TRAPEZIO DESCENDENTE`",
                "os tipos mais largos são `MONSTRAO`, de 32 bits, e `TRAPEZIO DESCENDENTE`"
            );
            return Err(unsupported(
                text!("`long long` and `long double`", "`long long` e `long double`"),
                span,
                fix,
            )
            .into());
        }
        _ => {
            let fix = text!(
                "`BICEPS` goes only with an integer type, and there is one type in a declaration",
                "`BICEPS` só acompanha um tipo inteiro, e há um só tipo em uma declaração"
            );
            return Err(fault(
                text!("these words do not make a type", "estas palavras não formam um tipo"),
                span,
                fix,
            ));
        }
    })
}
