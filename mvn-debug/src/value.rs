//! Reading, showing and encoding the values of places.

use mvn_core::{Machine, Memory};
use mvn_source::{Shape, Text, text};

use crate::place::number;
use crate::{Build, Place};

/// Longer arrays are cut short when shown.
const MOST_ELEMENTS: u32 = 64;

impl Place {
    /// Its value for people: a word in hex, signed and as characters; a variable as its type says.
    pub fn show(&self, machine: &Machine) -> String {
        match self {
            Self::Register(register) => show_word(machine.registers().get(*register)),
            Self::Word(address) => show_word(machine.memory().word(*address).unwrap_or(0)),
            Self::Variable(address, shape) => show_shape(machine.memory(), *address, shape),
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

    /// Stores words that [`encode`](Self::encode) gave.
    pub fn store(&self, words: &[u16], machine: &mut Machine) {
        if let (Self::Register(register), [word]) = (self, words) {
            machine.registers_mut().set(*register, *word);
        }
        for (address, word) in self.bytes().step_by(2).zip(words) {
            machine.memory_mut().set_word(address, *word);
        }
    }

    /// The words that give it the value typed. For a variable, plain digits are decimal.
    pub fn encode(&self, text: &str, build: &Build) -> Result<Vec<u16>, Text> {
        let unfit = || {
            text!(
                "`{text}` is not a value that this can hold",
                "`{text}` não é um valor que caiba aqui"
            )
        };
        let Self::Variable(_, shape) = self else { return Ok(vec![build.value(text)?]) };
        let bits = match shape {
            Shape::Float { words: 2 } => text.parse::<f32>().map_err(|_| unfit())?.to_bits().into(),
            Shape::Float { .. } => text.parse::<f64>().map_err(|_| unfit())?.to_bits(),
            Shape::Pointer => build.value(text)?.into(),
            Shape::Integer { .. } | Shape::Character => {
                let limit = 1i64 << (16 * shape.words().min(2));
                number(text, 10).filter(|it| (-limit / 2..limit).contains(it)).ok_or_else(unfit)?
                    as u64
            }
            _ => return Err(unfit()),
        };
        Ok((0..shape.words().min(4)).rev().map(|word| (bits >> (16 * word)) as u16).collect())
    }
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

fn scalar(memory: &Memory, address: u16, shape: &Shape) -> Option<f64> {
    let push = |bits: u64, word: u32| {
        Some(bits << 16 | u64::from(memory.word(address.checked_add(2 * word as u16)?)?))
    };
    let bits = (0..shape.words().min(4)).try_fold(0, push)?;
    Some(match shape {
        Shape::Integer { signed: false, .. } | Shape::Pointer => bits as f64,
        Shape::Integer { words: 1, .. } | Shape::Character => (bits as i16).into(),
        Shape::Integer { .. } => (bits as i32).into(),
        Shape::Float { words: 2 } => f32::from_bits(bits as u32).into(),
        Shape::Float { .. } => f64::from_bits(bits),
        _ => return None,
    })
}

fn show_shape(memory: &Memory, address: u16, shape: &Shape) -> String {
    let after = |start: u16, words: u32| start.saturating_add(words.min(0x1000) as u16 * 2);
    let list = |start: u16, element: &Shape, range: std::ops::Range<u32>| {
        let shown = range.map(|index| {
            show_shape(memory, after(start, index.saturating_mul(element.words())), element)
        });
        shown.collect::<Vec<_>>().join(", ")
    };
    match (shape, scalar(memory, address, shape)) {
        (Shape::Array(element, length), _) if **element == Shape::Character => {
            let cells = (0..*length).map_while(|index| memory.word(after(address, index)));
            let bytes: Vec<_> =
                cells.map(|word| word as u8).take_while(|&byte| byte != 0).collect();
            format!("{:?}", String::from_utf8_lossy(&bytes))
        }
        (Shape::Array(element, length), _) => {
            let more = if *length > MOST_ELEMENTS { ", …" } else { "" };
            format!("{{{}{more}}}", list(address, element, 0..MOST_ELEMENTS.min(*length)))
        }
        (Shape::Stack(element, distance), _) => {
            let pointer = |at| memory.word(at).unwrap_or(0);
            let (top, bottom) = (pointer(address), pointer(address.wrapping_add(*distance)));
            let depth = u32::from(top.saturating_sub(bottom)) / 2 / element.words().max(1);
            let more = if depth > MOST_ELEMENTS { "…, " } else { "" };
            format!("[{more}{}]", list(bottom, element, depth.saturating_sub(MOST_ELEMENTS)..depth))
        }
        (Shape::Record(fields), _) => {
            let mut words_before = 0;
            let field = |(name, shape): &(String, Shape)| {
                let shown = show_shape(memory, after(address, words_before), shape);
                words_before = shape.words().saturating_add(words_before);
                format!("{name} = {shown}")
            };
            format!("{{{}}}", fields.iter().map(field).collect::<Vec<_>>().join(", "))
        }
        (Shape::Character, Some(code)) => {
            format!("{code} '{}'", (code as i16 as u8).escape_ascii())
        }
        (Shape::Pointer, Some(target)) => format!("/{:03X}", target as u16),
        (Shape::Float { words: 2 }, Some(value)) => format!("{:?}", value as f32),
        (Shape::Float { .. }, Some(value)) => format!("{value:?}"),
        (_, Some(value)) => value.to_string(),
        (_, None) => "?".to_owned(),
    }
}
