//! Runs a transcript, and compares what it prints.
//!
//! `$ ` starts a shell command, and the lines after it are its output, both streams together. A line
//! of `...` stands for any lines. Blank lines, and blanks at the end of a line, do not count.

use crate::support::sandbox::{Ran, Sandbox};

pub(super) fn of_the_shell(sandbox: &Sandbox, transcript: &str) {
    for example in after_the_prompt(transcript).split("\n$ ") {
        let (command, wanted) = example.split_once('\n').unwrap_or((example, ""));
        compare(command, wanted, &shell(sandbox, command, ""));
    }
}

/// The first line starts the monitor, and each line that starts with `> ` is typed at it.
pub(super) fn of_the_monitor(sandbox: &Sandbox, transcript: &str) {
    let (command, wanted) = after_the_prompt(transcript).split_once('\n').unwrap();
    let typed: Vec<_> = wanted.lines().filter_map(|line| line.strip_prefix("> ")).collect();
    let output = shell(sandbox, command, &(typed.join("\n") + "\n"));

    // A pipe does not echo, so each typed line is put back after its prompt.
    let mut got = String::new();
    for (index, answer) in output.split("\n> ").enumerate() {
        got += answer;
        if let Some(line) = typed.get(index) {
            got += &format!("\n> {line}\n");
        }
    }
    compare(command, wanted, &got);
}

fn after_the_prompt(transcript: &str) -> &str {
    match transcript.strip_prefix("$ ") {
        Some(rest) => rest,
        None => panic!("a transcript starts with `$ `, and this does not:\n{transcript}"),
    }
}

fn shell(sandbox: &Sandbox, command: &str, input: &str) -> String {
    let script = format!("exec 2>&1; {command}");
    let ran = Ran::of(sandbox.program("sh").args(["-c", &script]), input.as_bytes());
    // Examples may show errors, but `...` must not hide a crash or a command that is not there.
    assert!((0..=4).contains(&ran.status), "`{command}` ended with {}\n{}", ran.status, ran.stdout);
    ran.stdout
}

fn compare(command: &str, wanted: &str, got: &str) {
    let wanted = lines_that_count(wanted);
    assert!(wanted != ["..."], "any output of `{command}` would pass; show some of it");
    assert!(matches(&wanted, &lines_that_count(got)), "`{command}` printed\n{got}");
}

fn lines_that_count(text: &str) -> Vec<&str> {
    text.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect()
}

fn matches(wanted: &[&str], got: &[&str]) -> bool {
    match (wanted, got) {
        (["...", rest @ ..], _) => (0..=got.len()).any(|skipped| matches(rest, &got[skipped..])),
        ([line, rest @ ..], [first, others @ ..]) => line == first && matches(rest, others),
        _ => wanted.is_empty() && got.is_empty(),
    }
}
