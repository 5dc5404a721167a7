//! How a machine is switched on.

use mvn_core::{Console, Devices, Machine, Model};

/// The settings of a machine, as flags or a test file give them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setup {
    /// Which machine.
    pub model: Model,
    /// The seed of the noise that fills its memory.
    pub random_memory: Option<u64>,
    /// The timer's period.
    pub timer: Option<u32>,
    /// What the screen writes after each word, in place of the machine's own.
    pub line_feed: Option<String>,
}

impl Setup {
    /// The machine, with nothing loaded.
    pub fn machine(&self) -> Machine {
        let mut machine = match self.random_memory {
            Some(seed) => Machine::with_random_memory(self.model, seed),
            None => Machine::new(self.model),
        };
        machine.set_timer(self.timer);
        machine
    }

    /// Its keyboard and screen.
    pub fn devices<C: Console>(&self, console: C) -> Devices<C> {
        let mut devices = Devices::new(self.model, console);
        if let Some(line_feed) = &self.line_feed {
            devices.set_line_feed(line_feed.as_bytes());
        }
        devices
    }
}
