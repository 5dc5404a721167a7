//! A machine and its devices, as the command line asks for them.

use std::time::Duration;

use mvn_core::{Console, DeviceId, Devices, Machine};
use mvn_driver::Workspace;

use crate::cli::MachineOptions;
use crate::host::device_list::DeviceList;
use crate::host::media::Description;
use crate::host::terminal::Terminal;

pub(crate) const DEFAULT_STEP_LIMIT: u64 = 1_000_000_000;
pub(crate) const DISK_TYPE: u8 = 3;

impl MachineOptions {
    pub(crate) fn machine(&self) -> Machine {
        let model = self.choice.model;
        let mut machine = self
            .random_memory
            .map_or_else(|| Machine::new(model), |seed| Machine::with_random_memory(model, seed));
        machine.set_timer(self.timer);
        machine
    }

    pub(crate) fn terminal(&self) -> Terminal {
        let mut terminal = Terminal::new();
        terminal.keyboard_timeout =
            self.keyboard_timeout.map(|milliseconds| Duration::from_millis(milliseconds.into()));
        terminal
    }

    /// The default devices alone; [`DeviceList::attach_to`] opens the rest.
    pub(crate) fn devices<C: Console>(&self, console: C) -> Devices<C> {
        let mut devices = Devices::new(self.choice.model, console);
        if let Some(line_feed) = &self.line_feed {
            devices.set_line_feed(line_feed.as_bytes());
        }
        devices
    }

    pub(crate) fn device_list(&self, workspace: &mut Workspace) -> DeviceList {
        let mut list = DeviceList::read(workspace);
        for disk in &self.disks {
            let description = Description::Disk(disk.path.clone(), disk.mode, self.choice.model);
            list.devices.insert(DeviceId::new(DISK_TYPE, disk.unit), (description, None));
        }
        list
    }

    pub(crate) fn step_limit(&self, default: u64) -> u64 {
        match self.max_steps.unwrap_or(default) {
            0 => u64::MAX,
            limit => limit,
        }
    }
}
