//! The `allow(NAME)` comments of a file, each of which silences a warning on its own line.

use std::collections::BTreeSet;
use std::sync::Arc;

use mvn_source::{SourceFile, Span};

use crate::Warning;

/// A file's waivers are found once, since a long line may draw thousands of warnings.
#[derive(Debug)]
pub(crate) struct Waivers {
    file: Arc<SourceFile>,
    by_line: BTreeSet<(usize, &'static str)>,
}

impl Waivers {
    /// The waivers of a file, if it has any.
    pub(crate) fn of(file: &Arc<SourceFile>) -> Option<Self> {
        let mut by_line = BTreeSet::new();
        for after_opening in file.text().split("allow(").skip(1) {
            let list = after_opening.split([')', '\n']).next().unwrap_or_default();
            let line = file.line_of(file.span_of(list));
            for warning in list.split(',').filter_map(|name| Warning::named(name.trim())) {
                by_line.insert((line, warning.name));
            }
        }
        (!by_line.is_empty()).then(|| Self { file: Arc::clone(file), by_line })
    }

    pub(crate) fn cover(&self, name: &'static str, span: Span) -> bool {
        span.file() == self.file.id() && self.by_line.contains(&(self.file.line_of(span), name))
    }
}
