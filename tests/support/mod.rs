//! What the test binaries share.

#![allow(dead_code, reason = "each test binary uses only a part of this")]

pub(crate) mod binaries;
pub(crate) mod framing;
pub(crate) mod hosts;
pub(crate) mod sandbox;
pub(crate) mod server;
