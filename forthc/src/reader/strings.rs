//! The words that take a text from the source.

use mvn_source::{Diagnostic, RunTimeError, Span, text};

use super::{Read, Reader};
use crate::cells::Cells;
use crate::code::Op;
use crate::lexer::TAKE_TEXT;

impl Reader<'_, '_> {
    /// Carries out `name` if it is a word that takes a text, and says whether it is.
    pub(super) fn text_word(&mut self, name: &str, span: Span) -> Read<bool> {
        let Some(taker) = TAKE_TEXT.into_iter().find(|&taker| taker == name) else {
            return Ok(false);
        };
        let (text, span) = self.take_text(taker, span)?;
        self.previous = span;
        let is_file_name = taker == "S\"" && self.include_string(text.len(), span)?;
        if !is_file_name {
            self.text(taker, &text, span)?;
        }
        Ok(true)
    }

    fn text(&mut self, taker: &str, text: &str, span: Span) -> Read {
        let bytes = if taker == "S\\\"" {
            unescape(text).ok_or_else(|| bad_escape(span))?
        } else {
            text.as_bytes().to_vec()
        };
        let length = bytes.len() as i64;
        match taker {
            ".\"" => self.emit(Op::Print(bytes), span),
            ".(" => self.drafts[0].word.steps.push((Op::Print(bytes), Some(span))),
            "ABORT\"" => {
                let skip = self.jump_if_zero(span);
                self.emit_all(
                    [Op::Print([text, "\n"].concat().into()), Op::Fail(RunTimeError::Aborted)],
                    span,
                );
                self.resolve([skip]);
            }
            _ if self.code.cells == Cells::Ewvm && !text.is_ascii() => {
                return Err(accents_on_the_ewvm(taker, span).into());
            }
            "S\"" | "S\\\"" => {
                let address = self.store_text(&bytes, span)?;
                self.emit_all([address, length].map(Op::Literal), span);
            }
            _ => {
                let address = self.store_text(&[&[length as u8], &bytes[..]].concat(), span)?;
                self.emit(Op::Literal(address), span);
            }
        }
        Ok(())
    }
}

/// The bytes that the text of `S\"` stands for.
fn unescape(text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut rest = text.bytes();
    while let Some(byte) = rest.next() {
        if byte != b'\\' {
            bytes.push(byte);
            continue;
        }
        match rest.next()? {
            b'm' => bytes.extend(b"\r\n"),
            b'x' => {
                let mut digit = || char::from(rest.next()?).to_digit(16);
                bytes.push((digit()? * 16 + digit()?) as u8);
            }
            letter => {
                let index = b"abeflnqrtvz\"\\".iter().position(|&known| known == letter)?;
                bytes.push(b"\x07\x08\x1B\x0C\n\n\"\r\t\x0B\0\"\\"[index]);
            }
        }
    }
    Some(bytes)
}

fn bad_escape(span: Span) -> Diagnostic {
    let cause = text!(
        "this text has an unknown escape",
        "este texto tem uma sequência de escape desconhecida"
    );
    Diagnostic::error(cause).at(span).help(text!(
        "after `\\` comes one of `abeflmnqrtvz\"\\`, or `x` and two hexadecimal digits",
        "depois de `\\` deve vir um dos caracteres `abeflmnqrtvz\"\\`, ou então `x` e dois dígitos hexadecimais"
    ))
}

fn accents_on_the_ewvm(taker: &str, span: Span) -> Diagnostic {
    let cause = text!(
        "not supported on the EWVM: `{taker}` with accents",
        "recurso não suportado na EWVM: `{taker}` com acentos"
    );
    Diagnostic::error(cause)
        .at(span)
        .help(text!("print it with `.\"`", "imprima o texto com `.\"`"))
}
