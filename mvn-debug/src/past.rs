//! Looks into the recent past without going there: a copy of memory and of the calls is taken back
//! through the history, while the machine and its devices stay as they are.

use mvn_core::{Console, Memory, Registers};

use crate::calls::Calls;
use crate::history::{Effect, Entry};
use crate::scene::Scene;
use crate::{Build, Debugger};

pub(crate) struct Past {
    memory: Memory,
    registers: Registers,
    calls: Calls,
}

impl Past {
    /// It starts at the present.
    pub(crate) fn of<C: Console>(debugger: &Debugger<C>) -> Self {
        Self {
            memory: debugger.machine().memory().clone(),
            registers: *debugger.machine().registers(),
            calls: debugger.timeline.calls.clone(),
        }
    }

    /// Goes back over the next entry of the history.
    pub(crate) fn undo(&mut self, entry: &Entry, effect: Option<&Effect>) {
        if let Some(Effect::Call(change)) = effect {
            self.calls.undo(change.clone());
        }
        if let Some((address, word)) = entry.overwritten {
            self.memory.set_word(address, word);
        }
        self.calls.statement = entry.statement;
        self.registers = *entry.before.registers();
    }

    pub(crate) fn scene<'a>(&'a self, build: &'a Build) -> Option<Scene<'a>> {
        Scene::new(build, &self.memory, self.registers, self.registers.ic, &self.calls)
    }
}
