//! Runs the machine in slices, and obeys the page between them. It has no clock or thread of its
//! own: whoever drives it tells it the time.

use std::time::Duration;

use mvn_core::Stop;
use mvn_debug::{Access, Build, Debugger, Motion, Pause, Run};
use mvn_source::{Diagnostic, Diagnostics, Sources, Text, text};

use crate::command::{Command, Panel, Request, Speed, Unit};
use crate::marks::Marks;
use crate::{PageConsole, Project, both};

/// Instructions between looks at the page's requests: a few milliseconds.
const SLICE: u64 = 100_000;
/// How long it runs before it answers.
const TURN: Duration = Duration::from_millis(10);
/// A slow run that is later than this does not hurry to catch up.
const LONGEST_LAG: Duration = Duration::from_millis(50);
const MOST_POINTS: usize = 1000;

/// A motion under way.
pub(crate) struct Activity {
    run: Run,
    backward: bool,
    /// For a slow run: its speed, and when the next step is due.
    pace: Option<(Speed, Duration)>,
}

/// The machine that a page shows. `page/types.d.ts` describes what they say to each other.
pub struct Engine<'a> {
    pub(crate) project: &'a mut dyn Project,
    clock: &'a dyn Fn() -> Duration,
    pub(crate) debugger: Debugger<PageConsole>,
    /// Of the latest attempt to build; `build` is `None` if it failed.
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
    pub(crate) window: u16,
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

    /// How long until it must [advance](Self::advance); `None` if it has nothing to do.
    pub fn patience(&self) -> Option<Duration> {
        match &self.activity {
            Some(_) if self.is_waiting() => None,
            Some(Activity { pace: Some((_, due)), .. }) => Some(due.saturating_sub((self.clock)())),
            Some(_) => Some(Duration::ZERO),
            None => None,
        }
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
        self.revision += u64::from(!self.remarks.is_empty());
        self.remarks.clear();
        self.is_connected = false;
        if let Some(build) = &self.build {
            self.debugger.load(build.clone());
            let launched = self.debugger.prepare(|session| self.project.launch(session));
            self.remark(launched.err());
            self.collect_warnings();
        }
        self.marks.apply(&mut self.debugger);
        (self.activity, self.pause, self.furthest) = (None, None, 0);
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

    fn obey(&mut self, command: Command) -> Result<(), Text> {
        match command {
            Command::Look | Command::Help => {}
            Command::BreakLines { lines } => {
                self.marks.lines =
                    lines.into_iter().filter(|(_, line)| *line > 0).take(MOST_POINTS).collect();
                self.marks.apply(&mut self.debugger);
            }
            Command::Step { unit, backward } => self.start(unit.into(), backward, None),
            Command::Run { speed, backward } => {
                self.start(speed.map_or(Motion::Continue, |it| it.unit.into()), backward, speed)
            }
            Command::Seek { step } => self.start(
                Motion::ToStep(step.min(self.furthest)),
                step < self.debugger.machine().steps() || self.debugger.has_halted(),
                None,
            ),
            Command::Pause => {
                (self.activity, self.pause) = (None, self.pause.filter(|_| !self.is_waiting()))
            }
            Command::Reset => self.reset(),
            Command::Set { place, value } => {
                self.assign(&place, &value)?;
            }
            Command::Ask { text } => self.ask(text.trim())?,
            Command::Frame { frame } => self.debugger.select_frame(frame)?,
            Command::Undisplay { number } => _ = self.debugger.undisplay(number),
            Command::Delete { number } => _ = self.debugger.delete(number),
            Command::Find { place } => {
                let variable =
                    self.debugger.place(place.trim()).ok().and_then(|it| it.bytes().next());
                self.window =
                    variable.map_or_else(|| self.debugger.build().address(place.trim()), Ok)?;
            }
            Command::Type { text } => self.feed(|console| console.type_text(&text)),
            Command::EndInput => self.feed(PageConsole::end_input),
            mark if self.debugger.points().len() < MOST_POINTS => self.toggle(mark),
            _ => {}
        }
        Ok(())
    }

    /// That it may have no effect is told in the way that a refusal is.
    fn assign(&mut self, target: &str, value: &str) -> Result<(), Text> {
        let assigned = self.debugger.assign(target, value)?;
        self.furthest = self.debugger.machine().steps();
        assigned.remark.map_or(Ok(()), Err)
    }

    fn ask(&mut self, text: &str) -> Result<(), Text> {
        if self.debugger.points().len() + self.debugger.displays().len() >= MOST_POINTS {
            return Err(text!(
                "there are too many points and expressions",
                "há pontos de parada, pontos de observação e expressões demais"
            ));
        }
        let is_sign = |next: char| "=!<>".contains(next);
        let assignment = text
            .split_once('=')
            .filter(|(target, value)| !target.ends_with(is_sign) && !value.starts_with('='));
        match (text.split_once(' '), assignment) {
            (Some(("break", target)), _) => self.debugger.break_at(target).map(drop),
            (Some(("watch", target)), _) => self.debugger.watch(target, Access::Write).map(drop),
            (Some(("rwatch", target)), _) => self.debugger.watch(target, Access::Read).map(drop),
            (Some(("awatch", target)), _) => self.debugger.watch(target, Access::Any).map(drop),
            (_, Some((target, value))) => self.assign(target, value),
            _ => self.debugger.display(text).map(drop),
        }
    }

    fn feed(&mut self, give: impl FnOnce(&mut PageConsole)) {
        give(self.debugger.devices_mut().console_mut());
        self.pause = self.pause.filter(|_| !self.is_waiting());
    }

    fn toggle(&mut self, command: Command) {
        let name = |address: u16| {
            // With an offset, a label is not taken for a register, a variable or a subroutine.
            let label = self.debugger.build().program.name_of(address);
            label.map_or(format!("0x{address:03X}"), |name| {
                if name.contains('+') { name } else { name + "+0" }
            })
        };
        match command {
            Command::BreakLine { file, line } => {
                let mark = (file, line.clamp(1, 1 << 24));
                _ = self.marks.lines.remove(&mark) || self.marks.lines.insert(mark);
            }
            Command::BreakAddress { address } => {
                _ = self.marks.instructions.remove(&name(address))
                    || self.marks.instructions.insert(name(address))
            }
            Command::Watch { address, reads }
                if self.marks.watches.remove(&name(address)) != Some(reads) =>
            {
                _ = self.marks.watches.insert(name(address), reads)
            }
            _ => {}
        }
        self.marks.apply(&mut self.debugger);
    }

    fn plan(&self, motion: Motion, backward: bool) -> Run {
        if backward { self.debugger.plan_backward(motion) } else { self.debugger.plan(motion) }
    }

    fn start(&mut self, motion: Motion, backward: bool, speed: Option<Speed>) {
        let has_no_caller = || self.debugger.selected_frame() + 1 == self.debugger.frame_count();
        if motion == Motion::Out && has_no_caller() {
            return;
        }
        if self.build.is_some() && (backward || !self.debugger.has_halted()) {
            if !backward && !std::mem::replace(&mut self.is_connected, true) {
                let problems = self.project.connect(self.debugger.devices_mut());
                self.remark(problems);
            }
            let pace = speed.map(|speed| (speed, (self.clock)()));
            (self.activity, self.pause) =
                (Some(Activity { run: self.plan(motion, backward), backward, pace }), None);
        }
    }

    /// Does what is due of the current activity.
    pub fn advance(&mut self) {
        let now = self.clock;
        let deadline = now() + TURN;
        while !self.is_waiting()
            && now() < deadline
            && let Some(mut activity) =
                self.activity.take_if(|it| it.pace.is_none_or(|(_, due)| due <= now()))
        {
            self.pause = self.debugger.proceed(&activity.run, SLICE);
            self.collect_warnings();
            self.furthest = self.furthest.max(self.debugger.machine().steps());
            if let (Some(Pause::Arrived), Some((speed, due))) = (self.pause, activity.pace) {
                // A single cycle does not look at breakpoints.
                let is_between =
                    matches!(speed.unit, Unit::Cycle) && self.debugger.machine().phase() == 0;
                self.pause = is_between
                    .then(|| self.debugger.breakpoint_here())
                    .flatten()
                    .map(Pause::Breakpoint);
                let earliest = now().saturating_sub(LONGEST_LAG);
                activity.pace = Some((
                    speed,
                    due.max(earliest) + Duration::from_secs(1) / speed.per_second.get(),
                ));
                activity.run = self.plan(speed.unit.into(), activity.backward);
            }
            self.activity = Some(activity).filter(|_| self.pause.is_none() || self.is_waiting());
        }
    }
}
