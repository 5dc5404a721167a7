//! One run of a program on one input, with every device in memory.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use mvn_core::{
    Cause, Device, DeviceId, Disk, DiskMode, Fault, Machine, MemoryMedium, ScriptedConsole, Stop,
};
use mvn_debug::{Ending, Place, Session};
use mvn_driver::Workspace;
use mvn_source::{Text, text};

use crate::inputs::Input;
use crate::output::{self, differ, without_line_feeds};
use crate::places::Cell;
use crate::rules::Conduct;
use crate::spec::Compared;
use crate::stage::Stage;
use crate::verdict::{MOST_PROBLEMS, render};

const MOST_OUTPUT_BYTES: usize = 1 << 20;

pub(crate) struct Trial<'a> {
    pub stage: &'a Stage<'a>,
    /// Boxed, so that a trial is cheap to move.
    session: Box<Session<ScriptedConsole>>,
    disks: BTreeMap<u8, MemoryMedium>,
    ending: Ending,
    pub conduct: Conduct,
}

impl<'a> Trial<'a> {
    pub(crate) fn run(stage: &'a Stage<'a>, input: &Input) -> Result<Self, Text> {
        let devices = stage.case.setup.devices(ScriptedConsole::default());
        let mut trial = Self {
            stage,
            session: Box::new(Session::new(stage.loaded.machine().clone(), devices)),
            disks: BTreeMap::new(),
            ending: Ending::Unfinished,
            conduct: Conduct::default(),
        };
        trial.run_again(input)?;
        Ok(trial)
    }

    /// Like [`run`](Self::run), but in the room of an earlier trial of the stage, if there is one.
    /// A short run takes less time than making that room.
    pub(crate) fn run_in<'t>(
        room: &'t mut Option<Self>,
        stage: &'a Stage<'a>,
        input: &Input,
    ) -> Result<&'t mut Self, Text> {
        match room {
            Some(trial) => {
                trial.run_again(input)?;
                Ok(trial)
            }
            None => Ok(room.insert(Self::run(stage, input)?)),
        }
    }

    fn run_again(&mut self, input: &Input) -> Result<(), Text> {
        let stage = self.stage;
        self.session.restart_as(&stage.loaded);
        *self.session.devices_mut().console_mut() =
            ScriptedConsole::new(&stage.typed(input)).with_output_limit(MOST_OUTPUT_BYTES);
        stage.prepare(input, &mut |place, bytes, _, _| self.session.store(place, bytes))?;
        self.attach_disks()?;
        self.conduct = Conduct::default();
        self.ending = self.go();
        Ok(())
    }

    fn attach_disks(&mut self) -> Result<(), Text> {
        let Stage { case, row, .. } = self.stage;
        for &unit in row.disks.keys().chain(row.expect_disks.keys()) {
            let held = row.disks.get(&unit).cloned().unwrap_or_default();
            let capacity = held.len() + MOST_OUTPUT_BYTES;
            let medium = MemoryMedium::new(held, capacity);
            let mode = if case.may_write(row, unit) { DiskMode::Both } else { DiskMode::Read };
            let disk = Disk::new(Box::new(medium.clone()), mode, case.setup.model)
                .map_err(|error| Text::verbatim(error.to_string()))?;
            self.session.devices_mut().attach(DeviceId::disk(unit), Device::Disk(disk));
            self.disks.insert(unit, medium);
        }
        Ok(())
    }

    fn go(&mut self) -> Ending {
        let Stage { case, program, .. } = self.stage;
        if case.rules.watch_each_step() || !case.must_halt {
            return self.go_step_by_step();
        }
        // The checks, and the line of a compiled program's failure, need the session's own loop.
        if program.is_checked || program.is_compiled {
            return self.session.run(case.max_steps);
        }
        self.session.step_with(|machine, devices| machine.run(devices, case.max_steps))
    }

    fn go_step_by_step(&mut self) -> Ending {
        let case = self.stage.case;
        let mut has_no_more_input = false;
        for _ in 0..case.max_steps {
            self.conduct.observe(self.session.machine(), self.stage);
            let ending = self.session.step_with(|machine, devices| {
                let outcome = machine.step(devices);
                has_no_more_input =
                    matches!(outcome, Err(Stop::Fault(Fault { cause: Cause::EndOfInput, .. })));
                outcome
            });
            if has_no_more_input && !case.must_halt {
                return Ending::Waiting;
            }
            if !matches!(ending, Ending::Unfinished) {
                return ending;
            }
        }
        Ending::Unfinished
    }

    pub(crate) fn machine(&self) -> &Machine {
        self.session.machine()
    }

    /// Whether it would never have halted, or ran long before it failed, as when it floods the screen.
    pub(crate) fn is_runaway(&self) -> bool {
        self.bad_ending().is_some()
            && (matches!(self.ending, Ending::Endless(_))
                || !matches!(self.ending, Ending::Halted)
                    && self.machine().steps() >= self.stage.case.max_steps.min(1 << 20) / 4)
    }

    pub(crate) fn denied_warnings(&mut self, workspace: &mut Workspace) -> Vec<Text> {
        let warnings = self.session.take_warnings();
        if warnings.is_empty() {
            return Vec::new();
        }
        workspace.start_run();
        let judged = warnings.into_iter().filter_map(|warning| workspace.judge_in_run(warning));
        let denied = judged.filter(|warning| warning.is_error()).take(MOST_PROBLEMS / 2);
        denied.map(|error| render(&error, &self.session.build().sources)).collect()
    }

    /// Why its results are not worth a look.
    pub(crate) fn bad_ending(&self) -> Option<Text> {
        let case = self.stage.case;
        let build = self.session.build();
        let ic = self.machine().registers().ic;
        match &self.ending {
            Ending::Halted if self.stage.return_to.is_some_and(|wanted| wanted != ic) => {
                Some(text!(
                    "the subroutine halted instead of returning",
                    "a sub-rotina parou a máquina em vez de retornar"
                ))
            }
            Ending::Halted => None,
            Ending::Unfinished | Ending::Waiting | Ending::Endless(_) if !case.must_halt => None,
            Ending::Failed(error) | Ending::Endless(error) => Some(render(error, &build.sources)),
            _ => {
                let place = build.describe(ic);
                let limit = case.max_steps;
                Some(text!(
                    "still running at {place} after the limit of {limit} instructions",
                    "ainda em execução em {place} após o limite de {limit} instruções"
                ))
            }
        }
    }

    fn screen(&self) -> Cow<'_, [u8]> {
        let shown = self.session.devices().console().output();
        without_line_feeds(shown, self.stage.case.ignores_line_feeds)
    }

    fn bytes_at(&self, place: &Place) -> Cow<'_, [u8]> {
        let range = usize::from(place.bytes().start)..usize::from(place.bytes().end);
        match place {
            Place::Register(it) => {
                self.machine().registers().get(*it).to_be_bytes().to_vec().into()
            }
            _ => self.machine().memory().bytes()[range].into(),
        }
    }

    /// Each way in which its results are not those that the row expects.
    pub(crate) fn unexpected(&self) -> Vec<Text> {
        let row = self.stage.row;
        let mut problems = Vec::new();
        if let Some(wanted) = row.stdout.as_ref().filter(|it| !it.accepts(&self.screen())) {
            problems.push(wanted.explain(Text::verbatim("stdout"), &self.screen()));
        }
        for (&unit, wanted) in &row.expect_disks {
            let held = self.disks[&unit].contents();
            if !wanted.accepts(&held) {
                problems.push(wanted.explain(disk_name(unit), &held));
            }
        }
        for choices in &self.stage.expected {
            if !choices.iter().any(|cells| cells.iter().all(|cell| self.holds(cell))) {
                problems.extend(self.wrong_cells(choices));
            }
        }
        problems
    }

    fn holds(&self, cell: &Cell) -> bool {
        *self.bytes_at(&cell.place) == *cell.bytes
    }

    fn wrong_cells(&self, choices: &[Vec<Cell>]) -> Vec<Text> {
        let wanted = |cell: &Cell| {
            let mut right = self.machine().clone();
            cell.place.store(&cell.bytes, &mut right);
            cell.place.show(&right)
        };
        let got = |cell: &Cell| cell.place.show(self.machine());
        let name = |cell: &Cell| Text::verbatim(&cell.name);
        if let [cells] = choices {
            let wrong = cells.iter().filter(|cell| !self.holds(cell)).take(MOST_PROBLEMS);
            return wrong
                .map(|it| differ(name(it), Text::verbatim(wanted(it)), &got(it)))
                .collect();
        }
        let list = |cells: &[Cell], show: &dyn Fn(&Cell) -> String| match cells {
            [cell] => show(cell),
            _ => format!("[{}]", cells.iter().map(show).collect::<Vec<_>>().join(", ")),
        };
        let answers = output::either(choices.iter().map(|cells| list(cells, &wanted)));
        vec![differ(name(&choices[0][0]), answers, &list(&choices[0], &got))]
    }

    /// Stands for all that the case compares, so that the reference's results need not be kept.
    pub(crate) fn digest(&self) -> u64 {
        let case = self.stage.case;
        let mut hasher = DefaultHasher::new();
        if case.compares(&Compared::Stdout) {
            self.screen().hash(&mut hasher);
        }
        if case.compares(&Compared::Disks) {
            for disk in self.disks.values() {
                disk.contents().hash(&mut hasher);
            }
        }
        for (_, place) in &self.stage.compared {
            self.bytes_at(place).hash(&mut hasher);
        }
        hasher.finish()
    }

    /// Each way in which its results are not those of the reference's run on the same input.
    pub(crate) fn differences_from(&self, reference: &Trial) -> Vec<Text> {
        let case = self.stage.case;
        let mut problems = Vec::new();
        let mut compare = |name, wanted: &[u8], got: &[u8]| {
            problems.extend((wanted != got).then(|| output::difference(name, wanted, got)));
        };
        if case.compares(&Compared::Stdout) {
            compare(Text::verbatim("stdout"), &reference.screen(), &self.screen());
        }
        if case.compares(&Compared::Disks) {
            for (&unit, disk) in &self.disks {
                compare(disk_name(unit), &reference.disks[&unit].contents(), &disk.contents());
            }
        }
        let pairs = self.stage.compared.iter().zip(&reference.stage.compared);
        for ((name, own), (_, right)) in pairs {
            let got = self.bytes_at(own);
            let wanted = reference.bytes_at(right);
            if got.len() != wanted.len() {
                let size = wanted.len();
                let expected = text!("a variable of {size} bytes", "uma variável de {size} bytes");
                problems.push(differ(Text::verbatim(name), expected, &got.len().to_string()));
            } else if got != wanted {
                let expected = Text::verbatim(right.show(reference.machine()));
                problems.push(differ(Text::verbatim(name), expected, &own.show(self.machine())));
            }
        }
        let words = self.stage.compared.len();
        let wanted = reference.stage.compared.len();
        if words != wanted {
            let expected = text!("{wanted} places", "{wanted} posições");
            problems.push(differ(Text::verbatim("compare"), expected, &words.to_string()));
        }
        problems
    }
}

fn disk_name(unit: u8) -> Text {
    text!("disk {unit}", "disco {unit}")
}
