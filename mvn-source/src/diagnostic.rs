//! Errors and warnings as values.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::suggest::question;
use crate::{Span, Text};

/// An error or a warning: its cause, its place and how to fix it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(crate) is_error: bool,
    pub(crate) is_common: bool,
    pub(crate) name: Option<&'static str>,
    pub(crate) message: Text,
    pub(crate) span: Option<Span>,
    pub(crate) related: Vec<(Span, Text)>,
    pub(crate) help: Vec<Text>,
    // Boxed, since a diagnostic is the error of many results, and few have edits.
    edits: Box<[Edit]>,
}

/// A piece of advice that an editor can carry out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What to take out. It is empty for an insertion.
    pub span: Span,
    /// What to put there.
    pub text: String,
}

impl Diagnostic {
    /// Something that stops the build.
    pub fn error(message: Text) -> Self {
        Self {
            is_error: true,
            is_common: false,
            name: None,
            message,
            span: None,
            related: Vec::new(),
            help: Vec::new(),
            edits: Box::default(),
        }
    }

    /// Something that is probably a mistake. Users allow or deny it by `name`.
    pub fn warning(name: &'static str, message: Text) -> Self {
        Self { is_error: false, name: Some(name), ..Self::error(message) }
    }

    /// Sets the place, if there is one.
    #[must_use]
    pub fn at(mut self, span: impl Into<Option<Span>>) -> Self {
        self.span = span.into();
        self
    }

    /// Points at another place that has to do with it.
    #[must_use]
    pub fn related(mut self, span: impl Into<Option<Span>>, remark: Text) -> Self {
        self.related.extend(span.into().map(|span| (span, remark)));
        self
    }

    /// Adds a way to fix it, if there is one.
    #[must_use]
    pub fn help(mut self, fix: impl Into<Option<Text>>) -> Self {
        self.help.extend(fix.into());
        self
    }

    /// Offers to put `text` in place of `span`. Several edits are alternatives, the likeliest first.
    #[must_use]
    pub fn edit(mut self, span: Span, text: impl Into<String>) -> Self {
        let mut edits = self.edits.into_vec();
        edits.push(Edit { span, text: text.into() });
        self.edits = edits.into();
        self
    }

    /// Offers to put `text`, if there is one, in the diagnostic's own place.
    #[must_use]
    pub fn instead(self, text: Option<impl Into<String>>) -> Self {
        match (self.span, text) {
            (Some(span), Some(text)) => self.edit(span, text),
            _ => self,
        }
    }

    /// Asks "did you mean", and offers the [edit](Self::instead), if something may have been meant.
    #[must_use]
    pub fn suggest(self, meant: Option<&str>) -> Self {
        self.help(meant.map(question)).instead(meant)
    }

    /// Says that all the diagnostics with this message have one cause, which a terminal then
    /// shows once, with the other places listed.
    #[must_use]
    pub fn common(self) -> Self {
        Self { is_common: true, ..self }
    }

    /// Whether `earlier` has said this already; see [`common`](Self::common).
    pub fn repeats(&self, earlier: &Self) -> bool {
        self.is_common && earlier.is_common && self.message == earlier.message
    }

    /// Moves this diagnostic to another text: `place` says where each place lies in it, and
    /// `edited` where each edit does. Those that have none there are dropped.
    #[must_use]
    pub fn moved(
        mut self,
        place: impl Fn(Span) -> Option<Span>,
        edited: impl Fn(Span) -> Option<Span>,
    ) -> Self {
        self.span = self.span.and_then(&place);
        let related = self.related.into_iter();
        self.related = related.filter_map(|(span, remark)| Some((place(span)?, remark))).collect();
        let edits = self.edits.into_iter();
        self.edits = edits.filter_map(|it| Some(Edit { span: edited(it.span)?, ..it })).collect();
        self
    }

    /// Makes an error of a warning.
    #[must_use]
    pub fn denied(self) -> Self {
        Self { is_error: true, ..self }
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// The name of the warning.
    pub fn name(&self) -> Option<&'static str> {
        self.name
    }

    /// The cause.
    pub fn message(&self) -> &Text {
        &self.message
    }

    /// The place.
    pub fn span(&self) -> Option<Span> {
        self.span
    }

    /// The ways to fix it.
    pub fn fixes(&self) -> &[Text] {
        &self.help
    }

    /// The edits that it offers, of which one is to be chosen.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The other places that have to do with it, each with a remark.
    pub fn related_places(&self) -> &[(Span, Text)] {
        &self.related
    }
}

/// The diagnostics of one run. Past a limit they are counted and not kept.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    screen: Option<Screen>,
}

type Judge = dyn Fn(Diagnostic) -> Option<Diagnostic> + Send + Sync + RefUnwindSafe;

#[derive(Clone)]
struct Screen(Arc<Judge>);

impl fmt::Debug for Screen {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Screen")
    }
}

impl Diagnostics {
    /// How many errors are kept, and how many warnings.
    pub const LIMIT: usize = 100;

    /// An empty list of diagnostics.
    pub fn new() -> Self {
        Self::default()
    }

    /// From now on `judge` may change or drop each diagnostic before it counts toward the
    /// [limit](Self::LIMIT), so that warnings that nobody wants never hide those that matter.
    pub fn screen_with(
        &mut self,
        judge: impl Fn(Diagnostic) -> Option<Diagnostic> + Send + Sync + RefUnwindSafe + 'static,
    ) {
        self.screen = Some(Screen(Arc::new(judge)));
    }

    /// Records a diagnostic.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let judged = match &self.screen {
            Some(Screen(judge)) => judge(diagnostic),
            None => Some(diagnostic),
        };
        let Some(diagnostic) = judged else { return };
        let count = self.count_of(&diagnostic);
        *count += 1;
        if *count <= Self::LIMIT {
            self.kept.push(diagnostic);
        }
    }

    /// Replaces each diagnostic by what `change` makes of it, or drops it.
    pub fn revise(&mut self, mut change: impl FnMut(Diagnostic) -> Option<Diagnostic>) {
        for diagnostic in std::mem::take(&mut self.kept) {
            *self.count_of(&diagnostic) -= 1;
            if let Some(changed) = change(diagnostic) {
                *self.count_of(&changed) += 1;
                self.kept.push(changed);
            }
        }
    }

    /// How many errors there were, kept or not.
    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// Whether there was any error.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether further errors would go unseen, so that looking for them is pointless.
    pub fn is_full(&self) -> bool {
        self.errors > Self::LIMIT
    }

    /// Whether there is nothing to report.
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// The diagnostics that were kept, in the order of their places.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        let mut sorted: Vec<_> = self.kept.iter().collect();
        sorted.sort_by_key(|diagnostic| (diagnostic.span.is_none(), diagnostic.span));
        sorted.into_iter()
    }

    /// The count that a diagnostic belongs to: that of the errors, or that of the warnings.
    fn count_of(&mut self, diagnostic: &Diagnostic) -> &mut usize {
        if diagnostic.is_error { &mut self.errors } else { &mut self.warnings }
    }

    pub(crate) fn some_left_out(&self) -> bool {
        self.errors + self.warnings > self.kept.len()
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        let mut all = Self::new();
        all.push(diagnostic);
        all
    }
}
