//! The MVN: 4096 bytes, 16 opcodes and one accumulator. This crate does no I/O of its own.
//!
//! ```text
//!   IC ──▶ MAR ──▶ memory ◀──▶ MDR ──▶ IR (OP, OI)
//!                               │▲
//!                               ▼│
//!                     ALU ◀──▶  AC ◀──▶ devices
//! ```
//!
//! [`Machine::tick`] advances one cycle and says which transfer happened. [`Machine::run`] gives
//! the same results, fast.
//!
//! ```
//! use mvn_core::{Devices, Machine, Model, ScriptedConsole, Stop, Transfer};
//!
//! let mut machine = Machine::new(Model::Standard);
//! for (address, word) in [(0, 0x3041), (2, 0xE100), (4, 0xC000)] {
//!     machine.memory_mut().set_word(address, word).unwrap(); // LV /41; PD /100; HM /0
//! }
//! let mut devices = Devices::new(Model::Standard, ScriptedConsole::default());
//!
//! assert_eq!(machine.tick(&mut devices).unwrap().transfer, Transfer::IcToMar);
//! assert_eq!(machine.run(&mut devices, 100), Err(Stop::Halt));
//! assert_eq!(devices.console().output(), b"A");
//! assert_eq!((machine.steps(), machine.cycles()), (3, 12));
//! ```

mod bus;
mod cycle;
mod devices;
mod fast;
mod fault;
mod instruction;
mod machine;
mod memory;
mod model;
mod supervisor;

pub use bus::{Bus, BusError, DeviceId, Notice, Service};
pub use cycle::Cycle;
pub use devices::{
    Console, Device, DeviceChange, Devices, Disk, DiskMode, Input, Medium, MemoryMedium,
    ScriptedConsole,
};
pub use fault::{Cause, Fault, Stop};
pub use instruction::{FETCH, Instruction, Opcode, Transfer};
pub use machine::{Machine, Processor, Register, Registers};
pub use memory::{LAST_WORD, MEMORY_SIZE, Memory};
pub use model::Model;
