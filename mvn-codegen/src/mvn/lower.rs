//! From a routine's blocks to lines of assembly.

use std::collections::BTreeMap;

use mvn_ir::{CallGraph, FunctionId, Program};
use mvn_source::{RunTimeError, Span};

use super::arrange::arrange;
use super::code::{Action, Constant, End, Place, Routine, Step};
use super::emit::Line;
use super::storage::Storage;

pub(super) struct Lowering<'a, 'b> {
    pub storage: &'b mut Storage<'a>,
    pub calls: &'b CallGraph,
    pub routine_labels: &'b BTreeMap<FunctionId, String>,
    pub routine: &'b Routine,
    pub block_labels: BTreeMap<usize, String>,
    pub lines: Vec<Line>,
}

impl Lowering<'_, '_> {
    pub(super) fn lower(mut self) -> Vec<Line> {
        let (routine, label) = (self.routine, self.routine_labels[&self.routine.id].clone());
        if routine.id != Program::MAIN {
            self.lines.push(Line::word(0));
        }
        let order = arrange(routine, |id| self.runtime_twin(id).is_none());
        let mut starts = Vec::new();
        for (at, &id) in order.iter().enumerate() {
            starts.push(self.lines.len());
            self.steps(&routine.blocks[id].steps);
            self.end(id, order.get(at + 1).copied());
        }
        for (id, start) in order.into_iter().zip(starts) {
            self.lines[start].labels.extend(self.block_labels.remove(&id));
        }
        self.lines[0].labels.push(label);
        for line in self.lines.iter_mut().filter(|line| line.operation == "HM") {
            if line.labels.is_empty() {
                line.labels.push(self.storage.names.fresh("halt"));
            }
            line.operand = line.labels[0].clone();
        }
        self.lines
    }

    /// Whether a block can fall into the next one's `RS`, and its statement still have code.
    fn can_share_return(&self, id: usize, next: usize) -> bool {
        let (block, next) = (&self.routine.blocks[id], &self.routine.blocks[next]);
        let keeps_its_line = block
            .steps
            .last()
            .is_some_and(|last| block.end_span == last.span || block.end_span == next.end_span);
        keeps_its_line && next.steps.is_empty() && matches!(next.end, End::Return { .. })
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

    fn push(&mut self, operation: &'static str, operand: String, span: Option<Span>) -> &mut Line {
        self.lines.push_mut(Line { span, ..Line::new(operation, operand) })
    }

    fn end(&mut self, id: usize, next: Option<usize>) {
        let (end, span) = (self.routine.blocks[id].end, self.routine.blocks[id].end_span);
        match end {
            End::IfZero([yes, _]) | End::IfNegative([yes, _]) => {
                let label = self.block_label(yes);
                self.push(if matches!(end, End::IfZero(_)) { "JZ" } else { "JN" }, label, span);
            }
            End::Return { .. } if next.is_some_and(|next| self.can_share_return(id, next)) => {}
            End::Return { .. } => {
                _ = self.push("RS", self.routine_labels[&self.routine.id].clone(), span)
            }
            End::Halt => _ = self.push("HM", String::new(), span),
            End::Fail(error) => {
                self.push("LV", format!("={}", error as u16), span).comment =
                    Some(format!("{error:?}"));
                let label = self.storage.import("_FAIL");
                self.push("JP", label, span);
            }
            End::Jump(_) => {}
        }
        if let Some(&target) = end.targets().last().filter(|&&target| Some(target) != next) {
            let block = &self.routine.blocks[target];
            if block.steps.is_empty() && matches!(block.end, End::Return { .. }) {
                return self.end(target, None);
            }
            let label = self.block_label(target);
            self.push("JP", label, span);
        }
    }

    fn steps(&mut self, mut steps: &[Step]) {
        while let [step, rest @ ..] = steps {
            steps = rest;
            // `LD x; AD 5` needs a word for the 5, and `LV 5; AD x` does not.
            if let (Action::Load(place), [next, after @ ..]) = (step.action, rest)
                && let Some((constant, operation)) =
                    commuted(next.action).filter(|(constant, _)| self.storage.is_small(*constant))
                && !matches!(place, Place::Constant(_))
            {
                self.step(Action::Load(Place::Constant(constant)), step.span);
                self.step(operation(place), next.span);
                steps = after;
            } else {
                self.step(step.action, step.span);
            }
        }
    }

    fn step(&mut self, action: Action, span: Option<Span>) {
        let (operation, operand) = match (action, action.addend().and_then(Constant::number)) {
            // Of `AD -1` and `SB 1`, the second is likelier to share its constant.
            (_, Some(number @ 0xF000..)) => {
                ("SB", self.operand(Place::number(number.wrapping_neg())))
            }
            (_, Some(number)) => ("AD", self.operand(Place::number(number))),
            (Action::Load(Place::Constant(constant)), _) if self.storage.is_small(constant) => (
                "LV",
                constant
                    .number()
                    .map_or_else(|| self.storage.address(constant), |number| format!("={number}")),
            ),
            (Action::Load(place), _) => ("LD", self.operand(place)),
            (Action::Add(place), _) => ("AD", self.operand(place)),
            (Action::Subtract(place), _) => ("SB", self.operand(place)),
            (Action::Multiply(place), _) => ("ML", self.operand(place)),
            (Action::Divide(place), _) => ("DV", self.operand(place)),
            (Action::Store(place), _) => ("MM", self.operand(place)),
            (Action::Put, _) => ("PD", "/100".to_owned()),
            (Action::Runtime { name, .. }, _) => ("SC", self.storage.import(name)),
            (Action::Call { function, .. }, _) => ("SC", self.routine_labels[&function].clone()),
            (Action::Fetch(id) | Action::Deposit(id), _) => {
                let (label, what) = (
                    self.operand(Place::Patch(id)),
                    if action == Action::Fetch(id) { "LD" } else { "MM" },
                );
                let line = self.push("K", "=0".to_owned(), span);
                (line.labels, line.comment) = (vec![label], Some(format!("becomes {what}")));
                return;
            }
        };
        // A shared subroutine has one return slot, so nothing in it may come back to it.
        let may_reenter =
            matches!(action, Action::Call { function, .. } if self.calls.is_recursive(function));
        self.push(operation, operand, span).is_movable = !may_reenter;
    }

    fn operand(&mut self, place: Place) -> String {
        match place {
            Place::Constant(constant) => self.storage.pooled(constant),
            Place::Var(owner, var) => self.storage.label(super::code::Symbol::Var(owner, var)),
            Place::At(address) => self.storage.address(address),
            Place::ReturnSlot(function) => self.routine_labels[&function].clone(),
            Place::Patch(id) => format!("_P{id}"),
        }
    }
}

type Operation = fn(Place) -> Action;

/// The constant of an action whose operands can be swapped, and the action on the other.
fn commuted(action: Action) -> Option<(Constant, Operation)> {
    match action {
        Action::Multiply(Place::Constant(constant)) => Some((constant, Action::Multiply)),
        _ => Some((action.addend()?, Action::Add)),
    }
}
