//! Tells debuggers of the source's variables, results and constants. Only the MVN has a debugger,
//! so nothing is told of what could not be there.

use std::collections::HashMap;

use mvn_ir::{Home, Symbol, Type, Value};
use mvn_source::{Constant, Lifetime, Shape, Span};

use super::Lowering;
use crate::ast::{Name, RecordKind};
use crate::predefined;
use crate::types::{Qualified, Ty};

/// The types that pointers point to. Their shapes are made last, when every struct is complete.
#[derive(Default)]
pub(super) struct Pointees {
    types: Vec<Ty>,
    indices: HashMap<Ty, usize>,
}

impl Pointees {
    fn index_of(&mut self, ty: &Ty) -> usize {
        *self.indices.entry(ty.clone()).or_insert_with(|| {
            self.types.push(ty.clone());
            self.types.len() - 1
        })
    }
}

impl Lowering<'_> {
    pub(super) fn describe_variable(
        &mut self,
        name: Name,
        ty: &Qualified,
        home: Home,
        lifetime: Lifetime,
    ) {
        if self.current.is_library || !self.can_describe(&ty.ty) {
            return;
        }
        let shape = match home {
            Home::Object(..) => self.shape(&ty.ty),
            _ => self.shape_as_value(&ty.ty),
        };
        let symbol = Symbol { name: name.text.to_owned(), shape, scope: self.scope_of(name), home };
        let declaration = self.program.add_symbol(symbol, self.current.id);
        declaration.lifetime = lifetime;
        declaration.is_constant = ty.is_const;
    }

    pub(super) fn describe_result(&mut self, ty: &Ty) {
        if *ty != Ty::Void && self.can_describe(ty) {
            self.current.builder.function.result_shape = Some(self.shape_as_value(ty));
        }
    }

    pub(super) fn describe_constant(&mut self, name: Name, value: Value) {
        if !self.current.builder.function.is_library {
            let scope = self.scope_of(name);
            let constant = Constant::new(name.text, value.int().unwrap_or_default(), scope);
            self.program.names.constants.push(constant);
        }
    }

    /// Adds the macros, the predefined constants and what the pointers point to.
    pub(super) fn describe_names(&mut self, macros: &[Constant]) {
        let constants = &mut self.program.names.constants;
        for (name, value, ty) in predefined::constants(self.types.widths) {
            if (ty.is_signed() || name == "NULL")
                && let Some(number) = value.int()
            {
                constants.insert(0, Constant::new(name, number, None));
            }
        }
        constants.extend_from_slice(macros);
        // Describing one type can add more to the list.
        while let Some(ty) = self.pointees.types.get(self.program.names.pointees.len()).cloned() {
            let shape =
                if self.can_describe(&ty) { self.shape(&ty) } else { Shape::Record(vec![]) };
            self.program.names.pointees.push(shape);
        }
    }

    fn can_describe(&mut self, ty: &Ty) -> bool {
        self.types.widths.address == Type::I16
            && self.types.size(ty) <= 0x1000
            && self.limits.add_description(self.types.shape_bytes(ty))
    }

    /// A name's scope: from the statement that declares it to the end of its block.
    fn scope_of(&mut self, name: Name) -> Option<Span> {
        let statement = self.current.builder.span.unwrap_or(name.span);
        Some(statement.to(name.span).to(self.scopes.innermost().end?))
    }

    /// A byte that is not in memory has a whole word.
    fn shape_as_value(&mut self, ty: &Ty) -> Shape {
        match self.shape(ty) {
            Shape::Character { signed, .. } => Shape::Character { bytes: 2, signed },
            Shape::Integer { bytes: 1, signed } => Shape::Integer { bytes: 2, signed },
            shape => shape,
        }
    }

    /// How a value lies in memory.
    fn shape(&mut self, ty: &Ty) -> Shape {
        let bytes = self.types.size(ty);
        let signed = ty.is_signed();
        match ty {
            _ if ty.is_character() => Shape::Character { bytes, signed },
            Ty::Float | Ty::Double => Shape::Float { bytes },
            Ty::Pointer(target)
                if matches!(target.ty, Ty::Void | Ty::Function(_) | Ty::VariableArray(..)) =>
            {
                Shape::Pointer
            }
            Ty::Pointer(target) => Shape::PointerTo(self.pointees.index_of(&target.ty)),
            Ty::Array(element, length) => Shape::Array(Box::new(self.shape(element)), *length),
            Ty::Record(index) if self.types.records[*index].kind == RecordKind::Union => {
                self.union_shape(*index)
            }
            Ty::Record(index) => self.record_shape(*index),
            _ => Shape::Integer { bytes, signed },
        }
    }

    fn union_shape(&mut self, index: usize) -> Shape {
        let record = &self.types.records[index];
        let bytes = record.size;
        let fields: Vec<_> =
            record.fields.iter().map(|it| (it.name.clone(), it.ty.clone())).collect();
        Shape::Union {
            fields: fields.into_iter().map(|(name, ty)| (name, self.shape(&ty))).collect(),
            bytes,
        }
    }

    fn record_shape(&mut self, index: usize) -> Shape {
        let mut shapes = Vec::new();
        for at in 0..self.types.records[index].fields.len() {
            let record = &self.types.records[index];
            let field = &record.fields[at];
            let next = record.fields.get(at + 1).map_or(record.size, |next| next.offset);
            let is_padded = field.offset + self.types.size(&field.ty) < next;
            let name = field.name.clone();
            let ty = field.ty.clone();
            shapes.push((name, self.shape(&ty)));
            if is_padded {
                shapes.push((String::new(), Shape::Integer { bytes: 1, signed: true }));
            }
        }
        Shape::Record(shapes)
    }
}
