//! Moving forward and backward until there is a reason to pause.
//!
//! A motion goes one instruction at a time, and after each asks first whether a point stops it and
//! then whether it has arrived. Both are questions about the present state alone, so that going
//! backward stops at the very moments at which going forward does.

use mvn_core::{Console, Instruction, Opcode, Stop};
use mvn_source::text;

use crate::Debugger;
use crate::stops::{Verdict, Write};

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
    /// One line or instruction, taking a call as one step.
    Over,
    /// Out of the call of the [selected frame](Debugger::selected_frame).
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
    /// it is the next. For an expression of a compiled program that holds of its whole statement,
    /// and the [news](Debugger::news) has the values.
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
    /// The watchpoint with this number was deleted, since its variable no longer exists.
    OutOfScope(u32),
}

/// A motion under way. It can be resumed, so that the caller stays responsive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    motion: Motion,
    backward: bool,
    /// The count of instructions at its start, which tells it from other runs.
    from_step: u64,
    /// How many of the machine's calls are outside the frame that it starts in.
    depth: usize,
    /// That frame's routine, in a compiled program.
    routine: Option<usize>,
    /// The program is shown on its first line, although it has yet to come to it.
    is_opening: bool,
}

/// How far a run has come.
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    run: Run,
    /// The least depth so far. Any call deeper than that is one to step over.
    floor: usize,
}

impl<C: Console> Debugger<C> {
    /// Prepares to move forward.
    pub fn plan(&self, motion: Motion) -> Run {
        let frame = if motion == Motion::Out { self.frame } else { 0 };
        let mut run = Run {
            motion,
            backward: false,
            from_step: self.machine().steps(),
            depth: self.timeline.calls.depth().saturating_sub(frame),
            routine: None,
            is_opening: false,
        };
        if matches!(motion, Motion::Line | Motion::Over | Motion::Out)
            && let Some(scene) = self.sight().scene
            && let Some(call) = scene.frames.get(frame)
        {
            run.depth = call.depth;
            run.routine = Some(call.routine);
            run.is_opening = call.depth == 0 && call.start.is_none();
        }
        run
    }

    /// Prepares to move backward.
    pub fn plan_backward(&self, motion: Motion) -> Run {
        Run { backward: true, is_opening: false, ..self.plan(motion) }
    }

    /// Goes on for at most `budget` instructions; `None` if the run is not over.
    /// A run leaves the breakpoint that it starts on, except at the start of a fresh program.
    pub fn proceed(&mut self, run: &Run, budget: u64) -> Option<Pause> {
        self.frame = 0;
        self.news.clear();
        if std::mem::take(&mut self.is_fresh)
            && (run.motion, run.backward) == (Motion::Continue, false)
            && let Some(pause) = self.stop_at_breakpoint()
        {
            return Some(pause);
        }
        self.endless = None;
        let resumed = self.progress.take().filter(|progress| progress.run == *run);
        let mut progress = resumed.unwrap_or(Progress { run: *run, floor: run.depth });
        let pause = match self.session.checks {
            None => self.go(&mut progress, budget),
            Some(_) => self.go_checked(&mut progress, budget),
        };
        if matches!(pause, None | Some(Pause::Stopped(Stop::Waiting))) {
            self.progress = Some(progress);
        }
        pause
    }

    /// Goes by single instructions, as the checks may find an endless loop after any of them.
    fn go_checked(&mut self, progress: &mut Progress, budget: u64) -> Option<Pause> {
        for _ in 0..budget {
            if let Some(pause) = self.go(progress, 1) {
                return Some(pause);
            }
            if self.endless.is_some() {
                return Some(Pause::Endless);
            }
        }
        None
    }

    /// Moves by at most `budget` instructions; `None` if there is no reason to pause yet.
    fn go(&mut self, progress: &mut Progress, budget: u64) -> Option<Pause> {
        let Run { motion, backward, .. } = progress.run;
        match motion {
            Motion::Cycle if backward => return Some(self.cycle_backward()),
            Motion::Cycle => return Some(self.cycle_forward()),
            Motion::Continue if !backward => return self.forward(budget),
            _ => {}
        }
        for _ in 0..budget {
            let pause = match motion {
                Motion::ToStep(goal) => self.toward(goal),
                _ if backward => self.backward().or_else(|| self.arrive(progress)),
                _ => self.forward_until(progress),
            };
            if pause.is_some() {
                return pause;
            }
        }
        None
    }

    fn cycle_forward(&mut self) -> Pause {
        if let Err(stop) = self.tick() {
            self.drop_failed_cycles();
            return Pause::Stopped(stop);
        }
        Pause::Arrived
    }

    /// Undoes entries until before the last cycle, then ticks up to it. Devices are used only in
    /// an instruction's last cycle, so that repeats no input or output.
    fn cycle_backward(&mut self) -> Pause {
        let Some(goal) = self.machine().cycles().checked_sub(1) else { return Pause::HistoryStart };
        while self.machine().cycles() > goal {
            if self.timeline.history.oldest().is_none_or(|oldest| oldest.before.cycles() > goal) {
                return Pause::HistoryStart;
            }
            self.undo();
        }
        while self.machine().cycles() < goal && self.tick().is_ok() {}
        Pause::Arrived
    }

    /// One instruction, forward or back, toward the moment when `goal` of them are done.
    fn toward(&mut self, goal: u64) -> Option<Pause> {
        let steps = self.machine().steps();
        if steps < goal {
            return self.run(&mut 1).err().map(Pause::Stopped);
        }
        if steps == goal && self.machine().phase() == 0 {
            return Some(Pause::Arrived);
        }
        self.step_backward().err()
    }

    /// At most `budget` instructions, and the first point that stops one.
    fn forward(&mut self, mut budget: u64) -> Option<Pause> {
        while budget > 0 {
            let is_whole = self.machine().phase() == 0;
            match self.run(&mut budget) {
                Err(stop) => return Some(Pause::Stopped(stop)),
                Ok(true) if let Some(pause) = self.point_met(is_whole) => return Some(pause),
                Ok(_) => {}
            }
        }
        None
    }

    /// One instruction forward, and the point that it meets or the end of the motion.
    fn forward_until(&mut self, progress: &mut Progress) -> Option<Pause> {
        match self.forward(1) {
            stop @ Some(Pause::Stopped(_)) => stop,
            // A call that is finished tells its result, even where a point stops the run too.
            met => met.or(self.arrive(progress)),
        }
    }

    /// The write that replaced `old` with what the word at `address` now holds.
    fn write_over(&self, address: u16, old: u16) -> Write {
        Write { address, old, new: self.machine().memory().word(address).unwrap_or(0) }
    }

    /// The point that the instruction just done meets. It `is_whole` if the run did all its cycles.
    fn point_met(&mut self, is_whole: bool) -> Option<Pause> {
        let latest = *self.timeline.history.latest()?;
        let mut write = None;
        if is_whole && let Some((address, old)) = latest.overwritten {
            write = Some(self.write_over(address, old));
        }
        let done = Instruction(self.machine().registers().ir);
        let watched = self.watched(done, latest.before.registers().ic, write);
        let mut judged = None;
        if self.is_between_statements() {
            judged = self.carry_out(self.judge_watches(false));
        }
        watched.or(judged).or_else(|| self.stop_at_breakpoint())
    }

    /// One instruction back, or a whole statement if a watch reports it, and the point that it meets.
    fn backward(&mut self) -> Option<Pause> {
        if self.is_between_statements()
            && let verdict @ Verdict { pause: Some(_), .. } = self.judge_watches(true)
        {
            if let Some(step) = verdict.first_step {
                while (self.machine().steps() > step || !self.is_in_users_code_afresh())
                    && self.step_backward().is_ok()
                {}
            }
            return self.carry_out(verdict);
        }
        let write = match self.step_backward() {
            Ok(write) => write,
            Err(pause) => return Some(pause),
        };
        let ic = self.machine().registers().ic;
        let watched = self.machine().next_instruction().and_then(|it| self.watched(it, ic, write));
        watched.or_else(|| self.stop_at_breakpoint())
    }

    /// Whether a statement starts here, or goes on after a call of one of the user's routines.
    fn is_in_users_code_afresh(&self) -> bool {
        let map = self.build().program.source_map();
        let previous = self.previous_address().and_then(|address| map?.spots.get(&address));
        let has_returned = Instruction(self.machine().registers().ir).opcode() == Opcode::Return;
        self.is_between_statements()
            || (has_returned && previous.is_some_and(|spot| spot.routine.is_some()))
    }

    /// Tells the news of a verdict that pauses, and deletes the watches that it ends.
    fn carry_out(&mut self, verdict: Verdict) -> Option<Pause> {
        let pause = verdict.pause?;
        self.news.extend(verdict.news);
        for number in verdict.ended {
            self.delete(number);
        }
        // The next run will leave this place, so its breakpoint must be told of now.
        if let Some((number, trouble)) = self.breakpoint() {
            self.news.push(text!("Breakpoint {number}.", "Ponto de parada {number}."));
            self.news.extend(trouble);
        }
        Some(pause)
    }

    fn stop_at_breakpoint(&mut self) -> Option<Pause> {
        let (number, trouble) = self.breakpoint()?;
        self.news.extend(trouble);
        Some(Pause::Breakpoint(number))
    }

    /// Whether a motion has come as far as was asked.
    fn arrive(&mut self, progress: &mut Progress) -> Option<Pause> {
        let run = progress.run;
        let depth = self.timeline.calls.depth();
        let has_just_left = depth < run.depth && progress.floor == run.depth;
        progress.floor = progress.floor.min(depth);
        let arrival = self.arrival();
        let has_arrived = match run.motion {
            Motion::Continue => false,
            Motion::Out if run.backward => depth < run.depth,
            Motion::Out if progress.floor >= run.depth => false,
            Motion::Out if has_just_left => self.finish(run.routine),
            Motion::Out => self.finish(None),
            Motion::Over if depth > progress.floor => false,
            Motion::Line | Motion::Over if run.routine.is_some() => {
                let is_first = run.is_opening && depth == 0 && arrival.enters_routine();
                arrival.enters_line(self.build()) && !is_first
            }
            _ => true,
        };
        has_arrived.then_some(Pause::Arrived)
    }

    /// Tells what a call gave, if it was one of `routine` that has only just returned. In Forth that
    /// is on the stack, which is in its place once a statement starts: until then it says `false`.
    fn finish(&mut self, routine: Option<usize>) -> bool {
        let Some(scene) = self.sight().scene else { return true };
        let news = if scene.map.is_exact && scene.map.data_stack.is_some() {
            if !scene.is_at_a_start() {
                return false;
            }
            self.data_stack().map(|stack| {
                let stack = stack.shown;
                text!("The stack is {stack}", "A pilha é {stack}", stack)
            })
        } else {
            routine.and_then(|routine| {
                let name = &scene.map.routines[routine].name;
                let result = scene.result_of(routine)?;
                Some(text!("{name} returned {result}.", "{name} devolveu {result}.", result))
            })
        };
        self.news.extend(news);
        true
    }

    /// Goes to the start of the instruction under way, or else of the one before, and gives what
    /// it wrote.
    fn step_backward(&mut self) -> Result<Option<Write>, Pause> {
        let oldest = self.timeline.history.oldest();
        if oldest.is_none_or(|oldest| oldest.before.cycles() == self.machine().cycles()) {
            return Err(Pause::HistoryStart);
        }
        let mut write = None;
        loop {
            let latest = *self.timeline.history.latest().ok_or(Pause::HistoryStart)?;
            if !latest.is_edit
                && let Some((address, old)) = latest.overwritten
            {
                write.get_or_insert(self.write_over(address, old));
            }
            self.undo();
            if !latest.is_edit && self.machine().phase() == 0 {
                return Ok(write);
            }
        }
    }
}
