//! One run of a program: a plain [`Session`], or a [`Debugger`] that can go back. It has no
//! screen: the commands and the browser show it.
//!
//! ```
//! use mvn_core::{Devices, Machine, Model, ScriptedConsole};
//! use mvn_debug::{Build, Debugger, Motion, Pause};
//! use mvn_link::{Layout, Program, link, read};
//! use mvn_source::{Diagnostics, Sources};
//!
//! let mut sources = Sources::new();
//! let mut diagnostics = Diagnostics::new();
//! let file = sources.add("a.mvn", "0000 3007\n0002 9010\n0004 C004\n");
//! let module = read(&file, Model::Standard, &mut diagnostics).unwrap();
//! let linked = link(&[module], Layout::Fit, &mut diagnostics).unwrap();
//!
//! let devices = Devices::new(Model::Standard, ScriptedConsole::default());
//! let mut debugger = Debugger::new(Machine::new(Model::Standard), devices);
//! debugger.load(Build { sources, program: Program::new(&linked, Model::Standard) });
//!
//! let run = debugger.plan(Motion::Continue);
//! assert!(matches!(debugger.proceed(&run, 1000), Some(Pause::Stopped(_))));
//! debugger.watch("10", Default::default()).unwrap();
//! let back = debugger.plan_backward(Motion::Continue);
//! debugger.proceed(&back, 1000);
//! assert_eq!(debugger.machine().registers().ic, 2); // just before the store
//! ```

mod assign;
mod build;
mod calls;
mod check;
mod condition;
mod culprit;
mod data_stack;
mod debugger;
mod endless;
mod explain;
mod expression;
mod followed;
mod history;
mod inspect;
mod mistake;
mod motion;
mod names;
mod past;
mod place;
mod points;
mod profile;
mod scene;
mod scope;
mod session;
mod setup;
mod shadow;
mod statements;
mod stops;
mod targets;
mod timeline;
mod transfers;
mod upcoming;
mod value;
mod watch;

pub use build::Build;
pub use calls::Frame;
pub use check::{Checker, Checking};
pub use culprit::Recorder;
pub use debugger::Debugger;
pub use explain::{explain_notice, explain_transfer};
pub use inspect::{Activation, Value};
pub use motion::{Motion, Pause, Run};
pub use place::Place;
pub use points::{Access, Point};
pub use profile::Profile;
pub use session::{Ending, Session};
pub use setup::Setup;
pub use transfers::Transferred;
