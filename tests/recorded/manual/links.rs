//! A link within the repository leads to a file, and to a heading if it names one.

use std::path::Path;

use crate::support::sandbox::read_text;

pub(super) fn follow_all(page: &Path) {
    // A colon means an address on the web, which is not tried.
    let link = regex::Regex::new(r#"\]\(([^):# ]*)(?:#([^) ]*))?(?: "[^"]*")?\)"#).unwrap();
    for found in link.captures_iter(&read_text(page)) {
        let target = match &found[1] {
            "" => page.to_owned(),
            file => page.with_file_name(file),
        };
        assert!(target.exists(), "there is no {}", &found[1]);
        if let Some(anchor) = found.get(2) {
            let anchor = anchor.as_str();
            let text = read_text(&target);
            let mut headings = text.lines().filter(|line| line.starts_with('#'));
            let is_there = headings.any(|heading| anchor_of(heading) == anchor);
            assert!(is_there, "{} has no heading #{anchor}", target.display());
        }
    }
}

/// GitHub's rule: lower case, hyphens for blanks, and no other punctuation.
fn anchor_of(heading: &str) -> String {
    let mut anchor = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    anchor.retain(|letter| letter.is_alphanumeric() || letter == '-' || letter == '_');
    anchor
}
