//! Cutting a line into blank-separated fields and a comment.

use mvn_core::Opcode;

/// No statement needs more fields told apart; the rest of the code is its operand.
const MOST_FIELDS: usize = 6;

#[derive(Clone, Copy)]
pub(crate) struct Fields<'a> {
    /// From the first field to the last.
    pub code: &'a str,
    /// From the `;` on.
    pub comment: &'a str,
    first: [&'a str; MOST_FIELDS],
    count: usize,
}

impl<'a> Fields<'a> {
    pub(crate) fn split(line: &'a str) -> Self {
        let start = line.trim_start();
        let mut fields =
            Self { code: &start[..0], comment: "", first: [""; MOST_FIELDS], count: 0 };
        let mut rest = start;
        while !rest.is_empty() && !rest.starts_with(';') {
            let (field, after) = rest.split_at(field_length(rest, fields.count));
            if fields.count < MOST_FIELDS {
                fields.first[fields.count] = field;
                fields.count += 1;
            }
            fields.code = &start[..start.len() - after.len()];
            rest = after.trim_start();
        }
        fields.comment = rest;
        fields
    }

    pub(crate) fn list(&self) -> &[&'a str] {
        &self.first[..self.count]
    }

    /// The code that follows `part`, which is a slice of it.
    pub(crate) fn after(&self, part: &str) -> &'a str {
        let end = part.as_ptr().addr() + part.len() - self.code.as_ptr().addr();
        self.code[end..].trim_start()
    }
}

/// A field ends at a blank or a `;`, unless that is inside a quoted operand, as in `K "a; b"`.
fn field_length(text: &str, fields_before: usize) -> usize {
    let plain = text.find(|c: char| c.is_whitespace() || c == ';').unwrap_or(text.len());
    let opens_constant = |at: usize| match &text[..at] {
        "" => fields_before > 0,
        before => before.eq_ignore_ascii_case("K") || Opcode::from_mnemonic(before).is_some(),
    };
    match text[..plain].find(['"', '\'']) {
        Some(at) if fields_before < 3 && opens_constant(at) => {
            at + crate::characters::length(&text[at..])
        }
        _ => plain,
    }
}
