//! The shadow's arithmetic. It is the IR's, but for the EWVM's numbers, which do not wrap.

use mvn_ir::{Binary, Op, Relation, Type, Value};

use super::{Cell, Stuck};
use crate::cells::Cells;

pub(super) fn single(cells: Cells, binary: Binary, left: Cell, right: Cell) -> Result<Cell, Stuck> {
    let Some((left, right)) = left.zip(right) else { return Ok(None) };
    if cells != Cells::Ewvm {
        return in_type(cells.ty(), binary, left, right);
    }
    let (left, right) = (i128::from(left), i128::from(right));
    let result = match binary {
        Binary::Add => Some(left + right),
        Binary::Subtract => Some(left - right),
        Binary::Multiply => Some(left * right),
        Binary::Divide => left.checked_div(right),
        _ => left.checked_rem(right),
    };
    Ok(cells.exactly(result.ok_or(Stuck::Failed)?))
}

/// On two pairs of 16-bit cells, each with its low cell first.
pub(super) fn double(binary: Binary, operands: [Cell; 4]) -> Result<[Cell; 2], Stuck> {
    let [Some(a), Some(b), Some(c), Some(d)] = operands else { return Ok([None; 2]) };
    let cells = Cells::Bits16;
    let result = in_type(Type::I32, binary, cells.join(a, b), cells.join(c, d))?;
    Ok([0, 16].map(|shift| result.map(|number| cells.wrap(number >> shift))))
}

pub(super) fn compare(cells: Cells, relation: Relation, left: Cell, right: Cell) -> Cell {
    let holds = match relation {
        Relation::Equal => left? == right?,
        Relation::Below => cells.unsigned(left?) < cells.unsigned(right?),
        _ => left? < right?,
    };
    Some(-i64::from(holds))
}

fn in_type(ty: Type, binary: Binary, left: i64, right: i64) -> Result<Cell, Stuck> {
    let right_type = if binary.is_shift() { Type::I16 } else { ty };
    let operands = [Value::number(ty, left), Value::number(right_type, right)];
    let result = Op::Binary(binary).evaluate(&operands, ty).transpose();
    Ok(result.map_err(|_| Stuck::Failed)?.and_then(Value::int).map(i64::from))
}
