//! Labels: as near to the source's names as both original assemblers allow, and all distinct.

use std::collections::{HashMap, HashSet};

use mvn_core::Opcode;

#[derive(Default)]
pub(super) struct Names {
    /// In upper case.
    taken: HashSet<String>,
    /// For each stem in upper case, the last number tried after it.
    counts: HashMap<String, usize>,
}

impl Names {
    /// No label of the program's starts with `_`, as all of the runtime's do.
    pub(super) fn fresh(&mut self, wanted: &str) -> String {
        let plain: String = wanted
            .trim_start_matches('_')
            .chars()
            .take(32)
            .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' })
            .collect();
        let is_reserved =
            Opcode::from_mnemonic(&plain).is_some() || plain.eq_ignore_ascii_case("K");
        let stem = match plain.chars().next() {
            Some(first) if first.is_ascii_alphabetic() => {
                plain + if is_reserved { "_" } else { "" }
            }
            _ => format!("V{plain}"),
        };
        let mut name = stem.clone();
        let count = self.counts.entry(stem.to_uppercase()).or_insert(1);
        while !self.taken.insert(name.to_uppercase()) {
            *count += 1;
            name = format!("{stem}_{count}");
        }
        name
    }
}
