//! How to see a case again in the monitor.

use std::collections::BTreeSet;

use mvn_core::Model;
use mvn_source::{Text, text};

use crate::grader::Built;
use crate::places::Cell;
use crate::spec::{Case, Spec};
use crate::verdict;

pub(crate) fn instructions(spec: &Spec, case: &Case, built: &Built, cells: &[Cell]) -> Text {
    let arguments: Vec<_> = arguments(spec, case, built).iter().map(|it| for_shell(it)).collect();
    let mut typed = format!("mvn monitor {}\n", arguments.join(" "));
    for cell in cells {
        typed += &format!("> set {} {}\n", cell.name, cell.value);
    }
    let mut lines = vec![Text::verbatim(typed + "> continue")];
    if !case.stdin.is_empty() {
        let input = quoted(&case.stdin);
        lines.push(text!("and type {input}", "e digite {input}"));
    }
    for (unit, bytes) in &case.disks {
        let held = quoted(bytes);
        lines.push(text!(
            "with disk{unit}.txt holding {held}",
            "com disk{unit}.txt contendo {held}"
        ));
    }
    verdict::lines(&lines)
}

fn arguments(spec: &Spec, case: &Case, built: &Built) -> Vec<String> {
    let mut words = Vec::new();
    for name in &built.file_names {
        words.push(if name.starts_with('-') { format!("./{name}") } else { name.clone() });
    }
    let mut flag = |name: &str, value: Option<String>| {
        match value {
            // Windows PowerShell drops an empty argument.
            Some(value) if value.is_empty() => words.push(format!("--{name}=")),
            Some(value) => words.extend([format!("--{name}"), value]),
            None => {}
        }
    };
    flag("machine", (spec.model != Model::Standard).then(|| spec.model.name().to_owned()));
    flag("int-bits", spec.int_bits.map(|bits| bits.to_string()));
    flag("random-memory", case.setup.random_memory.map(|seed| seed.to_string()));
    flag("timer", case.setup.timer.map(|period| period.to_string()));
    flag("line-feed", case.setup.line_feed.clone());
    for name in built.workspace.kept() {
        flag("keep", Some(name.to_owned()));
    }
    let units: BTreeSet<_> = case.disks.keys().chain(case.expect_disks.keys()).collect();
    for unit in units {
        flag("disk", Some(format!("{unit}=disk{unit}.txt:b")));
    }
    // The monitor would build larger code, which need not fail in the same way.
    if built.build.has_statements() {
        words.push("-Os".to_owned());
    }
    if spec.is_checked() {
        words.push("--check".to_owned());
    }
    words
}

/// Double quotes are the only ones that sh, PowerShell and cmd all read. Where they would leave a
/// character active, single ones serve the first two.
fn for_shell(word: &str) -> String {
    let is_plain = |it: char| it.is_alphanumeric() || "_-./=:".contains(it);
    let is_active = |it: char| it.is_control() || "\"$`\\!%“”„".contains(it);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else if word.contains(is_active) {
        format!("'{}'", word.replace('\'', r"'\''"))
    } else {
        format!("\"{word}\"")
    }
}

/// In quotes, with whatever is not plain text escaped.
pub(crate) fn quoted(bytes: &[u8]) -> String {
    let pieces = bytes
        .utf8_chunks()
        .map(|chunk| format!("{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii()));
    format!("\"{}\"", pieces.collect::<String>())
}
