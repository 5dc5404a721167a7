//! What the page can ask.

use std::collections::BTreeSet;

use mvn_debug::Motion;
use serde::Deserialize;

#[derive(Deserialize)]
pub(crate) struct Request {
    /// The build that the page has; it is sent the program only if there is a newer one.
    #[serde(default)]
    pub revision: u64,
    /// The first address of the memory table.
    #[serde(default)]
    pub window: u16,
    /// The side panel that is in sight, if it needs more than every answer has.
    #[serde(default)]
    pub panel: Panel,
    /// The arrays whose elements are in sight.
    #[serde(default)]
    pub unfolded: Vec<String>,
    #[serde(flatten)]
    pub command: Command,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Panel {
    Log,
    Devices,
    #[default]
    #[serde(other)]
    Other,
}

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case")]
pub(crate) enum Command {
    Look,
    Help,
    Step {
        unit: Unit,
        #[serde(rename = "backward")]
        direction: Direction,
    },
    Run {
        speed: Option<Speed>,
        #[serde(rename = "backward")]
        direction: Direction,
    },
    Pause,
    Reset,
    Seek {
        step: u64,
    },
    /// All the breakpoints on lines, from an editor that keeps them itself.
    BreakLines {
        lines: BTreeSet<(String, usize)>,
    },
    /// Each of these three sets a point, or takes it away.
    BreakLine {
        file: String,
        line: usize,
    },
    BreakAddress {
        address: u16,
    },
    Watch {
        address: u16,
        reads: bool,
    },
    Set {
        place: String,
        value: String,
    },
    /// An expression to display, `x = 3`, or a `break` or `watch` as the monitor takes it.
    Ask {
        text: String,
    },
    Frame {
        frame: usize,
    },
    Undisplay {
        number: u32,
    },
    /// Takes away a point that was typed.
    Delete {
        number: u32,
    },
    Find {
        place: String,
    },
    Type {
        text: String,
    },
    EndInput,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Unit {
    Cycle,
    Instruction,
    Line,
    Over,
    Out,
}

#[derive(Clone, Copy, Deserialize)]
pub(crate) struct Speed {
    pub unit: Unit,
    pub per_second: std::num::NonZeroU32,
}

/// The page sends it as whether to go backward.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(from = "bool")]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl From<bool> for Direction {
    fn from(is_backward: bool) -> Self {
        if is_backward { Self::Backward } else { Self::Forward }
    }
}

impl From<Unit> for Motion {
    fn from(unit: Unit) -> Self {
        match unit {
            Unit::Cycle => Self::Cycle,
            Unit::Instruction => Self::Instruction,
            Unit::Line => Self::Line,
            Unit::Over => Self::Over,
            Unit::Out => Self::Out,
        }
    }
}
