//! A release's commands, flags and values are still taken: commands.txt lists those of the command
//! line, and monitor.txt those of the monitor. A line of either is a test, named by its number.
//!
//! The commands are really run, because `--help` shows neither aliases nor every value.

use std::path::Path;

use super::users_folder;
use crate::Suite;
use crate::support::sandbox::read_text;
use crate::support::server::Server;

pub(super) fn add_tests(suite: &mut Suite, prefix: &str, release: &Path) {
    let mut add = |list: &str, check: fn(&Path, &str)| {
        let text = read_text(release.join(format!("{list}.txt")));
        for (number, line) in (1..).zip(text.lines()) {
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let release = release.to_owned();
            let commands = expand(line);
            suite.add(format!("{prefix}::{list}::line-{number}"), move || {
                for command in commands {
                    check(&release, &command);
                }
            });
        }
    };
    add("commands", succeeds);
    add("monitor", is_taken_by_the_monitor);
}

/// `a {b,c}` is `a b` and `a c`.
fn expand(line: &str) -> Vec<String> {
    let Some((before, rest)) = line.split_once('{') else {
        return vec![line.to_owned()];
    };
    let (choices, after) = rest.split_once('}').unwrap();
    choices.split(',').flat_map(|choice| expand(&format!("{before}{choice}{after}"))).collect()
}

fn succeeds(release: &Path, command: &str) {
    let folder = users_folder(release);
    // A server runs until it is stopped.
    if command.contains("--no-open") {
        let answer = Server::start(&folder, command).post(r#"{"do":"look"}"#);
        assert_eq!(answer["status"], "paused", "`{command}`");
    } else {
        let ran = folder.run(command);
        assert_eq!(ran.status, 0, "`{command}`\n{}", ran.stderr);
    }
}

fn is_taken_by_the_monitor(release: &Path, command: &str) {
    let script = format!("break PRINT\ncontinue\nstep\n{command}\n");
    let ran = users_folder(release).feed("mvn monitor main.asm lib.asm", script).exits(0);
    assert_eq!(ran.stderr, "", "`{command}`");
}
