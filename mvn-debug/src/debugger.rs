//! A machine whose every change is recorded, so that it can be undone.
//!
//! The [`Session`] runs the program, the [`Timeline`] keeps what each step replaced, and the
//! [`Points`] say where to stop. `motion.rs` moves through time with these three, and `inspect.rs`
//! looks at the moment that was reached.

use std::sync::Arc;

use mvn_core::{Console, Cycle, Devices, Instruction, Machine, Stop};
use mvn_source::{Diagnostic, RunTimeError, Span, Text, text};

use crate::history::{Effect, Entry};
use crate::motion::Progress;
use crate::points::Points;
use crate::timeline::Timeline;
use crate::{Access, Build, Ending, Frame, Pause, Place, Point, Session};

/// A debugging run: a [`Session`] with a history and breakpoints.
pub struct Debugger<C> {
    pub(crate) session: Session<C>,
    pub(crate) timeline: Timeline,
    pub(crate) points: Points,
    pub(crate) last_cycle: Option<Cycle>,
    /// No run has yet paused or started where the program was loaded.
    pub(crate) is_fresh: bool,
    /// The loop that the checks found during the latest motion.
    pub(crate) endless: Option<Diagnostic>,
    /// That of a run which is to be resumed.
    pub(crate) progress: Option<Progress>,
    pub(crate) news: Vec<Text>,
    /// The one that the user selected.
    pub(crate) frame: usize,
    /// The expressions on display, each with its number.
    pub(crate) displayed: Vec<(u32, String)>,
    pub(crate) displays_made: u32,
}

impl<C: Console> Debugger<C> {
    /// A debugger for a machine with nothing loaded.
    pub fn new(machine: Machine, devices: Devices<C>) -> Self {
        Self {
            session: Session::new(machine, devices),
            timeline: Timeline::new(None),
            points: Points::default(),
            last_cycle: None,
            is_fresh: true,
            endless: None,
            progress: None,
            news: Vec::new(),
            frame: 0,
            displayed: Vec::new(),
            displays_made: 0,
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
        self.timeline = Timeline::new(self.build().program.source_map());
        self.last_cycle = None;
        self.is_fresh = true;
        self.frame = 0;
        self.news.clear();
        let mut points = std::mem::take(&mut self.points);
        points.rebind(&self.sight());
        self.points = points;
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
                Ending::Failed(error) => {
                    // Before the halt, the error word may be on loan to the runtime.
                    let advice = self.advice_on_room().filter(|_| stop == Stop::Halt);
                    Ending::Failed(error.help(advice)).at(self.statement())
                }
                ending => ending,
            },
            (Pause::Endless, Some(error)) => Ending::Endless(error.clone()),
            _ => Ending::Unfinished,
        }
    }

    /// Code to debug is larger and saves more, so it may lack room where `run` does not.
    fn advice_on_room(&self) -> Option<Text> {
        let program = &self.build().program;
        let code = self.machine().memory().word(program.compiled()?.error_word)?;
        let lacks_room = matches!(
            RunTimeError::from_code(code)?,
            RunTimeError::StackOverflow | RunTimeError::OutOfMemory
        );
        (lacks_room && program.source_map()?.is_exact).then(|| {
            text!(
                "code to debug takes more memory than `mvn run` does; `-Os` debugs the smaller code",
                "o código para depurar ocupa mais memória que o de `mvn run`; `-Os` depura o código menor"
            )
        })
    }

    /// What there is to tell of the latest pause in a compiled program, a sentence each: what the
    /// watches saw, why a condition could not be worked out, and what a finished call returned.
    pub fn news(&self) -> &[Text] {
        &self.news
    }

    /// The statement that a compiled program is in; inside the runtime, the one that led there.
    pub fn statement(&self) -> Option<Span> {
        let ic = self.session.machine.registers().ic;
        let mut addresses = [ic].into_iter().chain(self.timeline.history.addresses());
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
        self.timeline.calls.open.iter().rev().map(|call| call.frame)
    }

    /// The cycle that led here, unless the machine last moved by whole instructions.
    pub fn last_cycle(&self) -> Option<Cycle> {
        self.last_cycle
    }

    /// The address of the latest instruction that was started.
    pub fn previous_address(&self) -> Option<u16> {
        self.timeline.history.addresses().next()
    }

    /// The operands that were read or written by the last `count` instructions, the latest first.
    pub fn recent_accesses(&self, count: usize) -> impl Iterator<Item = (u16, Access)> {
        // Between instructions, IR still has the one just done.
        let states =
            [self.session.machine.processor()].into_iter().chain(self.timeline.history.states());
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
        self.timeline.history.ends_in_halt()
    }

    /// The count of instructions at the earliest moment that can be gone back to.
    pub fn earliest_step(&self) -> u64 {
        self.timeline
            .history
            .oldest()
            .map_or(self.session.machine.steps(), |entry| entry.before.steps())
    }

    /// The address at which the user's program stands: IC, or inside the runtime library of a
    /// compiled program, the call or the failed check that led there.
    pub fn scope(&self) -> u16 {
        let ic = self.session.machine.registers().ic;
        let in_source = |address: &u16| self.session.build.statement_at(*address).is_some();
        [ic].into_iter()
            .chain(self.timeline.history.addresses().take(if self.has_halted() { 8 } else { 0 }))
            .chain(self.calls().map(|frame| frame.called_from))
            .find(in_source)
            .unwrap_or(ic)
    }

    /// Stores the value typed. Going back past this moment undoes it.
    pub fn set(&mut self, place: &Place, value: &str) -> Result<(), Text> {
        let bytes = place.encode(value, &self.session.build)?;
        self.store(place, &bytes);
        Ok(())
    }

    pub(crate) fn store(&mut self, place: &Place, bytes: &[u8]) {
        self.record_edit(None);
        for address in place.bytes().step_by(2).map(|address| address.min(mvn_core::LAST_WORD)) {
            self.record_edit(self.machine().memory().word(address).map(|old| (address, old)));
        }
        self.session.store(place, bytes);
    }

    /// Makes the instruction at `address` the next, giving up one that is half done.
    pub fn jump_to(&mut self, address: u16) {
        self.give_up_instruction();
        self.record_edit(None);
        self.timeline.calls.statement = None;
        self.session.jump_to(address);
    }

    fn record_edit(&mut self, overwritten: Option<(u16, u16)>) {
        let entry = Entry::new(self.machine().processor(), overwritten, &self.timeline.calls);
        self.timeline.history.push_edit(entry);
    }

    fn give_up_instruction(&mut self) {
        while self.session.machine.phase() > 0 && self.undo().is_some() {}
    }

    /// Sets a breakpoint on `FILE:LINE`, `:LINE`, a routine, a label or an address, and then
    /// `if CONDITION`.
    pub fn break_at(&mut self, text: &str) -> Result<&Point, Text> {
        let point = self.points.read(text, None, &self.sight())?;
        Ok(self.points.add(point, &self.session.build))
    }

    /// Sets a watchpoint on an expression, a label or an address, and then `if CONDITION`.
    pub fn watch(&mut self, text: &str, access: Access) -> Result<&Point, Text> {
        let point = self.points.read(text, Some(access), &self.sight())?;
        Ok(self.points.add(point, &self.session.build))
    }

    /// The breakpoints and watchpoints.
    pub fn points(&self) -> &[Point] {
        &self.points.all
    }

    /// Deletes a point, and says whether it existed.
    pub fn delete(&mut self, number: u32) -> bool {
        self.points.remove(number, &self.session.build)
    }

    /// One cycle, recorded.
    pub(crate) fn tick(&mut self) -> Result<(), Stop> {
        self.inspect();
        let entry = self.timeline.entry_for(&self.session.machine);
        let Session { machine, devices, .. } = &mut self.session;
        let cycle = machine.tick(devices)?;
        self.last_cycle = Some(cycle);
        self.timeline.history.push(entry);
        if cycle.ends_instruction {
            self.timeline.follow(entry.before.registers().ic, machine, devices, cycle.halts);
        }
        if cycle.halts { Err(Stop::Halt) } else { Ok(()) }
    }

    /// The rest of an instruction, and more whole ones while the `budget` lasts, recorded. It gives
    /// `true`, and goes no further, when one comes near a point.
    pub(crate) fn run(&mut self, budget: &mut u64) -> Result<bool, Stop> {
        if self.session.machine.phase() > 0 {
            *budget = budget.saturating_sub(1);
            return self.finish_instruction().map(|()| true);
        }
        // With checks on, the budget is one instruction.
        self.inspect();
        self.last_cycle = None;
        let Session { machine, devices, .. } = &mut self.session;
        self.timeline.run(machine, devices, &self.points, budget)
    }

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
        let failed = self.session.machine.processor();
        let steps = self.session.machine.steps();
        let is_failed_cycle = |entry: &Entry| entry.before.steps() == steps && !entry.is_edit;
        while self.session.machine.phase() == 0
            && self.timeline.history.latest().is_some_and(is_failed_cycle)
        {
            self.undo();
            self.session.machine.restore(failed);
        }
    }

    /// Undoes the latest entry of the history.
    pub(crate) fn undo(&mut self) -> Option<Entry> {
        let (entry, effect) = self.timeline.history.pop()?;
        match effect {
            Some(Effect::Call(change)) => self.timeline.calls.undo(change),
            // A pipe or a terminal cannot be cut back, and that is no reason to stop.
            Some(Effect::Device(change)) => _ = self.session.devices.undo(change),
            Some(Effect::Halt) | None => {}
        }
        if let Some((address, word)) = entry.overwritten {
            self.session.machine.memory_mut().set_word(address, word);
        }
        self.session.machine.restore(entry.before);
        self.timeline.calls.statement = entry.statement;
        if let Some(checks) = &mut self.session.checks {
            checks.go_back();
        }
        self.last_cycle = None;
        Some(entry)
    }
}
