//! Whether a breakpoint or a watchpoint stops the run here, and what there is to tell of it.
//!
//! A breakpoint is judged before its instruction, and a watch on an address after it. A watch on a
//! compiled program's expression is judged only between statements, as a value of several words is
//! not whole in the middle of one.

use mvn_core::{Console, Instruction, Opcode};
use mvn_source::{Text, text};

use crate::inspect::Sight;
use crate::points::{EXECUTED, JUDGED, READ, Trigger, WRITTEN};
use crate::statements::Arrival;
use crate::watch::Event;
use crate::{Debugger, Pause, Point};

/// A word's address, and what it held before a write and after.
#[derive(Clone, Copy)]
pub(crate) struct Write {
    pub address: u16,
    pub old: u16,
    pub new: u16,
}

/// What the watches on expressions make of the statement that has just ended.
#[derive(Default)]
pub(crate) struct Verdict {
    pub pause: Option<Pause>,
    pub news: Vec<Text>,
    pub ended: Vec<u32>,
    /// The count of instructions before the earliest access that is reported.
    pub first_step: Option<u64>,
}

impl<C: Console> Debugger<C> {
    /// The breakpoint on the next instruction, if its condition holds or cannot be worked out.
    pub fn breakpoint_here(&self) -> Option<u32> {
        self.breakpoint().map(|(number, _)| number)
    }

    /// The breakpoint that stops the run here, with the news that its condition cannot be worked
    /// out, if that is why it stops.
    pub(crate) fn breakpoint(&self) -> Option<(u32, Option<Text>)> {
        let arrival = self.arrival();
        for point in self.points.on(EXECUTED, arrival.address) {
            let is_due = match point.trigger {
                Trigger::Line => arrival.enters_line(self.build()),
                Trigger::Call => arrival.enters_routine(),
                _ => true,
            };
            if !is_due {
                continue;
            }
            match self.test(point) {
                Ok(false) => {}
                Ok(true) => return Some((point.number, None)),
                Err(cause) => return Some((point.number, Some(unworkable(point, cause)))),
            }
        }
        None
    }

    pub(crate) fn arrival(&self) -> Arrival {
        Arrival { address: self.machine().registers().ic, previous: self.timeline.calls.statement }
    }

    fn test(&self, point: &Point) -> Result<bool, Text> {
        match &point.test {
            None => Ok(true),
            Some(test) if test.needs_scene() => test.holds(&self.sight(), None),
            Some(test) => {
                let build = self.build();
                let machine = self.machine();
                test.holds(
                    &Sight { build, machine, scene: None, frame: 0, has_halted: false },
                    None,
                )
            }
        }
    }

    /// The watchpoint on an address that an instruction at `by` uses.
    pub(crate) fn watched(
        &self,
        instruction: Instruction,
        by: u16,
        write: Option<Write>,
    ) -> Option<Pause> {
        let (event, address) = match write {
            Some(write) => (WRITTEN, write.address),
            None if instruction.opcode().reads_memory() => (READ, instruction.operand()),
            None if instruction.opcode().writes_memory() => (WRITTEN, instruction.operand()),
            None => return None,
        };
        let point = self.points.on(event, address).find(|point| self.test(point) == Ok(true))?;
        let change = write.map(|write| (write.old, write.new));
        Some(Pause::Watchpoint { number: point.number, by, address, change })
    }

    /// Whether a compiled program has just ended a statement, and some watch is judged then.
    pub(crate) fn is_between_statements(&self) -> bool {
        let arrival = self.arrival();
        if self.points.at(arrival.address) & JUDGED == 0 || self.machine().phase() > 0 {
            return false;
        }
        let will_halt =
            self.machine().next_instruction().is_some_and(|it| it.opcode() == Opcode::Halt);
        let starts = self.build().program.source_map().and_then(|map| arrival.starts(map));
        !self.has_halted() && (will_halt || starts.is_some())
    }

    /// Going backward a watch outlives its block, as the loop around that may have had more turns.
    pub(crate) fn judge_watches(&self, is_backward: bool) -> Verdict {
        let mut verdict = Verdict::default();
        let sight = self.sight();
        let Some(scene) = &sight.scene else { return verdict };
        for point in &self.points.all {
            let (Trigger::Expression(watch), Some(access)) = (&point.trigger, point.access) else {
                continue;
            };
            let Point { number, target, .. } = point;
            let own_view = watch.viewpoint(scene);
            // A condition is read in the frame that stops, or failing that in the watch's own.
            let holds = || {
                point.test.as_ref().is_none_or(|test| {
                    test.holds(&sight, None).or_else(|_| test.holds(&sight, own_view)) == Ok(true)
                })
            };
            if let Some(event) = self.event(watch, access, scene)
                && holds()
            {
                let word = self.machine().memory().word(event.touch.address).unwrap_or(0);
                let change = event.touch.overwritten.map(|old| (old, word));
                let by = event.touch.by;
                let address = event.touch.address;
                verdict.pause.get_or_insert(Pause::Watchpoint {
                    number: *number,
                    by,
                    address,
                    change,
                });
                verdict.first_step =
                    Some(verdict.first_step.unwrap_or(u64::MAX).min(event.touch.step));
                verdict.news.push(self.tell(point, event));
            }
            let leaves_block =
                !is_backward && watch.leaves_block(scene, self.timeline.calls.statement);
            if own_view.is_none() || leaves_block {
                verdict.pause.get_or_insert(Pause::OutOfScope(*number));
                verdict.ended.push(*number);
                verdict.news.push(text!(
                    "Watchpoint {number} ends: `{target}` is out of scope.",
                    "O ponto de observação {number} foi removido: `{target}` saiu do escopo."
                ));
            }
        }
        verdict
    }

    fn tell(&self, Point { number, target, .. }: &Point, event: Event) -> Text {
        let place =
            event.statement.map(|span| self.build().sources.place(span)).unwrap_or_default();
        let new = event.new;
        match event.old {
            Some(old) if old == new => text!(
                "Watchpoint {number}: {place} assigns {target}, which stays {new}.",
                "Ponto de observação {number}: {place} faz uma atribuição a {target}, que continua valendo {new}.",
                new
            ),
            Some(old) => text!(
                "Watchpoint {number}: {place} changes {target} from {old} to {new}.",
                "Ponto de observação {number}: {place} muda {target} de {old} para {new}.",
                old,
                new
            ),
            None => text!(
                "Watchpoint {number}: {place} reads {target}, which is now {new}.",
                "Ponto de observação {number}: {place} lê {target}, que agora vale {new}.",
                new
            ),
        }
    }
}

fn unworkable(point: &Point, cause: Text) -> Text {
    let condition = point.condition.as_deref().unwrap_or_default();
    text!(
        "The condition `{condition}` cannot be worked out here: {cause}.",
        "A condição `{condition}` não pode ser calculada aqui: {cause}.",
        cause
    )
}
