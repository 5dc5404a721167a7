//! One command that shows a run again in the monitor. It holds all that the run was given, so that
//! it can be pasted.

use std::collections::BTreeSet;

use mvn_core::Model;
use mvn_debug::Place;
use mvn_source::{Shape, Text};

use crate::inputs::Input;
use crate::output::escaped;
use crate::spec::Spec;
use crate::stage::Stage;

pub(crate) fn instructions(spec: &Spec, stage: &Stage, input: &Input, kept: Vec<&str>) -> Text {
    let mut words: Vec<_> = arguments(spec, stage, kept).iter().map(|it| for_shell(it)).collect();
    // This input was stored once, and so can be again.
    _ = stage.prepare(input, &mut |place, _, name, value| {
        words.push(format!("--set {}", for_shell(&setting(place, name, &value()))));
    });
    let typed = stage.typed(input);
    if !typed.is_empty() {
        words.push(format!("--type=\"{}\"", bytes_for_shell(&typed)));
    }
    let units: BTreeSet<_> = stage.row.disks.keys().chain(stage.row.expect_disks.keys()).collect();
    for &unit in units {
        let held = bytes_for_shell(stage.row.disks.get(&unit).map_or(&[], Vec::as_slice));
        let mode = if stage.case.may_write(stage.row, unit) { 'b' } else { 'l' };
        words.push(format!("--disk-holding \"{unit}={held}:{mode}\""));
    }
    Text::verbatim(format!("mvn monitor {}\n> continue", words.join(" ")))
}

fn arguments(spec: &Spec, stage: &Stage, kept: Vec<&str>) -> Vec<String> {
    let Stage { case, program, .. } = stage;
    let mut words = Vec::new();
    for name in &program.file_names {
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
    flag("base", spec.base.map(|base| format!("0x{base:03X}")));
    flag("int-bits", spec.int_bits.map(|bits| bits.to_string()));
    flag("random-memory", case.setup.random_memory.map(|seed| seed.to_string()));
    flag("timer", case.setup.timer.map(|period| period.to_string()));
    flag("line-feed", case.setup.line_feed.clone());
    flag("max-steps", (!case.must_halt).then(|| case.max_steps.to_string()));
    for name in kept {
        flag("keep", Some(name.to_owned()));
    }
    // The monitor would build larger code, which need not fail in the same way.
    if program.is_compiled {
        words.push("-Os".to_owned());
    }
    if program.is_checked {
        words.push("--check".to_owned());
    }
    words
}

/// For `--set`, where plain digits would be hexadecimal even for a variable.
fn setting(place: &Place, name: &str, value: &str) -> String {
    let is_decimal =
        matches!(place, Place::Variable(_, Shape::Integer { .. } | Shape::Character { .. }))
            && value.bytes().all(|digit| digit.is_ascii_digit());
    format!("{name}={}{value}", if is_decimal { "=" } else { "" })
}

/// To go in double quotes, within which no shell then sees anything but text.
fn bytes_for_shell(bytes: &[u8]) -> String {
    escaped(bytes, |it| it.is_ascii_alphanumeric() || " _-+*./=:,;?()[]".contains(it))
}

/// Double quotes are the only ones that sh, PowerShell and cmd all read. Where they would leave a
/// character active, single ones serve the first two.
fn for_shell(word: &str) -> String {
    let is_plain = |it: char| it.is_alphanumeric() || "_-+./=:".contains(it);
    let is_active = |it: char| it.is_control() || "\"$`\\!%“”„".contains(it);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else if word.contains(is_active) {
        format!("'{}'", word.replace('\'', r"'\''"))
    } else {
        format!("\"{word}\"")
    }
}
