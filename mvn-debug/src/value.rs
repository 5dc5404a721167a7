//! Reading, showing and encoding the values of places.

use mvn_core::{Machine, Memory, Registers};
use mvn_source::{Diagnostic, Shape, Text, text};

use crate::place::number;
use crate::{Build, Place};

/// Longer arrays are cut short when shown.
const MOST_ELEMENTS: u32 = 64;

impl Place {
    /// Its value for people: a word in hex, signed and as characters; a variable as its type says.
    pub fn show(&self, machine: &Machine) -> String {
        self.show_in(machine.memory(), machine.registers())
    }

    pub(crate) fn show_in(&self, memory: &Memory, registers: &Registers) -> String {
        match self {
            Self::Register(register) => show_word(registers.get(*register)),
            Self::Word(address) => show_word(memory.word(*address).unwrap_or(0)),
            Self::Variable(address, shape) => show_shape(memory, *address, shape),
        }
    }

    /// Its value as a number, words being signed; `None` for an array or record.
    pub fn number(&self, machine: &Machine) -> Option<f64> {
        match self {
            Self::Register(register) => {
                Some(machine.registers().get(*register).cast_signed().into())
            }
            Self::Word(address) => Some(machine.memory().word(*address)?.cast_signed().into()),
            Self::Variable(address, shape) => scalar(machine.memory(), *address, shape),
        }
    }

    /// Stores bytes that [`encode`](Self::encode) gave.
    pub fn store(&self, bytes: &[u8], machine: &mut Machine) {
        if let (Self::Register(register), &[high, low]) = (self, bytes) {
            machine.registers_mut().set(*register, u16::from_be_bytes([high, low]));
        }
        for (address, byte) in self.bytes().zip(bytes) {
            machine.memory_mut().bytes_mut()[usize::from(address)] = *byte;
        }
    }

    /// The bytes that give it the value typed. `=10` is decimal and `0x10` hexadecimal for every
    /// place; plain digits are decimal for a variable that holds a number, and else hexadecimal.
    pub fn encode(&self, text: &str, build: &Build) -> Result<Vec<u8>, Text> {
        let unfit = || unfit(text);
        match self {
            Self::Variable(_, Shape::Float { bytes: 4 }) => {
                Ok(float::<f32>(text).ok_or_else(unfit)?.to_be_bytes().into())
            }
            Self::Variable(_, Shape::Float { .. }) => {
                Ok(float::<f64>(text).ok_or_else(unfit)?.to_be_bytes().into())
            }
            Self::Variable(_, Shape::Integer { bytes: 8, .. }) => {
                let decimal = text.strip_prefix('=').unwrap_or(text).parse::<i64>().ok();
                Ok(decimal.or_else(|| number(text, 10)).ok_or_else(unfit)?.to_be_bytes().into())
            }
            Self::Variable(_, shape @ (Shape::Integer { .. } | Shape::Character { .. })) => {
                number(text, 10).and_then(|it| encode_number(it as f64, shape)).ok_or_else(unfit)
            }
            Self::Variable(_, shape) if shape.plain() != Shape::Pointer => Err(unfit()),
            _ => Ok(build.value(text)?.to_be_bytes().into()),
        }
    }

    /// On a command line plain digits are hexadecimal even for an integer variable. Gives `text`
    /// as [`encode`](Self::encode) takes that, and a warning where it may have been meant as decimal.
    pub(crate) fn read_as_hexadecimal(
        &self,
        name: &str,
        text: &str,
    ) -> (String, Option<Diagnostic>) {
        let is_integer =
            matches!(self, Self::Variable(_, Shape::Integer { .. } | Shape::Character { .. }));
        if !is_integer || !text.chars().all(|digit| digit.is_ascii_hexdigit()) {
            return (text.to_owned(), None);
        }
        let warning = match (number(text, 16), number(text, 10)) {
            (Some(value), Some(decimal)) if value != decimal => {
                Some(read_as_hexadecimal(name, text, value))
            }
            _ => None,
        };
        (format!("0x{text}"), warning)
    }
}

fn read_as_hexadecimal(name: &str, digits: &str, value: i64) -> Diagnostic {
    let cause = text!(
        "`{digits}` is read as hexadecimal, so `{name}` gets {value}",
        "`{digits}` é lido como hexadecimal, e por isso `{name}` recebe {value}"
    );
    Diagnostic::warning("hex-value", cause).help(text!(
        "write `{name}=={digits}` for decimal, or `{name}=0x{digits}` if you mean {value}",
        "escreva `{name}=={digits}` para decimal, ou `{name}=0x{digits}` se a intenção é {value}"
    ))
}

pub(crate) fn unfit(text: &str) -> Text {
    text!("`{text}` is not a value that this can hold", "`{text}` não é um valor que caiba aqui")
}

/// The bytes of a number; `None` if it does not fit. An integer may be given signed or unsigned.
pub(crate) fn encode_number(number: f64, shape: &Shape) -> Option<Vec<u8>> {
    let (bits, signed) = match *shape {
        Shape::Float { bytes: 4 } => return Some((number as f32).to_be_bytes().into()),
        Shape::Float { .. } => return Some(number.to_be_bytes().into()),
        Shape::Integer { bytes: 8, .. } if number.fract() == 0.0 => {
            return Some((number as i64).to_be_bytes().into());
        }
        // Even with a word to itself, a character holds a byte.
        Shape::Character { signed, .. } => (8, signed),
        Shape::Integer { bytes, signed } => (8 * bytes.clamp(1, 4), signed),
        Shape::Pointer | Shape::PointerTo(_) => (16, false),
        _ => return None,
    };
    let limit = 1i64 << bits;
    if number.fract() != 0.0 || !(-limit / 2..limit).contains(&(number as i64)) {
        return None;
    }
    let unsigned = (number as i64).rem_euclid(limit);
    let extended = if signed && unsigned >= limit / 2 { unsigned - limit } else { unsigned };
    Some(extended.to_be_bytes()[8 - shape.bytes().min(4) as usize..].into())
}

/// A decimal fraction, or a whole number in any form that a word takes.
fn float<F: std::str::FromStr>(text: &str) -> Option<F> {
    let decimal = text.strip_prefix('=').unwrap_or(text).parse().ok();
    decimal.or_else(|| number(text, 10)?.to_string().parse().ok())
}

fn show_word(word: u16) -> String {
    let characters: Vec<_> = word.to_be_bytes().into_iter().filter(|&byte| byte != 0).collect();
    let is_text = |byte: &u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    let numbers = format!("{word:04X}  {}", word.cast_signed());
    if !characters.is_empty() && characters.iter().all(is_text) {
        return format!("{numbers}  \"{}\"", characters.escape_ascii());
    }
    numbers
}

pub(crate) fn scalar(memory: &Memory, address: u16, shape: &Shape) -> Option<f64> {
    let size = shape.bytes().clamp(1, 8);
    let bytes = memory.bytes().get(usize::from(address)..)?.get(..size as usize)?;
    let bits = bytes.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
    let unused = 64 - 8 * size;
    Some(match shape {
        // A debugger's numbers are doubles, and its sums have at most 32 bits.
        Shape::Integer { bytes: 8, .. } => return None,
        Shape::Integer { signed: true, .. } | Shape::Character { signed: true, .. } => {
            ((bits << unused).cast_signed() >> unused) as f64
        }
        Shape::Integer { .. } | Shape::Character { .. } | Shape::Pointer | Shape::PointerTo(_) => {
            bits as f64
        }
        Shape::Float { bytes: 4 } => f32::from_bits(bits as u32).into(),
        Shape::Float { .. } => f64::from_bits(bits),
        _ => return None,
    })
}

fn show_shape(memory: &Memory, address: u16, shape: &Shape) -> String {
    let after = |start: u16, bytes: u32| start.saturating_add(bytes.min(0x1000) as u16);
    let list = |start: u16, element: &Shape, range: std::ops::Range<u32>| {
        let shown = range.map(|index| {
            show_shape(memory, after(start, index.saturating_mul(element.bytes())), element)
        });
        shown.collect::<Vec<_>>().join(", ")
    };
    match (shape, scalar(memory, address, shape)) {
        (Shape::Array(element, length), _) if matches!(**element, Shape::Character { .. }) => {
            let bytes = memory.bytes().iter().skip(address.into()).take(*length as usize);
            format!(
                "\"{}\"",
                bytes.copied().take_while(|&byte| byte != 0).collect::<Vec<_>>().escape_ascii()
            )
        }
        (Shape::Array(element, length), _) => {
            let more = if *length > MOST_ELEMENTS { ", …" } else { "" };
            format!("{{{}{more}}}", list(address, element, 0..MOST_ELEMENTS.min(*length)))
        }
        (Shape::Stack(element), _) => {
            let (bottom, depth) = stack_cells(memory, address, element);
            let more = if depth > MOST_ELEMENTS { "…, " } else { "" };
            format!("[{more}{}]", list(bottom, element, depth.saturating_sub(MOST_ELEMENTS)..depth))
        }
        (Shape::Record(_) | Shape::Union { .. }, _) => {
            let mut shown = Vec::new();
            for (name, offset, field) in shape.fields().unwrap_or_default() {
                shown.push(format!(
                    "{name} = {}",
                    show_shape(memory, after(address, offset), field)
                ));
            }
            format!("{{{}}}", shown.join(", "))
        }
        (Shape::Integer { bytes: 8, signed }, _) => {
            match memory.bytes().get(usize::from(address)..).and_then(<[u8]>::first_chunk) {
                Some(&bytes) if *signed => i64::from_be_bytes(bytes).to_string(),
                Some(&bytes) => u64::from_be_bytes(bytes).to_string(),
                None => "?".to_owned(),
            }
        }
        (_, Some(number)) => show_scalar(number, shape),
        (_, None) => "?".to_owned(),
    }
}

pub(crate) fn show_scalar(number: f64, shape: &Shape) -> String {
    match shape {
        Shape::Character { .. } => format!("{number} '{}'", (number as i16 as u8).escape_ascii()),
        Shape::Pointer | Shape::PointerTo(_) | Shape::Array(..) => {
            format!("/{:03X}", number as u16)
        }
        Shape::Float { bytes: 4 } => format!("{:?}", number as f32),
        Shape::Float { .. } => format!("{number:?}"),
        _ => number.to_string(),
    }
}

/// The address of a stack's bottom, and how many elements it has.
pub(crate) fn stack_cells(memory: &Memory, address: u16, element: &Shape) -> (u16, u32) {
    let [bottom, top] =
        [0, 2].map(|offset| memory.word(address.saturating_add(offset)).unwrap_or(0));
    (bottom, u32::from(top.saturating_sub(bottom)) / element.bytes().max(1))
}
