//! From bytes, however an editor saved them, to plain text with line feeds.

use crate::{Text, text};

/// The size of the largest file that is read.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// The encoding that a file was found in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8, which includes ASCII.
    #[default]
    Utf8,
    /// UTF-16 in either byte order.
    Utf16,
    /// Windows-1252, wholly or in places.
    Windows1252,
}

/// What decoding smoothed over, for those who must predict a pickier reader.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SavedAs {
    /// The encoding.
    pub encoding: Encoding,
    /// The file starts with a byte-order mark.
    pub byte_order_mark: bool,
    /// Some line ends in a carriage return alone.
    pub bare_carriage_return: bool,
}

/// Decodes a file, or says why it is not text.
///
/// Line ends become line feeds, every kind of space becomes a blank, zero-width marks are
/// dropped and accents are composed.
pub fn decode(bytes: &[u8]) -> Result<String, Text> {
    Ok(decode_in_detail(bytes)?.text)
}

pub(crate) struct Decoded {
    pub text: String,
    pub saved_as: SavedAs,
    /// Offsets in `text` where an unusual space stood.
    pub unusual_spaces: Vec<usize>,
}

pub(crate) fn decode_in_detail(bytes: &[u8]) -> Result<Decoded, Text> {
    if bytes.len() > MAX_SOURCE_BYTES {
        let limit = MAX_SOURCE_BYTES >> 20;
        return Err(text!(
            "it is larger than the limit of {limit} MiB",
            "o arquivo passa do limite de {limit} MiB"
        ));
    }
    let (mark, byte_order) = match bytes {
        [0xEF, 0xBB, 0xBF, ..] => (3, None),
        [0xFF, 0xFE, ..] => (2, Some(u16::from_le_bytes as ByteOrder)),
        [0xFE, 0xFF, ..] => (2, Some(u16::from_be_bytes as ByteOrder)),
        _ => (0, unmarked_utf16(bytes)),
    };
    let body = &bytes[mark..];
    let (raw, encoding) = match byte_order {
        Some(byte_order) => (decode_utf16(body, byte_order), Encoding::Utf16),
        None if str::from_utf8(body).is_ok() => (decode_narrow(body), Encoding::Utf8),
        None => (decode_narrow(body), Encoding::Windows1252),
    };
    if raw.contains('\0') {
        return Err(text!(
            "it is not a text file (it holds zero bytes); save it as plain text in UTF-8",
            "não é um arquivo de texto (contém bytes nulos); salve o arquivo como texto simples, em UTF-8"
        ));
    }
    let mut decoded = normalize(&raw);
    decoded.saved_as.encoding = encoding;
    decoded.saved_as.byte_order_mark = mark > 0;
    Ok(decoded)
}

type ByteOrder = fn([u8; 2]) -> u16;

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<ByteOrder> {
    let sample = &bytes[..bytes.len().min(512)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        _ if !bytes.len().is_multiple_of(2) => None,
        (0, odd) if odd * 3 > sample.len() => Some(u16::from_le_bytes),
        (even, 0) if even * 3 > sample.len() => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn decode_utf16(bytes: &[u8], byte_order: ByteOrder) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units: Vec<_> = pairs.iter().map(|&pair| byte_order(pair)).collect();
    String::from_utf16_lossy(&units) + if odd_byte.is_empty() { "" } else { "\u{FFFD}" }
}

/// Reads UTF-8, and whatever is not that as Windows-1252. It falls back piece by piece, since files
/// edited on two systems mix both. Unlike [`decode`], it changes and refuses nothing.
pub fn decode_narrow(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| windows_1252(byte)));
    }
    text
}

/// A byte of Windows-1252, which is Latin-1 but for 80 to 9F. A library of encodings would add
/// 200 KB of tables.
fn windows_1252(byte: u8) -> char {
    const FROM_80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let special = byte.checked_sub(0x80).and_then(|index| FROM_80.chars().nth(index.into()));
    special.unwrap_or(char::from(byte))
}

pub(crate) fn normalize(raw: &str) -> Decoded {
    const DOS_END_OF_FILE: char = '\x1A';
    let raw = raw.trim_end_matches(DOS_END_OF_FILE);
    let mut decoded =
        Decoded { text: String::new(), saved_as: SavedAs::default(), unusual_spaces: Vec::new() };
    if raw.is_ascii() && !raw.contains('\r') {
        decoded.text = raw.to_owned();
        return decoded;
    }
    let text = &mut decoded.text;
    let composed = compose(raw);
    let mut characters = composed.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\r' if characters.peek() == Some(&'\n') => {}
            '\r' => {
                decoded.saved_as.bare_carriage_return = true;
                text.push('\n');
            }
            '\u{2028}' | '\u{2029}' => text.push('\n'),
            '\u{FEFF}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}' | '\u{AD}' => {
                decoded.unusual_spaces.push(text.len());
            }
            _ if !character.is_ascii() && character.is_whitespace() => {
                decoded.unusual_spaces.push(text.len());
                text.push(' ');
            }
            _ => text.push(character),
        }
    }
    decoded
}

/// Joins each letter to the accents that follow it.
#[cfg(not(all(feature = "browser", target_arch = "wasm32")))]
fn compose(raw: &str) -> String {
    unicode_normalization::UnicodeNormalization::nfc(raw).collect()
}

/// A browser has Unicode's tables already, and they are large to download.
#[cfg(all(feature = "browser", target_arch = "wasm32"))]
fn compose(raw: &str) -> String {
    js_sys::JsString::from(raw).normalize("NFC").into()
}

#[cfg(test)]
mod tests {
    use unicode_normalization::UnicodeNormalization;

    use super::*;

    const CLEAN: &str = "LV /1 ; ação\nHM /0\n";

    fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes_of).collect()
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let marked = format!("\u{FEFF}{CLEAN}");
        let variants = [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(CLEAN, u16::to_le_bytes),
            utf16(CLEAN, u16::to_be_bytes),
            b"LV /1 ; a\xE7\xE3o\nHM /0\n".to_vec(),
            b"LV /1 ; a\xE7\xC3\xA3o\nHM /0\n\x1A".to_vec(),
            CLEAN.replace('\n', "\r\n").into_bytes(),
            CLEAN.replace('\n', "\r").into_bytes(),
            CLEAN.replace(' ', "\u{A0}").into_bytes(),
            CLEAN.replace("HM", "\u{200B}HM").into_bytes(),
            CLEAN.nfd().collect::<String>().into_bytes(),
        ];
        for bytes in variants {
            assert_eq!(decode(&bytes).unwrap(), CLEAN, "{bytes:?}");
        }
    }

    #[test]
    fn windows_has_its_own_signs_where_latin_1_has_controls() {
        assert_eq!(
            decode_narrow(b"\x80 \x85 \x93a\x94 \x96 \x9F \xA0 \xFF"),
            "€ … “a” – Ÿ \u{A0} ÿ"
        );
    }

    #[test]
    fn binary_and_huge_files_are_refused() {
        assert!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0").is_err());
        assert!(decode(&vec![b' '; MAX_SOURCE_BYTES + 1]).is_err());
    }
}
