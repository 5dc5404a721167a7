//! A compiled program at one moment, seen as its source: its calls, and where their variables are.
//!
//! The machine's chain of calls also holds the runtime's, which are left out. Each call of the
//! user's stands at some word of code, whose spot in the source map says which of its variables are
//! on the stack, counting from the stack pointer that the timeline noted when it made its own call.

use mvn_core::{Memory, Registers};
use mvn_link::{Away, MappedVariable, SourceMap, Storage};
use mvn_source::{Lifetime, Span};

use crate::Build;
use crate::calls::Calls;
use crate::statements::{Arrival, statement_from};

pub(crate) struct Scene<'a> {
    pub build: &'a Build,
    pub map: &'a SourceMap,
    pub memory: &'a Memory,
    pub registers: Registers,
    /// The innermost first.
    pub frames: Vec<UserCall>,
}

/// A call of one of the user's routines, or the main program.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UserCall {
    pub routine: usize,
    /// Its next instruction, or the call that it waits for.
    pub address: u16,
    /// The start of its statement; `None` until it has received its arguments.
    pub start: Option<u16>,
    /// Its statement, or else its first.
    pub statement: Option<Span>,
    /// How many of the machine's calls are outside it.
    pub depth: usize,
    /// The count of instructions when it began, which tells it from every other call.
    pub began_at: u64,
    first_free: u16,
}

impl<'a> Scene<'a> {
    /// `address` stands for IC, which after a failed check is already in the runtime.
    pub(crate) fn new(
        build: &'a Build,
        memory: &'a Memory,
        registers: Registers,
        address: u16,
        calls: &Calls,
    ) -> Option<Self> {
        let map = build.program.source_map()?;
        let mut scene = Self { build, map, memory, registers, frames: Vec::new() };
        let is_start = Arrival { address, previous: calls.statement }.starts(map).is_some();
        let mut address = address;
        let mut start = if is_start { Some(address) } else { calls.statement };
        let mut stack = map.stack_pointer.and_then(|word| memory.word(word)).unwrap_or(0);
        let mut depth = calls.depth();
        for call in calls.open.iter().rev() {
            scene.add_frame(address, start, stack, depth, call.made_at);
            address = call.frame.called_from;
            start = call.callers_statement;
            stack = call.callers_stack;
            depth -= 1;
        }
        scene.add_frame(address, start, stack, depth, 0);
        (!scene.frames.is_empty()).then_some(scene)
    }

    fn add_frame(
        &mut self,
        address: u16,
        start: Option<u16>,
        stack: u16,
        depth: usize,
        began_at: u64,
    ) {
        let routine_at = |address| self.map.spots.get(&address)?.routine;
        // Word 0 only jumps to the main program.
        let main = (address == 0).then_some(0);
        let Some(routine) = routine_at(address).or(start.and_then(routine_at)).or(main) else {
            return;
        };
        let first = self.map.routines.get(routine).and_then(|it| it.entries.first().copied());
        let statement = statement_from(self.map, start.or(first));
        let first_free = stack & 0xFFF;
        self.frames.push(UserCall {
            routine,
            address,
            start,
            statement,
            depth,
            began_at,
            first_free,
        });
    }

    /// The nearest call of a routine, from the frame `from` outward.
    pub(crate) fn call_of(&self, routine: usize, from: usize) -> Option<usize> {
        (from..self.frames.len()).find(|&frame| self.frames[frame].routine == routine)
    }

    /// The address of a variable of the call `frame`; `None` if it has no value there now.
    pub(crate) fn locate(&self, variable: &MappedVariable, frame: Option<usize>) -> Option<u16> {
        if variable.lifetime == Lifetime::Static {
            return variable.lasting_address;
        }
        let Some(frame) = frame else { return variable.lasting_address };
        let call = &self.frames[frame];
        if call.start.is_none() && call.routine != 0 {
            return None;
        }
        if let Some(saved_in) = variable.saved_in {
            let inner = &self.frames[..frame];
            if let Some(next_call) = inner.iter().rfind(|it| it.routine == call.routine) {
                let saved = self.address_in(next_call, saved_in);
                // Until the next call has saved it, it is still in its place.
                if saved.is_none() && self.map.is_exact {
                    return self.address_in(call, variable.storage);
                }
                return saved;
            }
            // After its last statement a call gives the place back.
            if frame == 0 && self.build.statement_at(call.address).is_none() {
                return None;
            }
        }
        self.address_in(call, variable.storage)
    }

    /// For a parameter that a recursive routine works back in place of saving it: the address of
    /// its word, and what has been added to that since the call `frame` had its value there.
    pub(crate) fn work_back(&self, variable: &MappedVariable, frame: usize) -> Option<(u16, i16)> {
        let Storage::At(home) = variable.storage else { return None };
        let mut added: i16 = 0;
        for call in self.frames[..=frame].iter().rev() {
            if call.routine != variable.routine || call.start.is_none() {
                return None;
            }
            let away = &self.map.spots.get(&call.address)?.away;
            match away.iter().find(|(address, _)| *address == home) {
                None => return Some((home, added)),
                Some(&(_, Away::Stepped(step))) => return Some((home, added.wrapping_add(step))),
                Some(&(_, Away::Passed(step))) => added = added.wrapping_add(step),
                Some(_) => return None,
            }
        }
        None
    }

    /// Where a call now has what is usually in `storage`.
    pub(crate) fn address_in(&self, call: &UserCall, storage: Storage) -> Option<u16> {
        match storage {
            Storage::At(home) if self.map.shared.contains(&home) => {
                let away = &self.map.spots.get(&call.address)?.away;
                match away.iter().find(|(address, _)| *address == home) {
                    None => Some(home),
                    Some(&(_, Away::Stacked(offset))) => call.first_free.checked_add_signed(offset),
                    Some(_) => None,
                }
            }
            Storage::At(address) => Some(address),
            Storage::Behind { pointer, offset } => {
                let pointer = self.address_in(call, Storage::At(pointer))?;
                self.memory.word(pointer)?.checked_add(offset)
            }
            _ => None,
        }
    }
}
