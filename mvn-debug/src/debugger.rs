//! A machine whose every change is recorded, so that it can be undone.

use mvn_core::{Console, Cycle, Devices, Instruction, Machine, Model, Opcode, Processor, Stop};
use mvn_source::Text;

use crate::calls::Calls;
use crate::history::{Effect, Entry, History};
use crate::points::Points;
use crate::{Access, Build, Frame, Place, Point};

/// A debugging run.
pub struct Debugger<C> {
    pub(crate) machine: Machine,
    devices: Devices<C>,
    pub(crate) build: Build,
    pub(crate) history: History,
    pub(crate) calls: Calls,
    pub(crate) points: Points,
    pub(crate) last_cycle: Option<Cycle>,
    /// No run has yet paused or started where the program was loaded.
    pub(crate) is_fresh: bool,
}

impl<C: Console> Debugger<C> {
    /// A debugger for a machine with nothing loaded.
    pub fn new(machine: Machine, devices: Devices<C>) -> Self {
        let (history, calls, points) = (History::default(), Calls::default(), Points::new());
        Self {
            machine,
            devices,
            build: Build::default(),
            history,
            calls,
            points,
            last_cycle: None,
            is_fresh: true,
        }
    }

    /// Starts over with another machine, in which `build` is already loaded. Points stay.
    pub fn replace_machine(&mut self, machine: Machine, build: Build) {
        (self.machine, self.build) = (machine, build);
        self.forget_the_past();
    }

    /// Loads a program over whatever is in memory, as the machine's own monitor would.
    /// `build` must have been made by adding to the [sources](Build::sources) of this one's.
    pub fn load(&mut self, build: Build) {
        let model = self.machine.model();
        build.program.load(self.machine.memory_mut());
        let earlier_entry =
            self.build.program.words().next().map(|_| self.build.program.entry(model));
        let halts =
            build.program.words().any(|word| Instruction(word.value).opcode() == Opcode::Halt);
        let entry = match (model, earlier_entry) {
            (Model::Modern, _) => self.machine.registers().ic,
            // What cannot halt is a patch or a library, not another program.
            (Model::Standard, Some(entry)) if !halts && build.program.word_at(0).is_none() => entry,
            _ => build.program.entry(model),
        };
        self.build.sources = build.sources;
        self.build.program.overlay(&build.program);
        self.devices.pad_keyboard_lines(self.build.program.compiled().is_some());
        self.jump_to(entry);
        self.forget_the_past();
    }

    fn forget_the_past(&mut self) {
        (self.history, self.calls, self.last_cycle) = (History::default(), Calls::default(), None);
        self.is_fresh = true;
        self.points.rebind(&self.build, &self.machine);
    }

    /// The machine.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The devices.
    pub fn devices(&self) -> &Devices<C> {
        &self.devices
    }

    /// The devices, to change.
    pub fn devices_mut(&mut self) -> &mut Devices<C> {
        &mut self.devices
    }

    /// All that was loaded.
    pub fn build(&self) -> &Build {
        &self.build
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
        let states = [self.machine.processor()].into_iter().chain(self.history.states());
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
        self.history.oldest().map_or(self.machine.steps(), |entry| entry.before.steps())
    }

    /// The address at which the user's program stands: IC, or inside the runtime library of a
    /// compiled program, the call or the failed check that led there.
    pub fn scope(&self) -> u16 {
        let ic = self.machine.registers().ic;
        let in_source = |address: &u16| {
            self.build.program.word_over(*address).is_some_and(|it| it.statement.is_some())
        };
        [ic].into_iter()
            .chain(self.history.addresses().take(if self.has_halted() { 8 } else { 0 }))
            .chain(self.calls().map(|frame| frame.called_from))
            .find(in_source)
            .unwrap_or(ic)
    }

    /// Reads a place as it would be named where the program stands.
    pub fn place(&self, text: &str) -> Result<Place, Text> {
        self.build.place(text, &self.machine, self.scope())
    }

    /// Stores the value typed. Going back past this moment undoes it.
    pub fn set(&mut self, place: &Place, value: &str) -> Result<(), Text> {
        let bytes = place.encode(value, &self.build)?;
        self.history.push_edit(self.machine.processor(), None);
        for address in place.bytes().step_by(2).map(|address| address.min(mvn_core::LAST_WORD)) {
            let old = self.machine.memory().word(address).map(|old| (address, old));
            self.history.push_edit(self.machine.processor(), old);
        }
        place.store(&bytes, &mut self.machine);
        Ok(())
    }

    /// Makes the instruction at `address` the next, giving up one that is half done.
    pub fn jump_to(&mut self, address: u16) {
        while self.machine.phase() > 0 && self.undo().is_some() {}
        self.history.push_edit(self.machine.processor(), None);
        self.machine.registers_mut().ic = address;
    }

    /// Sets a breakpoint on `FILE:LINE`, `:LINE`, a label or an address, and then `if CONDITION`.
    pub fn break_at(&mut self, text: &str) -> Result<&Point, Text> {
        self.points.add(text, None, &self.build, &self.machine)
    }

    /// Sets a watchpoint on a variable, a label or an address, and then `if CONDITION`.
    pub fn watch(&mut self, text: &str, access: Access) -> Result<&Point, Text> {
        self.points.add(text, Some(access), &self.build, &self.machine)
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
        let (before, overwritten) = self.before_change();
        let cycle = self.machine.tick(&mut self.devices)?;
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
        if self.machine.phase() > 0 {
            return self.finish_instruction();
        }
        let (before, overwritten) = self.before_change();
        let outcome = self.machine.step(&mut self.devices);
        self.last_cycle = None;
        match outcome {
            Ok(()) | Err(Stop::Halt) => {
                self.history.push(before, overwritten);
                self.record_effect(before.registers().ic, outcome.is_err());
            }
            Err(Stop::Waiting) => self.machine.restore(before),
            Err(_) => {}
        }
        outcome
    }

    #[cold]
    fn finish_instruction(&mut self) -> Result<(), Stop> {
        while self.machine.phase() > 0 {
            self.tick().inspect_err(|_| self.drop_failed_cycles())?;
        }
        Ok(())
    }

    /// After a fault the machine stands before the instruction, and so must the history.
    pub(crate) fn drop_failed_cycles(&mut self) {
        let (failed, steps) = (self.machine.processor(), self.machine.steps());
        let is_failed_cycle = |entry: &Entry| entry.before.steps() == steps && !entry.is_edit;
        while self.machine.phase() == 0 && self.history.latest().is_some_and(is_failed_cycle) {
            self.undo();
            self.machine.restore(failed);
        }
    }

    #[inline(always)]
    fn before_change(&self) -> (Processor, Option<(u16, u16)>) {
        let old = |address| Some((address, self.machine.memory().word(address)?));
        (self.machine.processor(), self.machine.next_write().and_then(old))
    }

    #[inline(always)]
    fn record_effect(&mut self, address: u16, halted: bool) {
        let instruction = Instruction(self.machine.registers().ir);
        let effect = match instruction.opcode() {
            Opcode::Get | Opcode::Put | Opcode::Supervisor => {
                self.devices.take_change().map(Effect::Device)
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
            Some(Effect::Device(change)) => _ = self.devices.undo(change),
            Some(Effect::Halt) | None => {}
        }
        if let Some((address, word)) = entry.overwritten {
            self.machine.memory_mut().set_word(address, word);
        }
        self.machine.restore(entry.before);
        self.last_cycle = None;
        Some(entry)
    }
}
