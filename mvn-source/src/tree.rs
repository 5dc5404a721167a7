//! A syntax tree as people read it.

use std::fmt;

/// A label and the trees under it. It is shown as an indented outline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    label: String,
    children: Vec<Tree>,
}

impl Tree {
    /// A node.
    pub fn new(label: impl Into<String>, children: impl IntoIterator<Item = Self>) -> Self {
        Self { label: label.into(), children: children.into_iter().collect() }
    }

    /// A node with nothing under it.
    pub fn leaf(label: impl Into<String>) -> Self {
        Self::new(label, [])
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending = vec![(0, self)];
        while let Some((indent, tree)) = pending.pop() {
            writeln!(out, "{:indent$}{}", "", crate::printable(&tree.label))?;
            pending.extend(tree.children.iter().rev().map(|child| (indent + 2, child)));
        }
        Ok(())
    }
}
