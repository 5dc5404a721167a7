//! The words that read the source, or start and end definitions.

use mvn_source::Span;

use super::draft::Local;
use super::{Entry, Name, Read, Reader, mistakes};
use crate::code::{Defining, Op};

/// A `PICK` or `ROLL` by a constant up to this is a rearrangement at compile time.
const DEEPEST_PICK: i64 = 32;

impl Reader<'_, '_> {
    /// Carries out `name` if it is one of this module's words, and says whether it is.
    pub(super) fn parsing_word(&mut self, name: &str, span: Span) -> Read<bool> {
        let needs_definition = matches!(
            name,
            ";" | "DOES>"
                | "RECURSE"
                | "EXIT"
                | "{"
                | "{:"
                | "LOCALS|"
                | "["
                | "LITERAL"
                | "POSTPONE"
                | "[COMPILE]"
        );
        if needs_definition && self.is_at_top_level() {
            return Err(mistakes::only_in_a_definition(name, span).into());
        }
        match name {
            ":" | ":NONAME" if self.is_colon_compiled(name) => return Ok(false),
            ":" | ":NONAME" => self.colon(name, span)?,
            ";" => self.semicolon(span)?,
            "DOES>" => {
                let action = self.code.words.len();
                self.emit_all([Op::Define(Defining::Does(action)), Op::Exit], span);
                let name = format!("{}_does", self.draft().word.name);
                let place = self.draft().word.span.map(|_| span);
                let entry = self.complete();
                self.begin(&name, place);
                self.draft().entry = entry?;
            }
            "RECURSE" => {
                let id = self.draft().id;
                self.emit(Op::Call(id), span);
            }
            "EXIT" => self.emit(Op::Exit, span),
            "{" | "{:" | "LOCALS|" => self.locals(name, span)?,
            "[" => self.is_bracketed = true,
            "]" if self.is_bracketed => self.resume_definition()?,
            "]" if self.is_at_top_level() => {
                return Err(mistakes::only_in_a_definition(name, span).into());
            }
            "POSTPONE" => self.postpone(span)?,
            "[COMPILE]" => {
                let (_, entry) = self.next_entry(span)?;
                self.emit_all(entry.ops, span);
            }
            "LITERAL" => {
                let value = self.take_constant(span)?;
                self.emit(Op::Literal(value), span);
            }
            "[CHAR]" | "CHAR" if name == "[CHAR]" || self.is_at_top_level() => {
                let code = self.character(span)?;
                self.emit(Op::Literal(code), span);
            }
            "[']" | "'" if name == "[']" || self.is_at_top_level() => {
                let token = self.tick(span)?;
                self.emit(Op::Literal(token), span);
            }
            // Read as if it stood here, the string's words need not run while compiling.
            "EVALUATE" if self.is_between_phrases() => {
                let length = self.take_constant(span)?;
                let address = self.take_constant(span)?;
                self.evaluate(address, length, span)?;
            }
            "ACTION-OF" => {
                let deferred = self.next_name(span)?;
                self.note_use(&deferred.key(), deferred.span);
                self.emit_address_of_value(name, &deferred, span)?;
                self.emit_library_word("@", span);
            }
            "TO" | "IS" => self.assign(name, span)?,
            "PICK" | "ROLL" => {
                let Some(&mut (Op::Literal(depth @ 0..=DEEPEST_PICK), _)) = self.last_step() else {
                    return Ok(false);
                };
                self.take_last_step();
                let depth = depth as usize;
                self.emit(if name == "PICK" { Op::Pick(depth) } else { Op::Roll(depth) }, span);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub(super) fn character(&mut self, span: Span) -> Read<i64> {
        let code = self.needed_word(span)?.text.bytes().next().unwrap_or(0).into();
        self.note_number(&[Op::Literal(code)], self.previous);
        Ok(code)
    }

    /// Carries out `TO` or `IS`, which store in the value or the local that is named next.
    fn assign(&mut self, word: &str, span: Span) -> Read {
        let name = self.next_name(span)?;
        self.note_use(&name.key(), name.span);
        if let Some(&Local { index, .. }) = self.draft().locals.get(&name.key()) {
            self.emit(Op::SetLocal(index), span);
            return Ok(());
        }
        let cells = self.emit_address_of_value(word, &name, span)?;
        self.emit_library_word(if cells == 1 { "!" } else { "2!" }, span);
        Ok(())
    }

    /// Emits the address of a `VALUE`, and gives the number of cells that it has.
    fn emit_address_of_value(&mut self, word: &str, name: &Name, span: Span) -> Read<usize> {
        let Some(&Entry { body: Some(address), value_cells: cells @ 1.., .. }) =
            self.dictionary.get(&name.key())
        else {
            return Err(mistakes::not_a_value(word, &name.text, name.span).into());
        };
        self.emit(Op::Literal(address.into()), span);
        Ok(cells)
    }
}
