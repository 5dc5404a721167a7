//! Structs and unions: their tags, and where their fields lie.

use mvn_source::{Diagnostic, Span, text};

use super::scopes::{Meaning, tag_key};
use super::specifiers::LARGEST;
use super::variable_arrays::needs_constant_length;
use super::{Fault, Lowered, Lowering, fault};
use crate::ast::{Declaration, Declarator, Name, RecordKind};
use crate::parser::unsupported;
use crate::types::{Field, Qualified, Record, Ty};

impl Lowering<'_> {
    pub(super) fn record_type(
        &mut self,
        declaration: &Declaration,
        kind: RecordKind,
        tag: Option<Name>,
        fields: Option<&[Declaration]>,
    ) -> Lowered<Ty> {
        let span = declaration.base_span;
        let index = match tag {
            Some(tag) => {
                // `struct s {...}` and `struct s;` are about this scope's `s`, whatever is outside.
                let is_declared_here = fields.is_some() || declaration.declarators.is_empty();
                let index = self.tagged_record(kind, tag, is_declared_here)?;
                self.note_tag(tag, index, fields.map(|_| span));
                index
            }
            None => self.new_record(kind, ""),
        };
        if let Some(fields) = fields {
            self.define_record(index, fields, tag.map_or(span, |tag| tag.span))?;
        }
        Ok(Ty::Record(index))
    }

    fn new_record(&mut self, kind: RecordKind, name: &str) -> usize {
        self.types.records.push(Record { kind, name: name.to_owned(), ..Record::default() });
        self.types.records.len() - 1
    }

    fn tagged_record(
        &mut self,
        kind: RecordKind,
        tag: Name,
        is_declared_here: bool,
    ) -> Lowered<usize> {
        let key = tag_key(tag.text);
        let known = if is_declared_here {
            self.scopes.for_tags().names.get(&key)
        } else {
            self.scopes.entry(&key)
        };
        if let Some(entry) = known
            && let Meaning::Type(Qualified { ty: Ty::Record(index), .. }) = entry.meaning
        {
            let known_kind = self.types.records[index].kind;
            if known_kind != kind {
                return Err(other_kind(tag, known_kind, entry.span).into());
            }
            return Ok(index);
        }
        if !is_declared_here && matches!(self.scopes.find(tag.text), Some(Meaning::Unknown)) {
            return Err(Fault(None));
        }
        let index = self.new_record(kind, tag.text);
        self.scopes.for_tags().insert(&key, Meaning::Type(Ty::Record(index).into()), tag.span);
        Ok(index)
    }

    fn define_record(&mut self, index: usize, fields: &[Declaration], span: Span) -> Lowered<()> {
        let Record { kind, name, .. } = &self.types.records[index];
        let mut record = Record { kind: *kind, name: name.clone(), ..Record::default() };
        for declaration in fields {
            let base = self.base_type(declaration)?;
            if declaration.declarators.is_empty() {
                return Err(nameless_field(declaration.base_span));
            }
            for declarator in &declaration.declarators {
                let ty = self.declared_type(&base, declarator)?;
                self.note_field(declarator.name, &ty.ty, index);
                self.add_field(&mut record, declarator, ty)?;
            }
        }
        if self.types.records[index].size > 0 {
            return Err(defined_twice(&self.types.name(&Ty::Record(index)), span));
        }
        record.size = record.size.next_multiple_of(2);
        self.types.records[index] = record;
        self.complete_size(&Ty::Record(index), span).map(drop)
    }

    fn add_field(
        &mut self,
        record: &mut Record,
        declarator: &Declarator,
        Qualified { ty, is_const }: Qualified,
    ) -> Lowered<()> {
        let Name { text: name, span } = declarator.name;
        let is_repeated = record.indices.insert(name.to_owned(), record.fields.len()).is_some();
        if is_repeated || declarator.initializer.is_some() || matches!(ty, Ty::Function(_)) {
            return Err(unfit_field(name, span));
        }
        if ty.is_variable() {
            return Err(needs_constant_length(span));
        }
        if matches!(ty, Ty::Array(_, 0)) {
            return Err(field_without_size(span));
        }
        let size = self.complete_size(&ty, span)?;
        let offset = match record.kind {
            RecordKind::Union => 0,
            RecordKind::Struct if size == 1 => record.size,
            // Words start at even addresses, where the MVN's assembler can lay them out.
            RecordKind::Struct => record.size.next_multiple_of(2),
        };
        record.size = record.size.max(offset + size).min(LARGEST + 2);
        record.depth = record.depth.max(self.types.depth(&ty) + 1);
        let described = name.len().saturating_add(self.types.shape_bytes(&ty));
        record.shape_bytes = record.shape_bytes.saturating_add(described);
        record.fields.push(Field { name: name.to_owned(), ty, is_const, offset, place: span });
        Ok(())
    }
}

fn other_kind(tag: Name, kind: RecordKind, first: Option<Span>) -> Diagnostic {
    let name = tag.text;
    let word = kind.word();
    Diagnostic::error(text!(
        "`{name}` is the name of a `{word}`",
        "`{name}` é o nome de uma `{word}`"
    ))
    .at(tag.span)
    .related(first, text!("declared here", "declarada aqui"))
    .help(text!(
        "write `{word} {name}`, or choose another name",
        "escreva `{word} {name}` ou escolha outro nome"
    ))
}

fn nameless_field(span: Span) -> Fault {
    let cause = text!("this field has no name", "este campo não tem nome");
    fault(cause, span, text!("add one before the `;`", "acrescente um nome antes do `;`"))
}

fn field_without_size(span: Span) -> Fault {
    let what =
        text!("a field that is an array with no size", "um campo que é um vetor sem tamanho");
    let fix = text!(
        "give it a size, or make it a pointer to memory from `malloc`",
        "indique o tamanho, ou use um ponteiro para memória obtida com `malloc`"
    );
    unsupported(what, span, fix).into()
}

fn defined_twice(name: &str, span: Span) -> Fault {
    let cause = text!("`{name}` is declared twice", "o tipo `{name}` foi declarado duas vezes");
    let fix =
        text!("rename one, or leave its fields out", "troque um dos nomes ou não repita os campos");
    fault(cause, span, fix)
}

fn unfit_field(name: &str, span: Span) -> Fault {
    let cause = text!("`{name}` cannot be a field here", "`{name}` não pode ser um campo aqui");
    let fix = text!(
        "each field has its own name, and no value or parameters",
        "cada campo precisa de um nome diferente e não pode ter valor inicial nem parâmetros"
    );
    fault(cause, span, fix)
}
