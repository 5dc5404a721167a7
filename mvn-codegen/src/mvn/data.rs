//! The sections of memory that are not code.

use mvn_core::Opcode;

use super::constants;
use super::free_memory::FreeMemory;
use super::line::{Line, words};
use super::runtime::Runtime;
use super::storage::Storage;

pub(super) struct Data {
    /// The first words: the jump to the code, the error word and what fits before the variables.
    pub head: Vec<Line>,
    /// The main program's variables.
    pub pinned: Vec<Line>,
    pub constants: Vec<Line>,
    /// The other variables, the texts, and last the frames.
    pub others: Vec<Line>,
}

impl Data {
    /// The variables, once the code has named all that it needs. They may name more of the runtime.
    pub(super) fn variables(storage: &mut Storage, texts: &[Vec<u16>]) -> Self {
        let pinned = storage.pinned_lines();
        // A constant may be the address of something that nothing else names.
        let constants = storage.pool_lines();
        let others = storage.other_lines(texts);
        Self { head: Vec::new(), pinned, constants, others }
    }

    /// Adds the numbers that the code needs, the runtime's included.
    pub(super) fn add_constants(&mut self, code: Vec<&mut Line>, free: &FreeMemory) {
        self.constants.splice(..0, constants::pool(code));
        self.constants.extend(free.stack_limit());
    }

    /// The words before the first variable take what needs no place of its own.
    pub(super) fn fill_head(&mut self, storage: &Storage, runtime: &Runtime, main: &str) {
        let mut error = Line::word(0).labelled("_ERROR");
        // The error word need only be zero at the halt, as this is after each number is printed.
        if runtime.wants.contains("_DECIMAL_REST") {
            error = error.labelled("_DECIMAL_REST");
        }
        self.head = vec![Line::naming(Opcode::Jump, main), error];
        let scalars = storage.static_words();
        let is_scalar = |line: &Line| line.labels.first().is_some_and(|it| scalars.contains(it));
        while self.head.len() < usize::from(storage.first_variable() / 2) {
            if !self.constants.is_empty() {
                self.head.push(self.constants.remove(0));
            } else if let Some(at) = self.others.iter().position(is_scalar) {
                self.head.push(self.others.remove(at));
            } else if !self.pinned.is_empty() {
                self.head.push(Line::word(0));
            } else {
                break;
            }
        }
    }

    pub(super) fn words(&self) -> usize {
        words(&self.head) + words(&self.pinned) + words(&self.constants) + words(&self.others)
    }

    /// All the lines, with the code and the runtime's data in their places among them.
    pub(super) fn around(self, code: Vec<Line>, runtime_data: Vec<Line>) -> Vec<Line> {
        let mut lines = self.head;
        lines.extend(headed(self.pinned, "variables"));
        lines.extend(code);
        lines.extend(headed(self.constants, "constants"));
        lines.extend(runtime_data);
        lines.extend(headed(self.others, "data"));
        lines
    }
}

fn headed(mut section: Vec<Line>, heading: &str) -> Vec<Line> {
    if let Some(first) = section.first_mut() {
        first.heading = Some(heading.to_owned());
    }
    section
}
