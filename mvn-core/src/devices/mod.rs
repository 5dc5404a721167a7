//! The table of devices, and what `GD` and `PD` do on each kind.

mod console;
mod disk;
mod keyboard;
mod notices;
mod table;

use std::io;

pub use console::{Console, Input, ScriptedConsole};
pub use disk::{Disk, DiskMode, Medium, MemoryMedium};
use keyboard::{Keyboard, Style};
use notices::Notices;
use table::Table;

use crate::{Bus, BusError, Cause, DeviceId, Model, Notice, Service};

/// Something that `GD` or `PD` can name.
#[non_exhaustive]
pub enum Device {
    /// Reads the console.
    Keyboard,
    /// Writes to the console.
    Screen,
    /// Writes the non-zero bytes of each word to a medium.
    Printer(Box<dyn Medium>),
    /// Reads or writes a medium, two bytes at a time.
    Disk(Disk),
}

/// The attached devices. Keyboards and screens share one console.
pub struct Devices<C> {
    model: Model,
    console: C,
    table: Table,
    keyboard: Keyboard,
    line_feed: Vec<u8>,
    notices: Notices,
    last_change: Option<Change>,
}

/// What one instruction did to the devices, for [`Devices::undo`].
#[derive(Debug)]
pub struct DeviceChange(Change);

#[derive(Debug)]
enum Change {
    Keyboard(Box<keyboard::Use>),
    Shown(usize),
    Moved(DeviceId, disk::Cursor),
    Appended(DeviceId, u64),
}

impl<C: Console> Devices<C> {
    /// The default keyboard and screen of `model`.
    pub fn new(model: Model, console: C) -> Self {
        let mut devices = Self {
            model,
            console,
            table: Table::default(),
            keyboard: Keyboard::new(Style::Bytes),
            line_feed: model.settings().line_feed.to_vec(),
            notices: Notices::default(),
            last_change: None,
        };
        devices.reset();
        devices
    }

    /// Goes back to the default keyboard and screen, with nothing queued.
    pub fn reset(&mut self) {
        let by_lines = self.model.settings().keyboard_by_lines;
        self.keyboard = Keyboard::new(if by_lines { Style::Lines } else { Style::Bytes });
        self.table.reset();
        self.notices = Notices::default();
        self.last_change = None;
    }

    /// Attaches a device, in place of any with the same address.
    pub fn attach(&mut self, id: DeviceId, device: Device) {
        self.table.insert(id, device);
    }

    /// Removes a device, and says whether it was there.
    pub fn detach(&mut self, id: DeviceId) -> bool {
        self.table.remove(id)
    }

    /// The devices in the order of their addresses.
    pub fn iter(&self) -> impl Iterator<Item = (DeviceId, &Device)> {
        self.table.iter()
    }

    /// The input that came from the console and that `GD` has yet to take: first what is queued,
    /// which may be nothing, and then each piece that an [undo](Self::undo) gave back.
    pub fn unread_input(&self) -> Vec<Vec<u8>> {
        self.keyboard.unread()
    }

    /// What a disk or a printer holds, to look at.
    pub fn medium(&mut self, id: DeviceId) -> Option<&mut dyn Medium> {
        match self.table.get_mut(id)? {
            Device::Disk(disk) => Some(disk.medium()),
            Device::Printer(medium) => Some(medium.as_mut()),
            _ => None,
        }
    }

    /// The keyboard types `input` and nothing more, whatever the console has.
    pub fn script_keyboard(&mut self, input: &[u8]) {
        self.keyboard.script = Some(ScriptedConsole::new(input));
    }

    /// Sets what the screen writes after each word.
    pub fn set_line_feed(&mut self, bytes: &[u8]) {
        self.line_feed = bytes.to_vec();
    }

    /// Whether the standard keyboard follows each line of odd length with a zero byte, so that
    /// `GD` need not wait for the next line. The other machines never do.
    pub fn pad_keyboard_lines(&mut self, padded: bool) {
        if self.model == Model::Standard {
            self.keyboard.style = if padded { Style::PaddedLines } else { Style::Bytes };
        }
    }

    /// The console.
    pub fn console(&self) -> &C {
        &self.console
    }

    /// The console, to change.
    pub fn console_mut(&mut self) -> &mut C {
        &mut self.console
    }

    /// The notices since the last call, each with the address of the instruction that drew it.
    /// An instruction draws each kind once.
    pub fn take_notices(&mut self) -> Vec<(u16, Notice)> {
        std::mem::take(&mut self.notices.untold)
    }

    /// What the latest use of a device did, unless it was already taken.
    pub fn take_change(&mut self) -> Option<DeviceChange> {
        self.last_change.take().map(DeviceChange)
    }

    /// Undoes a change; the latest goes first. Input that was read will be read again.
    pub fn undo(&mut self, change: DeviceChange) -> io::Result<()> {
        match change.0 {
            Change::Keyboard(record) => self.keyboard.undo(*record),
            Change::Shown(count) => self.console.unwrite(count),
            Change::Moved(id, cursor) => {
                if let Some(Device::Disk(disk)) = self.table.get_mut(id) {
                    disk.cursor = cursor;
                }
            }
            Change::Appended(id, count) => {
                let Some(medium) = self.medium(id) else { return Ok(()) };
                let size = medium.size()?;
                medium.truncate(size.saturating_sub(count))?;
            }
        }
        Ok(())
    }

    fn show(&mut self, id: DeviceId, bytes: &[u8]) -> Result<(), BusError> {
        self.console.write(bytes).map_err(host_failure(id))?;
        self.last_change = Some(Change::Shown(bytes.len()));
        Ok(())
    }
}

fn host_failure(id: DeviceId) -> impl Fn(io::Error) -> Cause {
    move |error| Cause::Host(id, error.kind())
}

impl<C: Console> Bus for Devices<C> {
    fn get(&mut self, id: DeviceId) -> Result<u16, BusError> {
        match self.table.get_mut(id).ok_or(Cause::AbsentDevice(id))? {
            Device::Keyboard => {
                let (word, record) = self.keyboard.get(&mut self.console)?;
                self.last_change = Some(Change::Keyboard(Box::new(record)));
                Ok(word)
            }
            Device::Disk(disk) if disk.mode != DiskMode::Write => {
                let cursor = disk.cursor;
                let word = disk.get().map_err(host_failure(id))?;
                self.last_change = Some(Change::Moved(id, cursor));
                Ok(word.unwrap_or_else(|| {
                    self.notice(Notice::EndOfDisk(id));
                    0
                }))
            }
            _ => Err(Cause::NotReadable(id).into()),
        }
    }

    fn put(&mut self, id: DeviceId, word: u16) -> Result<(), BusError> {
        let settings = self.model.settings();
        let both = word.to_be_bytes();
        let non_zero = &both[usize::from(both[0] == 0)..];
        let non_zero = non_zero.strip_suffix(&[0]).unwrap_or(non_zero);
        let (medium, bytes): (&mut dyn Medium, _) = match self.table.get_mut(id) {
            Some(Device::Screen) => {
                let bytes = if settings.screen_drops_zeros { non_zero } else { &both };
                if self.line_feed.is_empty() {
                    return self.show(id, bytes);
                }
                return self.show(id, &[bytes, &self.line_feed].concat());
            }
            Some(Device::Printer(medium)) => (medium.as_mut(), non_zero),
            Some(Device::Disk(disk)) if disk.mode != DiskMode::Read => (disk.medium(), &both[..]),
            Some(_) => return Err(Cause::NotWritable(id).into()),
            None if settings.ignores_absent_output => {
                self.notice(Notice::OutputLost(id));
                return Ok(());
            }
            None => return Err(Cause::AbsentDevice(id).into()),
        };
        medium.append(bytes).map_err(host_failure(id))?;
        self.last_change = Some(Change::Appended(id, bytes.len() as u64));
        Ok(())
    }

    fn serve(&mut self, service: Service) -> Result<(), BusError> {
        let id = match service {
            Service::Status(line) => {
                return self.show(DeviceId::SCREEN, format!("{line}\n").as_bytes());
            }
            Service::Sleep(milliseconds) => {
                self.console.sleep(milliseconds);
                return Ok(());
            }
            Service::Clear(id) | Service::Reload(id) | Service::Probe(id) => id,
        };
        match (service, self.table.get_mut(id).ok_or(Cause::AbsentDevice(id))?) {
            (Service::Probe(_), _) => {}
            (Service::Clear(_), Device::Keyboard) => {
                self.last_change = Some(Change::Keyboard(Box::new(self.keyboard.clear())));
            }
            (_, Device::Disk(disk)) if disk.mode != DiskMode::Write => {
                self.last_change = Some(Change::Moved(id, disk.cursor));
                let moved =
                    if service == Service::Clear(id) { disk.rewind() } else { disk.reload() };
                moved.map_err(host_failure(id))?;
            }
            _ => return Err(Cause::WrongDeviceForCall(id).into()),
        }
        Ok(())
    }

    fn notice(&mut self, notice: Notice) {
        if self.notices.record(notice) {
            self.console.notice(notice);
        }
    }

    fn approach(&mut self, address: u16) {
        self.notices.instruction = address;
    }
}
