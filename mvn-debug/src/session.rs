//! One run of a program. Every command starts and watches its run here, so that they agree on
//! loading, the entry, the keyboard, the checks, the notices and the line that failed.

use std::io::ErrorKind;
use std::sync::Arc;

use mvn_core::{Cause, Console, Devices, Fault, Instruction, Machine, Model, Opcode, Stop};
use mvn_source::{Diagnostic, Span, Text};

use crate::check::Checks;
use crate::{Build, Checking, Place, Recorder, explain_notice};

/// A fast run keeps a copy of the machine this often, so that finding a failure's line is quick.
const STRETCH: u64 = 1 << 20;

/// Why a run gave control back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It did all the steps that were asked for, and can go on.
    Unfinished,
    /// The keyboard has nothing yet. It can go on.
    Waiting,
    /// The program halted.
    Halted,
    /// A fault, or a compiled program's run-time error, at its line.
    Failed(Diagnostic),
    /// The checks found a loop that cannot end.
    Endless(Diagnostic),
    /// Nobody reads the output any more.
    OutputClosed,
}

/// A machine, its devices and the program in it.
pub struct Session<C> {
    pub(crate) machine: Machine,
    pub(crate) devices: Devices<C>,
    pub(crate) build: Arc<Build>,
    pub(crate) checks: Option<Checks>,
    warnings: Vec<Diagnostic>,
    /// What the fast loop did since the last single step.
    recorder: Recorder,
    /// The latest statement that is known to have run.
    statement: Option<Span>,
}

impl<C: Console> Session<C> {
    /// A session with nothing loaded.
    pub fn new(machine: Machine, devices: Devices<C>) -> Self {
        Self::loaded(machine, devices, Arc::default())
    }

    /// A session on a copy of the machine into which another [loaded](Self::load) `build`.
    pub fn loaded(machine: Machine, mut devices: Devices<C>, build: Arc<Build>) -> Self {
        if build.program.compiled().is_some() {
            devices.pad_keyboard_lines(true);
        }
        Self {
            machine,
            devices,
            build,
            checks: None,
            warnings: Vec::new(),
            recorder: Recorder::default(),
            statement: None,
        }
    }

    /// Starts over as a copy of a session that has not started: its machine, its program and its
    /// checks. The devices are [reset](Devices::reset). For many short runs this is much quicker
    /// than loading and checking each.
    pub fn restart_as(&mut self, start: &Self) {
        self.machine.clone_from(&start.machine);
        if !Arc::ptr_eq(&self.build, &start.build) {
            self.build = Arc::clone(&start.build);
        }
        self.devices.reset();
        self.devices.pad_keyboard_lines(self.build.program.compiled().is_some());
        self.checks = start.checks.as_ref().map(Checks::copy_at_start);
        self.warnings.clear();
        self.recorder.clear();
        self.statement = None;
    }

    /// The machine.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// All that was loaded.
    pub fn build(&self) -> &Arc<Build> {
        &self.build
    }

    /// The devices.
    pub fn devices(&self) -> &Devices<C> {
        &self.devices
    }

    /// The devices, to change.
    pub fn devices_mut(&mut self) -> &mut Devices<C> {
        &mut self.devices
    }

    /// Loads a program over whatever is in memory, and stands at its entry.
    /// `build` must have been made by adding to the [sources](Build::sources) of any earlier one.
    pub fn load(&mut self, build: Arc<Build>) {
        build.program.load(self.machine.memory_mut());
        self.machine.registers_mut().ic = self.entry_of(&build);
        if self.build.program.words().next().is_none() {
            self.build = build;
        } else {
            let loaded = Arc::make_mut(&mut self.build);
            loaded.sources = build.sources.clone();
            loaded.program.overlay(&build.program);
        }
        self.devices.pad_keyboard_lines(self.build.program.compiled().is_some());
        if let Some(checks) = &mut self.checks {
            checks.load(&self.build, &self.machine);
        }
    }

    fn entry_of(&self, later: &Build) -> u16 {
        let model = self.machine.model();
        let is_first = self.build.program.words().next().is_none();
        let mut opcodes = later.program.words().map(|word| Instruction(word.value).opcode());
        // What cannot halt is a patch or a library, not another program.
        let is_patch = !is_first
            && later.program.word_at(0).is_none()
            && !opcodes.any(|opcode| opcode == Opcode::Halt);
        match model {
            Model::Modern => self.machine.registers().ic,
            Model::Standard if is_patch => self.build.program.entry(model),
            _ => later.program.entry(model),
        }
    }

    /// From now on, looks for mistakes that the machine lets pass. Call it before storing values.
    pub fn check(&mut self, checking: Checking) {
        self.checks = Some(Checks::new(checking, &self.build, &self.machine));
    }

    /// Stores bytes that [`Place::encode`] gave.
    pub fn store(&mut self, place: &Place, bytes: &[u8]) {
        place.store(bytes, &mut self.machine);
        if let Some(checks) = &mut self.checks {
            checks.initialize(place.bytes());
            checks.forget_states();
        }
    }

    /// Stores a value as a command line gives it, where plain digits are hexadecimal.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Text> {
        let place = self.build.place(name, &self.machine, self.machine.registers().ic)?;
        let (value, warning) = place.read_as_hexadecimal(name, value);
        self.store(&place, &place.encode(&value, &self.build)?);
        self.warnings.extend(warning);
        Ok(())
    }

    /// Makes the instruction at `address` the next.
    pub fn jump_to(&mut self, address: u16) {
        self.store(&Place::Register(mvn_core::Register::Ic), &address.to_be_bytes());
    }

    /// Executes at most `steps` instructions, as fast as the checks allow.
    pub fn run(&mut self, steps: u64) -> Ending {
        let goal = self.machine.steps().saturating_add(steps);
        while self.machine.steps() < goal {
            let ending = if self.checks.is_some() {
                self.run_checked(goal)
            } else {
                let stretch = STRETCH.min(goal - self.machine.steps());
                let outcome = self.recorder.run(&mut self.machine, &mut self.devices, stretch);
                outcome.map_or_else(|stop| self.end(stop), |()| Ending::Unfinished)
            };
            if !matches!(ending, Ending::Unfinished) {
                return ending;
            }
        }
        Ending::Unfinished
    }

    /// Executes as many instructions as the checks can pass quickly, and then one more. The count
    /// of steps does not pass `goal`.
    fn run_checked(&mut self, goal: u64) -> Ending {
        if let Some(checks) = &mut self.checks {
            let steps = goal - self.machine.steps() - 1;
            self.statement = checks.run(&mut self.machine, &self.build, steps).or(self.statement);
        }
        self.step_with(|machine, devices| machine.step(devices))
    }

    /// Has `step` execute one instruction, for those who trace or count it.
    #[inline]
    pub fn step_with(
        &mut self,
        step: impl FnOnce(&mut Machine, &mut Devices<C>) -> Result<(), Stop>,
    ) -> Ending {
        if let Some(checks) = &mut self.checks
            && let Err(endless) = checks.inspect(&self.machine, &self.build)
        {
            return Ending::Endless(endless);
        }
        self.recorder.clear();
        self.statement = self.build.statement_at(self.machine.registers().ic).or(self.statement);
        match step(&mut self.machine, &mut self.devices) {
            Ok(()) => Ending::Unfinished,
            Err(stop) => self.end(stop),
        }
    }

    /// The statement that a compiled program is in; inside the runtime, the one that led there.
    pub fn statement(&mut self) -> Option<Span> {
        if self.build.has_statements() {
            let replayed = self.recorder.replay(&self.machine, &self.build);
            self.statement = replayed.or(self.statement);
        }
        self.build.statement_at(self.machine.registers().ic).or(self.statement)
    }

    /// The notices and findings since the last call, each at its line. No policy has judged them.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        let mut warnings = std::mem::take(&mut self.warnings);
        for (address, notice) in self.devices.take_notices() {
            warnings.push(explain_notice(notice).at(self.build.span_at(address)));
        }
        if let Some(checks) = &mut self.checks {
            warnings.append(&mut checks.take_findings(&self.machine));
        }
        warnings
    }

    #[cold]
    fn end(&mut self, stop: Stop) -> Ending {
        let ending = self.ending_of(stop);
        if let (Ending::Failed(_), Some(checks)) = (&ending, &mut self.checks) {
            checks.end();
        }
        match ending {
            // Only now is the line worth the search.
            Ending::Failed(_) => ending.at(self.statement()),
            _ => ending,
        }
    }

    /// What a stop amounts to, before the statement is known.
    pub(crate) fn ending_of(&self, stop: Stop) -> Ending {
        match stop {
            Stop::Waiting => Ending::Waiting,
            Stop::Fault(Fault { cause: Cause::Host(_, ErrorKind::BrokenPipe), .. }) => {
                Ending::OutputClosed
            }
            _ => self.build.failure(stop, &self.machine).map_or(Ending::Halted, Ending::Failed),
        }
    }
}

impl Ending {
    /// Puts a failure at the statement that it happened in, if that is known.
    pub(crate) fn at(self, statement: Option<Span>) -> Self {
        match (self, statement) {
            (Self::Failed(error), Some(statement)) => Self::Failed(error.at(statement)),
            (ending, _) => ending,
        }
    }
}
