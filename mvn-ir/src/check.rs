//! The rules that passes and back ends count on.

use crate::{
    Base, Binary, CallGraph, Exit, Function, Instruction, Op, Program, Relation, Type, Value, Width,
};

impl Program {
    /// Says which rule is broken, and where. That is a fault of whoever built the program.
    pub fn check(&self) -> Result<(), String> {
        for function in &self.functions {
            let fault =
                |block, what: String| format!("in `{}`, block {block}: {what}", function.name);
            for (id, block) in function.blocks.iter().enumerate() {
                let values = block.operands().copied().chain(block.results().map(Value::Var));
                if let Some(value) = values.into_iter().find(|value| !self.exists(*value, function))
                {
                    return Err(fault(id, format!("{value:?} does not exist")));
                }
                if let Some(instruction) =
                    block.instructions.iter().find(|it| !self.is_well_typed(it))
                {
                    return Err(fault(id, format!("ill-typed {instruction:?}")));
                }
                if !exit_is_sound(&block.exit, function) {
                    return Err(fault(id, format!("unsound {:?}", block.exit)));
                }
            }
        }
        let main = &self.functions[Self::MAIN];
        if !main.parameters.is_empty()
            || main.blocks.iter().any(|block| matches!(block.exit, Exit::Return(_)))
        {
            return Err("the main function takes nothing and never returns".to_owned());
        }
        match CallGraph::of(self).callees_first().find(|&id| self.functions[id].blocks.is_empty()) {
            Some(id) => Err(format!("function {id} is needed and has no code")),
            None => Ok(()),
        }
    }

    fn exists(&self, value: Value, function: &Function) -> bool {
        match value {
            Value::Var(var) => {
                let variables = if var.is_global { &self.globals } else { &function.locals };
                variables.get(var.index as usize).is_some_and(|it| it.initial.ty() == var.ty)
            }
            Value::Int(ty, number) => !ty.is_float() && ty.wrap(number.into()) == number,
            Value::Float(ty, _) => ty.is_float(),
            Value::Address(ty, base, _) => {
                ty == self.address_type
                    && !matches!(base, Base::Object(id) if id >= self.objects.len())
            }
        }
    }

    fn is_well_typed(&self, instruction: &Instruction) -> bool {
        use Type::I16;
        let operands: Vec<_> = instruction.operands.iter().map(|it| it.ty()).collect();
        let results: Vec<_> = instruction.results.iter().map(|it| it.ty).collect();
        match (&instruction.op, &operands[..], &results[..]) {
            (Op::Copy, [from], [to]) => from == to,
            (Op::Binary(binary), [left, right], [result]) => {
                let takes_floats = matches!(
                    binary,
                    Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide
                );
                left == result
                    && right == if binary.is_shift() { &I16 } else { left }
                    && (takes_floats || !left.is_float())
            }
            (Op::Negate, [from], [to]) => from == to && from.is_float(),
            (Op::Convert { .. }, [from], [to]) => from != to,
            (Op::Load(width), [address], [value]) | (Op::Store(width), [address, value], []) => {
                *address == self.address_type && (*width == Width::Whole || *value == I16)
            }
            (Op::Call(id), ..) => self.functions.get(*id).is_some_and(|callee| {
                *id != Self::MAIN
                    && callee.parameters.iter().map(|it| it.ty).eq(operands)
                    && callee.results == results
            }),
            (Op::PutText(bytes), [], []) => !bytes.contains(&0),
            (Op::PutNumber(format), [number, I16], []) => {
                number.is_float() == (format.conversion == 'f')
            }
            (Op::GetFloat, [], [number, I16]) => number.is_float(),
            (Op::LowByte { .. }, [I16], [I16])
            | (Op::PutChar, [I16], [])
            | (Op::GetChar | Op::PeekChar, [], [I16]) => true,
            _ => false,
        }
    }
}

fn exit_is_sound(exit: &Exit, function: &Function) -> bool {
    let is_typed = match exit {
        Exit::Branch(relation, [left, right], _) => {
            left.ty() == right.ty()
                && *relation
                    != if left.ty().is_float() { Relation::Below } else { Relation::AtMost }
        }
        Exit::Return(values) => {
            values.iter().map(|it| it.ty()).eq(function.results.iter().copied())
        }
        Exit::Halt(value) => value.ty() == Type::I16,
        Exit::Jump(_) | Exit::Fail(_) => true,
    };
    is_typed && exit.targets().iter().all(|target| (1..function.blocks.len()).contains(target))
}
