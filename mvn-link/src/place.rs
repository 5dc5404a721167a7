//! Choosing each module's base.

use std::ops::Range;

use mvn_core::MEMORY_SIZE;

use crate::{Generation, Module, Operand};

/// The bases that an original linker gives.
pub(crate) fn by_rule(modules: &[Module], rule: Generation) -> Vec<u32> {
    let mut next = 0;
    let base = |module: &Module| {
        let base = next;
        next = match rule {
            Generation::Classic => {
                base + 2 * module.words().filter(|word| word.address.relocatable).count() as u32
            }
            Generation::Modern => {
                let ends = module.words().map(|word| word.bytes(base).end as u32);
                // The original would go back over earlier modules after a low absolute one.
                ends.max().unwrap_or(2).max(base)
            }
        };
        base
    };
    modules.iter().map(base).collect()
}

/// Bases at which nothing overlaps: after the modules before, else in any gap.
/// A module with no room goes after them all, where it is reported as not fitting.
pub(crate) fn to_fit(modules: &[Module]) -> Vec<u32> {
    let mut used = vec![false; MEMORY_SIZE];
    let fixed = modules.iter().flat_map(Module::words).filter(|word| !word.address.relocatable);
    for word in fixed {
        mark(&mut used, word.bytes(0));
    }
    let mut cursor: usize = 0;
    let base = |module: &Module| {
        let mut base = cursor;
        if let Some(extent) = extent(module) {
            let after = cursor.saturating_sub(extent.start).next_multiple_of(2);
            let free = |base: &usize| {
                let bytes = used.get(base + extent.start..base + extent.end);
                bytes.is_some_and(|bytes| !bytes.contains(&true))
            };
            // A later module stays off address 0, where it would be taken for the start.
            let candidates =
                (after..MEMORY_SIZE).step_by(2).chain((2..after.min(MEMORY_SIZE)).step_by(2));
            base = candidates.into_iter().find(free).unwrap_or_else(|| {
                let end = used.iter().rposition(|&byte| byte).map_or(0, |last| last + 1);
                after.max(end.saturating_sub(extent.start).next_multiple_of(2))
            });
            mark(&mut used, base + extent.start..base + extent.end);
            cursor = cursor.max(base + extent.end);
        } else if let Some(end) = module.words().map(|word| word.bytes(0).end).max() {
            cursor = cursor.max(end);
        }
        base as u32
    };
    modules.iter().map(base).collect()
}

fn mark(used: &mut [bool], bytes: Range<usize>) {
    used[bytes.start.min(MEMORY_SIZE)..bytes.end.min(MEMORY_SIZE)].fill(true);
}

/// The offsets that a module's relocatable part needs, gaps included.
fn extent(module: &Module) -> Option<Range<usize>> {
    let words = module.words().filter(|word| word.address.relocatable).map(|word| word.bytes(0));
    let unrecorded = unrecorded_space(module).map(|offset| offset.into()..usize::from(offset) + 2);
    words.chain(unrecorded).reduce(|all, one| all.start.min(one.start)..all.end.max(one.end))
}

/// The relocatable offsets that a modern object refers to. Its format leaves out reserved space,
/// so these are all that is known of a `$` before its first word or after its last.
pub(crate) fn unrecorded_space(module: &Module) -> impl Iterator<Item = u16> {
    let mut offsets = Vec::new();
    if module.generation == Some(Generation::Modern) {
        for word in module.words() {
            if let Operand::Relocatable { .. } = word.operand {
                offsets.push(word.value & 0xFFF);
            }
        }
        let exported = module.exports().filter_map(|export| export.address);
        offsets.extend(exported.filter(|it| it.relocatable).map(|it| it.value));
    }
    offsets.into_iter()
}

/// One module, as placed.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub name: String,
    pub base: u32,
    pub ranges: Vec<Range<usize>>,
    pub labels: Vec<(u32, String)>,
}

impl Part {
    pub(crate) fn new(module: &Module, base: u32) -> Self {
        let labels = module.labels.iter().map(|it| (it.address.placed(base), it.name.clone()));
        let ranges = merged(module.words().map(|word| word.bytes(base)).collect());
        Self { name: module.name.clone(), base, ranges, labels: labels.collect() }
    }

    pub(crate) fn size(&self) -> usize {
        self.ranges.iter().map(Range::len).sum()
    }

    pub(crate) fn end(&self) -> usize {
        self.ranges.last().map_or(0, |range| range.end)
    }
}

/// Sorts ranges, and joins those that touch.
pub(crate) fn merged(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    ranges
}
