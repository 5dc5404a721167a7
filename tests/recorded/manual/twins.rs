//! A page and its Portuguese twin have the same outline, examples, links and figures.
//!
//! Each page is reduced to what does not depend on its language, one line for each heading,
//! paragraph, row, item or block. The two lists must be equal.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

use crate::support::sandbox::{read_text, repository};

/// The pages for contributors, which are in English only.
const WITHOUT_TWIN: [&str; 4] =
    ["architecture.md", "compiler.md", "performance.md", "portuguese.md"];

static LINK: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\]\(([^)# ]*)[^)]*\)").unwrap());
static NUMBER: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\d+([.,]\d+)*").unwrap());

pub(super) fn is_portuguese(page: &Path) -> bool {
    page.starts_with(repository().join("docs/pt")) || page.ends_with("README.pt-BR.md")
}

/// Where the page's version in the other language must be; `None` if it needs none.
pub(super) fn twin_of(page: &Path) -> Option<PathBuf> {
    let path = page.strip_prefix(repository()).unwrap().to_str().unwrap().replace('\\', "/");
    let twin = if let Some(name) = path.strip_prefix("docs/pt/") {
        format!("docs/{name}")
    } else if let Some(name) = path.strip_prefix("docs/") {
        (!WITHOUT_TWIN.contains(&name)).then(|| format!("docs/pt/{name}"))?
    } else {
        (path == "README.md").then(|| "README.pt-BR.md".to_owned())?
    };
    Some(repository().join(twin))
}

pub(super) fn compare(page: &Path, twin: &Path) {
    assert!(twin.exists(), "there is no {}", twin.display());
    if let Some(difference) = difference(&read_text(page), &read_text(twin)) {
        panic!("{} and {} differ {difference}", page.display(), twin.display());
    }
}

fn difference(page: &str, twin: &str) -> Option<String> {
    let mut ours = outline(page);
    let mut theirs = outline(twin);
    ours.push((page.lines().count(), "the end".to_owned()));
    theirs.push((twin.lines().count(), "the end".to_owned()));
    let (ours, theirs) = ours.iter().zip(&theirs).find(|(ours, theirs)| ours.1 != theirs.1)?;
    Some(format!("at lines {} and {}:\n{}\n{}", ours.0, theirs.0, ours.1, theirs.1))
}

/// Each part of a page, with its line.
fn outline(page: &str) -> Vec<(usize, String)> {
    let mut parts: Vec<(usize, String, String)> = Vec::new();
    let mut block = None;
    let mut may_continue = false;
    for (number, line) in (1..).zip(page.lines()) {
        if let Some(header) = line.strip_prefix("```") {
            block = if block.is_some() { None } else { Some(header) };
            parts.push((number, in_english(line), String::new()));
            may_continue = false;
        } else if let Some(header) = block {
            parts.extend(code_in(header, line).map(|code| (number, code, String::new())));
        } else if line.is_empty() {
            may_continue = false;
        } else if let Some(kind) = kind_of(line).or((!may_continue).then(|| "paragraph".into())) {
            parts.push((number, kind, line.to_owned()));
            may_continue = true;
        } else if let Some((_, _, text)) = parts.last_mut() {
            *text += &format!(" {line}");
        }
    }
    parts.into_iter().map(|(line, kind, text)| (line, format!("{kind} {}", facts(&text)))).collect()
}

fn kind_of(line: &str) -> Option<String> {
    let first = line.split(' ').next()?;
    if line.starts_with('|') {
        return Some(format!("row of {}", line.replace("\\|", "").matches('|').count() - 1));
    }
    let is_numbered = first.strip_suffix('.').is_some_and(|it| it.parse::<u8>().is_ok());
    (first.starts_with('#') || first == "-" || is_numbered).then(|| first.to_owned())
}

/// What a line of a block must have in common with its twin. Output is compared by running it.
fn code_in(header: &str, line: &str) -> Option<String> {
    let comment = match header.split(' ').next()? {
        "console" if line.starts_with(['$', '>']) => return Some(in_english(line)),
        "console" => return None,
        "toml" if line.starts_with("name = ") => return Some("name".to_owned()),
        "asm" => ";",
        "birl" => "//",
        "forth" => "\\ ",
        _ => "#",
    };
    Some(line.split(comment).next()?.trim_end().to_owned())
}

/// The files that a text links to, and its numbers. A sentence may have them in any order.
fn facts(text: &str) -> String {
    let file = |found: regex::Captures| found[1].rsplit('/').next().unwrap().replace(".pt-BR", "");
    let mut facts: Vec<_> = LINK.captures_iter(text).map(file).collect();
    let prose = LINK.replace_all(text, "]");
    facts.extend(NUMBER.find_iter(&prose).map(|it| it.as_str().replace(['.', ','], "")));
    facts.sort();
    facts.join(" ")
}

fn in_english(line: &str) -> String {
    line.replace("course/pt/", "course/en/")
}

/// The comparison can fail, for each kind of difference.
pub(super) fn differences_are_found() {
    let page = "# A\n\nIt is 1.5, [here](a.md#x).\n\n| a | b |\n\n```asm\nHM /0 ; halt\n```\n";
    let twin = "# B\n\n[Aqui](../a.md#y)\nvale 1,5.\n\n| c | d |\n\n```asm\nHM /0 ; para\n```\n";
    assert_eq!(difference(page, twin), None);
    let changes = [
        ("# B", "## B"),
        ("1,5", "1,6"),
        ("a.md", "b.md"),
        ("\nvale", "\n\nvale"),
        ("| d |", "|"),
        ("HM /0", "HM /2"),
        ("para\n```\n", "para\n```\n\nMais.\n"),
    ];
    for (old, new) in changes {
        assert!(difference(page, &twin.replace(old, new)).is_some(), "{new}");
    }
}
