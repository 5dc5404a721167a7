//! Running defining words while compiling.
//!
//! A phrase is one word of the top level, or one whole control structure. If it defines words or
//! reserves space, the shadow machine runs it now, and in the program it is replaced by what else
//! it did: to the stack, to older data and to the screen.

use mvn_source::{Constant, Diagnostic, Locale, Role, Span, text};

use super::{Read, Reader};
use crate::code::{DATA_START, Defining, Op, Primitive};
use crate::shadow::Stuck;

/// The operations allowed for following the top level, and for the phrases that must be run.
pub(super) const FUEL: [u64; 2] = [3_000_000, 20_000_000];
/// The data space leaves some of the 32 KiB that a signed cell can address to the stack.
const DATA_END: usize = 0x7000;

fn stuck(why: Stuck, span: Option<Span>) -> Diagnostic {
    let (cause, fix) = match why {
        Stuck::Underflow => return crate::effects::underflow(span, 1, 0),
        Stuck::Unknown => (
            text!(
                "it depends on input, or on too long a computation",
                "depende da entrada, ou de um cálculo longo demais"
            ),
            text!(
                "reserve a fixed size, and store the values later with `!`",
                "reserve um tamanho fixo, e grave os valores depois com `!`"
            ),
        ),
        Stuck::Endless => (
            text!(
                "it goes past the limit of 20 million operations, or too deep",
                "passa do limite de 20 milhões de operações, ou vai fundo demais"
            ),
            text!("look for a loop that never ends", "procure um laço sem fim"),
        ),
        Stuck::Failed => (
            text!(
                "it stops, divides by zero or uses a bad address",
                "ele para, divide por zero ou usa um endereço inválido"
            ),
            text!(
                "keep defining words apart from the program's other work",
                "separe as palavras definidoras do resto do programa"
            ),
        ),
    };
    Diagnostic::error(text!(
        "this defines words or reserves space, so it runs while compiling, but {cause}",
        "isto define palavras ou reserva espaço, e por isso roda na compilação, mas {cause}",
        cause
    ))
    .at(span)
    .help(fix)
}

pub(super) fn is_about_unknowns(error: &Diagnostic) -> bool {
    error.message().get(Locale::English)
        == stuck(Stuck::Unknown, None).message().get(Locale::English)
}

impl Reader<'_, '_> {
    pub(super) fn end_phrase(&mut self) -> Read {
        let (main, start) = (&self.drafts[0], self.phrase_start);
        if !main.open.is_empty() {
            return Ok(());
        }
        if let Some(&(_, span)) = main.word.steps[start..].iter().find(|(op, _)| self.defines(op)) {
            self.catch_up();
            let residue = self.run_phrase(span);
            self.drafts[0].word.steps.truncate(start);
            let residue = residue?;
            self.steps_left = self.steps_left.saturating_sub(residue.len());
            self.drafts[0].word.steps.extend(residue.into_iter().map(|op| (op, span)));
            self.shadowed = self.drafts[0].word.steps.len();
        } else if main.word.steps.len() > start {
            self.phrase_ends.push(main.word.steps.len());
        }
        self.phrase_start = self.drafts[0].word.steps.len();
        Ok(())
    }

    /// Runs the complete phrases that the shadow has not. Where it gets stuck, it goes on blind.
    fn catch_up(&mut self) {
        let steps = &self.drafts[0].word.steps;
        for end in std::mem::take(&mut self.phrase_ends) {
            // Even with no fuel left, a phrase as short as a literal is run.
            (self.shadow.fuel, self.shadow.output) = (self.fuel[0] + 16, None);
            self.shadow.start(self.shadowed);
            if self.shadow.resume(&steps[..end], &self.code.words, &self.executable) != Ok(None) {
                self.shadow.give_up();
            }
            self.shadow.written.clear();
            self.radix = self.shadow.radix().unwrap_or(self.radix);
            (self.fuel[0], self.shadowed) = (self.shadow.fuel.min(self.fuel[0]), end);
        }
    }

    fn run_phrase(&mut self, span: Option<Span>) -> Read<Vec<Op>> {
        let (old_end, depth, place) =
            (self.here(), self.shadow.stack.len() as isize, span.unwrap_or(self.tokens.previous()));
        (self.shadow.fuel, self.shadow.lowest, self.shadow.output) =
            (self.fuel[1], depth, Some(Vec::new()));
        self.shadow.written.clear();
        self.shadow.start(self.phrase_start);
        loop {
            let next =
                self.shadow.resume(&self.drafts[0].word.steps, &self.code.words, &self.executable);
            self.fuel[1] = self.shadow.fuel;
            match next.map_err(|why| stuck(why, span))? {
                Some(defining) => self.define(defining, place)?,
                None => {
                    return self.residue(old_end, depth).ok_or_else(|| stuck(Stuck::Unknown, span));
                }
            }
        }
    }

    fn residue(&mut self, old_end: u16, depth: isize) -> Option<Vec<Op>> {
        let shadow = &mut self.shadow;
        let mut ops = vec![Op::Primitive(Primitive::Drop); (depth - shadow.lowest) as usize];
        ops.extend(Some(shadow.output.take()?).filter(|text| !text.is_empty()).map(Op::Print));
        for (&address, &is_cell) in shadow.written.range(..self.code.data.len() as u16) {
            let (start, size) = (usize::from(address), 1 + usize::from(is_cell));
            let bytes = shadow
                .memory
                .get(start..start + size)?
                .iter()
                .copied()
                .collect::<Option<Vec<_>>>()?;
            if address >= old_end {
                self.code.data[start..start + size].copy_from_slice(&bytes);
                self.code.cells.extend(is_cell.then_some(address));
            } else {
                let value = bytes.iter().fold(0, |value, &byte| value << 8 | i16::from(byte));
                ops.extend([
                    Op::Literal(value),
                    Op::Literal(address as i16),
                    Op::Primitive(if is_cell { Primitive::Store } else { Primitive::StoreByte }),
                ]);
            }
        }
        let left =
            shadow.stack[shadow.lowest.max(0) as usize..].iter().map(|cell| cell.map(Op::Literal));
        Some([ops, left.collect::<Option<_>>()?].concat())
    }

    fn define(&mut self, defining: Defining, span: Span) -> Read {
        let known = |it: &mut Self| it.shadow.known().map_err(|why| stuck(why, Some(span)));
        let result = match defining {
            Defining::Create => {
                let name = self.next_name(span)?;
                self.note_definition(Role::Variable, span);
                let address =
                    self.append(&[0][..usize::from(self.here() % 2)], span).map(|_| self.here())?;
                self.code.variables.push((name.to_owned(), address));
                let ops = vec![Op::Literal(address as i16)];
                self.enter(self.tokens.previous(), ops).body = Some(address);
                self.latest = Some(name.to_uppercase());
                return Ok(());
            }
            Defining::Constant => {
                let name = self.next_name(span)?;
                self.note_definition(Role::Constant, span);
                let value = known(self);
                if let Ok(value) = value {
                    self.note_value(value);
                    let file = self.tokens.file;
                    let rest_of_file = file.span(span.range().start..file.text().len());
                    self.code.constants.push(Constant::new(name, value, Some(rest_of_file)));
                }
                let ops = vec![Op::Literal(*value.as_ref().unwrap_or(&1))];
                self.enter(self.tokens.previous(), ops);
                return value.map(drop);
            }
            Defining::Does(_) | Defining::Value => {
                let no_word = || {
                    Diagnostic::error(text!(
                        "`DOES>` needs a word that `CREATE` made",
                        "`DOES>` precisa de uma palavra feita por `CREATE`"
                    ))
                    .at(span)
                };
                let entry = self
                    .latest
                    .as_ref()
                    .and_then(|name| self.dictionary.get_mut(name))
                    .filter(|it| it.body.is_some())
                    .ok_or_else(no_word)?;
                entry.ops.truncate(1);
                match defining {
                    Defining::Does(action) => {
                        entry.ops.extend(super::library::uses(action, &self.code.words[action]))
                    }
                    _ => entry.is_value = true,
                }
                return Ok(());
            }
            Defining::Allot => {
                let end = (i32::from(self.here()) + i32::from(known(self)?)).max(DATA_START.into())
                    as usize;
                self.code.data.truncate(end);
                self.shadow.memory.truncate(end);
                return self.append(&vec![0; end - usize::from(self.here())], span).map(drop);
            }
            Defining::Here => self.here() as i16,
            Defining::Tick => self.tick(span)?,
            Defining::Char => self.character(span)?,
            Defining::Body => known(self)
                .map(|token| self.bodies.get(&token))?
                .map(|&address| address as i16)
                .ok_or_else(|| stuck(Stuck::Failed, Some(span)))?,
        };
        self.shadow.stack.push(Some(result));
        Ok(())
    }

    /// Adds bytes to the data space, and gives their address.
    pub(super) fn append(&mut self, bytes: &[u8], span: Span) -> Read<i16> {
        let (start, end) = (self.here(), self.code.data.len() + bytes.len());
        if end > DATA_END {
            let cause = text!(
                "the data do not fit in memory: they need {end} bytes, and the limit on any target is {DATA_END}",
                "os dados não cabem na memória: precisam de {end} bytes, e o limite em qualquer alvo é {DATA_END}"
            );
            return Err(Diagnostic::error(cause).at(span));
        }
        self.shadow.burn(bytes.len());
        self.code.data.extend(bytes);
        self.shadow.memory.extend(bytes.iter().copied().map(Some));
        Ok(start as i16)
    }

    /// Takes the top cell of the top level's stack, for `LITERAL`.
    pub(super) fn take_constant(&mut self, span: Span) -> Read<i16> {
        self.catch_up();
        let value = self.shadow.known().map_err(|why| stuck(why, Some(span)))?;
        let steps = &mut self.drafts[0].word.steps;
        steps.push((Op::Primitive(Primitive::Drop), Some(span)));
        (self.shadowed, self.phrase_start) = (steps.len(), steps.len());
        Ok(value)
    }

    /// The base of the numbers in the source. If input could have changed it, it stays as it was.
    pub(super) fn current_radix(&mut self) -> u32 {
        if self.is_in_library() {
            return 10;
        }
        if self.code.uses_base {
            self.catch_up();
            self.radix = self.shadow.radix().unwrap_or(self.radix);
        }
        self.radix
    }
}
