//! Everything that touches the operating system: files, the terminal, signals, real devices.

pub(crate) mod children;
pub(crate) mod device_list;
pub(crate) mod files;
pub(crate) mod guard;
pub(crate) mod input;
pub(crate) mod interrupt;
pub(crate) mod media;
pub(crate) mod messages;
pub(crate) mod output;
pub(crate) mod plan;
pub(crate) mod stdout;
pub(crate) mod terminal;
mod waiting;
