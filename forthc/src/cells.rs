//! How wide a cell is. While compiling, any cell is held as a signed `i64`.

use mvn_ir::{Program, Type, Widths};
use mvn_source::Shape;

/// The data space starts where a main program's variables do on the MVN.
pub(crate) const DATA_START: u16 = Program::FIRST_VARIABLE;

/// The EWVM's numbers are exact up to this.
const MOST_EXACT: i64 = 1 << 53;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Cells {
    #[default]
    Bits16,
    /// Addresses still have 16 bits, and a double is computed by the library.
    Bits32,
    /// Its numbers do not wrap, and each address holds a whole one.
    Ewvm,
}

impl Cells {
    /// Cells are wide only on request, even on a target whose usual integers are.
    pub(crate) fn of(widths: Widths) -> Self {
        if widths.is_int_chosen && widths.int == Type::I32 { Self::Bits32 } else { Self::Bits16 }
    }

    /// The step from a cell's address to the next one's.
    pub(crate) fn bytes(self) -> u16 {
        self.ty().bytes() as u16
    }

    pub(crate) fn bits(self) -> u32 {
        match self {
            Self::Bits16 => 16,
            Self::Bits32 => 32,
            Self::Ewvm => MOST_EXACT.ilog2(),
        }
    }

    pub(crate) fn ty(self) -> Type {
        if self == Self::Bits32 { Type::I32 } else { Type::I16 }
    }

    /// How a debugger shows a cell.
    pub(crate) fn shape(self) -> Shape {
        Shape::Integer { bytes: self.bytes() as _, signed: true }
    }

    /// `BASE` is the cell before the data space.
    pub(crate) fn base_address(self) -> u16 {
        DATA_START - self.bytes()
    }

    /// What a cell keeps of a number.
    pub(crate) fn wrap(self, number: i64) -> i64 {
        match self {
            Self::Bits16 => (number as i16).into(),
            Self::Bits32 => (number as i32).into(),
            Self::Ewvm => number,
        }
    }

    /// The cell that a result gives; `None` if the EWVM would round it.
    pub(crate) fn exactly(self, result: i128) -> Option<i64> {
        let is_rounded = self == Self::Ewvm && result.unsigned_abs() > MOST_EXACT as u128;
        (!is_rounded).then(|| self.wrap(result as i64))
    }

    /// The cell's bits, as a number with no sign.
    pub(crate) fn unsigned(self, cell: i64) -> i64 {
        cell & ((1 << self.bits()) - 1)
    }

    /// The `count` cells that hold a number, signed or not, the lowest first; `None` if it needs more.
    pub(crate) fn split(self, number: i128, count: u32) -> Option<Vec<i64>> {
        if self == Self::Ewvm {
            return self.exactly(number).map(|cell| vec![cell]);
        }
        let limit = 1 << (count * self.bits());
        let cell = |index| self.wrap((number >> (index * self.bits())) as i64);
        (-limit / 2..limit).contains(&number).then(|| (0..count).map(cell).collect())
    }

    /// The number that a double cell holds.
    pub(crate) fn join(self, low: i64, high: i64) -> i64 {
        high << self.bits() | self.unsigned(low)
    }
}
