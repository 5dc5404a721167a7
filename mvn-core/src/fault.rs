//! Why a machine stops.

use std::io;

use crate::{DeviceId, Instruction};

/// Why the machine did not go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// `HM` was executed.
    Halt,
    /// An instruction could not be executed.
    Fault(Fault),
    /// The keyboard has nothing yet. The next cycle tries again.
    Waiting,
}

/// An instruction that could not be executed. Memory, AC, IC and the counters are as before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// What went wrong.
    pub cause: Cause,
    /// The value of IC.
    pub address: u16,
    /// The instruction, unless it could not be fetched.
    pub instruction: Option<Instruction>,
}

/// What went wrong in a [`Fault`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// There is no word at this address.
    OutsideMemory(u16),
    /// `DV` by zero.
    DivisionByZero,
    /// With the timer on, `LD` or `MM` reached this address below 100 from above it.
    ProtectedArea(u16),
    /// No such device is attached.
    AbsentDevice(DeviceId),
    /// The device cannot be read.
    NotReadable(DeviceId),
    /// The device cannot be written.
    NotWritable(DeviceId),
    /// The modern keyboard was read past the end of its input.
    EndOfInput,
    /// The supervisor call takes this many argument words, and the operand says otherwise.
    ArgumentCount(u8),
    /// The supervisor call does not apply to the device.
    WrongDeviceForCall(DeviceId),
    /// Call EF was asked to start a program below address 2.
    BadProgramAddress(u16),
    /// The file or stream behind the device failed.
    Host(DeviceId, io::ErrorKind),
}
