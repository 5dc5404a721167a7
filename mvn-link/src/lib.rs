//! Modules, their files, and how they become a program.
//!
//! ```
//! use mvn_core::Model;
//! use mvn_link::{Generation, Layout, link, read};
//! use mvn_source::{Diagnostics, Sources};
//!
//! let mut sources = Sources::new();
//! let mut diagnostics = Diagnostics::new();
//! let classic = sources.add("main.mvn", "4000 0000 ; \"N<\"\nd000 8000\n");
//! let modern = sources.add("lib.int", "6000 0000 ; > N\n4000 0007\n");
//! let modules = [classic, modern].map(|file| read(&file, Model::Standard, &mut diagnostics).unwrap());
//!
//! let linked = link(&modules, Layout::Fit, &mut diagnostics).unwrap();
//! assert_eq!(linked.module().write(Generation::Classic), "0000 8002\n0002 0007\n");
//! ```

mod format;
mod library;
mod link;
mod lint;
mod map;
mod module;
mod overlap;
mod place;
mod program;
mod source_map;
mod symbols;

pub use format::{looks_like_machine_text, read};
pub use library::needed_from;
pub use link::{Layout, Linked, link};
pub use module::{
    Address, Compiled, Content, Export, Generation, Import, Item, Label, Module, Operand, Routine,
    Word,
};
pub use program::Program;
pub use source_map::{Away, MappedRoutine, MappedVariable, SourceMap, Spot, Storage};
