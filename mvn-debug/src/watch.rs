//! A watch on an expression of a compiled program.
//!
//! The machine writes a value word by word, and also moves variables to the stack and back, so a
//! write alone tells little. The watch is therefore judged between statements. If the last one
//! touched memory that the expression may depend on, the history is read backward, and the
//! expression is worked out again just before each such access. The access counts if the value was
//! there at that moment, which is never so for another call's variable, or for a saved copy.

use std::ops::Range;

use mvn_core::{Console, Instruction};
use mvn_source::{Lifetime, Shape, Span, Text};

use crate::expression::{Evaluator, Expression, Operand, Trouble};
use crate::history::{Effect, Entry};
use crate::past::Past;
use crate::scene::Scene;
use crate::scope::{Meaning, Viewpoint, covers, width};
use crate::statements::{Arrival, statement_from};
use crate::{Access, Debugger, Place};

#[derive(Clone, Debug)]
pub(crate) struct Watch {
    expression: Expression,
    /// Where its names are looked up.
    statement: Option<Span>,
    /// When the innermost call began that one of its variables belongs to; 0 for the main program.
    call: u64,
    /// The smallest scope of its variables.
    block: Option<Span>,
}

/// What a statement did to a watched expression.
pub(crate) struct Event {
    pub touch: Touch,
    pub statement: Option<Span>,
    /// The value before it, if it was a write.
    pub old: Option<Text>,
    pub new: Text,
}

/// An instruction's access to a word.
#[derive(Clone, Copy)]
pub(crate) struct Touch {
    pub by: u16,
    pub address: u16,
    /// For a write, what the word held.
    pub overwritten: Option<u16>,
    /// The count of instructions before it.
    pub step: u64,
}

/// The expression at one moment.
pub(crate) struct Reading {
    pub shown: Text,
    pub place: Option<Place>,
    is_available: bool,
    pub mistake: Option<Text>,
    /// The bytes of the value, and of the pointers and indices that lead to it.
    pub depends_on: Vec<Range<u16>>,
    /// Where its variables usually are.
    pub homes: Vec<Range<u16>>,
}

impl Watch {
    pub(crate) fn new(expression: Expression, scene: &Scene, frame: usize) -> Result<Self, Text> {
        let from = Viewpoint { sees_every_block: true, ..scene.viewpoint(frame) };
        let mut call = 0;
        let mut block = None;
        for name in expression.names() {
            if let Meaning::Variable(found) = scene.find(name, from)?
                && found.variable.lifetime != Lifetime::Static
            {
                call = call.max(found.frame.map_or(0, |frame| scene.frames[frame].began_at));
                block = std::cmp::min_by_key(block, found.variable.scope, |&scope| width(scope));
            }
        }
        Ok(Self { expression, statement: from.statement, call, block })
    }

    /// Whether it means anything only during one call.
    pub(crate) fn belongs_to_a_call(&self) -> bool {
        self.call != 0
    }

    /// `None` if its call is not under way.
    pub(crate) fn viewpoint(&self, scene: &Scene) -> Option<Viewpoint> {
        let frame = match self.call {
            0 => scene.frames.len() - 1,
            call => scene.frames.iter().position(|frame| frame.began_at == call)?,
        };
        Some(Viewpoint { frame, statement: self.statement, sees_every_block: true })
    }

    /// Whether its call, which last went through the start at `previous`, has just left its block.
    pub(crate) fn leaves_block(&self, scene: &Scene, previous: Option<u16>) -> bool {
        let innermost = &scene.frames[0];
        innermost.began_at == self.call
            && covers(self.block, statement_from(scene.map, previous))
            && !covers(self.block, innermost.statement)
    }

    pub(crate) fn read(&self, scene: &Scene) -> Option<Reading> {
        let mut evaluator = Evaluator::new(scene, self.viewpoint(scene)?);
        let operand = evaluator.operand(&self.expression);
        let shown = match &operand {
            Ok(operand) => Text::verbatim(evaluator.show(operand)),
            Err(trouble) => trouble.in_place_of_value(scene),
        };
        let is_available = operand.is_ok();
        let (place, mistake) = match operand {
            Ok(Operand::Place(place)) => (Some(place), None),
            Err(Trouble::Mistake(mistake)) => (None, Some(mistake)),
            _ => (None, None),
        };
        let mut depends_on = evaluator.read;
        depends_on.extend(place.as_ref().map(Place::bytes));
        Some(Reading { shown, place, is_available, mistake, depends_on, homes: evaluator.homes })
    }
}

impl Touch {
    fn overlaps(&self, ranges: &[Range<u16>]) -> bool {
        ranges.iter().any(|bytes| self.address < bytes.end && bytes.start < self.address + 2)
    }

    /// The machine gets at a byte through a word, so half a word may be a neighbour's access.
    fn is_within(&self, place: &Place) -> bool {
        place.bytes().start <= self.address && self.address + 2 <= place.bytes().end
    }
}

impl<C: Console> Debugger<C> {
    /// What the statement that has just ended did to a watch, if it is worth a stop.
    pub(crate) fn event(&self, watch: &Watch, access: Access, scene: &Scene) -> Option<Event> {
        let now = watch.read(scene).or_else(|| self.last_reading(watch))?;
        let is_near = |touch: &Touch| {
            let is_wanted = match touch.overwritten {
                Some(_) => access != Access::Read,
                None => access != Access::Write,
            };
            is_wanted && (touch.overlaps(&now.depends_on) || touch.overlaps(&now.homes))
        };
        self.last_statement().find(|(.., touch)| touch.as_ref().is_some_and(is_near))?;

        // A stack is rewritten when its neighbours need room, too.
        let is_stack = matches!(now.place, Some(Place::Variable(_, Shape::Stack(_))));
        let mut write = None;
        let mut read = None;
        let mut is_assigned = false;
        let mut past = Past::of(self);
        for (entry, effect, touch) in self.last_statement() {
            past.undo(entry, effect);
            let Some(touch) = touch.filter(is_near) else { continue };
            let Some(then) = past.scene(self.build()) else { continue };
            let Some(before) = watch.read(&then) else { continue };
            let is_own = before.place.as_ref().is_some_and(|place| {
                touch.is_within(place) || (touch.overwritten.is_none() && place.bytes().len() == 1)
            });
            let statement = then.frames[0].statement;
            let event = |old| Some(Event { touch, statement, old, new: now.shown.clone() });
            if touch.overwritten.is_none() {
                let is_saving = then.map.spots.get(&touch.by).is_some_and(|spot| spot.is_saving);
                if is_own && !is_saving && touch.overlaps(&before.depends_on) {
                    read = event(None);
                }
            } else if touch.overlaps(&before.depends_on)
                || (now.is_available && !before.is_available)
            {
                is_assigned |= is_own && !is_stack;
                write = event(Some(before.shown));
            }
        }
        write.filter(|write| is_assigned || write.old.as_ref() != Some(&write.new)).or(read)
    }

    /// The value as its call returned, in the statement that has just ended.
    fn last_reading(&self, watch: &Watch) -> Option<Reading> {
        let mut past = Past::of(self);
        let mut entries = self.last_statement();
        let last = entries.find_map(|(entry, effect, _)| {
            past.undo(entry, effect);
            watch.read(&past.scene(self.build())?)
        });
        last.filter(|reading| reading.is_available)
    }

    /// The history since the latest start of a statement or edit, the latest entry first.
    fn last_statement(&self) -> impl Iterator<Item = (&Entry, Option<&Effect>, Option<Touch>)> {
        let map = self.build().program.source_map();
        let mut after = self.machine().processor();
        let mut has_started = false;
        self.timeline.history.backward().map_while(move |(entry, effect)| {
            if has_started || entry.is_edit {
                return None;
            }
            let by = entry.before.registers().ic;
            let step = entry.before.steps();
            let arrival = Arrival { address: by, previous: entry.statement };
            has_started = entry.before.phase() == 0 && arrival.starts(map?).is_some();
            // Once an instruction has ended, IR still holds it.
            let done = Instruction(after.registers().ir);
            let reads = after.phase() == 0 && done.opcode().reads_memory();
            after = entry.before;
            let touch = match entry.overwritten {
                Some((address, old)) => Some(Touch { by, address, overwritten: Some(old), step }),
                None => {
                    reads.then_some(Touch { by, address: done.operand(), overwritten: None, step })
                }
            };
            Some((entry, effect, touch))
        })
    }
}
