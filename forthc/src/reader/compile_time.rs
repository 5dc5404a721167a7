//! Running the top level while compiling.
//!
//! A phrase is one word of the top level, or one whole control structure. Most are only compiled.
//! One that defines words or reserves space must run now, on the shadow machine:
//!
//! 1. The shadow catches up: it follows the earlier phrases, to know the stack and the memory.
//! 2. It runs the phrase, and stops at each defining operation for the reader to carry it out.
//! 3. In the program, the phrase is replaced by its residue: operations that repeat what else it
//!    did, to the stack, to older data and to the screen.
//!
//! In `2 3 + CONSTANT five` the first three phrases are only compiled. `CONSTANT` must run, so the
//! shadow catches up and finds 5 on its stack. The residue is one `DROP`, for the cell it took.
//!
//! An immediate word is a phrase of the top level too, though it stands inside a definition. A
//! phrase that runs may read more words; those then run at once, and share its residue.

use mvn_source::Span;

use super::mistakes::{self, Failure};
use super::{Read, Reader};
use crate::code::{EXECUTE, Op, Primitive, Step};
use crate::shadow::{DATA_END, SCRATCH_BYTES, Scratch, Size, Stuck};

/// Even with no fuel left, a phrase as short as a literal is followed.
const SHORT_PHRASE: u64 = 16;

/// A defining operation takes the reader about as long as this many take the shadow.
const COST_OF_DEFINING: usize = 32;
/// How many cells at the top of the stack are taken to be the operands of a phrase.
const OPERANDS: usize = 8;

/// How far the shadow has got in the top level's steps.
pub(super) struct Progress {
    /// It has run the steps before this.
    pub shadowed: usize,
    /// Where each complete phrase after that ends.
    pub phrase_ends: Vec<usize>,
    /// Where the phrase that is not yet complete starts.
    pub phrase_start: usize,
    /// The next phrase runs now, even if it defines nothing.
    pub must_run: bool,
    /// A phrase is running.
    pub is_running: bool,
    /// The operations left for catching up.
    fuel_to_follow: u64,
    /// The operations left for the phrases that must run.
    fuel_to_run: u64,
}

impl Default for Progress {
    fn default() -> Self {
        Self {
            shadowed: 0,
            phrase_ends: Vec::new(),
            phrase_start: 0,
            must_run: false,
            is_running: false,
            fuel_to_follow: 3_000_000,
            fuel_to_run: 20_000_000,
        }
    }
}

impl Reader<'_, '_> {
    /// Follows each word of the source. If that completed a phrase that must run, it runs.
    pub(super) fn end_phrase(&mut self) -> Read {
        let main = &self.drafts[0];
        let phrase = &main.word.steps[self.progress.phrase_start..];
        if !main.open.is_empty() || phrase.is_empty() {
            return Ok(());
        }
        let defining = phrase.iter().find(|(op, _)| self.defines(op));
        let span = defining.unwrap_or(&phrase[0]).1.unwrap_or(self.previous);
        let is_execute = matches!(phrase, [(Op::Call(EXECUTE), _)]);
        let must_run = defining.is_some() || self.progress.must_run || self.progress.is_running;
        self.progress.must_run = false;
        if must_run || is_execute && self.has_defining_token_on_top() {
            return self.run_phrase(span);
        }
        let end = self.drafts[0].word.steps.len();
        self.progress.phrase_ends.push(end);
        self.progress.phrase_start = end;
        Ok(())
    }

    pub(super) fn is_between_phrases(&self) -> bool {
        self.is_at_top_level() && self.drafts[0].open.is_empty()
    }

    fn has_defining_token_on_top(&mut self) -> bool {
        self.catch_up();
        let word = self.shadow.stack.last().and_then(|&token| self.word_of(token?));
        word.is_some_and(|word| self.code.words[word].defines)
    }

    /// Adds to the top level some operations whose effect the shadow already has.
    fn add_as_run(&mut self, ops: Vec<Op>, span: Span) {
        self.steps_left = self.steps_left.saturating_sub(ops.len());
        self.drafts[0].word.steps.extend(ops.into_iter().map(|op| (op, Some(span))));
        self.skip_to_the_end();
    }

    /// The shadow will not run any step that the top level now has.
    pub(super) fn skip_to_the_end(&mut self) {
        let end = self.drafts[0].word.steps.len();
        self.progress.phrase_ends.clear();
        self.progress.shadowed = end;
        self.progress.phrase_start = end;
    }

    /// Runs the complete phrases that the shadow has not. Where it gets stuck, it goes on blind.
    pub(super) fn catch_up(&mut self) {
        for end in std::mem::take(&mut self.progress.phrase_ends) {
            // A store far away, by a program that never asked for `HERE`, is not meant for its data.
            let is_unseen = self.shadow.memory.scratch == Scratch::Unseen;
            self.shadow.memory.reach = if is_unseen { SCRATCH_BYTES } else { DATA_END };
            self.shadow.fuel = self.progress.fuel_to_follow + SHORT_PHRASE;
            self.shadow.output = None;
            self.shadow.start(self.progress.shadowed);
            let may_use_scratch = self.may_use_scratch();
            let steps = &self.drafts[0].word.steps[..end];
            let outcome = self.shadow.resume(steps, &self.code.words, &self.executable);
            if let Ok(Some(_)) = outcome {
                self.diagnostics.push(mistakes::defines_too_late(steps[self.progress.shadowed].1));
            }
            if outcome != Ok(None) {
                if may_use_scratch {
                    self.shadow.memory.reserve_scratch();
                }
                self.shadow.give_up();
            }
            self.shadow.memory.written.clear();
            self.radix = self.shadow.radix().unwrap_or(self.radix);
            self.progress.fuel_to_follow = self.progress.fuel_to_follow.min(self.shadow.fuel);
            self.progress.shadowed = end;
        }
    }

    /// Whether the next phrase could get an address past `HERE`.
    fn may_use_scratch(&self) -> bool {
        let memory = &self.shadow.memory;
        let mut operands = self.shadow.stack.iter().rev().take(OPERANDS);
        match memory.scratch {
            Scratch::Unseen => false,
            Scratch::Seen => operands.any(|&cell| memory.points_past_here(cell)),
            Scratch::Kept => true,
        }
    }

    /// Runs the latest phrase, and puts its residue in its place.
    fn run_phrase(&mut self, span: Span) -> Read {
        self.catch_up();
        // The top level is set aside, so that the words which this phrase reads start afresh.
        let start = self.progress.phrase_start;
        let mut steps = std::mem::take(&mut self.drafts[0].word.steps);
        self.skip_to_the_end();
        let residue = if self.progress.is_running {
            self.run(&steps, start, span).map(|()| Vec::new())
        } else {
            self.run_for_residue(&steps, start, span)
        };
        steps.truncate(start);
        self.drafts[0].word.steps = steps;
        self.skip_to_the_end();
        if let Some((open, span)) = std::mem::take(&mut self.drafts[0].open).pop()
            && residue.is_ok()
        {
            return Err(open.unclosed(span).into());
        }
        self.add_as_run(residue?, span);
        self.progress.must_run = !self.progress.is_running && self.has_position_on_top();
        Ok(())
    }

    fn run_for_residue(&mut self, steps: &[Step], start: usize, span: Span) -> Read<Vec<Op>> {
        let fresh = self.shadow.memory.data_end();
        let depth = self.shadow.stack.len() as isize;
        self.shadow.fuel = self.progress.fuel_to_run;
        self.shadow.lowest = depth;
        self.shadow.output = Some(Vec::new());
        self.shadow.memory.reach = DATA_END;
        self.shadow.memory.written.clear();
        self.progress.is_running = true;
        let outcome = self.run(steps, start, span);
        self.progress.is_running = false;
        self.progress.fuel_to_run = self.shadow.fuel;
        outcome?;
        self.residue(fresh, depth).ok_or(Failure::Stuck(Stuck::Unknown, span))
    }

    fn run(&mut self, steps: &[Step], start: usize, span: Span) -> Read {
        let interrupted = self.shadow.start(start);
        loop {
            self.show_state();
            self.show_position();
            let next = self.shadow.resume(steps, &self.code.words, &self.executable);
            self.obey_position();
            let Some(defining) = next.map_err(|why| Failure::Stuck(why, span))? else { break };
            self.shadow.burn(COST_OF_DEFINING);
            self.define(defining, span)?;
            self.end_phrase()?;
        }
        self.shadow.go_back_to(interrupted);
        Ok(())
    }

    /// The residue of a phrase that began with `depth` cells; `None` if a part of it is unknown.
    fn residue(&mut self, fresh: usize, depth: isize) -> Option<Vec<Op>> {
        let taken = (depth - self.shadow.lowest) as usize;
        let mut ops = vec![Op::Primitive(Primitive::Drop); taken];
        let printed = self.shadow.output.take()?;
        if !printed.is_empty() {
            ops.push(Op::Print(printed));
        }
        ops.extend(self.repeat_stores(fresh)?);
        for &cell in &self.shadow.stack[self.shadow.lowest.max(0) as usize..] {
            ops.push(Op::Literal(cell?));
            let memory = &mut self.shadow.memory;
            if memory.scratch == Scratch::Unseen && memory.points_past_here(cell) {
                memory.scratch = Scratch::Seen;
            }
        }
        Some(ops)
    }

    /// No earlier phrase can have seen the data space from `fresh` on, so what was stored there
    /// becomes its first contents. The other stores are repeated when the program runs.
    fn repeat_stores(&mut self, fresh: usize) -> Option<Vec<Op>> {
        let mut ops = Vec::new();
        let memory = &mut self.shadow.memory;
        for (address, size) in std::mem::take(&mut memory.written) {
            if (fresh..memory.data_end()).contains(&address.into()) {
                memory.start_with(address, size)?;
                if size == Size::Cell {
                    self.code.whole_cells.insert(address);
                }
            } else {
                let store =
                    if size == Size::Cell { Primitive::Store } else { Primitive::StoreByte };
                let value = memory.fetch(address, size)?;
                ops.extend([Op::Literal(value), Op::Literal(address.into()), Op::Primitive(store)]);
            }
        }
        Some(ops)
    }

    /// Takes the top cell of the top level's stack, for `LITERAL`.
    pub(super) fn take_constant(&mut self, span: Span) -> Read<i64> {
        self.catch_up();
        let value = self.pop(span)?;
        self.shadow.memory.note_kept(Some(value));
        self.add_as_run(vec![Op::Primitive(Primitive::Drop)], span);
        Ok(value)
    }

    /// Takes the shadow's top cell, which must be known.
    pub(super) fn pop(&mut self, span: Span) -> Read<i64> {
        self.shadow.known().map_err(|why| Failure::Stuck(why, span))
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
