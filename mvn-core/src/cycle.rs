//! One cycle at a time. This is the definition of the machine; the fast loop must agree with it.

use seq_macro::seq;

use crate::instruction::FETCH;
use crate::{Bus, BusError, Cause, DeviceId, Fault, Instruction, Machine, Opcode, Stop, Transfer};

/// With the timer on, code at or above this address may not load or store below it.
const PROTECTED_END: u16 = 0x100;

/// What one cycle did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle {
    /// The transfer.
    pub transfer: Transfer,
    /// It was the instruction's last.
    pub ends_instruction: bool,
    /// It halted the machine.
    pub halts: bool,
}

/// What a transfer means for IC, if it is the instruction's last.
pub(crate) enum Next {
    Advance,
    Jump(u16),
    Halt(u16),
}

impl Machine {
    pub(crate) const INTERRUPT: Instruction = Instruction::new(Opcode::Call, 0);

    /// Advances one cycle. A halt is a cycle like any other: see [`Cycle::halts`].
    pub fn tick(&mut self, bus: &mut dyn Bus) -> Result<Cycle, Stop> {
        let transfer = self.next_transfer();
        let next = self.cycle(transfer, bus)?;
        let ends_instruction = self.processor.phase >= self.instruction().opcode().cycles();
        let halts = matches!(next, Next::Halt(_));
        if ends_instruction {
            self.retire(next);
        }
        Ok(Cycle { transfer, ends_instruction, halts })
    }

    /// Ticks to the end of the current instruction.
    #[inline]
    pub fn step(&mut self, bus: &mut dyn Bus) -> Result<(), Stop> {
        if self.processor.phase > 0 || self.timer.is_some() {
            return self.tick_to_the_end(bus);
        }
        // With each transfer a constant, the compiler folds a row of the table into straight code.
        seq!(AT in 0..3 { self.cycle(FETCH[AT], bus)?; });
        let next = seq!(CODE in 0..16 {
            match self.instruction().opcode() as usize {
                #(CODE => self.execute::<CODE>(bus)?,)*
                _ => Next::Advance,
            }
        });
        let halts = matches!(next, Next::Halt(_));
        self.retire(next);
        if halts { Err(Stop::Halt) } else { Ok(()) }
    }

    #[inline(always)]
    fn execute<const CODE: usize>(&mut self, bus: &mut dyn Bus) -> Result<Next, Stop> {
        let transfers = const { Opcode::ALL[CODE].transfers() };
        let mut next = Next::Advance;
        seq!(AT in 0..4 {
            if let Some(&transfer) = transfers.split_at_checked(AT).and_then(|(_, rest)| rest.first()) {
                next = self.cycle(transfer, bus)?;
            }
        });
        Ok(next)
    }

    fn tick_to_the_end(&mut self, bus: &mut dyn Bus) -> Result<(), Stop> {
        loop {
            let cycle = self.tick(bus)?;
            if cycle.ends_instruction {
                return if cycle.halts { Err(Stop::Halt) } else { Ok(()) };
            }
        }
    }

    #[inline(always)]
    fn cycle(&mut self, transfer: Transfer, bus: &mut dyn Bus) -> Result<Next, Stop> {
        let next = match self.perform(transfer, bus) {
            Ok(next) => next,
            Err(BusError::NotReady) => return Err(Stop::Waiting),
            Err(BusError::Fault(cause)) => return Err(Stop::Fault(self.abandon(cause))),
        };
        self.processor.cycles += 1;
        self.processor.phase += 1;
        Ok(next)
    }

    /// The transfer that the next cycle will make.
    pub fn next_transfer(&self) -> Transfer {
        let phase = usize::from(self.processor.phase);
        match FETCH.get(phase) {
            Some(Transfer::MdrToIr) if self.timer_is_due() => Transfer::InterruptToIr,
            Some(&transfer) => transfer,
            None => {
                // A debugger may have changed IR to a shorter instruction.
                let transfers = self.instruction().opcode().transfers();
                transfers[(phase - FETCH.len()).min(transfers.len() - 1)]
            }
        }
    }

    #[inline]
    pub(crate) fn timer_is_due(&self) -> bool {
        self.timer == Some(self.processor.timer_count)
    }

    #[inline]
    pub(crate) fn instruction(&self) -> Instruction {
        Instruction(self.processor.registers.ir)
    }

    #[inline(always)]
    fn perform(&mut self, transfer: Transfer, bus: &mut dyn Bus) -> Result<Next, BusError> {
        let operand = self.instruction().operand();
        let violates_protection = self.violates_protection();
        let it = &mut self.processor.registers;
        match transfer {
            Transfer::IcToMar => it.mar = it.ic,
            Transfer::MemoryToMdr => {
                it.mdr = self.memory.word(it.mar).ok_or(Cause::OutsideMemory(it.mar))?;
            }
            Transfer::MdrToIr => it.ir = it.mdr,
            Transfer::InterruptToIr => it.ir = Self::INTERRUPT.0,
            Transfer::OiToIc => return Ok(Next::Jump(operand)),
            Transfer::OiToIcIfZero if it.ac == 0 => return Ok(Next::Jump(operand)),
            Transfer::OiToIcIfNegative if it.ac >= 0x8000 => return Ok(Next::Jump(operand)),
            Transfer::OiToIcIfZero | Transfer::OiToIcIfNegative => {}
            Transfer::OiToAc => it.ac = operand,
            Transfer::OiToMar if violates_protection => Err(Cause::ProtectedArea(operand))?,
            Transfer::OiToMar => it.mar = operand,
            Transfer::Add => it.ac = it.ac.wrapping_add(it.mdr),
            Transfer::Subtract => it.ac = it.ac.wrapping_sub(it.mdr),
            Transfer::Multiply => it.ac = it.ac.wrapping_mul(it.mdr),
            Transfer::Divide => it.ac = divide(it.ac, it.mdr).ok_or(Cause::DivisionByZero)?,
            Transfer::MdrToAc => it.ac = it.mdr,
            Transfer::AcToMdr => it.mdr = it.ac,
            Transfer::MdrToMemory => {
                self.memory.set_word(it.mar, it.mdr).ok_or(Cause::OutsideMemory(it.mar))?;
            }
            Transfer::ReturnAddressToMdr => it.mdr = it.ic.wrapping_add(2),
            Transfer::EntryToIc => return Ok(Next::Jump(operand + 2)),
            Transfer::MdrToIc => return Ok(Next::Jump(it.mdr)),
            Transfer::Halt => return Ok(self.halt()),
            Transfer::DeviceToAc => {
                bus.approach(it.ic);
                it.ac = bus.get(DeviceId(operand))?;
            }
            Transfer::AcToDevice => {
                bus.approach(it.ic);
                bus.put(DeviceId(operand), it.ac)?;
            }
            Transfer::Supervisor => {
                bus.approach(it.ic);
                return self.supervise(bus);
            }
        }
        Ok(Next::Advance)
    }

    #[inline]
    fn violates_protection(&self) -> bool {
        let instruction = self.instruction();
        self.timer.is_some()
            && matches!(instruction.opcode(), Opcode::Load | Opcode::Store)
            && self.processor.registers.ic >= PROTECTED_END
            && instruction.operand() < PROTECTED_END
    }

    fn halt(&mut self) -> Next {
        match std::mem::take(&mut self.processor.resume_at) {
            0 if self.model.settings().halt_jumps => Next::Halt(self.instruction().operand()),
            0 => Next::Halt(self.processor.registers.ic),
            address => Next::Jump(address),
        }
    }

    #[inline]
    fn retire(&mut self, next: Next) {
        self.show_fetch_if_classic();
        if self.timer.is_some() {
            let count = if self.timer_is_due() { 0 } else { self.processor.timer_count };
            self.processor.timer_count = count.saturating_add(1);
        }
        let processor = &mut self.processor;
        processor.registers.ic = match next {
            Next::Advance => processor.registers.ic.wrapping_add(2),
            Next::Jump(address) | Next::Halt(address) => address,
        };
        processor.phase = 0;
        processor.steps += 1;
    }

    /// Gives up the current instruction, so that the machine stands before it again.
    #[cold]
    fn abandon(&mut self, cause: Cause) -> Fault {
        let fetched = usize::from(self.processor.phase) >= FETCH.len();
        if fetched {
            self.show_fetch_if_classic();
        }
        self.processor.cycles -= u64::from(std::mem::take(&mut self.processor.phase));
        let instruction = fetched.then(|| self.instruction());
        Fault { cause, address: self.processor.registers.ic, instruction }
    }

    #[inline]
    fn show_fetch_if_classic(&mut self) {
        if self.model.settings().shows_only_the_fetch {
            let registers = &mut self.processor.registers;
            (registers.mar, registers.mdr) = (registers.ic, registers.ir);
        }
    }
}

/// Signed, toward zero; 8000 ÷ FFFF wraps.
#[inline]
pub(crate) fn divide(dividend: u16, divisor: u16) -> Option<u16> {
    let quotient = i32::from(dividend.cast_signed()).checked_div(divisor.cast_signed().into())?;
    Some(quotient as u16)
}
