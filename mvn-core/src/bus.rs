//! All that the processor knows of the world outside it.

use std::fmt;

use crate::Cause;

/// The operand of `GD` and `PD`: one hex digit of type and two of unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DeviceId(pub u16);

impl DeviceId {
    /// The default keyboard.
    pub const KEYBOARD: Self = Self(0x000);
    /// The default screen.
    pub const SCREEN: Self = Self(0x100);

    /// The device of this type (0 to 15) and unit.
    pub const fn new(device_type: u8, unit: u8) -> Self {
        Self(u16::from_be_bytes([device_type & 0xF, unit]))
    }

    /// The disk with this unit.
    pub const fn disk(unit: u8) -> Self {
        Self::new(3, unit)
    }

    /// By convention 0 is a keyboard, 1 a screen, 2 a printer and 3 a disk.
    pub const fn device_type(self) -> u8 {
        self.0.to_be_bytes()[0]
    }

    /// The logical unit.
    pub const fn unit(self) -> u8 {
        self.0.to_be_bytes()[1]
    }
}

impl fmt::Display for DeviceId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "/{:03X}", self.0)
    }
}

/// The devices, as the processor sees them. [`Devices`](crate::Devices) is the usual one.
pub trait Bus {
    /// Serves `GD`.
    fn get(&mut self, device: DeviceId) -> Result<u16, BusError>;
    /// Serves `PD`.
    fn put(&mut self, device: DeviceId, word: u16) -> Result<(), BusError>;
    /// Serves the part of a supervisor call that lies outside the processor and memory.
    fn serve(&mut self, service: Service) -> Result<(), BusError>;
    /// Hears of something that had no effect, and that the user may want to know.
    fn notice(&mut self, notice: Notice);
    /// Hears the address of the `GD`, `PD` or `OS` that is about to be served.
    fn approach(&mut self, _address: u16) {}
}

/// Why a device did not serve a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BusError {
    /// It never will.
    Fault(Cause),
    /// It may later.
    NotReady,
}

impl From<Cause> for BusError {
    fn from(cause: Cause) -> Self {
        Self::Fault(cause)
    }
}

/// What a supervisor call asks of the devices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Service {
    /// Print this status line.
    Status(&'static str),
    /// Drop what the keyboard has queued, or start a disk over.
    Clear(DeviceId),
    /// Read a disk's file again, keeping the position.
    Reload(DeviceId),
    /// Fault unless the device exists.
    Probe(DeviceId),
    /// Wait this many milliseconds.
    Sleep(u16),
}

/// Something that had no effect. Execution goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// `OS` on the classic machine, which has no supervisor.
    NoSupervisor,
    /// There is no supervisor call with this code.
    UnknownCall(u8),
    /// This supervisor call has no function for this value of AC.
    UnknownFunction(u8, u16),
    /// `PD` to a device that is not attached, on the modern machine.
    OutputLost(DeviceId),
    /// A modern disk was read past its end, and gave 0000.
    EndOfDisk(DeviceId),
}
