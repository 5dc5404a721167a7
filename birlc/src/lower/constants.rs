//! Constant expressions. One is lowered like any other, but into a scratch function whose builder
//! folds. It is constant if that leaves no code and no test undecided.

use mvn_ir::{Base, Builder, Value};
use mvn_source::text;

use super::{Lowered, Lowering, Typed, fault};
use crate::ast::Expression;
use crate::types::Ty;

impl Lowering<'_> {
    /// Does `work` without leaving code or giving warnings, as for the operand of `sizeof`.
    pub(super) fn in_scratch<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<T> {
        let mut scratch = Builder::new("", &[]);
        scratch.function.is_library = true;
        let real = std::mem::replace(self.code(), scratch);
        let was_undecided = std::mem::take(&mut self.current.is_undecided);
        let was_in_scratch = std::mem::replace(&mut self.current.is_in_scratch, true);
        let result = work(self);
        self.current.is_in_scratch = was_in_scratch;
        *self.code() = real;
        self.current.is_undecided = was_undecided;
        result
    }

    /// What `work` gives, if it is a constant.
    fn folded(&mut self, work: impl FnOnce(&mut Self) -> Lowered<Typed>) -> Lowered<Option<Typed>> {
        self.in_scratch(|lowering| {
            lowering.code().folds = true;
            let value = work(lowering)?;
            // An empty function still has its exit.
            let has_code = lowering.code().function.size() > 1;
            let is_constant =
                !has_code && !lowering.current.is_undecided && lowering.is_fixed(value.value);
            // The address of a `long long` variable is fixed, but its value is not.
            let is_variable = value.ty.is_long_long() && lowering.exact(&value).is_none();
            Ok((is_constant && !is_variable).then_some(value))
        })
    }

    /// Whether a value is the same in every call. The address of a function's own object is not.
    fn is_fixed(&self, value: Value) -> bool {
        match value {
            Value::Var(_) => false,
            Value::Address(_, Base::Object(id), _) => self.program.objects[id].owner.is_none(),
            _ => true,
        }
    }

    pub(super) fn constant(&mut self, expression: &Expression) -> Lowered<Option<Typed>> {
        self.folded(|it| it.value(expression))
    }

    /// The expression converted to a scalar type, if that is a constant.
    pub(super) fn constant_of(
        &mut self,
        ty: &Ty,
        expression: &Expression,
    ) -> Lowered<Option<Value>> {
        let Some(value) = self.constant(expression)? else { return Ok(None) };
        if !ty.is_scalar() {
            return Ok(None);
        }
        self.check_assignable(&value, ty)?;
        Ok(self.folded(|it| Ok(it.cast_typed(&value, ty)))?.map(|it| it.value))
    }

    pub(super) fn integer_constant(&mut self, expression: &Expression) -> Lowered<i128> {
        let number = self.constant(expression)?.and_then(|value| self.exact(&value));
        number.ok_or_else(|| {
            fault(
                text!(
                    "this must be an integer constant",
                    "esta expressão precisa ser uma constante inteira"
                ),
                expression.span,
                None,
            )
        })
    }
}
