//! The slow way to run: a cycle at a time, with traces, checks and the profile looking on.

use mvn_core::{Devices, Instruction, Machine, Stop};
use mvn_debug::{Checker, Profile};

use super::ending::Ending;
use super::traces::Traces;
use crate::failure::Outcome;
use crate::host::interrupt;
use crate::host::terminal::Terminal;

pub(super) struct Probes<'a> {
    pub traces: Traces,
    pub checker: Option<Checker<'a>>,
    pub profile: Option<Profile<'a>>,
}

impl Probes<'_> {
    pub(super) fn are_off(&self) -> bool {
        self.traces.are_off() && self.checker.is_none() && self.profile.is_none()
    }

    /// Executes `steps` instructions, unless the run ends first or Ctrl-C is pressed.
    pub(super) fn run(
        &mut self,
        machine: &mut Machine,
        devices: &mut Devices<Terminal>,
        steps: u64,
    ) -> Outcome<Option<Ending>> {
        for _ in (0..steps).take_while(|_| !interrupt::is_pending()) {
            if let Some(Err(endless)) =
                self.checker.as_mut().map(|checker| checker.inspect(machine))
            {
                return Ok(Some(Ending::Endless(endless)));
            }
            let address = machine.registers().ic;
            let outcome = if self.traces.are_off() {
                machine.step(devices)
            } else {
                self.traces.step(machine, devices)?
            };
            if let (Some(profile), Ok(()) | Err(Stop::Halt)) = (&mut self.profile, outcome) {
                profile.count(address, Instruction(machine.registers().ir));
            }
            if let Err(stop) = outcome {
                return Ok(Some(stop.into()));
            }
        }
        Ok(None)
    }
}
