//! A machine, its devices and the start of its run, as the command line asks for them.

use std::time::Duration;

use mvn_core::{Console, DeviceId, Machine};
use mvn_debug::{Build, Checking, Session, Setup};
use mvn_driver::{Policy, Recipe, Workspace};
use mvn_source::{Diagnostic, Span, Text, text};

use crate::cli::{LaunchOptions, MachineOptions};
use crate::failure::{Failure, Outcome};
use crate::host::device_list;
use crate::host::guard::Guard;
use crate::host::media::Description;
use crate::host::plan::{DevicePlan, Origin};
use crate::host::terminal::Terminal;

pub(crate) const DEFAULT_STEP_LIMIT: u64 = 1_000_000_000;

impl MachineOptions {
    pub(crate) fn setup(&self) -> Setup {
        let mut setup = Setup::default();
        setup.model = self.choice.model;
        setup.random_memory = self.random_memory;
        setup.timer = self.timer;
        setup.line_feed = self.line_feed.clone();
        setup
    }

    pub(crate) fn terminal(&self) -> Terminal {
        let mut terminal = Terminal::new();
        terminal.keyboard_timeout =
            self.keyboard_timeout.map(|milliseconds| Duration::from_millis(milliseconds.into()));
        terminal
    }

    /// The devices of `disp.lst` and of `--disk`, less those that could not be attached.
    pub(crate) fn device_plan(&self, guard: &Guard, workspace: &mut Workspace) -> DevicePlan {
        let mut plan = device_list::read(guard, workspace);
        for disk in &self.disks {
            let description = Description::Disk(disk.path.clone(), disk.mode, self.choice.model);
            plan.add(DeviceId::disk(disk.unit), description, Origin::Flag);
        }
        for disk in &self.held_disks {
            let description = Description::Held(disk.bytes.0.clone(), disk.mode, self.choice.model);
            plan.add(DeviceId::disk(disk.unit), description, Origin::Flag);
        }
        plan.check(guard, &mut workspace.diagnostics);
        plan
    }

    pub(crate) fn step_limit(&self, default: u64) -> u64 {
        match self.max_steps.unwrap_or(default) {
            0 => u64::MAX,
            limit => limit,
        }
    }
}

impl LaunchOptions {
    /// Has the program built at the base, and with the routines and variables that the flags name.
    pub(crate) fn shape(&self, recipe: &mut Recipe) {
        recipe.keep.extend(self.start.iter().chain(self.set.iter().map(|(name, _)| name)).cloned());
        recipe.base = self.base;
    }

    /// Starts the checks, the entry and the values that were asked for, in a loaded session.
    pub(crate) fn apply<C: Console>(&self, session: &mut Session<C>, policy: &Policy) -> Outcome {
        if self.check || policy.needs_checks() {
            session.check(Checking::Trusting);
        }
        if let Some(start) = &self.start {
            let address = session.build().address(start).map_err(bad_flag("--start"))?;
            session.jump_to(address);
        }
        if let Some(typed) = &self.typed {
            session.devices_mut().script_keyboard(&typed.0);
        }
        for (name, value) in &self.set {
            session.set(name, value).map_err(bad_flag("--set"))?;
        }
        Ok(())
    }
}

pub(crate) fn bad_flag(flag: &'static str) -> impl Fn(Text) -> Failure {
    move |cause| Failure::usage(text!("{flag}: {cause}", "{flag}: {cause}", cause))
}

/// The error of a run that was still going after `steps` instructions.
pub(crate) fn step_limit(
    steps: u64,
    machine: &Machine,
    build: &Build,
    statement: Option<Span>,
) -> Diagnostic {
    let ic = machine.registers().ic;
    let place = build.describe(ic);
    let passos = if steps == 1 { "passo" } else { "passos" };
    Diagnostic::error(text!(
        "the step limit of {steps} was reached at {place}",
        "o limite de {steps} {passos} foi atingido em {place}"
    ))
    .at(statement.or(build.span_at(ic)))
    .help(text!(
        "look for a loop that never ends or a missing `HM`; `--max-steps N` raises the limit, and 0 lifts it",
        "veja se há um laço infinito ou se falta um `HM`; `--max-steps N` aumenta o limite, e `--max-steps 0` tira o limite"
    ))
}
