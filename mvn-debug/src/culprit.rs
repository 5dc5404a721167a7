//! Finds the statement in which a compiled program failed, at no cost to the runs that do not.
//!
//! The program halts inside the runtime library and keeps no record of how it got there. So the
//! run keeps its recent states and input, and the last stretch is played again slowly.

use std::collections::VecDeque;

use mvn_core::{Bus, BusError, DeviceId, Machine, Notice, Service, Stop};
use mvn_source::Span;

use crate::Build;

/// More instructions than any routine of the runtime takes.
const LAST_STRETCH: u64 = 2_000_000;

/// Runs a machine at full speed, and can say afterwards which statement it was last in.
#[derive(Default)]
pub struct Recorder {
    /// The machine before each recent call of [`run`](Self::run), and the words read in that call.
    recent: VecDeque<(Machine, VecDeque<u16>)>,
}

impl Recorder {
    /// Like [`Machine::run`].
    pub fn run(
        &mut self,
        machine: &mut Machine,
        bus: &mut dyn Bus,
        steps: u64,
    ) -> Result<(), Stop> {
        while self
            .recent
            .get(1)
            .is_some_and(|(second, _)| second.steps() + LAST_STRETCH <= machine.steps())
        {
            self.recent.pop_front();
        }
        let (_, read) = self.recent.push_back_mut((machine.clone(), VecDeque::new()));
        machine.run(&mut Tape { real: Some(bus), read }, steps)
    }

    /// The statement of `build` that ran last before the machine reached `end`.
    pub fn last_statement(mut self, end: &Machine, build: &Build) -> Option<Span> {
        self.replay(end, build)
    }

    /// Plays the last stretch again to find that statement, and forgets the stretch.
    pub(crate) fn replay(&mut self, end: &Machine, build: &Build) -> Option<Span> {
        let mut recent = std::mem::take(&mut self.recent);
        let mut read = recent.iter().flat_map(|(_, read)| read).copied().collect();
        let (mut machine, _) = recent.pop_front()?;
        let mut tape = Tape { real: None, read: &mut read };
        let mut statement = None;
        while machine.steps() < end.steps() {
            statement = build.statement_at(machine.registers().ic).or(statement);
            if machine.step(&mut tape).is_err() {
                break;
            }
        }
        statement
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        if !self.recent.is_empty() {
            self.recent.clear();
        }
    }
}

/// Records what the real devices give, or without them plays it back.
struct Tape<'a, 'b> {
    real: Option<&'a mut (dyn Bus + 'b)>,
    read: &'a mut VecDeque<u16>,
}

impl Bus for Tape<'_, '_> {
    fn get(&mut self, device: DeviceId) -> Result<u16, BusError> {
        match &mut self.real {
            Some(real) => real.get(device).inspect(|&word| self.read.push_back(word)),
            None => self.read.pop_front().ok_or(BusError::NotReady),
        }
    }

    fn put(&mut self, device: DeviceId, word: u16) -> Result<(), BusError> {
        self.real.as_mut().map_or(Ok(()), |real| real.put(device, word))
    }

    fn serve(&mut self, service: Service) -> Result<(), BusError> {
        self.real.as_mut().map_or(Ok(()), |real| real.serve(service))
    }

    fn notice(&mut self, notice: Notice) {
        if let Some(real) = &mut self.real {
            real.notice(notice);
        }
    }

    fn approach(&mut self, address: u16) {
        if let Some(real) = &mut self.real {
            real.approach(address);
        }
    }
}
