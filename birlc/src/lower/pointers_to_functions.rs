//! Pointers to functions. The IR has none, so each function whose address is taken gets a number.
//! A call through a pointer goes to a dispatcher, which compares the number with that of each
//! function that is called in the same way.

use mvn_ir::{Builder, Exit, FunctionId, Relation, Value};
use mvn_source::RunTimeError;

use super::Lowering;
use super::functions::{Convention, Signature};

#[derive(Default)]
pub(super) struct FunctionPointers {
    /// A function's number is one more than its index here, since 0 is `NULL`.
    numbered: Vec<(FunctionId, Convention)>,
    dispatchers: Vec<(FunctionId, Convention)>,
}

impl Lowering<'_> {
    pub(super) fn address_of_function(&mut self, signature: &Signature) -> Value {
        let convention = self.convention(&signature.ty);
        let numbered = &mut self.function_pointers.numbered;
        let index = numbered.iter().position(|(id, _)| *id == signature.id).unwrap_or_else(|| {
            numbered.push((signature.id, convention));
            numbered.len() - 1
        });
        Value::number(self.types.widths.address, index as i64 + 1)
    }

    /// The dispatcher for calls of one convention. It takes the pointer, and then the arguments.
    pub(super) fn dispatcher(&mut self, convention: Convention) -> FunctionId {
        let dispatchers = &mut self.function_pointers.dispatchers;
        if let Some(&(id, _)) = dispatchers.iter().find(|(_, known)| *known == convention) {
            return id;
        }
        let id = self.program.declare();
        dispatchers.push((id, convention));
        id
    }

    /// Writes the dispatchers. Call it last, when every number has been given.
    pub(super) fn define_dispatchers(&mut self) {
        let address = self.types.widths.address;
        for (dispatcher, convention) in &self.function_pointers.dispatchers {
            let mut code = Builder::new("call", &convention.results);
            code.function.is_library = true;
            let pointer = code.temporary(address);
            code.function.parameters.push(pointer);
            let mut arguments = Vec::new();
            for &ty in &convention.parameters {
                let parameter = code.temporary(ty);
                code.function.parameters.push(parameter);
                arguments.push(Value::Var(parameter));
            }
            let numbered = (1..).zip(&self.function_pointers.numbered);
            for (number, (function, _)) in numbered.filter(|(_, (_, it))| it == convention) {
                let [found, next] = [code.block(), code.block()];
                code.branch(
                    Relation::Equal,
                    pointer.into(),
                    Value::number(address, number),
                    [found, next],
                );
                code.enter(found);
                let results = code.call(*function, &arguments, &convention.results);
                code.exit(Exit::Return(results));
                code.enter(next);
            }
            code.exit(Exit::Fail(RunTimeError::BadAddress));
            self.program.define(*dispatcher, code.finish());
        }
    }
}
