//! "Did you mean".

use crate::{Text, text};

const LONGEST_COMPARED: usize = 64;
const MOST_CANDIDATES: usize = 10_000;

/// The candidate that `typed` is most likely a slip for, letter case aside.
/// Ties go to the first in alphabetical order.
pub fn closest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if typed.len() > LONGEST_COMPARED {
        return None;
    }
    let typed = typed.to_lowercase();
    let length = typed.chars().count();
    // One slip in three letters: `totla` is near `total`, and `x` is near nothing but `X`.
    let tolerated = if length < 2 { 0 } else { (length / 3).max(1) };
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(typed.len()) <= 2 * tolerated)
        .take(MOST_CANDIDATES)
        .map(|candidate| (strsim::osa_distance(&typed, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerated)
        .min()
        .map(|(_, candidate)| candidate)
}

/// The question to ask, if some candidate is [`closest`].
pub fn did_you_mean<'a>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<Text> {
    closest(typed, candidates).map(question)
}

pub(crate) fn question(meant: &str) -> Text {
    text!("did you mean `{meant}`?", "você quis dizer `{meant}`?")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_slips_and_nothing_far() {
        let names = ["LOOP", "FIM", "N"];
        assert_eq!(closest("lopo", names), Some("LOOP"));
        assert_eq!(closest("n", names), Some("N"));
        assert_eq!(closest("M", names), None);
        assert_eq!(closest("RESULT", names), None);
    }
}
