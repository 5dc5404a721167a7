//! What a debugger needs of a word: its locals, its loops' indices, and marks.
//!
//! Forth has no statements, and a mark for each word would double the code. So there is one where
//! a line starts or a jump lands, around a call, and after a store, which a watch may report.
//! At each the cells are put in their slots, or in memory, where a debugger finds them.

use mvn_ir::{Home, Symbol, Var};
use mvn_source::Span;

use super::word::Word;
use crate::code::{Definition, EXECUTE, Op, Primitive};

/// The names of a loop's index, as seen from its own body and from the loops inside it.
const INDICES: [&str; 3] = ["I", "J", "K"];

impl Word<'_, '_> {
    pub(super) fn is_debugged(&self) -> bool {
        self.shared.program.marker().is_some() && !self.code.function.is_library
    }

    /// Marks the step at `at`, if it needs that.
    pub(super) fn mark(&mut self, word: &Definition, at: usize, is_label: bool) {
        if !self.is_debugged() || !(is_label || self.needs_mark(word, at)) {
            return;
        }
        self.settle();
        let passed = match word.steps[at].0 {
            Op::Call(callee) if self.effect.is_some() => {
                self.shared.effects.words[callee].as_ref().map_or(0, |effect| effect.takes)
            }
            _ => 0,
        };
        if let Some(mark) = self.shared.program.mark(&mut self.code) {
            mark.cells = self.stack.iter().filter_map(|cell| cell.var()).collect();
            mark.passed = passed;
        }
    }

    fn needs_mark(&self, word: &Definition, at: usize) -> bool {
        let (op, span) = &word.steps[at];
        let Some((previous, previous_span)) = word.steps[..at].last() else { return true };
        let line = |span: &Option<Span>| span.map(|span| self.shared.file.line_of(span));
        let calls_users_word = matches!(*op, Op::Call(callee)
            if callee == EXECUTE || self.shared.code.words[callee].span.is_some());
        let follows_a_store = matches!(
            previous,
            Op::Call(_) | Op::SetLocal(_) | Op::Primitive(Primitive::Store | Primitive::StoreByte)
        );
        line(span) != line(previous_span) || calls_users_word || follows_a_store || *op == Op::Halt
    }

    pub(super) fn describe_locals(&mut self, word: &Definition) {
        let Some(scope) = word.span else { return };
        for (name, var) in word.locals.iter().zip(self.locals.clone()) {
            self.describe(name, var, scope);
        }
    }

    /// In each loop `I` is a variable, whose scope is the loop's body; so are `J` and `K`.
    pub(super) fn describe_indices(&mut self, word: &Definition, return_depths: &[Option<usize>]) {
        // The loops that this step is in, the outermost first: where each starts, and its index.
        let mut around: Vec<(usize, Var)> = Vec::new();
        for (end, (op, end_span)) in word.steps.iter().enumerate().rev() {
            let Op::Loop { start, .. } = *op else { continue };
            let (Some(first), Some(last)) = (word.steps[start].1, *end_span) else { continue };
            let Some(depth @ 2..) = return_depths[start] else { continue };
            around.retain(|&(outer_start, _)| outer_start <= end);
            around.push((start, self.return_slot(depth - 1)));
            for (name, &(_, index)) in INDICES.iter().zip(around.iter().rev()) {
                self.describe(name, index, first.to(last));
            }
        }
    }

    fn describe(&mut self, name: &str, var: Var, scope: Span) {
        let symbol = Symbol {
            name: name.to_owned(),
            shape: self.shared.code.cells.shape(),
            scope: Some(scope),
            home: Home::Local(self.function, var),
        };
        self.shared.program.add_symbol(symbol, self.function);
    }
}
