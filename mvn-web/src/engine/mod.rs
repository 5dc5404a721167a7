//! Runs the machine in slices, and obeys the page between them. It has no clock or thread of its
//! own: whoever drives it tells it the time.
//!
//! Every request takes the same way: its command is obeyed, whatever is due of the motion under way
//! is done, and the whole state is sent back. The page keeps nothing of the machine.

mod motion;
mod obey;

use std::time::Duration;

use mvn_core::Stop;
use mvn_debug::{Build, Debugger, Pause};
use mvn_source::{Diagnostic, Diagnostics, Sources};

use crate::command::{Command, Panel, Request};
use crate::marks::Marks;
use crate::{PageConsole, Project, both};
use motion::Activity;

/// The machine that a page shows. `page/types.d.ts` describes what they say to each other.
pub struct Engine<'a> {
    pub(crate) project: &'a mut dyn Project,
    clock: &'a dyn Fn() -> Duration,
    pub(crate) debugger: Debugger<PageConsole>,
    /// These three come from the latest attempt to build; `build` is `None` if it failed.
    pub(crate) sources: Sources,
    pub(crate) diagnostics: Diagnostics,
    pub(crate) build: Option<Build>,
    /// What there is to say of the current run.
    pub(crate) remarks: Vec<Diagnostic>,
    /// It grows whenever the program or what is said of it changes.
    pub(crate) revision: u64,
    pub(crate) marks: Marks,
    pub(crate) activity: Option<Activity>,
    pub(crate) pause: Option<Pause>,
    /// The end of the timeline.
    pub(crate) furthest: u64,
    /// The first address of the memory table.
    pub(crate) window: u16,
    /// The devices that have files are attached, as they are at a run's first step.
    is_connected: bool,
}

impl<'a> Engine<'a> {
    /// Builds and loads a project. `clock` gives the time since any fixed moment.
    pub fn new(project: &'a mut dyn Project, clock: &'a dyn Fn() -> Duration) -> Self {
        let (machine, devices) = project.switch_on(PageConsole::default());
        let mut engine = Self {
            project,
            clock,
            debugger: Debugger::new(machine, devices),
            sources: Sources::new(),
            diagnostics: Diagnostics::new(),
            build: None,
            remarks: Vec::new(),
            revision: 0,
            marks: Marks::default(),
            activity: None,
            pause: None,
            furthest: 0,
            window: 0,
            is_connected: false,
        };
        engine.rebuild();
        engine
    }

    /// Does what the page asks in JSON, and gives the new state; `None` if that is no request.
    pub fn ask_in_json(&mut self, request: &str) -> Option<String> {
        Some(self.answer(serde_json::from_str(request).ok()?))
    }

    pub(crate) fn answer(&mut self, request: Request) -> String {
        self.window = request.window;
        let wants_help = matches!(request.command, Command::Help);
        let refusal = self.obey(request.command).err();
        self.advance();
        let mut state = self.view(request.revision, &request.unfolded, refusal);
        match request.panel {
            Panel::Log => state["log"] = self.log(),
            Panel::Devices => state["devices"] = self.devices(),
            Panel::Other => {}
        }
        if wants_help {
            state["reference"] = both(&self.project.reference());
        }
        state.to_string()
    }

    /// Builds and starts over, if the project [has changed](Project::has_changed).
    pub fn follow_edits(&mut self) {
        if self.project.has_changed() {
            self.rebuild();
        }
    }

    pub(crate) fn is_waiting(&self) -> bool {
        self.pause == Some(Pause::Stopped(Stop::Waiting))
    }

    fn rebuild(&mut self) {
        let mut sources = Sources::new();
        self.diagnostics = Diagnostics::new();
        self.build = self.project.build(&mut sources, &mut self.diagnostics);
        self.marks.follow_edits(&self.sources, &sources);
        self.sources = sources;
        self.revision += 1;
        self.reset();
    }

    fn reset(&mut self) {
        let (machine, devices) = self.project.switch_on(PageConsole::default());
        // The debugger stays, and with it what the user typed: points, and what is on display.
        self.marks.withdraw(&mut self.debugger);
        self.debugger.replace_machine(machine, Build::default());
        *self.debugger.devices_mut() = devices;
        if !self.remarks.is_empty() {
            self.remarks.clear();
            self.revision += 1;
        }
        self.is_connected = false;
        if let Some(build) = &self.build {
            self.debugger.load(build.clone());
            let launched = self.debugger.prepare(|session| self.project.launch(session));
            self.remark(launched.err());
            self.collect_warnings();
        }
        self.marks.apply(&mut self.debugger);
        self.activity = None;
        self.pause = None;
        self.furthest = 0;
    }

    fn collect_warnings(&mut self) {
        for warning in self.debugger.take_warnings() {
            let judged = self.project.judge(warning);
            self.remark(judged);
        }
    }

    fn remark(&mut self, remarks: impl IntoIterator<Item = Diagnostic>) {
        for remark in remarks {
            self.remarks.push(remark);
            self.revision += 1;
        }
    }
}
