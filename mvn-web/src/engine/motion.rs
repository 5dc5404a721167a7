//! Moving the machine, a slice at a time, so that the page is answered while it runs.
//!
//! A step and a run at full speed are one motion of the debugger, which goes on until it pauses. A
//! slow run is a step that is planned again each time that it arrives, and is then due a little later.

use std::time::Duration;

use mvn_debug::{Motion, Pause, Run};

use super::Engine;
use crate::command::{Direction, Speed, Unit};

/// Instructions between looks at the page's requests: a few milliseconds.
const SLICE: u64 = 100_000;
/// How long it runs before it answers.
const TURN: Duration = Duration::from_millis(10);
/// A slow run that is later than this does not hurry to catch up.
const LONGEST_LAG: Duration = Duration::from_millis(50);

/// A motion under way.
pub(crate) struct Activity {
    run: Run,
    direction: Direction,
    /// `None` unless it is a slow run.
    pace: Option<Pace>,
}

#[derive(Clone, Copy)]
struct Pace {
    speed: Speed,
    /// When the next step is to be made, by the engine's clock.
    due: Duration,
}

impl Activity {
    fn is_due(&self, now: Duration) -> bool {
        self.pace.is_none_or(|pace| pace.due <= now)
    }
}

impl Engine<'_> {
    /// How long until it must [advance](Self::advance); `None` if it has nothing to do.
    pub fn patience(&self) -> Option<Duration> {
        match &self.activity {
            Some(_) if self.is_waiting() => None,
            Some(Activity { pace: Some(pace), .. }) => {
                Some(pace.due.saturating_sub((self.clock)()))
            }
            Some(_) => Some(Duration::ZERO),
            None => None,
        }
    }

    fn plan(&self, motion: Motion, direction: Direction) -> Run {
        match direction {
            Direction::Forward => self.debugger.plan(motion),
            Direction::Backward => self.debugger.plan_backward(motion),
        }
    }

    /// Starts a motion, unless it has nowhere to go.
    pub(super) fn start(&mut self, motion: Motion, direction: Direction, speed: Option<Speed>) {
        let is_forward = direction == Direction::Forward;
        let has_no_caller = || self.debugger.selected_frame() + 1 == self.debugger.frame_count();
        if self.build.is_none()
            || is_forward && self.debugger.has_halted()
            || motion == Motion::Out && has_no_caller()
        {
            return;
        }
        if is_forward && !self.is_connected {
            self.is_connected = true;
            let problems = self.project.connect(self.debugger.devices_mut());
            self.remark(problems);
        }
        let pace = speed.map(|speed| Pace { speed, due: (self.clock)() });
        self.activity = Some(Activity { run: self.plan(motion, direction), direction, pace });
        self.pause = None;
    }

    /// Does what is due of the current activity.
    pub fn advance(&mut self) {
        let now = self.clock;
        let deadline = now() + TURN;
        while !self.is_waiting()
            && now() < deadline
            && let Some(mut activity) = self.activity.take_if(|activity| activity.is_due(now()))
        {
            self.pause = self.debugger.proceed(&activity.run, SLICE);
            self.collect_warnings();
            self.furthest = self.furthest.max(self.debugger.machine().steps());
            if self.pause == Some(Pause::Arrived) {
                self.plan_next_step(&mut activity);
            }
            // One that waits for the keyboard goes on once a line is typed.
            if self.pause.is_none() || self.is_waiting() {
                self.activity = Some(activity);
            }
        }
    }

    /// Lets a slow run go on after one of its steps, unless that has brought it to a breakpoint.
    fn plan_next_step(&mut self, activity: &mut Activity) {
        let Some(pace) = &mut activity.pace else { return };
        self.pause = None;
        // A single cycle does not look at breakpoints.
        if matches!(pace.speed.unit, Unit::Cycle) && self.debugger.machine().phase() == 0 {
            self.pause = self.debugger.breakpoint_here().map(Pause::Breakpoint);
        }
        let earliest = (self.clock)().saturating_sub(LONGEST_LAG);
        pace.due = pace.due.max(earliest) + Duration::from_secs(1) / pace.speed.per_second.get();
        activity.run = self.plan(pace.speed.unit.into(), activity.direction);
    }
}
