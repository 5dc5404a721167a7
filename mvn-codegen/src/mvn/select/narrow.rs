//! 16-bit operations.
//!
//! The machine has `+ - * /` and nothing else, so the rest is made of those: a shift is a product
//! or a quotient, and `x % 10` is `x - x / 10 * 10`. Known ranges often turn a routine into an
//! instruction or two.
//!
//! Invariant: each method leaves its result in AC, and assigns no variable. So an operand may be
//! read again late in the sequence, even if it is also the result.

use mvn_core::Opcode;
use mvn_ir::{Binary, Op, Value, Var, Width};
use mvn_source::RunTimeError;

use super::Selector;
use crate::mvn::code::Action::{Add, Deposit, Divide, Fetch, Multiply, Store, Subtract};
use crate::mvn::code::{Action, End, Place};

impl Selector<'_, '_> {
    pub(super) fn narrow_instruction(&mut self, op: &Op, operands: &[Value], results: &[Var]) {
        match (op, operands) {
            (Op::Binary(binary), &[left, right]) => self.binary(*binary, left, right),
            (&Op::LowByte { signed }, &[value]) => {
                self.load(value);
                self.low_byte(signed);
            }
            (Op::Load(Width::SignedByte), &[address]) => {
                self.fetch(address, -1);
                self.low_byte(true);
            }
            (Op::Load(width), &[address]) => {
                self.fetch(address, 0);
                if *width == Width::Byte {
                    self.runtime("_HIGH_BYTE");
                }
            }
            (Op::Store(Width::Whole), &[address, value]) => {
                let store = self
                    .word_at(address, 0)
                    .map_or_else(|| Deposit(self.patch(Opcode::Store, address, 0)), Store);
                self.load(value);
                self.emit([store]);
            }
            (Op::Store(_), &[address, value]) => self.with_right("_STORE_BYTE", address, value),
            (Op::GetChar, _) => self.runtime_alone("_GET"),
            (Op::PeekChar, _) => self.runtime_alone("_PEEK"),
            _ => self.load(operands[0]),
        }
        for &result in results {
            self.store(result);
        }
    }

    fn low_byte(&mut self, signed: bool) {
        self.emit([Multiply(Place::number(256))]);
        if signed { self.emit([Divide(Place::number(256))]) } else { self.runtime("_HIGH_BYTE") }
    }

    fn fetch(&mut self, address: Value, offset: i32) {
        let fetch = self
            .word_at(address, offset)
            .map_or_else(|| Fetch(self.patch(Opcode::Load, address, offset)), Action::Load);
        self.emit([fetch]);
    }

    pub(super) fn with_right(&mut self, routine: &'static str, left: Value, right: Value) {
        self.set_runtime("_RIGHT", self.place(right));
        self.load(left);
        self.runtime(routine);
    }

    fn binary(&mut self, binary: Binary, left: Value, right: Value) {
        let action = match binary {
            Binary::Add => Add,
            Binary::Subtract => Subtract,
            Binary::Multiply => Multiply,
            _ if binary.divides() => return self.division(binary, left, right),
            _ if binary.is_shift() => return self.shift(binary, left, right),
            _ => return self.bitwise(binary, left, right),
        };
        self.load(left);
        self.emit([action(self.place(right))]);
    }

    fn division(&mut self, binary: Binary, left: Value, right: Value) {
        if self.facts.may_be_zero(right) {
            let fails = self.new_block();
            let goes_on = self.new_block();
            self.blocks[fails].end = End::Fail(RunTimeError::DivisionByZero);
            self.load(right);
            self.end(End::IfZero([fails, goes_on]));
            self.current = goes_on;
        }
        let natural = |value| self.facts.range(value).low >= 0;
        let is_signed = matches!(binary, Binary::Divide | Binary::Remainder)
            || (natural(left) && natural(right));
        let power_of_two = right.int().map(|it| it as u16).filter(|it| it.is_power_of_two());
        if let (Binary::RemainderUnsigned, Some(modulus)) = (binary, power_of_two) {
            return self.low_bits(left, modulus);
        }
        if is_signed {
            self.load(left);
            self.emit([Divide(self.place(right))]);
        } else {
            self.with_right("_UDIVIDE", left, right);
        }
        if matches!(binary, Binary::Remainder | Binary::RemainderUnsigned) {
            let (left, right) = (self.place(left), self.place(right));
            match right.as_number() {
                Some(divisor) => {
                    self.emit([Multiply(Place::number(divisor.wrapping_neg())), Add(left)])
                }
                None => self.emit([Multiply(right), Subtract(left), Multiply(Place::number(-1))]),
            }
        }
    }

    /// The value modulo a power of two: the rest is pushed off the top, and the sign taken out.
    fn low_bits(&mut self, value: Value, modulus: u16) {
        let scale = Place::number(0x10000 / i32::from(modulus.max(2)));
        let half = Place::number(modulus / 2);
        self.load(value);
        match modulus {
            1 => self.emit([Action::Load(Place::number(0))]),
            2 => self.emit([Multiply(scale), Divide(scale)]),
            256 => self.low_byte(false),
            _ => self.emit([Add(half), Multiply(scale), Divide(scale), Add(half)]),
        }
    }

    fn shift(&mut self, binary: Binary, value: Value, count: Value) {
        let power = count.int().map(|count| 1u16.checked_shl(count as u16 as u32).unwrap_or(0));
        if let Some(power @ 1..0x8000) = power
            && binary != Binary::ShiftLeft
            && self.facts.range(value).low >= 0
        {
            self.load(value);
            return self.emit([Divide(Place::number(power))]);
        }
        if (binary, power) == (Binary::ShiftRightUnsigned, Some(256)) {
            self.load(value);
            return self.runtime("_HIGH_BYTE");
        }
        self.emit([Action::Load(power.map_or(self.place(count), Place::number))]);
        if power.is_none() {
            self.runtime("_POWER");
        }
        if binary == Binary::ShiftLeft {
            return self.emit([Multiply(self.place(value))]);
        }
        self.emit([Store(Place::runtime("_RIGHT"))]);
        self.load(value);
        self.runtime(if binary == Binary::ShiftRight { "_SHIFT_RIGHT" } else { "_UDIVIDE" });
    }

    /// All three come from the and: `a or b` is `a + b - and`, and `a xor b` is `a + b - 2 and`.
    fn bitwise(&mut self, binary: Binary, left: Value, right: Value) {
        let range = |value| self.facts.range(value);
        let mask = right.int().map(|mask| (mask as u16).wrapping_add(1));
        let high_mask = right.int().map(|mask| (mask as u16).wrapping_neg());
        let is_flag = range(left).within(-1, 0) || range(right).within(-1, 0);
        let sign = if is_flag || (range(left).within(0, 1) && range(right).within(0, 1)) {
            self.load(left);
            self.emit([Multiply(self.place(right))]);
            if is_flag { -1 } else { 1 }
        } else if let Some(modulus) = mask.filter(|it| it.is_power_of_two()) {
            self.low_bits(left, modulus);
            1
        } else if let Some(modulus) = high_mask.filter(|it| it.is_power_of_two()) {
            self.low_bits(left, modulus);
            self.emit([Subtract(self.place(left))]);
            -1
        } else {
            self.with_right("_AND", left, right);
            1
        };
        let factor = sign
            * match binary {
                Binary::And => 1,
                Binary::Or => -1,
                _ => -2,
            };
        self.emit((factor != 1).then(|| Multiply(Place::number(factor))));
        if binary != Binary::And {
            self.emit([Add(self.place(left)), Add(self.place(right))]);
        }
    }
}
