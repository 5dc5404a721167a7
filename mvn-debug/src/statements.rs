//! Where a compiled program starts a statement, and where it enters a line.
//!
//! Both depend on the statement that the same call did before, which the timeline keeps. A line is
//! entered from another line, or by a loop that goes back within it. Steps and breakpoints stop
//! there and nowhere else, so coming back from a call, or to a line's second statement, is no stop.

use mvn_link::SourceMap;
use mvn_source::Span;

use crate::Build;

/// A call comes to `address`, having last gone through the start at `previous`.
#[derive(Clone, Copy)]
pub(crate) struct Arrival {
    pub address: u16,
    pub previous: Option<u16>,
}

pub(crate) fn statement_from(map: &SourceMap, start: Option<u16>) -> Option<Span> {
    map.spots.get(&start?)?.starts
}

impl Arrival {
    /// The statement that it starts, if it does.
    pub(crate) fn starts(self, map: &SourceMap) -> Option<Span> {
        let spot = map.spots.get(&self.address)?;
        let statement = spot.starts?;
        let previous = statement_from(map, self.previous);
        let goes_on = previous.is_some() && [spot.starts, spot.also_ends].contains(&previous);
        (map.is_exact || !goes_on).then_some(statement)
    }

    pub(crate) fn enters_line(self, build: &Build) -> bool {
        let Some(map) = build.program.source_map() else { return false };
        let Some(statement) = self.starts(map) else { return false };
        let Some(previous) = statement_from(map, self.previous) else { return true };
        // By their ends, since an operation ends after the operands that are worked out first.
        let goes_back = statement.range().end < previous.range().end;
        build.line_of(statement) != build.line_of(previous)
            || goes_back
            || self.previous == Some(self.address)
    }

    pub(crate) fn enters_routine(self) -> bool {
        self.previous.is_none()
    }
}
