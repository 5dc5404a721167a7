//! What the page is told; page/types.d.ts describes it.

use mvn_core::{Cycle, FETCH, Instruction, LAST_WORD, Opcode, Register, Stop, Transfer};
use mvn_debug::{Access, Activation, Ending, Pause, explain_transfer};
use mvn_source::{Diagnostic, Span, Text, printable, text};
use serde_json::{Value, json};

use crate::both;
use crate::engine::Engine;
use crate::variables::Row;

const TABLE_WORDS: u16 = 8;
/// Reads and writes are marked for this many instructions.
const RECENT_STEPS: usize = 200;
const LOGGED_CYCLES: usize = 100;
const MOST_FRAMES: usize = 200;

impl Engine<'_> {
    pub(crate) fn view(
        &self,
        known_revision: u64,
        unfolded: &[String],
        refusal: Option<Text>,
    ) -> Value {
        let debugger = &self.debugger;
        let machine = debugger.machine();
        let (status, message) = self.status();
        let register = |it: Register| (it.name().to_owned(), machine.registers().get(it).into());
        let here = self.current_address();
        let frames = debugger.first_frames(MOST_FRAMES.max(debugger.selected_frame() + 1));
        let span = match frames.get(debugger.selected_frame()) {
            Some(frame) if debugger.build().has_statements() || debugger.selected_frame() > 0 => {
                frame.span
            }
            _ => debugger.build().span_at(here),
        };
        let frame = |frame: &Activation| json!({ "call": both(&frame.call), "line": self.line(frame.span) });
        let variables = self.variables();
        json!({
            "revision": self.revision,
            "program": (known_revision != self.revision).then(|| self.program()),
            "status": status,
            "message": message.as_ref().map(both),
            "refusal": refusal.as_ref().map(both),
            "registers": serde_json::Map::from_iter(Register::ALL.map(register)),
            "steps": machine.steps(),
            "cycles": machine.cycles(),
            "earliest": debugger.earliest_step(),
            "furthest": self.furthest,
            "address": here,
            "line": self.line(span),
            "instruction": self.instruction(),
            "memory": hex::encode(machine.memory().bytes()),
            "reads": self.recently(Access::Read),
            "writes": self.recently(Access::Write),
            "changed": self.changed_words(),
            "window": self.window,
            "table": self.table(&variables),
            "variables": variables.iter().map(|row| row.to_json(machine, unfolded)).collect::<Vec<_>>(),
            "frames": frames.iter().map(frame).collect::<Vec<_>>(),
            "frame": debugger.selected_frame(),
            "displays": self.displays(),
            "points": self.typed_points(),
            "lineBreaks": self.marks.lines,
            "breaks": self.addresses_of_points(None),
            "writeWatches": self.addresses_of_points(Some(Access::Write)),
            "accessWatches": self.addresses_of_points(Some(Access::Any)),
            "screen": debugger.devices().console().shown(),
            "transcript": self.transcript(),
            "waiting": self.waiting_input(),
            "failure": self.failure().map(|failure| self.problem(&failure)),
        })
    }

    /// Every address of the breakpoints, for `None`; or the first of each watchpoint of a kind.
    fn addresses_of_points(&self, access: Option<Access>) -> Vec<u16> {
        let most = if access.is_some() { 1 } else { usize::MAX };
        let mut addresses = Vec::new();
        for point in self.debugger.points().iter().filter(|point| point.access == access) {
            addresses.extend(point.addresses.iter().take(most));
        }
        addresses
    }

    /// The addresses that the last instructions read, or wrote.
    fn recently(&self, kind: Access) -> Vec<u16> {
        let accesses = self.debugger.recent_accesses(RECENT_STEPS);
        accesses.filter(|&(_, access)| access == kind).map(|(address, _)| address).collect()
    }

    /// The program's words that no longer hold what was loaded, as the listing is to show them.
    fn changed_words(&self) -> Vec<Value> {
        let mut changed = Vec::new();
        for word in self.debugger.build().program.words() {
            let now = self.debugger.machine().memory().word(word.address.value);
            if now != Some(word.value) {
                changed.push(json!([word.address.value, self.listed(word, now.unwrap_or(0))]));
            }
        }
        changed
    }

    /// The instruction that the datapath shows: after its last cycle, IC has already moved on.
    pub(crate) fn current_address(&self) -> u16 {
        let has_ended = self.debugger.last_cycle().is_some_and(|cycle| cycle.ends_instruction)
            || self.debugger.has_halted();
        match self.debugger.previous_address() {
            Some(address) if has_ended => address,
            _ => self.debugger.machine().registers().ic,
        }
    }

    fn status(&self) -> (&'static str, Option<Text>) {
        let build = self.debugger.build();
        let joined =
            |first: Text, next: Text| text!("{first} {next}", "{first} {next}", first, next);
        let news = self.debugger.news().iter().cloned().reduce(joined);
        let has_stopped = match self.pause {
            _ if self.build.is_none() => return ("broken", None),
            _ if self.is_waiting() => return ("waiting", None),
            _ if self.activity.is_some() => return ("running", None),
            Some(Pause::Breakpoint(_)) => return ("breakpoint", news),
            Some(Pause::Arrived) if news.is_some() => return ("paused", news),
            Some(Pause::Watchpoint { .. } | Pause::OutOfScope(_)) if news.is_some() => {
                return ("watchpoint", news);
            }
            Some(Pause::HistoryStart) => return ("start", None),
            Some(Pause::Watchpoint { by, address, change, .. }) => {
                let [by, address] = [by, address].map(|it| build.describe(it));
                let what = change.map_or_else(
                    || text!("{by} reads {address}", "{by} lê {address}"),
                    |(old, new)| {
                        text!(
                            "{by} changes {address} from {old:04X} to {new:04X}",
                            "{by} muda {address} de {old:04X} para {new:04X}"
                        )
                    },
                );
                return ("watchpoint", Some(what));
            }
            Some(Pause::Stopped(_) | Pause::Endless) => true,
            _ => self.debugger.has_halted(),
        };
        match self.failure() {
            Some(error) => ("failed", Some(error.message().clone())),
            None => (if has_stopped { "halted" } else { "paused" }, None),
        }
    }

    /// The fault, the run-time error or the endless loop that the run stands at.
    fn failure(&self) -> Option<Diagnostic> {
        let pause = match self.pause {
            _ if self.activity.is_some() => return None,
            Some(pause @ (Pause::Stopped(_) | Pause::Endless)) => pause,
            _ if self.debugger.has_halted() => Pause::Stopped(Stop::Halt),
            _ => return None,
        };
        match self.debugger.ending(pause) {
            Ending::Failed(error) | Ending::Endless(error) => Some(error),
            _ => None,
        }
    }

    /// Each row has a cycle's number, its instruction's address, its transfer and what that moved.
    pub(crate) fn log(&self) -> Value {
        let rows = self.debugger.recent_transfers(LOGGED_CYCLES).into_iter();
        rows.map(|it| json!([it.cycle, it.address, it.transfer.to_string(), it.value])).collect()
    }

    fn instruction(&self) -> Value {
        let machine = self.debugger.machine();
        let cycle = self.debugger.last_cycle();
        let has_ended = cycle.is_some_and(|it| it.ends_instruction);
        let is_fetched = has_ended || usize::from(machine.phase()) >= FETCH.len();
        let instruction = if is_fetched {
            Instruction(machine.registers().ir)
        } else {
            machine.next_instruction().unwrap_or(Instruction(0))
        };
        let transfers: Vec<_> =
            FETCH.iter().chain(instruction.opcode().transfers()).map(ToString::to_string).collect();
        let ac = machine.registers().ac;
        let is_skipped = |transfer| {
            transfer == Transfer::OiToIcIfZero && ac != 0
                || transfer == Transfer::OiToIcIfNegative && ac < 0x8000
        };
        let advances = |transfer| {
            has_ended
                && (is_skipped(transfer)
                    || instruction.opcode().continues()
                        && !instruction.opcode().is_jump()
                        && instruction.opcode() != Opcode::Call)
        };
        json!({
            "text": printable(&self.debugger.build().disassemble_at(self.current_address(), instruction)),
            "mnemonic": Instruction(machine.registers().ir).opcode().mnemonic(),
            "done": if has_ended { transfers.len() } else { machine.phase().into() },
            "transfers": transfers,
            "cycle": cycle.map(|Cycle { transfer, .. }| json!({
                "name": format!("{transfer:?}"),
                "notation": transfer.to_string(),
                "words": both(&explain_transfer(transfer)),
                "isSkipped": is_skipped(transfer),
                "advances": advances(transfer),
            })),
        })
    }

    pub(crate) fn line(&self, span: Option<Span>) -> Value {
        let file = span.and_then(|span| self.sources.get(span.file()));
        json!(file.zip(span).map(|(file, span)| json!([file.name(), file.line_of(span)])))
    }

    fn table(&self, variables: &[Row]) -> Vec<Value> {
        let first = self.window.min(LAST_WORD - 2 * (TABLE_WORDS - 1));
        let row = |address| {
            // Where routines take turns, only the variable that is there now is a true name.
            let variable = variables.iter().find(|row| row.address == Some(address));
            let label = self.debugger.build().program.label_at(address);
            json!({
                "address": address,
                "name": label.or(variable.map(|row| row.name.as_str())).map(printable),
                "value": self.debugger.machine().memory().word(address),
            })
        };
        (0..TABLE_WORDS).map(|index| row(first + 2 * index)).collect()
    }
}
