//! The built commands, run as users run them.

mod adapter;
mod arithmetic;
mod birl;
mod commands;
#[cfg(unix)]
mod console;
mod debugger;
mod findings;
mod formatting;
mod forth;
mod fuzz;
mod grading;
mod grammars;
mod habits;
#[cfg(unix)]
mod hosted;
mod hostile;
mod language_server;
mod languages;
mod linking;
mod macros;
mod monitor;
mod no_file_lost;
mod pl0;
mod policy;
mod random;
mod recovery;
mod recursion;
mod reference;
mod runs;
mod runtime;
mod saved_files;
mod sizes;
#[path = "../support/mod.rs"]
mod support;
mod targets;
#[cfg(unix)]
mod terminal;
mod web;
mod windows;

use support::sandbox;
