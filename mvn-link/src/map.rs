//! The link map: where each module went, what is free, and the symbols.

use std::ops::Range;

use mvn_core::MEMORY_SIZE;
use mvn_source::{Locale, printable, text};

use crate::{Linked, Module};

/// One module, as placed.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub name: String,
    pub base: u32,
    ranges: Vec<Range<usize>>,
    labels: Vec<(u32, String)>,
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

fn merged(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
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

impl Linked {
    /// The text of the map.
    pub fn map(&self, locale: Locale) -> String {
        let mut rows: Vec<(Range<usize>, &str)> = Vec::new();
        for part in &self.parts {
            rows.extend(part.ranges.iter().map(|range| (range.clone(), part.name.as_str())));
        }
        let taken = merged(rows.iter().map(|(range, _)| range.clone()).collect());
        let starts = [0].into_iter().chain(taken.iter().map(|range| range.end));
        let ends = taken.iter().map(|range| range.start).chain([MEMORY_SIZE]);
        let gaps = starts.zip(ends).filter(|(start, end)| start < end);
        rows.extend(gaps.map(|(start, end)| (start..end, locale.pick("(free)", "(livre)"))));
        rows.sort_by_key(|(range, _)| range.start);

        let mut map =
            locale.pick("From  To   Bytes  Module\n", "De    Até  Bytes  Módulo\n").to_owned();
        for (range, name) in rows {
            map += &format!(
                "{:03X}   {:03X}  {:5}  {name}\n",
                range.start,
                range.end - 1,
                range.len()
            );
        }
        let used: usize = taken.iter().map(Range::len).sum();
        let free = MEMORY_SIZE - used;
        map += text!(
            "\n{used} bytes used, {free} bytes free\n\nAddress  Symbol\n",
            "\n{used} bytes usados, {free} bytes livres\n\nEndereço Símbolo\n"
        )
        .get(locale);
        let mut labels = Vec::new();
        for part in &self.parts {
            labels.extend(part.labels.iter().map(|(address, name)| (address, name, &part.name)));
        }
        labels.sort();
        for (address, name, module) in labels {
            map += &format!("{address:03X}      {name:20} {module}\n");
        }
        for import in self.module.imports() {
            map +=
                &format!("---      {:20} {}\n", import.name, locale.pick("(open)", "(em aberto)"));
        }
        printable(&map).into_owned()
    }
}
