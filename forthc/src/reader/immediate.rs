//! Words that extend the compiler: an immediate word runs inside a definition, and may add to it.

use mvn_source::Span;

use super::mistakes::{self, Failure};
use super::{Read, Reader, library};
use crate::code::{Defining, Op};
use crate::shadow::Stuck;

/// The reader's own words that add nothing to a definition, and so need none.
const COMPILE_NOTHING: [&str; 6] = ["\\", "(", ".(", ":", ":NONAME", "]"];

impl Reader<'_, '_> {
    /// Makes `ops` the next phrase of the top level, to be run at once.
    pub(super) fn run_immediately(&mut self, ops: Vec<Op>, span: Span) {
        self.progress.must_run = !ops.is_empty();
        self.drafts[0].word.steps.extend(ops.into_iter().map(|op| (op, Some(span))));
    }

    pub(super) fn make_immediate(&mut self, span: Span) -> Read {
        let latest = self.latest.as_ref().and_then(|key| self.dictionary.get_mut(key));
        latest.ok_or_else(|| mistakes::nothing_defined(span))?.is_immediate = true;
        Ok(())
    }

    /// What the next word would do to this definition, this one will do when it runs.
    pub(super) fn postpone(&mut self, span: Span) -> Read {
        let (_, entry) = self.next_entry(span)?;
        if entry.is_immediate {
            self.emit_all(entry.ops, span);
        } else {
            self.emit(Op::Define(Defining::Compile(entry.ops)), span);
        }
        Ok(())
    }

    pub(super) fn compile_token(&mut self, span: Span) -> Read {
        let token = self.pop(span)?;
        let id = self.word_of(token).ok_or(Failure::Stuck(Stuck::Failed, span))?;
        self.compile_postponed(library::uses(id, &self.code.words[id]), span)
    }

    pub(super) fn compile_postponed(&mut self, ops: Vec<Op>, span: Span) -> Read {
        self.in_definition(span, |reader| {
            reader.emit_all(ops, span);
            Ok(())
        })
    }

    pub(super) fn perform_built_in(&mut self, name: &str, span: Span) -> Read {
        if COMPILE_NOTHING.contains(&name) {
            return self.built_in(name, span).map(drop);
        }
        self.in_definition(span, |reader| reader.built_in(name, span).map(drop))
    }

    /// Postponed work goes into the definition under way, even from between `[` and `]`.
    fn in_definition(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Read) -> Read {
        if self.drafts.len() == 1 {
            return Err(mistakes::only_in_a_definition(self.file.slice(span), span).into());
        }
        if self.steps_left == 0 {
            return self.stop(mistakes::too_many_steps(super::MOST_STEPS, span));
        }
        let was_bracketed = std::mem::take(&mut self.is_bracketed);
        let outcome = work(self);
        self.is_bracketed |= was_bracketed && self.drafts.len() > 1;
        outcome
    }

    /// `FIND ( name -- name 0 | token 1 | token -1 )`, where 1 says that the word is immediate.
    pub(super) fn find_counted(&mut self, span: Span) -> Read {
        let address = self.pop(span)?;
        let length = self.fetch_byte(address, span)?;
        let text = self.fetch_text(address + 1, length.into(), span)?;
        let name = super::Name { text, span, place: None };
        let results = match self.find(&name.key(), &name)? {
            Some(entry) => [self.token_of(&name, &entry), if entry.is_immediate { 1 } else { -1 }],
            None => [address, 0],
        };
        for cell in results {
            self.shadow.push(cell);
        }
        Ok(())
    }

    /// The address of `STATE`, which gets its cell when it is first asked for.
    pub(super) fn state_address(&mut self, span: Span) -> Read<u16> {
        let address = match self.state_cell {
            Some(address) => address,
            None => self.allocate(self.code.cells.bytes().into(), span)?,
        };
        self.state_cell = Some(address);
        Ok(address)
    }

    pub(super) fn show_state(&mut self) {
        if let Some(address) = self.state_cell {
            self.shadow.memory.show(address, -i64::from(!self.is_at_top_level()));
        }
    }
}
