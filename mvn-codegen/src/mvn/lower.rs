//! From a routine's blocks to lines of assembly.
//!
//! The blocks are first put in order, so that most jumps become falls into the next block. Each step
//! is then one instruction. A block gets a label only if something still jumps to it. Every line
//! remembers the steps that it does, from which the debuggers' map is made.

use std::collections::BTreeMap;

use mvn_core::Opcode;
use mvn_ir::{CallGraph, FunctionId, Program};
use mvn_source::{RunTimeError, Span};

use super::arrange::arrange;
use super::code::{Action, Constant, End, Place, Role, Routine, Step, StepId, Symbol};
use super::line::{Content, Line, Operand, Sharing};
use super::storage::Storage;

/// The operand of a `PD` to the screen.
const SCREEN: u16 = 0x100;
/// How the names begin of the runtime's routines that take hundreds of cycles.
const SLOW: [&str; 5] = ["_FLOAT_", "_FROM_", "_GET_", "_PUT_DECIMAL", "_PUT_FLOAT"];

/// The lines of one routine.
pub(super) fn lower(
    routine: &Routine,
    program: &Program,
    calls: &CallGraph,
    routine_labels: &BTreeMap<FunctionId, String>,
    storage: &mut Storage,
) -> Vec<Line> {
    let lowering = Lowering {
        storage,
        calls,
        routine_labels,
        routine,
        is_marked: program.marker().is_some(),
        block_labels: BTreeMap::new(),
        lines: Vec::new(),
        step: StepId { routine: routine.id, block: 0, index: 0 },
        sharing: Sharing::Never,
        mark: None,
        falls_into_return: None,
    };
    lowering.lower()
}

struct Lowering<'a, 'b> {
    storage: &'b mut Storage<'a>,
    calls: &'b CallGraph,
    routine_labels: &'b BTreeMap<FunctionId, String>,
    routine: &'b Routine,
    is_marked: bool,
    block_labels: BTreeMap<usize, String>,
    lines: Vec<Line>,
    /// The step that the next line is for.
    step: StepId,
    /// What suits the present block.
    sharing: Sharing,
    /// A mark that waits for the next line, and its statement.
    mark: Option<(usize, Option<Span>)>,
    /// The end of a block that will use the next line, an `RS`, as its own; and its statement.
    falls_into_return: Option<(StepId, Option<Span>)>,
}

impl Lowering<'_, '_> {
    fn lower(mut self) -> Vec<Line> {
        let routine = self.routine;
        let label = self.routine_labels[&self.routine.id].clone();
        if routine.id != Program::MAIN {
            self.lines.push(Line::word(0));
        }
        let order = arrange(routine, |id| self.runtime_twin(id).is_none());
        let mut starts = Vec::new();
        for (at, &id) in order.iter().enumerate() {
            starts.push(self.lines.len());
            self.step.block = id;
            self.sharing = self.sharing_in(id);
            self.steps(&routine.blocks[id].steps);
            self.step.index = routine.blocks[id].steps.len();
            self.end(id, order.get(at + 1).copied());
        }
        for (id, start) in order.into_iter().zip(starts) {
            self.lines[start].labels.extend(self.block_labels.remove(&id));
        }
        self.lines[0].labels.push(label);
        // `HM` names itself, so that a machine that is started again stops again.
        for line in &mut self.lines {
            if let Content::Instruction(Opcode::Halt, operand) = &mut line.content {
                if line.labels.is_empty() {
                    line.labels.push(self.storage.names.fresh("halt"));
                }
                *operand = Operand::label(&line.labels[0]);
            }
        }
        self.lines
    }

    fn sharing_in(&self, id: usize) -> Sharing {
        let block = &self.routine.blocks[id];
        let is_slow = block.steps.iter().any(|step| match step.action {
            Action::Runtime { name, .. } => SLOW.iter().any(|prefix| name.starts_with(prefix)),
            _ => false,
        });
        // Code to debug stays as it was written for as long as it fits.
        if (is_slow || block.depth == 0) && !self.is_marked {
            Sharing::Freely
        } else {
            Sharing::ForRoom
        }
    }

    /// Whether a block can fall into the next one's `RS`, and its statement still have code.
    fn can_share_return(&self, id: usize, next: usize) -> bool {
        let block = &self.routine.blocks[id];
        let next = &self.routine.blocks[next];
        let keeps_its_line = block
            .steps
            .last()
            .is_some_and(|last| block.end_span == last.span || block.end_span == next.end_span);
        // A debugger must be able to tell that the next block's statement is not being run.
        let is_told_apart = block.end_span.is_some() || next.end_span.is_none();
        keeps_its_line
            && is_told_apart
            && self.mark.is_none()
            && next.steps.is_empty()
            && matches!(next.end, End::Return { .. })
    }

    /// The runtime's label for a block that only fails.
    fn runtime_twin(&self, id: usize) -> Option<&'static str> {
        let block = &self.routine.blocks[id];
        (block.steps.is_empty() && block.end == End::Fail(RunTimeError::DivisionByZero))
            .then_some("_DIVISION_BY_ZERO")
    }

    fn block_label(&mut self, id: usize) -> String {
        if let Some(name) = self.runtime_twin(id) {
            return self.storage.import(name);
        }
        let wanted =
            format!("{}_{}", self.routine_labels[&self.routine.id], self.block_labels.len() + 1);
        self.block_labels.entry(id).or_insert_with(|| self.storage.names.fresh(&wanted)).clone()
    }

    fn push(&mut self, line: Line, span: Option<Span>) -> &mut Line {
        let mark = self.mark.take();
        let fallen = self.falls_into_return.take();
        self.lines.push_mut(Line {
            span: mark.map_or(span, |(_, statement)| statement),
            steps: [self.step].into_iter().chain(fallen.map(|(step, _)| step)).collect(),
            mark: mark.map(|(index, _)| index),
            also_ends: fallen.and_then(|(_, statement)| statement),
            ..line
        })
    }

    /// A statement with no code of its own still needs an address: a jump to the next word.
    fn start_statement(&mut self, mark: usize, span: Option<Span>) {
        if self.mark.is_some() {
            let label = self.storage.names.fresh("next");
            self.push(Line::naming(Opcode::Jump, &label), None);
            self.lines.push(Line::reserve(0).labelled(label));
        }
        self.mark = Some((mark, span));
    }

    fn end(&mut self, id: usize, next: Option<usize>) {
        let end = self.routine.blocks[id].end;
        let span = self.routine.blocks[id].end_span;
        match end {
            End::IfZero([yes, _]) => self.jump(Opcode::JumpIfZero, yes, span),
            End::IfNegative([yes, _]) => self.jump(Opcode::JumpIfNegative, yes, span),
            End::Return { .. } if next.is_some_and(|next| self.can_share_return(id, next)) => {
                self.falls_into_return = Some((self.step, span));
            }
            End::Return { .. } => {
                let slot = &self.routine_labels[&self.routine.id];
                self.push(Line::naming(Opcode::Return, slot), span);
            }
            End::Halt => {
                self.push(Line::new(Content::Instruction(Opcode::Halt, Operand::Hex(0))), span);
            }
            End::Fail(error) => {
                let load = Content::Instruction(Opcode::LoadValue, Operand::Decimal(error as u16));
                self.push(Line::new(load), span).comment = Some(format!("{error:?}"));
                let label = self.storage.import("_FAIL");
                self.push(Line::naming(Opcode::Jump, &label), span);
            }
            End::Jump(_) => {}
        }
        // Others may come to the next block, so a mark cannot wait for it.
        let needs_jump = |&&target: &&usize| Some(target) != next || self.mark.is_some();
        if let Some(&target) = end.targets().last().filter(needs_jump) {
            let block = &self.routine.blocks[target];
            if block.steps.is_empty() && matches!(block.end, End::Return { .. }) {
                return self.end(target, None);
            }
            self.jump(Opcode::Jump, target, span);
        }
    }

    fn jump(&mut self, opcode: Opcode, target: usize, span: Option<Span>) {
        let label = self.block_label(target);
        self.push(Line::naming(opcode, &label), span);
    }

    fn steps(&mut self, all: &[Step]) {
        let mut steps = all;
        while let [step, rest @ ..] = steps {
            self.step.index = all.len() - steps.len();
            steps = rest;
            // `LD x; AD 5` needs a word for the 5, and `LV 5; AD x` does not.
            if let (Action::Load(place), [next, after @ ..]) = (step.action, rest)
                && let Some((constant, operation)) =
                    commuted(next.action).filter(|(constant, _)| self.storage.is_small(*constant))
                && !matches!(place, Place::Constant(_))
            {
                self.step(Step { action: Action::Load(Place::Constant(constant)), ..*step });
                self.step(Step { action: operation(place), ..*next });
                steps = after;
            } else {
                self.step(*step);
            }
        }
    }

    fn step(&mut self, Step { action, span, role }: Step) {
        let (opcode, operand) = match (action, action.addend().and_then(Constant::number)) {
            // Of `AD -1` and `SB 1`, the second is likelier to share its constant.
            (_, Some(number @ 0xF000..)) => {
                (Opcode::Subtract, self.operand(Place::number(number.wrapping_neg())))
            }
            (_, Some(number)) => (Opcode::Add, self.operand(Place::number(number))),
            (Action::Load(Place::Constant(constant)), _) if self.storage.is_small(constant) => {
                match constant.number() {
                    Some(number) => (Opcode::LoadValue, Operand::Decimal(number)),
                    None => (Opcode::LoadValue, self.storage.address(constant)),
                }
            }
            (Action::Load(place), _) => (Opcode::Load, self.operand(place)),
            (Action::Add(place), _) => (Opcode::Add, self.operand(place)),
            (Action::Subtract(place), _) => (Opcode::Subtract, self.operand(place)),
            (Action::Multiply(place), _) => (Opcode::Multiply, self.operand(place)),
            (Action::Divide(place), _) => (Opcode::Divide, self.operand(place)),
            (Action::Store(place), _) => (Opcode::Store, self.operand(place)),
            (Action::Put, _) => (Opcode::Put, Operand::Hex(SCREEN)),
            (Action::Runtime { name, .. }, _) => {
                (Opcode::Call, Operand::label(self.storage.import(name)))
            }
            (Action::Call { function, .. }, _) => {
                (Opcode::Call, Operand::label(&self.routine_labels[&function]))
            }
            (Action::Mark(mark), _) => return self.start_statement(mark, span),
            (Action::Fetch(id), _) => return self.patched(id, Opcode::Load, span),
            (Action::Deposit(id), _) => return self.patched(id, Opcode::Store, span),
        };
        // A shared subroutine has one return slot, so nothing in it may come back to it.
        let may_reenter =
            matches!(action, Action::Call { function, .. } if self.calls.is_recursive(function));
        // In shared code a debugger could not tell where the caller's variables are.
        let moves_variables = role != Role::Plain || matches!(action, Action::Call { .. });
        let must_stay = may_reenter || (self.is_marked && moves_variables);
        let sharing = if must_stay { Sharing::Never } else { self.sharing };
        self.push(Line::new(Content::Instruction(opcode, operand)), span).sharing = sharing;
    }

    /// The word of an instruction that the program writes before it runs.
    fn patched(&mut self, id: usize, opcode: Opcode, span: Option<Span>) {
        let line = self.push(Line::word(0).labelled(patch_label(id)), span);
        line.comment = Some(format!("becomes {}", opcode.mnemonic()));
    }

    fn operand(&mut self, place: Place) -> Operand {
        Operand::label(match place {
            Place::At(address) => return self.storage.address(address),
            Place::Constant(constant) => return self.storage.pooled(constant),
            Place::Var(owner, var) => self.storage.label(Symbol::Var(owner, var)),
            Place::ReturnSlot(function) => self.routine_labels[&function].clone(),
            Place::Patch(id) => patch_label(id),
        })
    }
}

fn patch_label(id: usize) -> String {
    format!("_P{id}")
}

type Operation = fn(Place) -> Action;

/// The constant of an action whose operands can be swapped, and the action on the other.
fn commuted(action: Action) -> Option<(Constant, Operation)> {
    match action {
        Action::Multiply(Place::Constant(constant)) => Some((constant, Action::Multiply)),
        _ => Some((action.addend()?, Action::Add)),
    }
}
