//! Running one case on a program, with every device in memory.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use mvn_core::{
    Device, DeviceId, Disk, DiskMode, Instruction, MemoryMedium, Opcode, Register, ScriptedConsole,
};
use mvn_debug::{Build, Checking, Ending, Session};
use mvn_driver::Workspace;
use mvn_source::{Text, text};
use toml::Value;

use crate::grader::Built;
use crate::places::{Cell, Names};
use crate::replay;
use crate::spec::{Case, Spec};
use crate::verdict::{Verdict, render};

const MOST_OUTPUT_BYTES: usize = 1 << 20;
const MOST_PROBLEMS: usize = 8;
/// How much of a text is shown on each side of its first difference.
const CONTEXT_BYTES: usize = 60;

struct Trial<'a> {
    case: &'a Case,
    session: Session<ScriptedConsole>,
    disks: BTreeMap<u8, MemoryMedium>,
    /// What was stored before the start, in order.
    cells: Vec<Cell>,
    /// The `HM` that a called subroutine must come back to.
    return_to: Option<u16>,
}

pub(crate) fn run(spec: &Spec, case: &Case, built: &mut Built) -> Verdict {
    let console = ScriptedConsole::new(&case.stdin).with_output_limit(MOST_OUTPUT_BYTES);
    let mut session = Session::new(case.setup.machine(), case.setup.devices(console));
    session.load(Arc::clone(&built.build));
    if spec.is_checked() {
        session.check(Checking::Strict);
    }
    let mut trial =
        Trial { case, session, disks: BTreeMap::new(), cells: Vec::new(), return_to: None };
    let verdict = trial.prepare().and_then(|()| trial.judge(&mut built.workspace));
    let mut verdict = verdict.unwrap_or_else(Verdict::failed);
    if !verdict.passed() {
        verdict.replay = Some(replay::instructions(spec, case, built, &trial.cells));
    }
    verdict
}

impl Trial<'_> {
    fn names(&self) -> Names<'_> {
        let build = self.session.build();
        let called = self.case.call.as_ref().and_then(Value::as_str);
        let called = called.and_then(|name| build.routine(name));
        Names { build, machine: self.session.machine(), called }
    }

    fn prepare(&mut self) -> Result<(), Text> {
        let names = self.names();
        let mut cells = names.cells(&self.case.set)?;
        cells.extend(names.argument_in_ac(&cells));
        if let Some(start) = &self.case.start {
            cells.push(Cell::register(Register::Ic, names.address(start)?));
        }
        if let Some(routine) = &self.case.call {
            let call = Instruction::new(Opcode::Call, names.address(routine)?);
            let expected = names.cells(&self.case.expect)?;
            let at = free_pair(names.build, cells.iter().chain(&expected)).ok_or_else(|| {
                text!("there is no free memory for the call", "não há memória livre para a chamada")
            })?;
            cells.extend([
                Cell::word(at, call.0),
                Cell::word(at + 2, Instruction::new(Opcode::Halt, at + 2).0),
                Cell::register(Register::Ic, at),
            ]);
            self.return_to = Some(at + 2);
        }
        for cell in &cells {
            self.session.store(&cell.place, &cell.bytes);
        }
        self.cells = cells;
        self.attach_disks()
    }

    fn attach_disks(&mut self) -> Result<(), Text> {
        let case = self.case;
        for &unit in case.disks.keys().chain(case.expect_disks.keys()) {
            let held = case.disks.get(&unit).cloned().unwrap_or_default();
            let capacity = held.len() + MOST_OUTPUT_BYTES;
            let medium = MemoryMedium::new(held, capacity);
            let mode =
                if case.expect_disks.contains_key(&unit) { DiskMode::Both } else { DiskMode::Read };
            let disk = Disk::new(Box::new(medium.clone()), mode, case.setup.model)
                .map_err(|error| Text::verbatim(error.to_string()))?;
            self.session.devices_mut().attach(DeviceId::disk(unit), Device::Disk(disk));
            self.disks.insert(unit, medium);
        }
        Ok(())
    }

    fn judge(&mut self, workspace: &mut Workspace) -> Result<Verdict, Text> {
        let ending = self.session.run(self.case.max_steps);
        let words = self.session.build().program.words().count();
        let mut problems = match self.bad_ending(ending) {
            Some(problem) => vec![problem],
            None => self.differences(words)?,
        };
        // A denied warning is likely the cause of the rest, so it comes first.
        problems.splice(..0, self.denied_warnings(workspace));
        problems.truncate(MOST_PROBLEMS);
        let machine = self.session.machine();
        Ok(Verdict {
            problems,
            replay: None,
            steps: machine.steps(),
            cycles: machine.cycles(),
            words,
        })
    }

    fn denied_warnings(&mut self, workspace: &mut Workspace) -> Vec<Text> {
        workspace.start_run();
        let warnings = self.session.take_warnings().into_iter();
        let judged = warnings.filter_map(|warning| workspace.judge_in_run(warning));
        let denied = judged.filter(|warning| warning.is_error()).take(MOST_PROBLEMS / 2);
        denied.map(|error| render(&error, &self.session.build().sources)).collect()
    }

    fn bad_ending(&self, ending: Ending) -> Option<Text> {
        let build = self.session.build();
        let ic = self.session.machine().registers().ic;
        match ending {
            Ending::Failed(error) | Ending::Endless(error) => Some(render(&error, &build.sources)),
            Ending::Halted if self.return_to.is_some_and(|wanted| wanted != ic) => Some(text!(
                "the subroutine halted instead of returning",
                "a sub-rotina parou a máquina em vez de retornar"
            )),
            Ending::Halted => None,
            _ => {
                let place = build.describe(ic);
                let limit = self.case.max_steps;
                Some(text!(
                    "still running at {place} after the limit of {limit} instructions",
                    "ainda em execução em {place} após o limite de {limit} instruções"
                ))
            }
        }
    }

    /// Each way in which the halted machine is not as the case expects.
    fn differences(&self, words: usize) -> Result<Vec<Text>, Text> {
        let case = self.case;
        let machine = self.session.machine();
        let mut problems = Vec::new();
        if let Some(wanted) = &case.stdout {
            let shown = self.session.devices().console().output();
            problems.extend(compare(Text::verbatim("stdout"), wanted, shown));
        }
        for (unit, wanted) in &case.expect_disks {
            let name = text!("disk {unit}", "disco {unit}");
            problems.extend(compare(name, wanted, &self.disks[unit].contents()));
        }
        problems.extend(excess("max_cycles", case.max_cycles, machine.cycles()));
        problems.extend(excess("max_words", case.max_words, words as u64));
        for Cell { name, place, bytes, .. } in self.names().cells(&case.expect)? {
            let mut right = machine.clone();
            place.store(&bytes, &mut right);
            if right != *machine {
                let expected = Text::verbatim(place.show(&right));
                problems.push(differ(Text::verbatim(name), expected, &place.show(machine)));
            }
        }
        Ok(problems)
    }
}

/// Two words that the program neither loads nor names, and the case does not use. They are sought
/// downward from below the stack.
fn free_pair<'a>(build: &Build, cells: impl Iterator<Item = &'a Cell>) -> Option<u16> {
    let named = build.program.words().flat_map(|word| [word.address.value, word.value & 0xFFF]);
    let taken: BTreeSet<_> = named.chain(cells.flat_map(|cell| cell.place.bytes())).collect();
    let mut candidates = (0x100..0xEFA).step_by(2).rev().chain((0xEFA..0xFF8).step_by(2));
    candidates.find(|&at| taken.range(at - 1..at + 4).next().is_none())
}

fn differ(name: Text, expected: Text, actual: &str) -> Text {
    text!(
        "{name}: expected {expected}, got {actual}",
        "{name}: esperava {expected}, obteve {actual}",
        name,
        expected
    )
}

fn excess(name: &str, limit: Option<u64>, used: u64) -> Option<Text> {
    let most = limit.filter(|&most| used > most)?;
    let expected = text!("at most {most}", "no máximo {most}");
    Some(differ(Text::verbatim(name), expected, &used.to_string()))
}

fn compare(name: Text, expected: &[u8], actual: &[u8]) -> Option<Text> {
    if expected == actual {
        return None;
    }
    let same = expected.iter().zip(actual).take_while(|(left, right)| left == right).count();
    let [wanted, got] = [expected, actual].map(|bytes| {
        let start = same.saturating_sub(CONTEXT_BYTES);
        let end = bytes.len().min(same + CONTEXT_BYTES);
        let dots = |is_cut| if is_cut { "…" } else { "" };
        let shown = replay::quoted(&bytes[start..end]);
        format!("{}{shown}{}", dots(start > 0), dots(end < bytes.len()))
    });
    Some(differ(name, Text::verbatim(wanted), &got))
}
