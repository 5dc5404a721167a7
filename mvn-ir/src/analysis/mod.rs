//! What can be known of a program without running it.

pub(crate) mod calls;
pub(crate) mod facts;
pub(crate) mod liveness;
pub(crate) mod ranges;
