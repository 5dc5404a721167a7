//! Runs a machine while recording how to undo it. Nothing here depends on the kind of console, so
//! that the loop is compiled once, with this crate's settings.

use mvn_core::{Bus, DeviceChange, Instruction, MEMORY_SIZE, Machine, Opcode, Stop};
use mvn_link::SourceMap;

use crate::Frame;
use crate::calls::Calls;
use crate::history::{Effect, Entry, History};
use crate::points::Points;

/// Devices that can say how to undo what was last done to them.
pub(crate) trait UndoableBus: Bus {
    fn take_change(&mut self) -> Option<DeviceChange>;
}

impl<C: mvn_core::Console> UndoableBus for mvn_core::Devices<C> {
    fn take_change(&mut self) -> Option<DeviceChange> {
        Self::take_change(self)
    }
}

/// The past of a run.
pub(crate) struct Timeline {
    pub history: History,
    pub calls: Calls,
    /// For each address, whether a compiled program's statement may start there.
    starts: Box<[bool; MEMORY_SIZE]>,
    stack_pointer: Option<u16>,
}

impl Timeline {
    pub(crate) fn new(map: Option<&SourceMap>) -> Self {
        let mut starts = Box::new([false; MEMORY_SIZE]);
        for (&address, spot) in map.iter().flat_map(|map| &map.spots) {
            starts[usize::from(address) % MEMORY_SIZE] = spot.starts.is_some();
        }
        let stack_pointer = map.and_then(|map| map.stack_pointer);
        Self { history: History::default(), calls: Calls::default(), starts, stack_pointer }
    }

    /// Executes whole instructions until one comes near a point, and says whether one did. It takes
    /// each from the `budget`.
    pub(crate) fn run(
        &mut self,
        machine: &mut Machine,
        bus: &mut dyn UndoableBus,
        points: &Points,
        budget: &mut u64,
    ) -> Result<bool, Stop> {
        while *budget > 0 {
            *budget -= 1;
            let entry = self.entry_for(machine);
            let outcome = machine.step(bus);
            match outcome {
                Ok(()) | Err(Stop::Halt) => {
                    self.history.push(entry);
                    self.follow(entry.before.registers().ic, machine, bus, outcome.is_err());
                }
                Err(Stop::Waiting) => machine.restore(entry.before),
                Err(_) => {}
            }
            outcome?;
            if points.is_near(machine.registers()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// How to undo what the machine does next.
    #[inline(always)]
    pub(crate) fn entry_for(&self, machine: &Machine) -> Entry {
        let old = |address| Some((address, machine.memory().word(address)?));
        Entry::new(machine.processor(), machine.next_write().and_then(old), &self.calls)
    }

    /// Takes note of the instruction just completed at `address`.
    #[inline(always)]
    pub(crate) fn follow(
        &mut self,
        address: u16,
        machine: &Machine,
        bus: &mut dyn UndoableBus,
        has_halted: bool,
    ) {
        if self.starts[usize::from(address) % MEMORY_SIZE] {
            self.calls.statement = Some(address);
        }
        let instruction = Instruction(machine.registers().ir);
        let effect = match instruction.opcode() {
            Opcode::Get | Opcode::Put | Opcode::Supervisor => bus.take_change().map(Effect::Device),
            Opcode::Halt => has_halted.then_some(Effect::Halt),
            Opcode::Call => {
                let frame = Frame { routine: instruction.operand(), called_from: address };
                let stack = self.stack_pointer.and_then(|it| machine.memory().word(it));
                Some(Effect::Call(self.calls.enter(frame, machine.steps(), stack.unwrap_or(0))))
            }
            Opcode::Return => self.calls.leave(instruction.operand()).map(Effect::Call),
            _ => return,
        };
        if let Some(effect) = effect {
            self.history.add_effect(effect);
        }
    }
}
