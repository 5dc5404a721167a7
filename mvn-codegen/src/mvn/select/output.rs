//! Printing.
//!
//! The screen takes two characters at once and skips a zero byte. A short text is printed from
//! constants, and a longer one by the runtime. A program that prints only plain 16-bit decimals gets
//! a small routine for them; any other format brings the general one, which then serves for all.
//!
//! Invariant: the runtime's format words have their usual values between two prints. So only those
//! that differ are set.

use mvn_ir::{Format, Instruction, Op, Type, Value};

use super::Selector;
use crate::mvn::code::Action::{Load, Multiply, Put};
use crate::mvn::code::Place;

/// Whether an instruction prints a number that is more than 16-bit decimal with blanks before it.
pub(super) fn needs_formatting(instruction: &Instruction) -> bool {
    let Op::PutNumber(format) = instruction.op else { return false };
    format != Format::default() || instruction.operands[0].ty() != Type::I16
}

impl Selector<'_, '_> {
    pub(super) fn put_char(&mut self, character: Value) {
        self.load(character);
        // Any high byte is pushed off the top; the screen skips the zero that takes the low one's place.
        self.emit(
            (!self.facts.range(character).within(0, 255)).then(|| Multiply(Place::number(256))),
        );
        self.emit([Put]);
    }

    pub(super) fn put_text(&mut self, bytes: &[u8]) {
        let word = |pair: &[u8]| pair.iter().fold(0, |word, &byte| word << 8 | u16::from(byte));
        let mut words: Vec<_> = bytes.chunks(2).map(word).collect();
        if words.len() <= 2 {
            return self.emit(words.into_iter().flat_map(|word| [Load(Place::number(word)), Put]));
        }
        words.push(0);
        let text = self.context.data(words);
        self.emit([Load(Place::address_of(text))]);
        self.runtime("_PUT_TEXT");
    }

    pub(super) fn put_number(&mut self, format: Format, instruction: &Instruction) {
        let (number, width) = (instruction.operands[0], instruction.operands[1]);
        if !self.context.formats_numbers {
            if width.int().is_none_or(|width| width > 1) {
                return self.with_right("_PUT_PADDED", number, width);
            }
            self.load(number);
            return self.runtime("_PUT_DECIMAL");
        }
        let is_float = number.ty().is_float();
        self.consume_as_wide(number, format.conversion == 'd');
        self.choose_format(number.ty());
        let digits = Place::number(format.digits());
        let settings = [
            ("_WIDTH", self.place(width), 0),
            ("_PADDING", Place::number(i32::from(format.zeros) - i32::from(format.left)), 0),
            ("_SIGN", Place::number(format.plus.map_or(0, u32::from)), 0),
            ("_RADIX", Place::number(format.radix()), 10),
            ("_UPPER", Place::number(if format.conversion == 'X' { 32 } else { 0 }), 0),
            if is_float { ("_POINT", digits, 0) } else { ("_LEAST", digits, 1) },
        ];
        for (name, value, _) in
            settings.into_iter().filter(|&(_, value, usual)| value != Place::number(usual))
        {
            self.set_runtime(name, value);
        }
        self.runtime_alone(match format.conversion {
            'f' => "_PUT_FLOAT",
            'd' => "_PUT_SIGNED",
            _ => "_PUT_UNSIGNED",
        });
    }
}
