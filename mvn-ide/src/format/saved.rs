//! Changes the gaps in a file as it was saved. It works on code units, which are bytes unless the
//! file is in UTF-16; in every encoding that is read, a blank, a tab and a line end are one unit.

use mvn_source::{Encoding, SavedAs};

use super::Gap;

const BLANK: u16 = b' ' as u16;
const TAB: u16 = b'\t' as u16;
const CR: u16 = b'\r' as u16;
const LF: u16 = b'\n' as u16;
/// Unicode's separators of lines and of paragraphs, which decoding takes for line ends too.
const SEPARATORS: [char; 2] = ['\u{2028}', '\u{2029}'];

pub(super) fn with_gaps(bytes: &[u8], saved_as: SavedAs, gaps: &[Vec<Gap>]) -> Vec<u8> {
    if saved_as.encoding != Encoding::Utf16 {
        let (mark, text) = bytes.split_at(if saved_as.byte_order_mark { 3 } else { 0 });
        let units: Vec<_> = text.iter().map(|&byte| u16::from(byte)).collect();
        let separators = SEPARATORS.map(|it| it.to_string().bytes().map(u16::from).collect());
        let changed = change_lines(&units, &separators, gaps);
        return mark.iter().copied().chain(changed.into_iter().map(|unit| unit as u8)).collect();
    }
    let (mark, text) = bytes.split_at(if saved_as.byte_order_mark { 2 } else { 0 });
    // With no mark it was told by its zeros, which big-endian text has first.
    let is_big_endian = match mark {
        [] => text.iter().step_by(2).take(256).any(|&byte| byte == 0),
        _ => mark[0] == 0xFE,
    };
    let in_order = |unit: u16| if is_big_endian { unit } else { unit.swap_bytes() };
    let (pairs, odd_byte) = text.as_chunks();
    let units: Vec<_> = pairs.iter().map(|&pair| in_order(u16::from_be_bytes(pair))).collect();
    let changed = change_lines(&units, &SEPARATORS.map(|it| vec![it as u16]), gaps);
    let changed = changed.into_iter().flat_map(|unit| in_order(unit).to_be_bytes());
    mark.iter().copied().chain(changed).chain(odd_byte.iter().copied()).collect()
}

fn change_lines(mut units: &[u16], separators: &[Vec<u16>; 2], gaps: &[Vec<Gap>]) -> Vec<u16> {
    let line_ends = [&[CR, LF][..], &[CR], &[LF], &separators[0], &separators[1]];
    let mut changed = Vec::new();
    for gaps in gaps {
        let end_at = |at: usize| line_ends.iter().find(|end| units[at..].starts_with(end));
        let length = (0..units.len()).find_map(|at| Some(at + end_at(at)?.len()));
        let (line, rest) = units.split_at(length.unwrap_or(units.len()));
        changed.extend(change_line(line, gaps));
        units = rest;
    }
    changed.extend(units);
    changed
}

fn change_line(line: &[u16], gaps: &[Gap]) -> Vec<u16> {
    let blanks: Vec<_> = (0..line.len()).filter(|&at| matches!(line[at], BLANK | TAB)).collect();
    let mut changed = line.to_vec();
    // From the right, so that the places of the others stay.
    for gap in gaps.iter().rev() {
        let start = if gap.length == 0 { 0 } else { blanks[gap.blanks_before] };
        changed.splice(start..start + gap.length, std::iter::repeat_n(BLANK, gap.width));
    }
    changed
}
