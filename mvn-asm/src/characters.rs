//! Character constants and strings.
//!
//! The originals have no closing quote: `'AB` is classic and `"AB` is modern. Text is read as a
//! quoted string only where neither of them could read it.

use mvn_source::{Text, text};

pub(crate) enum Constant {
    /// As an original reads it. `meant` is the lone character of `'A'`, `"A"` or `"A `.
    Original { value: u16, meant: Option<u16> },
    /// `"A` at the end of a line, where the modern assembler would take the line feed too.
    Lone(u16),
    /// A quoted string.
    Quoted(Vec<u8>),
}

/// The length of the constant that `text` starts with.
pub(crate) fn length(text: &str) -> usize {
    let ends_code = |&end: &usize| {
        let rest = text[end..].trim_start();
        rest.is_empty() || rest.starts_with(';')
    };
    let first = text.char_indices().nth(2).map_or(text.len(), |(at, _)| at);
    let first = if text[1..].starts_with(char::is_whitespace) { 1 } else { first };
    let unclosed = || {
        let end = text[first..].find(|c: char| c.is_whitespace() || c == ';');
        end.map_or(text.len(), |end| first + end)
    };
    original_length(text).filter(ends_code).or_else(|| closed_length(text)).unwrap_or_else(unclosed)
}

fn original_length(text: &str) -> Option<usize> {
    if text.starts_with('"') {
        return text.get(1..3).filter(|pair| pair.is_ascii()).map(|_| 3);
    }
    let run = text.split(char::is_whitespace).next()?;
    matches!(run.chars().count(), 2 | 3).then_some(run.len())
}

fn closed_length(text: &str) -> Option<usize> {
    let mut characters = text.char_indices();
    let (_, quote) = characters.next()?;
    while let Some((at, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if character == quote {
            return Some(at + 1);
        }
    }
    None
}

/// Reads an operand that starts with a quote. An error is a cause and a fix.
pub(crate) fn parse(text: &str) -> Result<Constant, (Text, Text)> {
    let (quote, body) = text.split_at(1);
    if original_length(text) == Some(text.len()) {
        let bytes: Vec<_> = body.chars().map(latin1).collect::<Result<_, _>>()?;
        let value = bytes.iter().fold(0, |word, &byte| word << 8 | u16::from(byte));
        let lone = bytes.len() == 2 && (body.ends_with(quote) || body.ends_with([' ', '\t']));
        return Ok(Constant::Original { value, meant: lone.then_some(value >> 8) });
    }
    if closed_length(text) == Some(text.len()) && body.len() > 1 {
        return unescape(&body[..body.len() - 1]).map(Constant::Quoted);
    }
    match body.chars().collect::<Vec<_>>()[..] {
        [only] if !body.starts_with(quote) => Ok(Constant::Lone(latin1(only)?.into())),
        _ => Err((
            text!(
                "`{text}` is not a character constant or a string",
                "`{text}` não é uma constante de caracteres nem um texto"
            ),
            text!(
                "write one or two characters after the quote, as in `K \"OK`, or close it, as in `K \"Hello\"`",
                "escreva um ou dois caracteres depois das aspas, como em `K \"OK`, ou feche as aspas, como em `K \"Olá, MVN\"`"
            ),
        )),
    }
}

fn latin1(character: char) -> Result<u8, (Text, Text)> {
    u8::try_from(character).map_err(|_| {
        (
            text!("`{character}` does not fit in a byte", "`{character}` não cabe em um byte"),
            text!(
                "close the quote to get its UTF-8 bytes, as in `K \"{character}\"`",
                "feche as aspas para obter os bytes do caractere em UTF-8, como em `K \"{character}\"`"
            ),
        )
    })
}

fn unescape(body: &str) -> Result<Vec<u8>, (Text, Text)> {
    let mut plain = String::new();
    let mut characters = body.chars();
    while let Some(character) = characters.next() {
        let escaped = if character == '\\' { characters.next() } else { None };
        plain.push(match escaped {
            None => character,
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('0') => '\0',
            Some(same @ ('\\' | '"' | '\'')) => same,
            Some(other) => {
                return Err((
                    text!(
                        "unknown escape `\\{other}`",
                        "sequência de escape desconhecida `\\{other}`"
                    ),
                    text!(
                        "the escapes are \\n \\r \\t \\0 \\\\ \\\" \\'",
                        "as sequências são \\n \\r \\t \\0 \\\\ \\\" \\'"
                    ),
                ));
            }
        });
    }
    Ok(plain.into_bytes())
}

/// Two bytes to a word, with a zero after an odd last one. A lone byte is a word's low half.
pub(crate) fn pack(bytes: &[u8]) -> Vec<u16> {
    match bytes {
        [only] => vec![(*only).into()],
        _ => bytes
            .chunks(2)
            .map(|it| u16::from_be_bytes([it[0], *it.get(1).unwrap_or(&0)]))
            .collect(),
    }
}
