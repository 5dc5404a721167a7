//! What is written while a run ticks: `--trace`, `--trace-cycles` and `--vcd`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use mvn_core::{Cycle, Devices, Machine, Register, Stop, Transfer};
use vcd::{IdCode, SimulationCommand, TimescaleUnit, Value};

use crate::failure::Outcome;
use crate::host::guard::Permit;
use crate::host::terminal::Terminal;
use crate::host::{files, output};
use crate::layouts::trace_row;

struct Sink {
    path: PathBuf,
    /// `None` for standard output, which is written through the terminal to keep the order.
    file: Option<BufWriter<Box<dyn Write>>>,
}

impl Sink {
    fn open(permit: Permit) -> Outcome<Self> {
        let path = permit.path();
        let file = if files::is_stream(path) { None } else { Some(output::create(&permit)?) };
        Ok(Self { path: path.to_owned(), file: file.map(BufWriter::new) })
    }

    fn write(&mut self, bytes: &[u8], terminal: &mut Terminal) -> Outcome {
        let written = match &mut self.file {
            Some(file) => file.write_all(bytes),
            None => terminal.start_line().and_then(|()| terminal.print(bytes)),
        };
        written.map_err(output::failure_of(&self.path))
    }
}

pub(super) struct Traces {
    steps: Option<Sink>,
    cycles: Option<Sink>,
    waves: Option<(Sink, Waves)>,
}

impl Traces {
    pub(super) fn open(
        steps: Option<Permit>,
        cycles: Option<Permit>,
        waves: Option<Permit>,
        machine: &Machine,
    ) -> Outcome<Self> {
        let steps = steps.map(Sink::open).transpose()?;
        let cycles = cycles.map(Sink::open).transpose()?;
        let waves = match waves {
            Some(permit) => Some((Sink::open(permit)?, Waves::new(machine)?)),
            None => None,
        };
        Ok(Self { steps, cycles, waves })
    }

    pub(super) fn are_off(&self) -> bool {
        self.steps.is_none() && self.cycles.is_none() && self.waves.is_none()
    }

    /// Like [`Machine::step`], writing as it goes.
    pub(super) fn step(
        &mut self,
        machine: &mut Machine,
        devices: &mut Devices<Terminal>,
    ) -> Outcome<Result<(), Stop>> {
        loop {
            let cycle = match machine.tick(devices) {
                Ok(cycle) => cycle,
                Err(stop) => return Ok(Err(stop)),
            };
            self.record(cycle, machine, devices.console_mut())?;
            if cycle.ends_instruction {
                return Ok(if cycle.halts { Err(Stop::Halt) } else { Ok(()) });
            }
        }
    }

    fn record(&mut self, cycle: Cycle, machine: &Machine, terminal: &mut Terminal) -> Outcome {
        if let Some(sink) = &mut self.cycles {
            let row = format!(
                "{:6} {} {}\n",
                machine.cycles(),
                trace_row(machine.registers()),
                cycle.transfer
            );
            sink.write(row.as_bytes(), terminal)?;
        }
        if cycle.ends_instruction
            && let Some(sink) = &mut self.steps
        {
            sink.write((trace_row(machine.registers()) + "\n").as_bytes(), terminal)?;
        }
        if let Some((sink, waves)) = &mut self.waves {
            waves.record(cycle, machine)?;
            sink.write(&std::mem::take(waves.writer.writer()), terminal)?;
        }
        Ok(())
    }

    pub(super) fn close(self) -> Outcome {
        let header_only =
            self.waves.map(|(sink, mut waves)| (sink, std::mem::take(waves.writer.writer())));
        let others = [self.steps, self.cycles].into_iter().flatten().map(|sink| (sink, Vec::new()));
        for (Sink { path, file }, rest) in others.chain(header_only) {
            let finished =
                file.map_or(Ok(()), |mut file| file.write_all(&rest).and_then(|()| file.flush()));
            finished.map_err(output::failure_of(&path))?;
        }
        Ok(())
    }
}

/// A clock, the memory's strobes, and the registers, which change as the clock rises.
struct Waves {
    writer: vcd::Writer<Vec<u8>>,
    clock: IdCode,
    strobes: [(IdCode, Transfer); 2],
    registers: Vec<Wire>,
}

struct Wire {
    code: IdCode,
    register: Register,
    /// The value that was written last, since only changes are.
    last: Option<u16>,
}

fn width(register: Register) -> u32 {
    match register {
        Register::Op => 4,
        Register::Oi => 12,
        _ => 16,
    }
}

impl Waves {
    fn new(machine: &Machine) -> io::Result<Self> {
        let mut writer = vcd::Writer::new(Vec::new());
        writer.timescale(1, TimescaleUnit::US)?;
        writer.add_module("mvn")?;
        let clock = writer.add_wire(1, "clock")?;
        let strobes = [
            (writer.add_wire(1, "read")?, Transfer::MemoryToMdr),
            (writer.add_wire(1, "write")?, Transfer::MdrToMemory),
        ];
        let wire = |register: Register| {
            let code = writer.add_wire(width(register), register.name())?;
            Ok(Wire { code, register, last: None })
        };
        let registers = Register::ALL.into_iter().map(wire).collect::<io::Result<_>>()?;
        writer.upscope()?;
        writer.enddefinitions()?;
        writer.timestamp(0)?;
        writer.begin(SimulationCommand::Dumpvars)?;
        let mut waves = Self { writer, clock, strobes, registers };
        waves.levels(None, machine)?;
        waves.writer.end()?;
        Ok(waves)
    }

    fn record(&mut self, cycle: Cycle, machine: &Machine) -> io::Result<()> {
        self.writer.timestamp(2 * machine.cycles() - 1)?;
        self.levels(Some(cycle.transfer), machine)?;
        self.writer.timestamp(2 * machine.cycles())?;
        self.writer.change_scalar(self.clock, false)
    }

    fn levels(&mut self, transfer: Option<Transfer>, machine: &Machine) -> io::Result<()> {
        self.writer.change_scalar(self.clock, transfer.is_some())?;
        for (wire, during) in self.strobes {
            self.writer.change_scalar(wire, transfer == Some(during))?;
        }
        for Wire { code, register, last } in &mut self.registers {
            let value = machine.registers().get(*register);
            if last.replace(value) != Some(value) {
                let bits =
                    (0..width(*register)).rev().map(|bit| Value::from(value >> bit & 1 == 1));
                self.writer.change_vector(*code, bits)?;
            }
        }
        Ok(())
    }
}
