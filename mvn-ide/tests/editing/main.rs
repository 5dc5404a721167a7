//! A project, asked as an editor asks it.

mod completion;
mod fixes;
mod hover;
mod names;
mod support;
