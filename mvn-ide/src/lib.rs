//! What an editor asks of a source. It asks the real assembler and front ends, and has no parser,
//! no protocol and no I/O of its own.
//!
//! A [`Project`] holds the texts, and answers for one of them at a [`Position`].
//!
//! ```
//! use mvn_ide::{Position, Project};
//!
//! let mut project = Project::default();
//! project.open("a.asm", "LOOP SUB ONE\n JP LOOP\nONE K =1\n", None);
//!
//! let problems = project.problems("a.asm");
//! assert_eq!(problems[0].fixes[0].edit.text, "SB");
//! let label = &project.definitions("a.asm", Position::new(1, 5))[0];
//! assert_eq!(label.range.start, Position::new(0, 0));
//!
//! let tidy = mvn_ide::format_assembly("a.asm", b"LOOP LD N ;again\r\n JP LOOP\r\n").unwrap();
//! assert_eq!(tidy, b"LOOP    LD  N           ;again\r\n        JP  LOOP\r\n");
//! ```

mod complete;
mod document;
mod format;
mod highlight;
mod hints;
mod hover;
mod includes;
mod index;
mod modules;
mod navigate;
mod outline;
mod position;
mod problems;
mod project;
mod reference;
mod rename;

pub use complete::Completion;
pub use format::format_assembly;
pub use highlight::Highlight;
pub use hints::Hint;
pub use hover::Hover;
pub use modules::ProgramFiles;
pub use navigate::{Location, Occurrence};
pub use outline::Symbol;
pub use position::{Position, Range, TextEdit};
pub use problems::{Fix, Problem};
pub use project::Project;
pub use reference::{Entry, Example, Topic};
