//! Starting and ending a definition, and its locals.

use mvn_source::{Role, Span, text};

use super::draft::Local;
use super::{Read, Reader, mistakes};
use crate::code::Op;

const MOST_LOCALS: usize = 256;

impl Reader<'_, '_> {
    /// Inside a definition, `:` is a word like any other, but far more often a `;` is missing
    /// before it. That is taken to be so if it starts its line, or if a new name follows it.
    pub(super) fn is_colon_compiled(&mut self, word: &str) -> bool {
        if self.is_at_top_level() || self.progress.is_running {
            return false;
        }
        let before = self.input.text[..self.input.at].trim_end_matches([' ', '\t']);
        let before = before.trim_end_matches(|c: char| !c.is_whitespace());
        if before.trim_end_matches([' ', '\t']).ends_with('\n') {
            return false;
        }
        let next = self.input.peek().to_uppercase();
        word != ":"
            || next.parse::<i64>().is_ok()
            || self.is_own(&next)
            || self.library_word(&next).is_some()
    }

    /// Carries out `]`, which goes back to the definition that `[` left.
    pub(super) fn resume_definition(&mut self) -> Read {
        self.is_bracketed = false;
        match std::mem::take(&mut self.drafts[0].open).pop() {
            Some((open, span)) => Err(open.unclosed(span).into()),
            None => Ok(()),
        }
    }

    pub(super) fn colon(&mut self, word: &str, span: Span) -> Read {
        // What has not ended: a definition, or else a control structure of the top level.
        let unfinished = match self.drafts.get(1) {
            Some(draft) => draft.word.span,
            None => self.drafts[0].open.last().map(|&(_, span)| span),
        };
        // A definition that lacks its `;` still has a name, and its uses are no further mistakes.
        if let Some((name, _)) = self.drafts.get(1).and_then(|draft| draft.entry.clone()) {
            self.enter(&name, Vec::new());
        }
        self.drafts.truncate(1);
        self.is_bracketed = false;
        if word == ":" {
            let name = self.needed_word(span)?;
            let id = self.begin(&name.text, Some(span));
            self.draft().word.name_place = name.place;
            self.draft().entry = Some((name, id));
            self.note_definition(Role::Routine, span);
        } else {
            let token = self.token_for(self.code.words.len());
            self.emit(Op::Literal(token), span);
            self.begin("noname", Some(span));
        }
        match unfinished {
            Some(earlier) => Err(mistakes::definition_too_soon(span, earlier).into()),
            None => Ok(()),
        }
    }

    pub(super) fn semicolon(&mut self, span: Span) -> Read {
        self.emit(Op::Exit, span);
        if let Some((name, id)) = self.complete()? {
            self.enter(&name, vec![Op::Call(id)]);
        }
        Ok(())
    }

    /// `{ a b | c -- note }` takes `b` from the top, and `LOCALS| a b |` takes `a`.
    pub(super) fn locals(&mut self, opening: &str, span: Span) -> Read {
        let closing = match opening {
            "{" => "}",
            "{:" => ":}",
            _ => "|",
        };
        let mut taken = Vec::new();
        let mut section = "";
        loop {
            let name = self.next_name(span).map_err(|error| {
                error
                    .into_diagnostic()
                    .help(text!("end the list with `{closing}`", "termine a lista com `{closing}`"))
            })?;
            match (&*name.text, section) {
                _ if name.text == closing => break,
                (_, "--") => {}
                ("|", _) => section = "|",
                ("--", _) => section = "--",
                _ => {
                    self.note_definition(Role::Variable, span);

                    let draft = self.draft();
                    let index = draft.word.locals.len();
                    if section.is_empty() {
                        taken.push(index);
                    }
                    draft.word.locals.push(name.text.clone());
                    draft.locals.insert(name.key(), Local { index, place: name.span });
                }
            }
        }
        if self.draft().word.locals.len() > MOST_LOCALS {
            self.draft().word.locals.clear();
            self.draft().locals.clear();
            return Err(mistakes::too_many_locals(MOST_LOCALS, span).into());
        }
        if closing != "|" {
            taken.reverse();
        }
        for index in taken {
            self.emit(Op::SetLocal(index), span);
        }
        Ok(())
    }
}
