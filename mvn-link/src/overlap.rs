//! Words that land on each other.

use mvn_core::MEMORY_SIZE;
use mvn_source::{Diagnostic, Diagnostics, text};

use crate::{Module, Word};

/// A word at its final place. Words of one `group` were already checked against each other.
pub(crate) struct Claim<'a> {
    pub word: &'a Word,
    pub base: u32,
    pub module: &'a Module,
    pub group: Option<(usize, bool)>,
}

impl Module {
    /// Warns where the module's own words overlap, wherever it is placed.
    pub fn warn_of_overlaps(&self, diagnostics: &mut Diagnostics) {
        for relocatable in [false, true] {
            let words = self.words().filter(|word| word.address.relocatable == relocatable);
            warn(words.map(|word| Claim { word, base: 0, module: self, group: None }), diagnostics);
        }
    }
}

/// One warning for each run of words that overwrite earlier ones.
pub(crate) fn warn<'a>(claims: impl Iterator<Item = Claim<'a>>, diagnostics: &mut Diagnostics) {
    let claims: Vec<_> = claims.collect();
    if claims.len() < 2 {
        return;
    }
    let mut owners: Vec<Option<&Claim>> = vec![None; MEMORY_SIZE];
    let mut runs: Vec<(&Claim, &Claim, std::ops::Range<usize>)> = Vec::new();
    for claim in &claims {
        let bytes = claim.word.bytes(claim.base);
        let Some(slots) = owners.get_mut(bytes.clone()) else { continue };
        let unchecked = |owner: &&Claim| owner.group.is_none() || owner.group != claim.group;
        if let Some(owner) = slots.iter().flatten().copied().find(unchecked) {
            match runs.last_mut() {
                Some((later, earlier, run))
                    if run.end == bytes.start
                        && (later.group, earlier.group) == (claim.group, owner.group) =>
                {
                    run.end = bytes.end;
                }
                _ => runs.push((claim, owner, bytes)),
            }
        }
        slots.fill(Some(claim));
    }
    for (later, earlier, run) in runs {
        let (first, last) = (run.start, run.end - 1);
        let (later_name, earlier_name) = (&later.module.name, &earlier.module.name);
        let cause = if std::ptr::eq(later.module, earlier.module) {
            text!(
                "addresses {first:03X}-{last:03X} are written twice in `{later_name}`",
                "os endereços {first:03X}-{last:03X} são escritos duas vezes em `{later_name}`"
            )
        } else {
            text!(
                "`{later_name}` overlaps `{earlier_name}` at {first:03X}-{last:03X}",
                "`{later_name}` se sobrepõe a `{earlier_name}` em {first:03X}-{last:03X}"
            )
        };
        let warning = Diagnostic::warning("overlap", cause)
            .at(later.word.span)
            .related(earlier.word.span, text!("this is overwritten", "esta palavra é sobrescrita"));
        diagnostics.push(warning.help(text!(
            "the later words win; if that is not meant, move one of the origins",
            "valem as últimas palavras; se não era essa a intenção, mude uma das origens"
        )));
    }
}
