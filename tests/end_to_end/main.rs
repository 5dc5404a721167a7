//! The built commands, run as users run them.

mod commands;
mod linking;
mod manual;
mod monitor;
mod recorded;
mod sandbox;
#[cfg(unix)]
mod terminal;
