//! Watching a run for mistakes that the machine itself lets pass.
//!
//! There are three kinds of check: of each instruction, against a [shadow](Shadow) of memory; of
//! the whole state, for [repetition](Repetition); and of a compiled program's [source](Followed).
//! [`Checks::inspect`] does them for any instruction. [`Checks::run`] does the same, much faster,
//! for a stretch of instructions that use no device and give nothing to report.

use std::ops::Range;

use mvn_core::{Instruction, Machine, Registers};
use mvn_source::{Diagnostic, Diagnostics, Span};

use crate::Build;
use crate::endless::{Lookout, Repetition};
use crate::followed::Followed;
use crate::mistake::Mistake;
use crate::shadow::Shadow;
use crate::upcoming::Upcoming;

/// Whose program is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Checking {
    /// The user's own: its comments are believed.
    Trusting,
    /// A submission: a comment that marks it as compiled spares it no check.
    Strict,
}

/// Finds mistakes in a run, once for each place. A [`Session`](crate::Session) does this for
/// its own run.
pub struct Checker<'a> {
    build: &'a Build,
    checks: Checks,
    findings: Diagnostics,
}

impl<'a> Checker<'a> {
    /// A checker for a machine in which `build` was just loaded.
    pub fn new(build: &'a Build, machine: &Machine) -> Self {
        let checks = Checks::new(Checking::Trusting, build, machine);
        Self { build, checks, findings: Diagnostics::new() }
    }

    /// Takes note of bytes that the user set.
    pub fn initialize(&mut self, bytes: Range<u16>) {
        self.checks.initialize(bytes);
    }

    /// The warnings so far.
    pub fn findings(&self) -> &Diagnostics {
        &self.findings
    }

    /// Looks at the instruction that the machine is about to start. Fails in a loop with no end.
    pub fn inspect(&mut self, machine: &Machine) -> Result<(), Diagnostic> {
        let outcome = self.checks.inspect(machine, self.build);
        for finding in self.checks.findings.drain(..) {
            self.findings.push(finding);
        }
        outcome
    }
}

pub(crate) struct Checks {
    pub checking: Checking,
    /// Compiled code wraps, copies unset words and re-enters routines on purpose.
    is_compiled: bool,
    /// As the build has it, which takes a search.
    has_statements: bool,
    shadow: Box<Shadow>,
    has_gone_back: bool,
    /// `None` until the next instruction, after a change that was not the program's doing.
    repetition: Option<Repetition>,
    findings: Vec<Diagnostic>,
    has_started: bool,
    /// The checks of a compiled program's source, for as long as they can follow the run.
    followed: Option<Followed>,
}

impl Checks {
    pub(crate) fn new(checking: Checking, build: &Build, machine: &Machine) -> Self {
        let mut checks = Self {
            checking,
            is_compiled: false,
            has_statements: false,
            shadow: Shadow::new(),
            has_gone_back: false,
            repetition: None,
            findings: Vec::new(),
            has_started: false,
            followed: None,
        };
        checks.load(build, machine);
        checks
    }

    /// A copy of checks that have seen no instruction yet. It costs much less than new ones.
    pub(crate) fn copy_at_start(&self) -> Self {
        Self {
            shadow: self.shadow.clone(),
            repetition: None,
            findings: Vec::new(),
            followed: None,
            ..*self
        }
    }

    /// Takes note of a program that was just loaded, perhaps over another.
    pub(crate) fn load(&mut self, build: &Build, machine: &Machine) {
        self.has_statements = build.has_statements();
        self.is_compiled = match self.checking {
            Checking::Trusting => build.program.compiled().is_some(),
            Checking::Strict => self.has_statements,
        };
        self.shadow.load(build, machine.registers().ic);
        self.has_started = machine.steps() > 0;
        self.forget_states();
    }

    pub(crate) fn initialize(&mut self, bytes: Range<u16>) {
        self.shadow.write(bytes);
    }

    /// After a change from outside, a state seen before no longer proves a loop, and the run is no
    /// longer the one that the source would make.
    pub(crate) fn forget_states(&mut self) {
        self.repetition = None;
        self.followed = None;
    }

    /// The checks have no history of their own. When the machine goes back they give up what
    /// they knew of the calls: they may then miss a mistake, but never invent one.
    pub(crate) fn go_back(&mut self) {
        self.has_gone_back = true;
        self.forget_states();
    }

    /// Looks at the instruction that the machine is about to start. Fails in a loop with no end.
    pub(crate) fn inspect(&mut self, machine: &Machine, build: &Build) -> Result<(), Diagnostic> {
        let Some(instruction) = machine.next_instruction() else { return Ok(()) };
        if machine.phase() > 0 {
            return Ok(());
        }
        if std::mem::take(&mut self.has_gone_back) {
            self.shadow.forget_calls();
        }
        if !std::mem::replace(&mut self.has_started, true) {
            self.followed = Followed::start(build, machine, &self.shadow.origins);
        }
        if let Some(followed) = &mut self.followed {
            followed.inspect(instruction, machine, build);
        }
        self.examine(instruction, machine, build);
        if let Some(address) = machine.next_write() {
            self.shadow.write(address..address.saturating_add(2));
        }
        let repetition = self.repetition.get_or_insert_with(|| Repetition::new(machine));
        let outcome = repetition.inspect(machine, instruction, build);
        if outcome.is_err() {
            self.repetition = None;
            self.end();
        }
        outcome
    }

    /// Checks and executes at most `steps` instructions, up to the first that needs
    /// [`inspect`](Self::inspect). Gives the latest statement that they were in.
    pub(crate) fn run(&mut self, machine: &mut Machine, build: &Build, steps: u64) -> Option<Span> {
        // With none, something has changed that `inspect` is yet to see.
        let repetition = self.repetition.as_ref()?;
        let steps = steps.min(repetition.steps_to_spare(machine));
        let lookout = repetition.lookout();
        if let Some(followed) = &mut self.followed {
            followed.take_input(machine);
        }
        if self.is_compiled {
            return self.run_compiled(machine, build, lookout, steps);
        }
        // Assembly that was loaded over a compiled program needs both loops' work, and is stepped.
        if !self.has_statements {
            run_assembly(&mut self.shadow, machine, lookout, steps);
        }
        None
    }

    fn run_compiled(
        &mut self,
        machine: &mut Machine,
        build: &Build,
        lookout: Lookout,
        steps: u64,
    ) -> Option<Span> {
        let mut latest = None;
        machine.run_while(steps, |ic, ac, instruction, memory| {
            if lookout.sees(ic, ac, memory) || !self.shadow.passes_compiled(ic, instruction) {
                return false;
            }
            if let Some(statement) = build.statement_at(ic) {
                latest = Some(statement);
                if let Some(followed) = &mut self.followed {
                    followed.visit(statement);
                }
            }
            true
        });
        latest
    }

    fn examine(&mut self, instruction: Instruction, machine: &Machine, build: &Build) {
        let Registers { ic, ac, ir, .. } = *machine.registers();
        let previous = Instruction(ir);
        let next = Upcoming { ic, ac, instruction, previous, memory: machine.memory() };
        self.shadow.arrive(ic);
        let mistakes = if self.is_compiled { &[Mistake::UnloadedCode] } else { &Mistake::ALL[..] };
        for &mistake in mistakes {
            if self.shadow.is_new(mistake, next) {
                let place = build.span_at(self.shadow.record(mistake));
                self.findings.push(mistake.warning(next, self.checking, build).at(place));
            }
        }
        if !self.is_compiled {
            self.shadow.follow_calls(instruction);
        }
    }

    pub(crate) fn end(&mut self) {
        if let Some(followed) = &mut self.followed {
            followed.end();
        }
    }

    /// The warnings found since the last call.
    pub(crate) fn take_findings(&mut self, machine: &Machine) -> Vec<Diagnostic> {
        let mut findings = std::mem::take(&mut self.findings);
        if let Some(followed) = &mut self.followed {
            // A mistake in the source is likely the cause of the others.
            findings.splice(..0, followed.findings(machine));
        }
        findings
    }
}

/// A function of its own, so that the loop has all the host's registers.
#[inline(never)]
fn run_assembly(shadow: &mut Shadow, machine: &mut Machine, lookout: Lookout, steps: u64) {
    let mut previous = Instruction(machine.registers().ir);
    machine.run_while(
        steps,
        #[inline(always)]
        |ic, ac, instruction, memory| {
            if lookout.sees(ic, ac, memory) {
                return false;
            }
            let next = Upcoming { ic, ac, instruction, previous, memory };
            previous = instruction;
            shadow.passes(next)
        },
    );
}
