//! Printing.
//!
//! The screen takes two characters at once and skips a zero byte. A short text is printed from
//! constants, and a longer one by the runtime. A program whose integers are all plain 16-bit
//! decimals gets a small routine for them; any other format brings the general one.
//!
//! Invariant: the runtime's format words have their usual values between two prints. So only those
//! that differ are set.

use mvn_ir::{Format, Instruction, Value};

use super::Selector;
use crate::mvn::code::Action::{Load, Multiply, Put};
use crate::mvn::code::Place;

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
        let number = instruction.operands[0];
        let width = instruction.operands[1];
        let is_float = number.ty().is_float();
        if !is_float && !self.context.needs.formatted_integers {
            if width.int().is_none_or(|width| width > 1) {
                return self.with_right("_PUT_PADDED", number, width);
            }
            self.load(number);
            return self.runtime("_PUT_DECIMAL");
        }
        self.consume_as_wide(number, format.conversion == 'd');
        self.choose_format(number.ty());
        self.set_format(format, width);
        match format.conversion {
            'f' => {
                self.emit([Load(Place::number(format.digits()))]);
                self.runtime("_PUT_FLOAT");
            }
            'd' => self.runtime_alone("_PUT_SIGNED"),
            _ => self.runtime_alone("_PUT_UNSIGNED"),
        }
    }

    fn set_format(&mut self, format: Format, width: Value) {
        // A number that has a digit fills a width of 1.
        let always_fills = width.int().is_some_and(|width| width <= format.digits().min(1).into());
        if !always_fills {
            self.set_runtime("_WIDTH", self.place(width));
            if format.zeros || format.left {
                self.set_runtime("_PADDING", Place::number(if format.zeros { 1 } else { -1 }));
            }
        }
        if let Some(sign) = format.plus {
            self.set_runtime("_SIGN", Place::number(u32::from(sign)));
        }
        if format.radix() != 10 {
            self.set_runtime("_RADIX", Place::number(format.radix()));
        }
        if format.conversion == 'X' {
            self.set_runtime("_UPPER", Place::number(b'a' - b'A'));
        }
        if format.conversion != 'f' && format.digits() != 1 {
            self.set_runtime("_LEAST", Place::number(2 * u16::from(format.digits())));
        }
    }
}
