//! What is typed for each input: text in which `{x}` stands for the value of `x`.

use mvn_source::{Text, did_you_mean, text};

use crate::inputs::{Axis, Input, Item, Values};

const WIDEST: usize = 99;

#[derive(Debug)]
pub(crate) struct Template(Vec<Piece>);

#[derive(Debug)]
enum Piece {
    Bytes(Vec<u8>),
    Field { axis: usize, width: usize, has_zeros: bool, form: Form },
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Decimal,
    UpperHex,
    LowerHex,
    Byte,
}

impl Template {
    pub(crate) fn literal(bytes: Vec<u8>) -> Self {
        Self(vec![Piece::Bytes(bytes)])
    }

    pub(crate) fn parse(mut text: &str, axes: &[Axis]) -> Result<Self, Text> {
        let mut pieces = Vec::new();
        while let Some(at) = text.find(['{', '}']) {
            let (before, rest) = text.split_at(at);
            pieces.push(Piece::Bytes(before.into()));
            if rest.starts_with("{{") || rest.starts_with("}}") {
                pieces.push(Piece::Bytes(rest[..1].into()));
                text = &rest[2..];
                continue;
            }
            let Some((inside, after)) = rest.strip_prefix('{').and_then(|it| it.split_once('}'))
            else {
                return Err(text!(
                    "a brace has no pair; to type one in a case with `vary`, write it twice",
                    "há uma chave sem par; para digitar `{{` ou `}}` em um caso com `vary`, escreva o sinal duas vezes"
                ));
            };
            pieces.push(field(inside, axes)?);
            text = after;
        }
        pieces.push(Piece::Bytes(text.into()));
        Ok(Self(pieces))
    }

    pub(crate) fn uses(&self, wanted: usize) -> bool {
        self.0.iter().any(|piece| matches!(piece, Piece::Field { axis, .. } if *axis == wanted))
    }

    pub(crate) fn fill(&self, axes: &[Axis], input: &Input) -> Vec<u8> {
        let mut typed = Vec::new();
        for piece in &self.0 {
            match *piece {
                Piece::Bytes(ref bytes) => typed.extend_from_slice(bytes),
                Piece::Field { axis, width, has_zeros, form } => {
                    let value = written(axes[axis].item(input[axis]), form);
                    // Zeros go after the sign, and blanks before it.
                    let (sign, rest) =
                        value.split_at((has_zeros && value.starts_with(b"-")).into());
                    let padding = if has_zeros { b'0' } else { b' ' };
                    typed.extend_from_slice(sign);
                    typed.resize(typed.len() + width.saturating_sub(value.len()), padding);
                    typed.extend_from_slice(rest);
                }
            }
        }
        typed
    }
}

fn written(item: Item, form: Form) -> Vec<u8> {
    let number = match item {
        Item::Number(number) => number,
        Item::Text(text) => return text.into_bytes(),
    };
    // In hexadecimal a negative number is written as the machine holds it.
    let bits = if (-0x8000..0).contains(&number) { number & 0xFFFF } else { number & 0xFFFF_FFFF };
    match form {
        Form::Decimal => number.to_string().into_bytes(),
        Form::UpperHex => format!("{bits:X}").into_bytes(),
        Form::LowerHex => format!("{bits:x}").into_bytes(),
        Form::Byte => vec![number as u8],
    }
}

/// `name`, or `name:` and then perhaps a zero, a width and a letter.
fn field(inside: &str, axes: &[Axis]) -> Result<Piece, Text> {
    let (name, format) = inside.split_once(':').unwrap_or((inside, ""));
    let axis = axes.iter().position(|axis| axis.name == name).ok_or_else(|| {
        let hint =
            did_you_mean(name, axes.iter().map(|axis| axis.name.as_str())).unwrap_or_else(|| {
                text!(
                    "to type a brace, write it twice",
                    "para digitar `{{` ou `}}`, escreva o sinal duas vezes"
                )
            });
        text!("`vary` has no `{name}`; {hint}", "`vary` não tem `{name}`; {hint}", hint)
    })?;
    let unknown = || {
        text!(
            "`{format}` is not a format; write a width of up to {WIDEST} and perhaps X, x or c, as in {{{name}:04X}}",
            "`{format}` não é um formato; escreva uma largura de até {WIDEST} e talvez X, x ou c, como em {{{name}:04X}}"
        )
    };
    let digits = format.trim_end_matches(char::is_alphabetic);
    let form = match &format[digits.len()..] {
        "" | "d" => Form::Decimal,
        "X" => Form::UpperHex,
        "x" => Form::LowerHex,
        "c" => Form::Byte,
        _ => return Err(unknown()),
    };
    if form == Form::Byte && !are_bytes(&axes[axis].values) {
        return Err(text!("`c` needs values from 0 to 255", "`c` exige valores de 0 a 255"));
    }
    let width = format!("0{digits}").parse().ok().filter(|&it| it <= WIDEST).ok_or_else(unknown)?;
    Ok(Piece::Field { axis, width, has_zeros: digits.starts_with('0'), form })
}

fn are_bytes(values: &Values) -> bool {
    match values {
        Values::Range(low, high) => *low >= 0 && *high <= 255,
        Values::List(items) => items.iter().all(|item| matches!(item, Item::Number(0..=255))),
    }
}
