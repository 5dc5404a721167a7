//! Labels: as near to the source's names as both original assemblers allow, and all distinct.

use std::collections::HashSet;

use mvn_core::Opcode;

#[derive(Default)]
pub(super) struct Names {
    /// In upper case.
    taken: HashSet<String>,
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
        for count in 2.. {
            if self.taken.insert(name.to_uppercase()) {
                break;
            }
            name = format!("{stem}_{count}");
        }
        name
    }
}
