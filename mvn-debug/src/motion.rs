//! Moving forward and backward until there is a reason to pause.

use mvn_core::{Console, Instruction, Stop};
use mvn_source::FileId;

use crate::Debugger;
use crate::points::{EXECUTED, READ, WRITTEN};

/// How far to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    /// One cycle.
    Cycle,
    /// One instruction.
    Instruction,
    /// One line of a compiled program's source; in assembly, one instruction.
    Line,
    /// The same, taking a call as one step.
    Over,
    /// Out of the current subroutine.
    Out,
    /// Until a breakpoint, a watchpoint or the end.
    Continue,
    /// To the moment when this many instructions are done, past any breakpoint.
    ToStep(u64),
}

/// Why a [`Run`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pause {
    /// It went as far as was asked.
    Arrived,
    /// The breakpoint with this number is on the next instruction.
    Breakpoint(u32),
    /// An instruction touched a watched word. Going forward it has been executed; going backward
    /// it is the next.
    Watchpoint {
        /// The watchpoint's number.
        number: u32,
        /// The instruction's address.
        by: u16,
        /// The word's address.
        address: u16,
        /// For a write, the word before it and after.
        change: Option<(u16, u16)>,
    },
    /// The machine stopped.
    Stopped(Stop),
    /// There is no earlier moment in the history.
    HistoryStart,
    /// The checks found a loop that cannot end; [`Debugger::ending`] describes it.
    Endless,
}

/// A motion under way. It can be resumed, so that the caller stays responsive.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    motion: Motion,
    backward: bool,
    by_lines: bool,
    depth: usize,
    line: Option<(FileId, usize)>,
}

impl<C: Console> Debugger<C> {
    /// Prepares to move forward.
    pub fn plan(&self, motion: Motion) -> Run {
        let by_lines =
            matches!(motion, Motion::Line | Motion::Over) && self.build().has_statements();
        let line = self.statement_line(self.scope());
        Run { motion, backward: false, by_lines, depth: self.calls.depth(), line }
    }

    /// Prepares to move backward.
    pub fn plan_backward(&self, motion: Motion) -> Run {
        Run { backward: true, line: None, ..self.plan(motion) }
    }

    /// Goes on for at most `budget` instructions; `None` if the run is not over.
    /// A run leaves the breakpoint that it starts on, except at the start of a fresh program.
    pub fn proceed(&mut self, run: &Run, budget: u64) -> Option<Pause> {
        if std::mem::take(&mut self.is_fresh)
            && (run.motion, run.backward) == (Motion::Continue, false)
            && let Some(number) = self.breakpoint_here()
        {
            return Some(Pause::Breakpoint(number));
        }
        self.endless = None;
        if self.session.checks.is_none() {
            return self.go(run, budget);
        }
        (0..budget)
            .find_map(|_| self.go(run, 1).or(self.endless.is_some().then_some(Pause::Endless)))
    }

    fn go(&mut self, run: &Run, budget: u64) -> Option<Pause> {
        match (run.motion, run.backward) {
            (Motion::Cycle, false) => Some(self.cycle_forward()),
            (Motion::Cycle, true) => Some(self.cycle_backward()),
            (Motion::ToStep(goal), _) => (0..budget).find_map(|_| self.toward(goal)),
            (Motion::Continue, false) => (0..budget).find_map(|_| self.forward()),
            (_, false) => (0..budget).find_map(|_| self.forward_until(run)),
            (_, true) => (0..budget).find_map(|_| self.backward(run)),
        }
    }

    /// The breakpoint on the next instruction, if its condition holds.
    pub fn breakpoint_here(&self) -> Option<u32> {
        self.points.hit(EXECUTED, self.machine().registers().ic, self.machine())
    }

    fn cycle_forward(&mut self) -> Pause {
        let outcome = self.tick().inspect_err(|_| self.drop_failed_cycles());
        outcome.map_or_else(Pause::Stopped, |()| Pause::Arrived)
    }

    /// Undoes entries until before the last cycle, then ticks up to it. Devices are used only in
    /// an instruction's last cycle, so that repeats no input or output.
    fn cycle_backward(&mut self) -> Pause {
        let Some(goal) = self.machine().cycles().checked_sub(1) else { return Pause::HistoryStart };
        while self.machine().cycles() > goal {
            if self.history.oldest().is_none_or(|oldest| oldest.before.cycles() > goal) {
                return Pause::HistoryStart;
            }
            self.undo();
        }
        while self.machine().cycles() < goal && self.tick().is_ok() {}
        Pause::Arrived
    }

    fn toward(&mut self, goal: u64) -> Option<Pause> {
        let steps = self.machine().steps();
        if steps < goal {
            return self.step().err().map(Pause::Stopped);
        }
        if steps == goal && self.machine().phase() == 0 {
            return Some(Pause::Arrived);
        }
        self.step_backward().is_none().then_some(Pause::HistoryStart)
    }

    /// One instruction, and the point that it meets.
    #[inline(always)]
    fn forward(&mut self) -> Option<Pause> {
        let (from, is_whole) = (self.machine().registers().ic, self.machine().phase() == 0);
        if let Err(stop) = self.step() {
            return Some(Pause::Stopped(stop));
        }
        let (instruction, ic) =
            (Instruction(self.machine().registers().ir), self.machine().registers().ic);
        // A supervisor call may write where its operand does not say.
        let is_near = self.points.is_near(instruction.operand(), ic)
            || instruction.opcode() == mvn_core::Opcode::Supervisor;
        if is_near { self.point_met(instruction, from, is_whole) } else { None }
    }

    #[cold]
    fn point_met(&self, instruction: Instruction, from: u16, is_whole: bool) -> Option<Pause> {
        let overwritten =
            self.history.latest().and_then(|entry| entry.overwritten).filter(|_| is_whole);
        let word = |address| self.machine().memory().word(address).unwrap_or(0);
        let write = overwritten.map(|(address, old)| (address, old, word(address)));
        self.watched(instruction, from, write)
            .or_else(|| self.breakpoint_here().map(Pause::Breakpoint))
    }

    fn forward_until(&mut self, run: &Run) -> Option<Pause> {
        let from = self.machine().registers().ic;
        if let Some(pause) = self.forward() {
            return Some(pause);
        }
        let (depth, ic) = (self.calls.depth(), self.machine().registers().ic);
        let arrived = match run.motion {
            Motion::Out => depth < run.depth,
            Motion::Over if depth > run.depth => false,
            _ if run.by_lines => {
                // A jump back within one line starts it again; a return from the library does not.
                let again =
                    ic <= from && Instruction(self.machine().registers().ir).opcode().is_jump();
                let line = self.statement_line(ic);
                line.is_some()
                    && (line != run.line
                        || again
                        || depth != run.depth && self.statement_line(from).is_some())
            }
            _ => true,
        };
        arrived.then_some(Pause::Arrived)
    }

    fn backward(&mut self, run: &Run) -> Option<Pause> {
        let Some(write) = self.step_backward() else { return Some(Pause::HistoryStart) };
        let (depth, ic) = (self.calls.depth(), self.machine().registers().ic);
        let watched =
            self.machine().next_instruction().and_then(|next| self.watched(next, ic, write));
        if let Some(pause) = watched.or_else(|| self.breakpoint_here().map(Pause::Breakpoint)) {
            return Some(pause);
        }
        let arrived = match run.motion {
            Motion::Continue => false,
            Motion::Out => depth < run.depth,
            Motion::Over if depth > run.depth => false,
            _ if run.by_lines => self.statement_line(ic).is_some() && self.starts_its_line(ic),
            _ => true,
        };
        arrived.then_some(Pause::Arrived)
    }

    /// Whether control came to `address` from another line, or went round a loop to get there.
    fn starts_its_line(&self, address: u16) -> bool {
        let Some(previous) = self.history.latest().map(|entry| entry.before.registers().ic) else {
            return true;
        };
        let returned =
            Instruction(self.machine().registers().ir).opcode() == mvn_core::Opcode::Return;
        let same = |from: u16| self.statement_line(from) == self.statement_line(address);
        if returned {
            !same(address.wrapping_sub(2))
        } else {
            !same(previous) || previous >= address
        }
    }

    /// Goes to the start of the instruction under way, or else of the one before.
    /// Gives what it wrote: the address, the word before and the word after.
    fn step_backward(&mut self) -> Option<Option<(u16, u16, u16)>> {
        if self.history.oldest()?.before.cycles() == self.machine().cycles() {
            return None;
        }
        let mut write = None;
        loop {
            let overwritten = self.history.latest()?.overwritten;
            let after = overwritten.and_then(|(address, _)| self.machine().memory().word(address));
            if self.undo()?.is_edit {
                continue;
            }
            write =
                write.or(overwritten.zip(after).map(|((address, old), new)| (address, old, new)));
            if self.machine().phase() == 0 {
                return Some(write);
            }
        }
    }

    #[inline]
    fn watched(
        &self,
        instruction: Instruction,
        by: u16,
        write: Option<(u16, u16, u16)>,
    ) -> Option<Pause> {
        let (event, address, change) = match write {
            Some((address, old, new)) => (WRITTEN, address, Some((old, new))),
            None if instruction.opcode().reads_memory() => (READ, instruction.operand(), None),
            None if instruction.opcode().writes_memory() => (WRITTEN, instruction.operand(), None),
            None => return None,
        };
        let number = self.points.hit(event, address, self.machine())?;
        Some(Pause::Watchpoint { number, by, address, change })
    }

    fn statement_line(&self, address: u16) -> Option<(FileId, usize)> {
        Some(self.build().line_of(self.build().statement_at(address)?))
    }
}
