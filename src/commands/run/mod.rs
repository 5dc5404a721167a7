//! `mvn run`: builds, opens the files, runs, and says how the run ended.
//!
//! The machine runs in slices, between which Ctrl-C is looked at and warnings are told. A trace or a
//! profile needs every instruction, and so takes the slower way in [`probes`].

mod elsewhere;
mod ending;
mod hosted;
mod probes;
mod traces;

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use mvn_debug::{Ending, Place, Profile, Session};
use mvn_driver::{Target, Workspace};
use mvn_source::{Diagnostic, text};

use crate::cli::Run;
use crate::failure::{self, Failure, Outcome, Status};
use crate::host::guard::{Guard, Output};
use crate::host::terminal::Terminal;
use crate::host::{interrupt, output};
use crate::setup::{DEFAULT_STEP_LIMIT, bad_flag};
use crate::{layouts, locale};
use ending::End;
use probes::Probes;
use traces::Traces;

/// Instructions between looks at Ctrl-C; a few milliseconds' worth.
const SLICE: u64 = 1 << 20;

struct Runner {
    session: Session<Terminal>,
    workspace: Workspace,
    /// A warning of the run was denied.
    has_errors: bool,
}

pub(super) fn run(options: &Run) -> Outcome {
    let setup = options.machine.setup();
    let mut recipe = options.program.recipe(setup.model, None, options.choice.language);
    if recipe.target != Target::Mvn {
        return elsewhere::run(options, &recipe);
    }
    options.launch.shape(&mut recipe);
    let guard = Guard::new();
    let mut workspace = options.program.workspace();
    let build = recipe.build(&options.files, &guard, &mut workspace);
    let mut devices = options.machine.device_plan(&guard, &mut workspace);
    let build = Arc::new(failure::conclude(&mut workspace, build)?);
    if build.program.words().next().is_none() {
        return Err(Failure::input(text!(
            "there is nothing to run: the program has no words",
            "não há o que executar: o programa não tem palavras"
        )));
    }

    let mut session = Session::new(setup.machine(), setup.devices(options.machine.terminal()));
    session.load(Arc::clone(&build));
    options.launch.apply(&mut session, workspace.policy())?;
    for warning in session.take_warnings() {
        workspace.diagnostics.push(warning);
    }
    let dumps = options.dump.iter().map(|(from, to)| dump_range(from, to.as_deref(), &session));
    let dumps = dumps.collect::<Outcome<Vec<_>>>()?;
    failure::conclude(&mut workspace, Some(()))?;

    // Nothing is emptied until every file is known to be safe and writable.
    let permit = |path: &Option<PathBuf>| {
        path.as_deref().map(|path| guard.permit(path, Output::Record)).transpose()
    };
    let report = permit(&options.report)?;
    let steps = permit(&options.trace)?;
    let cycles = permit(&options.trace_cycles)?;
    let waves = permit(&options.vcd)?;
    devices.attach_to(session.devices_mut(), &guard, &mut workspace.diagnostics);
    failure::conclude(&mut workspace, Some(()))?;
    let traces = Traces::open(steps, cycles, waves, session.machine())?;

    interrupt::catch();
    let mut probes = Probes { traces, profile: options.profile.then(|| Profile::new(&build)) };
    let mut runner = Runner { session, workspace, has_errors: false };
    let end = runner.execute(&mut probes, options.machine.step_limit(DEFAULT_STEP_LIMIT));
    probes.traces.close()?;
    let end = end.unwrap_or_else(End::OutputFailed);

    let shown = runner.show_results(dumps, probes.profile);
    if let Some(permit) = &report {
        output::write_in_place(permit, end.report(&runner.session).as_bytes())?;
    }
    shown?;
    end.announce(&mut runner.session, options)?;
    if runner.has_errors { Err(Status::BadInput.into()) } else { Ok(()) }
}

fn dump_range(
    from: &str,
    to: Option<&str>,
    session: &Session<Terminal>,
) -> Outcome<RangeInclusive<u16>> {
    let build = session.build();
    let address = |text| build.address(text).map_err(bad_flag("--dump"));
    let Some(to) = to else {
        let place = build.place(from, session.machine(), 0).map_err(bad_flag("--dump"))?;
        let bytes = match place {
            // A register is not in memory, so this is a label such as `OP`, or the address AC.
            Place::Register(_) => Place::Word(address(from)?).bytes(),
            _ => place.bytes(),
        };
        return Ok(bytes.start..=bytes.end.saturating_sub(1));
    };
    let (from, to) = (address(from)?, address(to)?);
    Ok(from.min(to)..=from.max(to))
}

impl Runner {
    fn execute(&mut self, probes: &mut Probes, limit: u64) -> Outcome<End> {
        while self.session.machine().steps() < limit {
            let steps = SLICE.min(limit - self.session.machine().steps());
            let ending = if probes.are_off() {
                self.session.run(steps)
            } else {
                probes.run(&mut self.session, steps)?
            };
            self.tell_warnings();
            match ending {
                Ending::Unfinished | Ending::Waiting if interrupt::is_pending() => {
                    return Ok(End::Interrupted);
                }
                Ending::Unfinished | Ending::Waiting => self.terminal().flush()?,
                Ending::Failed(error) => return Ok(End::Failed(error)),
                Ending::Endless(error) => return Ok(End::Endless(error)),
                Ending::OutputClosed => return Ok(End::OutputFailed(Status::Done.into())),
                _ => return Ok(End::Halted),
            }
        }
        Ok(End::StepLimit)
    }

    fn tell_warnings(&mut self) {
        let warnings = self.session.take_warnings().into_iter();
        let judged: Vec<_> = warnings.filter_map(|it| self.workspace.judge_in_run(it)).collect();
        self.has_errors |= judged.iter().any(Diagnostic::is_error);
        self.session.devices_mut().console_mut().tell(judged, &self.workspace.sources);
    }

    fn show_results(
        &mut self,
        dumps: Vec<RangeInclusive<u16>>,
        profile: Option<Profile>,
    ) -> Outcome {
        let machine = self.session.machine();
        let dump = |range| layouts::dump_for_screen(machine.model(), machine.memory(), range);
        let mut results: Vec<_> = dumps.into_iter().map(dump).collect();
        results.extend(profile.map(|profile| profile.report(locale::current())));
        for text in results {
            self.terminal().start_line()?;
            self.terminal().print(text)?;
        }
        Ok(self.terminal().flush()?)
    }

    fn terminal(&mut self) -> &mut Terminal {
        self.session.devices_mut().console_mut()
    }
}
