//! The arguments of a function's calls to itself, in terms of its own parameters.
//!
//! Each block is walked forward, and every sum or difference of parameters and numbers is noted.
//! After `t = 198 - from` and `u = t - to`, the argument `u` is `198 - from - to`.
//!
//! Invariant: a parameter that the function assigns anywhere is part of no sum. So a sum means the
//! same wherever it is read.

use mvn_ir::{Binary, BlockId, Function, FunctionId, Instruction, Op, Type, Value, Var};

/// Only the latest are remembered, which keeps the work linear.
const MOST_KNOWN: usize = 16;
/// The parameters after these are left alone, for the same reason.
pub(super) const MOST_PARAMETERS: usize = 8;

/// A number, plus each parameter times its factor. All of it wraps, as the machine's words do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Sum {
    pub number: i16,
    /// By the position of the parameter.
    pub factors: [i16; MOST_PARAMETERS],
}

impl Sum {
    fn of_parameter(position: usize) -> Self {
        let mut sum = Self::default();
        sum.factors[position] = 1;
        sum
    }

    /// `self + sign * other`.
    fn plus(mut self, sign: i16, other: Self) -> Self {
        self.number = self.number.wrapping_add(other.number.wrapping_mul(sign));
        for (factor, more) in self.factors.iter_mut().zip(other.factors) {
            *factor = factor.wrapping_add(more.wrapping_mul(sign));
        }
        self
    }

    /// The number that it adds to a parameter, if that is all that it does.
    pub(super) fn step_from(self, position: usize) -> Option<i16> {
        (self.factors == Self::of_parameter(position).factors).then_some(self.number)
    }
}

/// A call that a function makes to itself.
pub(super) struct SelfCall {
    pub block: BlockId,
    pub index: usize,
    /// `None` for one that is no sum.
    pub arguments: Vec<Option<Sum>>,
}

pub(in crate::mvn) fn assigns(function: &Function, var: Var) -> bool {
    function.blocks.iter().flat_map(|block| block.results()).any(|result| result == var)
}

/// The positions of the 16-bit parameters that keep the values that they were given.
pub(super) fn unassigned_parameters(function: &Function) -> Vec<usize> {
    let mut positions = Vec::new();
    for (position, &parameter) in function.parameters.iter().enumerate().take(MOST_PARAMETERS) {
        if parameter.ty == Type::I16 && !assigns(function, parameter) {
            positions.push(position);
        }
    }
    positions
}

/// In the order of the code.
pub(super) fn self_calls(function: &Function, id: FunctionId) -> Vec<SelfCall> {
    let mut known = Vec::new();
    for position in unassigned_parameters(function) {
        known.push((function.parameters[position], Sum::of_parameter(position)));
    }
    let parameter_count = known.len();
    let mut calls = Vec::new();
    for (block, code) in function.blocks.iter().enumerate() {
        known.truncate(parameter_count);
        for (index, instruction) in code.instructions.iter().enumerate() {
            if instruction.op == Op::Call(id) {
                let arguments = instruction.operands.iter().map(|&it| sum_of(it, &known)).collect();
                calls.push(SelfCall { block, index, arguments });
            }
            let result = result_of(instruction, &known);
            known.retain(|(var, _)| !instruction.results.contains(var));
            known.extend(result);
            if known.len() > parameter_count + MOST_KNOWN {
                known.remove(parameter_count);
            }
        }
    }
    calls
}

fn sum_of(value: Value, known: &[(Var, Sum)]) -> Option<Sum> {
    match value {
        Value::Int(Type::I16, number) => Some(Sum { number: number as i16, ..Sum::default() }),
        Value::Var(var) => known.iter().find(|(holder, _)| *holder == var).map(|&(_, sum)| sum),
        _ => None,
    }
}

/// The local that an instruction gives a sum, and that sum. A global is not followed, since any
/// call may assign it.
fn result_of(instruction: &Instruction, known: &[(Var, Sum)]) -> Option<(Var, Sum)> {
    let result = *instruction.results.first().filter(|var| !var.is_global)?;
    let operand = |at: usize| sum_of(instruction.operands[at], known);
    let sum = match instruction.op {
        Op::Copy => operand(0)?,
        Op::Binary(Binary::Add) => operand(0)?.plus(1, operand(1)?),
        Op::Binary(Binary::Subtract) => operand(0)?.plus(-1, operand(1)?),
        _ => return None,
    };
    Some((result, sum))
}
