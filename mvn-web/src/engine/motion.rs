//! Moving the machine, a slice at a time, so that the page is answered while it runs.
//!
//! A step and a run at full speed are one motion of the debugger, which goes on until it pauses. A
//! slow run is a step that is planned again each time that it arrives, and is then due a little later.

use std::time::Duration;

use mvn_debug::{Motion, Pause, Run};

use super::Engine;
use crate::command::{Speed, Unit};

/// Instructions between looks at the page's requests: a few milliseconds.
const SLICE: u64 = 100_000;
/// How long it runs before it answers.
const TURN: Duration = Duration::from_millis(10);
/// A slow run that is later than this does not hurry to catch up.
const LONGEST_LAG: Duration = Duration::from_millis(50);

/// A motion under way.
pub(crate) struct Activity {
    run: Run,
    backward: bool,
    /// For a slow run: its speed, and when the next step is due.
    pace: Option<(Speed, Duration)>,
}

impl Engine<'_> {
    /// How long until it must [advance](Self::advance); `None` if it has nothing to do.
    pub fn patience(&self) -> Option<Duration> {
        match &self.activity {
            Some(_) if self.is_waiting() => None,
            Some(Activity { pace: Some((_, due)), .. }) => Some(due.saturating_sub((self.clock)())),
            Some(_) => Some(Duration::ZERO),
            None => None,
        }
    }

    fn plan(&self, motion: Motion, backward: bool) -> Run {
        if backward { self.debugger.plan_backward(motion) } else { self.debugger.plan(motion) }
    }

    pub(super) fn start(&mut self, motion: Motion, backward: bool, speed: Option<Speed>) {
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
