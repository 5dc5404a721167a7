//! The calls of `OS`. In `F n cc`, `n` counts the argument words before the instruction.

use crate::cycle::Next;
use crate::machine::STACK_POINTER;
use crate::{
    Bus, BusError, Cause, DeviceId, Instruction, Machine, Notice, Opcode, Service, Transfer,
};

const LOGIC: u8 = 0x01;
const DEVICE: u8 = 0x0D;
const STACK: u8 = 0x57;
const SLEEP: u8 = 0x71;
const STATUS: u8 = 0xEE;
const RUN: u8 = 0xEF;

const STATUS_LINES: [&str; 6] = ["OK", "ER:JOB", "ER:CMD", "ER:ARG", "ER:END", "ER:EXE"];

impl Instruction {
    /// Whether it may reach outside the machine: a `GD`, a `PD`, or an `OS` that works a device,
    /// sleeps or prints a status.
    pub fn reaches_outside(self) -> bool {
        let [_, call] = self.operand().to_be_bytes();
        match self.opcode() {
            Opcode::Get | Opcode::Put => true,
            Opcode::Supervisor => matches!(call, DEVICE | SLEEP | STATUS),
            _ => false,
        }
    }
}

impl Machine {
    /// The address of the word about to be written, if any: by the next instruction when the
    /// machine is between two, else by the next cycle.
    #[inline]
    pub fn next_write(&self) -> Option<u16> {
        if self.processor.phase > 0 {
            return match self.next_transfer() {
                Transfer::MdrToMemory => Some(self.processor.registers.mar),
                Transfer::Supervisor => self.supervisor_write(self.instruction()),
                _ => None,
            };
        }
        let instruction = self.next_instruction()?;
        match instruction.opcode() {
            Opcode::Store | Opcode::Call => Some(instruction.operand()),
            Opcode::Supervisor => self.supervisor_write(instruction),
            _ => None,
        }
    }

    fn supervisor_write(&self, instruction: Instruction) -> Option<u16> {
        if !self.model.settings().has_supervisor {
            return None;
        }
        match (instruction.operand().to_be_bytes(), self.processor.registers.ac) {
            ([1, STACK], 1) => Some(STACK_POINTER),
            ([1, STACK], 3) => self.memory.word(STACK_POINTER),
            _ => None,
        }
    }

    pub(crate) fn supervise(&mut self, bus: &mut dyn Bus) -> Result<Next, BusError> {
        if !self.model.settings().has_supervisor {
            bus.notice(Notice::NoSupervisor);
            return Ok(Next::Advance);
        }
        let [count, call] = self.instruction().operand().to_be_bytes();
        let takes =
            |wanted| if count == wanted { Ok(()) } else { Err(Cause::ArgumentCount(wanted)) };
        let function = self.processor.registers.ac;
        let unknown = Notice::UnknownFunction(call, function);
        match (call, function) {
            (STATUS, 0..=5) => {
                takes(0)?;
                bus.serve(Service::Status(STATUS_LINES[usize::from(function)]))?;
            }
            (RUN, 0 | 1) => Err(Cause::BadProgramAddress(function))?,
            (RUN, address) => {
                self.processor.resume_at = self.processor.registers.ic.wrapping_add(2);
                return Ok(Next::Jump(address));
            }
            (STACK, 0..=3) => {
                takes(function as u8 % 2)?;
                self.use_stack(function)?;
            }
            (LOGIC, 0) => {
                takes(1)?;
                self.processor.registers.ac = !self.argument(1)?;
            }
            (LOGIC, _) => {
                takes(2)?;
                let first = self.argument(1)?;
                let second = self.argument(2)?;
                self.processor.registers.ac = match function {
                    1 => first & second,
                    2 => first | second,
                    3 => first ^ second,
                    _ => {
                        bus.notice(unknown);
                        first
                    }
                };
            }
            (DEVICE, _) => {
                takes(1)?;
                let device = DeviceId(self.argument(1)?);
                match function {
                    0 => bus.serve(Service::Clear(device))?,
                    1 => bus.serve(Service::Reload(device))?,
                    _ => {
                        bus.serve(Service::Probe(device))?;
                        bus.notice(unknown);
                    }
                }
            }
            (SLEEP, milliseconds) => {
                takes(0)?;
                bus.serve(Service::Sleep(milliseconds))?;
            }
            (STATUS | STACK, _) => bus.notice(unknown),
            _ => bus.notice(Notice::UnknownCall(call)),
        }
        Ok(Next::Advance)
    }

    /// Functions 0 and 1 read and write the pointer; 2 and 3, the word it points at.
    fn use_stack(&mut self, function: u16) -> Result<(), Cause> {
        let value = if function % 2 == 1 { Some(self.argument(1)?) } else { None };
        let address = if function < 2 { STACK_POINTER } else { self.load(STACK_POINTER)? };
        let Some(value) = value else {
            self.processor.registers.ac = self.load(address)?;
            return Ok(());
        };
        let registers = &mut self.processor.registers;
        (registers.mar, registers.mdr) = (address, value);
        self.memory.set_word(address, value).ok_or(Cause::OutsideMemory(address))?;
        if function == 3 {
            registers.ac = value;
        }
        Ok(())
    }

    fn argument(&mut self, number: u16) -> Result<u16, Cause> {
        self.load(self.processor.registers.ic.wrapping_sub(2 * number))
    }

    fn load(&mut self, address: u16) -> Result<u16, Cause> {
        let registers = &mut self.processor.registers;
        registers.mar = address;
        registers.mdr = self.memory.word(address).ok_or(Cause::OutsideMemory(address))?;
        Ok(registers.mdr)
    }
}
