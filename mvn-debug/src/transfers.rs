//! The latest register transfers.
//!
//! The history keeps whole instructions, and not their cycles. So a copy of the machine is taken back
//! an entry at a time, and each entry is ticked through again.

use mvn_core::{Bus, BusError, Console, DeviceId, Machine, Notice, Service, Transfer};

use crate::Debugger;

/// One cycle that was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transferred {
    /// Its number, from 1.
    pub cycle: u64,
    /// The address of its instruction.
    pub address: u16,
    /// What it did.
    pub transfer: Transfer,
    /// What its destination then held; `None` if it has none.
    pub value: Option<u16>,
}

impl<C: Console> Debugger<C> {
    /// At most `count` of the latest cycles, the earliest first.
    pub fn recent_transfers(&self, count: usize) -> Vec<Transferred> {
        let mut latest_first = Vec::new();
        let mut past = self.machine().clone();
        for (entry, _) in self.timeline.history.backward() {
            if latest_first.len() >= count {
                break;
            }
            let after = past.processor();
            if let Some((address, word)) = entry.overwritten {
                past.memory_mut().set_word(address, word);
            }
            past.restore(entry.before);
            let again = tick_until(past.clone(), after.cycles(), Replay(after.registers().ac));
            latest_first.extend(again.into_iter().rev());
        }
        latest_first.truncate(count);
        latest_first.reverse();
        latest_first
    }
}

fn tick_until(mut machine: Machine, cycles: u64, mut devices: Replay) -> Vec<Transferred> {
    use Transfer::*;
    let mut done = Vec::new();
    while machine.cycles() < cycles {
        let before = *machine.registers();
        let Ok(cycle) = machine.tick(&mut devices) else { break };
        let after = machine.registers();
        let value = match cycle.transfer {
            IcToMar | OiToMar => Some(after.mar),
            MemoryToMdr | AcToMdr | ReturnAddressToMdr => Some(after.mdr),
            MdrToIr | InterruptToIr => Some(after.ir),
            OiToIc | OiToIcIfZero | OiToIcIfNegative | EntryToIc | MdrToIc => Some(after.ic),
            // By the instruction's end the classic machine shows the fetch in MDR again.
            MdrToMemory => Some(before.mdr),
            Halt | Supervisor => None,
            _ => Some(after.ac),
        };
        let transfer = cycle.transfer;
        done.push(Transferred { cycle: machine.cycles(), address: before.ic, transfer, value });
    }
    done
}

/// Devices that do nothing, and give again the word that was read.
struct Replay(u16);

impl Bus for Replay {
    fn get(&mut self, _: DeviceId) -> Result<u16, BusError> {
        Ok(self.0)
    }

    fn put(&mut self, _: DeviceId, _: u16) -> Result<(), BusError> {
        Ok(())
    }

    fn serve(&mut self, _: Service) -> Result<(), BusError> {
        Ok(())
    }

    fn notice(&mut self, _: Notice) {}
}
