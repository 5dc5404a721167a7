//! Where each place of a decoded text lies in the text as an editor holds it.
//!
//! Decoding joins CR and LF, composes accents and drops invisible marks. The raw text is cut into
//! clusters, each a character with the marks that follow it. A cluster is decoded alone, and where
//! that changes its length, both offsets are noted. Between such notes the two texts keep step.

use unicode_normalization::char::canonical_combining_class;

use crate::decode::normalize;

/// No more clusters than this compose into one character, as the letters of a Hangul syllable do.
const MOST_CLUSTERS_JOINED: usize = 4;

/// The byte offsets of a text, matched with those of the [file](crate::Sources::add) made from it.
#[derive(Clone, Debug, Default)]
pub struct Alignment {
    /// The clusters whose length changes, in order.
    changes: Vec<Change>,
}

#[derive(Clone, Copy, Debug)]
struct Change {
    raw_start: usize,
    raw_end: usize,
    start: usize,
    end: usize,
}

impl Alignment {
    /// Matches `raw` with `decoded`, which is the text of the file made from it.
    pub fn new(raw: &str, decoded: &str) -> Self {
        let mut changes = Vec::new();
        let mut raw_start = 0;
        let mut start = 0;
        while raw_start < raw.len() && raw != decoded {
            let (raw_length, length) =
                next_pair(&raw[raw_start..], decoded.get(start..).unwrap_or_default());
            let change =
                Change { raw_start, raw_end: raw_start + raw_length, start, end: start + length };
            if raw_length != length {
                changes.push(change);
            }
            raw_start = change.raw_end;
            start = change.end;
        }
        Self { changes }
    }

    /// The decoded offset of a raw one. Within a cluster that changed, it is that of its start.
    pub fn to_decoded(&self, raw: usize) -> usize {
        let earlier = self.changes.partition_point(|change| change.raw_start <= raw);
        match self.changes[..earlier].last() {
            Some(change) if raw < change.raw_end => change.start,
            Some(change) => change.end + (raw - change.raw_end),
            None => raw,
        }
    }

    /// The raw offsets of a decoded range. What was dropped at its two edges stays outside it.
    pub fn to_raw(&self, range: std::ops::Range<usize>) -> std::ops::Range<usize> {
        let before_start = self.changes.partition_point(|change| change.start <= range.start);
        let start = match self.changes[..before_start].last() {
            Some(change) if range.start < change.end => change.raw_start,
            Some(change) => change.raw_end + (range.start - change.end),
            None => range.start,
        };
        let before_end = self.changes.partition_point(|change| change.start < range.end);
        let end = match self.changes[..before_end].last() {
            Some(change) => change.raw_end + range.end.saturating_sub(change.end),
            None => range.end,
        };
        start..end.max(start)
    }
}

/// The lengths of the least that `raw` starts with that is decoded as `decoded` starts.
fn next_pair(raw: &str, decoded: &str) -> (usize, usize) {
    let first = cluster_length(raw);
    if first == 1 && !raw.starts_with('\r') {
        return (1, decoded.len().min(1));
    }
    let mut length = 0;
    for _ in 0..MOST_CLUSTERS_JOINED {
        length += cluster_length(&raw[length..]);
        let alone = normalize(&raw[..length]).text;
        if decoded.starts_with(&alone) {
            return (length, alone.len());
        }
    }
    (first, decoded.ceil_char_boundary(first))
}

fn cluster_length(text: &str) -> usize {
    if text.starts_with("\r\n") {
        return 2;
    }
    let mut later = text.char_indices().skip(1);
    later.find(|&(_, c)| canonical_combining_class(c) == 0).map_or(text.len(), |(at, _)| at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_found_after_whatever_decoding_changes() {
        let pieces = [
            "\r\n",
            "\r",
            "\u{FEFF}",
            "\u{200B}",
            "\u{A0}",
            "c\u{327}",
            "a\u{303}\u{323}",
            "😀",
            "\u{2028}",
            "\u{1100}\u{1161}\u{11A8}",
            "\u{212B}",
            "\u{958}",
            "\x1A",
            "x",
            "",
        ];
        for first in pieces {
            for second in pieces {
                let raw = format!("{first}{second}{first}WORD{second}");
                let decoded = normalize(&raw).text;
                let alignment = Alignment::new(&raw, &decoded);
                let at = decoded.find("WORD").unwrap();
                assert_eq!(&raw[alignment.to_raw(at..at + 4)], "WORD", "{raw:?}");
                assert_eq!(alignment.to_decoded(raw.find("ORD").unwrap()), at + 1, "{raw:?}");
            }
        }
    }

    #[test]
    fn a_composed_letter_is_taken_whole() {
        let raw = "ac\u{327}a\u{303}o\r\n";
        let alignment = Alignment::new(raw, "ação\n");
        assert_eq!(&raw[alignment.to_raw(1..5)], "c\u{327}a\u{303}");
        assert_eq!(alignment.to_raw(6..6), 8..8);
    }
}
