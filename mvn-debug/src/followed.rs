//! Tells a [follower](Follower) what the machine does with a compiled program.
//!
//! The follower runs the source from its start, on the same input. So it is given up once the run
//! is no longer that one: when it starts elsewhere, goes back, or has a value changed on the way.

use mvn_core::{Instruction, Machine, Opcode};
use mvn_link::SourceMap;
use mvn_source::{Diagnostic, Follower, Progress, Shape, Span};

use crate::Build;
use crate::shadow::Origin;

pub(crate) struct Followed {
    follower: Box<dyn Follower>,
    progress: Progress,
    statement: Option<Span>,
    /// The count of steps before a read of the keyboard, whose word is yet to be taken from AC.
    reading_at: Option<u64>,
}

impl Followed {
    /// For a machine at its first instruction. `origins` says which bytes the user has set.
    pub(crate) fn start(build: &Build, machine: &Machine, origins: &[Origin]) -> Option<Self> {
        if machine.registers().ic != 0 {
            return None;
        }
        let map = build.program.source_map()?;
        let mut follower = map.followers.as_ref()?.start()?;
        pass_values(map, machine, origins, &mut *follower)?;
        Some(Self { follower, progress: Progress::default(), statement: None, reading_at: None })
    }

    /// Takes note of the instruction that the machine is about to start.
    pub(crate) fn inspect(&mut self, instruction: Instruction, machine: &Machine, build: &Build) {
        self.take_input(machine);
        if instruction.opcode() == Opcode::Get {
            self.reading_at = Some(machine.steps());
        }
        if let Some(statement) = build.statement_at(machine.registers().ic) {
            self.visit(statement);
        }
    }

    /// Takes note that the next instruction is one of `statement`'s.
    pub(crate) fn visit(&mut self, statement: Span) {
        if self.statement.replace(statement) != Some(statement) {
            *self.progress.visits.entry(statement).or_default() += 1;
        }
    }

    /// Takes the word of a `GD` that has just ended.
    pub(crate) fn take_input(&mut self, machine: &Machine) {
        if self.reading_at.take_if(|steps| *steps < machine.steps()).is_some() {
            self.progress.input.extend(machine.registers().ac.to_be_bytes());
        }
    }

    pub(crate) fn end(&mut self) {
        self.progress.has_ended = true;
    }

    pub(crate) fn findings(&mut self, machine: &Machine) -> Vec<Diagnostic> {
        self.take_input(machine);
        self.progress.steps = machine.steps();
        self.progress.has_ended |=
            machine.phase() == 0 && Instruction(machine.registers().ir).opcode() == Opcode::Halt;
        self.follower.follow(&self.progress)
    }
}

/// `None` if something was set that the follower cannot have: an address means other things there.
fn pass_values(
    map: &SourceMap,
    machine: &Machine,
    origins: &[Origin],
    follower: &mut dyn Follower,
) -> Option<()> {
    let mut unexplained = count_written(origins);
    for variable in &map.variables {
        if unexplained == 0 {
            break;
        }
        let Some(start) = variable.lasting_address.map(usize::from) else { continue };
        let range = start..start + variable.shape.bytes() as usize;
        let written = count_written(origins.get(range.clone())?);
        if written == 0 {
            continue;
        }
        let bytes = machine.memory().bytes().get(range)?;
        if holds_an_address(&variable.shape) || !follower.set(&variable.name, variable.scope, bytes)
        {
            return None;
        }
        unexplained = unexplained.saturating_sub(written);
    }
    (unexplained == 0).then_some(())
}

fn count_written(origins: &[Origin]) -> usize {
    origins.iter().filter(|&&it| it == Origin::Written).count()
}

fn holds_an_address(shape: &Shape) -> bool {
    match shape {
        Shape::Pointer | Shape::PointerTo(_) => true,
        Shape::Array(element, _) => holds_an_address(element),
        _ => shape.fields().into_iter().flatten().any(|(_, _, field)| holds_an_address(field)),
    }
}
