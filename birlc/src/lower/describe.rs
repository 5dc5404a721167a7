//! Tells debuggers of the source's variables, results and constants. Only the MVN has a debugger,
//! so nothing is told of what could not be there.

use std::collections::HashMap;

use mvn_ir::{Declaration, Home, Symbol, Type, Value};
use mvn_source::{Constant, Shape, Span};

use super::Lowering;
use super::scopes::predefined;
use crate::ast::Name;
use crate::types::Ty;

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
        ty: &Ty,
        home: Home,
    ) -> Option<&mut Declaration> {
        if self.current.builder.function.is_library || !self.can_describe(ty) {
            return None;
        }
        let shape = match home {
            Home::Object(..) => self.shape(ty),
            _ => self.shape_as_value(ty),
        };
        let symbol = Symbol { name: name.text.to_owned(), shape, scope: self.scope_of(name), home };
        Some(self.program.add_symbol(symbol, self.current.id))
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
        for (name, value, _) in predefined(self.types.widths) {
            constants.insert(0, Constant::new(name, value.int().unwrap_or_default(), None));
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

    /// From the statement that declares a name to the end of its block.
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
        let (bytes, signed) = (self.types.size(ty), ty.is_signed());
        match ty {
            _ if ty.is_character() => Shape::Character { bytes, signed },
            Ty::Float | Ty::Double => Shape::Float { bytes },
            Ty::Pointer(target) if **target == Ty::Void => Shape::Pointer,
            Ty::Pointer(target) => Shape::PointerTo(self.pointees.index_of(target)),
            Ty::Array(element, length) => Shape::Array(Box::new(self.shape(element)), *length),
            Ty::Record(index) => self.record_shape(*index),
            Ty::Void | Ty::Integer(..) => Shape::Integer { bytes, signed },
        }
    }

    fn record_shape(&mut self, index: usize) -> Shape {
        let mut shapes = Vec::new();
        for at in 0..self.types.records[index].fields.len() {
            let record = &self.types.records[index];
            let field = &record.fields[at];
            let next = record.fields.get(at + 1).map_or(record.size, |next| next.offset);
            let is_padded = field.offset + self.types.size(&field.ty) < next;
            let (name, ty) = (field.name.clone(), field.ty.clone());
            shapes.push((name, self.shape(&ty)));
            if is_padded {
                shapes.push((String::new(), Shape::Integer { bytes: 1, signed: true }));
            }
        }
        Shape::Record(shapes)
    }
}
