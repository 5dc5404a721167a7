//! The words that take a text from the source.

use mvn_source::{Diagnostic, RunTimeError, Span, text};

use super::{Read, Reader};
use crate::cells::Cells;
use crate::code::Op;

impl Reader<'_, '_> {
    pub(super) fn text(&mut self, taker: &str, text: &str, span: Span) -> Read {
        let (bytes, length) = (text.as_bytes().to_vec(), text.len() as i64);
        match taker {
            ".\"" => self.emit(Op::Print(bytes), span),
            ".(" => self.drafts[0].word.steps.push((Op::Print(bytes), Some(span))),
            "ABORT\"" => {
                let skip = self.jump_if_zero(span);
                [Op::Print([text, "\n"].concat().into()), Op::Fail(RunTimeError::Aborted)]
                    .into_iter()
                    .for_each(|op| self.emit(op, span));
                self.resolve([skip]);
            }
            _ if self.code.cells == Cells::Ewvm && !text.is_ascii() => {
                let cause = text!(
                    "not supported on the EWVM: `{taker}` with accents",
                    "não suportado na EWVM: `{taker}` com acentos"
                );
                return Err(Diagnostic::error(cause)
                    .at(span)
                    .help(text!("print it with `.\"`", "imprima-o com `.\"`"))
                    .into());
            }
            "S\"" => {
                let address = self.store_text(&bytes, span)?;
                [address, length].into_iter().for_each(|cell| self.emit(Op::Literal(cell), span));
            }
            _ => {
                let address = self.store_text(&[&[length as u8], &bytes[..]].concat(), span)?;
                self.emit(Op::Literal(address), span);
            }
        }
        Ok(())
    }
}
