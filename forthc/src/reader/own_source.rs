//! The words with which a program reads its own source, while it is compiled.
//!
//! The source is not in the program's memory. So what these words give is a copy, in the annex,
//! and `>IN` is a cell that is set before the shadow runs and looked at when it stops.

use std::ops::Range;

use mvn_source::Span;

use super::input::{Input, Origin};
use super::{Read, Reader};
use crate::code::InputWord;
use crate::shadow::Size;

/// The length of a counted string is a byte.
const LONGEST_WORD: usize = 255;
/// What noting a place costs, in operations. It bounds the memory that they take.
const COST_OF_SAVING: usize = 32;

impl Reader<'_, '_> {
    pub(super) fn input_word(&mut self, word: InputWord, span: Span) -> Read {
        let results = match word {
            InputWord::Evaluate => {
                let length = self.pop(span)?;
                let address = self.pop(span)?;
                return self.evaluate(address, length, span);
            }
            InputWord::Source => self.source(span)?,
            InputWord::SourceId => vec![if self.input.origin == Origin::File { 1 } else { -1 }],
            InputWord::Position => vec![self.position_address(span)?.into()],
            InputWord::Parse => {
                let delimiter = self.pop(span)?;
                let text = self.parse(delimiter);
                self.as_string(text, span)?
            }
            InputWord::ParseName => {
                let text = self.parse_word(b' '.into());
                self.as_string(text, span)?
            }
            InputWord::Word => {
                let delimiter = self.pop(span)?;
                let text = self.parse_word(delimiter);
                let mut counted = self.input.text.as_bytes()[text].to_vec();
                counted.truncate(LONGEST_WORD);
                counted.insert(0, counted.len() as u8);
                // Older programs expect a blank after it, which is not counted.
                counted.push(b' ');
                vec![self.store_text(&counted, span)?]
            }
            InputWord::Refill => vec![-i64::from(self.refill())],
            InputWord::Save => {
                self.shadow.burn(COST_OF_SAVING);
                self.input.saved.push(self.input.at);
                vec![self.input.saved.len() as i64 - 1]
            }
            InputWord::Restore => {
                let index = self.pop(span)?;
                let saved = self.input.saved.get(index as usize).copied();
                self.move_to(saved.unwrap_or(self.input.at));
                vec![-i64::from(saved.is_none())]
            }
        };
        for cell in results {
            self.shadow.push(cell);
        }
        Ok(())
    }

    /// A mistake ends the string, and is blamed on the word at `span`.
    pub(super) fn evaluate(&mut self, address: i64, length: i64, span: Span) -> Read {
        let text = self.fetch_text(address, length, span)?;
        self.read_nested(Input::new(text, Origin::Evaluated(address), span), span, |reader| {
            while let Some(word) = reader.next_word() {
                reader.interpret(&word)?;
            }
            Ok(())
        })
    }

    fn source(&mut self, span: Span) -> Read<Vec<i64>> {
        let line = self.line();
        if let Some((start, address)) = self.input.copied_line
            && start == line.start
        {
            return Ok(vec![address, line.len() as i64]);
        }
        let string = self.as_string(line.clone(), span)?;
        self.input.copied_line = Some((line.start, string[0]));
        Ok(string)
    }

    /// The address and the length of a piece of the input.
    fn as_string(&mut self, piece: Range<usize>, span: Span) -> Read<Vec<i64>> {
        let length = piece.len() as i64;
        let address = match self.input.origin {
            Origin::Evaluated(address) => address + piece.start as i64,
            _ => {
                let bytes = self.input.text.as_bytes()[piece].to_vec();
                self.store_text(&bytes, span)?
            }
        };
        Ok(vec![address, length])
    }

    /// Takes the text up to a delimiter or the end of the line, and passes over the delimiter.
    fn parse(&mut self, delimiter: i64) -> Range<usize> {
        let start = self.input.at;
        let line_end = self.line().end;
        let found = self.input.text[start..line_end].match_indices(matching(delimiter)).next();
        let (end, next) = match found {
            Some((offset, found)) => (start + offset, start + offset + found.len()),
            None => (line_end, line_end),
        };
        self.move_to(next);
        start..end
    }

    /// Like [`parse`](Self::parse), past any delimiters that come first.
    fn parse_word(&mut self, delimiter: i64) -> Range<usize> {
        let line_end = self.line().end;
        let rest = self.input.text[self.input.at..line_end].trim_start_matches(matching(delimiter));
        self.move_to(line_end - rest.len());
        self.parse(delimiter)
    }

    fn refill(&mut self) -> bool {
        let line_end = self.line().end;
        let next = self.input.text[line_end..].find('\n').map(|newline| line_end + newline + 1);
        let Some(next) = next.filter(|&next| next < self.input.text.len()) else { return false };
        self.move_to(next);
        true
    }

    /// Finding the present line costs fuel, since a line can be of any length.
    fn line(&mut self) -> Range<usize> {
        let line = self.input.line();
        self.shadow.burn(line.len() / 32);
        line
    }

    fn position_address(&mut self, span: Span) -> Read<u16> {
        let address = match self.position_cell {
            Some(address) => address,
            None => self.allocate(self.code.cells.bytes().into(), span)?,
        };
        self.position_cell = Some(address);
        Ok(address)
    }

    /// Sets `>IN`, if the program has asked for it.
    pub(super) fn show_position(&mut self) {
        if let Some(address) = self.position_cell {
            let offset = self.input.at - self.line().start;
            self.shadow.memory.show(address, offset as i64);
        }
    }

    /// Goes where `>IN` says, if the program has stored in it.
    pub(super) fn obey_position(&mut self) {
        let Some(address) = self.position_cell else { return };
        let memory = &mut self.shadow.memory;
        if memory.written.remove(&address).is_some()
            && let Some(offset) = memory.fetch(address, Size::Cell)
        {
            let line = self.line();
            let offset = self.code.cells.unsigned(offset).min(line.len() as i64) as usize;
            self.move_to(self.input.text.floor_char_boundary(line.start + offset));
        }
    }

    /// Whether the next phrase is about to fetch or set `>IN`, which means nothing at run time.
    pub(super) fn has_position_on_top(&self) -> bool {
        let top = self.shadow.stack.last().copied().flatten();
        self.position_cell.is_some_and(|address| top == Some(self.code.cells.wrap(address.into())))
    }
}

/// A blank stands for any white space.
fn matching(delimiter: i64) -> impl Fn(char) -> bool {
    move |character| match delimiter {
        32 => character.is_whitespace(),
        _ => i64::from(u32::from(character)) == delimiter,
    }
}
