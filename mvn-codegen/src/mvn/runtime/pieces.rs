//! Reads the runtime's files, for one program.
//!
//! They are assembly with three habits of their own:
//!
//! - A paragraph is a piece, which a program gets or lacks as a whole. Its opening comment is its
//!   heading. No piece of code runs on into the next.
//! - The lines between `IF a b` and `ELSE` or `ENDIF` are for a program that has the feature `a`
//!   or `b`, and those after `UNLESS a b` for one that has neither. Every label of the runtime
//!   that the program's own code names is a feature.
//! - The variables that follow a routine's code are pieces by themselves. One that is reserved with
//!   `$ =1` is scratch: it keeps its value only until the routine returns and another is called.

use std::collections::BTreeSet;

use mvn_core::Opcode;

use crate::mvn::line::{Content, Line, Operand};

/// Lines that stay together.
pub(super) struct Piece {
    pub lines: Vec<Line>,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Code,
    Data,
    /// A word of the routine that has this index among the pieces.
    Scratch(usize),
}

/// Adds the pieces of one file.
pub(super) fn read(text: &str, features: &BTreeSet<String>, pieces: &mut Vec<Piece>) {
    for paragraph in text.split("\n\n") {
        let mut lines = chosen_lines(paragraph, features);
        if lines.is_empty() {
            continue;
        }
        let comments = paragraph.lines().map_while(|line| line.strip_prefix(';'));
        lines[0].heading = Some(comments.map(str::trim).collect::<Vec<_>>().join("\n"));
        let Some(last_of_code) = lines.iter().rposition(Line::leaves) else {
            pieces.push(Piece { lines, kind: Kind::Data });
            continue;
        };
        let words = lines.split_off(last_of_code + 1);
        let routine = pieces.len();
        pieces.push(Piece { lines, kind: Kind::Code });
        for variable in words.chunk_by(|_, next| next.labels.is_empty()) {
            let is_scratch = variable[0].content == Content::Reserve(1);
            let kind = if is_scratch { Kind::Scratch(routine) } else { Kind::Data };
            pieces.push(Piece { lines: variable.to_vec(), kind });
        }
    }
}

/// The lines of a paragraph that are for a program with these features.
fn chosen_lines(paragraph: &str, features: &BTreeSet<String>) -> Vec<Line> {
    let has_any = |names: &[&str]| names.iter().any(|&name| features.contains(name));
    let mut lines = Vec::new();
    // For each open `IF`, whether its present branch is taken.
    let mut taken = Vec::new();
    // A label alone on its line is for the next line that is chosen.
    let mut labels = Vec::new();
    for text in paragraph.lines() {
        let (code, comment) = text.split_once(';').unwrap_or((text, ""));
        let mut fields: Vec<_> = code.split_whitespace().collect();
        match fields[..] {
            [] => {}
            ["IF", ref names @ ..] => taken.push(has_any(names)),
            ["UNLESS", ref names @ ..] => taken.push(!has_any(names)),
            ["ELSE"] => {
                let was_taken = taken.pop() == Some(true);
                taken.push(!was_taken);
            }
            ["ENDIF"] => _ = taken.pop(),
            _ if taken.contains(&false) => {}
            _ => {
                if !code.starts_with(' ') {
                    labels.push(fields.remove(0).to_owned());
                }
                if let Some(content) = content(&fields) {
                    let mut line = Line::new(content);
                    line.labels = std::mem::take(&mut labels);
                    line.comment = (!comment.is_empty()).then(|| comment.to_owned());
                    lines.push(line);
                }
            }
        }
    }
    lines
}

/// A test makes sure that this reads every line of the files.
pub(super) fn content(fields: &[&str]) -> Option<Content> {
    let &[operation, operand] = fields else { return None };
    let operand = if let Some(digits) = operand.strip_prefix('=') {
        Operand::Decimal(digits.parse().ok()?)
    } else if let Some(digits) = operand.strip_prefix('/') {
        Operand::Hex(u16::from_str_radix(digits, 16).ok()?)
    } else if let Some(number) = constant_value(operand) {
        Operand::Constant(number)
    } else {
        let (label, offset) = operand.split_once('+').unwrap_or((operand, "0"));
        Operand::Label(label.to_owned(), offset.parse().ok()?)
    };
    Some(match (operation, operand) {
        ("K", operand) => Content::Word(operand),
        ("$", Operand::Decimal(words)) => Content::Reserve(words.into()),
        (_, operand) => Content::Instruction(Opcode::from_mnemonic(operation)?, operand),
    })
}

/// The value that the label of a pooled number spells.
fn constant_value(name: &str) -> Option<u16> {
    let name = name.strip_prefix('_')?;
    match (name.strip_prefix('H'), name.strip_prefix('N')) {
        (Some(digits), _) => u16::from_str_radix(digits, 16).ok(),
        (_, Some(digits)) => digits.parse().ok().map(u16::wrapping_neg),
        _ => name.parse().ok(),
    }
}
