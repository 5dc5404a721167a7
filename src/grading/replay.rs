//! How to see a case again in the monitor.

use std::path::PathBuf;

use mvn_core::Model;

use super::places::Cell;
use super::spec::{Case, Spec};
use crate::locale::say;

pub(super) fn instructions(spec: &Spec, case: &Case, paths: &[PathBuf], cells: &[Cell]) -> String {
    let file = |path: &PathBuf| {
        if path.to_string_lossy().starts_with('-') {
            format!("./{}", path.display())
        } else {
            path.display().to_string()
        }
    };
    let mut words: Vec<_> = paths.iter().map(file).collect();
    let flags = [
        ("machine", (spec.machine != Model::Standard).then(|| spec.machine.name().to_owned())),
        ("int-bits", spec.int_bits.as_ref().map(ToString::to_string)),
        ("random-memory", case.random_memory.map(|seed| seed.to_string())),
        ("timer", case.timer.map(|period| period.to_string())),
        ("line-feed", spec.line_feed.clone()),
    ];
    words.extend(
        flags.into_iter().filter_map(|(name, value)| Some([format!("--{name}"), value?])).flatten(),
    );
    let units: std::collections::BTreeSet<_> =
        case.disks.keys().chain(case.expect_disks.keys()).collect();
    words.extend(
        units
            .into_iter()
            .flat_map(|unit| ["--disk".to_owned(), format!("{unit}=disk{unit}.txt:b")]),
    );

    let command: Vec<_> = words.iter().map(|word| for_shell(word)).collect();
    let mut lines = vec![format!("mvn monitor {}", command.join(" "))];
    lines.extend(cells.iter().map(|cell| format!("> set {} {}", cell.name, cell.value)));
    lines.push("> continue".to_owned());
    let input = quoted(&case.stdin.0);
    lines.extend((!case.stdin.0.is_empty()).then(|| say!("and type {input}", "e digite {input}")));
    for (unit, bytes) in &case.disks {
        let held = quoted(&bytes.0);
        lines
            .push(say!("with disk{unit}.txt holding {held}", "com disk{unit}.txt contendo {held}"));
    }
    lines.join("\n")
}

fn for_shell(word: &str) -> String {
    let is_plain =
        !word.is_empty() && word.chars().all(|it| it.is_alphanumeric() || "_-./=:".contains(it));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// In quotes, with whatever is not plain text escaped.
pub(super) fn quoted(bytes: &[u8]) -> String {
    let pieces = bytes
        .utf8_chunks()
        .map(|chunk| format!("{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii()));
    format!("\"{}\"", pieces.collect::<String>())
}
