//! The slow way to run: a cycle at a time, with traces and the profile looking on.

use mvn_core::{Instruction, Stop};
use mvn_debug::{Ending, Profile, Session};

use super::traces::Traces;
use crate::failure::Outcome;
use crate::host::interrupt;
use crate::host::terminal::Terminal;

pub(super) struct Probes<'a> {
    pub traces: Traces,
    pub profile: Option<Profile<'a>>,
}

impl Probes<'_> {
    pub(super) fn are_off(&self) -> bool {
        self.traces.are_off() && self.profile.is_none()
    }

    /// Executes `steps` instructions, unless the run ends first or Ctrl-C is pressed.
    pub(super) fn run(&mut self, session: &mut Session<Terminal>, steps: u64) -> Outcome<Ending> {
        for _ in 0..steps {
            let mut failure = None;
            let ending = session.step_with(|machine, devices| {
                let address = machine.registers().ic;
                let outcome = if self.traces.are_off() {
                    machine.step(devices)
                } else {
                    self.traces.step(machine, devices).unwrap_or_else(|error| {
                        failure = Some(error);
                        Ok(())
                    })
                };
                if let (Some(profile), Ok(()) | Err(Stop::Halt)) = (&mut self.profile, outcome) {
                    profile.count(address, Instruction(machine.registers().ir));
                }
                outcome
            });
            if let Some(failure) = failure {
                return Err(failure);
            }
            if !matches!(ending, Ending::Unfinished) || interrupt::is_pending() {
                return Ok(ending);
            }
        }
        Ok(Ending::Unfinished)
    }
}
