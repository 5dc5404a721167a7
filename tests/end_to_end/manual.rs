//! The manual says what the product does: its `console` blocks are run, and its tables compared.
//!
//! In a block, `$ ` starts a shell command, and the lines after it are its output, both streams
//! together. A line of `...` stands for any lines. In a `monitor` block, the first line starts the
//! monitor, and each line that starts with `> ` is typed at it. One page shares one folder.

use std::fs;
use std::path::{Path, PathBuf};

use mvn_core::Opcode;

use crate::sandbox::{Ran, Sandbox, entries, has_tool, repository};

fn pages() -> Vec<PathBuf> {
    let all = [entries(""), entries("docs")].concat();
    all.into_iter().filter(|path| path.extension().is_some_and(|it| it == "md")).collect()
}

fn matches(wanted: &[&str], got: &[&str]) -> bool {
    match (wanted, got) {
        (["...", rest @ ..], _) => (0..=got.len()).any(|skipped| matches(rest, &got[skipped..])),
        ([line, rest @ ..], [first, others @ ..]) => {
            line.trim_end() == first.trim_end() && matches(rest, others)
        }
        _ => wanted.is_empty() && got.is_empty(),
    }
}

fn shell(sandbox: &Sandbox, command: &str, input: &str) -> String {
    Ran::of(sandbox.program("sh").args(["-c", &format!("exec 2>&1; {command}")]), input.as_bytes())
        .stdout
}

fn compare(page: &Path, command: &str, wanted: &str, got: &str) {
    let lines =
        |text| str::lines(text).filter(|line: &&str| !line.trim().is_empty()).collect::<Vec<_>>();
    assert!(matches(&lines(wanted), &lines(got)), "{}: `{command}` printed\n{got}", page.display());
}

#[test]
fn examples_print_what_the_manual_shows() {
    if !has_tool("sh") {
        return;
    }
    for page in pages() {
        let sandbox = Sandbox::new();
        sandbox.copy(Path::new("samples"), Path::new("samples"));
        let text = fs::read_to_string(&page).unwrap();
        for (header, body) in
            text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            let transcript = body.strip_prefix("$ ").unwrap_or_default();
            match header.split_whitespace().collect::<Vec<_>>()[..] {
                [_, file] if file.contains('.') => sandbox.write(file, body),
                ["console", "needs", tool] if !has_tool(tool) => {}
                ["console", "monitor"] => {
                    let (command, wanted) = transcript.split_once('\n').unwrap();
                    let typed: Vec<_> =
                        wanted.lines().filter_map(|line| line.strip_prefix("> ")).collect();
                    let output = shell(&sandbox, command, &(typed.join("\n") + "\n"));
                    let mut echoes = typed.iter().map(|line| format!("\n> {line}\n"));
                    let got: String = output
                        .split("\n> ")
                        .map(|part| part.to_owned() + &echoes.next().unwrap_or_default())
                        .collect();
                    compare(&page, command, wanted, &got);
                }
                ["console", ..] => {
                    for example in transcript.split("\n$ ") {
                        let (command, wanted) = example.split_once('\n').unwrap_or((example, ""));
                        compare(&page, command, wanted, &shell(&sandbox, command, ""));
                    }
                }
                _ => {}
            }
        }
    }
}

#[test]
fn the_instruction_table_is_the_machines_own() {
    let page = fs::read_to_string(repository().join("docs/machine.md")).unwrap();
    for opcode in Opcode::ALL {
        let (modern, classic) = (opcode.mnemonic(), opcode.classic_mnemonic());
        let names = if modern == classic {
            format!("`{modern}`")
        } else {
            format!("`{modern}` `{classic}`")
        };
        let transfers: Vec<_> =
            opcode.transfers().iter().map(|transfer| format!("`{transfer}`")).collect();
        let row = format!(
            "| {:X} | {names} | {} | {} |",
            opcode as u8,
            transfers.join(" "),
            opcode.cycles()
        );
        assert!(page.contains(&row), "docs/machine.md lacks the row\n{row}");
    }
}

#[test]
fn links_between_pages_lead_somewhere() {
    let link = regex::Regex::new(r"\]\(([^):#]+)[#)]").unwrap();
    for page in pages() {
        for found in link.captures_iter(&fs::read_to_string(&page).unwrap()) {
            assert!(page.with_file_name(&found[1]).exists(), "{}: {}", page.display(), &found[1]);
        }
    }
}
