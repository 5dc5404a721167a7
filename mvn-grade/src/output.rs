//! What the screen or a disk must hold, and how to say where it differs.

use std::borrow::Cow;

use mvn_source::{Text, text};
use regex_lite::Regex;
use similar::ChangeTag;
use similar::algorithms::{Capture, Replace, myers};

/// How much of a text is shown on each side of its first difference.
const CONTEXT_BYTES: usize = 60;
/// A difference is sought this far from its start, since the search is quadratic at worst.
const COMPARED_LINES: usize = 200;
const SHOWN_LINES: usize = 8;

#[derive(Debug)]
pub(crate) enum Wanted {
    /// Any of these; there is at least one.
    Either(Vec<Vec<u8>>),
    /// A pattern as it was written, and made to match only a whole text.
    Matching(String, Regex),
}

impl Wanted {
    pub(crate) fn matching(pattern: &str) -> Option<Self> {
        // Alone first, or `a)(b` would be mended by the brackets that go around it.
        Regex::new(pattern).ok()?;
        let whole = Regex::new(&format!(r"(?s)\A(?:{pattern})\z")).ok()?;
        Some(Self::Matching(pattern.to_owned(), whole))
    }

    pub(crate) fn accepts(&self, actual: &[u8]) -> bool {
        match self {
            Self::Either(choices) => choices.iter().any(|choice| choice == actual),
            Self::Matching(_, whole) => whole.is_match(&String::from_utf8_lossy(actual)),
        }
    }

    /// Why `actual`, which it does not accept, is wrong.
    pub(crate) fn explain(&self, name: Text, actual: &[u8]) -> Text {
        let expected = match self {
            Self::Either(choices) if choices.len() == 1 => {
                return difference(name, &choices[0], actual);
            }
            Self::Either(choices) => either(choices.iter().map(|choice| excerpt(choice, 0))),
            Self::Matching(pattern, _) => {
                text!("a match of `{pattern}`", "um texto que corresponda a `{pattern}`")
            }
        };
        differ(name, expected, &excerpt(actual, 0))
    }
}

pub(crate) fn without_line_feeds(bytes: &[u8], are_ignored: bool) -> Cow<'_, [u8]> {
    if !are_ignored {
        return bytes.into();
    }
    bytes.iter().copied().filter(|byte| !b"\r\n".contains(byte)).collect()
}

pub(crate) fn either(choices: impl Iterator<Item = String>) -> Text {
    let choices: Vec<_> = choices.collect();
    Text::new(choices.join(" or "), choices.join(" ou "))
}

pub(crate) fn differ(name: Text, expected: Text, actual: &str) -> Text {
    text!(
        "{name}: expected {expected}, got {actual}",
        "{name}: esperava {expected}, mas obteve {actual}",
        name,
        expected
    )
}

/// Short texts are shown side by side, and long ones as the lines that differ.
pub(crate) fn difference(name: Text, expected: &[u8], actual: &[u8]) -> Text {
    let same = common_start(expected, actual);
    let [wanted, got] = [expected, actual]
        .map(|bytes| bytes.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    if wanted.len() <= 3 {
        return differ(name, Text::verbatim(excerpt(expected, same)), &excerpt(actual, same));
    }
    let first = common_start(&wanted, &got);
    let [wanted, got] = [&wanted, &got].map(|it| &it[first..it.len().min(first + COMPARED_LINES)]);
    let column = common_start(wanted.first().unwrap_or(&&[][..]), got.first().unwrap_or(&&[][..]));
    let mut lines = Vec::new();
    let mut capture = Replace::new(Capture::new());
    let Ok(()) = myers::diff(&mut capture, wanted, 0..wanted.len(), got, 0..got.len());
    for operation in capture.into_inner().into_ops() {
        // A long run of either kind would hide the other.
        for (tag, sign) in [(ChangeTag::Delete, '-'), (ChangeTag::Insert, '+')] {
            let changes = operation.iter_changes(wanted, got).filter(|it| it.tag() == tag);
            for (count, change) in changes.enumerate().take(SHOWN_LINES / 2) {
                let index = change.old_index().or(change.new_index()).unwrap_or(0);
                let shown = excerpt(change.value(), if index == 0 { column } else { 0 });
                lines.push(match count + 1 {
                    count if count == SHOWN_LINES / 2 => format!("{sign}    …"),
                    _ => format!("{sign} {:>3} {shown}", first + index + 1),
                });
            }
        }
    }
    if lines.len() > SHOWN_LINES {
        lines.splice(SHOWN_LINES.., ["…".to_owned()]);
    }
    let lines = lines.join("\n  ");
    text!(
        "{name} differs (- expected, + got):\n  {lines}",
        "{name} está diferente (- esperado, + obtido):\n  {lines}",
        name
    )
}

fn common_start<T: PartialEq>(one: &[T], other: &[T]) -> usize {
    one.iter().zip(other).take_while(|(left, right)| left == right).count()
}

fn excerpt(bytes: &[u8], around: usize) -> String {
    let start = around.saturating_sub(CONTEXT_BYTES);
    let end = bytes.len().min(around + CONTEXT_BYTES);
    let dots = |is_cut| if is_cut { "…" } else { "" };
    format!("{}{}{}", dots(start > 0), quoted(&bytes[start..end]), dots(end < bytes.len()))
}

/// In quotes, with whatever is not plain text escaped.
pub(crate) fn quoted(bytes: &[u8]) -> String {
    let is_plain = |it: char| it == '\'' || it.escape_debug().len() == 1;
    format!("\"{}\"", escaped(bytes, is_plain))
}

/// With `\n`, `\r`, `\t` or `\x1F` for each byte that is no part of a plain character.
pub(crate) fn escaped(bytes: &[u8], is_plain: impl Fn(char) -> bool) -> String {
    let escape = |&byte: &u8| match byte {
        b'\n' | b'\r' | b'\t' => byte.escape_ascii().to_string(),
        _ => format!("\\x{byte:02X}"),
    };
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if is_plain(character) {
                text.push(character);
            } else {
                text.extend(character.to_string().as_bytes().iter().map(escape));
            }
        }
        text.extend(chunk.invalid().iter().map(escape));
    }
    text
}
