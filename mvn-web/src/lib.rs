//! The debugger in a browser. The page only draws: the machine is `mvn-debug`'s, and runs in an
//! [`Engine`], behind the local server or in the playground's worker.
//!
//! ```no_run
//! # fn debug(project: &mut dyn mvn_web::Project) -> std::io::Result<()> {
//! let server = mvn_web::Server::bind(0)?;
//! println!("{}", server.url());
//! server.serve(project)
//! # }
//! ```

mod command;
mod console;
mod devices;
mod engine;
mod listing;
mod marks;
#[cfg(feature = "server")]
mod server;
mod variables;
mod view;

use mvn_core::{Devices, Machine};
use mvn_debug::{Build, Session};
use mvn_source::{Diagnostic, Diagnostics, Locale, Sources, Text, printable};
use serde_json::{Value, json};

pub use console::PageConsole;
pub use engine::Engine;
#[cfg(feature = "server")]
pub use server::Server;

/// What is being debugged, as its owner knows it.
pub trait Project {
    /// Builds it again, adding its files to `sources`.
    fn build(&mut self, sources: &mut Sources, diagnostics: &mut Diagnostics) -> Option<Build>;
    /// Whether a file was saved since the last build.
    fn has_changed(&mut self) -> bool;
    /// A machine and its devices as they are switched on.
    fn switch_on(&mut self, console: PageConsole) -> (Machine, Devices<PageConsole>);
    /// The language that the page starts in.
    fn locale(&self) -> Locale;
    /// What the page's help says of the machine, in Markdown.
    fn reference(&self) -> Text {
        Text::default()
    }
    /// Sets up a run whose program was just loaded: its checks, its entry, its first values.
    fn launch(&mut self, _session: &mut Session<PageConsole>) -> Result<(), Diagnostic> {
        Ok(())
    }
    /// Attaches the devices that have files, just before the first step, and says what failed.
    /// Opening a disk may empty it, which a program that never starts must not cause.
    fn connect(&mut self, _devices: &mut Devices<PageConsole>) -> Vec<Diagnostic> {
        Vec::new()
    }
    /// What becomes of a warning from the run.
    fn judge(&mut self, warning: Diagnostic) -> Option<Diagnostic> {
        Some(warning)
    }
}

/// A message as the page gets it: in both languages, so that it can switch without asking again.
fn both(text: &Text) -> Value {
    json!({ "en": printable(text.get(Locale::English)), "pt": printable(text.get(Locale::Portuguese)) })
}
