//! The words that read the source, or start and end definitions.

use mvn_source::{Diagnostic, Role, RunTimeError, Span, text};

use super::{Local, Read, Reader};
use crate::cells::Cells;
use crate::code::{Defining, Definition, Op, Primitive};
use crate::lexer::Kind;

/// A `PICK` or `ROLL` by a constant up to this is a rearrangement at compile time.
const DEEPEST_PICK: i64 = 32;

impl<'a> Reader<'a, '_> {
    /// Says whether `name` is one.
    pub(super) fn parsing_word(&mut self, name: &str, span: Span) -> Read<bool> {
        let needs_definition = matches!(
            name,
            ";" | "DOES>" | "RECURSE" | "EXIT" | "{" | "{:" | "LOCALS|" | "[" | "LITERAL"
        );
        if needs_definition && self.is_at_top_level() {
            return Err(Diagnostic::error(text!(
                "`{name}` only makes sense inside a definition",
                "`{name}` só faz sentido dentro de uma definição"
            ))
            .at(span)
            .into());
        }
        match name {
            ":" | ":NONAME" => self.colon(name, span)?,
            ";" => self.semicolon(span)?,
            "DOES>" => {
                let action = self.code.words.len();
                [Op::Define(Defining::Does(action)), Op::Exit]
                    .into_iter()
                    .for_each(|op| self.emit(op, span));
                let (name, place) = (
                    format!("{}_does", self.draft().word.name),
                    self.draft().word.span.map(|_| span),
                );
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
            "]" if self.is_bracketed => self.is_bracketed = false,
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
            "TO" | "IS" => self.assign(name, span)?,
            "PICK" | "ROLL" => {
                let Some(&mut (Op::Literal(depth @ 0..=DEEPEST_PICK), _)) = self.last_step() else {
                    return Ok(false);
                };
                self.take_last_step();
                self.emit(
                    if name == "PICK" {
                        Op::Pick(depth as usize)
                    } else {
                        Op::Roll(depth as usize)
                    },
                    span,
                );
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub(super) fn next_name(&mut self, span: Span) -> Read<&'a str> {
        match self.tokens.take() {
            Some(Kind::Word(name)) => Ok(name),
            _ => Err(Diagnostic::error(text!(
                "this needs a name after it",
                "isto precisa de um nome depois"
            ))
            .at(span)
            .into()),
        }
    }

    pub(super) fn character(&mut self, span: Span) -> Read<i64> {
        let code = self.next_name(span)?.bytes().next().unwrap_or(0).into();
        self.note_number(&[Op::Literal(code)], self.tokens.previous());
        Ok(code)
    }

    fn colon(&mut self, word: &str, span: Span) -> Read {
        let unfinished = self
            .drafts
            .get(1)
            .map(|draft| draft.word.span)
            .or(self.drafts[0].open.last().map(|(_, span)| Some(*span)));
        // A definition that lacks its `;` still has a name, and its uses are no further mistakes.
        if let Some((place, _)) = self.drafts.get(1).and_then(|draft| draft.entry) {
            self.enter(place, Vec::new());
        }
        self.drafts.truncate(1);
        self.is_bracketed = false;
        let name = if word == ":" { self.next_name(span)? } else { "noname" };
        if word != ":" {
            let token = self.token_for(self.code.words.len());
            self.emit(Op::Literal(token), span);
        }
        let id = self.begin(name, Some(span));
        if word == ":" {
            let place = self.tokens.previous();
            self.draft().entry = Some((place, id));
            self.draft().word.name_place = Some(place);
            self.note_definition(Role::Routine, span);
        }
        unfinished.map_or(Ok(()), |earlier| {
            let error = Diagnostic::error(text!(
                "a definition cannot start here",
                "uma definição não pode começar aqui"
            ))
            .at(span);
            Err(error
                .related(
                    earlier,
                    text!(
                        "this has not ended; is a `;` missing?",
                        "isto não terminou; falta um `;`?"
                    ),
                )
                .into())
        })
    }

    fn semicolon(&mut self, span: Span) -> Read {
        self.emit(Op::Exit, span);
        if let Some((place, id)) = self.complete()? {
            self.enter(place, vec![Op::Call(id)]);
        }
        Ok(())
    }

    /// `{ a b | c -- note }` takes `b` from the top, and `LOCALS| a b |` takes `a`.
    fn locals(&mut self, opening: &str, span: Span) -> Read {
        let closing = match opening {
            "{" => "}",
            "{:" => ":}",
            _ => "|",
        };
        let (mut taken, mut section) = (Vec::new(), "");
        loop {
            let name = self.next_name(span).map_err(|error| {
                error
                    .into_diagnostic()
                    .help(text!("end the list with `{closing}`", "termine a lista com `{closing}`"))
            })?;
            match (name, section) {
                _ if name == closing => break,
                (_, "--") => {}
                ("|" | "--", _) => section = name,
                _ => {
                    self.note_definition(Role::Variable, span);
                    let place = self.tokens.previous();
                    let draft = self.draft();
                    let index = draft.word.locals.len();
                    taken.extend(section.is_empty().then_some(index));
                    draft.word.locals.push(name.to_owned());
                    draft.locals.insert(name.to_uppercase(), Local { index, place });
                }
            }
        }
        if self.draft().word.locals.len() > 256 {
            self.draft().word.locals.clear();
            self.draft().locals.clear();
            return Err(Diagnostic::error(text!(
                "a word has at most 256 locals",
                "uma palavra tem no máximo 256 variáveis locais"
            ))
            .at(span)
            .into());
        }
        taken.sort_by_key(|&index| if closing == "|" { index as isize } else { -(index as isize) });
        taken.into_iter().for_each(|index| self.emit(Op::SetLocal(index), span));
        Ok(())
    }

    fn assign(&mut self, word: &str, span: Span) -> Read {
        let name = self.next_name(span)?;
        self.note_use(&name.to_uppercase(), self.tokens.previous());
        if let Some(&Local { index, .. }) = self.draft().locals.get(&name.to_uppercase()) {
            self.emit(Op::SetLocal(index), span);
            return Ok(());
        }
        let address = self.dictionary.get(&name.to_uppercase()).and_then(|entry| entry.body.filter(|_| entry.is_value)).ok_or_else(|| {
            Diagnostic::error(text!("`{word}` sets a `VALUE` or a local, and `{name}` is neither", "`{word}` altera um `VALUE` ou uma variável local, e `{name}` não é nenhum dos dois"))
                .at(self.tokens.previous())
                .help(text!("a `VARIABLE` is set with `{name} !`", "uma `VARIABLE` se altera com `{name} !`"))
        })?;
        [Op::Literal(address.into()), Op::Primitive(Primitive::Store)]
            .into_iter()
            .for_each(|op| self.emit(op, span));
        Ok(())
    }

    /// The execution token of the next word of the source.
    pub(super) fn tick(&mut self, span: Span) -> Read<i64> {
        let name = self.next_name(span)?;
        self.note_use(&name.to_uppercase(), self.tokens.previous());
        let entry = self
            .find(&name.to_uppercase())
            .ok_or_else(|| self.undefined(name, self.tokens.previous()))?;
        let steps: Vec<_> =
            entry.ops.iter().cloned().chain([Op::Exit]).map(|op| (op, None)).collect();
        let wrapper =
            self.executable.iter().copied().find(|&id| self.code.words[id].steps == steps);
        let id = match entry.ops[..] {
            [Op::Call(id)] if id != crate::code::EXECUTE => id,
            _ => wrapper.unwrap_or_else(|| {
                let defines = entry.ops.iter().any(|op| self.defines(op));
                self.code.words.push(Definition {
                    name: name.to_owned(),
                    steps,
                    defines,
                    ..Definition::default()
                });
                self.code.order.push(self.code.words.len() - 1);
                self.code.words.len() - 1
            }),
        };
        let token = self.token_for(id);
        self.bodies.extend(entry.body.map(|address| (token, address)));
        Ok(token)
    }

    fn token_for(&mut self, id: usize) -> i64 {
        let known = self.executable.iter().position(|&other| other == id);
        self.executable.extend(known.is_none().then_some(id));
        known.map_or(self.executable.len(), |at| at + 1) as i64
    }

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
