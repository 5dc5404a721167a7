//! The way from source to program, for every command, editor and page: names and bytes go in,
//! and a program and diagnostics come out. It touches no file, terminal or clock of its own.
//!
//! A [`Recipe`] says how to build, [`Files`] gives the bytes, and a [`Workspace`] collects the
//! texts and what there is to say about them, under a [`Policy`] of warnings.
//!
//! ```
//! use std::collections::BTreeMap;
//! use std::path::PathBuf;
//!
//! use mvn_driver::{Policy, Recipe, Workspace};
//!
//! let name = PathBuf::from("answer.pl0");
//! let files = BTreeMap::from([(name.clone(), b"VAR x; x := 6 * 7.".to_vec())]);
//! let mut workspace = Workspace::new(Policy::default());
//!
//! let build = Recipe::default().build(&[name], &files, &mut workspace).unwrap();
//! assert!(workspace.take_diagnostics().is_empty());
//! assert_eq!(build.program.variables()[0].name, "x");
//! ```

mod compile;
mod files;
mod follow;
mod languages;
mod policy;
mod recipe;
mod simulate;
mod targets;
mod waivers;
mod warnings;
mod workspace;

pub use compile::{Product, Stage};
pub use files::{Contents, FileKind, Files};
pub use languages::{FrontEnd, Starter};
pub use policy::Policy;
pub use recipe::{Level, Recipe};
pub use simulate::Simulated;
pub use targets::Target;
pub use warnings::{Group, Warning};
pub use workspace::Workspace;
