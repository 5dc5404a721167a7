//! The debugger in a browser. The page only draws: the machine is `mvn-debug`'s, and runs here.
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
mod engine;
mod http;
mod marks;
mod view;

use mvn_core::{Devices, Machine};
use mvn_debug::Build;
use mvn_source::{Diagnostics, Locale, Sources};

pub use console::PageConsole;
pub use http::Server;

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
}
