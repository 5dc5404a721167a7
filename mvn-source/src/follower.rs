//! The checks of a compiled program's source, which take no room in the machine.
//!
//! The machine runs the same code with them as without. Beside it the source is run again, by a
//! follower that knows what each pointer is for and which values were never set.

use std::collections::HashMap;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::{Diagnostic, Span};

/// What the machine has done so far.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The bytes that it has read from the keyboard.
    pub input: Vec<u8>,
    /// How many times it has come to each statement from another.
    pub visits: HashMap<Span, u64>,
    /// How many instructions it has run.
    pub steps: u64,
    /// It has halted or failed, or will never end.
    pub has_ended: bool,
}

/// One run of a source, which stays behind a machine's run of its code.
pub trait Follower: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Gives a variable the bytes that the user stored in it before the run; says whether it could.
    fn set(&mut self, name: &str, scope: Option<Span>, bytes: &[u8]) -> bool;

    /// Catches up with the machine, and gives the mistakes on the way.
    fn follow(&mut self, progress: &Progress) -> Vec<Diagnostic>;
}

type Start = dyn Fn() -> Option<Box<dyn Follower>> + Send + Sync + RefUnwindSafe;

/// Makes a follower for each run of one program.
#[derive(Clone)]
pub struct Followers(Arc<Start>);

impl Followers {
    /// `start` gives `None` if the source has nothing to check.
    pub fn new(
        start: impl Fn() -> Option<Box<dyn Follower>> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self(Arc::new(start))
    }

    /// A follower at the start of the program.
    pub fn start(&self) -> Option<Box<dyn Follower>> {
        (self.0)()
    }
}

impl fmt::Debug for Followers {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Followers")
    }
}

/// They are no part of what a program is, so all count as equal.
impl PartialEq for Followers {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Followers {}
