//! From places in the expanded text back to the files as they were written.

use mvn_link::{Item, Module};
use mvn_source::{Diagnostic, Span, text};

use super::token::Token;
use super::{Expansion, Line, Use, chain};

impl Expansion {
    pub(super) fn line_at(&self, span: Span) -> Option<Line> {
        let at = self.lines.partition_point(|(start, _)| *start <= span.range().start);
        Some(self.lines.get(at.checked_sub(1)?)?.1)
    }

    fn tokens_in(&self, span: Span) -> &[(usize, Token)] {
        let first =
            self.tokens.partition_point(|(start, it)| start + it.text.len() <= span.range().start);
        let end = self.tokens.partition_point(|(start, _)| *start < span.range().end);
        &self.tokens[first..end.max(first)]
    }

    /// Where a span of the text was written, if that was in one piece.
    pub(super) fn origin(&self, span: Span) -> Option<Span> {
        let tokens = self.tokens_in(span);
        let follows = |pair: &[(usize, Token)]| {
            let (one, next) = (pair[0].1.span, pair[1].1.span);
            one.file() == next.file() && one.range().end == next.range().start
        };
        tokens.windows(2).all(follows).then_some(tokens.first()?.1.span.to(tokens.last()?.1.span))
    }

    /// Where a span of the text was written, if it was written exactly so. Only there can an edit
    /// be made.
    pub(super) fn exact_origin(&self, span: Span) -> Option<Span> {
        let is_unchanged = self.tokens_in(span).iter().all(|(_, token)| token.is_as_written);
        self.origin(span)
            .filter(|origin| is_unchanged && origin.range().len() == span.range().len())
    }

    fn place_of(&self, span: Span) -> Option<Span> {
        self.origin(span).or(self.line_at(span).map(|line| line.code))
    }

    /// The outermost use of a macro that brought a line, or else the line itself.
    pub(super) fn outermost(&self, line: Line) -> Span {
        let macros = chain(&self.uses, line.within).filter(|it| it.name.is_some());
        macros.last().map_or(line.code, |outermost| outermost.line)
    }

    pub(super) fn traced(&self, diagnostic: &Diagnostic) -> Diagnostic {
        let line = diagnostic.span().and_then(|span| self.line_at(span));
        let mut traced =
            diagnostic.clone().moved(|it| self.place_of(it), |it| self.exact_origin(it));
        let Some(line) = line else { return traced };
        // The fault may lie in an argument or in a constant's value, which were written elsewhere.
        let lies_in = |code: Span| {
            traced.span().is_some_and(|it| it.file() == code.file() && code.to(it) == code)
        };
        let uses: Vec<_> = chain(&self.uses, line.within).filter(|it| !lies_in(it.line)).collect();
        if !lies_in(line.code) {
            traced =
                traced.related(line.code, text!("it is put in here", "o trecho é inserido aqui"));
        }
        with_uses(traced, uses.into_iter())
    }

    pub(super) fn traced_module(&self, mut module: Module) -> Module {
        let whole_line = |span: Option<Span>| Some(self.outermost(self.line_at(span?)?));
        for item in &mut module.items {
            match item {
                Item::Word(word) => {
                    let written = word.span.and_then(|span| Some(self.line_at(span)?.code));
                    word.span = whole_line(word.span);
                    word.definition = if written == word.span { None } else { written };
                }
                Item::Import(import) => import.span = whole_line(import.span),
                Item::Export(export) => export.span = whole_line(export.span),
                _ => {}
            }
        }
        for label in &mut module.labels {
            label.span = label.span.and_then(|span| self.place_of(span));
        }
        module
    }
}

/// Names the uses that led to an error: the nearest two, and the first.
pub(super) fn with_uses<'a>(
    mut error: Diagnostic,
    uses: impl Iterator<Item = &'a Use>,
) -> Diagnostic {
    let mut uses: Vec<_> = uses.collect();
    if uses.len() > 3 {
        uses.drain(2..uses.len() - 1);
    }
    for entry in uses {
        let remark = match &entry.name {
            Some(name) => text!("in this use of `{name}`", "neste uso de `{name}`"),
            None => text!("included here", "incluído aqui"),
        };
        error = error.related(entry.line, remark);
    }
    error
}
