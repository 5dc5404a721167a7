//! The code under way: the top level, and the definitions that have begun.

use std::collections::HashMap;

use mvn_source::Span;

use super::control::Open;
use super::input::Name;
use super::{Read, Reader};
use crate::code::{Definition, MAIN, Op, Primitive, Step, WordId};

/// A definition under way, or the top level.
#[derive(Default)]
pub(super) struct Draft {
    pub id: WordId,
    pub word: Definition,
    /// The name that it will have, and the word that this calls; `DOES>` starts a
    /// draft of its own.
    pub entry: Option<(Name, WordId)>,
    pub open: Vec<(Open, Span)>,
    /// By name, in upper case.
    pub locals: HashMap<String, Local>,
    /// No earlier operation may be merged with a later one, since something jumps here.
    pub fence: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Local {
    pub index: usize,
    pub place: Span,
}

impl Reader<'_, '_> {
    pub(super) fn is_in_library(&self) -> bool {
        self.drafts.last().is_some_and(|draft| draft.word.span.is_none())
    }

    pub(super) fn is_at_top_level(&self) -> bool {
        !self.is_in_library() && (self.is_bracketed || self.drafts.len() == 1)
    }

    pub(super) fn draft(&mut self) -> &mut Draft {
        let index = if self.is_at_top_level() { 0 } else { self.drafts.len() - 1 };
        &mut self.drafts[index]
    }

    pub(super) fn defines(&self, op: &Op) -> bool {
        matches!(op, Op::Define(_))
            || matches!(op, Op::Call(word) if self.code.words[*word].defines)
    }

    pub(super) fn is_beyond_ewvm(&self, op: &Op) -> bool {
        matches!(op, Op::Primitive(Primitive::Double(_)))
            || matches!(op, Op::Call(word) if self.code.words[*word].is_beyond_ewvm)
    }

    /// Adds an operation to the current draft. Texts printed on one line, as by `." a" CR`, join.
    pub(super) fn emit(&mut self, op: Op, span: Span) {
        let file = self.file;
        let span = if self.is_in_library() { None } else { Some(span) };
        self.steps_left = self.steps_left.saturating_sub(1);
        let line = |span: Option<Span>| span.map(|span| file.line_of(span));
        match (self.last_step(), op) {
            (Some((Op::Print(text), earlier)), Op::Print(more)) if line(*earlier) == line(span) => {
                text.extend(more)
            }
            (_, op) => self.draft().word.steps.push((op, span)),
        }
    }

    pub(super) fn emit_all(&mut self, ops: impl IntoIterator<Item = Op>, span: Span) {
        for op in ops {
            self.emit(op, span);
        }
    }

    /// The step that is sure to run just before the next, and has not yet run while compiling.
    pub(super) fn last_step(&mut self) -> Option<&mut Step> {
        let shadowed = if self.is_at_top_level() { self.progress.shadowed } else { 0 };
        let draft = self.draft();
        let is_open = draft.word.steps.len() > draft.fence.max(shadowed);
        if is_open { draft.word.steps.last_mut() } else { None }
    }

    pub(super) fn take_last_step(&mut self) {
        self.draft().word.steps.pop();
        let length = self.drafts[0].word.steps.len();
        self.progress.phrase_start = self.progress.phrase_start.min(length);
        if let Some(end) = self.progress.phrase_ends.last_mut() {
            *end = length.min(*end);
        }
    }

    /// Starts a definition. The library's have no span.
    pub(super) fn begin(&mut self, name: &str, span: Option<Span>) -> WordId {
        let id = self.code.words.len();
        self.code.words.push(Definition::default());
        self.drafts.push(Draft {
            id,
            word: Definition { name: name.to_owned(), span, ..Definition::default() },
            ..Draft::default()
        });
        id
    }

    /// Moves the last draft into the program, and gives the name that it is to have.
    pub(super) fn complete(&mut self) -> Read<Option<(Name, WordId)>> {
        let Some(Draft { id, mut word, entry, open, locals, .. }) = self.drafts.pop() else {
            return Ok(None);
        };
        self.note_end_of_locals(locals.values().map(|local| local.place));
        word.defines = word.steps.iter().any(|(op, _)| self.defines(op));
        word.is_beyond_ewvm = word.steps.iter().any(|(op, _)| self.is_beyond_ewvm(op));
        if id != MAIN {
            word.span = word.span.map(|span| span.to(self.previous));
        }
        // Unfinished jumps go nowhere, so such a word must not run.
        if !open.is_empty() {
            word.steps.clear();
        }
        self.code.words[id] = word;
        self.code.order.push(id);
        let Some((open, span)) = open.last() else { return Ok(entry) };
        if let Some((name, word)) = entry {
            self.enter(&name, vec![Op::Call(word)]);
        }
        Err(open.unclosed(*span).into())
    }
}
