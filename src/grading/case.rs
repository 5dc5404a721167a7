//! Running one case on a program, with every device in memory.

use std::collections::BTreeMap;
use std::path::PathBuf;

use mvn_core::{
    Device, DeviceId, Devices, Disk, DiskMode, Instruction, Machine, MemoryMedium, Opcode,
    ScriptedConsole, Stop,
};
use mvn_debug::{Build, Place};
use mvn_source::{Text, text};

use super::places::{self, Cell};
use super::spec::{Case, Spec};
use super::{Verdict, replay, submission};
use crate::locale::{self, say};

const MOST_OUTPUT_BYTES: usize = 1 << 20;
const MOST_PROBLEMS: usize = 8;
/// How much of a text is shown on each side of its first difference.
const CONTEXT_BYTES: usize = 60;

struct Trial<'a> {
    case: &'a Case,
    build: &'a Build,
    machine: Machine,
    /// What was stored before the start, in order.
    cells: Vec<Cell>,
    /// The `HM` that a called subroutine must come back to.
    return_to: Option<u16>,
}

pub(super) fn run(spec: &Spec, case: &Case, build: &Build, paths: &[PathBuf]) -> Verdict {
    let model = spec.machine;
    let mut machine = case
        .random_memory
        .map_or_else(|| Machine::new(model), |seed| Machine::with_random_memory(model, seed));
    machine.set_timer(case.timer);
    build.program.load(machine.memory_mut());
    machine.registers_mut().ic = build.program.entry(model);
    let mut trial = Trial { case, build, machine, cells: Vec::new(), return_to: None };
    let mut verdict = trial
        .prepare()
        .and_then(|()| trial.judge(spec))
        .unwrap_or_else(|cause| Verdict::failed(cause.get(locale::current()).to_owned()));
    verdict.replay =
        (!verdict.passed()).then(|| replay::instructions(spec, case, paths, &trial.cells));
    verdict
}

impl Trial<'_> {
    fn prepare(&mut self) -> Result<(), Text> {
        let Self { case, build, .. } = *self;
        let word = |address: u16, value: u16| {
            Cell::word(format!("0x{address:03X}"), Place::Word(address), value)
        };
        let start_at =
            |address| Cell::word("IC".to_owned(), Place::Register(mvn_core::Register::Ic), address);
        let mut cells = places::cells(&case.set, build, &self.machine)?;
        if let Some(start) = &case.start {
            cells.push(start_at(places::address(start, build)?));
        }
        if let Some(routine) = &case.call {
            let call = Instruction::new(Opcode::Call, places::address(routine, build)?);
            let expected = places::cells(&case.expect, build, &self.machine)?;
            let at = free_pair(build, cells.iter().chain(&expected)).ok_or_else(|| {
                text!("there is no free memory for the call", "não há memória livre para a chamada")
            })?;
            cells.extend([
                word(at, call.0),
                word(at + 2, Instruction::new(Opcode::Halt, at + 2).0),
                start_at(at),
            ]);
            self.return_to = Some(at + 2);
        }
        cells.iter().for_each(|cell| cell.place.store(&cell.bytes, &mut self.machine));
        self.cells = cells;
        Ok(())
    }

    fn judge(&mut self, spec: &Spec) -> Result<Verdict, Text> {
        let Self { case, build, .. } = *self;
        let console = ScriptedConsole::new(&case.stdin.0).with_output_limit(MOST_OUTPUT_BYTES);
        let mut devices = Devices::new(spec.machine, console);
        devices.pad_keyboard_lines(build.program.compiled().is_some());
        spec.line_feed.iter().for_each(|text| devices.set_line_feed(text.as_bytes()));
        let mut media = BTreeMap::new();
        for &unit in case.disks.keys().chain(case.expect_disks.keys()) {
            let held = case.disks.get(&unit).map(|bytes| bytes.0.clone()).unwrap_or_default();
            let (capacity, mode) = (
                held.len() + MOST_OUTPUT_BYTES,
                if case.expect_disks.contains_key(&unit) { DiskMode::Both } else { DiskMode::Read },
            );
            let medium = MemoryMedium::new(held, capacity);
            let disk = Disk::new(Box::new(medium.clone()), mode, spec.machine)
                .map_err(|error| Text::verbatim(error.to_string()))?;
            devices.attach(DeviceId::disk(unit), Device::Disk(disk));
            media.insert(unit, medium);
        }

        let limit = spec.max_steps_of(case);
        let stop = self.machine.run(&mut devices, limit).err();
        let (machine, words) = (&self.machine, build.program.words().count());
        let mut verdict = Verdict {
            steps: machine.steps(),
            cycles: machine.cycles(),
            words,
            ..Verdict::default()
        };
        if let Some(problem) = self.bad_ending(stop, limit) {
            verdict.problems.push(problem);
            return Ok(verdict);
        }
        let differences =
            places::cells(&case.expect, build, machine)?.into_iter().filter_map(|cell| {
                let mut right = machine.clone();
                cell.place.store(&cell.bytes, &mut right);
                (right != *machine).then(|| {
                    differ(&cell.name, &cell.place.show(&right), &cell.place.show(machine))
                })
            });
        let screen = case
            .stdout
            .iter()
            .filter_map(|wanted| compare("stdout", &wanted.0, devices.console().output()));
        let disks = case.expect_disks.iter().filter_map(|(unit, wanted)| {
            compare(&say!("disk {unit}", "disco {unit}"), &wanted.0, &media[unit].contents())
        });
        let limits = [
            ("max_cycles", case.max_cycles, machine.cycles()),
            ("max_words", case.max_words, words as u64),
        ];
        let excesses = limits.into_iter().filter_map(|(name, most, used)| {
            most.filter(|&most| used > most).map(|most| {
                differ(name, &say!("at most {most}", "no máximo {most}"), &used.to_string())
            })
        });
        verdict.problems =
            screen.chain(disks).chain(excesses).chain(differences).take(MOST_PROBLEMS).collect();
        Ok(verdict)
    }

    fn bad_ending(&self, stop: Option<Stop>, limit: u64) -> Option<String> {
        let (build, ic) = (self.build, self.machine.registers().ic);
        let Some(stop) = stop else {
            let place = build.describe(ic);
            return Some(say!(
                "still running at {place} after the limit of {limit} instructions",
                "ainda em execução em {place} após o limite de {limit} instruções"
            ));
        };
        let is_early = self.return_to.is_some_and(|wanted| wanted != ic);
        let early = || {
            say!(
                "the subroutine halted instead of returning",
                "a sub-rotina parou a máquina em vez de retornar"
            )
        };
        build
            .failure(stop, &self.machine)
            .map(|error| submission::render(error, &build.sources))
            .or_else(|| is_early.then(early))
    }
}

/// Two words that the program neither loads nor names, and the case does not use. They are sought
/// downward from below the stack.
fn free_pair<'a>(build: &Build, cells: impl Iterator<Item = &'a Cell>) -> Option<u16> {
    let named = build.program.words().flat_map(|word| [word.address.value, word.value & 0xFFF]);
    let taken: std::collections::BTreeSet<_> =
        named.chain(cells.flat_map(|cell| cell.place.bytes())).collect();
    (0x100..0xEFA)
        .step_by(2)
        .rev()
        .chain((0xEFA..0xFF8).step_by(2))
        .find(|&at| taken.range(at - 1..at + 4).next().is_none())
}

fn differ(name: &str, expected: &str, actual: &str) -> String {
    say!(
        "{name}: expected {expected}, got {actual}",
        "{name}: esperava {expected}, obteve {actual}"
    )
}

fn compare(name: &str, expected: &[u8], actual: &[u8]) -> Option<String> {
    let same = expected.iter().zip(actual).take_while(|(left, right)| left == right).count();
    let [wanted, got] = [expected, actual].map(|bytes| {
        let (start, end) =
            (same.saturating_sub(CONTEXT_BYTES), bytes.len().min(same + CONTEXT_BYTES));
        let dots = |is_cut| if is_cut { "…" } else { "" };
        format!(
            "{}{}{}",
            dots(start > 0),
            replay::quoted(&bytes[start..end]),
            dots(end < bytes.len())
        )
    });
    (expected != actual).then(|| differ(name, &wanted, &got))
}
