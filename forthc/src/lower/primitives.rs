//! The IR of each primitive.

use mvn_ir::{Base, Binary, Format, Op, Type, Value, Width};

use super::word::Word;
use crate::code::Primitive;

impl Word<'_, '_> {
    pub(super) fn primitive(&mut self, primitive: Primitive) {
        let mut cells = self.take(primitive.effect().0);
        if ends_with_a_narrow_operand(primitive)
            && let Some(last) = cells.last_mut()
        {
            *last = self.code.convert(*last, true, Type::I16);
        }
        if primitive.sees_the_stack() {
            self.settle();
        }
        let ty = self.ty;
        let code = &mut self.code;
        let result = match (primitive, &cells[..]) {
            (Primitive::Binary(binary), &[left, right]) => code.binary(binary, left, right),
            (Primitive::Compare(relation), &[left, right]) => code
                .select([-1, 0].map(|flag| Value::number(ty, flag)), |code, targets| {
                    code.branch(relation, left, right, targets)
                }),
            (Primitive::Double(binary), _) => return self.double(binary, &cells),
            (Primitive::Fetch, &[address]) => code.load(Width::Whole, address, ty),
            (Primitive::FetchByte, &[address]) => code.load(Width::Byte, address, Type::I16),
            (Primitive::Store, &[value, address]) => {
                return code.store(Width::Whole, address, value);
            }
            (Primitive::StoreByte, &[value, address]) => {
                let value = code.convert(value, true, Type::I16);
                return code.store(Width::Byte, address, value);
            }
            (Primitive::Emit, _) => return code.push(Op::PutChar, &cells, &[]),
            (Primitive::PrintNumber { signed }, _) => {
                return code.push(
                    Op::PutNumber(Format::new("", None, if signed { 'd' } else { 'u' })),
                    &cells,
                    &[],
                );
            }
            (Primitive::Key, _) => code.compute(Op::GetChar, &[], Type::I16),

            (Primitive::Depth, _) => self.stack_routine("depth", &[])[0],
            (Primitive::FetchCell | Primitive::StoreCell, &[.., index]) => {
                let offset = code.binary(Binary::Multiply, index, Value::i16(ty.bytes() as i16));
                let address =
                    code.binary(Binary::Add, offset, Value::Address(Type::I16, Base::HeapStart, 0));
                match cells[..] {
                    [value, _] => return code.store(Width::Whole, address, value),
                    _ => code.load(Width::Whole, address, ty),
                }
            }
            _ => return,
        };
        self.stack.push(self.code.convert(result, true, ty));
    }

    /// Two 16-bit cells become a 32-bit value, and back, by way of memory: the MVN has no cheap shift.
    fn double(&mut self, binary: Binary, cells: &[Value]) {
        let scratch = self.shared.buffer("double", 8);
        let at = |offset| self.shared.program.address(scratch, offset);
        let [left, right] = [0, 1].map(|operand| match cells[2 * operand..][..2] {
            [low, Value::Int(_, 0)] => self.code.convert(low, false, Type::I32),
            ref halves => {
                self.code.store(Width::Whole, at(4 * operand as i32), halves[1]);
                self.code.store(Width::Whole, at(4 * operand as i32 + 2), halves[0]);
                self.code.load(Width::Whole, at(4 * operand as i32), Type::I32)
            }
        });
        let result = self.code.binary(binary, left, right);
        self.code.store(Width::Whole, at(0), result);
        self.stack.extend([2, 0].map(|offset| self.code.load(Width::Whole, at(offset), Type::I16)));
    }
}

/// Whatever a cell's width, the IR has 16 bits for an address, a character, a width or a count.
fn ends_with_a_narrow_operand(primitive: Primitive) -> bool {
    match primitive {
        Primitive::Binary(binary) => binary.is_shift(),
        Primitive::Drop | Primitive::Compare(_) | Primitive::Double(_) => false,
        _ => true,
    }
}
