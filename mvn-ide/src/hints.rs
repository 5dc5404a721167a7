//! What each line becomes in memory.

use std::collections::BTreeMap;

use mvn_asm::Located;
use mvn_link::{Address, Operand, Word};
use mvn_source::{Span, Text, text};

use crate::document::Document;
use crate::format::COMMENT_COLUMN;
use crate::{Position, Project};

/// A note to show after the code of a line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hint {
    /// Where it goes.
    pub position: Position,
    /// The blanks to show before it, so that the notes of several lines make a column.
    pub padding: usize,
    /// The note.
    pub label: Text,
    /// What it means.
    pub tooltip: Text,
}

impl Project {
    /// For assembly, each line's address and word. For a compiled source that builds, the address
    /// of each line's code and its size.
    pub fn hints(&self, name: &str) -> Vec<Hint> {
        let Some(document) = self.documents.get(name) else { return Vec::new() };
        if !document.is_assembly() {
            return compiled_hints(document);
        }
        let hint = |statement: &Located| {
            let position = document.range(before_comment(document, statement.span)).end;
            Hint {
                position,
                padding: COMMENT_COLUMN.saturating_sub(shown_width(document, position)),
                label: short_form(statement),
                tooltip: in_words(statement.address, Some(statement)),
            }
        };
        document.index().statements.iter().map(hint).collect()
    }
}

/// The code of a line, and the blanks that lead to its comment if it has one.
fn before_comment(document: &Document, code: Span) -> Span {
    let file = document.file();
    let rest = file.text()[code.range().end..].trim_start_matches([' ', '\t']);
    if rest.starts_with(';') { file.span_of(&rest[..0]) } else { code }
}

/// How far across the screen a position is, if tabs stop at every fourth column.
fn shown_width(document: &Document, position: Position) -> usize {
    let [start, end] =
        [Position::new(position.line, 0), position].map(|it| document.raw_offset(it));
    let advance =
        |width: usize, c| if c == '\t' { (width + 1).next_multiple_of(4) } else { width + 1 };
    document.text[start..end].chars().fold(0, advance)
}

/// `00A 8010`. A `+` follows what the linker will move, and `???` is what it will fill in.
fn short_form(statement: &Located) -> Text {
    let moves = if statement.address.relocatable { "+" } else { "" };
    let address = format!("{:03X}{moves}", statement.address.value);
    let word = statement.word.map(|word| format!(" {}", digits(&word))).unwrap_or_default();
    match statement.bytes / 2 {
        words @ 2.. => {
            text!("{address}{word} ({words} words)", "{address}{word} ({words} palavras)")
        }
        _ => Text::verbatim(address + &word),
    }
}

fn digits(word: &Word) -> String {
    match word.operand {
        Operand::Fixed => format!("{:04X}", word.value),
        Operand::Relocatable { addend: 0 } => format!("{:04X}+", word.value),
        _ => format!("{:X}???", word.value >> 12),
    }
}

/// An address, and what the statement that is there puts in it.
pub(crate) fn in_words(address: Address, statement: Option<&Located>) -> Text {
    let value = address.value;
    let place = if address.relocatable {
        text!(
            "Address `{value:03X}` from wherever the linker places this module.",
            "Endereço `{value:03X}` a partir de onde o ligador colocar este módulo."
        )
    } else {
        text!("Address `{value:03X}` ({value}).", "Endereço `{value:03X}` ({value}).")
    };
    let Some(word) = statement.and_then(|statement| statement.word) else { return place };
    let shown = digits(&word);
    let signed = word.value.cast_signed();
    let content = match word.operand {
        Operand::Fixed if word.content == mvn_link::Content::Data => text!(
            "Its word starts as `{shown}` ({signed}).",
            "A palavra começa valendo `{shown}` ({signed})."
        ),
        Operand::Fixed => text!("Its word is `{shown}`.", "A palavra é `{shown}`."),
        _ => text!(
            "Its word is `{shown}`, which the linker completes.",
            "A palavra é `{shown}`, que o ligador completa."
        ),
    };
    text!("{place} {content}", "{place} {content}", place, content)
}

fn compiled_hints(document: &Document) -> Vec<Hint> {
    let file = document.file();
    let mut lines = BTreeMap::new();
    for word in document.built().module.iter().flat_map(|module| module.words()) {
        if let Some(statement) = word.statement {
            let (first, count) = lines.entry(file.line_of(statement)).or_insert((u16::MAX, 0));
            *first = word.address.value.min(*first);
            *count += 1;
        }
    }
    let hint = |(line, (first, count)): (usize, (u16, usize))| Hint {
        position: document.range(file.span_of(file.line(line).unwrap_or_default())).end,
        padding: 2,
        label: match count {
            1 => text!("{first:03X} (1 word)", "{first:03X} (1 palavra)"),
            _ => text!("{first:03X} ({count} words)", "{first:03X} ({count} palavras)"),
        },
        tooltip: text!(
            "Where this line's code starts and how long it is, as `mvn build` makes it.",
            "Onde começa o código desta linha e o tamanho dele, no programa gerado por `mvn build`."
        ),
    };
    lines.into_iter().filter(|(line, _)| file.line(*line).is_some()).map(hint).collect()
}
