//! The places in the source that a program refers to.

use mvn_source::Span;

use crate::Program;

impl Program {
    /// Replaces each place in the source by what `change` makes of it.
    pub fn move_spans(&mut self, change: impl Fn(Span) -> Span) {
        let update = |span: &mut Option<Span>| *span = span.map(&change);
        for block in self.functions.iter_mut().flat_map(|function| &mut function.blocks) {
            update(&mut block.exit_span);
            for instruction in &mut block.instructions {
                update(&mut instruction.span);
            }
        }
        for symbol in &mut self.symbols {
            update(&mut symbol.scope);
        }
        for constant in &mut self.names.constants {
            update(&mut constant.scope);
        }
        for (_, span) in self.probes.iter_mut().flat_map(|probes| probes.values_mut()) {
            *span = change(*span);
        }
        for mark in &mut self.marks {
            mark.span = change(mark.span);
        }
    }
}
