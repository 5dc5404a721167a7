//! A limit on the work of a build. It is counted and not timed, so a source gives the same code
//! on every computer, however busy.

/// How much work may still be done. A unit is about the handling of one instruction or one fact.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    left: usize,
}

impl Budget {
    /// A budget of this many units.
    pub fn new(units: usize) -> Self {
        Self { left: units }
    }

    /// The units not yet spent.
    pub fn left(&self) -> usize {
        self.left
    }

    /// Spends some units, and says whether there were enough. If not, none are left.
    pub fn spend(&mut self, units: usize) -> bool {
        let is_enough = units <= self.left;
        self.left = self.left.saturating_sub(units);
        is_enough
    }

    /// Does `work` with at most `units`, and at most half of what is left, so that whatever comes
    /// after it has something too.
    pub(crate) fn share<T>(&mut self, units: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let lent = units.min(self.left / 2);
        let mut share = Self::new(lent);
        let result = work(&mut share);
        self.left -= lent - share.left;
        result
    }
}

impl Default for Budget {
    /// That of [`Program::optimize`](crate::Program::optimize): 8 million units.
    fn default() -> Self {
        Self::new(8_000_000)
    }
}
