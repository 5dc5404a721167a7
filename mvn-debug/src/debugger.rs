//! A machine whose every change is recorded, so that it can be undone.

use std::sync::Arc;

use mvn_core::{Console, Cycle, Devices, Instruction, Machine, Opcode, Processor, Stop};
use mvn_source::{Diagnostic, Span, Text};

use crate::calls::Calls;
use crate::history::{Effect, Entry, History};
use crate::points::Points;
use crate::{Access, Build, Ending, Frame, Pause, Place, Point, Session};

/// A debugging run: a [`Session`] with a history and breakpoints.
pub struct Debugger<C> {
    pub(crate) session: Session<C>,
    pub(crate) history: History,
    pub(crate) calls: Calls,
    pub(crate) points: Points,
    pub(crate) last_cycle: Option<Cycle>,
    /// No run has yet paused or started where the program was loaded.
    pub(crate) is_fresh: bool,
    /// The loop that the checks found during the latest motion.
    pub(crate) endless: Option<Diagnostic>,
}

impl<C: Console> Debugger<C> {
    /// A debugger for a machine with nothing loaded.
    pub fn new(machine: Machine, devices: Devices<C>) -> Self {
        Self {
            session: Session::new(machine, devices),
            history: History::default(),
            calls: Calls::default(),
            points: Points::new(),
            last_cycle: None,
            is_fresh: true,
            endless: None,
        }
    }

    /// Starts over with another machine, in which `build` is already loaded. Points stay.
    pub fn replace_machine(&mut self, machine: Machine, build: Build) {
        self.prepare(|session| {
            session.machine = machine;
            session.build = Arc::new(build);
            if let Some(checks) = session.checks.take() {
                session.check(checks.checking);
            }
        });
    }

    /// Loads a program over whatever is in memory, as the machine's own monitor would.
    /// `build` must have been made by adding to the [sources](Build::sources) of this one's.
    pub fn load(&mut self, build: Build) {
        self.prepare(|session| session.load(Arc::new(build)));
    }

    /// Lets `prepare` set up the run. The history then starts from what it leaves.
    pub fn prepare<T>(&mut self, prepare: impl FnOnce(&mut Session<C>) -> T) -> T {
        self.give_up_instruction();
        let result = prepare(&mut self.session);
        self.history = History::default();
        self.calls = Calls::default();
        self.last_cycle = None;
        self.is_fresh = true;
        self.points.rebind(&self.session.build, &self.session.machine);
        result
    }

    /// The notices and findings since the last call, each at its line. No policy has judged them.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.session.take_warnings()
    }

    /// What the latest pause means for the run.
    pub fn ending(&self, pause: Pause) -> Ending {
        match (pause, &self.endless) {
            (Pause::Stopped(stop), _) => match self.session.ending_of(stop) {
                failed @ Ending::Failed(_) => failed.at(self.statement()),
                ending => ending,
            },
            (Pause::Endless, Some(error)) => Ending::Endless(error.clone()),
            _ => Ending::Unfinished,
        }
    }

    /// The statement that a compiled program is in; inside the runtime, the one that led there.
    pub fn statement(&self) -> Option<Span> {
        let ic = self.session.machine.registers().ic;
        let mut addresses = [ic].into_iter().chain(self.history.addresses());
        addresses.find_map(|address| self.session.build.statement_at(address))
    }

    /// The machine.
    pub fn machine(&self) -> &Machine {
        &self.session.machine
    }

    /// The devices.
    pub fn devices(&self) -> &Devices<C> {
        &self.session.devices
    }

    /// The devices, to change.
    pub fn devices_mut(&mut self) -> &mut Devices<C> {
        &mut self.session.devices
    }

    /// All that was loaded.
    pub fn build(&self) -> &Build {
        &self.session.build
    }

    /// The calls that have not returned, innermost first.
    pub fn calls(&self) -> impl Iterator<Item = Frame> {
        self.calls.frames.iter().rev().copied()
    }

    /// The cycle that led here, unless the machine last moved by whole instructions.
    pub fn last_cycle(&self) -> Option<Cycle> {
        self.last_cycle
    }

    /// The address of the latest instruction that was started.
    pub fn previous_address(&self) -> Option<u16> {
        self.history.addresses().next()
    }

    /// The operands that were read or written by the last `count` instructions, the latest first.
    pub fn recent_accesses(&self, count: usize) -> impl Iterator<Item = (u16, Access)> {
        // Between instructions, IR still has the one just done.
        let states = [self.session.machine.processor()].into_iter().chain(self.history.states());
        states.filter(|state| state.phase() == 0).take(count).filter_map(|state| {
            let instruction = Instruction(state.registers().ir);
            let write = instruction.opcode().writes_memory().then_some(Access::Write);
            Some((
                instruction.operand(),
                write.or(instruction.opcode().reads_memory().then_some(Access::Read))?,
            ))
        })
    }

    /// Whether the last thing that the machine did was to halt.
    pub fn has_halted(&self) -> bool {
        self.history.ends_in_halt()
    }

    /// The count of instructions at the earliest moment that can be gone back to.
    pub fn earliest_step(&self) -> u64 {
        self.history.oldest().map_or(self.session.machine.steps(), |entry| entry.before.steps())
    }

    /// The address at which the user's program stands: IC, or inside the runtime library of a
    /// compiled program, the call or the failed check that led there.
    pub fn scope(&self) -> u16 {
        let ic = self.session.machine.registers().ic;
        let in_source = |address: &u16| self.session.build.statement_at(*address).is_some();
        [ic].into_iter()
            .chain(self.history.addresses().take(if self.has_halted() { 8 } else { 0 }))
            .chain(self.calls().map(|frame| frame.called_from))
            .find(in_source)
            .unwrap_or(ic)
    }

    /// Reads a place as it would be named where the program stands.
    pub fn place(&self, text: &str) -> Result<Place, Text> {
        self.session.build.place(text, &self.session.machine, self.scope())
    }

    /// Stores the value typed. Going back past this moment undoes it.
    pub fn set(&mut self, place: &Place, value: &str) -> Result<(), Text> {
        let bytes = place.encode(value, &self.session.build)?;
        self.history.push_edit(self.session.machine.processor(), None);
        for address in place.bytes().step_by(2).map(|address| address.min(mvn_core::LAST_WORD)) {
            let old = self.session.machine.memory().word(address).map(|old| (address, old));
            self.history.push_edit(self.session.machine.processor(), old);
        }
        self.session.store(place, &bytes);
        Ok(())
    }

    /// Makes the instruction at `address` the next, giving up one that is half done.
    pub fn jump_to(&mut self, address: u16) {
        self.give_up_instruction();
        self.history.push_edit(self.session.machine.processor(), None);
        self.session.jump_to(address);
    }

    fn give_up_instruction(&mut self) {
        while self.session.machine.phase() > 0 && self.undo().is_some() {}
    }

    /// Sets a breakpoint on `FILE:LINE`, `:LINE`, a label or an address, and then `if CONDITION`.
    pub fn break_at(&mut self, text: &str) -> Result<&Point, Text> {
        self.points.add(text, None, &self.session.build, &self.session.machine)
    }

    /// Sets a watchpoint on a variable, a label or an address, and then `if CONDITION`.
    pub fn watch(&mut self, text: &str, access: Access) -> Result<&Point, Text> {
        self.points.add(text, Some(access), &self.session.build, &self.session.machine)
    }

    /// The breakpoints and watchpoints.
    pub fn points(&self) -> &[Point] {
        &self.points.all
    }

    /// Deletes a point, and says whether it existed.
    pub fn delete(&mut self, number: u32) -> bool {
        self.points.remove(number)
    }

    /// One cycle, recorded.
    pub(crate) fn tick(&mut self) -> Result<(), Stop> {
        self.inspect();
        let (before, overwritten) = self.before_change();
        let cycle = self.session.machine.tick(&mut self.session.devices)?;
        self.last_cycle = Some(cycle);
        self.history.push(before, overwritten);
        if cycle.ends_instruction {
            self.record_effect(before.registers().ic, cycle.halts);
        }
        if cycle.halts { Err(Stop::Halt) } else { Ok(()) }
    }

    /// The rest of an instruction, recorded.
    #[inline(always)]
    pub(crate) fn step(&mut self) -> Result<(), Stop> {
        if self.session.machine.phase() > 0 {
            return self.finish_instruction();
        }
        self.inspect();
        let (before, overwritten) = self.before_change();
        let outcome = self.session.machine.step(&mut self.session.devices);
        self.last_cycle = None;
        match outcome {
            Ok(()) | Err(Stop::Halt) => {
                self.history.push(before, overwritten);
                self.record_effect(before.registers().ic, outcome.is_err());
            }
            Err(Stop::Waiting) => self.session.machine.restore(before),
            Err(_) => {}
        }
        outcome
    }

    #[inline(always)]
    fn inspect(&mut self) {
        if let Some(checks) = &mut self.session.checks
            && let Err(endless) = checks.inspect(&self.session.machine, &self.session.build)
        {
            self.endless = Some(endless);
        }
    }

    #[cold]
    fn finish_instruction(&mut self) -> Result<(), Stop> {
        while self.session.machine.phase() > 0 {
            self.tick().inspect_err(|_| self.drop_failed_cycles())?;
        }
        Ok(())
    }

    /// After a fault the machine stands before the instruction, and so must the history.
    pub(crate) fn drop_failed_cycles(&mut self) {
        let (failed, steps) = (self.session.machine.processor(), self.session.machine.steps());
        let is_failed_cycle = |entry: &Entry| entry.before.steps() == steps && !entry.is_edit;
        while self.session.machine.phase() == 0
            && self.history.latest().is_some_and(is_failed_cycle)
        {
            self.undo();
            self.session.machine.restore(failed);
        }
    }

    #[inline(always)]
    fn before_change(&self) -> (Processor, Option<(u16, u16)>) {
        let old = |address| Some((address, self.session.machine.memory().word(address)?));
        (self.session.machine.processor(), self.session.machine.next_write().and_then(old))
    }

    #[inline(always)]
    fn record_effect(&mut self, address: u16, halted: bool) {
        let instruction = Instruction(self.session.machine.registers().ir);
        let effect = match instruction.opcode() {
            Opcode::Get | Opcode::Put | Opcode::Supervisor => {
                self.session.devices.take_change().map(Effect::Device)
            }
            Opcode::Halt => halted.then_some(Effect::Halt),
            Opcode::Call | Opcode::Return => {
                self.calls.follow(instruction, address).map(Effect::Call)
            }
            _ => return,
        };
        effect.into_iter().for_each(|effect| self.history.add_effect(effect));
    }

    /// Undoes the latest entry of the history.
    pub(crate) fn undo(&mut self) -> Option<Entry> {
        let (entry, effect) = self.history.pop()?;
        match effect {
            Some(Effect::Call(change)) => self.calls.undo(change),
            // A pipe or a terminal cannot be cut back, and that is no reason to stop.
            Some(Effect::Device(change)) => _ = self.session.devices.undo(change),
            Some(Effect::Halt) | None => {}
        }
        if let Some((address, word)) = entry.overwritten {
            self.session.machine.memory_mut().set_word(address, word);
        }
        self.session.machine.restore(entry.before);
        if let Some(checks) = &mut self.session.checks {
            checks.go_back();
        }
        self.last_cycle = None;
        Some(entry)
    }
}
