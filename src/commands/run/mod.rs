//! `mvn run`.

mod elsewhere;
pub(crate) mod ending;
mod probes;
mod traces;

use std::ops::RangeInclusive;

use ending::Ending;
use mvn_core::{Devices, Machine};
use mvn_debug::{Build, Checker, Place, Profile, Recorder};
use mvn_driver::Target;
use mvn_source::{Text, text};
use probes::Probes;
use traces::Traces;

use super::setup::DEFAULT_STEP_LIMIT;
use crate::cli::Run;
use crate::failure::{self, Failure, Outcome};
use crate::host::terminal::Terminal;
use crate::host::{files, interrupt};
use crate::{layouts, locale};

/// Instructions between looks at Ctrl-C; a few milliseconds' worth.
const SLICE: u64 = 1 << 20;

pub(super) fn run(options: &Run) -> Outcome {
    let model = options.machine.choice.model;
    let recipe = options.program.recipe(model, None, options.choice.language);
    if recipe.target != Target::Mvn {
        return elsewhere::run(options, &recipe);
    }
    let mut workspace = options.program.workspace();
    let build = recipe.build(&options.files, &files::Host, &mut workspace);
    let mut device_list = options.machine.device_list(&mut workspace);
    let build = failure::conclude(&mut workspace, build)?;
    if build.program.words().next().is_none() {
        return Err(Failure::input(text!(
            "there is nothing to run: the program has no words",
            "não há o que executar: o programa não tem palavras"
        )));
    }

    let (mut machine, checker) = prepare(options, &build)?;
    let dumps = options
        .dump
        .iter()
        .map(|(from, to)| dump_range(from, to, &build))
        .collect::<Outcome<Vec<_>>>()?;
    let written = [&options.trace, &options.trace_cycles, &options.vcd, &options.report];
    files::keep_apart(&options.files, written.into_iter().flatten())?;
    device_list
        .devices
        .values()
        .try_for_each(|(device, _)| files::keep_apart(&options.files, device.output()))?;
    let mut devices = options.machine.devices(options.machine.terminal());
    device_list.attach_to(&mut devices, &mut workspace.diagnostics);
    failure::conclude(&mut workspace, Some(()))?;
    devices.pad_keyboard_lines(build.program.compiled().is_some());

    interrupt::catch();
    let limit = options.machine.step_limit(DEFAULT_STEP_LIMIT);
    let (traces, profile) =
        (Traces::open(options, &machine)?, options.profile.then(|| Profile::new(&build)));
    let mut probes = Probes { traces, checker, profile };
    let mut recorder = Recorder::default();
    let ending = execute(&mut machine, &mut devices, &mut probes, &mut recorder, limit);
    probes.traces.close()?;
    let ending = ending.unwrap_or_else(Ending::OutputFailed);

    let terminal = devices.console_mut();
    let shown = dumps.into_iter().try_for_each(|range| {
        terminal.start_line()?;
        terminal.print(layouts::dump_for_screen(model, machine.memory(), range))
    });
    let profile = probes.profile.map(|profile| profile.report(locale::current()));
    let shown = shown.and_then(|()| {
        profile.map_or(Ok(()), |text| terminal.start_line().and_then(|()| terminal.print(text)))
    });
    let shown = shown.and_then(|()| terminal.flush());
    if let Some(path) = &options.report {
        files::write_in_place(path, ending.report(&machine, &build).as_bytes())?;
    }
    shown?;
    for finding in probes.checker.iter().flat_map(|checker| checker.findings().iter()) {
        workspace.diagnostics.push(finding.clone());
    }
    let checked = failure::conclude(&mut workspace, Some(()));
    ending.announce(&machine, &build, recorder, terminal, options.quiet).and(checked)
}

fn prepare<'a>(options: &Run, build: &'a Build) -> Outcome<(Machine, Option<Checker<'a>>)> {
    let mut machine = options.machine.machine();
    build.program.load(machine.memory_mut());
    let start = options
        .start
        .as_deref()
        .map(|start| build.address(start))
        .transpose()
        .map_err(bad_flag("--start"))?;
    let entry = start.unwrap_or_else(|| build.program.entry(machine.model()));
    machine.registers_mut().ic = entry;
    let mut checker = options.check.then(|| Checker::new(build, &machine));
    for (name, value) in &options.set {
        let place = build.place(name, &machine, entry).map_err(bad_flag("--set"))?;
        // On the command line plain digits are hex, even for a compiled program's variable.
        let is_plain_hex =
            matches!(place, Place::Variable(..)) && value.chars().all(|c| c.is_ascii_hexdigit());
        let value = &if is_plain_hex { format!("0x{value}") } else { value.clone() };
        place.store(&place.encode(value, build).map_err(bad_flag("--set"))?, &mut machine);
        checker.iter_mut().for_each(|checker| checker.initialize(place.bytes()));
    }
    Ok((machine, checker))
}

fn dump_range(from: &str, to: &str, build: &Build) -> Outcome<RangeInclusive<u16>> {
    let [from, to] = [from, to].map(|bound| build.address(bound).map_err(bad_flag("--dump")));
    let (from, to) = (from?, to?);
    Ok(from.min(to)..=from.max(to))
}

fn bad_flag(flag: &'static str) -> impl Fn(Text) -> Failure {
    move |cause| Failure::usage(text!("{flag}: {cause}", "{flag}: {cause}", cause))
}

fn execute(
    machine: &mut Machine,
    devices: &mut Devices<Terminal>,
    probes: &mut Probes,
    recorder: &mut Recorder,
    limit: u64,
) -> Outcome<Ending> {
    while machine.steps() < limit {
        let steps = SLICE.min(limit - machine.steps());
        let ending = if probes.are_off() {
            recorder.run(machine, devices, steps).err().map(Ending::from)
        } else {
            probes.run(machine, devices, steps)?
        };
        if let Some(ending) = ending.or(interrupt::is_pending().then_some(Ending::Interrupted)) {
            return Ok(ending);
        }
        devices.console_mut().flush()?;
    }
    Ok(Ending::StepLimit)
}
