//! A project, asked as an editor asks it.

mod completion;
mod fixes;
mod hover;
mod macros;
mod names;
mod support;
