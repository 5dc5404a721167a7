//! What users type to name a register, an address, a variable or a value.

use mvn_core::{LAST_WORD, Machine, Register};
use mvn_source::{Shape, Text, Variable, did_you_mean, text};
use nom::branch::alt;
use nom::bytes::complete::take_till1;
use nom::character::complete::{char, u32 as decimal};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use crate::Build;
use crate::names::Found;

/// Something that holds a value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A register.
    Register(Register),
    /// The word at an address.
    Word(u16),
    /// A variable of a compiled program, or a part of one.
    Variable(u16, Shape),
}

impl Build {
    /// Reads a variable, else a register, else a label, else an address. Variables are those in
    /// scope at `scope`, then the globals and the main program's; `routine.name` is another's.
    pub fn place(&self, text: &str, machine: &Machine, scope: u16) -> Result<Place, Text> {
        let visible = self.variables_at(scope);
        if self.nearby_variable(text, &visible).is_none()
            && let Some(register) = Register::from_name(text)
        {
            return Ok(Place::Register(register));
        }
        if let Some(Found { variable, selectors }) = self.find_variable(text, &visible)? {
            return part_of(Place::of(variable, machine), selectors, text);
        }
        let address = self
            .address(text.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(text))?;
        if address > LAST_WORD {
            return Err(text!(
                "there is no word at {address:03X}",
                "não há palavra em {address:03X}"
            ));
        }
        Ok(Place::Word(address))
    }

    /// Reads an address within memory: a label, `LABEL+2`, or a number.
    pub fn address(&self, text: &str) -> Result<u16, Text> {
        match self.value(text)? {
            address @ 0..=0xFFF => Ok(address),
            _ => Err(text!(
                "`{text}` is outside memory, which goes from 000 to FFF",
                "`{text}` está fora da memória, que vai de 000 a FFF"
            )),
        }
    }

    /// Reads a word: a label's address, hex (plain, `/1F` or `0x1F`), `=31`, `-1` or `'A'`.
    pub fn value(&self, text: &str) -> Result<u16, Text> {
        let offset_label = || {
            let sign = text.rfind(['+', '-'])?;
            let offset =
                number(&text[sign + 1..], 10)? * if text[sign..].starts_with('-') { -1 } else { 1 };
            Some(i64::from(self.address_of(&text[..sign])?) + offset)
        };
        // A Forth word may be called `2`, which must not change what `2` means here.
        let is_number = !text.starts_with(char::is_alphabetic) && number(text, 16).is_some();
        let named = if is_number { self.program.address_of(text) } else { self.address_of(text) };
        let label = if text.starts_with("0x") { None } else { named.map(i64::from) };
        match label.or_else(|| number(text, 16)).or_else(offset_label) {
            Some(value @ -0x8000..=0xFFFF) => Ok(value as u16),
            Some(_) => {
                Err(text!("`{text}` does not fit in a word", "`{text}` não cabe em uma palavra"))
            }
            None => Err(self.unknown(text)),
        }
    }

    /// Fails if `text` starts with a name that the program lacks. A test asks this first, so that
    /// a missing label such as `ADD` does not pass for a hexadecimal address.
    pub fn require_known(&self, text: &str) -> Result<(), Text> {
        let name = text.split(['[', '.', '+']).next().unwrap_or(text);
        if name.starts_with(|first: char| first.is_ascii_digit() || first == '/')
            || Register::from_name(name).is_some()
            || self.address_of(name).or(self.address_of(text)).is_some()
            || self.find_variable(text, &[])?.is_some()
        {
            return Ok(());
        }
        let hint = did_you_mean(name, self.names())
            .unwrap_or_else(|| text!("an address starts with 0x", "um endereço começa com 0x"));
        Err(text!(
            "the program has no label or variable `{name}`; {hint}",
            "o programa não tem rótulo nem variável `{name}`; {hint}",
            hint
        ))
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        let variables = self.program.variables().iter().map(|variable| variable.name.as_str());
        let routines = self.program.routines().iter().map(|routine| routine.name.as_str());
        let labels = self.program.labels().iter().map(|label| label.name.as_str());
        variables.chain(routines).chain(labels)
    }

    fn unknown(&self, text: &str) -> Text {
        let hint = did_you_mean(text, self.names()).unwrap_or_else(|| {
            if self.program.labels().is_empty() {
                text!(
                    "labels are known only when the source is loaded",
                    "os rótulos só são conhecidos quando você carrega o código-fonte"
                )
            } else {
                text!(
                    "numbers are hexadecimal, or decimal after `=`",
                    "números são hexadecimais, ou decimais depois de `=`"
                )
            }
        });
        text!(
            "`{text}` is not a known name or a number; {hint}",
            "`{text}` não é um nome conhecido nem um número; {hint}",
            hint
        )
    }
}

/// A number whose digits are in `radix` unless a prefix says otherwise.
pub(crate) fn number(text: &str, radix: u32) -> Option<i64> {
    if let Some(quoted) = text.strip_prefix('\'') {
        let characters = quoted.strip_suffix('\'').filter(|it| !it.is_empty()).unwrap_or(quoted);
        if !matches!(characters.chars().count(), 1 | 2) {
            return None;
        }
        let mut value = 0;
        for character in characters.chars() {
            value = value << 8 | i64::from(u8::try_from(character).ok()?);
        }
        return Some(value);
    }
    let prefixes = [("0x", 16), ("0X", 16), ("/", 16), ("=", 10), ("", radix)];
    let (digits, radix) =
        prefixes.iter().find_map(|&(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)))?;
    i64::from_str_radix(digits, radix).ok().filter(|value| value.unsigned_abs() <= u32::MAX.into())
}

impl Place {
    /// Where a variable is now.
    pub fn of(variable: &Variable, machine: &Machine) -> Self {
        let frame = variable.frame.and_then(|pointer| machine.memory().word(pointer)).unwrap_or(0);
        Self::Variable(frame.wrapping_add(variable.address), variable.shape.clone())
    }

    /// This place, with pointers that do not say what they point to.
    pub(crate) fn plain(self) -> Self {
        match self {
            Self::Variable(address, shape) => Self::Variable(address, shape.plain()),
            other => other,
        }
    }

    /// The addresses of its bytes; none for a register.
    pub fn bytes(&self) -> std::ops::Range<u16> {
        match self {
            Self::Register(_) => 0..0,
            Self::Word(address) => *address..address + 2,
            Self::Variable(address, shape) => {
                let end = u64::from(*address) + u64::from(shape.bytes());
                (*address).min(0x1000)..end.min(0x1000) as u16
            }
        }
    }
}

enum Selector<'a> {
    Index(u32),
    Field(&'a str),
}

fn selector(input: &str) -> IResult<&str, Selector<'_>> {
    let index = delimited(char('['), decimal, char(']')).map(Selector::Index);
    let field = preceded(char('.'), take_till1(|c| c == '[' || c == '.')).map(Selector::Field);
    alt((index, field)).parse(input)
}

fn part_of(mut place: Place, mut selectors: &str, whole: &str) -> Result<Place, Text> {
    let no_such_part = || {
        text!(
            "`{whole}` is not a part of that variable",
            "`{whole}` não é uma parte dessa variável"
        )
    };
    while !selectors.is_empty() {
        let (rest, selected) = selector(selectors).map_err(|_| no_such_part())?;
        let Place::Variable(address, shape) = place else { return Err(no_such_part()) };
        let (bytes_before, part) = match (shape, selected) {
            (Shape::Array(element, length), Selector::Index(index)) if index < length => {
                (index.saturating_mul(element.bytes()), *element)
            }
            (record, Selector::Field(name)) => {
                let mut fields = record.fields().into_iter().flatten();
                let (_, offset, field) = fields.find(|it| it.0 == name).ok_or_else(no_such_part)?;
                (offset, field.clone())
            }
            _ => return Err(no_such_part()),
        };
        place = Place::Variable(address.saturating_add(bytes_before.min(0x1000) as u16), part);
        selectors = rest;
    }
    Ok(place)
}
