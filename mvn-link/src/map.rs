//! The link map: where each module went, what is free, and the symbols.

use std::ops::Range;

use mvn_core::MEMORY_SIZE;
use mvn_source::{Locale, printable, text};

use crate::Linked;
use crate::place::merged;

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
