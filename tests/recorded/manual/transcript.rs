//! Runs a transcript, and compares what it prints.
//!
//! `$ ` starts a shell command, and the lines after it are its output, both streams together. A line
//! of `...` stands for any lines. Blank lines, and blanks at the end of a line, do not count.

use std::path::PathBuf;

use crate::support::sandbox::{Ran, Sandbox};

/// Where a page's commands run. A command that is only `cd FOLDER` holds for the later ones.
pub(super) struct Shell<'a> {
    sandbox: &'a Sandbox,
    language: &'a str,
    folder: PathBuf,
}

impl<'a> Shell<'a> {
    pub(super) fn new(sandbox: &'a Sandbox, language: &'a str) -> Self {
        Self { sandbox, language, folder: sandbox.path("") }
    }

    pub(super) fn follow(&mut self, transcript: &str) {
        for example in after_the_prompt(transcript).split("\n$ ") {
            let (command, wanted) = example.split_once('\n').unwrap_or((example, ""));
            compare(command, wanted, &self.run(command, ""));
            if let ["cd", folder] = command.split(' ').collect::<Vec<_>>()[..] {
                self.folder.push(folder);
            }
        }
    }

    /// The first line starts the monitor, and each line that starts with `> ` is typed at it.
    pub(super) fn follow_monitor(&self, transcript: &str) {
        let (command, wanted) = after_the_prompt(transcript).split_once('\n').unwrap();
        let typed: Vec<_> = wanted.lines().filter_map(|line| line.strip_prefix("> ")).collect();
        let output = self.run(command, &(typed.join("\n") + "\n"));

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

    fn run(&self, command: &str, input: &str) -> String {
        let mut shell = self.sandbox.program("sh");
        shell.args(["-c", &format!("exec 2>&1; {command}")]);
        shell.current_dir(&self.folder).env("MVN_LANG", self.language);
        let ran = Ran::of(&mut shell, input.as_bytes());
        // Examples may show errors, but `...` must not hide a crash or a command that is not there.
        assert!(
            (0..=4).contains(&ran.status),
            "`{command}` ended with {}\n{}",
            ran.status,
            ran.stdout
        );
        ran.stdout
    }
}

fn after_the_prompt(transcript: &str) -> &str {
    match transcript.strip_prefix("$ ") {
        Some(rest) => rest,
        None => panic!("a transcript starts with `$ `, and this does not:\n{transcript}"),
    }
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
