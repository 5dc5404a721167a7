//! Runs a test file's cases on a submission, and reports. Files come through a trait and every
//! device is in memory, so it grades in a browser as it does in a terminal.
//!
//! ```
//! use std::collections::BTreeMap;
//! use std::path::{Path, PathBuf};
//!
//! use mvn_driver::{Policy, Workspace};
//! use mvn_grade::{Grader, Report};
//! use mvn_source::Locale;
//!
//! let file = |name: &str, text: &str| BTreeMap::from([(PathBuf::from(name), text.into())]);
//! let tests = "sources = ['a.asm']\n[[case]]\nname = 'seven'\nexpect = { ac = 7 }";
//!
//! let mut workspace = Workspace::new(Policy::default());
//! let grader = Grader::new(Path::new("t.toml"), &file("t.toml", tests), &mut workspace).unwrap();
//! let grade = grader.grade("ana", &file("a.asm", "LV =7\nHM /0"));
//!
//! assert!(grade.passed());
//! let csv = grader.report(Report::Csv, &[grade], Locale::English);
//! assert_eq!(csv, "folder,points,max_points,seven\nana,1,1,1\n");
//! ```

mod confined;
mod grader;
mod inputs;
mod output;
mod places;
mod reader;
mod reference;
mod replay;
mod reports;
mod rules;
mod spec;
mod stage;
mod sweep;
mod syntax;
mod template;
mod trial;
mod verdict;

pub use grader::Grader;
pub use reports::Report;
pub use verdict::Grade;
